"""lossrev.develop: triangles, taken to ultimates by the chain ladder."""

from typing import Unpack

from lossrev.api.develop.choices import USUAL_AVERAGE, choices_of, simulation_of
from lossrev.api.develop.one import Asked
from lossrev.api.develop.several import develop_each
from lossrev.api.develop.through import Through
from lossrev.api.develop.triangles import read_triangles
from lossrev.api.flags import One, Pairs, Several, check_switches, columns_of, flag, pairs, text
from lossrev.api.reading import Data, TriangleFlags, path_or_frame, reading_of
from lossrev.api.result import Result
from lossrev.tables.headers import SOLE


def develop(
    source: Data,
    *,
    measure: str | None = None,
    where: Pairs = None,
    by: Several = None,
    through: One | None = None,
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

    `source` is a path, or a polars or pandas frame, with a triangle, long or wide. The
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
        column = text(measure) or SOLE
    with flag("--where"):
        chosen = pairs(where, "COLUMN=VALUE")
    with flag("--by"):
        apart = columns_of(by)
    with flag("--through"):
        last = None if through is None else Through.named(text(through), reading.date_order)
    simulation = simulation_of(bootstrap=bootstrap, seed=seed, percentiles=percentiles)

    table = read_triangles(path_or_frame(source), reading, column, chosen, apart)
    asked = Asked(reading=reading, through=last, mack=mack, simulation=simulation)
    return develop_each(table, column, apart, choices, asked)
