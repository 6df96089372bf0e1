"""What a study shows beside its reserves: comparisons, profit, counts and diagnostics."""

import numpy as np
from worked import trust as base
from worked.hand import r3, rounded, rows
from worked.trust import INCURRED, PAID, YEARS, by_year, cells, incurred, paid, trust, ultimate

PAYROLL = np.array([412_300.5, 431_700.25, 466_100.75, 489_900.4])
PREMIUM = np.array([1_412_300.5, 1_531_700.25, 1_566_100.75, 1_689_900.4])


def each_cell(formula, *triangles):
    return [formula(*map(np.array, years)) for years in zip(*triangles, strict=True)]


def test_the_change_since_prior_studies():
    last = np.array([1_071_000.5, 1_049_000.25, 1_188_000.75])
    priors = {
        "as_of": ["2020-12-31", *["2021-12-31"] * 2, *["2022-12-31"] * 3],
        "origin": [2020, 2020, 2021, 2020, 2021, 2022],
        "ultimate": [990_000, 1_033_000, 1_102_000, *last],
    }
    study = trust({"prior_ultimates": priors})
    change, years = ultimate[:3] - last, study.by(YEARS[:3])
    years.dollars("prior.1.{}.ultimate", last)
    years.dollars("comparison.{}.change", change)
    years.factor("comparison.{}.percent", change / last, total=change.sum() / last.sum())
    years.dollars("comparison.1.{}.change", [38_000.5, -52_999.75, None])
    years.dollars("comparison.2.{}.change", [43_000, None, None])
    years.dollars("comparison.{}.whole_change", ultimate[:3] - [990_000, 1_102_000, last[2]])


def test_profit_and_loss_ratios():
    expenses = np.array([301_200.3, 322_900.8, 347_100.6, 371_800.1])
    income = np.array([88_100.2, 61_300.9, 40_700.4, 13_900.7])
    dividends = np.array([52_000.6, 31_000.1, 17_000.3, 4_000.8])
    data = {
        "years": by_year(premium=PREMIUM, payroll_hundreds=PAYROLL),
        "financials": by_year(expenses=expenses, investment_income=income, dividends=dividends),
    }
    study = trust(data, profitability={"runoff_income": 73_000})
    assert study.warnings == []
    funds = PREMIUM - expenses
    study.dollars("profit.{}.underwriting", funds - ultimate)
    net = funds - ultimate + income - dividends + 73_000 * PREMIUM / PREMIUM.sum()
    study.dollars("profit.{}.net_income", net)
    study.dollars("summary.net_income", rounded(net.sum()))
    rate, cost, loss = (rounded(each / PAYROLL, 2) for each in (PREMIUM, expenses, ultimate))
    per_hundred = {"premium": rate, "funds": rate - cost, "underwriting": rate - cost - loss}
    for name, amounts in per_hundred.items():
        study.dollars(f"profit.per_hundred.{{}}.{name}", amounts, 2, total=None)
    ratios = {"paid": paid, "incurred": incurred, "ultimate": ultimate, "permissible": funds}
    for name, amounts in (ratios | {"combined": ultimate + expenses}).items():
        whole = amounts.sum() / PREMIUM.sum()
        study.factor(f"loss_ratio.{{}}.{name}", amounts / PREMIUM, total=whole)


