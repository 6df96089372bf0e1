"""Data just inside and just outside what a revision can work from."""

from datetime import date

import numpy as np
import pytest
from worked import state as base
from worked.hand import merged, r3, rows, said, says
from worked.state import state

INDEMNITY = "development.policy.market.indemnity"
KEY = {"basis": "policy", "segment": "market", "measure": "indemnity"}
PAIRS = [
    (1, 2020, 1_610, 2_130, None),
    (1, 2021, 1_740, 2_260, None),
    (2, 2020, 2_130, 2_370, None),
]


def indemnity(data=None, set=None, **settings):
    return state(data, set, development={"policy": {"market": {"indemnity": settings}}})


def triangle(years):
    lines = base.triangle_rows("market", base.TRIANGLES | {("policy", "indemnity"): years})
    return {"triangles": base.triangles(*(line for line in lines if line[-1] is not None))}


def one_more(year, report):
    lines = base.triangle_rows("market", base.TRIANGLES)
    return {"triangles": base.triangles(*lines, (*KEY.values(), year, report, 1_900))}


def pairs(*lines):
    table = KEY | rows("report,year,earlier,later,link", *lines)
    return triangle([]) | {"development": table, "experience": {"indemnity": [1_830, None]}}


def excluded(*years):
    return [{"year": year, "report": 1, "reason": "Invented."} for year in years]


def tail(*windows):
    lines = [(number, year) for number, years in enumerate(windows, 1) for year in years]
    amounts = {"case": 2_000, "total": 2_100, "older_change": 50}
    return {
        "tail": KEY | rows("window,year", *lines) | amounts,
        "prior_tails": KEY | {"factor": 1.06},
    }


LOST = (1, 2019, 1_500, None, 1.3)


@pytest.mark.parametrize(
    ("data", "settings", "expected"),
    [
        (None, {"use": {"1": None, "2": "all_years"}}, ["which average is used from report 1"]),
        (None, {"use": {"2": "latest_1"}}, []),
        (None, {"use": {"3": "latest_1"}}, ["from report 3: the last link is from 2"]),
        (None, {"exclude": excluded(2022)}, ["no such link to exclude"]),
        (None, {"exclude": excluded(2019, 2020, 2021)}, ["no link left to average at report 1"]),
        (None, {"tail": None}, ["indemnity needs a tail"]),
        (tail([2014, 2015]), {}, ["a tail comes from only one of"]),
        (
            tail([2013, 2014, 2015], [2015, 2016]),
            {"tail": None},
            ["line 2...2015 to 2016 has too few"],
        ),
        (tail([2014, 2015]) | {"prior_tails": None}, {"tail": None}, ["prior_tails.csv"]),
        (one_more(2022, 2), {}, ["2022 has no report 2 by the valuation date"]),
        (one_more(2023, 1), {}, ["too recent: by the valuation, the latest is 2022"]),
        (one_more(2008, 3), {}, ["2008 is too far from the next year, 2019"]),
        (
            triangle([[1_610, 2_130], [None, 2_260], [1_830]]),
            {},
            ["triangles.csv...2021...report 1"],
        ),
        (triangle([]), {}, ["triangles.csv...indemnity"]),
        ({"triangles": None}, {}, ["rows are needed in this file or in data/triangles.csv"]),
        (
            pairs(*PAIRS) | {"triangles": base.TABLES["triangles"]},
            {},
            ["line 2...give it in one place"],
        ),
        (pairs(*PAIRS, (4, 2018, 1, 1, None)), {}, ["this pattern has 4 and no 3"]),
        (pairs(*PAIRS, (0, 2018, 1, 1, None)), {}, ["reports are numbered from 1"]),
        (pairs(PAIRS[2]), {}, ["this pattern has 2 and no 1"]),
        (pairs(*PAIRS, (1, 2019, 1_500, 1_950, 1.3)), {}, ["only where an amount is lost"]),
        (pairs(*PAIRS, (1, 2019, 1_500, None, None)), {}, ["later"]),
        (pairs(*PAIRS, LOST), {}, []),
        (pairs(*PAIRS, LOST), {"averages": ["weighted_all_years"]}, ["needs both amounts"]),
        (pairs(*PAIRS), {"averages": ["latest_2"]}, ["development.csv...2019"]),
    ],
)
def test_what_a_pattern_needs(data, settings, expected):
    says(said(indemnity, data, **settings), *expected)


