"""What looks wrong in a triangle that could be read, for `develop` and a folder alike."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from statistics import median

from lossrev.calendar import PERIODS, is_dated, length_of, origin_after
from lossrev.figures import Problem, Problems, Source
from lossrev.tables.amounts import Amount, Amounts, first_few, is_balance, is_incurred
from lossrev.tables.reading import Reading

Cell = tuple[int, int]  # an origin and an age

_FALL = Decimal("0.9")  # of its peak, below which an origin's latest amount has fallen
_FALL_OF_INCURRED = Decimal("0.7")  # case reserves are often released
_NEXT_TO_NOTHING = 50  # times smaller than what follows it, and than another origin at its age


def warn_of_doubts(
    triangle: Amounts, reading: Reading, problems: Problems, *, summed: bool
) -> None:
    """Of a folder's triangle. Its topic has more to say, from the valuation date and the links."""
    if other := not_cumulative(triangle, reading, summed=summed):
        problems.suspect(other.source, other.cause)
        return
    problems.warnings += shape_doubts(triangle)
    if cells := next_to_nothing(triangle):
        cause = f"{_cells(triangle, cells)}: a link{triangle.named} starts from next to nothing"
        remedy = "if that is a placeholder, it distorts every average that takes the link"
        problems.warn(triangle.rows[cells[0][0]][cells[0][1]].source, f"{cause}; {remedy}")


def not_cumulative(triangle: Amounts, reading: Reading, *, summed: bool) -> Problem | None:
    """If the amounts look like something else. That would explain all else that is odd."""
    first = next(iter(triangle.rows.values()))
    source = Source(first[min(first)].source.file)
    if _are_link_ratios(triangle):
        cause = f"the numbers{triangle.named} look like link ratios, as they fall toward 1"
        return Problem(source, f"{cause}; give the amounts that they were taken from")
    if summed or reading.incremental is not None or not (fallen := _fallen(triangle)):
        return None
    row = triangle.rows[fallen]
    peak, latest = max(cell.value for cell in row.values()), row[max(row)]
    cause = f"the amounts{triangle.named} fall with age, as {fallen} does from {peak:,f} to "
    cause += f"{latest.value:,f}; if all that are read are incremental, "
    cause += f"{reading.advice('incremental', 'true')}; if they are cumulative, "
    return Problem(latest.source, cause + ("set it to false" if reading.table else "--cumulative"))


def _are_link_ratios(triangle: Amounts) -> bool:
    rows = [[cell.value for cell in row.values()] for row in triangle.rows.values()]
    values, developed = [value for row in rows for value in row], [r for r in rows if r[1:]]
    if not developed or not all(Decimal("0.7") < value < 100 for value in values):
        return False
    are_fractions = 2 * sum(bool(value % 1) for value in values) > len(values)
    fall = median(row[0] - row[-1] for row in developed) > 0
    return are_fractions and fall and max(developed, key=len)[-1] < Decimal("1.5")


def _fallen(triangle: Amounts) -> int | None:
    """The first of the older origins that end well below their peak, if most of them do."""
    if is_balance(triangle.heading):
        return None
    share = _FALL_OF_INCURRED if is_incurred(triangle.heading) else _FALL
    rows = {origin: [cell.value for cell in row.values()] for origin, row in triangle.rows.items()}
    developed = [origin for origin, row in rows.items() if row[1:] and max(row) > 0]
    older = developed[: max(2, len(developed) // 2)]
    fallen = [origin for origin in older if rows[origin][-1] < share * max(rows[origin])]
    return fallen[0] if 2 * len(fallen) > len(older) else None


def diagonal(triangle: Amounts) -> int | None:
    """The valuation at which most origins end, if they agree on one."""
    ends = Counter(triangle.valued(origin, max(row)) for origin, row in triangle.rows.items())
    found = max(ends, key=lambda valued: (ends[valued], valued))
    return found if ends[found] >= max(2, sum(ends[v] for v in ends if v > found)) else None


def past_the_diagonal(triangle: Amounts) -> list[Cell]:
    last = diagonal(triangle)
    return [cell for cell in triangle.cells if last is not None and triangle.valued(*cell) > last]


def shape_doubts(triangle: Amounts) -> Iterator[Problem]:
    if strays := past_the_diagonal(triangle):
        origin, age = strays[0]
        row = triangle.rows[origin]
        value, source = row[age]
        cause = f"{_cells(triangle, strays)}: past the latest diagonal of the other origins"
        if before := [row[at].value for at in row if at < age]:
            moves = "falls" if value < before[-1] else "goes"
            cause += f", where {before[-1]:,f} {moves} to {value:,f}"
        yield Problem(source, f"{cause}; if that is a stray number, empty its cell")
    origins = list(triangle.rows)
    length, step = length_of(origins[0]), max(triangle.steps, default=0)
    file = Source(next(iter(triangle.rows[origins[0]].values())).source.file)
    if missing := _missing_origins(origins):
        cause = f"{first_few(missing)}: no amounts{triangle.named}, though there are for origins"
        yield Problem(file, f"{cause} before and after; is a row missing?")
    elif triangle.is_dated and 1 < triangle.steps[step] == len(origins) - 1 and 0 < step != length:
        cause = f"each origin's latest amount{triangle.named} is {step} months older than the "
        cause += f"next one's, but they start a {PERIODS[length]} apart"
        yield Problem(file, f"{cause}; are the origins and the ages in the right units?")


def _missing_origins(origins: list[int]) -> list[int]:
    """Periods' numbers need not run in ones, so they are held to it only where most do."""
    gaps = [(origin_after(one), other) for one, other in pairwise(origins)]
    gaps = [(one, other) for one, other in gaps if one < other]
    if not all(map(is_dated, origins)) and origins[-1] - origins[0] >= 1.5 * len(origins):
        return []
    missing = []
    for origin, end in gaps:
        while origin < end:
            missing.append(origin)
            origin = origin_after(origin)
    return missing


def next_to_nothing(triangle: Amounts) -> list[Cell]:
    """Amounts such as 0.01, typed so that a link can be formed, which then swamp an average."""
    largest: dict[int, Decimal] = {}
    for row in triangle.rows.values():
        for age, cell in row.items():
            largest[age] = max(largest.get(age, cell.value), cell.value)

    def is_tiny(age: int, earlier: Amount, later: Amount) -> bool:
        size = abs(earlier.value) * _NEXT_TO_NOTHING
        return 0 < size < later.value and (size < largest[age] or size * 20 < later.value)

    return [
        (origin, age)
        for origin, row in triangle.rows.items()
        for age, next_age in pairwise(row)
        if is_tiny(age, row[age], row[next_age])
    ]


def _cells(triangle: Amounts, cells: list[Cell]) -> str:
    return first_few([f"{origin} at {triangle.at(age)}" for origin, age in cells])
