import re
import tomllib
from collections import Counter

import pytest
import support
from support import bundled, copy_of, edit

import lossrev
from lossrev.exhibits import Bullets, Heading, Paragraph, Quote, as_string, runs
from lossrev.exhibits.footnotes import footnotes
from lossrev.revision.classes.calculation import STALE

REVISIONS = ["2008", "example", "example-blended"]


def words(filing):
    return support.words(filing, tables=True)


def prose(filing):
    """Each paragraph and bullet."""
    for block in filing._document.narrative:
        if isinstance(block, Paragraph | Bullets):
            yield from block.items if isinstance(block, Bullets) else [block.text]


def under(heading, filing):
    """The prose of one section."""
    texts, here = [], False
    for block in filing._document.narrative:
        if isinstance(block, Heading):
            here = block.text == heading
        elif here and isinstance(block, Paragraph | Bullets):
            texts += block.items if isinstance(block, Bullets) else [block.text]
    return " ".join(map(as_string, texts))


def selecting(tmp_path, figures, reason="The committee so decided."):
    folder = copy_of("example", tmp_path)
    lines = "".join(f'"{id}" = {{ value = {value} }}\n' for id, value in figures.items())
    text = f'[own]\ntitle = "Our choice"\nreason = "{reason}"\n[own.figures]\n{lines}'
    (folder / "selections.toml").write_text(text, "utf-8")
    return lossrev.load(folder)


def test_the_2008_memorandum_covers_the_topics_of_the_original():
    document = bundled("2008")._document
    headings = " | ".join(block.text for block in document.narrative if isinstance(block, Heading))
    topics = [
        "drives", "Experience", "Development", "adjustment expense", "Trend", "Legislative",
        "Catastrophe", "Total change", "Industry group", "pure premiums", "Changes by class",
        "assessment", "Construction", "Minimum premium", "Small deductible", "Large deductible",
        "State Insurance Fund", "Effective date",
    ]  # fmt: skip
    assert re.search(".*".join(topics), headings)
    assert "independent recomputation" in document.notice
    for fact in "a decrease of 6.4%", "December 31, 2007", "13.4%", "Aggregate Trust Fund":
        assert fact in words(bundled("2008"))


@pytest.mark.parametrize("name", REVISIONS)
def test_nothing_is_said_twice_but_for_its_numbers(name):
    paragraphs = [re.sub(r"[-+$]?\d[\d,]*(\.\d+)?", "", as_string(t)) for t in prose(bundled(name))]
    sentences = [each for text in paragraphs for each in re.split(r"(?<=[.:]) ", text)]
    for said in paragraphs, [each for each in sentences if len(each.split()) > 10]:
        assert [each for each, times in Counter(said).items() if times > 1] == []


@pytest.mark.parametrize("name", REVISIONS)
def test_the_memorandum_is_in_sentences_and_names_no_machinery(name):
    filing = bundled(name)
    for text in map(as_string, prose(filing)):
        assert re.fullmatch(r"[A-Z](\S| (?![ .,;]))*\.", text), text
    machinery = rf"\.csv|\.toml|folder|\binputs?\b|override|\w_\w| 0 |{filing._document.version}"
    assert not re.findall(machinery, words(filing))


def test_the_drivers_are_ranked_by_their_points():
    def drivers(**values):
        said = under("What drives the change", lossrev.load("example", values))
        return re.findall(r"(\w+ (?:adds|takes off) [\d.]+) points", said)

    # 1.0198 − 1; then × 0.032; then × 1.032 × 0.016.
    assert drivers() == ["Trend adds 3.3", "Experience adds 2.0", "Legislation adds 1.7"]
    moved = drivers(**{"summary.experience": 0.9, "summary.trend": 1})
    assert moved == ["Experience takes off 10.0", "Legislation adds 1.4"]


@pytest.mark.parametrize(
    ("heading", "dropped", "total"),
    [
        ("What drives the change", "benefit_on_level", "+4.4%"),
        ("Present rates and benefits", "benefit_on_level", "+4.4%"),
        ("Trend", "wage_trend", "-8.9%"),
        ("Legislative changes", "utilization", "-6.6%"),
    ],
)
def test_a_selection_is_argued_with_the_total_without_it(heading, dropped, total):
    """The totals are those of a recomputation by hand: 1.044, 0.911 and 0.934."""
    filing = bundled("2008")
    assert f"change would be {total}" in under(heading, filing)
    selections = tomllib.loads((filing._run.computed.folder.path / "selections.toml").read_text())
    assert words(filing).count(selections[dropped]["reason"]) == 1


