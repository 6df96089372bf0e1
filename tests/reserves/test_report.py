"""The report's words, which must follow its numbers, and the shape of its sheets."""

import re
import tomllib

import pytest
from support import bundled, copy_of, edit, words

import lossrev
from lossrev.exhibits.model import as_string, cell_text

PUBLISHED = ["crisp-2009", "elite-2008", "transportation-2009", "transportation-2018"]


def meaning(study):
    return " ".join(map(as_string, study._document.headline.meaning))


def table_of(study, title):
    sheets = [sheet for exhibit in study._document.exhibits for sheet in exhibit.sheets]
    return next(table for sheet in sheets for table in sheet.tables if table.title == title)


def test_the_words_follow_a_what_if():
    as_printed = words(bundled("trusts/crisp-2009"))
    changed = words(lossrev.load("trusts/crisp-2009", {"selection.2008.ultimate": 17_300_000}))
    assert "together show a gain" in as_printed
    for phrase in (
        "together show a loss",
        "outside that range",
        "sets some or all",
        "not their findings",
    ):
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
    assert "the study took the ultimates of its prior analysis" in text
    assert "rest on numbers that are inferred" in text
    assert "inferred" not in words(bundled("trusts/crisp-2009"))


def test_a_plain_study_speaks_only_of_what_it_has(small_study):
    text = words(small_study())
    for phrase in ("average of the methods", "insurer", "Judgment", "Assessments"):
        assert phrase not in text


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("crisp-2009", 16_441_283 + 833_666),
        ("elite-2008", 64_422_115 + 4_792_555 + 15_612_669),
        ("transportation-2018", 10_307_332 + 950_263),
    ],
)
def test_a_study_opens_on_all_that_must_be_set_aside(name, printed):
    study = bundled(f"trusts/{name}")
    assert meaning(study).startswith(f"In all, ${printed:,} must be set aside")
    assert f"${printed:,} must be set aside" in words(study)[:80]
    assert "no balance sheet" in meaning(study) and "no balance sheet" in words(study)


def test_a_gain_that_the_high_estimate_undoes_is_called_a_loss():
    # 1,088,959 less the 2,368,717 by which 18,810,000 passes 16,441,283
    study = bundled("trusts/crisp-2009")
    assert "the high estimate would turn into a loss of $1,279,758" in meaning(study)
    assert "At the high estimate they show a loss" in words(study)
    lower = lossrev.load("trusts/crisp-2009", {"summary.high.reserves": 17_000_000})
    assert "loss of" not in meaning(lower) and "high estimate it is $530,242" in words(lower)


# The small study's reserves are 200 + 450 and its ULAE 32.5, or 33. Its high estimate is 975 + 49.
@pytest.mark.parametrize(
    ("held", "plain", "verdict"),
    [
        (600, "fall short of the amount by $83.", "too little"),
        (700, "with $17 to spare. At the high estimate they would fall short by $324.", "enough"),
        (2000, "At the high estimate they would leave $976.", "enough"),
    ],
)
def test_the_funds_are_set_against_it(small_study, held, plain, verdict):
    study = small_study(top=f"funds_held = {held}", more='[high]\nmethod = "scaled"\nfactor = 1.5')
    assert plain in meaning(study) and f"which is {verdict}" in words(study)
    assert "balance sheet" not in meaning(study) + words(study)


def test_a_sum_that_is_set_is_not_said_to_be_made_of_its_parts():
    study = lossrev.load("trusts/example", {"summary.in_all": 12_000_000})
    assert "The parts as calculated" in meaning(study) and "outside that range" in meaning(study)
    assert "That is the estimated cost" not in words(study)


def test_reserves_that_are_set_get_no_stale_present_value_or_income():
    assert "Allowing for interest" in meaning(bundled("trusts/crisp-2009"))
    text = meaning(lossrev.load("trusts/crisp-2009", {"summary.reserves": 18_000_000}))
    assert "Allowing for interest" not in text and "a loss of $1,279,758" in text


@pytest.mark.parametrize("name", PUBLISHED)
def test_the_first_chart_adds_up_to_the_headline(name):
    headline = bundled(f"trusts/{name}")._document.headline
    bars = sum(y.value for series in headline.chart.series for _, y in series.points)
    assert abs(bars - headline.result.value) <= 1


def test_the_first_chart_says_when_it_does_not():
    chart = lossrev.load("trusts/example", {"summary.reserves": 9_000_000})._document.headline.chart
    assert "$9,000,000 differ from the bars" in as_string(chart.note)


def test_a_judgment_has_its_reason_and_its_effect():
    # The four methods average 13,627,346, and the study picks 13,600,000.
    effect = "gives no reason. Without this selection the reserves would be $27,346 higher."
    assert effect in words(bundled("trusts/elite-2008"))
    assert "$359,124 lower" in words(bundled("trusts/transportation-2018"))


def test_the_insolvent_carrier_s_share_follows_the_figures():
    assert "Its share is $179,353 of the $232,035" in words(bundled("trusts/crisp-2009"))
    changed = lossrev.load("trusts/crisp-2009", {"selection.1998.ultimate": 4_000_000})
    assert "$179,353" not in words(changed)


def test_the_payout_pattern_is_cited_where_it_stands():
    text = words(bundled("trusts/crisp-2009"))
    assert "pattern (Table 9) spreads the reserves over future years (Table 10)" in text


@pytest.mark.parametrize("name", [*PUBLISHED, "example"])
def test_a_report_repeats_nothing_and_shows_no_machinery(name):
    study = bundled(f"trusts/{name}")
    text = f"{meaning(study)} {words(study)}"
    long = [each for each in re.split(r"(?<=\.) (?=[A-Z])", text) if len(each) > 70]
    shapes = [re.sub(r"[\d,.$%-]+", "", each) for each in long]
    assert len(shapes) == len(set(shapes))
    assert not re.findall(r"\.csv|\.toml|\w_\w|folder|this run|lossrev|input|overrid", text, re.I)
    assert not study._document.warnings


@pytest.mark.parametrize("name", PUBLISHED)
def test_each_erratum_has_a_cause_and_a_place(name, tmp_path):
    errata = (copy_of(f"trusts/{name}", tmp_path) / "errata.toml").read_text("utf-8")
    assert all(each.get("cause") and each.get("where") for each in tomllib.loads(errata).values())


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