def test_claim_counts_and_the_triangles_that_they_give():
    reported = [[183, 204, 209, 211], [171, 193, 199], [196, 221], [188]]
    closed = [[62, 139, 178, 194], [55, 131, 166], [71, 148], [59]]
    triangles = cells(paid=PAID, incurred=INCURRED, reported_count=reported, closed_count=closed)
    study = trust({"triangles": triangles, "years": by_year(payroll_hundreds=PAYROLL)})
    assert study.warnings == []
    now = base.latest(reported)
    claims = rounded(now * base.chained(base.weighted_links(reported), 1))
    study.factor("counts.{}.to_ultimate", base.chained(base.weighted_links(reported), 1))
    study.dollars("counts.total.reported", now.sum())
    study.count("counts.{}.ultimate", claims)
    study.count("counts.{}.unreported", claims - now)
    study.count("counts.{}.open", now - base.latest(closed))
    whole = ultimate.sum() / claims.sum()
    study.dollars("counts.{}.severity", rounded(ultimate / claims), total=whole)
    study.factor("counts.{}.frequency", claims / (PAYROLL * 100 / 1e6))
    case, still_open = (
        each_cell(np.subtract, INCURRED, PAID),
        each_cell(np.subtract, reported, closed),
    )
    for name, part, whole, places in [
        ("counts.disposal", closed, claims, 3),
        ("diagnostics.paid_to_ultimate", PAID, ultimate, 3),
        ("diagnostics.paid_to_incurred", PAID, INCURRED, 3),
        ("diagnostics.closed_to_reported", closed, reported, 3),
        ("diagnostics.average_paid", PAID, reported, 0),
        ("diagnostics.average_incurred", INCURRED, reported, 0),
        ("diagnostics.average_case", case, still_open, 0),
    ]:
        ratios = [rounded(year, places) for year in each_cell(np.divide, part, whole)]
        study.grid(f"{name}.{{}}.{{}}", ratios, places, first=12, step=12)
    study.grid("diagnostics.case.{}.{}", case, 0, first=12, step=12)
    first = r3([a[0] / b[0] for a, b in zip(PAID, INCURRED, strict=True)])
    study.factor("diagnostics.paid_to_incurred.12.all_years", r3(first.mean()))
    study.factor("diagnostics.paid_to_incurred.12.latest_3", r3(first[1:].mean()))
    study.by(base.AGES).factor("diagnostics.paid_to_ultimate.{}.implied", 1 / base.paid_factor)


def test_a_count_factor_between_two_ages_is_rounded():
    reported = [[183, 204, 209, 211], [171, 193, 199], [196, 221], [188]]
    triangles = cells(paid=PAID, incurred=INCURRED, reported_count=reported)
    study = trust({"triangles": triangles, "years": {"origin": 2023, "months": 2}})
    at_24, at_12 = base.chained(base.weighted_links(reported), 1)[2:]
    study.factor("counts.2023.to_ultimate", r3(1 / np.interp(17, [12, 24], [1 / at_12, 1 / at_24])))


def test_the_trend_in_average_case_reserves():
    """Six years with one open claim each. An average below $1 counts as $1."""
    average = np.array([4_100, 4_700, 0, 5_600, 5_300, 6_400])
    paid = [[50_000 + 9_000 * n for n in range(6 - at)] for at in range(6)]
    triangles = cells(
        paid=paid,
        incurred=each_cell(np.add, paid, average),
        open_count=each_cell(np.ones_like, paid),
    )
    study = trust({"triangles": triangles, "factors": {"age": 72}})

    def trend(amounts):
        return np.exp(np.polyfit(range(len(amounts)), np.log(np.maximum(amounts, 1)), 1)[0]) - 1

    ages = study.by([12, 24, 36, 48, 60])
    every = [trend(average[:years]) for years in (6, 5, 4, 3)]
    ages.factor("diagnostics.average_case.{}.trend", [*every, None])
    recent = [trend(average[1:]), trend(average[:5]), None, None, None]
    ages.factor("diagnostics.average_case.{}.recent_trend", recent)


def test_other_groups_and_benchmarks_feed_nothing():
    peers = rows(
        "origin,age,paid,incurred,ultimate",
        (2021, 12, 4_100, 9_300, None),
        (2021, 24, 8_700, 12_200, 14_900),
        (2022, 12, 4_600, 9_900, 16_300),
    )
    factors = rows(
        "measure,age,factor",
        *[("paid", 48, 1.137), ("incurred", 48, 1.043)],
        *[("peer_paid", 24, 1.7), ("peer_incurred", 24, 1.2)],
    )
    marks = rows(
        "measure,name,age,value", ("paid", "state", 12, 2.31), ("payout", "state", 12, 0.27)
    )
    study = trust({"peer_triangles": peers, "factors": factors, "benchmarks": marks})
    assert study.warnings == []
    study.dollars("selection.{}.ultimate", ultimate)
    study.factor("development.paid.12.benchmark.state", 2.31)
    study.factor("development.peer_incurred.12.to_ultimate", r3(r3(12_200 / 9_300) * 1.2))
    study.by([2021, 2022]).dollars("peers.{}.ultimate", [14_900, 16_300], total=None)
    study.factor("peers.paid_to_ultimate.2022.12", r3(4_600 / 16_300))
    study.factor("peers.paid_to_ultimate.12.implied", 1 / r3(r3(8_700 / 4_100) * 1.7))
