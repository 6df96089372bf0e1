"""An invented state with one market and two periods, with its indication worked out."""

from datetime import date

import numpy as np
from worked.hand import load, merged, r3, rounded, rows

MEASURES = ["indemnity", "medical"]
# For each pattern, a list of reports for each year. The last year is at its first report.
TRIANGLES = {
    ("policy", "premium"): [[8_710, 9_020, 9_070], [9_130, 9_410, 9_490], [9_340, 9_720], [9_810]],
    ("policy", "indemnity"): [
        [1_610, 2_130, 2_370],
        [1_740, 2_260, 2_540],
        [1_690, 2_310],
        [1_830],
    ],
    ("policy", "medical"): [[2_420, 2_810, 2_950], [2_530, 2_890, 3_070], [2_610, 3_080], [2_740]],
    ("accident", "indemnity"): [[1_210, 1_930, 2_220], [1_290, 2_010], [1_330]],
    ("accident", "medical"): [[2_110, 2_720, 2_930], [2_190, 2_870], [2_280]],
}
TAILS = {"premium": 1, "indemnity": 1.083, "medical": 1.127}
TREND_YEARS = np.arange(2018, 2022)
FREQUENCY = {
    "indemnity": np.array([[2.31, 2.27, 2.18, 2.16], [10.6, 10.1, 9.9, 9.4]]),
    "medical": np.array([[34.7, 33.1, 32.8, 31.2], [12.8, 12.5, 11.9, 11.7]]),
}
COST = {
    "indemnity": np.array([[72_400, 75_900, 81_300, 84_200], [6_910, 7_320, 7_480, 8_010]]),
    "medical": np.array([[807, 861, 902, 979], [19_700, 21_300, 22_400, 24_600]]),
}
WAGES = np.array([866.45, 894.29, 913.96, 948.94])
DEFENSE = {
    "paid": np.array([241_300.5, 207_900.25, 151_700.75]),
    "to_ultimate": np.array([1.17, 1.38, 1.93]),
    "ultimate_losses": np.array([3_910_000, 4_070_000, 4_330_000]),
}
ADJUSTING = {
    "losses": np.array([4_110_000, 4_290_000, 4_460_000]),
    "expense": np.array([283_100, 271_700, 309_400]),
}
LOSS_RATIO = 0.73


def triangle_rows(segment, triangles):
    return [
        (basis, segment, measure, year, report, amount)
        for (basis, measure), years in triangles.items()
        for last in [2022 if basis == "policy" else 2023]
        for year, amounts in enumerate(years, last - len(years) + 1)
        for report, amount in enumerate(amounts, 1)
    ]


def triangles(*lines):
    return rows("basis,segment,measure,year,report,amount", *lines)


def pattern(measure):
    return {"use": {"1": "all_years"}} | ({"tail": TAILS[measure]} if measure in MEASURES else {})


def period(basis, weight):
    return {"basis": basis, "year": 2022, "weight": weight, "pools": {"whole": 1}}


SETTINGS = {
    "format": 1,
    "kind": "revision",
    "title": "An invented state",
    "effective": date(2024, 10, 1),
    "valuation": date(2023, 12, 31),
    "policy_term": 12,
    "loss_ratio": LOSS_RATIO,
    "pools": {"whole": ["market"]},
    "periods": {"py": period("policy", 0.65), "ay": period("accident", 0.35)},
    "development": {
        "policy": {"market": {measure: pattern(measure) for measure in TAILS}},
        "accident": {"market": {measure: pattern(measure) for measure in MEASURES}},
    },
    "expense": {"use": "latest_2", "latest_year": 2023},
    "trend": {
        "carriers": "all",
        "period": "py",
        "latest_year": 2021,
        "latest_wage_year": 2021,
        "use": {
            "indemnity_severity": "exponential_4",
            "indemnity_frequency": "linear_4",
            "medical_severity": "linear_3",
            "medical_frequency": "exponential_3",
            "wages": "exponential_3",
        },
    },
}
TABLES = {
    "triangles": triangles(*triangle_rows("market", TRIANGLES)),
    "experience": rows(
        "basis,year,segment,standard_premium,expense_constant,expense_constant_share",
        ("policy", 2022, "market", None, 217, None),
        ("accident", 2022, "market", 9_630, None, 0.023),
    ),
    "level_changes": rows(
        "measure,date,factor",
        ("premium", "2022-07-01", 1.06),
        ("indemnity", "2023-01-01", 1.02),
        ("medical", "2022-10-01", 0.97),
    ),
    "defense_expense": {"basis": "policy", "year": [2020, 2021, 2022], **DEFENSE},
    "adjusting_expense": {"year": [2021, 2022, 2023], **ADJUSTING},
    "claims": rows(
        "carriers,year,measure,claim_type,frequency,average_cost",
        *[
            ("all", year, measure, kind, FREQUENCY[measure][k, at], COST[measure][k, at])
            for measure in MEASURES
            for k, kind in enumerate(["first", "second"])
            for at, year in enumerate(TREND_YEARS)
        ],
    ),
    "wages": {"year": TREND_YEARS, "wage": WAGES},
}


