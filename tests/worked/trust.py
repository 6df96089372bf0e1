"""An invented trust of four years, with its chain ladder worked out.

Amounts have cents, so that a rounding that is wrongly made or left out shows.
"""

from datetime import date

import numpy as np
from worked.hand import load, merged, r3, rounded, rows

YEARS = [2020, 2021, 2022, 2023]
AGES = np.array([48, 36, 24, 12])
PAID = [
    [310_200.25, 655_900.50, 842_300.75, 921_700.40],
    [287_400.10, 640_100.30, 801_600.60],
    [352_900.80, 719_300.20],
    [331_500.35],
]
INCURRED = [
    [702_300.15, 911_800.45, 988_400.70, 1_013_900.20],
    [655_100.55, 884_700.85, 973_200.30],
    [771_600.65, 982_500.90],
    [748_800.45],
]
PAID_TAIL, INCURRED_TAIL = 1.137, 1.043
ULAE_RATIO = 0.065


def cells(**triangles):
    """A table of triangles, each given as a list for each year."""
    lines = [
        (2024 - len(years) + at, 12 * (n + 1), *(each[at][n] for each in triangles.values()))
        for years in list(triangles.values())[:1]
        for at, year in enumerate(years)
        for n in range(len(year))
    ]
    return rows(",".join(["origin", "age", *triangles]), *lines)


def by_year(**columns):
    return {"origin": YEARS, **columns}


SETTINGS = {
    "format": 1,
    "kind": "reserves",
    "title": "An invented trust",
    "reserve_date": date(2023, 12, 31),
    "losses": {"triangles": "unlimited"},
    "development": {"average": "weighted_all_years"},
    "projection": {"methods": ["paid_development", "incurred_development"]},
    "payout": {"complete_at_months": 96},
    "ulae": {"ratio": ULAE_RATIO},
}
TABLES = {
    "triangles": cells(paid=PAID, incurred=INCURRED),
    "factors": {"measure": ["paid", "incurred"], "age": 48, "factor": [PAID_TAIL, INCURRED_TAIL]},
}


def trust(data=None, set=None, **settings):
    """The trust, with any other tables, what-ifs and settings."""
    return load(merged(SETTINGS, settings), merged(TABLES, data or {}), set).by(YEARS)


def latest(triangle):
    return np.array([year[-1] for year in triangle])


def weighted_links(triangle):
    pairs = [[y[n : n + 2] for y in triangle if len(y) > n + 1] for n in range(len(triangle) - 1)]
    return [r3(sum(b for _, b in age) / sum(a for a, _ in age)) for age in pairs]


def chained(links, tail):
    """Factors to ultimate from the oldest age back, which is the order of the years."""
    factors = [tail]
    for link in reversed(links):
        factors.append(r3(link * factors[-1]))
    return np.array(factors)


paid, incurred = latest(PAID), latest(INCURRED)
paid_factor = chained(weighted_links(PAID), PAID_TAIL)
incurred_factor = chained(weighted_links(INCURRED), INCURRED_TAIL)
from_paid, from_incurred = rounded(paid * paid_factor), rounded(incurred * incurred_factor)
ultimate = rounded((from_paid + from_incurred) / 2)
reserves = ultimate - paid

# The share paid by 0, 12, ... 96 months: one over the factor, then a straight line to the whole.
pattern = r3([0, *(1 / paid_factor[::-1]), *np.linspace(1 / PAID_TAIL, 1, 5)[1:]])


def shares_from(age):
    """Of what is unpaid at an age, for each year to come."""
    ahead = pattern[age // 12 :]
    return np.diff(ahead) / (1 - ahead[0])


shares = [shares_from(age) for age in AGES]


def spread(amounts):
    return [amount * share for amount, share in zip(amounts, shares, strict=True)]


def all_years(schedule):
    longest = max(map(len, schedule))
    return sum(np.pad(year, (0, longest - len(year))) for year in schedule)


def present_values(payments, rate):
    return payments / (1 + rate) ** (np.arange(len(payments)) + 0.5)
