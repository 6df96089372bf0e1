"""A large table's totals, each checked against the rows that it may be of."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, NamedTuple, cast

import polars as pl

from lossrev.figures import Source
from lossrev.tables.large.kinds import Kind
from lossrev.tables.large.places import Places
from lossrev.tables.large.problems import RowProblems
from lossrev.tables.reading import Reading
from lossrev.tables.totals import is_off_by_rounding

_DOLLAR, _EXACT = Decimal(100), Decimal(0)  # in cents
_BLOCKS = 200  # subtotals among which the nearest sum is looked for
_AS_A_PART = "name the part in a column that holds nothing else, and pass --column part=HEADING"
_IF_NO_TOTAL = {
    Kind.SUBTOTAL: "correct the file",
    Kind.UNLABELLED: "if the row is no total, give it its claim number, or if it is a part of the "
    f"claim above, {_AS_A_PART}",
}


class Groups(NamedTuple):
    """What a total may be of, besides a block of rows."""

    record: str  # the column that the lines of one record share
    dated_by: str
    others: Sequence[pl.Expr]


def check_totals(
    totals: pl.DataFrame,
    rows: pl.DataFrame,
    header: Sequence[str],
    places: Places,
    groups: Groups,
    cents_of: Callable[[str], Decimal],
    reading: Reading,
    problems: RowProblems,
) -> None:
    """Each must be the sum of a block of rows beside it, of one group, or of the file."""
    file, lines = problems.files[-1], totals["line"]
    labels = set(rows["label"].unique()) - {None} if "label" in rows.columns else set()

    @cache
    def sums(at: int, label: str | None) -> _Sums:
        return _Sums(rows if label is None else rows.filter(label=label), str(at), lines, groups)

    def check(number: int, total: dict[str, Any]) -> int:
        """The most rows that one of its amounts is found to be the sum of."""
        counts = [0]
        for at in (at for at in places.amounts if total[str(at)]):
            source = Source(file, total["line"], header[at])
            column = sums(at, total["label"] if total.get("label") in labels else None)
            try:
                stated = cents_of(total[str(at)])
            except ValueError as error:
                if not set(total[str(at)]) <= set("-–— "):
                    problems.refuse_at(source, str(error))
                continue
            count, cause, is_rounding = column.check(number, stated)
            counts.append(count * bool(stated))
            if cause and total["kind"] == Kind.UNDATED:
                source = Source(file, total["line"], header[places.dated_by])
                problems.refuse_at(source, "a date is needed here, but the cell has none")
                break
            if is_rounding:
                problems.caution(f"{source}: {cause}, which is taken for rounding")
            elif cause:
                skip = f"correct the file, or {reading.advice('totals', 'skip')}"
                problems.refuse_at(source, f"{cause}; {_IF_NO_TOTAL.get(total['kind'], skip)}")
        return max(counts)

    skips = reading.totals == "skip"
    counts = [
        2 if skips and total["kind"] != Kind.UNDATED else check(number, total)
        for number, total in enumerate(totals.iter_rows(named=True))
    ]
    guessed = totals.with_columns(count=pl.Series(counts), file=len(problems.files) - 1).filter(
        pl.col("kind").is_in([Kind.UNLABELLED, Kind.UNDATED])
    )
    if not problems.has_refused and not (guessed["count"] > 1).any():
        cause = "this row has the amounts of the one beside it, and no word shows it to be a total"
        problems.refuse(
            guessed.filter(pl.col("text").str.contains(r"\pL")),
            f"{cause}; label it Total, or give it a claim number and a date, or if it is a part of "
            f"the claim above, {_AS_A_PART}",
        )
    problems.warn(
        guessed.filter(skips | (pl.col("count") < 2) | (pl.col("kind") == Kind.UNDATED)),
        "a row with amounts and no date is taken for a total, and left out",
    )
    done = "left out unchecked" if skips else "checked and left out"
    problems.notes.append(f"{file}: {_counted(file, lines)} {done}")


def _counted(file: str, lines: pl.Series) -> str:
    if len(lines) > 1:
        return f"{len(lines):,} totals rows are"
    return f"the totals in {Source(file, lines[0]).position} are"


def _exact(cents: float) -> Decimal:
    """A float holds fractions of a cent."""
    return Decimal(str(round(cents, 4)))


class _Sums:
    """The sums, in cents, that the totals rows of one column may hold."""

    def __init__(self, rows: pl.DataFrame, column: str, lines: pl.Series, groups: Groups) -> None:
        self._rows, self._column, self._groups = rows, column, groups
        self._ends = rows["line"].search_sorted(lines)
        self._above = [(0, _EXACT)]  # above each totals row, then in the whole file
        for end in (*self._ends, len(rows)):
            count, cents = self._above[-1]
            added = cast(float, rows[column][count:end].sum())
            self._above.append((end, cents + _exact(added)))
        self._counts = {cents: count for count, cents in self._above}

    def _by(self, group: pl.Expr) -> list[tuple[int, Decimal]]:
        sums = self._rows.group_by(group.alias("group")).agg(pl.len(), pl.sum(self._column))
        return [(count, _exact(cents)) for _, count, cents in sums.rows()]

    @cached_property
    def _of_dates(self) -> list[tuple[int, Decimal]]:
        by = self._groups.dated_by
        return self._by(pl.col(by)) if by in self._rows.columns else []

    @cached_property
    def _of_groups(self) -> dict[Decimal, int]:
        sums = (*self._of_dates, *(each for by in self._groups.others for each in self._by(by)))
        return {cents: count for count, cents in sums}

    @cached_property
    def _of_records(self) -> list[tuple[int, float]]:
        """Of the record whose lines end at each totals row."""
        record = pl.col(self._groups.record).rle_id()
        so_far = self._rows.select(
            pl.col("line").cum_count().over(record), pl.col(self._column).cum_sum().over(record)
        )
        return so_far[(self._ends.cast(pl.Int64) - 1).clip(0)].rows()

    def check(self, number: int, stated: Decimal) -> tuple[int, str, bool]:
        """The count of its rows, any cause for doubt, and whether rounding explains that."""
        count, cents = self._above[number + 1]
        above, below = (self._counts.get(cents + sign * stated, count) for sign in (-1, 1))
        if above < count or below > count:
            return (count - above if above < count else below - count), "", False
        if len(self._rows) and _exact((record := self._of_records[number])[1]) == stated:
            return record[0], "", False
        if stated in self._of_groups:
            return self._of_groups[stated], "", False

        others = (self._above[0], *self._above[max(0, number - _BLOCKS) : number + 3])
        blocks = [(abs(count - n), cents - c if n < count else c - cents) for n, c in others]
        sums = [block for block in (*blocks, self._above[-1], *self._of_dates) if block[0]]
        count, nearest = min(sums, key=lambda block: abs(block[1] - stated))
        gap = abs(nearest - stated)
        if gap <= Decimal("0.5"):
            return count, "", False
        rows = f"its {count:,} rows add up to" if count > 1 else "the row beside it has"
        cause = (
            f"the total is {stated / 100:,.2f}, but {rows} "
            f"{nearest / 100:,.2f}, off by {gap / 100:,.2f}"
        )
        # Cents are exact, so only what is shown in whole dollars can have been rounded.
        is_rounding = is_off_by_rounding(
            stated,
            nearest,
            count,
            total_unit=_EXACT if stated % _DOLLAR else _DOLLAR,
            row_unit=_DOLLAR if self._is_in_dollars else _EXACT,
        )
        return count, cause, is_rounding

    @cached_property
    def _is_in_dollars(self) -> bool:
        return (self._rows[self._column] % 100 == 0).all()