def state(data=None, set=None, **settings):
    """The state's filing, with any other tables, what-ifs and settings."""
    return load(merged(SETTINGS, settings), merged(TABLES, data or {}), set)


def links(years, report):
    return r3([year[report] / year[report - 1] for year in years if len(year) > report])


def to_ultimate(basis, measure, report):
    if (basis, measure) not in TRIANGLES:
        return 1
    averages = [r3(links(TRIANGLES[basis, measure], at).mean()) for at in range(report, 3)]
    return r3(np.prod(averages) * TAILS[measure])


def annual_change(points, shape):
    if shape == "exponential":
        return np.exp(np.polyfit(range(len(points)), np.log(points), 1)[0]) - 1
    return np.polyfit(range(len(points)), points, 1)[0] / np.mean(points)


def at_present_level(change, share_after):
    return r3(change / (1 + (change - 1) * share_after))


# Each array has expected losses, indemnity and medical. The shares are areas of the parallelogram.
CHANGES = np.array([1.06, 1.02, 0.97])
on_level = {
    "py": at_present_level(CHANGES, np.array([1 / 2, 1 / 2, 1 - 0.75**2 / 2])),
    "ay": at_present_level(CHANGES, np.array([1 / 8, 0, 1 / 4])),
}
reported = {
    "py": np.array([(9_810 - 217) * LOSS_RATIO, 1_830, 2_740]),
    "ay": np.array([9_630 * (1 - 0.023) * LOSS_RATIO, 2_010, 2_870]),
}
adjusted = {
    key: rounded(reported[key] * on_level[key] * [to_ultimate(basis, m, report) for m in TAILS])
    for key, basis, report in [("py", "policy", 1), ("ay", "accident", 2)]
}
defense_ratios = DEFENSE["paid"] * DEFENSE["to_ultimate"] / DEFENSE["ultimate_losses"]
adjusting_ratios = ADJUSTING["expense"] / ADJUSTING["losses"]
expense = 1 + r3(defense_ratios[1:].mean()) + r3(adjusting_ratios[1:].mean())


def indication(amounts):
    return r3(r3(amounts[1:] / amounts[0]).sum() * expense)


experience = 0.65 * indication(adjusted["py"]) + 0.35 * indication(adjusted["ay"])

frequency = {m: FREQUENCY[m].sum(axis=0) for m in MEASURES}
severity = {m: np.average(COST[m], axis=0, weights=FREQUENCY[m]) for m in MEASURES}
severity_trend = 1 + np.array(
    [
        annual_change(severity["indemnity"], "exponential"),
        annual_change(severity["medical"][1:], "linear"),
    ]
)
frequency_trend = 1 + np.array(
    [
        annual_change(frequency["indemnity"], "linear"),
        annual_change(frequency["medical"][1:], "exponential"),
    ]
)
loss_trends = r3(severity_trend * frequency_trend)
trend_weights = r3(adjusted["py"][1:] / adjusted["py"][1:].sum())
wage_trend = r3(1 + annual_change(WAGES[1:], "exponential"))
net_trend = r3(r3(loss_trends @ trend_weights) / wage_trend)
# To October 1, 2025: from January 1, 2023 for the policy year, and July 1, 2022 for the other.
trend_years = 0.65 * 2.75 + 0.35 * 3.25
trend = r3(net_trend**trend_years)
indicated = experience * trend
