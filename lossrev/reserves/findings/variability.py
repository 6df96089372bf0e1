"""Mack's and the bootstrap's ranges for the paid chain ladder, on the exhibit `variability`."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from lossrev.figures import Expr, Figure, Ledger, Values, current, exp, ln, record
from lossrev.figures.expressions import Cells, Slopes, Undefined, Wording
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Book
from lossrev.reserves.development.triangles import SPACING
from lossrev.reserves.findings.inputs import VariabilitySettings
from lossrev.reserves.findings.totals import Item, Range

_Z = Decimal("1.644854")  # the normal distribution's 95th percentile
_Amounts = tuple[tuple[int, int, Decimal], ...]  # year, age and amount


@record
class Spread:
    name: str
    mean: Figure
    error: Figure
    percentiles: tuple[Figure, Figure]
    reserves: tuple[Figure, Figure]  # the percentiles, scaled to the central reserves


@record
class Variability:
    spreads: Sequence[Spread]  # Mack's, and the bootstrap's
    instability: Callable[[], str | None]  # of the bootstrap, once it is settled


class _Results(NamedTuple):
    ladder: float
    mack_error: float
    mean: float
    error: float
    low: float
    high: float
    warning: str | None


@lru_cache(maxsize=4)
def _measure(amounts: _Amounts, runs: int, seed: int) -> _Results:
    """On the all-year weighted links, whichever the study selects."""
    from lossrev.methods.uncertainty import mack_errors, simulate  # slow, and few studies need it

    rows: dict[int, dict[int, Decimal]] = {}
    for year, age, amount in amounts:
        rows.setdefault(year, {})[age] = amount
    paid = Triangle.of_rows("Paid losses", rows, SPACING)
    mack, outcomes = mack_errors(paid), simulate(paid, runs, seed).of_the_total
    [low], [high] = outcomes.percentiles([5, 95])
    return _Results(
        ladder=mack.reserves,
        mack_error=mack.total,
        mean=outcomes.means[0],
        error=outcomes.errors[0],
        low=low,
        high=high,
        warning=outcomes.warning,
    )


class _Statistic(Expr):
    """A result of numpy's work on a whole triangle. It follows the data, but has no formula."""

    __slots__ = ("name", "pick", "places", "settings")

    def __init__(
        self,
        name: str,
        pick: Callable[[_Results], float],
        paid: Triangle[Figure],
        settings: VariabilitySettings,
    ) -> None:
        grid = paid.regular
        self.places = [(year, age) for age in grid for year in grid[age]]
        self.args = tuple(grid[age][year] for year, age in self.places)
        self.name, self.pick, self.settings = name, pick, settings

    def _results(self, value: Values) -> _Results:
        cells = zip(self.places, self.args, strict=True)
        amounts = tuple((year, age, cell.compute(value)) for (year, age), cell in cells)
        return _measure(amounts, self.settings.runs, self.settings.seed)

    def warning(self) -> str | None:
        try:
            return self._results(current).warning
        except ValueError:  # the study settled, so every statistic is overridden
            return None

    def compute(self, value: Values) -> Decimal:
        try:
            result = self.pick(self._results(value))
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
    book: Book, settings: VariabilitySettings | None, paid: Triangle[Figure], totals: Range
) -> Variability | None:
    if settings is None or not paid.has_history:
        return None
    ledger = book.within("variability", exhibit="variability").ledger
    added = totals.added
    central = totals.central[Item.RESERVES] - added

    def statistic(name: str, pick: Callable[[_Results], float]) -> _Statistic:
        return _Statistic(name, pick, paid, settings)

    def moments(part: Ledger, mean: Expr, error: Expr) -> tuple[Figure, Figure]:
        return part.dollars("mean", "Reserves", mean), part.dollars(
            "error", "Standard error", error
        )

    def spread(part: Ledger, mean: Figure, error: Figure, low: Expr, high: Expr) -> Spread:
        fifth = part.dollars("percentile_5", "5th percentile", low)
        last = part.dollars("percentile_95", "95th percentile", high)
        reserves = (
            part.dollars("low", "Low reserves", central * fifth / mean + added),
            part.dollars("high", "High reserves", central * last / mean + added),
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
    average = statistic(f"mean over {runs}", lambda found: found.mean)
    deviation = statistic(f"standard deviation over {runs}", lambda found: found.error)
    mean, error = moments(part, average, deviation)
    low = statistic(f"5th percentile of {runs}", lambda found: found.low)
    high = statistic(f"95th percentile of {runs}", lambda found: found.high)
    return Variability(
        spreads=[by_mack, spread(part, mean, error, low, high)], instability=average.warning
    )
