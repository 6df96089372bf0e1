"""Rows that are not claims: empty ones, repeated headers, remarks, and totals to be checked."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import polars as pl

from lossrev.figures import Source
from lossrev.lossruns.amounts import parse_amount
from lossrev.lossruns.columns import DATES, MONEY, Columns
from lossrev.lossruns.findings import Findings
from lossrev.lossruns.rules import Rules
from lossrev.tables.totals import rounding_allowance

_DOLLAR = Decimal(100)
_BLOCKS = 200  # subtotals that one total may span, short of the whole file
_TOTAL = r"(?i)\b(sub ?)?totals?\b|^sum\b|^[\d,]+ (claims|records|rows)$"
_ONLY_TOTAL = r"(?i)^(grand |sub ?)?totals?:?$"


class Sorted(NamedTuple):
    claims: pl.DataFrame
    totals: pl.DataFrame
    remarks: pl.DataFrame


def sort_rows(batch: pl.DataFrame, columns: Columns, rules: Rules) -> Sorted:
    """A row with a claim number and an accident date is a claim, even claim TOTAL-17."""
    claim, accident = (str(columns.places[name][0]) for name in ("claim", "accident_date"))
    is_text = all(batch.schema[str(at)] == pl.String for at in (accident, *columns.of(MONEY)))
    if not (is_text or batch[claim].has_nulls() or batch[accident].has_nulls()):
        return Sorted(batch, batch.clear(), batch.clear())
    odd = pl.col(claim).is_null() | pl.col(accident).is_null()
    if is_text:
        odd |= ~pl.col(accident).str.contains(r"\d") | pl.col(accident).str.contains(_TOTAL)
        odd |= _text(claim).is_null() | _text(claim).str.contains(_ONLY_TOTAL)
    rows = batch.filter(odd)
    if rows.is_empty():
        return Sorted(batch, rows, rows)

    cells = [name for name in batch.columns if name != "line"]
    rows = rows.with_columns(map(_text, cells))

    def filled(places: Sequence[int]) -> pl.Expr:
        return pl.any_horizontal(pl.col(str(at)).is_not_null() for at in places)

    count = pl.sum_horizontal(pl.col(cells).is_not_null())
    is_header = pl.all_horizontal(pl.col(str(at)) == columns.header[at] for at in columns.used)
    has_amounts, undated = filled(columns.of(MONEY)), ~filled(columns.of(DATES))
    labelled = pl.any_horizontal(pl.col(cells).str.contains(_TOTAL))
    is_total = (
        pl.any_horizontal(pl.col({claim, accident}).str.contains(_TOTAL))
        | (labelled & (undated | ~filled([int(claim), int(accident)])))
        | (pl.col(claim).is_null() & undated & has_amounts)
    )
    rows = rows.with_columns(
        kind=pl.when((count == 0) | is_header).then(pl.lit("nothing"))
        .when((count == 1) & (~has_amounts | pl.col("0").str.contains(r"\pL")))
        .then(pl.lit("remark"))
        .when(is_total & (rules.reading.totals != "keep")).then(pl.lit("total"))
    )  # fmt: skip
    claims = batch.filter(~pl.col("line").is_in(rows.drop_nulls("kind")["line"].implode()))
    return Sorted(claims, rows.filter(kind="total"), rows.filter(kind="remark"))


def _text(column: str) -> pl.Expr:
    return pl.col(column).cast(pl.String).str.strip_chars().replace("", None)


def check_totals(
    totals: Sequence[dict[str, Any]],
    rows: pl.DataFrame,
    columns: Columns,
    decimal_mark: str,
    rules: Rules,
    findings: Findings,
) -> None:
    """Each total must be the sum of a block of rows beside it, of one valuation, or of the file."""
    file, lines = findings.files[-1], [total["line"] for total in totals]
    if rules.reading.totals == "skip":
        findings.notes.append(f"{file}: {_counted(file, lines)} left out unchecked")
        return
    for at in columns.of(MONEY):
        sums = _Sums(rows, str(at), lines)
        for number, total in enumerate(totals):
            source = Source(file, total["line"], columns.header[at])
            try:
                if total[str(at)]:
                    stated = parse_amount(total[str(at)], decimal_mark, rules)
                    if remark := sums.check(number, stated, rules):
                        findings.caution(f"{source}: {remark}")
            except ValueError as error:
                findings.refuse_at(source, str(error))
    findings.notes.append(f"{file}: {_counted(file, lines)} checked and left out")


def _counted(file: str, lines: Sequence[int]) -> str:
    if lines[1:]:
        return f"{len(lines):,} totals rows are"
    return f"the totals in {Source(file, lines[0]).position} are"


class _Sums:
    """The sums, in cents, that the totals rows of one column may hold."""

    def __init__(self, rows: pl.DataFrame, column: str, total_lines: Sequence[int]) -> None:
        ends = rows["line"].search_sorted(pl.Series(total_lines, dtype=pl.UInt32))
        self._above = [(0, 0)]  # rows and cents above each totals row, then in the whole file
        for end in (*ends, len(rows)):
            count, cents = self._above[-1]
            self._above.append((end, cents + int(rows[column][count:end].sum())))
        self._wholes = [self._above[-1]]
        if "valuation_date" in rows.columns:
            by_date = rows.group_by("valuation_date").agg(pl.len(), pl.sum(column))
            self._wholes += [(count, cents) for _, count, cents in by_date.rows()]
        self._in_dollars = (rows[column] % 100 == 0).all()

    def check(self, number: int, stated: Decimal, rules: Rules) -> str:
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
        if (self._in_dollars and gap <= rounding_allowance(count, _DOLLAR, stated)) or (
            not stated % _DOLLAR and gap <= _DOLLAR / 2
        ):
            return f"{cause}, which is taken for rounding"
        raise ValueError(f"{cause}; correct the file, or {rules.reading.advice('totals', 'skip')}")
