"""A revision from its triangles to the total change."""

from datetime import date

import numpy as np
import pytest
from worked import state as base
from worked.hand import r3, rounded, rows
from worked.state import MEASURES, state

PARTS = ["expected", *MEASURES]


def test_experience():
    filing = state()
    assert filing.warnings == []
    parts, losses = filing.by(PARTS), filing.by(MEASURES)
    for key, adjusted in base.adjusted.items():
        filing.by(base.TAILS).factor(f"on_level.{{}}.{key}.factor", base.on_level[key])
        for whose in "market", "pool.whole":
            parts.has(f"experience.{key}.{whose}.{{}}.reported", base.reported[key], 0)
            parts.has(f"experience.{key}.{whose}.{{}}.adjusted", adjusted, 0)
        ratios = adjusted[1:] / adjusted[0]
        losses.factor(f"experience.{key}.market.{{}}.ratio", ratios)
        losses.factor(f"experience.{key}.pool.whole.{{}}.ratio", r3(ratios))
        filing.factor(f"summary.{key}", base.indication(adjusted))
    filing.factor("summary.experience", base.experience)
    filing.factor("summary.legislation", 1)
    filing.factor("summary.total_change", base.indicated)


def test_a_small_segment_borrows_and_is_pooled_or_weighted():
    small = {
        ("policy", "premium"): [[910, 950], [1_010]],
        ("policy", "indemnity"): [[190, 270, 333], [170, 260], [230]],
        ("policy", "medical"): [[260, 310, 377], [280, 350], [290]],
    }
    lines = base.triangle_rows("market", base.TRIANGLES) + base.triangle_rows("small", small)
    data = {
        "triangles": base.triangles(*(line for line in lines if line[0] == "policy")),
        "experience": rows(
            "basis,year,segment,standard_premium,expense_constant,expense_constant_share,expected_losses",
            ("policy", 2022, "market", None, 217, None, None),
            ("policy", 2022, "small", None, None, None, 713),
        ),
    }
    own = {"use": {"1": "weighted_all_years"}, "averages": ["latest_1", "all_years"]}
    losses = own | {"borrow": {"segment": "market", "from_report": 2}}
    market = {measure: {"averages": ["latest_1", "weighted_all_years"]} for measure in MEASURES}
    patterns = {"market": market, "small": {"premium": base.pattern("premium"), "losses": losses}}
    pools = {"whole": 0.3, "both": 0.7}
    filing = state(
        data,
        development={"accident": None, "policy": patterns},
        pools={"both": ["small"]},
        periods={"ay": None, "py": {"weight": 1, "pools": pools}},
    )
    factors = [r3(950 / 910)]
    for measure in MEASURES:
        years, id = small["policy", measure], f"development.policy.small.{measure}"
        first = r3((years[0][1] + years[1][1]) / (years[0][0] + years[1][0]))
        lent, tail = base.links(base.TRIANGLES["policy", measure], 2), base.TAILS[measure]
        selected = r3(lent.mean())
        factors.append(r3(first * selected * tail))
        filing.by([1, 2, 3]).factor(f"{id}.report_{{}}.selected", [first, selected, None])
        # A row that is only shown ends on the lender's like row.
        filing.factor(f"{id}.borrowed.latest_1", lent[-1] * tail)
        filing.factor(f"{id}.borrowed.weighted_all_years", selected * tail)
        shown = r3(r3(years[1][1] / years[1][0]) * lent[-1] * tail)
        filing.by([1, 2]).factor(f"{id}.report_{{}}.latest_1_to_ultimate", [shown, None])
    adjusted = rounded([713, 230, 290] * base.on_level["py"] * factors)
    expected = 0.3 * base.indication(base.adjusted["py"]) + 0.7 * base.indication(adjusted)
    filing.factor("summary.experience", expected)
    filing.by(MEASURES).has("experience.py.{}", (base.adjusted["py"] + adjusted)[1:], 0)
    together = state(
        data,
        development={"accident": None, "policy": patterns},
        pools={"whole": ["market", "small"]},
        periods={"ay": None, "py": {"weight": 1}},
    )
    together.factor("summary.experience", base.indication(base.adjusted["py"] + adjusted))


