"""Dates, ages and treaties just inside and just outside what a study can work from."""

from datetime import date

import pytest
from worked import trust as base
from worked.hand import r3, rounded, rows, said, says
from worked.trust import by_year, trust


def valued(*ages, day, reserve_date=None, **data):
    """A study of single amounts, each at an origin and an age."""
    triangles = rows("origin,age", *ages) | {"paid": 400_000, "incurred": 500_000}
    factors = rows(
        "measure,age,factor,to_ultimate",
        *[
            (measure, age, None, f)
            for measure in ("paid", "incurred")
            for age, f in [(1, 4), (48, 1)]
        ],
    )
    data = {"triangles": triangles, "factors": factors} | data
    reading = {"triangles": {"ages": "months"}}
    return trust(data, reserve_date=reserve_date or day, valuation_date=day, reading=reading)


YEAR_END = date(2023, 12, 31)


@pytest.mark.parametrize(
    ("age", "day", "name"),
    [
        (12, date(1999, 12, 31), "1999"),
        (12, date(2000, 1, 31), "1999-00"),
        (12, date(2000, 11, 30), "1999-00"),
        (12, date(1999, 12, 30), "1999"),
        (11, date(1999, 12, 30), "1999"),  # the age was rounded down, which is a warning
        (12, date(2000, 12, 30), "1999-00"),
    ],
)
def test_a_year_that_does_not_start_in_january_is_named_for_two(age, day, name):
    study = valued((1999, age), day=day)
    assert study.filing["selection.1999.ultimate"].title.endswith(f"({name})")


@pytest.mark.parametrize(
    ("ages", "dates", "expected"),
    [
        ([(2022, 24), (2023, 12)], {}, []),
        ([(2022, 25)], {}, ["2022 at 25 months, which does not fit"]),
        ([(2022, 13)], {}, []),
        ([(2022, 12)], {}, ["2022 at 12 months, which does not fit"]),
        ([(2022, 23)], {"day": date(2023, 12, 30)}, ["Warning: ...taken to start in January"]),
        ([(2022, 12)], {"day": date(2023, 12, 30)}, ["Warning: ...taken to start in December"]),
        ([(2022, 22)], {"day": date(2023, 12, 30)}, []),
        ([(2022, 23)], {}, []),
        ([(2021, 36), (2022, 24), (2023, 13)], {}, ["age of 2023 must be from 1 to 12 months"]),
        ([(2022, 1), (2022, 24)], {}, []),
        ([(2022, 24), (2023, 11)], {}, ["triangles.csv...2023...12"]),
        ([(2022, 13), (2022, 24)], {"reserve_date": date(2023, 1, 31)}, []),
        ([(2023, 11)], {}, ["Warning: ...2023-24 had not ended"]),
        ([(2023, 11), (2023, 12)], {"reserve_date": date(2023, 11, 30)}, ["2023 had not ended"]),
        ([(2023, 6)], {"reserve_date": date(2023, 6, 30)}, ["every year starts after this date"]),
        ([(2023, 12)], {"years": {"origin": 2023, "months": 0}}, ["from 1 to 12 months"]),
        ([(2023, 12)], {"years": {"origin": 2023, "months": 13}}, ["from 1 to 12 months"]),
        ([(2023, 6)], {"years": {"origin": 2023, "months": 6}}, []),
    ],
)
def test_the_dates_and_ages_must_agree(ages, dates, expected):
    says(said(valued, *ages, **{"day": YEAR_END} | dates), *expected)


@pytest.mark.parametrize("reserve_date", [date(2022, 12, 31), date(2024, 1, 31)])
def test_the_data_is_valued_within_a_year_after_the_reserve_date(reserve_date):
    messages = said(valued, (2022, 24), day=YEAR_END, reserve_date=reserve_date)
    assert "valued at the reserve date, or less than a year after it" in messages[0]


def test_a_year_that_starts_after_the_reserve_date_is_left_out_with_its_treaty():
    treaties = {"treaty": [1, 2], "first_origin": [2022, 2023], "attachment": 9_000_000}
    dates = {"day": date(2023, 3, 31), "reserve_date": date(2022, 12, 31)}
    study = valued((2022, 12), (2022, 15), (2023, 3), treaties=treaties, **dates)
    says(study.warnings, "2023 starts after the reserve date", "treaty 2: unused", "2023: unused")
    study.by([1, 2]).dollars("treaties.{}.attachment", [9_000_000, None])


def treaties(*spans):
    lines = [(number, *span, 9_000_000) for number, span in enumerate(spans, 1)]
    return {"treaties": rows("treaty,first_origin,last_origin,attachment", *lines)}


def part(treaty):
    amounts = {"paid": base.paid[3], "incurred": base.incurred[3]}
    return {"treaty_losses": {"treaty": treaty, "origin": 2023, **amounts}}


