"""The one way from a large sheet to checked rows: dates as dates, and amounts in cents."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import TypeAlias

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.tables.labels import NUMBER_ALONE, REMARK_LEFT_OUT
from lossrev.tables.large.amounts import decimal_mark_of, parse_amount, to_cents
from lossrev.tables.large.cells import ColumnCells, trimmed
from lossrev.tables.large.dates import date_order_of, day_texts, to_dates, year_starts
from lossrev.tables.large.fractions import unrounded_cents
from lossrev.tables.large.kinds import TOTALS, Kind, as_text
from lossrev.tables.large.places import Places
from lossrev.tables.large.problems import RowProblems
from lossrev.tables.large.rows import Sorter
from lossrev.tables.large.sheets import Batch, Sheet, Types
from lossrev.tables.large.totals import Groups, check_totals
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading

Progress: TypeAlias = Callable[[str], None]
CellsAt: TypeAlias = Callable[[int], ColumnCells]  # a batch's column, by its place in the header
OwnColumns: TypeAlias = Callable[[CellsAt], dict[str, pl.Series]]

MOST_ROWS = 500_000_000
_SAMPLE = 1_000


def sampled(sheet: Sheet) -> tuple[Sheet, list[list[str]]]:
    """The sheet, still to be read, and the first cells of each of its columns."""
    types: dict[int, pl.DataType] = {}
    rest = sheet.batches(types)
    first = list(islice(rest, 1))

    def batches(hoped: Types) -> Iterator[Batch]:
        for batch in chain(first, rest):
            yield batch
            types.update(hoped)

    names = [str(at) for at in range(len(sheet.header))]
    heads = [batch.head(_SAMPLE).select(map(as_text, names)) for batch, _ in first]
    has_digit = pl.any_horizontal(pl.all().str.contains(r"\d"))  # as a page's header has not
    heads = [head.filter(has_digit) for head in heads]
    cells = [[text or "" for head in heads for text in head[name].to_list()] for name in names]
    return replace(sheet, batches=batches), cells


class LargeTable:
    def __init__(
        self,
        sheet: Sheet,
        places: Places,
        is_heading: IsHeading,
        reading: Reading,
        problems: RowProblems,
    ) -> None:
        self._sheet, self._places, self._reading, self._problems = sheet, places, reading, problems
        problems.files.append(sheet.name)
        self._file = len(problems.files) - 1
        self._mark = reading.decimal_mark
        self._day_types = {name: pl.Categorical(pl.Categories.random()) for name in places.dates}
        self._types: dict[int, pl.DataType] = {}
        self._sorter = Sorter(sheet, places, is_heading, reading)
        self._totals: list[pl.DataFrame] = []
        self._other_header = MOST_ROWS  # its line
        self._compared = {at for each in places.comparisons for at in each.beside}
        self.remarks: list[pl.DataFrame] = []  # line and text, with the titles of later pages
        self.date_order = ""  # if the dates show one

    def read(self, own_columns: OwnColumns, progress: Progress) -> pl.DataFrame:
        """`line`, `file`, any `label`, dates by name, amounts by place, and the caller's columns.

        Amounts are whole cents, or floats if some have a fraction of a cent.
        """
        sheet, parts, last_line = self._sheet, [], 0
        for batch, share in _read_ahead(sheet.batches(self._types)):
            last_line = batch["line"][-1] if len(batch) else last_line
            data, others, keys_are_plain = self._sorter.sort(batch)
            if others is not None:
                self._set_aside(others.with_columns(*self._label(), file=self._file))
            if len(data):
                if data["line"][-1] > self._other_header:
                    cause = "this header is not the first one again; read each table on its own, "
                    advice = self._reading.advice("range", "CELLS")
                    raise refusal(Source(sheet.name, self._other_header), f"{cause}or {advice}")
                parts.append(self._converted(data, keys_are_plain, own_columns))
                self._hope_for_types(data)
                if data["line"][-1] > MOST_ROWS:
                    raise refusal(Source(sheet.name), f"is over {MOST_ROWS:,} rows long")
            done = f"{sum(map(len, parts)):,} rows" + (f", {share:.0%}" if share else "")
            progress(f"Reading {sheet.name}: {done}")
        if not parts:
            self._refuse_undated()
            raise refusal(Source(sheet.name), "there are no claims under the header")
        if sheet.header_rows and (self._reading.range or sheet.header_rows[0][0] > 1):
            self._problems.notes.append(f"{sheet.name}: read {sheet.cells_to(last_line)}")
        rows = pl.concat(parts, how="vertical_relaxed")
        parts.clear()
        return self._with_dates(rows)

    def check_totals(self, rows: pl.DataFrame, groups: Groups) -> None:
        """`rows` are those that were read, less any that the caller found to be totals too."""
        if self._totals and not self._problems.has_refused:
            cents_of = partial(
                parse_amount, decimal_mark=self._mark or "point", reading=self._reading
            )
            totals, header, places = pl.concat(self._totals), self._sheet.header, self._places
            check_totals(
                totals, rows, header, places, groups, cents_of, self._reading, self._problems
            )

    def _refuse_undated(self) -> None:
        for totals in self._totals:
            cause = "a date is needed here, but the cell has none"
            heading = self._sheet.header[self._places.dated_by]
            self._problems.refuse(totals.filter(kind=Kind.UNDATED), cause, heading)
        self._problems.raise_any()

    def _label(self) -> list[pl.Expr]:
        texts = [as_text(str(at)).str.to_lowercase() for at in self._places.labels]
        label = pl.concat_str(texts, separator=" ", ignore_nulls=True) if texts else None
        return [] if label is None else [label.replace("", None).alias("label")]

    def _set_aside(self, others: pl.DataFrame) -> None:
        kind = pl.col("kind")
        remarks = others.filter(kind.is_in([Kind.REMARK, Kind.HEADER]))
        amounts = pl.col([str(at) for at in self._places.amounts])
        is_full = pl.all_horizontal(amounts.str.contains(NUMBER_ALONE).fill_null(False))
        self._problems.warn(remarks.filter(~is_full), REMARK_LEFT_OUT)
        cause = "a row is taken for a subtotal, a count or an average, and left out unchecked"
        self._problems.warn(remarks.filter(is_full), cause)
        self.remarks.append(others.filter(kind != Kind.CONTINUED).select("line", "text"))
        self._other_header = min([self._other_header, *others.filter(kind=Kind.HEADER)["line"]])
        if len(totals := others.filter(kind.is_in(TOTALS))):
            self._totals.append(totals.select(sorted(totals.columns)))
        if not self._places.labels:
            cause = "a row with no claim number is taken for the claim above"
            self._problems.warn(others.filter(kind=Kind.CONTINUED), cause)

    def _cells(self, rows: pl.DataFrame, at: int, name: str = "") -> ColumnCells:
        return ColumnCells(
            values=rows[name or str(at)],
            lines=rows["line"],
            heading=self._sheet.header[at],
            file=self._file,
            problems=self._problems,
        )

    def _converted(
        self, data: pl.DataFrame, keys_are_plain: bool, own_columns: OwnColumns
    ) -> pl.DataFrame:
        places, found = self._places, {"line": data["line"]}
        if places.labels:
            data = data.with_columns(self._label())
            found["label"] = data["label"]
            if data["label"].has_nulls():  # a record's first line may only head those that follow
                names = [str(at) for at in places.amounts]
                data = _with_zeros(data, names, ~_has_any(["label", *names]))
        if names := [str(at) for at in places.alternatives]:
            data = _with_zeros(data, names, _has_any(names))
        amounts = {at: self._cells(data, at) for at in places.amounts}
        if not self._mark:  # the first amounts with a point or a comma decide for all
            self._mark = decimal_mark_of([*amounts.values()], self._sheet.delimiter, self._reading)
        keys = replace(self._cells(data, places.key[0]), is_plain=keys_are_plain)
        found |= own_columns(lambda at: keys if at == places.key[0] else self._cells(data, at))
        for name, at in places.dates.items():
            found[name] = day_texts(data[str(at)], self._day_types[name])
        for at, cells in amounts.items():
            reading = self._lenient if at in places.optional_amounts else self._reading
            found[str(at)] = unrounded_cents(cells, self._mark or "point", reading)
        found["file"] = pl.repeat(self._file, len(data), dtype=pl.UInt16, eager=True)
        rows = pl.DataFrame({name: column.rechunk() for name, column in found.items()})
        self._compare(data, rows)
        return rows

    @property
    def _lenient(self) -> Reading:
        return replace(self._reading, blank_as_zero=True, dashes="zero")

    def _compare(self, data: pl.DataFrame, rows: pl.DataFrame) -> None:
        """What is only compared need not be readable, so its faults are not reported."""
        unheard = RowProblems("")
        unheard.files = self._problems.files
        for at in self._compared - {*self._places.amounts}:
            cells = replace(self._cells(data, at), problems=unheard)
            cents = to_cents(cells, self._mark or "point", self._lenient)
            rows = rows.with_columns(cents.alias(str(at)))
        for read, beside, warning, matters, refuses in self._places.comparisons:
            names = [str(at) for at in (*read, *beside)]
            gap = pl.sum_horizontal(names[: len(read)]) - pl.sum_horizontal(names[len(read) :])
            in_dollars = pl.all_horizontal(pl.col(name) % 100 == 0 for name in names)
            rounding = (len(names) - 1) / 2 * pl.when(in_dollars).then(100).otherwise(1)
            found = rows.filter(gap != 0).filter(
                gap.abs() > rounding, matters(gap) if matters else True
            )
            if not refuses:
                self._problems.warn(found, warning)
            elif len(found):
                self._problems.refuse_at(Source(self._sheet.name, found["line"][0]), warning)

    def _hope_for_types(self, data: pl.DataFrame) -> None:
        """What polars may parse for itself from here on. Not dates, whose order it would guess."""
        places = self._places
        has_points = self._mark == "point" or (not self._mark and self._sheet.delimiter == ",")
        for at in {*places.amounts, *self._compared} - {*places.key, *places.dates.values()}:
            hoped, some = pl.Float64() if has_points else pl.Int64(), data[str(at)].head(_SAMPLE)
            if some.dtype == hoped:
                continue
            # One column of $1,234 would have every batch parsed twice.
            some = trimmed(some).drop_nulls().cast(pl.Float64, strict=False)
            self._types[at] = pl.String() if some.has_nulls() else hoped

    def _with_dates(self, rows: pl.DataFrame) -> pl.DataFrame:
        places, reading = self._places, self._reading
        dated = {name: self._cells(rows, at, name) for name, at in places.dates.items()}
        years = [
            name for name, at in places.dates.items() if places.by_year and at == places.dated_by
        ]
        rows = rows.with_columns(
            year_starts(dated.pop(name), reading).alias(name) for name in years
        )
        self.date_order = date_order_of([*dated.values()], reading)
        order, optional = self.date_order or "mdy", places.optional_dates
        return rows.with_columns(
            to_dates(cells, order, name not in optional, reading).alias(name)
            for name, cells in dated.items()
        )


def _has_any(names: Sequence[str]) -> pl.Expr:
    return pl.any_horizontal(as_text(name).is_not_null() for name in names)


def _with_zeros(data: pl.DataFrame, amounts: Sequence[str], where: pl.Expr) -> pl.DataFrame:
    """In those rows' empty cells."""
    return data.with_columns(
        pl.when(where, as_text(name).is_null())
        .then(pl.lit("0").cast(kind))
        .otherwise(name)
        .alias(name)
        for name, kind in data.select(amounts).schema.items()
        if kind == pl.String or data[name].has_nulls()
    )


def _read_ahead(batches: Iterator[Batch]) -> Iterator[Batch]:
    """The next batch is read while this one is converted; but the first decides the types."""
    yield from islice(batches, 1)
    with ThreadPoolExecutor(1) as reader:
        coming = reader.submit(next, batches, None)
        while batch := coming.result():
            coming = reader.submit(next, batches, None)
            yield batch