LONG = [
    [1_410, 1_790, 2_030, 2_110, 2_150],
    [1_520, 2_080, 2_290, 2_410, 2_440],
    [1_470, 1_910, 2_190, 2_260],
    [1_610, 2_130, 2_370],
    [1_740, 2_260],
    [1_830],
]
INDEMNITY = "development.policy.market.indemnity"


def indemnity(data, **settings):
    return state(data, development={"policy": {"market": {"indemnity": settings}}})


def with_triangle(years):
    lines = base.triangle_rows("market", base.TRIANGLES | {("policy", "indemnity"): years})
    return {"triangles": base.triangles(*(line for line in lines if line[-1] is not None))}


def test_excluded_links_go_first_then_the_latest_are_taken_then_the_high_and_low_dropped():
    use = {"1": "middle_1_of_3", "2": "weighted_latest_2", "4": "latest_1"}
    exclude = [{"year": 2020, "report": 1, "reason": "Invented."}]
    filing = indemnity(with_triangle(LONG), use=use, exclude=exclude, averages=["all_years"])
    selected = r3(
        [
            np.median([2_080 / 1_520, 1_910 / 1_470, 2_260 / 1_740]),
            (2_190 + 2_370) / (1_910 + 2_130),
            (2_410 + 2_260) / (2_290 + 2_190),
            2_440 / 2_410,
        ]
    )
    reports = filing.by([1, 2, 3, 4])
    reports.factor(f"{INDEMNITY}.report_{{}}.selected", selected)
    onward = [r3(selected[at:].prod() * 1.083) for at in range(4)]
    reports.factor(f"{INDEMNITY}.report_{{}}.to_ultimate", onward)
    filing.factor(f"{INDEMNITY}.report_1.2020.link", r3(2_130 / 1_610))
    means = r3(
        [np.delete(base.links(LONG, 1), 3).mean(), *(base.links(LONG, n).mean() for n in (2, 3, 4))]
    )
    first = r3(means.prod() * 1.083)
    row = [first, r3(first / means[0]), None, None]
    reports.factor(f"{INDEMNITY}.report_{{}}.all_years_to_ultimate", row)
    premium = [base.to_ultimate("policy", "premium", report) for report in (1, 2)]
    id = "development.policy.market.premium.report_{}.all_years_to_ultimate"
    filing.by([1, 2]).factor(id, premium)


def test_old_years_may_begin_late_and_an_excluded_link_may_start_from_zero():
    years = [[None, None, 2_030], [None, 2_080, 2_290], [0, 1_910, 2_190], *LONG[3:]]
    exclude = [{"year": 2019, "report": 1, "reason": "Invented."}]
    filing = indemnity(with_triangle(years), exclude=exclude)
    first = r3([2_130 / 1_610, 2_260 / 1_740])
    links = [None, None, *first]
    filing.by(range(2018, 2022)).factor(f"{INDEMNITY}.report_1.{{}}.link", links)
    filing.factor(f"{INDEMNITY}.report_1.selected", r3(first.mean()))
    filing.factor(f"{INDEMNITY}.report_2.2018.link", r3(2_290 / 2_080))


def test_links_from_pairs_of_amounts_and_a_tail_from_older_years():
    key = {"basis": "policy", "segment": "market", "measure": "indemnity"}
    pairs = rows(
        "report,year,earlier,later,link",
        (1, 2018, 0, 1_700, None),
        (1, 2019, None, None, None),
        (1, 2020, 1_610, None, 1.317),
        (1, 2021, 1_740, 2_260, None),
        (2, 2018, 1_930, 2_190, None),
        (2, 2019, 2_110, 2_370, None),
    )
    case = np.array([[2_010, 2_170, 2_330], [2_190, 2_310, 2_520]])
    whole = np.array([[2_090, 2_230, 2_440], [2_260, 2_420, 2_590]])
    older = np.array([[83, 61, 97], [59, 101, 72]])
    tail = {"window": [1, 1, 1, 2, 2, 2], "year": [2013, 2014, 2015, 2014, 2015, 2016]}
    data = with_triangle([]) | {
        "development": key | pairs,
        "tail": key | tail | {"case": case.flat, "total": whole.flat, "older_change": older.flat},
        "prior_tails": key | {"factor": 1.0613},
        "experience": {"indemnity": [1_830, None]},
    }
    exclude = [{"year": year, "report": 1, "reason": "Invented."} for year in (2018, 2019)]
    filing = indemnity(data, tail=None, year_behind_from=2, exclude=exclude)
    mean = case.mean(axis=1)
    ratio = r3(mean / case[:, -1])
    windows = whole.mean(axis=1) / mean + older.mean(axis=1) / (case[:, -1] * ratio)
    filing.by([1, 2]).factor(f"{INDEMNITY}.tail.window_{{}}.factor", windows)
    factor = r3((windows.mean() + 1.0613) / 2)
    filing.factor(f"{INDEMNITY}.tail.factor", factor)
    links = r3([(1.317 + r3(2_260 / 1_740)) / 2, r3([2_190 / 1_930, 2_370 / 2_110]).mean()])
    filing.factor(f"{INDEMNITY}.report_1.to_ultimate", r3(links.prod() * factor))


