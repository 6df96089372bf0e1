"""What a user should know of a triangle, and of what came of it, before trusting its ultimates."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise

from lossrev.api.develop.choices import USUAL_AVERAGE
from lossrev.api.develop.ladder import BEFORE_FIRST_AGE, LEFT_OUT, ChainLadder, chain_ladder
from lossrev.figures import InputError
from lossrev.methods.bounds import development_from
from lossrev.methods.chain_ladder import counted
from lossrev.methods.triangle import Triangle
from lossrev.tables.amounts import Amount, Amounts, first_few, is_incurred
from lossrev.tables.doubts import diagonal, next_to_nothing


def amount_warnings(triangle: Triangle[Amount], amounts: Amounts) -> list[str]:
    ages, rows = triangle.ages, triangle.rows
    latest = {origin: triangle.latest_age(origin) for origin in rows}
    gaps = [
        f"{origin} at {age}"
        for origin, row in rows.items()
        for age in ages
        if next(iter(row)) < age < latest[origin] and age not in row
    ]
    young = [origin for origin in rows if latest[origin] < max(latest.values())]
    behind = [old for old, new in pairwise(rows) if old in young and latest[old] <= latest[new]]
    last = diagonal(amounts) or 0
    short = [o for o in young if o not in behind and amounts.valued(o, latest[o]) < last]
    found: dict[str, Sequence[object]] = {
        "amounts are missing, so their links are not formed": gaps,
        "the latest amount is no older than the next origin's; is a later one missing?": behind,
        "the latest amount is short of the others' diagonal; is a later one missing?": short,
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


def result_warnings(ladder: ChainLadder, amounts: Amounts, *, explained: bool) -> list[str]:
    """A negative reserve is `explained` if its cause has been warned of."""
    negative = [] if explained else _negative_reserves(ladder, amounts.heading)
    return [*_odd_factors(ladder), *negative, *_idle_choices(ladder)]


def placeholders(ladder: ChainLadder, amounts: Amounts) -> Iterator[str]:
    """Links that count, and that start from what may only stand for an unknown amount."""
    triangle, tiny = ladder.triangle, set(next_to_nothing(amounts))
    links = {(o, s.age): triangle.pairs[s.age][o] for s in ladder.steps for o in s.origins}
    zeros = [cell for cell, (earlier, later) in links.items() if later.value and not earlier.value]
    if not (cells := sorted({*zeros, *(tiny & links.keys())})):
        return
    what = "a link from zero counts in the weighted average"
    if len(zeros) < len(cells):
        what = f"a link from {'zero or ' * bool(zeros)}next to nothing counts in the average"
    listed = first_few([f"{origin} at {age}" for origin, age in cells])
    remark = (
        f"{links[cells[0]][0].source}: {listed}: {what}; if it is a placeholder, empty its cell"
    )
    columns = {
        age: {origin: cell for origin, cell in column.items() if (origin, age) not in cells}
        for age, column in triangle.columns.items()
    }
    with suppress(InputError, ValueError):
        without = chain_ladder(replace(triangle, columns=columns), ladder.choices, [], [])
        reserve = sum(year.reserve for year in without.projections)
        remark += f". Without {'them' if cells[1:] else 'it'} the total reserve is {reserve:,.2f}"
    yield remark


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
    factors = [("--factor", age, factor) for age, factor in ladder.choices.selected.items()]
    for flag, age, factor in (*factors, ("--tail", ladder.triangle.ages[-1], ladder.tail)):
        if not (allowed := development_from(age)).holds(factor):
            yield f"{flag}: {allowed.cause(round(factor, 4).normalize())}"


def _negative_reserves(ladder: ChainLadder, heading: str) -> Iterator[str]:
    """Incurred losses often fall a little as a year matures, so only their total is held to it."""
    years = ladder.projections
    if not (origins := [year.origin for year in years if year.reserve < 0]):
        return
    source = ladder.triangle.latest(origins[0]).source
    if not is_incurred(heading) or sum(year.reserve for year in years) < 0:
        cause = "the reserve is negative, as the ultimate is below the latest amount"
        yield f"{source}: {first_few(origins)}: {cause}"


def _idle_choices(ladder: ChainLadder) -> Iterator[str]:
    choices = ladder.choices
    windows = {
        age: counted(pairs, choices.averaging, LEFT_OUT)
        for age, pairs in ladder.triangle.pairs.items()
        if age not in choices.selected
    }
    for link in choices.excluded:
        origin, age = link.among(ladder.triangle.rows), link.age
        if not any(origin in origins for at, origins in windows.items() if age in (at, None)):
            yield f"--exclude {link}: this changes nothing, as no average would take that link"
    if not windows and choices.averaging.name != USUAL_AVERAGE:
        yield "--average: this changes nothing, as --factor gives every factor"
    if (choices.drop_high or choices.drop_low) and not any(s.drops_more for s in ladder.steps):
        flag = "--drop-high" if choices.drop_high else "--drop-low"
        yield f"{flag}: this changes nothing, as no age has enough links to drop any"
