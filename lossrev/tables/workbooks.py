"""An xlsx workbook's cells, as text that keeps what Excel knows about each.

Readers made for data frames drop number formats (the zeros of class 0031), and give error cells and
formulas that were never calculated as empty. So the sheets' XML is read here.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError, fromstring, iterparse

from lossrev.figures import Source, refusal, to_date, unknown
from lossrev.tables.blanks import UNCALCULATED
from lossrev.tables.csv_rows import Line
from lossrev.tables.limits import MOST_COLUMNS, MOST_UNPACKED_BYTES, too_large
from lossrev.tables.sniffing import HEADER_WITHIN
from lossrev.tables.spellings import SERIALS, Month, Stored, heading_key

_BUILT_IN = {
    2: "0.00", 4: "0.00", 7: "0.00", 8: "0.00", 9: "0%", 10: "0.00%", 39: "0.00", 40: "0.00",
    17: "mmm-yy",
    **dict.fromkeys([14, 15, 16, 22, *range(27, 37), *range(50, 59)], "yyyy-mm-dd"),
}  # fmt: skip
_DAYS_TO_1904 = 1462
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ParseError, LookupError, ValueError, ArithmeticError,
    EOFError, OSError, RuntimeError,
)  # fmt: skip


class _Format(NamedTuple):
    is_date: bool = False
    percent: bool = False
    digits: int = 1  # the least that are shown before the point
    places: int = 0
    hides_day: bool = False  # as mmm-yy does

    @staticmethod
    def of(code: str) -> "_Format":
        bare = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].', "", code[:255]).split(";")[0].lower()
        whole, _, fraction = bare.partition(".")
        places = 0 if "e" in fraction else min(fraction.count("0"), 15)
        digits = len(whole) if set(whole) == {"0"} else 1
        return _Format("d" in bare or "y" in bare, "%" in bare, digits, places, "d" not in bare)


_GENERAL = _Format()


class Workbook:
    def __init__(self, content: bytes, file: str, most_unpacked: int = MOST_UNPACKED_BYTES) -> None:
        self._file = file
        with self._undamaged():
            self._archive = zipfile.ZipFile(io.BytesIO(content))
            if sum(part.file_size for part in self._archive.infolist()) > most_unpacked:
                raise too_large(file, f"unpacks to more than {most_unpacked // 10**6:,} MB")
            links = self._xml("xl/_rels/workbook.xml.rels")
            self._parts = {
                key: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
                for link in links
                for key in (link.attrib["Id"], posixpath.basename(link.attrib["Type"]))
            }
            book = self._xml("xl/workbook.xml")
            from_1904 = any(
                p.get("date1904") in ("1", "true") for p in book.findall("{*}workbookPr")
            )
            self._first_day = _DAYS_TO_1904 * from_1904
            self._recalculates = bool(book.findall("{*}calcPr[@fullCalcOnLoad='1']"))
            sheets = book.findall("{*}sheets/{*}sheet")
            self._sheets = {
                sheet.attrib["name"]: self._parts[id]
                for sheet in sheets
                for key, id in sheet.items()
                if key.endswith("}id")
            }
            self.names = list(self._sheets)
            self.hidden = [
                s.attrib["name"] for s in sheets if s.get("state", "visible") != "visible"
            ]
            self._visible = [name for name in self.names if name not in self.hidden]

    def tops(self, sheet: str = "") -> dict[str, list[Line]]:
        """The rows that could hold a header: of this sheet, or of each visible one that has any."""
        names = [self._sheet_named(sheet)] if sheet else self._visible
        tops = {name: list(islice(self.lines(name), HEADER_WITHIN + 1)) for name in names}
        return {name: top for name, top in tops.items() if top}

    def _sheet_named(self, name: str) -> str:
        alike = [each for each in self.names if heading_key(each) == heading_key(name)]
        if name not in alike and len(alike) != 1:
            raise refusal(Source(self._file), unknown("sheet", name, self.names))
        return name if name in alike else alike[0]

    @contextmanager
    def _undamaged(self) -> Iterator[None]:
        try:
            yield
        except _DAMAGE:
            cause = "this is not an xlsx workbook, or it is damaged; save it again as xlsx or CSV"
            raise refusal(Source(self._file), cause) from None

    def _xml(self, part: str) -> Element:
        return fromstring(self._archive.read(part))

    def _each(self, part: str, tag: str) -> Iterator[Element]:
        ending = f"}}{tag}"
        with self._archive.open(part) as stream:
            for _, element in iterparse(stream):
                if element.tag.endswith(ending):
                    yield element
                    element.clear()

    @cached_property
    def _strings(self) -> list[str]:
        return [_text(item) for item in self._each(self._parts["sharedStrings"], "si")]

    @cached_property
    def _formats(self) -> dict[str, _Format]:
        if "styles" not in self._parts:
            return {}
        styles = self._xml(self._parts["styles"])
        codes = _BUILT_IN | {
            int(own.attrib["numFmtId"]): own.attrib["formatCode"]
            for own in styles.findall("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): _Format.of(codes.get(int(style.get("numFmtId", 0)), ""))
            for index, style in enumerate(styles.findall("{*}cellXfs/{*}xf"))
        }

    def lines(self, sheet: str) -> Iterator[Line]:
        """Each row that is not empty, hidden rows too."""
        line = 0
        with self._undamaged():
            for row in self._each(self._sheets[sheet], "row"):
                line = int(row.get("r", line + 1))
                space = row.tag.removesuffix("row")
                cells: list[str] = []
                column = 0
                for cell in row.findall(f"{space}c"):
                    column = _column(cell.get("r", "").rstrip("0123456789")) or column + 1
                    if text := self._cell(cell, space):
                        if column > MOST_COLUMNS:
                            raise too_large(self._file, f"has more than {MOST_COLUMNS:,} columns")
                        cells += [""] * (column - len(cells))
                        cells[column - 1] = text
                if cells:
                    yield line, cells

    def _cell(self, cell: Element, space: str) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(f"{space}v")
        if kind == "inlineStr":
            return "".join(map(_text, cell.findall(f"{space}is")))
        # A program that writes formulas leaves no result, or a 0 for Excel to replace on opening.
        pending = (not value and kind != "str") or (value == "0" and self._recalculates)
        if pending and cell.find(f"{space}f") is not None:
            return UNCALCULATED
        if not value:
            return ""
        if kind == "n":
            return _number(value, self._formats.get(cell.get("s", "0"), _GENERAL), self._first_day)
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        return self._strings[int(value)] if kind == "s" else value.strip()


@lru_cache(maxsize=2**14)
def _number(value: str, format: _Format, first_day: int) -> str:
    """Excel's fifteen digits, all of them, with any zeros that the format adds."""
    number = Decimal(f"{float(value):.15g}")
    if format.is_date and int(number) + first_day in SERIALS:
        day = to_date(number + first_day)
        return Month(day) if format.hides_day and day.day == 1 else str(day)
    if format.percent:
        number = number.scaleb(2) if number else number
    whole, _, fraction = f"{number:f}".partition(".")
    fraction = fraction.ljust(format.places, "0")
    point = "." * bool(fraction)
    return Stored(f"{whole.zfill(format.digits)}{point}{fraction}{'%' * format.percent}")


def _text(item: Element) -> str:
    runs = [*item.findall("{*}t"), *item.findall("{*}r/{*}t")]
    return "".join(run.text or "" for run in runs).replace("_x000D_", "").strip()


@lru_cache(maxsize=MOST_COLUMNS)
def _column(letters: str) -> int:
    """A is 1. Zero where a cell has no reference."""
    number = 0
    for letter in letters[:4]:
        number = 26 * number + ord(letter.upper()) - ord("A") + 1
    return number