def test_a_period_past_the_last_link_takes_the_tail():
    filing = state({"experience": {"year": [2022, 2021]}}, periods={"ay": {"year": 2021}})
    filing.dollars("experience.ay.market.indemnity.adjusted", rounded(2_220 * 1.02 * 1.083))


def test_a_period_takes_its_amounts_from_the_history_before_the_triangles():
    history = rows(
        "year,standard_premium,net_premium,indemnity_paid,indemnity_case,indemnity_incurred",
        (2022, 9_770, 9_100, 1_110, 690, 2_400),
        ("calendar", -30, -40, -50, -60, -70),
    )
    history |= {"medical_paid": 1_930, "medical_case": -20, "medical_incurred": 3_300}
    history |= {"basis": "policy", "segment": "market", "valuation": "2023-12-31"}
    filing = state({"segment_history": history})
    assert filing.warnings == []
    reported = [(9_770 - 217) * base.LOSS_RATIO, 1_800, 1_910]
    filing.by(PARTS).has("experience.py.market.{}.reported", reported, 0)
    totals = filing.by(["paid", "case", "incurred"])
    totals.has("history.market.policy.2023.2022.total_{}", [3_040, 670, 5_700], 0)


def test_changes_of_level_that_reach_policies_in_force_or_come_later():
    changes = rows(
        "measure,date,factor,applies_to,in_force_factor",
        ("premium", "2022-07-01", 1.06, None, 1.04),
        ("indemnity", "2022-04-16", 1.02, "renewals", None),
        ("medical", "2025-04-01", 1.1, "all", None),
    )
    filing = state({"level_changes": changes})
    # Of the policy year, half is written after July 1, and an eighth earned before it.
    filing.factor("on_level.premium.py.average_level", 1 / 8 + 1.04 * 3 / 8 + 1.06 / 2)
    filing.factor("on_level.premium.ay.average_level", 1 / 2 + 1.04 * 3 / 8 + 1.06 / 8)
    filing.factor("on_level.indemnity.py.change_1.months", 3.5, 2)
    filing.factor("on_level.indemnity.py.factor", base.at_present_level(1.02, 8.5 / 12))
    filing.factor("on_level.medical.current_level", 1 + 0.1 * 7 / 8)


def test_loss_adjustment_expense():
    addition, adjustment = np.array([0.003, 0.007, 0.004]), np.array([0.93, 0.87, 0.91])
    accident = {name: column[::-1] * 1.5 for name, column in base.DEFENSE.items()}
    defense = {name: [*base.DEFENSE[name], *accident[name]] for name in accident}
    defense |= {"basis": ["policy"] * 3 + ["accident"] * 3}
    data = {
        "defense_expense": defense | {"year": [2020, 2021, 2022, 2021, 2022, 2023]},
        "adjusting_expense": {"addition": addition, "loss_adjustment": adjustment},
    }
    filing = state(data, expense={"benefit_level": 1.07, "averages": ["all_years"]})
    policy, accident = base.defense_ratios, base.defense_ratios[::-1] * 1.5
    adjusting = (base.adjusting_ratios + addition) * adjustment
    filing.by([2020, 2021, 2022]).factor("expense.defense.policy.{}.ratio", policy)
    filing.by([2021, 2022, 2023]).factor("expense.adjusting.{}.ratio", adjusting)
    filing.factor("expense.adjusting.all_years", adjusting.mean() / 1.07)
    parts = r3([(policy[1:].mean() + accident[1:].mean()) / 2, adjusting[1:].mean() / 1.07])
    filing.by(["defense", "adjusting"]).factor("expense.{}.ratio", parts)
    filing.factor("expense.factor", 1 + parts.sum())


