"""Invented studies that are small enough to work out in the test.

In the base case paid factors to ultimate are 4 at 12 months and 2 at 24, so ultimates are 400 for
2022 and 600 for 2023, with 200 and 150 paid.
"""

import pytest
from support import run

import lossrev
from lossrev.figures import InputError

HEAD = "origin,age,paid,incurred\n"
TREATY = "treaty,first_origin,last_origin,attachment,limit\n"
CLAIM = "origin,serial,paid,incurred\n"
RETAINED = "origin,retention,basic_limit\n2022,50,50\n2023,50,40"
PART = "treaty,origin,paid,incurred\n1,2022,100,300"
LAST = "measure,age,to_ultimate\npaid,24,2\nincurred,24,1.2"
LOADED = '[high]\nmethod = "loaded"'
LATER = "valuation_date = 2024-06-30"


def value(study, id):
    return float(study[id])


@pytest.mark.parametrize("age", [12, 11])
def test_december_30_is_twelve_months_and_eleven_is_warned_of(small_study, age):
    tables = {
        "triangles": f"{HEAD}2022,{age},100,200\n2022,{age + 12},200,300\n2023,{age},150,400",
        "factors": f"measure,age,factor\npaid,{age + 12},2\nincurred,{age + 12},1.2",
    }
    study = small_study(tables, date="2023-12-30")
    assert value(study, "summary.reserves") == 200 + 450
    assert any("taken to start in January" in str(each) for each in study.warnings) == (age == 11)


def test_two_tables_are_enough(small_study):
    study = small_study()
    assert value(study, "summary.reserves") == 200 + 450
    assert value(study, "retained.total.case") == 100 + 250
    assert value(study, "summary.ulae") == 33


def test_benktander_lies_between_the_other_two(small_study):
    years = "origin,expected\n2022,400\n2023,1000"
    study = small_study({"years": years}, methods=["paid_benktander", "paid_bornhuetter_ferguson"])
    assert value(study, "paid.2023.bornhuetter_ferguson") == 150 + 0.75 * 1000
    assert value(study, "paid.2023.benktander") == 150 + 0.75 * 900


def test_expected_losses_are_the_prior_ultimates_unless_given(small_study):
    tables = {
        "years": "origin,expected\n2023,1000",
        "prior_ultimates": "as_of,origin,ultimate\n2022-12-31,2022,500\n2021-12-31,2022,90",
    }
    study = small_study(tables, methods=["paid_bornhuetter_ferguson"])
    assert value(study, "selection.2022.ultimate") == 200 + 0.5 * 500
    assert value(study, "comparison.total.change") == -50


def test_a_treaty_over_two_years_stops_at_its_limit(small_study):
    study = small_study({"treaties": TREATY + "1,2022,2023,800,150"})
    assert value(study, "summary.reserves") == 650 - 150
    # Nothing is recoverable on the 700 incurred, so the 150 goes by IBNR: 100 to 200.
    assert value(study, "aggregate.ultimate.2022.recovery") == 50


def test_a_year_that_two_treaties_cut_across_is_divided(small_study):
    tables = {
        "treaties": "treaty,attachment\n1,500\n2,9000",
        "treaty_losses": "treaty,origin,paid,incurred\n1,2022,200,300\n"
        "1,2023,50,100\n2,2023,100,300",
    }
    assert value(small_study(tables), "aggregate.ultimate.total.recovery") == 400 + 600 / 4 - 500


@pytest.mark.parametrize(
    ("treatment", "ultimate"),
    [
        ("developed", (150 - 20) * 4),
        ("held_at_retention", (150 - 70) * 4 + 50),
        ("set_to_basic_limit", (150 - 70 - 10) * 4 + 2 * 40),
    ],
)
def test_treatments_of_large_claims(small_study, treatment, ultimate):
    tables = {
        "years": "origin,retention,basic_limit\n2022,50,40\n2023,50,40",
        "large_claims": "origin,serial,paid,incurred\n2023,1,70,90\n2023,2,10,60",
    }
    study = small_study(tables, losses=f'paid_large_claims = "{treatment}"')
    assert value(study, "paid.2023.development") == ultimate


