"""Payout, discounting, salvage, the second-injury fund, expenses and the ends of the range."""

import numpy as np
import pytest
from worked import trust as base
from worked.hand import r3, rounded, rows
from worked.trust import by_year, cells, incurred, paid, reserves, trust

RATE = 0.035
FUTURE = range(1, 8)
YEAR_FACTOR = r3([base.present_values(year, RATE).sum() for year in base.shares])
GIVEN_FACTOR = np.array([0.9312, 0.9187, 0.9054, 0.8921])
SPLIT = {"medical": 0.473, "indemnity": 0.416, "alae": 0.111}


def discounted(amounts):
    return rounded(base.present_values(base.all_years(base.spread(amounts)), RATE)).sum()


def test_the_tail_is_paid_in_a_straight_line_to_the_age_given():
    study = trust()
    study.by(range(12, 109, 12)).factor("pattern.{}.paid", [*base.pattern[1:], None])
    study.grid("timing.{}.{}.share", base.shares, 3, first=1, step=1)
    study.grid("payout.{}.{}.amount", base.spread(reserves), 0, first=1, step=1)
    study.by(FUTURE).dollars("payout.all_years.{}.amount", base.all_years(base.spread(reserves)))


def test_with_no_age_given_the_tail_is_paid_in_one_year():
    study = trust(payout=None)
    study.by([48, 60, 72]).factor("pattern.{}.paid", [base.pattern[4], 1, None])


def test_the_pattern_before_the_first_factor_and_between_two():
    factors = {
        "measure": ["paid", "paid", "incurred"],
        "age": [18, 30, 18],
        "factor": None,
        "to_ultimate": [2.7, 1.6, 1.3],
    }
    triangles = rows("origin,age,paid,incurred", (2022, 24, 410_000, 720_000))
    study = trust({"triangles": triangles, "factors": factors}, payout=None)
    expected = r3([12 / 18 / 2.7, (1 / 2.7 + 1 / 1.6) / 2, 1])
    study.by([12, 24, 36, 48]).factor("pattern.{}.paid", [*expected, None])


def test_a_year_one_month_old_has_paid_a_month_of_the_pattern():
    data = {
        "triangles": rows("origin,age,paid,incurred", (2023, 1, 4_000, 70_000)),
        "factors": {"age": 1, "factor": None, "to_ultimate": [19, 2]},
        "payout": {"age": [10, 25], "paid": [0.4, 1]},
    }
    study = trust(data, payout=None, reading={"triangles": {"ages": "months"}})
    study.by([1, 2, 3]).factor("timing.2023.{}.share", [0.48 / 0.96, 0.48 / 0.96, None])


def test_a_given_pattern_is_a_straight_line_between_its_ages():
    ages, share = [18, 30, 54, 77], [0.4213, 0.6871, 0.9127, 1]
    study = trust({"payout": {"age": ages, "paid": share}}, payout=None)
    points = r3(np.interp(np.arange(12, 85, 12), [0, *ages], [0, *share]))
    expected = [np.diff(points[at:]) / (1 - points[at]) for at in (3, 2, 1, 0)]
    study.grid("timing.{}.{}.share", expected, 3, first=1, step=1)


def test_discounting_payment_by_payment():
    study = trust(discount={"rate": RATE})
    assert study.warnings == []
    future, payments = study.by(FUTURE), base.all_years(base.spread(reserves))
    future.factor("discount.future.{}.value", base.present_values(np.ones(7), RATE), 4)
    values = rounded(base.present_values(payments, RATE))
    future.dollars("discounted.all_years.{}.amount", values)
    future.dollars("discounted.all_years.{}.income", payments - values)
    study.dollars("summary.discounted", values.sum())
    study.dollars("ulae.case", (incurred - paid).sum() * base.ULAE_RATIO)
    study.dollars("ulae.ibnr", (base.ultimate - incurred).sum() * base.ULAE_RATIO)
    ulae = rounded(reserves.sum() * base.ULAE_RATIO)
    study.dollars("ulae.discounted", ulae * values.sum() / reserves.sum())
    study.dollars("summary.ulae_discounted", rounded(ulae * values.sum() / reserves.sum()))


def test_discounting_by_a_factor_for_each_year():
    data = {"years": by_year(discount_factor=GIVEN_FACTOR)}
    low = {"method": "scaled", "factor": 0.87}
    study = trust(data, discount={"rate": RATE, "by": "year_factors"}, low=low)
    study.factor("discount.{}.factor", YEAR_FACTOR)
    for name, factor in ("discounted", YEAR_FACTOR), ("discounted_as_given", GIVEN_FACTOR):
        study.dollars(f"{name}.{{}}.reserve", rounded(reserves * factor))
        study.dollars(f"summary.{name}", rounded(reserves * factor).sum())
    ulae = rounded(reserves.sum() * base.ULAE_RATIO)
    study.dollars("ulae.discounted", ulae * (reserves @ YEAR_FACTOR) / reserves.sum())
    assert "low.payout.2023.1.amount" not in study


