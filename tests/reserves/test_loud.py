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


@pytest.mark.parametrize(
    ("id", "value", "told"),
    [
        ("retained.total.ibnr", 9_000_000, "only shown"),
        ("retained.total.case", 1_000_000, "only shown"),
        ("aggregate.ultimate.total.recovery", 5, "only shown"),
        ("summary.ulae", 900_000, "follow it: the discounted ULAE reserve"),
        ("summary.assessments", 100_000, "follow it: the discounted assessments"),
        ("summary.high.reserves", 20_000_000, "the discounted reserves of the high estimate"),
        ("unlimited.total.reserve", 30_000_000, "follow it: the ULAE reserve"),
        ("payout.2023.1.amount", 0, "less than the whole"),
        ("timing.2023.1.share", "0.9", "more than the whole"),
        ("study.reserve_date", "2023-12-31", "still read at 2024-12-31"),
        ("pattern.36.paid", "0.95", "makes a payment negative"),
    ],
)
def test_a_figure_that_is_set_apart_from_the_rest_is_told(id, value, told):
    study = lossrev.load("trusts/example", {id: value})
    assert told in " ".join(study.warnings)
    assert "The reserves are set directly" not in words(study)


def test_paid_losses_that_fall_are_told_to_make_a_payment_negative(small_study):
    factors = "measure,age,factor\npaid,12,0.9\npaid,24,2\nincurred,24,1.2"
    study = small_study({"factors": factors})
    assert study["payout.2023.1.amount"].value < 0
    assert "pattern.24.paid is below the share before it" in study.warnings[0]
    assert "selected from the link ratios" not in words(study)


@pytest.mark.parametrize("by", ["payments", "year_factors"])
@pytest.mark.parametrize("lag", [0, 1, 3])
def test_the_funds_repayments_are_discounted_for_its_lag(small_study, by, lag):
    triangles = "origin,age,paid,incurred\n2023,12,250000,600000"
    tables = {
        "triangles": triangles,
        "factors": "measure,age,factor\npaid,12,4\nincurred,12,1.5",
        "payout": "age,paid\n12,0.25\n24,0.85\n36,1",
        "fund": "origin,paid,incurred,other_case\n2023,0,0,100000",
    }
    more = f"[fund]\npaid_weight = 1\nreimbursed_after_months = 12\nlag_years = {lag}\n"
    study = small_study(tables, more=f'{more}[discount]\nrate = 0.1\nby = "{by}"')
    factor = 0.8 / 1.1**0.5 + 0.2 / 1.1**1.5
    factor = round(factor, 3) if by == "year_factors" else factor
    expected = 750_000 * factor - 100_000 * factor / 1.1**lag
    assert float(study["summary.discounted"].value) == pytest.approx(expected, abs=2)


def test_a_limits_factor_on_a_year_past_its_attachment_is_told(small_study):
    years = "origin,limits_factor\n2022,1.1\n2023,1.1"
    treaties = "treaty,first_origin,attachment\n1,2022,900\n2,2023,500"  # ultimates: 400 and 600
    (warning,) = small_study({"years": years, "treaties": treaties}).warnings
    assert "line 3, limits_factor: years.2023.limits_factor is applied after" in warning


def test_the_report_tells_years_with_weights_from_those_without(small_study):
    weights = "estimate,origin,paid_development,incurred_development\ncentral,2023,0.25,0.75"
    study = small_study({"weights": weights}, methods=["paid_development", "incurred_development"])
    assert "any other year their plain average" in words(study)
