"""Stated expense, catastrophe, benefits and credibility. Every source and value is invented."""

import re
import tomllib

import pytest
from pytest import approx
from support import bundled, copy_of, edit, run, words
from workbooks import differences, needs_libreoffice, recalculated

import lossrev
from lossrev.figures import InputError
from lossrev.render.xlsx import render

SOURCE = 'source = "Circular 12"'
EXPENSE = ("defense_expense", "adjusting_expense")


def restate(path, topic, keys, *tables):
    """Put `keys` in place of a topic's tables in filing.toml, and delete its data."""
    file = path / "filing.toml"
    text = re.sub(rf"(?ms)^\[+{topic}\b.*?(?=^\[|\Z)", "", file.read_text("utf-8"))
    file.write_text(text + "\n" + keys.replace("; ", "\n") + "\n", "utf-8")
    for table in tables:
        (path / "data" / f"{table}.csv").unlink()
    return path


def scenario(tmp_path, keys):
    path = tmp_path / "stated.toml"
    path.write_text(f'title = "Stated"; {keys}'.replace("; ", "\n"))
    return path


def assert_nothing_moves(stated, derived, id):
    assert stated[id].stated and not derived[id].stated
    assert [each for each in stated if stated[each].value != derived[each].value] == []


def assert_workbook_follows(path, edits):
    """But for the class loss costs, whose off-balances a workbook does not solve again."""
    found = recalculated(render(lossrev.load(path)._document), edits)
    figures = lossrev.load(path, edits).values()
    solved = ("classes.", "groups.", "minimum_premium.")
    assert differences(found, (f for f in figures if not f.id.startswith(solved))) == {}


def rolled(path):
    result = run("new", path.parent / "next", "--from", path)
    assert result.status == 0, result.err
    return tomllib.loads((path.parent / "next" / "filing.toml").read_text("utf-8"))


@pytest.fixture
def example(tmp_path):
    return copy_of("example", tmp_path)


@pytest.fixture
def stated(example):
    restate(example, "expense", f"[expense]; factor = 1.250; {SOURCE}", *EXPENSE)
    return restate(
        example, "catastrophe", f"[catastrophe]; change = 1.5; other_weight = 0.9; {SOURCE}"
    )


def test_a_stated_expense_factor_loads_the_losses(stated):
    filing = lossrev.load(stated)
    pool = "experience.policy_year.pool.all_markets"
    expected = float(filing[f"{pool}.loss_change"]) * 1.25
    assert float(filing[f"{pool}.change"]) == approx(expected, abs=5e-4)
    assert [id for id in filing if id.startswith("expense.")] == ["expense.factor"]
    assert not filing.warnings
    assert "is stated as 1.250, and is not derived here (Exhibit F; source: Circular 12)" in words(
        filing
    )
    assert "defense" not in words(filing)


def test_a_factor_of_one_is_no_provision_and_a_what_if_is_not_put_down_to_the_source(stated):
    edit(stated / "filing.toml", "1.250", "1")
    assert "Losses are not loaded for loss adjustment expense" in words(lossrev.load(stated))
    text = words(lossrev.load(stated, {"expense.factor": "1.1"}))
    assert "No provision" not in text
    assert re.search(r"stated as 1\b.*Circular 12\)\. For this what-if, .* set to 1\.1", text)


def test_a_stated_catastrophe_change_is_weighted_in(stated):
    filing = lossrev.load(stated)
    expected = 0.9 * float(filing["summary.indicated_change"]) + 0.1 * 1.5
    assert float(filing["summary.total_change"]) == approx(expected)
    assert "provision is stated as 1.5, and is not derived here" in words(filing)
    assert "terrorism" not in words(filing)


@pytest.mark.parametrize(
    ("name", "id"), [("example", "expense.factor"), ("2008", "catastrophe.change")]
)
def test_stating_the_derived_value_moves_nothing(tmp_path, name, id):
    topic, key = id.split(".")
    keys = f"[filing.{topic}]; {key} = {bundled(name)[id].value}; {SOURCE}"
    filing = lossrev.load(name, scenario=scenario(tmp_path, keys))
    assert_nothing_moves(filing, bundled(name), id)
    assert any(f"unused, since `{key}` is stated" in each for each in filing.warnings)
    assert any(re.match("data/.*unused", each) for each in filing.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1.250", "0.25", "expected a factor between"),
        (SOURCE, "", "a stated value needs its source"),
        ("change = 1.5", "", "unless `change` is stated"),
    ],
)
def test_bad_input_is_refused(stated, old, new, cause):
    edit(stated / "filing.toml", old, new)
    with pytest.raises(InputError, match=cause):
        lossrev.load(stated)


