"""An .xls workbook, by xlrd: calamine gives its errors as empty, and none of its formats."""

import io
from collections.abc import Iterator

import xlrd
from xlrd import compdoc

from lossrev.tables.csv_rows import Line
from lossrev.tables.workbooks.blocks import Block, Room, Wanted, in_blocks
from lossrev.tables.workbooks.formats import (
    DAYS_TO_1904,
    GENERAL,
    cell_text,
    format_of,
    number_text,
)

_LOCKED_XLSX = "EncryptedPackage".encode("utf-16-le")  # which is kept in a file of the old kind


class Xls:
    def __init__(self, content: bytes, room: Room) -> None:
        if content.startswith(compdoc.SIGNATURE):
            _check_sectors(content)
        try:
            self._book = xlrd.open_workbook(
                file_contents=content,
                logfile=io.StringIO(),
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            )
        except xlrd.XLRDError as error:
            if "encrypted" in str(error) or _LOCKED_XLSX in content:
                raise room.locked() from None
            raise
        self.names: list[str] = self._book.sheet_names()
        shown = self._book._sheet_visibility  # or every sheet would have to be loaded
        self.hidden = [name for name, state in zip(self.names, shown, strict=False) if state]
        codes = {number: each.format_str for number, each in self._book.format_map.items()}
        self._formats = {
            at: format_of(style.format_key, codes.get(style.format_key))
            for at, style in enumerate(self._book.xf_list)
        }

    def blocks(self, sheet: str, wanted: Wanted) -> Iterator[Block]:
        cells = self._book.sheet_by_name(sheet)
        if self._book.on_demand:  # the very oldest are loaded whole
            self._book.unload_sheet(sheet)
        return in_blocks(self._lines(cells))

    def _lines(self, sheet: xlrd.sheet.Sheet) -> Iterator[Line]:
        for at in range(sheet.nrows):
            values = sheet.row_values(at)
            while values and values[-1] == "":
                values.pop()
            if values:
                yield at + 1, [self._text(sheet.cell(at, column)) for column in range(len(values))]

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
        if isinstance(cell.value, str):
            return cell_text(cell.value)
        format = self._formats.get(cell.xf_index, GENERAL)
        return number_text(cell.value, format, DAYS_TO_1904 * self._book.datemode)


def _check_sectors(content: bytes) -> None:
    """Damage can chain a small workbook's sectors in a ring, which xlrd would follow for ever."""
    file = compdoc.CompDoc(content, logfile=io.StringIO())
    for part in file.dirlist:
        if part.name.lower() in ("workbook", "book") and part.tot_size < file.min_size_std_stream:
            sector, seen = part.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a ring of sectors")
                seen.add(sector)
                sector = file.SSAT[sector]