def test_the_payout_follows_the_paid_factors_unless_given(small_study):
    study = small_study(more="[discount]\nrate = 0.21")
    # 25%, 50% and 100% paid: 2023 pays 150 then 300, and 2022 pays 200.
    assert value(study, "summary.discounted") == round(350 / 1.1) + round(300 / 1.331)


def test_what_outlasts_the_pattern_is_paid_at_once(small_study):
    study = small_study({"payout": "age,paid\n12,0.5\n24,1"})
    assert value(study, "payout.all_years.1.amount") == 650


def test_payments_since_the_reserve_date_fall_in_the_first_year(small_study):
    triangles = HEAD + "2022,12,100,200\n2022,24,200,300\n2022,30,250,300\n"
    triangles += "2023,12,150,400\n2023,18,225,450"
    study = small_study({"triangles": triangles}, top="valuation_date = 2024-06-30")
    # Halfway from 25% to 50% developed at 18 months; past the last age the tail still applies.
    assert study["paid.2023.to_ultimate"].shown == "2.667"
    assert value(study, "retained.2023.reserve") == 600 - 150
    assert value(study, "payout.2023.1.amount") == 75 + (600 - 225) * (0.5 - 0.375) / 0.625


def test_a_part_year_diagonal_keeps_the_year_end_links(small_study):
    triangles = HEAD + "2022,12,100,200\n2022,24,160,300\n2022,30,190,300\n"
    triangles += "2023,12,150,400\n2023,18,195,450"
    factors = "measure,age,factor\npaid,24,1.25\nincurred,24,1.2"
    study = small_study({"triangles": triangles, "factors": factors}, date="2024-06-30")
    assert study["development.paid.12.to_ultimate"].shown == "2.000"
    assert study["paid.2023.to_ultimate"].shown == "1.538"


@pytest.mark.parametrize(("average", "factor"), [("weighted_all_years", 2.5), ("all_years", 1.5)])
def test_zero_is_not_missing(small_study, average, factor):
    triangles = HEAD + "2021,12,0,9\n2021,24,100,200\n2021,36,100,200\n"
    triangles += "2022,12,100,200\n2022,24,150,200\n2023,12,0,0"
    factors = "measure,age,factor\npaid,36,1\nincurred,36,1"
    study = small_study({"triangles": triangles, "factors": factors}, average=average)
    assert value(study, "development.paid.12.selected") == factor
    assert any("development.paid.2021.12.link" in warning for warning in study.warnings)


def test_no_open_claims_is_no_error(small_study):
    triangles = """origin,age,paid,incurred,reported_count,closed_count
        2022,12,100,200,5,3
        2022,24,300,300,5,5
        2023,12,150,400,8,3"""
    study = small_study({"triangles": triangles})
    assert value(study, "diagnostics.average_case.2023.12") == 50
    assert value(study, "diagnostics.average_case.2022.24") == 0


def test_the_files_from_a_loss_run_are_taken_as_they_are(small_study, tmp_path):
    claims = tmp_path / "claims.csv"
    claims.write_text(
        "claim,accident_date,valuation_date,paid,incurred\n"
        "a,2022-03-01,2022-12-31,100.25,200\na,2022-03-01,2023-12-31,200.50,300\n"
        "b,2023-05-01,2023-12-31,150,400\n",
        "utf-8",
    )
    assert run("triangle", claims, "--large", 250, "--out", tmp_path / "run").status == 0
    tables = {path.stem: path.read_text("utf-8") for path in (tmp_path / "run").glob("*.csv")}
    study = small_study(tables | {"years": "origin,retention\n2022,250\n2023,250"})
    assert value(study, "incurred.total.excess") == 50 + 150
    assert value(study, "paid.2023.development") == 600


