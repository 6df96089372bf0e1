"""How far reserves may be out: the one way from a triangle to Mack and the bootstrap.

Both work in numpy, which is slow to import, so import this module only where it is needed.
`links` has, for each age, the origins whose links count; None is all. A tail is taken as known.
Both raise Unmeasurable.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import TypeAlias

import numpy as np

from lossrev.figures import record
from lossrev.methods.arrays import Amounts, Mask, Unmeasurable, latest, linked_amounts, links_in
from lossrev.methods.bootstrap import bootstrap
from lossrev.methods.mack import mack
from lossrev.methods.triangle import Triangle

Links: TypeAlias = Mapping[int, Collection[int]]


@record
class StandardErrors:
    by_origin: Mapping[int, float]
    total: float
    reserves: float  # in total, to the last age
    outside_the_model: Sequence[int]  # origins with a negative amount, or growth from zero


@record
class Outcomes:
    """Simulated reserves. Each statistic has an entry for each origin, then one for the total."""

    reserves: Amounts  # a row for each run
    warning: str | None

    @property
    def of_the_total(self) -> "Outcomes":
        return Outcomes(reserves=self.reserves[:, -1:], warning=self.warning)

    @property
    def means(self) -> list[float]:
        return list(map(float, self.reserves.mean(axis=0)))

    @property
    def errors(self) -> list[float]:
        departures = self.reserves - self.reserves[0]  # exactly 0 where nothing varies
        return list(map(float, departures.std(axis=0, ddof=1)))

    def percentiles(self, levels: Sequence[float]) -> list[list[float]]:
        return [list(map(float, row)) for row in np.percentile(self.reserves, levels, axis=0)]


def mack_errors(
    triangle: Triangle[Decimal], links: Links | None = None, tail: float = 1, weighted: bool = True
) -> StandardErrors:
    with _as_arrays(triangle, links) as (origins, cumulative, chosen):
        result = mack(cumulative, chosen, weighted=weighted)
    earlier, later = linked_amounts(cumulative, chosen)
    outside = ((earlier == 0) & (later != 0)).any(axis=1) | (cumulative < 0).any(axis=1)
    return StandardErrors(
        by_origin=dict(zip(origins, map(float, result.errors * tail), strict=True)),
        total=result.total_error * tail,
        reserves=float(result.reserves.sum()),
        outside_the_model=[origin for origin, odd in zip(origins, outside, strict=True) if odd],
    )


def simulate(
    triangle: Triangle[Decimal], runs: int, seed: int, links: Links | None = None, tail: float = 1
) -> Outcomes:
    with _as_arrays(triangle, links) as (_, cumulative, chosen):
        result = bootstrap(cumulative, runs, seed, chosen)
    reserves = result.reserves * tail + latest(cumulative)[1] * (tail - 1)
    unstable = (
        f"in {result.unstable:,} of {runs:,} runs the amounts under a factor changed sign, so "
        "the bootstrap's mean, standard error and outer percentiles cannot be relied on"
    )
    return Outcomes(
        reserves=np.column_stack([reserves, reserves.sum(axis=1)]),
        warning=unstable if result.unstable else None,
    )


@contextmanager
def _as_arrays(
    triangle: Triangle[Decimal], links: Links | None
) -> Iterator[tuple[list[int], Amounts, Mask]]:
    """The amounts at the regular ages, and the links that count."""
    ages = triangle.ages
    rows = {origin: row for origin, row in triangle.rows.items() if not row.keys().isdisjoint(ages)}
    origins = list(rows)
    cumulative = np.array([[float(row.get(age, np.nan)) for age in ages] for row in rows.values()])
    chosen = None
    if links is not None:
        chosen = np.column_stack([np.isin(origins, list(links[age])) for age in ages[:-1]])
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise"):
            yield origins, cumulative, links_in(cumulative, chosen)
    except FloatingPointError:
        raise Unmeasurable("the amounts differ too widely") from None
