"""A study from its triangles to the selected ultimate losses."""

from datetime import date

import numpy as np
import pytest
from worked import trust as base
from worked.hand import r3, rounded, rows
from worked.trust import INCURRED, PAID, YEARS, by_year, cells, incurred, paid, trust

EXPECTED = np.array([1_020_300.5, 1_064_700.25, 1_131_900.75, 1_187_400.4])
PAYROLL = np.array([412_300.5, 431_700.25, 466_100.75, 489_900.4])
PREMIUM = np.array([1_412_300.5, 1_531_700.25, 1_566_100.75, 1_689_900.4])
MEASURES = [("paid", paid, base.paid_factor), ("incurred", incurred, base.incurred_factor)]


def test_the_chain_ladder():
    study = trust()
    assert study.warnings == []
    for name, triangle, tail in ("paid", PAID, 1.137), ("incurred", INCURRED, 1.043):
        links = [r3(np.divide(year[1:], year[:-1])) for year in triangle]
        study.grid(f"development.{name}.{{}}.{{}}.link", links, 3, first=12, step=12)
        selected = [*base.weighted_links(triangle), tail]
        study.by([12, 24, 36, 48]).factor(f"development.{name}.{{}}.selected", selected)
    for name, losses, factor in MEASURES:
        study.by(base.AGES).factor(f"development.{name}.{{}}.to_ultimate", factor)
        study.factor(f"{name}.{{}}.to_ultimate", factor)
        study.dollars(f"{name}.{{}}.limited", losses)
        study.dollars(f"{name}.{{}}.excess", [0] * 4)
        study.count(f"{name}.{{}}.claims_over", [0] * 4)
        study.dollars(f"{name}.{{}}.development", rounded(losses * factor))
    study.count("years.{}.age", base.AGES, total=None)
    study.count("years.{}.development_age", base.AGES, total=None)
    study.dollars("selection.{}.ultimate", base.ultimate)
    study.dollars("retained.{}.case", incurred - paid)
    study.dollars("retained.{}.ibnr", base.ultimate - incurred)
    study.dollars("net.{}.reserve", base.reserves)
    study.dollars("summary.reserves", rounded(base.reserves.sum()))


def test_an_average_is_shown_only_where_it_has_its_years_but_is_selected_anyway():
    study = trust(development={"average": "latest_2", "shown": ["all_years", "middle_1_of_3"]})
    first, second, third = (r3([y[n + 1] / y[n] for y in PAID[: 3 - n]]) for n in range(3))
    latest_2 = [r3(first[1:].mean()), r3(second.mean())]
    ages = study.by([12, 24, 36])
    ages.factor("development.paid.{}.latest_2", [*latest_2, None])
    ages.factor("development.paid.{}.all_years", [r3(first.mean()), latest_2[1], *third])
    ages.factor("development.paid.{}.middle_1_of_3", [np.median(first), None, None])
    ages.factor("development.paid.{}.selected", [*latest_2, *third])


def test_given_factors_replace_the_averages():
    factors = rows(
        "measure,age,factor,to_ultimate",
        ("paid", 24, 1.2345, None),
        ("paid", 48, 1.08, None),
        ("paid", 60, 1.05, None),
        ("incurred", 24, None, 1.2345),
        ("incurred", 48, 1.043, None),
    )
    study = trust({"factors": factors})
    first, _, third = base.weighted_links(PAID)
    study.factor("paid.{}.to_ultimate", base.chained([first, 1.2345, third, 1.08], 1.05)[1:])
    from_12 = r3(base.weighted_links(INCURRED)[0] * 1.2345)
    study.factor("incurred.{}.to_ultimate", [*base.incurred_factor[:2], 1.235, from_12])
    assert "development.incurred.24.selected" not in study


@pytest.mark.parametrize("how", ["share_developed", "inverse_age", "log_log"])
def test_a_short_year_is_older_by_half_the_months_it_lacks(how):
    years = by_year(months=[12, None, 1, 5])
    study = trust({"years": years}, development={"off_age": how})
    study.count("years.{}.development_age", [48, 36, 29, 15], total=None)
    ages, factors, at = base.AGES[::-1], base.paid_factor[::-1], np.array([48, 36, 29, 15])
    expected = {
        "share_developed": 1 / np.interp(at, ages, 1 / factors),
        "inverse_age": np.interp(-1 / at, -1 / ages, factors),
        "log_log": np.exp(np.interp(np.log(at), np.log(ages), np.log(factors))),
    }
    study.factor("paid.{}.to_ultimate", r3(expected[how]))
    points = r3(np.interp(np.arange(15, 100, 12), np.arange(0, 97, 12), base.pattern))
    study.by(range(1, 8)).factor("timing.2023.{}.share", np.diff(points) / (1 - points[0]))