def test_trend():
    filing = state()
    years, measures = filing.by(base.TREND_YEARS), filing.by(MEASURES)
    for measure in MEASURES:
        years.factor(f"trend.claims.all.{{}}.{measure}.frequency", base.frequency[measure], 2)
        years.has(f"trend.claims.all.{{}}.{measure}.severity", base.severity[measure], 0)
    measures.factor("trend.{}_severity.factor", base.severity_trend)
    measures.factor("trend.{}_frequency.factor", base.frequency_trend)
    measures.factor("trend.{}.factor", base.loss_trends)
    measures.factor("trend.{}.weight", base.trend_weights)
    filing.factor("trend.loss", r3(base.loss_trends @ base.trend_weights))
    filing.factor("trend.wage", base.wage_trend)
    filing.factor("trend.net", base.net_trend)
    filing.by(["py", "ay"]).factor("trend.{}.years", [2.75, 3.25], 2)
    filing.factor("trend.years", base.trend_years, 2)
    filing.factor("trend.factor", base.trend)
    state(policy_term=6).by(["py", "ay"]).factor("trend.{}.years", [2.75, 3], 2)


def test_the_fits_that_are_shown():
    filing = state(trend={"wage_windows": [2, 4], "frequency_linear_base": "next_to_last"})
    times, years = np.arange(1, 5), filing.by(base.TREND_YEARS)
    for shape, points in ("linear", base.WAGES), ("exponential", np.log(base.WAGES)):
        line, id = np.polyfit(times, points, 1), f"trend.wages.{shape}_4"
        filing.by(["slope", "intercept"]).factor(f"{id}.{{}}", line, 5)
        filing.factor(f"{id}.r_squared", np.corrcoef(times, points)[0, 1] ** 2)
        filing.factor(f"{id}.change", base.annual_change(base.WAGES, shape), 4)
    years.factor("trend.wages.exponential_4.{}.log", np.log(base.WAGES), 5)
    years.factor("trend.wages.exponential_4.{}.fitted", np.exp(np.polyval(line, times)), 2)
    filing.factor("trend.wages.exponential_2.change", base.WAGES[3] / base.WAGES[2] - 1, 4)
    line = np.polyfit(times, base.frequency["indemnity"], 1)
    filing.factor("trend.indemnity_frequency.factor", 1 + line[0] / np.polyval(line, 3))


# Wages spread evenly from nothing to twice the average, on which the curve between rows is exact.
RATIOS = np.array([0, 0.3, 0.8, 1.25, 2])
EVEN = {"wage_distribution": {"ratio": RATIOS, "workers": 50 * RATIOS, "wages": 25 * RATIOS**2}}
EVEN["wage_distribution"]["wages"] = EVEN["wage_distribution"]["wages"].round(6)
INJURIES = rows("injury_type,losses,wage", ("death", 640_000, "high"), ("other", 4_120_000, None))
BENEFITS = {
    "present": {
        "rate": 0.66,
        "minimum": 150,
        "maximum": 700,
        "injury_types": {"death": {"rate": 0.75}},
    },
    "changes": [
        {"date": date(2025, 1, 1), "maximum": 820, "wage": 1_135.5, "indemnity_share": 0.42},
        {
            "date": date(2026, 1, 1),
            "maximum_share": 0.83,
            "minimum": 190,
            "wage": 1_181.3,
            "indemnity_share": 0.44,
        },
    ],
}
for each, wage in zip(BENEFITS["changes"], (1_310, 1_370), strict=True):
    each["other_wages"] = {"high": wage}


def average_benefit(rate, minimum, maximum, wage):
    low, high = (rounded(limit / rate / wage, 2) for limit in (minimum, maximum))
    return wage * rate * (high - high**2 / 4 + low**2 / 4)