def test_next_year_asks_for_them_again(stated):
    settings = rolled(stated)
    assert settings["expense"]["factor"] == "needed (was 1.250)"
    assert settings["expense"]["present_factor"] == 1.25
    assert settings["catastrophe"]["change"] == "needed (was 1.5)"
    assert set(settings["catastrophe"]) == {"change", "other_weight", "source"}
    assert "Circular 12" in settings["to_review"]["sources"]


def test_next_year_asks_for_no_workings_that_were_unused(example):
    edit(example / "filing.toml", "[expense]", f"[expense]\nfactor = 1.2\n{SOURCE}")
    assert "latest_year" not in rolled(example)["expense"]
    assert "_expense.csv" not in run("figures", example.parent / "next").err


def changes(example, *entries):
    keys = "".join(f"; [[benefits.changes]]; {entry}" for entry in entries)
    return restate(
        example, "benefits", f"[benefits]; {SOURCE}{keys}", "injury_types", "wage_distribution"
    )


FEES = 'date = 2024-10-01; indemnity_change = "5%"; medical_change = -0.10; indemnity_share = 0.4'
LATER = 'date = 2025-07-01; effect = "8%"; source = "Bulletin 3"'
FIRST_CHANGE = "[[benefits.changes]]"


def test_stated_benefit_changes_are_weighted_over_the_policy_period(example):
    filing = lossrev.load(changes(example, FEES, LATER))
    first = 0.05 * 0.4 - 0.10 * 0.6
    # Of policies written from July 2024, 1/32 of the exposure is before October and half a year on.
    impact = first * (31 / 32 - 1 / 2) + ((1 + first) * 1.08 - 1) / 2
    assert float(filing["benefits.change_1.effect"]) == approx(first)
    assert float(
        filing["benefits.change_1.impact"].value + filing["benefits.change_2.impact"].value
    ) == approx(impact)
    assert float(filing["summary.legislation"]) == round(1 + impact, 3)
    assert not filing.warnings
    text = words(filing)
    assert re.search(r"medical from October 1, 2024 is stated as .10%[^)]*Circular 12", text)
    assert re.search(r"all losses from July 1, 2025 is stated as 8%[^)]*Bulletin 3", text)
    assert "limit factors" not in text


@pytest.mark.parametrize("key", ["effect", "indemnity_change"])
def test_stating_a_benefit_change_as_it_is_priced_moves_nothing(example, key):
    id, derived = f"benefits.change_1.{key}", bundled("example")
    share = "; indemnity_share = 0.42" * (key != "effect")
    changes(example, f"date = 2025-01-01; {key} = {derived[id].value}{share}")
    assert_nothing_moves(lossrev.load(example), derived, id)


def test_a_medical_change_is_added_to_weekly_benefits_priced_on_the_same_day(example):
    edit(example / "filing.toml", FIRST_CHANGE, f"{FIRST_CHANGE}\nmedical_change = 0.1\n{SOURCE}")
    id = "benefits.change_1.claim_cost"
    assert float(lossrev.load(example)[id]) == approx(float(bundled("example")[id]) + 0.1 * 0.58)


@pytest.mark.parametrize(
    ("keys", "maximum", "warned"),
    [
        ("effect = 0.01", 900, True),
        ("effect = 0.01; maximum = 950", 950, False),
        ("effect = 0.01; maximum_share = 0.85; wage = 1100", 935, False),
        ("medical_change = 0.01; indemnity_share = 0.4", 900, False),
    ],
)
def test_a_priced_change_after_a_stated_one(example, keys, maximum, warned):
    entry = f"{FIRST_CHANGE}; date = 2024-10-01; {keys}; {SOURCE}; {FIRST_CHANGE}"
    edit(example / "filing.toml", FIRST_CHANGE, entry.replace("; ", "\n"))
    filing = lossrev.load(example)
    alone = lossrev.load("example", {"benefits.present.maximum": maximum})
    assert (
        filing["benefits.change_2.claim_cost"].value == alone["benefits.change_1.claim_cost"].value
    )
    assert ["a later change is priced" in each for each in filing.warnings] == [True] * warned
    assert "weekly benefits on January 1, 2025 is priced by" in words(filing)
    assert rolled(example)["benefits"]["present"]["maximum"] == maximum