def test_a_range_that_the_reserves_have_left_is_a_warning(small_study):
    study = small_study(more='[high]\nmethod = "given"\nreserves = 600')
    assert study.warnings == ["The central reserves are beyond the high estimate."]


def test_a_year_still_running_is_a_warning_until_its_ultimate_is_selected(small_study, tmp_path):
    tables = {
        "triangles": HEAD + "2022,6,50,90\n2022,18,200,300\n2023,6,60,100",
        "factors": "measure,age,factor\npaid,18,2\nincurred,18,1.2",
    }
    (warning,) = small_study(tables, date="2023-06-30").warnings
    assert warning.startswith("2023 had not ended at the reserve date")
    half = lossrev.load(tmp_path, {"selection.2023.ultimate": "paid.2023.development / 2"})
    assert (value(half, "retained.2023.reserve"), half.warnings) == (60 * 8 / 2 - 60, [])


@pytest.mark.parametrize(
    ("tables", "settings", "warning"),
    [
        (
            {"treaties": "treaty,attachment\n1,500", "treaty_losses": PART},
            {},
            "limited.2022.paid is not the sum of that year's rows",
        ),
        ({"payout": "age,paid\n12,0.5\n24,0.4\n36,1"}, {}, "pattern.24.paid is below the share"),
        (
            {"years": RETAINED, "large_claims": "origin,serial,paid,incurred\n2023,1,100,300"},
            {"losses": 'paid_large_claims = "set_to_basic_limit"'},
            "years.2023.basic_limit is below the retention",
        ),
    ],
)
def test_doubtful_input_is_a_warning(small_study, tables, settings, warning):
    (given,) = small_study(tables, **settings).warnings
    assert given.startswith(warning)


@pytest.mark.parametrize("id", ["ulae.ratio", "assessments.rate"])
def test_a_percentage_typed_as_a_whole_number_is_refused(id):
    result = run("explain", "trusts/example", "summary.ulae", "--set", f"{id}=6")
    assert result.status == 2
    assert "a share from 0 to 1" in result.err


def test_a_scaled_end_and_its_mirror(small_study):
    more = '[low]\nmethod = "scaled"\nfactor = 0.8\n[high]\nmethod = "mirrored"'
    study = small_study(more=more)
    assert [value(study, f"summary.{end}.reserves") for end in ("low", "high")] == [520, 780]
    assert value(study, "summary.low.ulae") == 26


def test_losses_that_leave_their_control_total_are_a_warning():
    study = lossrev.load("trusts/transportation-2018", {"triangle.paid.2008.132": 21_000_000})
    assert any("paid.2008.unlimited differs" in warning for warning in study.warnings)


