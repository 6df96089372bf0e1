"""Opening a loss run, whose kind is told by its first bytes and not by its name."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.tables.csv_rows import Line
from lossrev.tables.data_frames import UserFrame, plain_column
from lossrev.tables.files import is_workbook
from lossrev.tables.large.delimited import delimited_sheet
from lossrev.tables.large.sheets import Batch, Sheet, Types, frame_of, numbered
from lossrev.tables.large.tabs import IsTable, chosen_tabs
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading
from lossrev.tables.spellings import as_typed
from lossrev.tables.stacked import Top
from lossrev.tables.workbooks import Workbook

MOST_BYTES = 50 * 10**9
_MOST_UNPACKED_BYTES = 2 * 10**9  # a full sheet of some fifty columns
_PARQUET_ROWS = 1_000_000
_SHEET_ROWS = 10_000


def sheets_of(
    path: Path | UserFrame, is_heading: IsHeading, is_table: IsTable, reading: Reading
) -> Iterator[Sheet]:
    if isinstance(path, UserFrame):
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
        start = stream.read(4)
        if start == b"PAR1":
            yield _parquet_sheet(path)
        elif is_workbook(start, name):
            yield from _workbook_sheets(start + stream.read(), name, is_heading, is_table, reading)
        else:
            yield delimited_sheet(stream, name, is_heading, reading)


def _parquet_sheet(path: Path) -> Sheet:
    """Its lines are its rows, counted from 1."""
    scan = pl.scan_parquet(path.resolve(), glob=False)
    try:
        schema, count = scan.collect_schema(), scan.select(pl.len()).collect().item()
    except pl.exceptions.PolarsError as error:
        raise _not_parquet(path, error) from None
    columns = [
        plain_column(pl.nth(at), kind).alias(str(at)) for at, kind in enumerate(schema.dtypes())
    ]

    def batches(_: Types) -> Iterator[Batch]:
        for start in range(0, count, _PARQUET_ROWS):
            try:
                frame = scan.slice(start, _PARQUET_ROWS).select(columns).collect()
            except pl.exceptions.PolarsError as error:
                raise _not_parquet(path, error) from None
            yield numbered(frame, start + 1), (start + len(frame)) / count

    return Sheet(str(path), schema.names(), None, batches)


def _frame_sheet(frame: UserFrame) -> Sheet:
    def batches(_: Types) -> Iterator[Batch]:
        for start in range(0, len(frame.cells), _PARQUET_ROWS):
            some = frame.cells.slice(start, _PARQUET_ROWS)
            yield numbered(some, start), (start + len(some)) / len(frame.cells)

    return Sheet(frame.name, frame.headings, None, batches)


def _not_parquet(path: Path, error: Exception) -> Exception:
    return refusal(Source(str(path)), f"not readable as Parquet: {str(error).splitlines()[0]}")


def _workbook_sheets(
    content: bytes, file: str, is_heading: IsHeading, is_table: IsTable, reading: Reading
) -> Iterator[Sheet]:
    book = Workbook(content, file, _MOST_UNPACKED_BYTES)
    tabs = chosen_tabs(book, file, is_heading, is_table, reading)
    for name, (first, top) in tabs.chosen.items():
        label = f"{file} sheet {name}" if book.names[1:] else file
        sheet = _worksheet(label, first, top, _lines(book, name, reading))
        yield replace(sheet, notes=tabs.notes, warnings=tabs.warnings)


def _lines(book: Workbook, sheet: str, reading: Reading) -> Iterator[Line]:
    if reading.decimal_mark != "comma":
        return book.lines(sheet)
    return ((line, [as_typed(c, "comma") for c in cells]) for line, cells in book.lines(sheet))


def _worksheet(name: str, first: list[Line], top: Top, lines: Iterator[Line]) -> Sheet:
    header_line, headings = first[top.last][0], top.headings

    def batches(_: Types) -> Iterator[Batch]:
        body = (each for each in lines if each[0] > header_line)
        while some := list(islice(body, _SHEET_ROWS)):
            yield frame_of(some, len(headings)), None

    above, header_rows = first[: top.first], first[top.first : top.last + 1]
    return Sheet(name, headings, header_line, batches, "", above, header_rows)
