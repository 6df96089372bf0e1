"""Opening a loss run, whose kind is told by its first bytes and not by its name."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import polars as pl

from lossrev.figures import Problem, Source, refusal
from lossrev.tables.data_frames import FEW_DIGITS, UserFrame, lacks_cents, plain_column
from lossrev.tables.files import PARQUET, START, is_workbook
from lossrev.tables.large.delimited import MOST_BYTES, delimited_sheet
from lossrev.tables.large.reader import MOST_ROWS
from lossrev.tables.large.sheets import Batch, Sheet, Types, numbered, within
from lossrev.tables.large.tabs import IsTable, Tab, chosen_tabs
from lossrev.tables.limits import MOST_COLUMNS, too_large
from lossrev.tables.parquet import reading_parquet
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading
from lossrev.tables.spellings import as_typed
from lossrev.tables.workbooks import Workbook
from lossrev.tables.workbooks.blocks import Wanted
from lossrev.tables.workbooks.formats import number_text

_MOST_UNPACKED_BYTES = 2 * 10**9  # a full sheet of some fifty columns
_MOST_DIGITS = 10**15  # of a number that Excel holds
_PARQUET_ROWS = 1_000_000


def sheets_of(
    path: Path | UserFrame, is_heading: IsHeading, is_table: IsTable, reading: Reading
) -> Iterator[Sheet]:
    if isinstance(path, UserFrame):
        _refuse_range(path.name, "a frame", reading)
        yield _frame_sheet(path)
        return
    name = str(path)
    if not path.is_file():
        cause = "is not a file; name the loss runs themselves" if path.exists() else "no such file"
        raise refusal(Source(name), cause)
    if path.stat().st_size > MOST_BYTES:
        raise refusal(Source(name), f"is over the limit of {MOST_BYTES // 10**9} GB")
    try:
        stream = path.open("rb")
    except OSError as error:
        raise refusal(Source(name), f"cannot be read: {error.strerror}") from None
    with stream:
        start = stream.read(START)
        if start.startswith(PARQUET):
            _refuse_range(name, "a Parquet file", reading)
            yield _parquet_sheet(path)
        elif is_workbook(start, name):
            yield from _workbook_sheets(start + stream.read(), name, is_heading, is_table, reading)
        else:
            yield delimited_sheet(stream, name, is_heading, reading)


def _refuse_range(name: str, kind: str, reading: Reading) -> None:
    if reading.range:
        raise refusal(Source(name), f"--range is for a sheet or a CSV file, and this is {kind}")


def _parquet_sheet(path: Path) -> Sheet:
    """Its lines are its rows, counted from 1."""
    scan = pl.scan_parquet(path.resolve(), glob=False)
    with reading_parquet(str(path)):
        schema, count = scan.collect_schema(), scan.select(pl.len()).collect().item()
        short = [
            str(Problem(Source(str(path), key=heading), FEW_DIGITS))
            for at, (heading, kind) in enumerate(schema.items())
            if kind == pl.Float32 and scan.select(lacks_cents(pl.nth(at))).collect().item()
        ]
    if len(schema) > MOST_COLUMNS:
        raise too_large(str(path), f"has more than {MOST_COLUMNS:,} columns")
    if count > MOST_ROWS:
        raise too_large(str(path), f"has more than {MOST_ROWS:,} rows")
    columns = [
        plain_column(pl.nth(at), kind).alias(str(at)) for at, kind in enumerate(schema.dtypes())
    ]

    def batches(_: Types) -> Iterator[Batch]:
        for start in range(0, count, _PARQUET_ROWS):
            with reading_parquet(str(path)):
                frame = scan.slice(start, _PARQUET_ROWS).select(columns).collect()
            yield numbered(frame, start + 1), (start + len(frame)) / count

    return Sheet(str(path), schema.names(), None, batches, warnings=short)


def _frame_sheet(frame: UserFrame) -> Sheet:
    def batches(_: Types) -> Iterator[Batch]:
        for start in range(0, len(frame.cells), _PARQUET_ROWS):
            some = frame.cells.slice(start, _PARQUET_ROWS)
            yield numbered(some, start), (start + len(some)) / len(frame.cells)

    return Sheet(frame.name, frame.headings, None, batches)


def _workbook_sheets(
    content: bytes, file: str, is_heading: IsHeading, is_table: IsTable, reading: Reading
) -> Iterator[Sheet]:
    book = Workbook(content, file, _MOST_UNPACKED_BYTES)
    tabs = chosen_tabs(book, file, is_heading, is_table, reading)
    for name, tab in tabs.chosen.items():
        label = f"{file} sheet {name}" if book.names[1:] else file
        sheet = _worksheet(label, book, name, tab, reading)
        yield replace(sheet, notes=tabs.notes, warnings=tabs.warnings)


def _series(cells: Sequence[Any], is_amount: bool, reading: Reading) -> pl.Series:
    if isinstance(cells[0], float):
        numbers = pl.Series(cells, dtype=pl.Float64)
        if is_amount:
            return numbers
        if reading.decimal_mark != "comma" and (numbers.abs() < _MOST_DIGITS).all():
            return numbers.cast(pl.String).str.strip_suffix(".0")
        cells = list(map(number_text, cells))
    if reading.decimal_mark == "comma":
        cells = [as_typed(text, "comma") for text in cells]
    return pl.Series(cells, dtype=pl.String)


def _worksheet(name: str, book: Workbook, sheet: str, tab: Tab, reading: Reading) -> Sheet:
    first, top = tab.rows, tab.top
    header_line, headings = first[top.last][0], top.headings
    body = reading.cells._replace(first_line=header_line + 1)

    def batches(types: Types) -> Iterator[Batch]:
        for lines, columns in book.blocks(sheet, Wanted.AMOUNTS):
            if lines[0] > body.last_line:
                return
            filled = [*columns, *[[""] * len(lines)] * len(headings)][: len(headings)]
            frame = pl.DataFrame(
                {str(at): _series(each, at in types, reading) for at, each in enumerate(filled)}
            )
            frame = frame.with_columns(line=pl.Series(lines, dtype=pl.UInt32))
            frame = within(frame, body, len(headings))
            if all(kind == pl.String for kind in frame.drop("line").dtypes):
                frame = frame.filter(pl.any_horizontal(pl.exclude("line") != ""))
            if len(frame):
                yield frame, None

    above, header_rows = first[: top.first], first[top.first : top.last + 1]
    return Sheet(name, headings, header_line, batches, "", above, header_rows)
