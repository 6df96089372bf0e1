"""lossrev.develop: one triangle, taken to ultimates by the chain ladder."""

from typing import Unpack

from lossrev.api.develop.choices import USUAL_AVERAGE, choices_of, simulation_of
from lossrev.api.develop.ladder import chain_ladder
from lossrev.api.develop.output import output
from lossrev.api.develop.remarks import amount_warnings, result_warnings
from lossrev.api.develop.triangles import read_triangle
from lossrev.api.flags import One, Pairs, Several, check_switches, flag, pairs, text, whole
from lossrev.api.reading import Data, TriangleFlags, path_or_frame, reading_of
from lossrev.api.result import Result


def develop(
    source: Data,
    *,
    measure: str | None = None,
    where: Pairs = None,
    through: int | None = None,
    average: str = USUAL_AVERAGE,
    exclude: Several | Pairs = None,
    drop_high: bool = False,
    drop_low: bool = False,
    factor: Pairs = None,
    tail: One | None = None,
    mack: bool = False,
    bootstrap: int | None = None,
    seed: int | None = None,
    percentiles: Several = None,
    **flags: Unpack[TriangleFlags],
) -> Result:
    """Ultimates and reserves by origin, as `lossrev develop` gives them. Nothing is rounded.

    `source` is a path, or a polars or pandas frame, with a cumulative triangle, long or wide. The
    keywords are the command's flags, and a repeatable one takes a list too.

    >>> lossrev.develop("paid.csv", exclude=["2019:12", 2020], tail=1.05, mack=True).to_frame()
    """
    reading = reading_of(develop, flags, TriangleFlags)
    check_switches(drop_high=drop_high, drop_low=drop_low, mack=mack)
    choices = choices_of(
        average=average,
        exclude=exclude,
        drop_high=drop_high,
        drop_low=drop_low,
        factor=factor,
        tail=tail,
    )
    with flag("--measure"):
        column = text(measure)
    with flag("--where"):
        chosen = pairs(where, "COLUMN=VALUE")
    with flag("--through"):
        last_year = None if through is None else whole(through, 0)
    simulation = simulation_of(bootstrap=bootstrap, seed=seed, percentiles=percentiles)

    warnings: list[str] = []
    notes: list[str] = []
    triangle = read_triangle(
        path_or_frame(source), reading, warnings, notes, column, chosen, last_year
    )
    warnings += amount_warnings(triangle)
    ladder = chain_ladder(triangle, choices, warnings)
    warnings += result_warnings(ladder)

    errors, simulated = [], []
    if mack or simulation:
        from lossrev.api.develop.ranges import bootstrap_columns, mack_column  # they bring numpy

        if mack:
            errors = [mack_column(ladder, warnings)]
        if simulation:
            simulated = bootstrap_columns(ladder, simulation, warnings, beside_mack=mack)
    return Result(output(ladder, errors, simulation, simulated), warnings, notes)
