"""A workbook's cells, as text that keeps what Excel knows about each: xlsx, xls or ods."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

from lossrev.figures import InputError, Source, refusal, unknown
from lossrev.tables.cell_range import CellRange
from lossrev.tables.csv_rows import Line
from lossrev.tables.files import OLD_EXCEL
from lossrev.tables.limits import MOST_COLUMNS, MOST_UNPACKED_BYTES, too_large
from lossrev.tables.sniffing import HEADER_WITHIN
from lossrev.tables.spellings import heading_key
from lossrev.tables.workbooks.archive import Archive
from lossrev.tables.workbooks.blocks import Block, Book, Room, Wanted

_EVERY_CELL = CellRange()


class Workbook:
    def __init__(self, content: bytes, file: str, most_unpacked: int = MOST_UNPACKED_BYTES) -> None:
        self._file, self._room = file, Room(file, most_unpacked)
        with self._undamaged():
            self._book = _book_of(content, self._room)
        self.names, self.hidden = self._book.names, self._book.hidden

    def tops(self, sheet: str = "", cells: CellRange = _EVERY_CELL) -> dict[str, list[Line]]:
        """The rows that could hold a header: of this sheet, or of each visible one that has any."""
        visible = [name for name in self.names if name not in self.hidden]
        tops = {
            name: list(islice(cells.of(self.lines(name, Wanted.TOP)), HEADER_WITHIN + 1))
            for name in ([self._sheet_named(sheet)] if sheet else visible)
        }
        return {name: top for name, top in tops.items() if top}

    def lines(self, sheet: str, wanted: Wanted = Wanted.TABLE) -> Iterator[Line]:
        """Each row that is not empty, hidden rows too."""
        for lines, columns in self.blocks(sheet, wanted):
            for line, row in zip(lines, zip(*columns, strict=True), strict=False):
                if any(row):
                    cells = list(row)
                    while not cells[-1]:
                        cells.pop()
                    yield line, cells

    def blocks(self, sheet: str, wanted: Wanted) -> Iterator[Block]:
        cells = characters = 0
        with self._undamaged():
            for lines, columns in self._book.blocks(sheet, wanted):
                if any(map(any, columns[MOST_COLUMNS:])):
                    raise too_large(self._file, f"has more than {MOST_COLUMNS:,} columns")
                cells += len(lines) * len(columns)
                characters += sum(
                    sum(map(len, each)) for each in columns if isinstance(each[0], str)
                )
                self._room.check(cells=cells, size=characters)  # a file holds equal texts once
                yield Block(lines, columns[:MOST_COLUMNS])

    def _sheet_named(self, name: str) -> str:
        alike = [each for each in self.names if heading_key(each) == heading_key(name)]
        if name not in alike and len(alike) != 1:
            raise refusal(Source(self._file), unknown("sheet", name, self.names))
        return name if name in alike else alike[0]

    @contextmanager
    def _undamaged(self) -> Iterator[None]:
        """The libraries raise all manner of errors at damage, and Rust's is no Exception."""
        try:
            yield
        except (InputError, ImportError, MemoryError, GeneratorExit, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:
            cause = "this is not a workbook, or it is damaged; save it again as xlsx or CSV"
            raise refusal(Source(self._file), cause) from error


def _book_of(content: bytes, room: Room) -> Book:
    if content.startswith(OLD_EXCEL):
        from lossrev.tables.workbooks.xls import Xls

        return Xls(content, room)
    archive = Archive(content, room)
    if "content.xml" in archive:
        from lossrev.tables.workbooks.ods import Ods

        return Ods(archive, room)
    from lossrev.tables.workbooks.xlsx import Xlsx

    return Xlsx(archive, room)
