"""A large table's totals, each checked against the rows that it may be of."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import polars as pl

from lossrev.figures import Source
from lossrev.tables.large.amounts import parse_amount
from lossrev.tables.large.places import Places
from lossrev.tables.large.problems import RowProblems
from lossrev.tables.reading import Reading
from lossrev.tables.totals import is_off_by_rounding

_DOLLAR, _EXACT = Decimal(100), Decimal(0)  # in cents
_BLOCKS = 200  # subtotals that one total may span, short of the whole file


def check_totals(
    totals: Sequence[dict[str, Any]],
    rows: pl.DataFrame,
    header: Sequence[str],
    places: Places,
    decimal_mark: str,
    reading: Reading,
    problems: RowProblems,
) -> None:
    """Each total must be the sum of a block of rows beside it, of one date, or of the file."""
    file, lines = problems.files[-1], [total["line"] for total in totals]
    if reading.totals == "skip":
        problems.notes.append(f"{file}: {_counted(file, lines)} left out unchecked")
        return
    for at in places.amounts:
        sums = _Sums(rows, str(at), lines, places.subtotals_by)
        for number, total in enumerate(totals):
            source = Source(file, total["line"], header[at])
            try:
                if total[str(at)]:
                    stated = parse_amount(total[str(at)], decimal_mark, reading)
                    if remark := sums.check(number, stated, reading):
                        problems.caution(f"{source}: {remark}")
            except ValueError as error:
                problems.refuse_at(source, str(error))
    problems.notes.append(f"{file}: {_counted(file, lines)} checked and left out")


def _counted(file: str, lines: Sequence[int]) -> str:
    if lines[1:]:
        return f"{len(lines):,} totals rows are"
    return f"the totals in {Source(file, lines[0]).position} are"


class _Sums:
    """The sums, in cents, that the totals rows of one column may hold."""

    def __init__(
        self, rows: pl.DataFrame, column: str, total_lines: Sequence[int], by: str
    ) -> None:
        ends = rows["line"].search_sorted(pl.Series(total_lines, dtype=pl.UInt32))
        self._above = [(0, 0)]  # rows and cents above each totals row, then in the whole file
        for end in (*ends, len(rows)):
            count, cents = self._above[-1]
            self._above.append((end, cents + int(rows[column][count:end].sum())))
        self._wholes = [self._above[-1]]
        if by in rows.columns:
            by_date = rows.group_by(by).agg(pl.len(), pl.sum(column))
            self._wholes += [(count, cents) for _, count, cents in by_date.rows()]
        self._in_dollars = (rows[column] % 100 == 0).all()

    def check(self, number: int, stated: Decimal, reading: Reading) -> str:
        """A remark if the total is off by rounding alone. Raises ValueError if by more."""
        count, cents = self._above[number + 1]
        others = (self._above[0], *self._above[max(0, number - _BLOCKS) : number + 3])
        blocks = [(abs(count - n), cents - c if n < count else c - cents) for n, c in others]
        sums = [block for block in (*blocks, *self._wholes) if block[0]]
        count, nearest = min(sums, key=lambda block: abs(block[1] - stated))
        gap = abs(nearest - stated)
        if gap <= Decimal("0.5"):
            return ""
        cause = (
            f"the total is {stated / 100:,.2f}, but its {count:,} rows add up to "
            f"{Decimal(nearest) / 100:,.2f}, off by {gap / 100:,.2f}"
        )
        # Cents are exact, so only what is shown in whole dollars can have been rounded.
        if is_off_by_rounding(
            stated,
            Decimal(nearest),
            count,
            total_unit=_EXACT if stated % _DOLLAR else _DOLLAR,
            row_unit=_DOLLAR if self._in_dollars else _EXACT,
        ):
            return f"{cause}, which is taken for rounding"
        raise ValueError(f"{cause}; correct the file, or {reading.advice('totals', 'skip')}")
