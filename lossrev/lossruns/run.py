"""One file or sheet as checked rows: dates as dates, and amounts in cents.

A claim number is kept as a 64-bit fingerprint, which is quick to compare and small to hold.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import reduce
from itertools import islice
from operator import or_
from typing import TypeAlias

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.lossruns.amounts import to_cents
from lossrev.lossruns.cells import (
    Cells,
    claim_numbers,
    has_code,
    spellings_of,
    to_closed,
    to_dates,
    trimmed,
)
from lossrev.lossruns.columns import DATES, MONEY, OPTIONAL_DATES, find_columns
from lossrev.lossruns.findings import Findings
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.sheets import Batch, Sheet
from lossrev.lossruns.totals import check_totals, sort_rows
from lossrev.tables.sniffing import find_date_order, find_decimal_mark

Progress: TypeAlias = Callable[[str], None]

MOST_ROWS = 500_000_000
_SAMPLE = 1_000
_TIME = r"[T :]\d\d?:\d\d.*$"


class Run:
    def __init__(self, sheet: Sheet, rules: Rules, findings: Findings) -> None:
        self.sheet, self.rules, self.findings = sheet, rules, findings
        self.columns = find_columns(sheet.header, Source(sheet.name, sheet.header_line), rules)
        findings.notes += self.columns.described(rules)
        if rules.transactions and (heading := self.columns.valuation_as_transaction(rules)):
            findings.caution(
                f"'{heading}' dates the transactions, so amounts are added from date to date; "
                "if each row is a claim's total to date, leave out --transactions"
            )
        findings.files.append(sheet.name)
        self.file = len(findings.files) - 1
        self.decimal_mark = rules.reading.decimal_mark
        self.day_types = {name: pl.Categorical(pl.Categories.random()) for name in DATES}
        self.types: dict[int, pl.DataType] = {}

    def read(self, progress: Progress) -> pl.DataFrame:
        parts, totals = [], []
        for batch, share in _read_ahead(self.sheet.batches(self.types)):
            claims, more_totals, remarks = sort_rows(batch, self.columns, self.rules)
            cause = "a row with one cell is not a claim, and is left out"
            self.findings.warn(remarks.with_columns(file=self.file), cause)
            totals += more_totals.rows(named=True)
            if len(claims):
                self._find_decimal_mark(claims)
                parts.append(self._converted(claims))
                self._hope_for_types()
                if claims["line"][-1] > MOST_ROWS:
                    raise refusal(Source(self.sheet.name), f"is over {MOST_ROWS:,} rows long")
            done = f"{sum(map(len, parts)):,} rows" + (f", {share:.0%}" if share else "")
            progress(f"Reading {self.sheet.name}: {done}")
        if not parts:
            raise refusal(Source(self.sheet.name), "there are no claims under the header")
        rows = pl.concat(parts)
        parts.clear()
        rows = self._with_dates(rows)
        if totals and not self.findings.has_refused:
            check_totals(totals, rows, self.columns, self.decimal_mark or "point", self.rules,
                         self.findings)  # fmt: skip
        return self._with_amounts(rows)

    def _cells(self, rows: pl.DataFrame, at: int, name: str = "") -> Cells:
        heading = self.sheet.header[at]
        return Cells(rows[name or str(at)], rows["line"], heading, self.file, self.findings)

    def _locate(self, columns: Sequence[Cells]) -> Callable[[str], Source]:
        return lambda text: next(filter(None, (cells.find(text) for cells in columns)))

    def _find_decimal_mark(self, claims: pl.DataFrame) -> None:
        """The first amounts with a point or a comma decide; later ones must then agree."""
        money = [self._cells(claims, at) for at in self.columns.of(MONEY)]
        money = [cells for cells in money if cells.values.dtype == pl.String]
        if self.decimal_mark or not money:
            return
        texts = pl.concat([cells.texts for cells in money])
        marked = texts.filter(texts.str.contains("[.,]"))
        # One of each shape, such as 9,999.99, and then the first few as they come.
        shapes = marked.filter(marked.str.replace_all("[1-9]", "9").is_first_distinct())
        sample = [*marked.head(_SAMPLE), *shapes.head(_SAMPLE)]
        if sample:
            self.decimal_mark = find_decimal_mark(
                sample, self.sheet.delimiter, self.rules.reading, self._locate(money)
            )

    def _hope_for_types(self) -> None:
        """What polars may parse for itself from here on. Not dates, whose order it would guess."""
        has_points = self.decimal_mark == "point" or (
            not self.decimal_mark and self.sheet.delimiter == ","
        )
        texts = self.columns.of(["claim", *DATES])
        for at in (at for at in self.columns.of(MONEY) if at not in texts):
            self.types[at] = pl.Float64() if has_points else pl.Int64()

    def _converted(self, claims: pl.DataFrame) -> pl.DataFrame:
        places, rules = self.columns.places, self.rules
        found = {"line": claims["line"], "claim": self._fingerprints(claims)}
        for name in (name for name in DATES if name in places):
            found[name] = _day_texts(claims[str(*places[name])], self.day_types[name])
        for at in self.columns.of(MONEY):
            found[str(at)] = to_cents(self._cells(claims, at), self.decimal_mark or "point", rules)
        for at in places.get("status", ()):
            found["closed"] = to_closed(self._cells(claims, at), rules)
        if codes := self.columns.codes:
            coded = (has_code(self._cells(claims, at), codes[at], rules) for at in codes)
            found["excluded"] = reduce(or_, coded)
        found["file"] = pl.repeat(self.file, len(claims), dtype=pl.UInt16, eager=True)
        return pl.DataFrame({name: column.rechunk() for name, column in found.items()})

    def _fingerprints(self, claims: pl.DataFrame) -> pl.Series:
        first, *others = (self._cells(claims, at) for at in self.columns.places["claim"])
        names = claim_numbers(first)
        for cells in others:
            names = names + " / " + cells.texts.str.to_uppercase().fill_null("")
        prints = names.hash()
        self.findings.remember(names, prints)
        return prints

    def _with_dates(self, rows: pl.DataFrame) -> pl.DataFrame:
        dated = {
            name: self._cells(rows, self.columns.places[name][0], name)
            for name in DATES
            if name in rows.columns
        }
        spellings = (trimmed(spellings_of(cells.values)) for cells in dated.values())
        texts = pl.concat(spellings).drop_nulls().sort()
        doubtful = texts.filter(~texts.str.contains(r"^\d{4}-"))
        order = find_date_order(doubtful, self.rules.reading, self._locate(list(dated.values())))
        return rows.with_columns(
            to_dates(cells, order, name not in OPTIONAL_DATES, self.rules).alias(name)
            for name, cells in dated.items()
        )

    def _with_amounts(self, rows: pl.DataFrame) -> pl.DataFrame:
        amounts = {
            name: pl.sum_horizontal(map(str, places)) if places[1:] else pl.col(str(places[0]))
            for name, places in self.columns.places.items()
            if name in MONEY
        }
        if "case_reserve" in amounts:
            amounts["incurred"] = amounts["paid"] + amounts.pop("case_reserve")
        return rows.with_columns(**amounts).drop(str(at) for at in self.columns.of(MONEY))


def _day_texts(days: pl.Series, categories: pl.Categorical) -> pl.Series:
    """Dates are parsed last, when the whole file has shown whether days or months lead."""
    if days.dtype == pl.Date:
        return days
    days = days.cast(pl.String)
    if ":" in days.head(_SAMPLE).str.join("").item():
        days = days.str.replace(_TIME, "")  # or no two would be alike
    if days[0] == days[-1] and days.eq_missing(days[0]).all():  # as one run's valuation dates are
        return days.head(1).cast(categories).new_from_index(0, len(days))
    return days.cast(categories)


def _read_ahead(batches: Iterator[Batch]) -> Iterator[Batch]:
    """The next batch is read while this one is converted; but the first decides the types."""
    yield from islice(batches, 1)
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while batch := coming.result():
            coming = reader.submit(next, batches, None)
            yield batch
