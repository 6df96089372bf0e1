"""What --mack and --bootstrap add, and what they cannot measure."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal

from lossrev.api.develop.choices import Simulation
from lossrev.api.develop.ladder import ChainLadder
from lossrev.api.develop.output import Column, measured
from lossrev.figures import Source, refusal
from lossrev.methods.arrays import Unmeasurable
from lossrev.methods.triangle import Triangle
from lossrev.methods.uncertainty import Links, mack_errors, simulate
from lossrev.render.csv_files import digits
from lossrev.tables.amounts import first_few

MOST_OUTCOMES = 20_000_000  # runs times origins
MOST_DRAWS = 1_000_000_000  # runs times origins times ages


def mack_column(ladder: ChainLadder, warnings: list[str]) -> Column:
    with _measuring(ladder, "--mack", warnings) as (amounts, links):
        errors = mack_errors(amounts, links, float(ladder.tail), ladder.choices.averaging.weighted)
    if errors.outside_the_model:
        warnings.append(
            f"{first_few(errors.outside_the_model)}: Mack's model has no place for negative "
            "amounts or growth from zero, so the standard errors are rough"
        )
    values = [*errors.by_origin.values(), errors.total]
    return measured("std_error", "Mack's standard error", values)


def bootstrap_columns(
    ladder: ChainLadder, simulation: Simulation, warnings: list[str], beside_mack: bool = False
) -> list[Column]:
    if not ladder.choices.averaging.weighted:
        cause = "the bootstrap needs a weighted average, such as weighted_all_years"
        raise refusal(Source("--bootstrap"), cause)
    with _measuring(ladder, "--bootstrap", warnings) as (amounts, links):
        most = min(MOST_OUTCOMES, MOST_DRAWS // len(amounts.ages)) // len(amounts.rows)
        if simulation.runs > most:
            raise refusal(Source("--bootstrap"), f"a triangle of this size allows {most:,} runs")
        outcomes = simulate(amounts, simulation.runs, simulation.seed, links, float(ladder.tail))
    if outcomes.warning:
        warnings.append(outcomes.warning)
    levels = simulation.percentiles
    percentiles = zip(map(digits, levels), outcomes.percentiles([*map(float, levels)]), strict=True)
    error = "bootstrap_std_error" if beside_mack else "std_error"
    return [
        measured(error, "Standard error", outcomes.errors),
        measured("bootstrap_mean", "Mean", outcomes.means),
        *(measured(f"p{level}", f"{level}%", values) for level, values in percentiles),
    ]


@contextmanager
def _measuring(
    ladder: ChainLadder, flag: str, warnings: list[str]
) -> Iterator[tuple[Triangle[Decimal], Links]]:
    """The amounts, and the links that were averaged. What goes wrong with them is bad input."""
    triangle, source = ladder.triangle, Source(ladder.triangle.label)
    if ladder.choices.selected:
        raise refusal(Source(flag), "a factor given by --factor has no variance to measure")
    if triangle.off_age:
        cause = (
            f"{flag} needs a last valuation at the usual ages; leave this one out with --through"
        )
        raise refusal(source, cause)
    if ladder.tail != 1:
        warnings.append("the tail is taken as known, so the range leaves out its uncertainty")
    try:
        yield triangle.each(lambda amount: amount.value), {s.age: s.origins for s in ladder.steps}
    except Unmeasurable as error:
        step = None if error.link is None else ladder.steps[error.link]
        where = f"from {step.age} to {step.next_age} months " if step else ""
        raise refusal(source, f"no result for {flag}: {where}{error}") from None