def test_a_table_that_cannot_be_read_is_not_also_blamed_for_lacking_rows():
    data = triangle([]) | {"development": KEY | {"report": 1, "earlier": 1_610, "later": 2_130}}
    says(said(indemnity, data), "development.csv...year")


def test_a_gap_of_ten_years_is_asked_for():
    assert not any("too far" in each for each in said(state, one_more(2009, 3)))


@pytest.mark.parametrize(("amount", "warned"), [(1_500, 0), (1_400, 1)])
def test_a_reported_link_does_not_follow_its_amount(amount, warned):
    chosen = {f"{INDEMNITY}.report_1.2019.earlier": amount}
    messages = [each for each in said(indemnity, pairs(*PAIRS, LOST), chosen) if "reported" in each]
    says(messages, *["Warning: ...does not follow its one known amount"] * warned)


def test_an_excluded_pair_still_shows_its_link():
    filing = indemnity(pairs(*PAIRS), exclude=excluded(2020))
    filing.factor(f"{INDEMNITY}.report_1.2020.link", r3(2_130 / 1_610))
    filing.factor(f"{INDEMNITY}.report_1.selected", r3(2_260 / 1_740))


def test_only_a_row_of_losses_takes_its_second_factor_from_its_first():
    """0.4 × 1.101 is rounded to 0.440, and that over 0.4 is 1.100."""
    years = [[2_500, 1_000, 1_101], [2_500, 1_000], [2_500]]
    lines = base.triangle_rows(
        "market", base.TRIANGLES | {("policy", m): years for m in base.TAILS}
    )
    filing = state({"triangles": base.triangles(*lines)}, {f"{INDEMNITY}.tail.factor": 1})
    id = "development.policy.market.{}.report_2.all_years_to_ultimate"
    filing.by(["premium", "indemnity"]).factor(id, [1.101, 1.1])


def borrower(reports, from_report, lender="market", **settings):
    """A second segment, whose losses run to so many reports. The market's run to three."""
    own = [[100 + 10 * n + at for n in range(reports - at)] for at in range(reports)]
    small = {("policy", measure): own for measure in base.TAILS}
    lines = base.triangle_rows("market", base.TRIANGLES) + base.triangle_rows("small", small)
    borrow = {"segment": lender, "from_report": from_report}
    losses = {"use": {"1": "all_years"}, "borrow": borrow, **settings}
    market = {"indemnity": {"averages": ["latest_1"]}}
    return state(
        {"triangles": base.triangles(*lines)},
        development={
            "policy": {"market": market, "small": {"premium": base.pattern(""), "losses": losses}}
        },
        pools={"spare": ["small"]},
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((2, 2), None),
        ((2, 3), "own links end at report 2, which leaves a gap"),
        ((4, 3), None),
        ((4, 4), "the lender's links end at report 3"),
        ((2, 2, "small"), "segment with its own"),
    ],
)
def test_borrowed_links_must_meet_the_segments_own(arguments, cause):
    refusals = [each for each in said(borrower, *arguments) if each.startswith("Refused")]
    assert bool(refusals) == bool(cause)
    assert all(cause in each for each in refusals)


def test_the_row_in_use_ends_on_the_lenders_selected_links():
    filing = borrower(2, 2, use={"1": "latest_1"})
    selected = r3(base.links(base.TRIANGLES["policy", "indemnity"], 2).mean())
    filing.factor("development.policy.small.indemnity.borrowed.latest_1", selected * 1.083)


def patterns(**segments):
    return {"development": {"policy": segments}}


def period(**settings):
    return {"periods": {"py": settings}}


def experience(**columns):
    return {"data": {"experience": columns}}