@pytest.mark.parametrize(("name", "losses", "factor"), MEASURES)
@pytest.mark.parametrize(("key", "exposure"), [("premium", PREMIUM), ("payroll_hundreds", PAYROLL)])
def test_the_methods_that_use_expected_losses(name, losses, factor, key, exposure):
    methods = [f"{name}_{each}" for each in ("bornhuetter_ferguson", "benktander", "cape_cod")]
    years = by_year(expected=EXPECTED, premium=PREMIUM, payroll_hundreds=PAYROLL)
    study = trust({"years": years}, projection={"methods": methods, "cape_cod_exposure": key})
    assert study.warnings == []
    q = r3(1 - 1 / factor)
    rate = losses.sum() / (exposure / factor).sum()
    results = {
        "bornhuetter_ferguson": losses + rounded(EXPECTED * q),
        "benktander": rounded(losses + q * (losses + EXPECTED * q)),
        "cape_cod": rounded(losses + rate * exposure * q),
    }
    study.factor(f"{name}.{{}}.to_come", q)
    study.factor(f"{name}.cape_cod_rate", rate)
    study.dollars("expected.{}.losses", EXPECTED)
    for method, result in results.items():
        study.dollars(f"{name}.{{}}.{method}", result)
    study.dollars("selection.{}.ultimate", rounded(sum(results.values()) / 3))
    other = "paid" if name == "incurred" else "incurred"
    assert f"{other}.2023.to_come" not in study


def test_only_the_methods_asked_for_are_worked():
    methods = ["paid_benktander", "incurred_cape_cod"]
    years = by_year(expected=EXPECTED, premium=PREMIUM)
    study = trust({"years": years}, projection={"methods": methods})
    for id in "paid.2023.cape_cod", "paid.2023.bornhuetter_ferguson", "incurred.2023.benktander":
        assert id not in study


def test_expected_losses_from_trended_payroll():
    loss_index, wage_index = np.array([103.7, 109.1, 116.3]), np.array([887.2, 921.9, 948.4])
    benefit, retention = np.array([1.043, 1.021, 1.006]), np.array([1.112, 1.057, 0.983])
    trend = {"origin": YEARS[1:], "loss_index": loss_index, "wage_index": wage_index}
    data = {
        "years": by_year(expected=[EXPECTED[0], None, None, None], payroll_hundreds=PAYROLL),
        "trend": trend | {"benefit_factor": benefit, "retention_factor": retention},
    }
    choices = {"methods": ["paid_bornhuetter_ferguson"], "expected": "trended_payroll"}
    study = trust(data, projection=choices)
    assert study.warnings == []
    loss_trend, payroll_trend = r3(116.3 / loss_index), r3(948.4 / wage_index)
    level = benefit * loss_trend * retention
    losses = rounded(base.ultimate[1:] * level)
    payroll = rounded(PAYROLL[1:] * payroll_trend)
    rate = rounded(losses.sum() / payroll.sum(), 2)
    own_rate = rounded(rate * payroll_trend / level, 2)
    trended = study.by(YEARS[1:])
    trended.factor("expected.{}.loss_trend", loss_trend)
    trended.factor("expected.{}.payroll_trend", payroll_trend)
    trended.dollars("expected.{}.developed", base.ultimate[1:])
    trended.dollars("expected.{}.adjusted_losses", losses)
    trended.dollars("expected.{}.adjusted_payroll", payroll)
    rates = rounded(losses / payroll, 2)
    trended.dollars("expected.{}.rate", rates, 2, total=losses.sum() / payroll.sum())
    trended.dollars("expected.rate", rate, 2)
    trended.dollars("expected.{}.own_level_rate", own_rate, 2, total=None)
    study.dollars("expected.{}.losses", [EXPECTED[0], *rounded(PAYROLL[1:] * own_rate)])