def factors(*lines):
    tails = ("paid", 48, 1.137, None), ("incurred", 48, 1.043, None)
    return {"factors": rows("measure,age,factor,to_ultimate", *tails, *lines)}


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (treaties((2020, 2021), (2022, 2022)), []),
        (treaties((2020, 2021), (2021, 2022)), ["another treaty covers one of these years"]),
        (treaties((2021, 2020)), ["no years from 2021 to 2020"]),
        (treaties((2019, 2020)), ["no years from 2019 to 2020"]),
        (treaties((2023, 2024)), ["no years from 2023 to 2024"]),
        (treaties((2020, None)) | part(2), ["there is no treaty 2"]),
        (treaties((2023, None)) | part(1), ["leave its origins empty"]),
        (treaties((None, 2023)) | part(1), ["leave its origins empty"]),
        (treaties((None, None), (2023, None)) | part(1), ["another treaty covers"]),
        (
            factors(("paid", 30, 1.2, None)),
            ["not a whole number of years from the triangle's age 12"],
        ),
        (factors(("paid", 24, 1.2, 1.5)), ["not both"]),
        (factors(("paid", 72, 1.01, None)), ["factors.csv...age 60"]),
        (factors(("pade", 24, 1.2, None)), ["measure 'pade'"]),
        ({"factors": {"measure": "paid", "factor": 1.137}}, ["factors.csv...incurred...age 48"]),
    ],
)
def test_what_treaties_and_factors_need(data, expected):
    says(said(trust, data), *expected)


@pytest.mark.parametrize(
    ("years", "choices", "expected"),
    [
        ({"premium": 1_500_000}, {"methods": ["paid_cape_cod"]}, []),
        (
            {"payroll_hundreds": [None, 400_000, 400_000, 400_000]},
            {"methods": ["paid_cape_cod"], "cape_cod_exposure": "payroll_hundreds"},
            ["Cape Cod needs payroll_hundreds for every year"],
        ),
        (
            {"expected": 1_100_000},
            {"methods": ["paid_benktander"], "expected": "trended_payroll"},
            ["leaves none to trend"],
        ),
    ],
)
def test_what_the_methods_need(years, choices, expected):
    says(said(trust, {"years": by_year(**years)}, projection=choices), *expected)


@pytest.mark.parametrize(
    ("table", "settings"),
    [
        ("salvage", {"salvage": {"paid_weight": 0.3}}),
        ("fund", {"fund": {"paid_weight": 0.4, "reimbursed_after_months": 24}}),
        ("financials", {"profitability": {}}),
        ("trend", {"projection": {"methods": ["paid_benktander"], "expected": "trended_payroll"}}),
    ],
)
def test_a_missing_table_is_told_once(table, settings):
    years = by_year(premium=1_500_000, payroll_hundreds=400_000)
    says(said(trust, {"years": years}, **settings), f"Refused: data/{table}.csv")


def test_expected_losses_are_the_latest_prior_studys_unless_the_year_has_its_own():
    priors = {"as_of": ["2021-12-31", *["2022-12-31"] * 3], "origin": [2020, 2020, 2021, 2022]}
    data = {
        "prior_ultimates": priors | {"ultimate": [990_000, 1_071_000, 1_049_000, 1_188_000]},
        "years": by_year(expected=[None, None, 1_130_000, 1_190_000]),
    }
    study = trust(data, projection={"methods": ["paid_bornhuetter_ferguson"]})
    study.dollars("expected.{}.losses", [1_071_000, 1_049_000, 1_130_000, 1_190_000])


@pytest.mark.parametrize(("earlier", "left_out"), [(0, True), (1, False)])
def test_a_link_from_zero_is_left_out_of_a_simple_average(earlier, left_out):
    paid = [[300, 600, 700, 750], [earlier, 3, 4], [200, 500], [100]]
    data = {"triangles": base.cells(paid=paid, incurred=base.INCURRED)}
    study = trust(data, development={"average": "latest_2"})
    study.factor("development.paid.2021.12.link", 1 if left_out else 3)
    trust(data, {"triangle.paid.2021.12": 7}).factor("development.paid.2021.12.link", 0.429)
    study.factor("development.paid.12.selected", (2.5 + (2 if left_out else 3)) / 2)
    assert any("typed as zero" in each for each in study.warnings) == left_out


def test_a_pattern_that_is_complete_pays_an_old_year_at_once():
    study = trust({"payout": {"age": [12, 24, 36], "paid": [0.4, 0.9, 1]}}, payout=None)
    expected = [[1], [1], [1], [5 / 6, 1 / 6]]
    study.grid("timing.{}.{}.share", expected, 3, first=1, step=1)


def test_the_first_year_of_a_late_pattern_starts_from_nothing():
    study = trust({"payout": {"age": [30, 60], "paid": [0.5, 1]}}, payout=None)
    study.by([12, 24, 36, 48]).factor("pattern.{}.paid", r3([0.2, 0.4, 0.6, 0.8]))


RATE = {"discount": {"rate": 0.035}}
LOW = {"low": {"method": "scaled", "factor": 0.87}}


@pytest.mark.parametrize(
    ("id", "settings", "left"),
    [
        ("summary.reserves", RATE, "the discounted reserves...the ULAE reserve"),
        ("net.2023.reserve", LOW, "the ULAE reserve and the low estimate."),
        ("retained.2023.ultimate", RATE | LOW, ": the reserves before excess cover and the ULAE"),
    ],
)
def test_a_reserve_that_is_set_leaves_behind_what_rests_on_the_ultimates(id, settings, left):
    says(said(trust, set={id: 1_300_000}, **settings), f"{id} is set ...do not follow it...{left}")


def test_a_reserve_that_is_set_to_its_own_value_leaves_nothing_behind():
    study = trust(set={"summary.reserves": rounded(base.reserves.sum())}, **RATE)
    assert not any("do not follow" in each for each in study.warnings)
