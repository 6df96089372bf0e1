"""The one way from a large sheet to checked rows: dates as dates, and amounts in cents."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import islice
from typing import TypeAlias

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.tables.labels import REMARK_LEFT_OUT
from lossrev.tables.large.amounts import decimal_mark_of, to_cents
from lossrev.tables.large.cells import ColumnCells
from lossrev.tables.large.dates import date_order_of, day_texts, to_dates
from lossrev.tables.large.places import Places
from lossrev.tables.large.problems import RowProblems
from lossrev.tables.large.rows import sort_rows
from lossrev.tables.large.sheets import Batch, Sheet
from lossrev.tables.large.totals import check_totals
from lossrev.tables.reading import Reading

Progress: TypeAlias = Callable[[str], None]
CellsAt: TypeAlias = Callable[[int], ColumnCells]  # a batch's column, by its place in the header
OwnColumns: TypeAlias = Callable[[CellsAt], dict[str, pl.Series]]

MOST_ROWS = 500_000_000


class LargeTable:
    def __init__(
        self, sheet: Sheet, places: Places, reading: Reading, problems: RowProblems
    ) -> None:
        self._sheet, self._places, self._reading, self._problems = sheet, places, reading, problems
        problems.files.append(sheet.name)
        self._file = len(problems.files) - 1
        self._mark = reading.decimal_mark
        self._day_types = {name: pl.Categorical(pl.Categories.random()) for name in places.dates}
        self._types: dict[int, pl.DataType] = {}

    def read(self, own_columns: OwnColumns, progress: Progress) -> pl.DataFrame:
        """`line`, `file`, dates by name, amounts by place, and the caller's own columns."""
        sheet, places, reading, problems = self._sheet, self._places, self._reading, self._problems
        parts, totals, last_line = [], [], 0
        for batch, share in _read_ahead(sheet.batches(self._types)):
            last_line = batch["line"][-1] if len(batch) else last_line
            data, more_totals, remarks = sort_rows(batch, sheet.header, places, reading)
            problems.warn(remarks.with_columns(file=self._file), REMARK_LEFT_OUT)
            totals += more_totals.rows(named=True)
            if len(data):
                parts.append(self._converted(data, own_columns))
                self._hope_for_types()
                if data["line"][-1] > MOST_ROWS:
                    raise refusal(Source(sheet.name), f"is over {MOST_ROWS:,} rows long")
            done = f"{sum(map(len, parts)):,} rows" + (f", {share:.0%}" if share else "")
            progress(f"Reading {sheet.name}: {done}")
        if not parts:
            raise refusal(Source(sheet.name), "there are no claims under the header")
        if sheet.header_rows and (reading.range or sheet.header_rows[0][0] > 1):
            problems.notes.append(f"{sheet.name}: read {sheet.cells_to(last_line)}")
        rows = pl.concat(parts)
        parts.clear()
        rows = self._with_dates(rows)
        if totals and not problems.has_refused:
            mark = self._mark or "point"
            check_totals(totals, rows, sheet.header, places, mark, reading, problems)
        return rows

    def _cells(self, rows: pl.DataFrame, at: int, name: str = "") -> ColumnCells:
        return ColumnCells(
            values=rows[name or str(at)],
            lines=rows["line"],
            heading=self._sheet.header[at],
            file=self._file,
            problems=self._problems,
        )

    def _converted(self, data: pl.DataFrame, own_columns: OwnColumns) -> pl.DataFrame:
        amounts = {str(at): self._cells(data, at) for at in self._places.amounts}
        if not self._mark:  # the first amounts with a point or a comma decide for all
            self._mark = decimal_mark_of([*amounts.values()], self._sheet.delimiter, self._reading)
        found = {"line": data["line"], **own_columns(partial(self._cells, data))}
        for name, at in self._places.dates.items():
            found[name] = day_texts(data[str(at)], self._day_types[name])
        for name, cells in amounts.items():
            found[name] = to_cents(cells, self._mark or "point", self._reading)
        found["file"] = pl.repeat(self._file, len(data), dtype=pl.UInt16, eager=True)
        return pl.DataFrame({name: column.rechunk() for name, column in found.items()})

    def _hope_for_types(self) -> None:
        """What polars may parse for itself from here on. Not dates, whose order it would guess."""
        has_points = self._mark == "point" or (not self._mark and self._sheet.delimiter == ",")
        for at in {*self._places.amounts} - {*self._places.key, *self._places.dates.values()}:
            self._types[at] = pl.Float64() if has_points else pl.Int64()

    def _with_dates(self, rows: pl.DataFrame) -> pl.DataFrame:
        dated = {name: self._cells(rows, at, name) for name, at in self._places.dates.items()}
        order = date_order_of([*dated.values()], self._reading)
        optional = self._places.optional_dates
        return rows.with_columns(
            to_dates(cells, order, name not in optional, self._reading).alias(name)
            for name, cells in dated.items()
        )


def _read_ahead(batches: Iterator[Batch]) -> Iterator[Batch]:
    """The next batch is read while this one is converted; but the first decides the types."""
    yield from islice(batches, 1)
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while batch := coming.result():
            coming = reader.submit(next, batches, None)
            yield batch
