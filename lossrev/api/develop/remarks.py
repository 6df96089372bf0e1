"""What a user should know of a triangle, and of what came of it, before trusting its ultimates."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lossrev.api.develop.choices import USUAL_AVERAGE
from lossrev.api.develop.ladder import BEFORE_FIRST_AGE, LEFT_OUT, ChainLadder
from lossrev.api.develop.triangles import Amount, first_few
from lossrev.methods.bounds import development_from
from lossrev.methods.chain_ladder import counted
from lossrev.methods.triangle import Triangle


def amount_warnings(triangle: Triangle[Amount]) -> list[str]:
    ages, rows = triangle.ages, triangle.rows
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
            origin for origin in rows if not triangle.latest(origin).value
        ],
        "the last valuation is between the usual ages, so factors are interpolated": [
            origin for origin in triangle.off_age if ages[0] < latest[origin] < ages[-1]
        ],
        f"younger than {ages[0]} months, so {BEFORE_FIRST_AGE.words}, to a whole period": [
            origin for origin in triangle.off_age if latest[origin] < ages[0]
        ],
        f"older than {ages[-1]} months, so only the tail is applied, in full": [
            origin for origin in triangle.off_age if latest[origin] > ages[-1]
        ],
    }
    remarks = [f"{first_few(places)}: {what}" for what, places in found.items() if places]
    return [*_negative_amounts(triangle), *remarks]


def result_warnings(ladder: ChainLadder) -> list[str]:
    return [*_odd_factors(ladder), *_negative_reserves(ladder), *_idle_choices(ladder)]


def _negative_amounts(triangle: Triangle[Amount]) -> list[str]:
    rows = triangle.rows
    cells = [(origin, age) for origin, row in rows.items() for age in row if row[age].value < 0]
    latest = [(origin, age) for origin, age in cells if age == triangle.latest_age(origin)]
    earlier = [cell for cell in cells if cell not in latest]
    return [
        f"{rows[some[0][0]][some[0][1]].source}: "
        f"{first_few([f'{origin} at {age}' for origin, age in some])}: {which} amount is negative"
        for which, some in (("the latest", latest), ("a cumulative", earlier))
        if some
    ]


def _odd_factors(ladder: ChainLadder) -> Iterator[str]:
    first, *later = ladder.steps
    if all(step.factor < 1 for step in later) and 2 * ladder.to_ultimate[first.next_age] < 1:
        yield "the amounts fall at every later age; if they are incremental, make them cumulative"
    factors = [("--factor", age, factor) for age, factor in ladder.choices.selected.items()]
    for flag, age, factor in (*factors, ("--tail", ladder.triangle.ages[-1], ladder.tail)):
        if not (allowed := development_from(age)).holds(factor):
            yield f"{flag}: {allowed.cause(round(factor, 4).normalize())}"


def _negative_reserves(ladder: ChainLadder) -> Iterator[str]:
    """Incurred losses often fall a little as a year matures, so only their total is held to it."""
    years = ladder.projections
    if not (origins := [year.origin for year in years if year.reserve < 0]):
        return
    source = ladder.triangle.latest(origins[0]).source
    incurred = any(word in source.key.lower() for word in ("incurred", "reported"))
    if not incurred or sum(year.reserve for year in years) < 0:
        cause = "the reserve is negative, as the ultimate is below the latest amount"
        yield f"{source}: {first_few(origins)}: {cause}"


def _idle_choices(ladder: ChainLadder) -> Iterator[str]:
    choices = ladder.choices
    windows = {
        age: counted(pairs, choices.averaging, LEFT_OUT)
        for age, pairs in ladder.triangle.pairs.items()
        if age not in choices.selected
    }
    for origin, age in sorted(choices.excluded, key=str):
        if not any(origin in origins for at, origins in windows.items() if age in (at, None)):
            link = f"{origin}:{age}" if age else origin
            yield f"--exclude {link}: this changes nothing, as no average would take that link"
    if not windows and choices.averaging.name != USUAL_AVERAGE:
        yield "--average: this changes nothing, as --factor gives every factor"
    if (choices.drop_high or choices.drop_low) and not any(s.drops_more for s in ladder.steps):
        flag = "--drop-high" if choices.drop_high else "--drop-low"
        yield f"{flag}: this changes nothing, as no age has enough links to drop any"
