"""lossrev develop"""

import re
from decimal import Decimal
from typing import Annotated, Any, NamedTuple

import typer

from lossrev.api.flags import flag, pairs
from lossrev.api.reading import TriangleFlags, reading_of
from lossrev.cli.options import AsCsv
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_rows
from lossrev.figures import Source, Unit, refusal, show
from lossrev.methods.development import Averaging
from lossrev.render import csv_files
from lossrev.render.csv_files import digits
from lossrev.standalone.chain_ladder import CURVES, ChainLadder, Choices, chain_ladder
from lossrev.standalone.triangle import read_triangle
from lossrev.tables import NUMBER, WHOLE

_PERCENTILES = "5,25,50,75,95,99"


class _Column(NamedTuple):
    name: str
    heading: str
    values: list[Decimal]  # by origin, then the total if it has one


@with_reading_flags(TriangleFlags)
def develop(
    triangle: Annotated[
        str, typer.Argument(metavar="TRIANGLE", help="CSV or xlsx, or - for a pipe.")
    ],
    measure: Annotated[
        str, typer.Option(metavar="COLUMN", help="Which amounts, if the file has several.")
    ] = "",
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Only the rows with this value. Repeatable."),
    ] = None,
    through: Annotated[
        int | None, typer.Option(metavar="YEAR", help="Leave out valuations after this year.")
    ] = None,
    average: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="all_years, latest_3, middle_3_of_5, weighted_latest_3 and so on."
        ),
    ] = "weighted_all_years",
    exclude: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ORIGIN[:AGE]", help="Leave out its link from that age, or all. Repeatable."
        ),
    ] = None,
    drop_high: Annotated[
        bool, typer.Option("--drop-high", help="Leave out the highest link at each age.")
    ] = False,
    drop_low: Annotated[
        bool, typer.Option("--drop-low", help="Leave out the lowest link at each age.")
    ] = False,
    factor: Annotated[
        list[str] | None,
        typer.Option(metavar="AGE=FACTOR", help="Select the factor from this age. Repeatable."),
    ] = None,
    tail: Annotated[
        str, typer.Option(metavar="FACTOR|CURVE", help=f"Given, or fitted: {' or '.join(CURVES)}.")
    ] = "1",
    mack: Annotated[bool, typer.Option("--mack", help="Add Mack's standard errors.")] = False,
    bootstrap: Annotated[
        int | None,
        typer.Option(min=2, metavar="N", help="Simulate N outcomes (over-dispersed Poisson)."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="The bootstrap's seed. [default: 0]")
    ] = None,
    percentiles: Annotated[
        str, typer.Option(metavar="LIST", help=f"Of the bootstrap. [default: {_PERCENTILES}]")
    ] = "",
    as_csv: AsCsv = False,
    **flags: Any,
) -> None:
    """Take one triangle to ultimates by the chain ladder. Nothing is rounded along the way.

    The amounts are cumulative. A long triangle has the columns origin, age and an amount; a wide
    one has its ages across the top.

    Example: lossrev develop paid.csv --tail 1.05 --mack --bootstrap 10000 --seed 1
    """
    reading = reading_of(develop, flags, TriangleFlags)
    with flag("--average"):
        averaging = Averaging.named(average)
    with flag("--exclude"):
        excluded = set(map(_link, exclude or ()))
    with flag("--factor"):
        selected = {WHOLE(age): _factor(text) for age, text in pairs(factor, "AGE=FACTOR").items()}
    with flag("--tail"):
        choices = Choices(averaging, excluded, drop_high, drop_low, selected, _tail(tail))
    with flag("--where"):
        chosen = pairs(where, "COLUMN=VALUE")
    with flag("--percentiles"):
        levels = _percentiles(percentiles or _PERCENTILES)
    if bootstrap is None and (percentiles or seed is not None):
        raise refusal(Source("--percentiles" if percentiles else "--seed"), "needs --bootstrap N")

    ladder = chain_ladder(read_triangle(triangle, reading, measure, chosen, through), choices)
    warnings, columns = list(ladder.warnings), _ultimates(ladder)
    if mack:
        columns.append(_mack(ladder, warnings))
    if bootstrap:
        columns += _bootstrap(ladder, bootstrap, seed or 0, levels, warnings, beside_mack=mack)
    warn(warnings)
    if as_csv:
        rows = _rows(ladder, [list(map(digits, column.values)) for column in columns], "total")
        print(csv_files.as_csv([["origin", *(column.name for column in columns)], *rows]), end="")
    else:
        _print_factors(ladder)
        _print_columns(ladder, "Ultimates", columns[: 4 + mack])
        if bootstrap:
            title = f"Bootstrap of the reserve: {bootstrap:,} runs, seed {seed or 0}"
            _print_columns(ladder, title, columns[4 + mack :])


