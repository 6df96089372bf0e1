"""A chain ladder's results, as the columns of --csv and as tables to read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from lossrev.api.develop.choices import Simulation
from lossrev.api.develop.ladder import ChainLadder, Projection, Step
from lossrev.api.result import Listing, Output
from lossrev.figures import Source, Unit, record, refusal, show
from lossrev.render.csv_files import digits
from lossrev.tables.spellings import brief

Name: TypeAlias = tuple[str, ...]  # of a triangle: its value in each column of --by


class Column(NamedTuple):
    name: str
    heading: str
    values: Sequence[Decimal]  # by origin, then the total if it has one


def measured(name: str, heading: str, values: Sequence[float]) -> Column:
    """A float's last digits are noise, most visibly where it should be zero."""
    return Column(name, heading, [Decimal(f"{round(value, 9):.12g}") for value in values])


@record
class Developed:
    ladder: ChainLadder
    errors: Sequence[Column]
    simulated: Sequence[Column]

    @property
    def columns(self) -> list[Column]:
        return [*_ultimates(self.ladder), *self.errors, *self.simulated]


def named(by: Sequence[str], name: Name) -> str:
    """Such as "state NY, line Med"."""
    return ", ".join(f"{column} {brief(value)}" for column, value in zip(by, name, strict=False))


def output(
    by: Sequence[str],
    names: Sequence[Name],
    developed: Mapping[Name, Developed],
    simulation: Simulation | None,
) -> Output:
    """`names` are of every triangle, developed or not."""
    rows, listings = [], []
    for name, each in developed.items():
        shown = [list(map(digits, column.values)) for column in each.columns]
        rows += [[*name, *row] for row in _rows(each.ladder, shown, "total")]
        whose = f"{named(by, name)}: " if by else ""
        listings += [own._replace(title=whose + own.title) for own in _listings(each, simulation)]
    kinds = {"origin": str, **{column.name: float for column in each.columns}}
    if taken := [column for column in by if column in kinds]:
        raise refusal(Source("--by"), f"the results have a column '{taken[0]}'; rename the file's")
    if by:
        listings.append(_totals(by, names, developed))
    return Output(columns={**dict.fromkeys(by, str), **kinds}, rows=rows, listings=listings)


def _listings(each: Developed, simulation: Simulation | None) -> Iterator[Listing]:
    yield _factors(each.ladder)
    yield _listing(each.ladder, "Ultimates", [*_ultimates(each.ladder), *each.errors])
    if simulation:
        title = f"Bootstrap of the reserve: {simulation.runs:,} runs, seed {simulation.seed}"
        yield _listing(each.ladder, title, each.simulated)


def _totals(
    by: Sequence[str], names: Sequence[Name], developed: Mapping[Name, Developed]
) -> Listing:
    """They are not added, since one triangle may be paid and another incurred."""
    totals = {}
    places = _places(year for each in developed.values() for year in each.ladder.projections)
    for name, each in developed.items():
        columns = [c for c in (*_ultimates(each.ladder), *each.errors) if c.name != "to_ultimate"]
        totals[name] = [show(column.values[-1], Unit.NUMBER, places) for column in columns]
    rows = [[*name, *totals.get(name, ["n/a"] * len(columns))] for name in names]
    return Listing("The total of each triangle", [*by, *(c.heading for c in columns)], rows)


def _places(projections: Iterable[Projection]) -> int:
    largest = max(abs(year.latest) for year in projections)
    return 0 if largest >= 1000 else 2 if largest >= 10 else 4


def _ultimates(ladder: ChainLadder) -> list[Column]:
    def summed(name: str, values: list[Decimal]) -> Column:
        return Column(name, name.capitalize(), [*values, sum(values, Decimal(0))])

    years = ladder.projections
    return [
        summed("latest", [year.latest for year in years]),
        Column("to_ultimate", "To ultimate", [year.to_ultimate for year in years]),
        summed("ultimate", [year.ultimate for year in years]),
        summed("reserve", [year.reserve for year in years]),
    ]


def _rows(ladder: ChainLadder, columns: list[list[str]], total: str) -> list[list[str]]:
    labels = [*(str(year.origin) for year in ladder.projections), total]
    return [[label, *("".join(c[at : at + 1]) for c in columns)] for at, label in enumerate(labels)]


def _factors(ladder: ChainLadder) -> Listing:
    def row(ages: str, basis: str, *factors: Decimal) -> list[str]:
        return [ages, basis, *(show(factor, Unit.FACTOR, 4) for factor in factors)]

    def links(step: Step) -> str:
        count = len(step.origins)
        return f"{count} link{'s' * (count > 1)}" if count else "selected"

    choices, tail = ladder.choices, ladder.choices.tail
    rows = [
        row(f"{step.age}-{step.next_age}", links(step), step.factor, ladder.to_ultimate[step.age])
        for step in ladder.steps
    ]
    basis = tail.replace("_", " ") if isinstance(tail, str) else "none" if tail == 1 else "given"
    rows.append(row("Tail", basis, ladder.tail, ladder.tail))
    drops = {"highest": choices.drop_high, "lowest": choices.drop_low}
    dropped = " and ".join(name for name, drop in drops.items() if drop)
    title = choices.averaging.label + (f", less the {dropped} link" if dropped else "")
    return Listing(title, ("Months", "From", "Factor", "To ultimate"), rows)


def _listing(ladder: ChainLadder, title: str, columns: Sequence[Column]) -> Listing:
    places = _places(ladder.projections)
    shown = [
        [show(value, Unit.NUMBER, 4 if name == "to_ultimate" else places) for value in values]
        for name, _, values in columns
    ]
    headings = ["Origin", *(column.heading for column in columns)]
    return Listing(title, headings, _rows(ladder, shown, "Total"))
