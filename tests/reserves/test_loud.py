"""A study that would mislead says so. The folders in cases/ are invented."""

import shutil
from pathlib import Path

import pytest
from support import edit, run, words

import lossrev

CASES = Path(__file__).parent / "cases"
LINK = "development.paid.2023.12.link"
WEIGHTED = "development.paid.12.weighted_all_years"


@pytest.fixture
def case(tmp_path):
    return lambda name: shutil.copytree(CASES / name, tmp_path / name)


def test_a_weighted_average_follows_an_overridden_link():
    study = lossrev.load(CASES / "link-override")
    assert (study[WEIGHTED].shown, study.warnings) == ("2.000", [])
    assert study["paid.2024.development"].value == 100_000 * 2 * 1.25 * 1.4
    unequal = lossrev.load(CASES / "link-override", {"triangle.paid.2023.12": 300_000, LINK: 4})
    assert unequal[WEIGHTED].value == (200_000 + 300_000 * 4) / 400_000


def test_so_does_a_revisions():
    plain = lossrev.load("example")
    id = next(id for id in plain if id.endswith("report_1.weighted_latest_3"))
    later, earlier = (plain[id].operands[at : at + 3] for at in (0, 3))
    link = next(f for f in plain.values() if f.operands == (later[0], earlier[0]))
    amounts = earlier[0].value * 2 + later[1].value + later[2].value
    expected = amounts / sum(each.value for each in earlier)
    assert lossrev.load("example", {link.id: 2})[id].value == round(expected, 3)


def test_a_link_set_to_its_own_weighted_average_still_builds():
    study = lossrev.load(CASES / "tail-early", {LINK: WEIGHTED})
    assert study[LINK].value == study[WEIGHTED].value == (200 + 900) / 200
    assert any(w.startswith(f"{LINK} is set from a weighted average") for w in study.warnings)


def test_each_engine_names_its_rule_for_a_zero_cell():
    study = lossrev.load(CASES / "zero-cell")
    assert study["development.paid.12.latest_3"].shown == "2.667"  # 4, 2 and 2
    assert "before the latest years are taken" in words(study)
    assert study.warnings[0].startswith("data/triangles.csv line 11, paid: ")
    triangles = CASES / "zero-cell" / "data" / "triangles.csv"
    result = run("develop", triangles, "--measure", "paid", "--average", "latest_3", "--csv")
    assert "\n2023,1000,2,2000,1000\n" in result.out
    assert "no older link takes its place" in result.err


def test_a_tail_paid_in_one_year_is_told(case):
    folder = case("tail-early")
    early = lossrev.load(folder)
    (warning,) = early.warnings
    assert warning.startswith("filing.toml line 13")
    assert "complete_at_months" in warning
    assert "the whole tail as paid in one year" in words(early)

    edit(folder / "filing.toml", "[discount]", "[payout]\ncomplete_at_months = 240\n[discount]")
    slow = lossrev.load(folder)
    assert (slow["summary.discounted"].value, slow.warnings) == (1_366_011, [])
    assert "whole tail" not in words(slow)

    edit(folder / "filing.toml", "240", "20")
    assert "the payout is complete at 20 months" in lossrev.load(folder).warnings[0]


def test_a_retention_that_limits_nothing_is_told(case):
    folder = case("retention-no-claims")
    study = lossrev.load(folder)
    (warning,) = study.warnings
    assert warning.startswith("data/years.csv line 2, retention: ")
    assert "net of excess cover" not in words(study)
    assert "no loss is limited" in words(study)
    (folder / "data" / "large_claims.csv").write_text("origin,serial,paid,incurred\n", "utf-8")
    assert lossrev.load(folder).warnings == []


@pytest.mark.parametrize(
    ("settings", "key"),
    [
        ({"projection": 'expected = "trended_payroll"'}, "expected"),
        ({"projection": 'cape_cod_exposure = "payroll_hundreds"'}, "cape_cod_exposure"),
        (
            {"projection": 'paid_floor = "incurred_losses"', "methods": ["incurred_development"]},
            "paid_floor",
        ),
        ({"losses": 'unlimited_ultimate = "plus_known_excess"'}, "unlimited_ultimate"),
        ({"more": "[payout]\naggregate_pays_last = true"}, "aggregate_pays_last"),
        ({"more": '[high]\nmethod = "reprojected"'}, "method"),
    ],
)
def test_a_key_that_changes_nothing_is_told(small_study, settings, key):
    study = small_study(**settings)
    (warning,) = study.warnings
    assert warning.startswith("filing.toml line")
    assert f"{key}: " in warning
    assert "A paid result below" not in words(study)


@pytest.mark.parametrize(
    ("id", "sentence"),
    [
        ("summary.reserves", "Case reserves are"),
        ("retained.2024.reserve", "Case reserves are"),
        ("summary.discounted", "Discounted at"),
        ("summary.ulae", "of the reserves before excess cover"),
        ("ulae.ibnr", "of the reserves before excess cover"),
        ("assessments.2024.reserve", "of the indemnity in"),
        ("summary.high.reserves", "loads each year's"),
        ("high.selection.2024.ultimate", "loads each year's"),
        ("summary.low.reserves", "lies as far from"),
        ("selection.total.ultimate", "ultimate losses come to"),
    ],
)
def test_no_sentence_derives_a_figure_that_is_set(id, sentence):
    assert sentence in words(lossrev.load("trusts/example"))
    assert sentence not in words(lossrev.load("trusts/example", {id: 5_000_000}))


@pytest.mark.parametrize(
    "id",
    [
        "summary.reserves",
        "net.total.reserve",
        "net.2023.reserve",
        "retained.2023.reserve",
        "retained.2023.ibnr",
        "retained.2023.ultimate",
        "selection.2023.ultimate",
    ],
)
def test_each_finding_follows_a_reserve_that_is_set_or_is_named(id):
    plain = lossrev.load("trusts/example")
    study = lossrev.load("trusts/example", {id: plain[id].value + 300_000})
    told = " ".join(study.warnings)
    said = words(study).partition("an amount that is set directly:")[2].partition(".")[0]
    for name, finding in {
        "the discounted reserves": "summary.discounted",
        "the reserves before excess cover": "unlimited.total.reserve",
        "the ULAE reserve": "summary.ulae",
        "the high estimate": "summary.high.reserves",
    }.items():
        stale = study[finding].value == plain[finding].value
        assert (name in told, name in said) == (stale, stale)
    assert bool(told) == (id != "selection.2023.ultimate")


def test_the_report_tells_years_with_weights_from_those_without(small_study):
    weights = "estimate,origin,paid_development,incurred_development\ncentral,2023,0.25,0.75"
    study = small_study({"weights": weights}, methods=["paid_development", "incurred_development"])
    assert "any other year their plain average" in words(study)