RECEIVED = np.array([19_300.4, 14_100.7, 9_800.2, 2_300.9])
ANTICIPATED = np.array([26_900.1, 23_400.6, 21_700.3, 12_500.8])
SALVAGE = {"salvage": by_year(received=RECEIVED, anticipated=ANTICIPATED)}
SALVAGE_RATIO = r3(0.3 * r3(RECEIVED / paid) + 0.7 * r3(ANTICIPATED / incurred))


def test_salvage():
    study = trust(SALVAGE, salvage={"paid_weight": 0.3})
    assert study.warnings == []
    study.factor("salvage.{}.paid_ratio", r3(RECEIVED / paid), total=RECEIVED.sum() / paid.sum())
    whole = ANTICIPATED.sum() / incurred.sum()
    study.factor("salvage.{}.incurred_ratio", r3(ANTICIPATED / incurred), total=whole)
    study.factor("salvage.{}.ratio", SALVAGE_RATIO)
    salvage = rounded(base.ultimate * SALVAGE_RATIO)
    study.dollars("salvage.{}.reserve", salvage - RECEIVED)
    study.dollars("net.{}.reserve", reserves - salvage + RECEIVED)
    study.dollars("ultimate.{}.net", base.ultimate - salvage)


FUND_PAID = np.array([83_100.3, 61_700.6, 40_900.1, 12_300.8])
FUND_INCURRED = np.array([121_400.7, 102_800.2, 88_600.9, 47_500.4])
OTHER_CASE = np.array([4_100.6, 0, 2_700.3, 0])
FUND = {
    "fund": by_year(
        paid=FUND_PAID, incurred=FUND_INCURRED, other_case=[4_100.6, None, 2_700.3, None]
    )
}


def fund_settings(wait, **more):
    return {"paid_weight": 0.4, "reimbursed_after_months": wait, **more}


def to_be_repaid(wait):
    results = rounded([FUND_PAID * base.paid_factor, FUND_INCURRED * base.incurred_factor])
    ultimate = rounded(0.4 * results[0] + 0.6 * results[1])
    factor_then = r3(1 / np.interp(wait, base.AGES[::-1], 1 / base.paid_factor[::-1]))
    pattern_then = r3(1 / np.interp(wait, np.arange(0, 97, 12), base.pattern))
    waiting = wait > base.AGES
    by_factors = rounded(FUND_PAID * np.where(waiting, base.paid_factor / factor_then, 1))
    by_pattern = rounded(ultimate * (1 / pattern_then - base.pattern[4:0:-1])) * waiting
    return ultimate - FUND_PAID - rounded((by_factors - FUND_PAID + by_pattern) / 2)


@pytest.mark.parametrize(("wait", "lag"), [(31, 2), (36, 0)])
def test_a_second_injury_fund(wait, lag):
    fund = fund_settings(wait, lag_years=lag)
    study = trust(FUND, fund=fund, discount={"rate": RATE})
    assert study.warnings == []
    saved = to_be_repaid(wait) + OTHER_CASE
    study.dollars("fund.{}.savings", saved)
    study.dollars("net.{}.reserve", reserves - saved)
    study.dollars("ultimate.{}.net", base.ultimate - saved)
    study.factor("discount.{}.fund_factor", YEAR_FACTOR / (1 + RATE) ** lag, 4)
    payments = []
    for age, own, amount in zip(base.AGES, base.spread(reserves), saved, strict=True):
        share = np.pad(base.shares_from(age), (lag, 0))
        payments.append(np.pad(own, (0, lag)) - amount * share)
    study.grid("payout.{}.{}.amount", payments, 0, first=1, step=1)
    values = rounded(base.present_values(base.all_years(payments), RATE))
    study.dollars("summary.discounted", values.sum())


def test_the_steps_to_the_funds_savings_are_rounded():
    study = trust(FUND, fund=fund_settings(31))
    results = rounded([FUND_PAID * base.paid_factor, FUND_INCURRED * base.incurred_factor])
    study.dollars("fund.{}.paid_development", results[0])
    study.dollars("fund.{}.incurred_development", results[1])
    factor_then = r3(1 / np.interp(31, base.AGES[::-1], 1 / base.paid_factor[::-1]))
    pattern_then = r3(1 / np.interp(31, np.arange(0, 97, 12), base.pattern))
    study.by(["factor", "pattern"]).factor("fund.{}_then", [factor_then, pattern_then])
    waiting = base.AGES < 31
    growth = np.where(waiting, base.paid_factor / factor_then, 1)
    study.dollars("fund.{}.paid_then", rounded(FUND_PAID * growth))
    due = rounded([0.4, 0.6] @ results) * (1 / pattern_then - base.pattern[4:0:-1])
    study.dollars("fund.{}.by_pattern", rounded(due) * waiting)


