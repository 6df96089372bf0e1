"""The report's words, which must follow its numbers, and the shape of its sheets."""

import pytest
from support import bundled, copy_of, edit, words

import lossrev
from lossrev.exhibits.footnotes import footnotes
from lossrev.exhibits.model import cell_text


def table_of(study, title):
    sheets = [sheet for exhibit in study._document.exhibits for sheet in exhibit.sheets]
    return next(table for sheet in sheets for table in sheet.tables if table.title == title)


def test_the_words_follow_a_what_if():
    as_printed = words(bundled("trusts/crisp-2009"))
    changed = words(lossrev.load("trusts/crisp-2009", {"selection.2008.ultimate": 17_300_000}))
    assert "make a profit" in as_printed
    for phrase in ("make a loss", "outside that range", "sets some or all", "not their findings"):
        assert phrase in changed
        assert phrase not in as_printed


def test_the_report_quotes_the_reserves_as_they_now_are():
    changed = lossrev.load("trusts/crisp-2009", {"triangle.incurred.2005.48": 5_070_748})
    # Of the four methods averaged, one develops $400,000 more at 1.225 and one adds it as it is.
    assert "come to $16,663,783" in words(changed)


def test_the_report_says_which_methods_count_and_what_is_inferred():
    text = words(bundled("trusts/transportation-2009"))
    assert text.count("which is given no weight") == 2  # both paid methods
    assert "The high reserves are then multiplied by 1.15." in text
    assert "the tail factor is 1.015 for incurred losses and 1.040 for paid" in text
    assert "Expected losses are given for each year." in text
    assert "rest on numbers that are inferred" in text
    assert "inferred" not in words(bundled("trusts/crisp-2009"))


def test_a_plain_study_speaks_only_of_what_it_has(small_study):
    text = words(small_study())
    for phrase in ("average of the methods", "insurer", "Judgment", "Assessments"):
        assert phrase not in text


def test_an_edit_that_a_selection_stops_is_told(tmp_path):
    folder = copy_of("trusts/elite-2008", tmp_path)
    edit(folder / "data" / "triangles.csv", "3097184,7795583", "3097184,9795583")
    (warning,) = lossrev.load(folder).warnings
    assert warning.startswith("selection.2007.ultimate would move from 13,627,346")


def test_two_diagonals_and_a_long_pattern_are_folded():
    study = bundled("trusts/elite-2008")
    first, *others = table_of(study, "As valued").lines
    assert list(map(cell_text, first.cells)) == ["1999-00", "108", "1,199,374", "114", "1,199,359"]
    assert len(others) == 8
    first = table_of(study, "Selected pattern").lines[0]
    assert list(map(cell_text, first.cells)) == ["12", "0.129", "96", "0.808", "180", "0.950"]


@pytest.mark.parametrize("name", ["elite-2008", "transportation-2018"])
def test_the_retentions_held_have_a_short_footnote(name):
    table = table_of(bundled(f"trusts/{name}"), "Ultimate losses by development")
    assert table.headings[2] == "Held at retention"
    assert footnotes(table, "")[1] == "(2) = retention held, incurred [Appendix A]"
