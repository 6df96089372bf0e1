"""Mack's and the bootstrap's ranges for the paid chain ladder, beside the judgmental range."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from lossrev.figures import Expr, Figure, Ledger, Values, current, exp, ln, record
from lossrev.figures.expressions import Cells, Slopes, Undefined, Wording
from lossrev.reserves.columns import Book
from lossrev.reserves.development.triangles import STEP, Triangle
from lossrev.reserves.findings.totals import Findings, Item
from lossrev.reserves.settings import VariabilitySettings
from lossrev.reserves.topics import Topic

_Z = Decimal("1.644854")  # the normal distribution's 95th percentile
_Amounts = tuple[tuple[int, int, Decimal], ...]  # row, column and amount


@record
class Spread:
    name: str
    mean: Figure
    error: Figure
    percentiles: tuple[Figure, Figure]
    reserves: tuple[Figure, Figure]  # the percentiles, scaled to the central reserves


@record
class Variability:
    spreads: Sequence[Spread]


class _Results(NamedTuple):
    ladder: float
    mack_error: float
    mean: float
    error: float
    low: float
    high: float


@lru_cache(maxsize=4)
def _measure(amounts: _Amounts, runs: int, seed: int) -> _Results:
    import numpy as np  # slow to import, and few studies need it

    from lossrev.methods.bootstrap import bootstrap
    from lossrev.methods.mack import mack

    rows, columns, values = zip(*amounts, strict=True)
    cumulative = np.full((max(rows) + 1, max(columns) + 1), np.nan)
    cumulative[rows, columns] = [float(value) for value in values]
    cumulative = cumulative[np.isfinite(cumulative).any(axis=1)]
    errors, totals = mack(cumulative), bootstrap(cumulative, runs, seed).reserves.sum(axis=1)
    low, high = np.percentile(totals, [5, 95])
    results = (
        errors.reserves.sum(),
        errors.total_error,
        totals.mean(),
        totals.std(ddof=1),
        low,
        high,
    )
    return _Results(*map(float, results))


class _Statistic(Expr):
    """A result of numpy's work on a whole triangle. It follows the data, but has no formula."""

    __slots__ = ("name", "pick", "places", "settings")

    def __init__(
        self,
        name: str,
        pick: Callable[[_Results], float],
        paid: Triangle,
        settings: VariabilitySettings,
    ) -> None:
        grid = paid.regular
        first_age, first_year = min(grid), min(min(column) for column in grid.values())
        cells = [(year, age) for age in grid for year in grid[age]]
        self.args = tuple(grid[age][year] for year, age in cells)
        self.places = [(year - first_year, (age - first_age) // STEP) for year, age in cells]
        self.name, self.pick, self.settings = name, pick, settings

    def compute(self, value: Values) -> Decimal:
        cells = zip(self.places, self.args, strict=True)
        amounts = tuple((row, column, cell.compute(value)) for (row, column), cell in cells)
        try:
            result = self.pick(_measure(amounts, self.settings.runs, self.settings.seed))
        except ValueError as error:
            raise Undefined(f"cannot be measured: {error}", self.args[0]) from None
        if not Decimal(result).is_finite():
            raise Undefined("cannot be measured from this triangle", self.args[0])
        return Decimal(round(result))

    def words(self, wording: Wording) -> str:
        return f"{self.name} of ({wording.listing(self.args, '; ')})"

    def excel(self, cells: Cells) -> str:
        """The workbook cannot redo the work, so it refuses to show a stale result."""
        whole = sum(cell.compute(current) for cell in self.args)
        unchanged = f"ABS(SUM({cells.arguments(self.args)})-{whole:f})<0.005"
        return f"IF({unchanged},{self.compute(current)},NA())"

    def slopes(self, value: Values) -> Slopes:
        return ()


def measure_variability(
    book: Book, settings: VariabilitySettings | None, paid: Triangle, findings: Findings
) -> Variability | None:
    if settings is None:
        return None
    if not paid.has_history:
        book.ledger.problems.add(settings.source, "statistical ranges need a paid triangle")
        return None
    ledger = book.within("variability", topic=Topic.VARIABILITY).ledger
    central = findings.central[Item.RESERVES]

    def statistic(name: str, pick: Callable[[_Results], float]) -> Expr:
        return _Statistic(name, pick, paid, settings)

    def moments(part: Ledger, mean: Expr, error: Expr) -> tuple[Figure, Figure]:
        return part.dollars("mean", "Reserves", mean), part.dollars(
            "error", "Standard error", error
        )

    def spread(part: Ledger, mean: Figure, error: Figure, low: Expr, high: Expr) -> Spread:
        fifth = part.dollars("percentile_5", "5th percentile", low)
        last = part.dollars("percentile_95", "95th percentile", high)
        reserves = (
            part.dollars("low", "Low reserves", central * fifth / mean),
            part.dollars("high", "High reserves", central * last / mean),
        )
        return Spread(
            name=part.context[-1],
            mean=mean,
            error=error,
            percentiles=(fifth, last),
            reserves=reserves,
        )

    part = ledger.within("mack", "Mack, lognormal")
    mean, error = moments(
        part,
        statistic("chain ladder reserves", lambda found: found.ladder),
        statistic("Mack's standard error", lambda found: found.mack_error),
    )
    variance = ln(1 + (error / mean) ** 2)
    low, high = (mean * exp(z * variance ** Decimal("0.5") - variance / 2) for z in (-_Z, _Z))
    by_mack = spread(part, mean, error, low, high)

    part, runs = ledger.within("bootstrap", "Bootstrap"), f"{settings.runs:,} bootstrap runs"
    mean, error = moments(
        part,
        statistic(f"mean over {runs}", lambda found: found.mean),
        statistic(f"standard deviation over {runs}", lambda found: found.error),
    )
    low = statistic(f"5th percentile of {runs}", lambda found: found.low)
    high = statistic(f"95th percentile of {runs}", lambda found: found.high)
    return Variability([by_mack, spread(part, mean, error, low, high)])