@pytest.mark.parametrize("has_rate", [True, False])
def test_a_year_past_its_aggregate_retention_saves_nothing(has_rate):
    treaty = {"treaty": 1, "first_origin": 2023, "attachment": base.ultimate[3] - 0.5}
    study = trust(
        FUND | {"treaties": treaty, "years": by_year(discount_factor=GIVEN_FACTOR)},
        fund=fund_settings(31, lag_years=2, low=1.2),
        discount={"rate": RATE, "by": "year_factors"} if has_rate else None,
        low={"method": "scaled", "factor": 0.87},
    )
    whole = study["fund.{}.savings"]
    saved, kept = whole * [1, 1, 1, 0], reserves - [0, 0, 0, 0.5]
    study.dollars("net.{}.reserve", kept - saved)
    factor = YEAR_FACTOR / (1 + RATE) ** 2 if has_rate else GIVEN_FACTOR
    study.dollars("discounted_as_given.{}.savings", rounded(whole * factor))
    expected = rounded(kept * GIVEN_FACTOR) - rounded(saved * factor)
    study.dollars("discounted_as_given.{}.reserve", expected)
    study.dollars("low.fund.{}.savings", rounded((whole - OTHER_CASE) * 1.2) + OTHER_CASE)


@pytest.mark.parametrize("remainder", [None, "indemnity"])
def test_the_split_of_reserves(remainder):
    study = trust(split=SPLIT | {"remainder": remainder} if remainder else SPLIT)
    parts = {name: rounded(reserves * share) for name, share in SPLIT.items()}
    if remainder:
        parts[remainder] = reserves - parts["medical"] - parts["alae"]
    for name, part in parts.items():
        study.dollars(f"split.{{}}.{name}", part)


@pytest.mark.parametrize("on", ["unlimited", "limited", "retained"])
def test_assessments(on):
    indemnity = np.array([451_200.3, 420_900.8, 401_300.1, 277_700.6])
    years = by_year(indemnity_incurred=indemnity, discount_factor=GIVEN_FACTOR, retention=90_000)
    data = {
        "years": years,
        "large_claims": rows("origin,serial,paid,incurred", (2022, 1, 70_000, 130_000)),
        "treaties": {"treaty": 1, "first_origin": 2023, "attachment": 1_000_000},
    }
    levy = {"rate": 0.145, "base": on, "lag_years": 2}
    study = trust(data, assessments=levy, discount={"rate": RATE})
    amounts = study[f"{on}.{{}}.reserve"] * r3(indemnity / incurred) * 0.145
    factor = rounded(YEAR_FACTOR / (1 + RATE) ** 2, 4)
    study.dollars("assessments.{}.reserve", amounts)
    study.factor("discount.{}.assessment_factor", factor, 4)
    study.dollars("summary.assessments", rounded(amounts.sum()))
    study.dollars("summary.assessments_discounted", rounded(amounts * factor).sum())
    study.dollars("summary.assessments_discounted_as_given", rounded(amounts * GIVEN_FACTOR).sum())


REPORTED = [[183, 204, 209, 211], [171, 193, 199], [196, 221], [188]]
CLOSED = [[62, 139, 178, 194], [55, 131, 166], [71, 148], [59]]
CLOSURE = np.array([0.31, 0.66, 0.83, 0.92, 0.97, 1])