def _link(text: str) -> tuple[int, int | None]:
    found = re.fullmatch(r" *(\d{1,9})(?: *: *(\d{1,9}))? *", text, re.ASCII)
    if not found:
        raise ValueError(f"expected an origin, or one with an age as in 2005:12, found '{text}'")
    return int(found[1]), int(found[2]) if found[2] else None


def _factor(text: str) -> Decimal:
    factor: Decimal = NUMBER(text)
    if not 0 < factor < 10**6 or "%" in text:
        raise ValueError(f"expected a factor above zero, such as 1.05, found '{text}'")
    return factor


def _tail(text: str) -> Decimal | str:
    curve = text.lower().replace("-", "_")
    if curve[:1].isalpha() and curve not in CURVES:
        raise ValueError(f"expected a factor, {' or '.join(CURVES)}, found '{text}'")
    return curve if curve in CURVES else _factor(text)


def _percentiles(text: str) -> list[Decimal]:
    levels = sorted({NUMBER(part.strip().removesuffix("%")) for part in text.split(",")})
    if levels[0] <= 0 or not 1 <= levels[-1] < 100:
        raise ValueError(f"expected numbers between 0 and 100, such as 5,50,95, found '{text}'")
    return levels


def _ultimates(ladder: ChainLadder) -> list[_Column]:
    def summed(name: str, values: list[Decimal]) -> _Column:
        return _Column(name, name.capitalize(), [*values, sum(values, Decimal(0))])

    years = ladder.projections
    return [
        summed("latest", [year.latest for year in years]),
        _Column("to_ultimate", "To ultimate", [year.to_ultimate for year in years]),
        summed("ultimate", [year.ultimate for year in years]),
        summed("reserve", [year.ultimate - year.latest for year in years]),
    ]


def _measured(name: str, heading: str, values: list[float]) -> _Column:
    """A float's last digits are noise, most visibly where it should be zero."""
    return _Column(name, heading, [Decimal(f"{round(value, 9):.12g}") for value in values])


def _mack(ladder: ChainLadder, warnings: list[str]) -> _Column:
    from lossrev.standalone.ranges import mack_errors

    return _measured("std_error", "Mack's standard error", mack_errors(ladder, warnings))


def _bootstrap(
    ladder: ChainLadder,
    runs: int,
    seed: int,
    levels: list[Decimal],
    warnings: list[str],
    beside_mack: bool,
) -> list[_Column]:
    from lossrev.standalone.ranges import simulate

    result = simulate(ladder, runs, seed, list(map(float, levels)), warnings)
    error = "bootstrap_std_error" if beside_mack else "std_error"
    return [
        _measured(error, "Standard error", result.errors),
        _measured("bootstrap_mean", "Mean", result.means),
        *(
            _measured(f"p{digits(level)}", f"{digits(level)}%", values)
            for level, values in zip(levels, result.percentiles, strict=True)
        ),
    ]


def _rows(ladder: ChainLadder, columns: list[list[str]], total: str) -> list[list[str]]:
    labels = [*map(str, ladder.triangle.amounts), total]
    return [[label, *("".join(c[at : at + 1]) for c in columns)] for at, label in enumerate(labels)]


def _print_factors(ladder: ChainLadder) -> None:
    def row(ages: str, basis: str, *factors: Decimal) -> list[str]:
        return [ages, basis, *(show(factor, Unit.FACTOR, 4) for factor in factors)]

    rows = [
        row(
            f"{step.age}-{step.next_age}",
            f"{len(step.origins)} link{'s' * (len(step.origins) > 1)}"
            if step.origins
            else "selected",
            step.factor,
            ladder.to_ultimate[step.age],
        )
        for step in ladder.steps
    ]
    tail = ladder.choices.tail
    basis = tail.replace("_", " ") if isinstance(tail, str) else "none" if tail == 1 else "given"
    rows.append(row("Tail", basis, ladder.tail, ladder.tail))
    drops = {"highest": ladder.choices.drop_high, "lowest": ladder.choices.drop_low}
    dropped = " and ".join(name for name, drop in drops.items() if drop)
    title = ladder.choices.averaging.label + (f", less the {dropped} link" if dropped else "")
    print_rows(title, ("Months", "From", "Factor", "To ultimate"), rows)


def _print_columns(ladder: ChainLadder, title: str, columns: list[_Column]) -> None:
    largest = max(abs(year.latest) for year in ladder.projections)
    places = 0 if largest >= 1000 else 2 if largest >= 10 else 4
    shown = [
        [show(value, Unit.NUMBER, 4 if name == "to_ultimate" else places) for value in values]
        for name, _, values in columns
    ]
    print_rows(title, ["Origin", *(c.heading for c in columns)], _rows(ladder, shown, "Total"))