def history(year):
    amounts = {f"{m}_{s}": 100 for m in base.MEASURES for s in ("paid", "case", "incurred")}
    row = {"basis": "policy", "segment": "market", "valuation": "2022-12-31", "year": year}
    return {"data": {"segment_history": row | {"standard_premium": 9, "net_premium": 8} | amounts}}


RENEWALS = {"applies_to": ["renewals", None, None], "in_force_factor": [1.02, None, None]}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"pools": {"whole": ["markte"]}}, ["markte...it has no [development] table"]),
        (patterns(other={"premium": base.pattern("")}), ["other...see [pools]"]),
        (
            patterns(market={"premium": None}),
            ["to use these rows", "policy.market.premium]", "neither"],
        ),
        (
            patterns(market={"medical": None}),
            ["to use these rows", "policy.market.losses]", "neither"],
        ),
        (period(pools={"whole": 0.5, "rest": 0.5}), ["pool 'rest'"]),
        (period(pools={"whole": 0.5, "b": 0.5}) | {"pools": {"b": ["market"]}}, ["count twice"]),
        (experience(expected_losses=[7_000, None]), ["or the expected losses, not both"]),
        (experience(expense_constant=217), ["as an amount or as a share, not both"]),
        (experience(expense_constant=[None, None]), ["0 for none, unless a share is given"]),
        (experience(standard_premium=[None, None]), ["neither segment_history nor a triangle"]),
        (history("total_2021"), ["expected a year or 'calendar'"]),
        ({"data": {"level_changes": RENEWALS}}, ["has no factor for policies in force"]),
        ({"trend": {"carriers": "al"}}, ["carriers 'al'"]),
        ({"trend": {"period": "p"}}, ["period 'p'"]),
        ({"trend": {"use": {"wages": "linear_5"}}}, ["wages.csv...2017"]),
        ({"names": {"market": "The market", "whole": "All", "federal": "Federal"}}, []),
        ({"names": {"markte": "The market"}}, ["Warning: ...this is unused"]),
    ],
)
def test_what_the_experience_needs(change, expected):
    says(said(state, **change), *expected)


def test_carriers_that_are_not_fitted_need_only_the_latest_year():
    claims = base.TABLES["claims"]
    latest = np.equal(claims["year"], 2021)
    more = {name: [*column, *np.array(column)[latest]] for name, column in claims.items()}
    more["carriers"] = ["all"] * 16 + ["private"] * 4
    filing = state({"claims": more})
    filing.factor("trend.claims.private.2021.indemnity.frequency", 2.16 + 9.4, 2)


BENEFITS = {
    "present": {"rate": 0.66, "minimum": 150, "maximum": 700},
    "changes": [{"date": date(2025, 1, 1), "maximum": 820, "wage": 1_135, "indemnity_share": 0.42}],
}
BENEFIT_DATA = {
    "wage_distribution": rows("ratio,workers,wages", (0, 0, 0), (2, 100, 100)),
    "injury_types": {"injury_type": "death", "losses": 640_000},
}


def benefits(present=None, change=None, **data):
    settings = merged(BENEFITS, {"present": present or {}})
    settings["changes"] = [merged(BENEFITS["changes"][0], change or {})]
    return state(merged(BENEFIT_DATA, data), benefits=settings)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, []),
        ({"present": {"minimum": None}}, ["minimum...this key is needed"]),
        ({"present": {"maximum": None, "maximum_share": 0.6}}, ["only in a change", "is needed"]),
        ({"change": {"maximum_share": 0.7}}, ["in place of `maximum`"]),
        ({"change": {"minimum": 830}}, ["cannot be below the minimum"]),
        ({"change": {"injury_types": {"deth": {"rate": 0.7}}}}, ["injury type 'deth'"]),
        ({"change": {"other_wages": {"high": 1_300}}}, ["has this name as its wage"]),
        ({"injury_types": {"wage": "high"}}, ["wage 'high'"]),
        ({"wage_distribution": {"ratio": 2, "workers": 100, "wages": 100}}, ["at least two rows"]),
        ({"wage_distribution": None}, ["wage_distribution.csv"]),
    ],
)
def test_what_a_benefit_change_needs(change, expected):
    says(said(benefits, **change), *expected)
