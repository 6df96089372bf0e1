"""An OpenDocument spreadsheet.

calamine gives its errors as empty and none of its formats. To find those is to visit every cell,
so the values are taken on the way. A cell's format is told from the text that it shows.
"""

import re
from collections.abc import Iterator
from functools import partial
from xml.parsers import expat

from lossrev.figures import Source, refusal
from lossrev.tables.blanks import EXCEL_ERROR, UNCALCULATED
from lossrev.tables.limits import MOST_CELLS, MOST_COLUMNS, too_large
from lossrev.tables.spellings import Month
from lossrev.tables.workbooks.archive import Archive
from lossrev.tables.workbooks.blocks import Block, Room, Wanted, in_blocks
from lossrev.tables.workbooks.formats import Format, cell_text, number_text

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"urn:oasis:names:tc:opendocument:xmlns:{name}:1.0 "
    for name in ("office", "table", "text", "style")
)
_CALC_KIND = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0 value-type"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_SHEET, _ROW, _PARAGRAPH = f"{_TABLE}table", f"{_TABLE}table-row", f"{_TEXT}p"
_SPACES = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_MANIFEST = "META-INF/manifest.xml"


class Ods:
    """All sheets are in one part, so all are read at once. Equal rows are held once, as written."""

    def __init__(self, archive: Archive, room: Room) -> None:
        self._file = room.file
        if _MANIFEST in archive and b"encryption-data" in archive.read(_MANIFEST):
            raise room.locked()
        if "mimetype" in archive and b"spreadsheet" not in archive.read("mimetype"):
            raise refusal(Source(room.file), "this is a document, not a workbook")
        tags = 0
        with archive.open("content.xml") as stream:
            for piece in iter(partial(stream.read, 2**22), b""):
                tags += piece.count(b"<") + 3 * piece.count(b"/>")
                self._check(tags // 5)  # a cell has four, and rows have theirs
        self.hidden: list[str] = []
        self._sheets: dict[str, list[tuple[range, list[str]]]] = {}
        self._hiding: set[str] = set()  # styles
        self._style = ""
        self._rows: list[tuple[range, list[str]]] = []
        self._lines, self._row, self._column, self._held = range(1), list[str](), 0, 0
        self._cell: dict[str, str] = {}
        self._shown: list[str] = []
        self._within: list[str] = []  # the elements that are open, from a cell inward
        parser = expat.ParserCreate(namespace_separator=" ")
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._words
        with archive.open("content.xml") as stream:
            parser.ParseFile(stream)
        self.names = list(self._sheets)

    def blocks(self, sheet: str, wanted: Wanted) -> Iterator[Block]:
        rows = self._sheets[sheet]
        if wanted is not Wanted.TOP:
            self._check(sum(len(lines) * len(row) for lines, row in rows))
        return in_blocks((line, row) for lines, row in rows for line in lines)

    def _check(self, cells: int) -> None:
        if cells > MOST_CELLS:
            raise too_large(self._file, f"has more than {MOST_CELLS:,} cells")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if self._within:
            self._within.append(tag)
            self._words("\n" if tag == _PARAGRAPH else _SPACES.get(tag, ""))
        elif tag in _CELLS:
            self._cell, self._shown, self._within = attributes, [], [tag]
        elif tag == _ROW:
            count = int(attributes.get(f"{_TABLE}number-rows-repeated", 1))
            self._lines = range(self._lines.stop, self._lines.stop + count)
            self._row, self._column = [], 0
        elif tag == _SHEET and f"{_TABLE}name" in attributes:
            name = attributes[f"{_TABLE}name"]
            self._rows, self._lines = self._sheets.setdefault(name, []), range(1)
            self.hidden += [name] * (attributes.get(f"{_TABLE}style-name") in self._hiding)
        elif tag == _SHEET:  # what a link to another file last held
            self._rows = []
        elif tag == f"{_STYLE}style":
            self._style = attributes.get(f"{_STYLE}name", "")
        elif tag == f"{_STYLE}table-properties" and attributes.get(f"{_TABLE}display") == "false":
            self._hiding.add(self._style)

    def _words(self, text: str) -> None:
        """Those of a cell, and not of a comment or a drawing in it."""
        if self._within[1:2] == [_PARAGRAPH]:
            self._shown.append(text)

    def _end(self, tag: str) -> None:
        if self._within:
            self._within.pop()
            if not self._within:
                self._add_cell()
        elif tag == _ROW and self._row:
            self._rows.append((self._lines, self._row))
            self._held += len(self._row)
            self._check(self._held)

    def _add_cell(self) -> None:
        count = int(self._cell.get(f"{_TABLE}number-columns-repeated", 1))
        if text := _text(self._cell, "".join(self._shown)):
            if self._column + count > MOST_COLUMNS:
                raise too_large(self._file, f"has more than {MOST_COLUMNS:,} columns")
            self._row += [""] * (self._column - len(self._row)) + [text] * count
        self._column += count


def _text(cell: dict[str, str], paragraphs: str) -> str:
    kind, shown = cell.get(f"{_OFFICE}value-type"), cell_text(paragraphs)
    is_formula = f"{_TABLE}formula" in cell
    if (is_formula or kind != "float") and re.match(EXCEL_ERROR, shown) and shown.strip("#"):
        return shown
    if "error" in (kind, cell.get(_CALC_KIND)):
        return "#N/A"
    if kind == "date":
        day = cell[f"{_OFFICE}date-value"][:10]
        hides_day = len(re.findall(r"\d+|[^\W\d]+", shown)) == 2 and day[2:4] in shown
        return Month(day) if hides_day and day.endswith("-01") else day
    if kind == "boolean":
        return cell[f"{_OFFICE}boolean-value"].upper()
    if kind in ("float", "currency", "percentage") and cell.get(f"{_OFFICE}value"):
        value = float(cell[f"{_OFFICE}value"])
        return number_text(value, _format(value, shown, kind == "percentage"))
    if is_formula and not paragraphs and f"{_OFFICE}string-value" not in cell:
        return UNCALCULATED
    return cell_text(cell.get(f"{_OFFICE}string-value", "")) or shown


def _format(value: float, shown: str, is_percentage: bool) -> Format:
    """The one under which the value has the digits shown, whichever the decimal mark."""
    digits = re.sub(r"[^0-9]", "", shown)[:30]
    fraction = re.search(r"[.,]([0-9]{1,15})[^0-9]*$", shown)
    sign = is_percentage or "%" in shown
    for hundredfold in (True,) if is_percentage else (False, True) if sign else (False,):
        for places in (len(fraction[1]), 0) if fraction else (0,):
            scaled = abs(value) * 10 ** (places + 2 * hundredfold)
            if digits and abs(scaled - int(digits)) < 0.501:
                least = len(digits) - places if digits[0] == "0" else 1
                return Format(
                    hundredfold=hundredfold, percent_sign=sign, digits=least, places=places
                )
    return Format(hundredfold=is_percentage, percent_sign=is_percentage)