def test_a_limit_factor():
    filing = state(EVEN | {"injury_types": INJURIES}, benefits=BENEFITS)
    id, limits = "benefits.change_1.other.proposed", filing.by(["minimum", "maximum"])
    binds = np.array([150, 820]) / 0.66
    low, high = ratios = rounded(binds / 1_135.5, 2)
    limits.has(f"{id}.{{}}.wage", binds, 2)
    limits.has(f"{id}.{{}}.ratio", ratios, 2)
    limits.has(f"{id}.{{}}.width", [0.3, 0.45], 2)
    limited = 100 * RATIOS - 25 * RATIOS**2
    filing.by(range(1, 6)).factor("wage_table.row_{}.limited", limited, 4)
    for name, values in {
        "step": [low / 0.3, (high - 0.8) / 0.45],
        "chord": (np.diff(limited) / np.diff(RATIOS))[[0, 2]],
        "limited": 100 * ratios - 25 * ratios**2,
        "workers_on_curve": 50 * ratios,
        "workers": 50 * ratios,
        "wages": 25 * ratios**2,
    }.items():
        limits.has(f"{id}.{{}}.{name}", values, 4)
    benefit = average_benefit(0.66, 150, 820, 1_135.5)
    for name, value in {
        "wages_between": 25 * (high**2 - low**2),
        "workers_above": 100 - 50 * high,
        "at_minimum": 50 * low**2,
        "at_maximum": high * (100 - 50 * high),
        "limit_factor": 100 * benefit / 0.66 / 1_135.5,
    }.items():
        filing.factor(f"{id}.{name}", value, 4)
    filing.by(["effective_wage", "benefit"]).has(f"{id}.{{}}", [benefit / 0.66, benefit], 2)


def test_two_benefit_changes_over_the_policy_period():
    data = EVEN | {"injury_types": INJURIES}
    state(data, benefits=BENEFITS).factor("benefits.utilization", 1, 2)
    filing = state(data, {"benefits.utilization": 1.15}, benefits=BENEFITS)
    rates, losses, effects = np.array([0.75, 0.66]), np.array([640_000, 4_120_000]), []
    for number, before, after, wages, share in [
        (1, (150, 700), (150, 820), np.array([1_310, 1_135.5]), 0.42),
        (2, (150, 820), (190, 0.83 * 1_181.3), np.array([1_370, 1_181.3]), 0.44),
    ]:
        change = average_benefit(rates, *after, wages) / average_benefit(rates, *before, wages)
        filing.by(["death", "other"]).factor(f"benefits.change_{number}.{{}}.change", change - 1)
        effects.append(r3((losses @ change / losses.sum() - 1) * share * 1.15))
        filing.factor(f"benefits.change_{number}.medical_share", 1 - share, 2)
        losses = losses * change
    filing.dollars("benefits.change_2.maximum", 0.83 * 1_181.3, 2)
    changes, after = filing.by([1, 2]), np.array([1 - 0.25**2 / 2, 0.75**2 / 2])
    weights = np.array([after[0] - after[1], after[1]])
    changes.factor("benefits.change_{}.effect", effects)
    changes.factor("benefits.change_{}.months", [3, 15], 2)
    changes.factor("benefits.change_{}.weight", weights)
    impact = r3((np.cumprod(np.add(effects, 1)) - 1) @ weights)
    filing.factor("summary.legislation", 1 + impact)
    filing.factor("summary.total_change", base.indicated * (1 + impact))
    filing.factor("points.legislation", base.indicated * impact)


RETENTIONS = {"retentions": {"year": [2021, 2022, 2023], "retention": [0.13, 0.17, 0.21]}}
CATASTROPHE = {
    "other_weight": 0.94,
    "terrorism_rate": 0.034,
    "disaster_rate": 0.013,
    "terrorism_share": 0.6,
    "net_premium": 3_100_000,
    "terrorism_premiums": {"first": 71_000, "second": 23_000},
    "event_loss": 5_700_000,
}