@pytest.mark.parametrize("floor", ["none", "incurred_losses", "incurred_method"])
def test_a_paid_result_below_incurred_losses(floor):
    """2022's is below them, and 2021's equals them."""
    results = np.array([base.from_paid[0], incurred[1], 900_000, base.from_paid[3]])
    lowered = {f"paid.{YEARS[at]}.development": results[at] for at in (1, 2)}
    study = trust(set=lowered, projection={"paid_floor": floor})
    instead = {"none": results, "incurred_losses": incurred, "incurred_method": base.from_incurred}
    results[2] = instead[floor][2]
    study.dollars("selection.{}.ultimate", rounded((results + base.from_incurred) / 2))


def test_one_method_alone_keeps_its_cents():
    methods = {"methods": ["paid_bornhuetter_ferguson"]}
    study = trust({"years": by_year(expected=EXPECTED)}, projection=methods)
    emerging = rounded(EXPECTED * r3(1 - 1 / base.paid_factor))
    study.dollars("selection.{}.ultimate", paid + emerging)


def test_a_year_with_weights_takes_them_and_another_the_plain_average():
    weights = {"estimate": "central", "origin": [2022, 2023], "paid_development": [0.35, 0.15]}
    study = trust({"weights": weights | {"incurred_development": [0.65, 0.85]}})
    weight = np.array([0.5, 0.5, 0.35, 0.15])
    expected = rounded(weight * base.from_paid + (1 - weight) * base.from_incurred)
    study.dollars("selection.{}.ultimate", expected)


def test_case_reserves_restated_at_the_latest_adequacy():
    still_open = [[61, 29, 13, 7], [57, 31, 11], [66, 27], [63]]
    data = {
        "triangles": cells(paid=PAID, incurred=INCURRED, open_count=still_open),
        "factors": {
            "measure": ["paid", "incurred", "restated_incurred"],
            "factor": [1.137, 1.043, 1.052],
        },
    }
    ends = {"low": {"method": "reprojected"}}
    study = trust(data, development={"case_adequacy_trend": 0.07}, **ends)
    newest = rounded((incurred - paid) / base.latest(still_open))[::-1]
    averages = [newest[: len(year)] / 1.07 ** np.arange(len(year))[::-1] for year in PAID]
    case = [average * claims for average, claims in zip(averages, still_open, strict=True)]
    restated = [rounded(reserve + year) for reserve, year in zip(case, PAID, strict=True)]
    study.grid("case_adequacy.average_case.{}.{}", averages, 0, first=12, step=12)
    study.grid("case_adequacy.case.{}.{}", case, 0, first=12, step=12)
    study.grid("case_adequacy.incurred.{}.{}", restated, 0, first=12, step=12)
    factor = base.chained(base.weighted_links(restated), 1.052)
    study.dollars("incurred.{}.development", rounded(incurred * factor))
    study.dollars("low.incurred.{}.development", base.from_incurred)


@pytest.mark.parametrize("last", [False, True])
def test_data_valued_after_the_reserve_date(last):
    more_paid = np.array([21_300.15, 38_900.45, 70_200.85, 168_400.6])
    more_incurred = np.array([5_100.35, 11_600.2, 39_700.55, 102_300.9])
    triangles = cells(paid=PAID, incurred=INCURRED)
    later = {"origin": YEARS, "age": base.AGES + 5}
    later |= {"paid": paid + more_paid, "incurred": incurred + more_incurred}
    data = {
        "triangles": {name: [*triangles[name], *np.round(later[name], 2)] for name in triangles},
        "treaties": {"treaty": 1, "first_origin": 2020, "attachment": 9_000_000},
    }
    choices = {"payout": {"aggregate_pays_last": last}, "discount": {"rate": 0.035}}
    study = trust(data, valuation_date=date(2024, 5, 31), **choices)
    assert study.warnings == []
    results = [
        rounded(later[name] * r3(1 / np.interp(later["age"], base.AGES[::-1], 1 / f[::-1])))
        for name, _, f in MEASURES
    ]
    reserves = rounded(sum(results) / 2) - paid
    study.dollars("retained.{}.case", incurred - paid)
    study.dollars("retained.{}.reserve", reserves)
    payments = []
    for age, reserve, since in zip(base.AGES, reserves, more_paid, strict=True):
        now = r3(np.interp(age + 5, np.arange(0, 97, 12), base.pattern))
        by_then = since + (reserve - since) * (base.pattern[age // 12 + 1 :] - now) / (1 - now)
        payments.append(np.diff(rounded(by_then) if last else by_then, prepend=0))
    study.grid("payout.{}.{}.amount", payments, 0, first=1, step=1)
    study.grid("unlimited_payout.{}.{}.amount", payments, 0, first=1, step=1)
