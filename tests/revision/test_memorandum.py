import re

import pytest
from support import bundled, copy_of, edit

import lossrev
from lossrev.exhibits import Bullets, Heading, Paragraph, Quote, Table, as_string, cell_text, runs
from lossrev.exhibits.footnotes import footnotes
from lossrev.revision.classes.calculation import STALE


def texts(blocks):
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.text
        elif isinstance(block, Bullets):
            yield from block.items
        elif isinstance(block, Table):
            yield from (" ".join(map(cell_text, line.cells)) for line in block.lines)


def words(filing):
    return " ".join(map(as_string, texts(filing._document.narrative)))


def test_the_2008_memorandum_covers_the_topics_of_the_original():
    document = bundled("2008")._document
    headings = " | ".join(block.text for block in document.narrative if isinstance(block, Heading))
    topics = [
        "policy year 2006", "accident year 2007", "Average experience", "Trend", "Legislative",
        "Catastrophe", "Industry group", "Minimum premium", "Small deductible", "Large deductible",
        "Construction", "State Insurance Fund", "pure premiums", "Changes by class", "Total change",
        "assessment", "Effective date",
    ]  # fmt: skip
    assert re.search(".*".join(topics), headings)
    assert "independent recomputation" in document.notice
    for fact in "a decrease of 6.4%", "December 31, 2007", "13.4%", document.version:
        assert fact in words(bundled("2008"))


def test_a_what_if_leaves_no_stale_number_or_reason():
    filing = lossrev.load("2008", {"trend.wage": "1.047"})
    text = words(filing)
    assert "a decrease of 8.9%" in text
    assert "-8.9%" in text
    assert not re.search(r"\b6\.4%|0\.936|0\.926|7\.4%|0\.980", text)
    assert re.search(r"Superseded[^.]*Wage trend below the fitted one", text)
    assert filing._document.version != bundled("2008")._document.version
    stale = {
        exhibit.name
        for exhibit in filing._document.exhibits
        for sheet in exhibit.sheets
        if Paragraph(STALE) in sheet.blocks
    }
    assert stale == {"J", "K", "L", "AA"}


def test_changed_group_data_makes_the_reported_class_results_stale():
    assert STALE in lossrev.load("2008", {"groups.food.2005.losses": 91034038}).warnings


@pytest.mark.parametrize(
    ("value", "phrase"),
    [("1.1", "an increase of 10.0%"), ("0.9", "a decrease of 10.0%"), ("1.000", "no change")],
)
def test_the_words_follow_the_result(value, phrase):
    filing = lossrev.load("example", {"summary.total_change": value})
    assert words(filing).startswith(f"This memorandum supports {phrase}")


def test_the_description_of_a_method_follows_the_folder(tmp_path):
    folder = copy_of("example", tmp_path)
    edit(folder / "filing.toml", 'wages = "linear_5"', 'wages = "exponential_7"')
    assert "The 7-year exponential fit of average weekly wages" in words(lossrev.load(folder))


def test_every_calculated_number_in_the_example_is_a_figure():
    filing = bundled("example")
    prose = [b for b in filing._document.narrative if not isinstance(b, Table)]
    typed = " ".join(
        run for text in texts(prose) for run in runs(text) if not isinstance(run, Quote)
    )
    assert not re.findall(r"\d\.\d|\d%", typed)


def test_a_folders_template_runs_in_the_sandbox(tmp_path):
    folder = copy_of("example", tmp_path)
    (folder / "memorandum.md.j2").write_text("\n{{ filing.__class__.__mro__ }}", "utf-8")
    with pytest.raises(lossrev.InputError, match=r"memorandum\.md\.j2 line 2.*unsafe"):
        words(lossrev.load(folder))


@pytest.mark.parametrize(
    "reach",
    [
        "filing.scope.folder.path.parent.iterdir() | list",
        "filing.scope.folder.path.joinpath('made').touch()",
        "filing.scope.folder.text('filing.toml')",
        "settings.parse_file('filing.toml')",
    ],
)
def test_a_folders_template_cannot_reach_files(tmp_path, reach):
    folder = copy_of("example", tmp_path)
    (folder / "memorandum.md.j2").write_text("{{ " + reach + " }}", "utf-8")
    with pytest.raises(lossrev.InputError, match="not safely callable"):
        words(lossrev.load(folder))
    assert not (folder / "made").exists()


def test_footnotes_are_derived_from_the_formulas():
    exhibits = {exhibit.name: exhibit for exhibit in bundled("2008")._document.exhibits}
    notes = footnotes(exhibits["B"].sheets[0].tables[0], "B")
    assert "(4) = (1) × (2) × (3), rounded to the dollar and carried" in notes
    assert "(5) = (4) / (4) of expected losses" in notes
    assert "(5) = ((2) / (1) + (3)) × (4)" in footnotes(exhibits["F"].sheets[1].tables[0], "F")


def test_a_set_step_is_told_in_its_topic_and_not_credited_to_the_fit():
    text = words(lossrev.load("2008", {"trend.indemnity_severity.factor": "1.1"}))
    assert re.search(r"fit of claim cost gives an increase of 5\.[45]\d%", text)
    assert "indemnity claim cost trend is taken as 1.100, where 1.055 is indicated" in text


def test_the_memorandum_says_what_is_reported_and_what_is_set():
    filed = words(bundled("2008"))
    assert "those of Private carriers and State Insurance Fund are taken as reported" in filed
    assert "approved for October 2007" in filed
    what_if = words(lossrev.load("2008", {"minimum_premium.constant": 100}))
    assert "approved for October 2007" not in what_if
    assert "apart from what is set for this what-if" in what_if


def test_a_scenario_supersedes_the_reason_for_the_averages_that_it_replaces():
    def notes(filing):
        [exhibit] = (each for each in filing._document.exhibits if each.name == "BB")
        tables = (table for sheet in exhibit.sheets for table in sheet.tables)
        return " ".join(as_string(note) for table in tables for note in table.notes)

    assert "Superseded" not in notes(bundled("2008"))
    under_scenario = notes(lossrev.load("2008", scenario="five-year-links"))
    assert 'Superseded here: "Dropping the high and the low' in under_scenario
    assert 'Superseded here: "A long average' not in under_scenario


def test_a_column_that_a_filing_does_not_use_is_left_out():
    def headings(name):
        sheets = (s for exhibit in bundled(name)._document.exhibits for s in exhibit.sheets)
        return {column.heading for s in sheets for table in s.tables for column in table.columns}

    optional = {"Wage adjustment", "Addition to the ratio", "Adjustment to losses"}
    assert optional <= headings("2008")
    assert not optional & headings("example")


def test_a_sheet_says_where_a_factor_has_more_places_than_it_shows():
    exhibits = {exhibit.name: exhibit for exhibit in bundled("2008")._document.exhibits}
    (note,) = exhibits["B"].sheets[0].tables[0].notes
    assert note.endswith("unrounded for: State Insurance Fund.")
