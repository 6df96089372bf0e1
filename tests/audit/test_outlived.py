"""A selection or erratum that was written for another shape of filing is not used in silence."""

import pytest
from support import ROOT, bundled, edit

import lossrev

POOLS = 'standard = ["private", "sif"]\nlarge_deductible = ["large_deductible"]'
ERRATUM = "errata.toml line 77, trend_weights: "


def under(tmp_path, folder, text):
    (tmp_path / "s.toml").write_text(f'title = "T"\n{text}', "utf-8")
    return " ".join(lossrev.load(folder, scenario=tmp_path / "s.toml").warnings)


def test_a_scenario_puts_the_fund_in_a_pool_of_no_weight(tmp_path):
    warnings = under(
        tmp_path,
        "2008",
        '[filing.pools]\nstandard = ["private"]\nfund = ["sif"]\n[filing.periods]\n'
        "policy_year.pools.fund = 0\naccident_year.pools.fund = 0",
    )
    assert ERRATUM in warnings
    assert "experience.policy_year.sif.medical.adjusted, but this formula leaves it out" in warnings


@pytest.mark.parametrize(
    ("pools", "fault"),
    [
        ('standard = ["private"]\nlarge_deductible = ["large_deductible", "sif"]', "leaves it out"),
        ('standard = ["private", "large_deductible"]\nlarge_deductible = ["sif"]', "more than"),
    ],
)
def test_the_folders_own_pools_are_edited(copy, pools, fault):
    folder = copy("2008").path
    edit(folder / "filing.toml", POOLS, pools)
    assert any(ERRATUM in each and fault in each for each in lossrev.load(folder).warnings)
    assert not any(ERRATUM in each for each in lossrev.load(folder, corrected=True).warnings)


def test_a_selected_formula_under_other_methods(tmp_path):
    methods = '["paid_bornhuetter_ferguson", "incurred_bornhuetter_ferguson"]'
    warnings = under(tmp_path, "trusts/example", f"[filing.projection]\nmethods = {methods}")
    assert "selections.toml line" in warnings
    assert "works selection.2024.ultimate out in another way" in warnings


def test_a_selection_that_stops_another_method(tmp_path, copy):
    folder = copy("example").path
    edit(folder / "selections.toml", ", replaces = 1.030", "")
    warnings = under(tmp_path, folder, '[filing.trend.use]\nwages = "exponential_7"')
    assert "would move trend.wage from 1.030 to" in warnings and "stops there" in warnings


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("filings/2008/scenarios/*")), ids=lambda p: p.stem
)
def test_the_bundled_scenarios_outlive_nothing(path):
    own = [*bundled("2008").warnings, *lossrev.load("2008", scenario=path).warnings]
    assert not [each for each in own if each.startswith(("errata.toml", "selections.toml"))]