def test_the_catastrophe_provision():
    filing = state(RETENTIONS, catastrophe=CATASTROPHE)
    assert filing.warnings == []
    filing.by([2021, 2022, 2023]).factor("catastrophe.{}.change", [1, 17 / 13, 21 / 13])
    proposed = np.array([rounded(21 / 13 * (0.034 + 0.6 * 0.013), 2), 0.013])
    charges, loss_costs = filing.by(["terrorism", "disaster"]), r3(proposed * base.LOSS_RATIO)
    charges.has("catastrophe.{}.proposed", proposed, 2)
    charges.has("catastrophe.{}.loss_cost", loss_costs, 3)
    filing.dollars("catastrophe.present", 0.047, 3)
    filing.dollars("catastrophe.proposed", proposed.sum(), 2)
    filing.dollars("catastrophe.loss_cost", loss_costs.sum(), 3)
    filing.dollars("catastrophe.shortfall", 94_000 - 0.21 * 3_100_000)
    filing.dollars("catastrophe.event_shortfall", 94_000 + 0.21 * 3_100_000 - 5_700_000)
    total = 0.94 * base.indicated + 0.06 * r3(proposed.sum() / 0.047)
    filing.factor("summary.total_change", total)


def test_the_points_of_change_with_two_judgments():
    chosen = {"summary.indicated_change": 1.043, "summary.total_change": 1.071}
    filing = state(RETENTIONS, chosen, catastrophe=CATASTROPHE)
    before = 0.94 * 1.043 + 0.06 * filing["catastrophe.change"]
    for name, points in {
        "experience": base.experience - 1,
        "trend": base.indicated - base.experience,
        "legislation": 0,
        "indicated_judgment": 1.043 - base.indicated,
        "catastrophe": before - 1.043,
        "total_judgment": 1.071 - before,
        "total": 0.071,
    }.items():
        filing.factor(f"points.{name}", points)
    filing.factor("judgment.total.factor", 1.071 / before)


@pytest.mark.parametrize("level", [None, 0.83])
def test_the_assessment(level):
    rates = np.array([0.145, 0.078])
    settings = {"period": "ay", "loss_ratio": 0.71, "tax": 0.027, "present": 0.052}
    filing = state(
        {"assessments": {"charge": ["first", "second"], "rate": rates}},
        assessment=settings | ({"premium_level": level} if level else {}),
    )
    projected = base.adjusted["ay"][1:] * base.loss_trends**3.25
    shares, taxed = r3(projected / projected.sum()), r3(r3(0.71 / base.expense) / (1 - 0.027))
    filing.by(MEASURES).has("assessment.{}.projected", projected, 0)
    filing.by(MEASURES).factor("assessment.{}.share", shares)
    filing.factor("assessment.pure_ratio", r3(0.71 / base.expense))
    filing.factor("assessment.taxed_ratio", taxed)
    charges = r3(rates * shares[0] * taxed / (level or 1))
    filing.by(["first", "second"]).factor("assessment.charge.{}.of_premium", charges)
    filing.factor("assessment.rate", rates.sum())
    filing.factor("assessment.change", (1 + charges.sum()) / 1.052 - 1)


def test_the_construction_payroll_cap():
    wages, present = np.array([1_130, 870]), np.array([0.057, 0.023])
    filing = state(
        EVEN | {"territories": {"territory": ["city", "rest"], "wage": wages, "present": present}},
        construction={"cap": 750, "indicated": 0.31, "offset": 0.27, "present": 0.041},
    )
    statewide, ratio = r3(0.31 * (0.31 / 0.27 - 1)), rounded(750 / wages, 2)
    filing.factor("construction.statewide.proposed", statewide)
    territories, above = filing.by(["city", "rest"]), (1 - ratio / 2) ** 2
    territories.factor("construction.{}.ratio", ratio, 2)
    territories.factor("construction.{}.kept", ratio * (1 - ratio / 2), 6)
    territories.factor("construction.{}.indicated", above)
    proposed = r3(statewide * above / 0.31)
    territories.factor("construction.{}.change", (1 + proposed) / (1 + present) - 1)


def test_loss_elimination_ratios_are_kept_as_given():
    table = {"deductible": [500, 500, 900], "hazard_group": ["a", "b", "a"]}
    filing = state({"loss_elimination": table | {"ratio": [0.031, None, 0.047]}})
    filing.by(["500.a", "500.b", "900.a"]).factor("deductibles.{}", [0.031, None, 0.047])
