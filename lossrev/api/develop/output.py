"""A chain ladder's results, as the columns of --csv and as tables to read."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from lossrev.api.develop.choices import Simulation
from lossrev.api.develop.ladder import ChainLadder, Step
from lossrev.api.result import Listing, Output
from lossrev.figures import Unit, show
from lossrev.render.csv_files import digits


class Column(NamedTuple):
    name: str
    heading: str
    values: Sequence[Decimal]  # by origin, then the total if it has one


def measured(name: str, heading: str, values: Sequence[float]) -> Column:
    """A float's last digits are noise, most visibly where it should be zero."""
    return Column(name, heading, [Decimal(f"{round(value, 9):.12g}") for value in values])


def output(
    ladder: ChainLadder,
    errors: Sequence[Column],
    simulation: Simulation | None,
    simulated: Sequence[Column],
) -> Output:
    ultimates = [*_ultimates(ladder), *errors]
    listings = [_factors(ladder), _listing(ladder, "Ultimates", ultimates)]
    if simulation:
        title = f"Bootstrap of the reserve: {simulation.runs:,} runs, seed {simulation.seed}"
        listings.append(_listing(ladder, title, simulated))
    columns = [*ultimates, *simulated]
    return Output(
        columns={"origin": str, **{column.name: float for column in columns}},
        rows=_rows(ladder, [list(map(digits, column.values)) for column in columns], "total"),
        listings=listings,
    )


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
    largest = max(abs(year.latest) for year in ladder.projections)
    places = 0 if largest >= 1000 else 2 if largest >= 10 else 4
    shown = [
        [show(value, Unit.NUMBER, 4 if name == "to_ultimate" else places) for value in values]
        for name, _, values in columns
    ]
    headings = ["Origin", *(column.heading for column in columns)]
    return Listing(title, headings, _rows(ladder, shown, "Total"))
