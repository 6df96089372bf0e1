"""A CSV file or a workbook's sheet as rows of text, before any heading is understood."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from lossrev.figures import Source, record, refusal
from lossrev.tables.csv_rows import INVISIBLE, CsvRows, Line
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.files import is_workbook, text_of
from lossrev.tables.limits import MOST_CELLS, MOST_COLUMNS, MOST_LINES, MOST_ROWS, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import HEADER_WITHIN, IsHeading, find_delimiter
from lossrev.tables.spellings import brief


@record
class Grid:
    """The rows that are not empty, each cell without the spaces around it."""

    file: str  # with the sheet, if there are several
    delimiter: str  # empty for a workbook
    lines: list[int]
    rows: list[list[str]]
    sheet: str = ""
    # Once the table is found:
    title: str = ""  # the nearest words above it that say what it holds, or else its sheet's name
    header: int | None = None  # its index
    turned: bool = False  # whether it is a triangle with its origins across the top


class Sheets(NamedTuple):
    """A file that is no workbook has one, with no name."""

    tops: dict[str, Grid]  # the first rows of each that is visible, or of the one that was named
    whole: Callable[[str], Grid]
    hidden: Sequence[str] = ()


def read_sheets(
    content: bytes | UserFrame, file: str, reading: Reading, is_heading: IsHeading
) -> Sheets:
    """A file is told by its content, not its name."""
    if isinstance(content, UserFrame):
        if reading.range:
            raise refusal(Source(file), "a range is for a sheet or a CSV file; select from this")
        grid = _grid(file, "", content.lines())
    elif is_workbook(content, file):
        return _of_workbook(content, file, reading)
    else:
        text = text_of(content, file, reading)
        if max(text.count("\n"), text.count("\r")) > MOST_LINES:
            raise too_large(file, f"has more than {MOST_ROWS:,} rows")
        for invisible in INVISIBLE:
            text = text.replace(invisible, "")
        delimiter = find_delimiter(text, is_heading)
        grid = _grid(file, delimiter, _within(_csv_rows(text, file, delimiter), reading))
    return Sheets({"": grid}, lambda _: grid)


def _within(lines: Iterable[Line], reading: Reading) -> Iterable[Line]:
    return reading.cells.of(lines) if reading.range else lines


def _grid(file: str, delimiter: str, numbered: Iterable[Line]) -> Grid:
    lines: list[int] = []
    rows: list[list[str]] = []
    width, room = 0, MOST_ROWS
    for line, cells in numbered:
        if not any(cells):
            continue
        lines.append(line)
        rows.append(cells)
        if len(cells) > width:
            width = len(cells)
            if width > MOST_COLUMNS:
                raise too_large(file, f"has more than {MOST_COLUMNS:,} columns")
            room = min(MOST_ROWS, MOST_CELLS // width)
        if len(rows) > room:
            limit = f"{MOST_ROWS:,} rows" if room == MOST_ROWS else f"{MOST_CELLS:,} cells"
            raise too_large(file, f"has more than {limit}")
    return Grid(file, delimiter, lines, rows)


def _csv_rows(text: str, file: str, delimiter: str) -> Iterator[Line]:
    rows = CsvRows(file, delimiter)
    padded = not text.isascii() or any(space in text for space in ' \t"')
    for line, cells in rows.of(text):
        yield line, list(map(str.strip, cells)) if padded else cells
    rows.finish()


def _of_workbook(content: bytes, file: str, reading: Reading) -> Sheets:
    from lossrev.tables.workbooks import Workbook

    book = Workbook(content, file)

    def grid(name: str, lines: Iterable[Line]) -> Grid:
        place = f"{file} [{brief(name)}]" if len(book.names) > 1 else file
        return replace(_grid(place, "", _within(lines, reading)), sheet=name)

    tops = book.tops(reading.sheet)
    if reading.range:
        tops = {n: list(islice(_within(book.lines(n), reading), HEADER_WITHIN)) for n in tops}
    return Sheets(
        {name: grid(name, top) for name, top in tops.items()},
        lambda name: grid(name, book.lines(name)),
        list(book.hidden),
    )
