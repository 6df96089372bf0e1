"""What is reasonable in a triangle and its factors."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from lossrev.figures import Constant, Expr, Figure, Ledger, OnceSettled, unknown
from lossrev.folder.description import Approach, Consecutive, Links, Neighbours, Point, Relations
from lossrev.methods.bounds import development_from
from lossrev.methods.development import Averaging
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Column
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.inputs import BENCHMARKS, FACTORS, DevelopmentSettings, Settings
from lossrev.reserves.development.links import LEFT_OUT, Developer, Development, is_typed_zero
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.checks import ESTIMATE, VOLUME, alike, warn_above

_RECOVERABLE = Decimal("0.05")  # of paid losses, by which incurred may be less on that account
_LINK = 1.15  # one large claim moves a trust's year more than a state's
_MATURE = 48  # months, by which development factors are all near one


def guard(book: Ledger, settings: Settings, periods: Periods, development: Factors) -> None:
    triangles = development.triangles
    for kind in triangles.claim_types:
        _warn_of_more_closed(kind.reported, kind.closed)
    if triangles.reported and triangles.closed:
        _warn_of_more_closed(triangles.reported, triangles.closed)
    for back in {0, periods.lag}:
        paid = triangles.paid.diagonal(periods.latest, back)
        warn_of_negative_case(paid, triangles.incurred.diagonal(periods.latest, back))
    if (trend := settings.development.case_adequacy_trend) and not development.adequacy:
        cause = "restating case reserves needs a triangle of open, or reported and closed, claims"
        book.problems.add(trend.source, cause)


def warn_of_negative_case(paid: Mapping[int, Figure], incurred: Mapping[int, Figure]) -> None:
    """Case reserves net of recoveries to come may be a little below zero."""
    for row in paid:
        warn_above(paid[row], incurred[row], "a negative case reserve", _RECOVERABLE)


def _warn_of_more_closed(reported: Triangle[Figure], closed: Triangle[Figure]) -> None:
    for age, column in closed.columns.items():
        for year in column.keys() & reported.columns.get(age, {}).keys():
            warn_above(column[year], reported.columns[age][year], "a negative count open")


def guard_factors(book: Ledger, developer: Developer) -> None:
    """Once every topic has developed its triangles."""
    for found in developer.developed:
        for figure in {**found.selected, **found.to_ultimate}.values():
            book.require(figure > 0, figure, f"{figure.id} must be above zero")
        for age, links in found.links.items():
            for year, ratio in links.items():
                if is_typed_zero(earlier := found.triangle.columns[age][year]):
                    _warn_of_a_zero(earlier, ratio)
        _warn_of_odd_factors(found)
    for layout in (FACTORS, BENCHMARKS):
        for measure, rows in developer.folder.table(layout, needed=False).by("measure").items():
            if measure not in developer.measures:
                cause = unknown("measure", measure, sorted(developer.measures))
                book.problems.add(rows.rows[0].at("measure"), cause)


def _warn_of_a_zero(earlier: Figure, ratio: Figure) -> None:
    def remark() -> str:
        place = f"{earlier.source}: " if earlier.source else ""
        weighted = "" if ratio.override else " Weighted averages count both its amounts."
        return (
            f"{place}{earlier.id} is typed as zero, so {ratio.id} is left out of the simple "
            f"averages {LEFT_OUT.words}.{weighted}"
        )

    ratio.flag(Constant(0).equals(0), remark, warns=True)


def _warn_of_odd_factors(found: Development) -> None:
    for row in (*found.averages, *found.benchmarks, found.to_ultimate):
        for age, factor in row.items():
            development_from(age).warn(factor)
    for age, links in found.links.items():
        development_from(age).warn(*links.values())
    for age, factor in found.selected.items():
        development_from(age).warn(factor)
        if age in found.links:
            _warn_of_odd_amounts(found, age)


def _warn_of_odd_amounts(found: Development, age: int) -> None:
    """A factor that nobody typed is out of bounds only if an amount under it is."""
    factor, links, allowed = found.selected[age], found.links[age], development_from(age)
    factors = [factor, *links.values(), *(row[age] for row in found.averages if age in row)]

    def text() -> str:
        farthest = max if factor.value > 1 else min
        year = farthest(links, key=lambda year: links[year].value)
        earlier, later = (found.triangle.columns[at][year] for at in (age, age + STEP))
        return (
            f"{later.typed_at or later.id}: {year} goes from {earlier.shown} to {later.shown}, "
            f"and {factor.id} is {factor.shown}; expected {allowed.expected}."
        )

    def odd() -> bool:
        told = any(each.typed_at and not allowed.holds(each.value) for each in factors)
        return not (told or allowed.holds(factor.value))

    factor.flag(OnceSettled(odd), text, warns=True)


def _approaches(development: Development, choices: DevelopmentSettings) -> Iterator[Approach]:
    """The other averages that are shown, at the ages whose factor is neither given nor selected."""
    names = dict.fromkeys([choices.average, *choices.shown])
    rows = zip(names, development.averages, strict=True)
    ways = {Averaging.named(name).label: development.indicated_by(name, row) for name, row in rows}
    used = next(iter(ways))
    ages = ways.pop(used)
    chosen = development.selected.items()
    if averaged := {a: f for a, f in chosen if a in ages and not (f.source or f.override)}:
        others = {
            label: {factor: row[age] for age, factor in averaged.items() if age in row}
            for label, row in ways.items()
        }
        subject = f"Link ratios: {development.triangle.label.lower()}"
        yield Approach(
            subject, used, choices.standing_reason, next(iter(averaged.values())), others
        )


def _tail_approach(development: Development) -> Iterator[Approach]:
    """A tail that is given, beside none and beside those of the benchmarks."""
    age = max(development.to_ultimate)
    tail = development.selected.get(age)
    if tail and tail.source and not tail.override:
        others: dict[str, dict[Figure, Expr]] = {"No tail": {tail: Constant(1)}}
        for theirs in (row[age] for row in development.benchmarks if max(row) == age):
            others[f"{theirs.label}: {theirs.shown}"] = {tail: theirs}
        subject = f"Tail factor: {development.triangle.label.lower()}"
        yield Approach(subject, f"{tail.shown} from {age} months", None, tail, others)


def relations(periods: Periods, development: Factors, found: Relations) -> None:
    for each in development.central_incurred, development.paid:
        found.approaches += _approaches(each, development.developer.settings)
        found.approaches += _tail_approach(each)
    relate_losses(development.paid, development.incurred, periods.premium, found)
    triangles = development.triangles
    for kind in triangles.claim_types:
        _within(kind.closed, kind.reported, found)
    if triangles.closed and triangles.reported and not triangles.claim_types:
        _within(triangles.closed, triangles.reported, found)
    late = [
        factor
        for each in filter(None, (development.paid, development.incurred, development.restated))
        for age, factor in each.selected.items()
        if age >= _MATURE and factor.source
    ]
    found.neighbours.append(alike(late, ESTIMATE))


def relate_losses(
    paid: Development, incurred: Development, premium: Column | None, found: Relations
) -> None:
    relate_triangle(paid, premium, found)
    relate_triangle(incurred, premium, found)
    _within(paid.triangle, incurred.triangle, found)
    cells = [*_cells(paid.triangle).items(), *_cells(incurred.triangle).items()]
    found.distinct.append({cell: year for (year, _), cell in cells})


def relate_triangle(development: Development, premium: Column | None, found: Relations) -> None:
    found.links.append(Links(list(development.links.values()), _LINK))
    grid = development.triangle.regular
    for year in sorted({year for column in grid.values() for year in column}):
        row = {age: column[year] for age, column in grid.items() if year in column}
        found.consecutive.append(Consecutive("age", row, STEP))
    if grid:  # the newest year has no link yet to vouch for it
        size: Mapping[int, Figure] = premium or {}
        first = [Point(cell, over=size.get(year)) for year, cell in grid[min(grid)].items()]
        found.neighbours.append(Neighbours(first, VOLUME))


def _within(part: Triangle[Figure], whole: Triangle[Figure], found: Relations) -> None:
    wholes = _cells(whole)
    found.ceilings += [(cell, wholes[at]) for at, cell in _cells(part).items() if at in wholes]


def _cells(triangle: Triangle[Figure]) -> dict[tuple[int, int], Figure]:
    return {
        (y, age): cell for age, column in triangle.columns.items() for y, cell in column.items()
    }
