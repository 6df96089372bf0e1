"""What a user should know of a triangle before trusting its ultimates."""

from collections.abc import Sequence
from itertools import pairwise

from lossrev.standalone.triangle import Triangle


def data_warnings(triangle: Triangle) -> list[str]:
    ages, rows = triangle.ages, triangle.amounts
    latest = {origin: triangle.latest_age(origin) for origin in rows}
    gaps = [
        f"{origin} at {age}"
        for origin, row in rows.items()
        for age in ages
        if next(iter(row)) < age < latest[origin] and age not in row
    ]
    behind = [
        older
        for older, newer in pairwise(rows)
        if latest[older] <= latest[newer] and latest[older] < max(latest.values())
    ]
    found: dict[str, Sequence[object]] = {
        "amounts are missing, so their links are not formed": gaps,
        "the latest amount is no older than the next origin's; is a later one missing?": behind,
        "the latest amount is zero, which no factor can develop": [
            origin for origin in rows if not triangle.latest(origin)
        ],
        "the last valuation is between the usual ages, so factors are interpolated": [
            origin for origin in triangle.off_age if ages[0] < latest[origin] < ages[-1]
        ],
        f"younger than {ages[0]} months, so developed in proportion to age, to a whole period": [
            origin for origin in triangle.off_age if latest[origin] < ages[0]
        ],
        f"older than {ages[-1]} months, so only the tail is applied, in full": [
            origin for origin in triangle.off_age if latest[origin] > ages[-1]
        ],
    }
    remarks = [f"{first_few(places)}: {what}" for what, places in found.items() if places]
    return [*_negative_amounts(triangle), *remarks]


def _negative_amounts(triangle: Triangle) -> list[str]:
    rows = triangle.amounts
    cells = [(o, age) for o, row in rows.items() for age in row if triangle.amount(o, age) < 0]
    latest = [(origin, age) for origin, age in cells if age == triangle.latest_age(origin)]
    earlier = [cell for cell in cells if cell not in latest]
    return [
        f"{rows[some[0][0]][some[0][1]].source}: "
        f"{first_few([f'{origin} at {age}' for origin, age in some])}: {which} amount is negative"
        for which, some in (("the latest", latest), ("a cumulative", earlier))
        if some
    ]


def first_few(items: Sequence[object]) -> str:
    more = f" and {len(items) - 12} more" if len(items) > 12 else ""
    return ", ".join(map(str, items[:12])) + more