@pytest.mark.parametrize("rate", [None, RATE])
def test_ulae_as_a_fee_for_each_open_claim(rate):
    fees = {"indemnity": [410.45, 325.15, 260.85], "medical": [90.35]}
    one = cells(reported_count=REPORTED, closed_count=CLOSED)
    closure = {"type": ["indemnity"] * 6 + ["medical"], "age": [*range(12, 73, 12), 12]}
    data = {
        "claim_types": {"type": np.repeat(list(fees), 10)} | {k: v * 2 for k, v in one.items()},
        "closure": closure | {"closed": [*CLOSURE, 1]},
    }
    settings = {"discount": {"rate": rate}} if rate else {}
    study = trust(data, ulae={"ratio": None, "fees": fees}, **settings)
    assert study.warnings == []
    now, by_year = base.latest(REPORTED) - base.latest(CLOSED), []
    for claims, age in zip(now, base.AGES, strict=True):
        share_open, counts = 1 - CLOSURE[age // 12 - 1 : -1], [claims]
        for ratio in share_open[1:] / share_open[:-1]:
            counts.append(rounded(counts[-1] * ratio))
        by_year.append(counts)
    study.grid("ulae.indemnity.{}.{}.open", [year[1:] for year in by_year], 0, first=1, step=1)
    still_open, future = base.all_years(by_year), study.by(range(6))
    cost = rounded(still_open * [410.45, 325.15, 260.85, 260.85, 260.85])
    future.count("ulae.indemnity.all_years.{}.open", [*still_open, None], total=None)
    future.dollars("ulae.indemnity.all_years.{}.cost", [*cost, None])
    study.by(range(3)).dollars("ulae.indemnity.all_years.{}.fee", fees["indemnity"], total=None)
    medical = rounded(now.sum() * 90.35)
    study.by([0, 1]).dollars("ulae.medical.all_years.{}.cost", [medical, None])
    study.dollars("summary.ulae", cost.sum() + medical)
    value = rate and rounded(cost / (1 + rate) ** np.arange(5)).sum() + medical
    study.dollars("summary.ulae_discounted", value)
    study.count("counts.{}.open", 2 * now)


def test_a_scaled_end_and_its_mirror():
    study = trust(
        SALVAGE,
        salvage={"paid_weight": 0.3},
        discount={"rate": RATE},
        split=SPLIT,
        assessments={"rate": 0.145},
        low={"method": "scaled", "factor": 0.87},
        high={"method": "mirrored"},
        findings_rounded_to=10_000,
    )
    assert study.warnings == []
    totals = []
    for before, factor in (reserves, 1), (rounded(reserves * 0.87), 0.87):
        net = before - rounded((paid + before) * SALVAGE_RATIO) + RECEIVED
        ulae = rounded(reserves.sum() * base.ULAE_RATIO * factor)
        levy = reserves * 0.416 * 0.145 * factor
        totals.append(
            {
                "reserves": net.sum(),
                "discounted": discounted(net),
                "ulae": ulae,
                "ulae_discounted": ulae * discounted(reserves) / reserves.sum(),
                "assessments": levy.sum(),
                "assessments_discounted": rounded(levy * YEAR_FACTOR).sum(),
            }
        )
    for item in totals[0]:
        central, low = (rounded(each[item]) for each in totals)
        for end, amount in ("", central), ("low.", low), ("high.", 2 * central - low):
            study.dollars(f"summary.{end}{item}", amount)
            study.dollars(f"rounded.{end}{item}", rounded(amount, -4), -4)
    assert "low.unlimited_payout.2023.1.amount" not in study


def test_a_loaded_end_with_its_own_expenses_and_a_given_one():
    loads = np.array([0.023, 0.041, 0.067, 0.112])
    study = trust(
        {"years": by_year(high_load=loads)},
        discount={"rate": RATE},
        split=SPLIT,
        ulae={"high": 1.17},
        assessments={"rate": 0.145, "high": 1.23},
        low={"method": "given", "reserves": 1_211_000},
        high={"method": "loaded", "factor": 1.04},
    )
    assert study.warnings == []
    ultimate = rounded(base.ultimate * (1 + loads))
    study.factor("high.selection.{}.load", loads)
    study.dollars("high.net.{}.reserve", rounded((ultimate - paid) * 1.04))
    study.dollars("high.unlimited_discounted.all_years.total.amount", discounted(ultimate - paid))
    ulae = rounded(reserves.sum() * base.ULAE_RATIO)
    study.dollars("high.ulae.reserve", rounded(ulae * 1.17))
    study.dollars("high.ulae.discounted", ulae * discounted(reserves) / reserves.sum() * 1.17)
    study.dollars("high.assessments.{}.reserve", reserves * 0.416 * 0.145 * 1.23)
    study.dollars("summary.low.ulae", rounded(ulae * 1_211_000 / rounded(reserves.sum())))


def test_a_reprojected_end_has_its_own_expected_losses_and_weights():
    expected = np.array([1_020_300.5, 1_064_700.25, 1_131_900.75, 1_187_400.4])
    methods = ["incurred_bornhuetter_ferguson", "paid_bornhuetter_ferguson"]
    weights = {"estimate": ["central", "central", "low"], "origin": [2022, 2023, 2023]}
    data = {
        "years": by_year(expected=expected, low_expected=[None, None, 1_010_000, 990_000]),
        "weights": weights | {methods[0]: [0.6, 0.7, 0.85], methods[1]: [0.4, 0.3, 0.15]},
    }
    study = trust(data, projection={"methods": methods}, low={"method": "reprojected"})
    assert study.warnings == []
    low = np.array([*expected[:2], 1_010_000, 990_000])
    on_incurred = incurred + rounded(low * r3(1 - 1 / base.incurred_factor))
    on_paid = paid + rounded(expected * r3(1 - 1 / base.paid_factor))
    weight = np.array([0.5, 0.5, 0.6, 0.85])
    ultimate = rounded(weight * on_incurred + (1 - weight) * on_paid)
    study.dollars("low.net.{}.reserve", ultimate - paid)
