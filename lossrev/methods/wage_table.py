"""The wage distribution table, and reading between its rows.

At a ratio R to the average wage, A percent of workers earn no more than R, and they earn B percent
of all wages. Wages limited to R are then W = B + R × (100 − A), and W's slope is 100 − A. So each
row gives both a point of W and its slope, and a cubic Hermite curve joins the rows.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

from lossrev.figures import Expr, Figure, Ledger, entry, least, look_up, record, row_of, total
from lossrev.figures.expressions import Wording, current
from lossrev.figures.functions import Where

INTERPOLATED = "Interpolated: the wage table has no row for this ratio."


class _UpToTheEnd(Where):
    """The last ratio of a table in place of one that is past it, and worded so."""

    __slots__ = ()

    def words(self, wording: Wording) -> str:
        is_past, _, ratio = self.args
        own = ratio.words(wording)
        return f"the last ratio, since {own} is past it" if is_past.compute(current) else own


@record
class WageRow:
    ratio: Figure
    workers: Figure  # A
    wages: Figure  # B
    limited: Figure  # W


@record
class Reading:
    workers: Figure
    wages: Figure


def wage_row(book: Ledger, ratio: Figure, workers: Figure, wages: Figure) -> WageRow:
    limited = book.factor("limited", "Limited wages", wages + ratio * (100 - workers), places=4)
    return WageRow(ratio=ratio, workers=workers, wages=wages, limited=limited)


@record
class WageTable:
    rows: Sequence[WageRow]  # two or more, in order of ratio

    @cached_property
    def _columns(self) -> tuple[tuple[Figure, ...], ...]:
        return tuple(
            zip(*((r.ratio, r.workers, r.wages, r.limited) for r in self.rows), strict=True)
        )

    def check(self, book: Ledger) -> None:
        for lower, upper in pairwise(self.rows):
            book.require(lower.ratio < upper.ratio, upper.ratio, "the ratios must rise row by row")
            for before, after in (lower.workers, upper.workers), (lower.wages, upper.wages):
                book.require(before <= after, after, "a cumulative percentage cannot fall")
        top = self.rows[-1]
        for last in top.workers, top.wages:
            book.require(last <= 100, last, "a percentage of the whole cannot be above 100")
        # Wages limited to any ratio are at most all wages, give or take the table's rounding.
        cause = "expected a ratio such as 1.5, with workers and wages out of 100, as in 85.2"
        book.require(top.limited <= 101, top.workers, cause)
        cause = "the lower paid cannot earn more than their share: are workers and wages swapped?"
        lead = total(row.workers - row.wages for row in self.rows)
        book.require(lead >= 0, self.rows[0].wages, cause)

    def read(self, book: Ledger, wanted: Figure) -> Reading:
        """Past the end of a table that reaches all workers and wages, A and B stay at 100."""
        ratios, workers, wages, limited = self._columns
        top = self.rows[-1]
        is_past = least(wanted > top.ratio, top.workers.equals(100), top.wages.equals(100)) > 0
        is_whole = top.workers.as_read == top.wages.as_read == 100
        ratio = _UpToTheEnd([is_past, top.ratio, wanted]) if is_whole else wanted
        row = book.number("row", "Row of the wage table", row_of(ratio, ratios, "the wage table"))

        def ends(column: Sequence[Figure]) -> tuple[Expr, Expr]:
            return entry(column, row), entry(column, row + 1)

        (r0, r1), (a0, a1), (w0, w1) = ends(ratios), ends(workers), ends(limited)
        width = book.factor("width", "Width of the interval", r1 - r0, places=2)
        t = book.factor("step", "Way across the interval", (ratio - r0) / width, places=4)
        chord = book.factor("chord", "Average slope of limited wages", (w1 - w0) / width, places=4)
        slopes = t * (3 - 2 * t) * chord + (1 - t) ** 2 * (100 - a0) - t * (1 - t) * (100 - a1)
        on_curve = w0 + width * t * slopes
        curve = book.factor("limited", "Limited wages on the curve", on_curve, places=4)
        a_between = book.factor(
            "workers_on_curve",
            "A on the curve between rows",
            6 * t * (1 - t) * (100 - chord) + (1 - t) * (1 - 3 * t) * a0 + t * (3 * t - 2) * a1,
            places=4,
        )
        a = book.factor(
            "workers", "A, percent of workers", look_up(ratio, ratios, workers, a_between), places=4
        )
        b_between = curve - ratio * (100 - a)
        b = book.factor(
            "wages", "B, percent of wages", look_up(ratio, ratios, wages, b_between), places=4
        )
        between = least(t, 1 - t) > 0
        return Reading(workers=a.flag(between, INTERPOLATED), wages=b.flag(between, INTERPOLATED))