def test_a_priced_change_asks_for_what_it_needs(example):
    with pytest.raises(InputError, match=r"(?s)wage: this key.*present: this key"):
        lossrev.load(changes(example, "date = 2025-01-01; maximum = 950; indemnity_share = 0.4"))


def test_a_medical_change_that_is_in_the_history_too_is_warned_of(example):
    with (example / "data" / "level_changes.csv").open("a") as file:
        file.write("medical,2024-10-01,0.9\n")
    warnings = lossrev.load(changes(example, FEES)).warnings
    assert any("a medical change in level_changes" in each for each in warnings)


def test_next_year_a_stated_change_that_is_made_is_history(example):
    settings = rolled(changes(example, FEES, "date = 2024-12-01; effect = 0.02", LATER))
    assert [each["effect"] for each in settings["benefits"]["changes"]] == ["needed (was 8%)"]
    history = (example.parent / "next" / "data" / "level_changes.csv").read_text().splitlines()
    assert [row.split(",")[:3] for row in history[-4:]] == [
        ["indemnity", "2024-10-01", "1.050"],
        ["medical", "2024-10-01", "0.900"],
        ["indemnity", "2024-12-01", ""],
        ["medical", "2024-12-01", ""],
    ]


def credible(path, keys="claims = 2520; full_credibility = 7000"):
    return restate(path, "credibility", f"[credibility]; complement = 0.95; {keys}; {SOURCE}")


@pytest.mark.parametrize(
    ("keys", "weight"),
    [
        ("claims = 2520; full_credibility = 7000", 0.6),
        ("claims = 9000; full_credibility = 7000", 1),
        ("claims = 0; full_credibility = 7000", 0),
        ('weight = "25%"', 0.25),
    ],
)
def test_credibility_comes_before_legislation_and_reaches_the_classes(example, keys, weight):
    filing = lossrev.load(credible(example, keys))
    experience, trend, law = (
        float(bundled("example")[f"summary.{name}"])
        for name in ("experience", "trend", "legislation")
    )
    expected = (weight * experience * trend + (1 - weight) * 0.95) * law
    assert float(filing["summary.total_change"]) == approx(expected)
    assert float(filing["groups.statewide.total_change"]) == approx(expected, abs=5e-4)
    points = [float(filing[id]) for id in filing if re.match(r"points\.(?!total$)", id)]
    assert sum(points) == approx(expected - 1)
    assert float(filing["points.credibility"]) == approx((1 - weight) * (0.95 - experience * trend))
    assert ("square-root rule" in words(filing)) == ("claims" in keys)
    assert not filing.warnings
    assert run("drivers", example).status == 0


def test_stating_the_derived_credibility_moves_nothing(example):
    derived = lossrev.load(credible(example, "claims = 2500; full_credibility = 7000"))
    stated = lossrev.load(credible(example, f"weight = {derived['credibility.weight'].value}"))
    assert_nothing_moves(stated, derived, "credibility.weight")


def test_credibility_needs_its_complement(example):
    with pytest.raises(InputError, match="complement: this key is needed"):
        lossrev.load(restate(example, "credibility", f"[credibility]; weight = 0.5; {SOURCE}"))


def test_next_year_keeps_only_the_standard_for_credibility(example):
    settings = rolled(credible(example))["credibility"]
    assert (settings["claims"], settings["complement"]) == (
        "needed (was 2520)",
        "needed (was 0.95)",
    )
    assert settings["full_credibility"] == 7000


@needs_libreoffice
def test_the_workbook_follows_an_edit(stated):
    edits = {"expense.factor": 1.21, "catastrophe.change": 1.3}
    edits |= {"benefits.change_1.medical_change": 0.07, "benefits.change_2.effect": -0.03}
    edits |= {"credibility.claims": 1200, "credibility.complement": 1.01}
    assert_workbook_follows(credible(changes(stated, FEES, LATER)), edits)