@pytest.mark.parametrize(
    ("tables", "settings", "message"),
    [
        ({"factors": "measure,age,factor\npaid,24,2"}, {}, "no row for measure incurred, age 24"),
        ({"factors": "measure,age,factor\npayd,24,2"}, {}, "line 2, measure: unknown measure"),
        ({"factors": "measure,age,factor\npaid,24,0\nincurred,24,1"}, {}, "above zero"),
        ({"factors": "measure,age,factor\npaid,30,2"}, {}, "not a whole number of years"),
        ({"triangles": HEAD}, {}, "data/triangles.csv: no rows"),
        ({"triangles": HEAD + "2022,12,1,2\n2022,24,2,\n2023,12,1,2"}, {}, "line 3, incurred"),
        ({"triangles": HEAD + "2022,12,1,2\n2023,12,1,2"}, {}, "no row for origin 2022, age 24"),
        ({}, {"date": "2024-12-31"}, "does not fit data valued at 2024-12-31"),
        ({}, {"top": "valuation_date = 2023-06-30"}, "at the reserve date, or less than a year"),
        ({}, {"methods": ["paid_bf"]}, "unknown choice 'paid_bf'"),
        ({}, {"methods": ["paid_cape_cod"]}, "Cape Cod needs premium for every year"),
        ({}, {"methods": ["paid_benktander"]}, "data/years.csv: no row for origin 2023"),
        ({}, {"more": "[discount]\nrate = 5"}, "a fraction between -1 and 1"),
        ({}, {"more": '[low]\nmethod = "mirrored"'}, "needs the other end"),
        ({}, {"more": "[variability]"}, "cannot be measured: there are too few link ratios"),
        ({}, {"more": "[assessments]\nrate = 0.1"}, "assessments need a [split]"),
        ({}, {"development": "case_adequacy_trend = 0.05"}, "needs a triangle of open"),
        ({"years": "origin,expected\n2032,1"}, {}, "2032 is not one of the years"),
        ({"payout": "age,paid\n12,0.5\n24,0.9"}, {}, "line 3, paid: the payout pattern must end"),
        ({"payout": "age,paid\n12,50\n24,1"}, {}, "line 2, paid: expected a share"),
        (
            {"salvage": "origin,received,anticipated\n2022,1,2"},
            {},
            "has a [salvage]",
        ),
        ({"treaties": TREATY + "1,2022,2023,9,\n2,2023,2023,9,"}, {}, "another treaty covers"),
        ({"weights": "estimate,origin,paid_development\ncentral,2022,0.9"}, {}, "must add to 1"),
        ({"weights": "estimate,origin,paid_development\nhigh,2022,1"}, {}, "is reprojected"),
        ({"large_claims": CLAIM + "2023,1,7,9"}, {}, "no row for origin"),
        (
            {"large_claims": CLAIM + "2023,1,7,900", "years": RETAINED},
            {},
            "exceed all its",
        ),
        (
            {"years": "origin,retention\n2022,0\n2023,9"},
            {},
            "line 2, retention: expected a number above",
        ),
        ({"years": "origin,discount_factor\n2022,85\n2023,1"}, {}, "a share from 0 to 1"),
        ({"years": "origin,limits_factor\n2022,0\n2023,1"}, {}, "above zero"),
        ({"years": "origin,premium\n2022,-1\n2023,1"}, {}, "expected zero or more"),
        (
            {"years": "origin,high_load\n2022,5\n2023,0"},
            {"more": LOADED},
            "a fraction between -1 and 1",
        ),
        ({"treaties": TREATY + "1,2022,2023,-9,"}, {}, "attachment: expected zero or more"),
        ({"treaties": TREATY + "1,2022,,9,", "treaty_losses": PART}, {}, "leave its origins empty"),
        ({"triangles": HEAD + "2022,24,2,3\n2023,12,1,2", "factors": LAST}, {}, "needs 12 from"),
        ({"factors": "measure,age,to_ultimate\npaid,0,2"}, {}, "an age must be from 1"),
        ({}, {"more": 'low = 0.9\n[low]\nmethod = "given"\nreserves = 1'}, "ulae.low: this factor"),
        ({}, {"more": '[low]\nmethod = "scaled"\nfactor = -1'}, "above zero"),
        ({"triangles": HEAD + "2024,6,1,2"}, {"top": LATER}, "every year starts after this date"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(small_study, tables, settings, message):
    with pytest.raises(InputError) as refused:
        small_study(tables, **settings)
    assert message in str(refused.value)


@pytest.mark.parametrize(
    ("paid", "warns"),
    [
        ([[100, 200, 260, 270], [110, 230, 280], [90, 170], [120]], False),
        ([[1, 900, 905, 2000], [300, 310, 1500], [2, 800], [120]], True),  # residuals dwarf age 12
    ],
)
def test_an_unstable_bootstrap_is_told(small_study, paid, warns):
    lines = [
        f"{year},{12 * n},{amount},{amount}\n"
        for year, row in enumerate(paid, 2020)
        for n, amount in enumerate(row, 1)
    ]
    tables = {
        "triangles": HEAD + "".join(lines),
        "factors": "measure,age,factor\npaid,48,1\nincurred,48,1",
    }
    told = [w for w in small_study(tables, more="[variability]").warnings if "changed sign" in w]
    assert [w.startswith("filing.toml line ") for w in told] == [True] * warns
