"""A CSV file or a workbook's sheet as rows of text, before any heading is understood."""

from collections.abc import Callable, Iterable, Iterator

from lossrev.figures import Source, record, refusal
from lossrev.tables.csv_rows import INVISIBLE, CsvRows, Line
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.files import is_workbook, text_of
from lossrev.tables.limits import MOST_CELLS, MOST_COLUMNS, MOST_LINES, MOST_ROWS, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading, find_delimiter
from lossrev.tables.spellings import brief, heading_key


@record
class Grid:
    """The rows that are not empty, each cell without the spaces around it."""

    file: str  # with the sheet, if there are several
    delimiter: str  # empty for a workbook
    lines: list[int]
    rows: list[list[str]]
    title: str = ""  # the words above the table, once that is found, and its sheet's name


def read_grid(
    content: bytes | UserFrame,
    file: str,
    reading: Reading,
    is_heading: IsHeading,
    holds_table: Callable[[Grid], bool],
) -> Grid:
    """A file is told by its content, not its name. Of a workbook, the sheet with the table."""
    if isinstance(content, UserFrame):
        return _grid(file, "", content.lines())
    if is_workbook(content, file):
        return _sheet(content, file, reading, holds_table)
    text = text_of(content, file, reading)
    if max(text.count("\n"), text.count("\r")) > MOST_LINES:
        raise too_large(file, f"has more than {MOST_ROWS:,} rows")
    for invisible in INVISIBLE:
        text = text.replace(invisible, "")
    delimiter = find_delimiter(text, is_heading)
    return _grid(file, delimiter, _csv_rows(text, file, delimiter))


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


def _sheet(
    content: bytes, file: str, reading: Reading, holds_table: Callable[[Grid], bool]
) -> Grid:
    from lossrev.tables.workbooks import Workbook

    book = Workbook(content, file)
    tops = book.tops(reading.sheet)
    names = [name for name, top in tops.items() if holds_table(_grid(file, "", top))] or [*tops]
    own = [name for name in names if heading_key(name) == heading_key(reading.table) != ""]
    names = own or names
    if len(names) > 1:
        advice = reading.advice("sheet", *names[:10])
        raise refusal(Source(file), f"the table could be on any of {len(names)} sheets; {advice}")
    if not names:
        return Grid(file, "", [], [])
    place = f"{file} [{brief(names[0])}]" if len(book.names) > 1 else file
    return _grid(place, "", book.lines(names[0]))