def test_only_what_something_indicates_is_called_indicated(tmp_path):
    text = words(bundled("2008"))
    assert "wage trend is selected as 1.035, where 1.047 is indicated." in text
    assert "utilization factor is selected as 1.10. " in text
    given = words(selecting(tmp_path, {"minimum_premium.maximum": 900}))
    assert "is selected as $900, in place of the $1,000 that is given" in given
    assert "with or without it" in given


def test_a_selection_across_topics_gives_its_reason_once(tmp_path):
    filing = selecting(
        tmp_path, {"expense.factor": 1.2, "trend.wage": 1.02, "filing.loss_ratio": 0.7}
    )
    assert words(filing).count("The committee so decided.") == 1
    assert "The committee so decided. Without this" in under("Loss adjustment expense", filing)
    for heading in "Trend", "Other selections":
        assert 'This is part of the selection "Our choice"' in under(heading, filing)


def test_a_selection_with_no_reason_says_so(tmp_path):
    filing = selecting(tmp_path, {"trend.wage": 1.02}, reason="")
    assert 'No reason is given for "Our choice".' in under("Trend", filing)


def test_a_figure_that_was_filed_otherwise_says_so():
    text = words(bundled("2008"))
    for said in "1.1 points (filed as 1.0 points)", "+4.3% (filed as +4.4%)", "(filed as 0.807)":
        assert said in text


def test_class_loss_costs_that_miss_the_total_say_why():
    said = "That is not quite the total change of"
    assert said not in words(bundled("example"))
    # Whole cents leave the classes a hair to one side of a change that is about to round up.
    near = [lossrev.load("example", {"summary.indicated_change": f}) for f in (1.069499, 1.0695)]
    for filing in near:
        apart = (
            filing["groups.statewide.total_change"].shown != filing["summary.total_change"].shown
        )
        assert (said in words(filing)) == apart
    assert any(said in words(filing) for filing in near)


def test_the_largest_class_changes_have_their_chief_cause():
    filing = bundled("example")
    factor = filing["classes.5183.part.experience"].shown
    assert f"5183 Plumbing +27.9% Its own experience {factor} Yes" in words(filing)
    assert "Chief cause" not in repr(bundled("2008")._document.narrative)


def test_a_what_if_leaves_no_stale_number_or_reason():
    filing = lossrev.load("2008", {"trend.wage": "1.047"})
    text = words(filing)
    assert "a decrease of 8.9%" in text
    assert "-8.9%" in text
    assert not re.search(r"\b6\.4%|0\.936|0\.926|7\.4%|0\.980|economy", text)
    assert "wage trend is set to 1.047, in place of 1.035." in text
    assert '"Wage trend below the fitted one" is superseded here.' in text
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
    typed = "".join(
        run for text in prose(filing) for run in runs(text) if not isinstance(run, Quote)
    )
    # The total without a selection is worked out too, but is no figure of the filing.
    assert not re.findall(r"\d\.\d|\d%", re.sub(r"would be \S+", "", typed))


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


def test_a_footnote_gives_a_formula_in_column_numbers():
    exhibits = {exhibit.name: exhibit for exhibit in bundled("2008")._document.exhibits}
    notes = footnotes(exhibits["B"].sheets[0].tables[0], "B")
    assert "(4) = (1) × (2) × (3)" in notes


def test_a_set_step_is_told_in_its_topic_and_not_credited_to_the_fit():
    text = words(lossrev.load("2008", {"trend.indemnity_severity.factor": "1.1"}))
    assert "Indemnity claim cost Set +10.0%" in text
    assert "indemnity claim cost trend is set to 1.100, in place of 1.055" in text


def test_the_memorandum_says_what_is_reported_and_what_is_set():
    filed = words(bundled("2008"))
    assert "premium is not shown, its expected losses are taken as reported" in filed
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
    assert note.endswith("State Insurance Fund are applied unrounded.")
