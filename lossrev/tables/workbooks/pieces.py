"""A sheet's XML in pieces of whole rows, none much wider or longer than its cells fill."""

import codecs
import re
from collections.abc import Iterator
from typing import IO

from lossrev.tables.cell_range import column_at
from lossrev.tables.limits import MOST_COLUMNS, MOST_LINES, too_large
from lossrev.tables.workbooks.blocks import Room

_START = re.compile(rb"<([\w.-]+:|)sheetData\b[^>]*?(/?)>")
_ROW = re.compile(rb"""<row\b(?:([^>]*?)\sr\s*=\s*["'](\d*)["'])?""")
_UNUSUAL_ROW, _UNUSUAL_CELL = re.compile(rb'<row(?! r="\d)'), re.compile(rb'<c(?! r="[A-Z])[\s/>]')
_FILLED = re.compile(rb'<c r="([^"]*+)[^>/]*+>')
_FILLED_ANYHOW = re.compile(rb"""r\s*=\s*["']([A-Za-z]+\d+)["'][^>/]*>""")
_DIGITS, _LETTERS = b"0123456789", bytes(range(ord("A"), ord("Z") + 1))
_EXCELS_COLUMNS = 2**14
_LONGEST_ROW = 2**25
_SPARE_CELLS = 2**15
_MOST_TEXT = 2**28


class SheetXml:
    def __init__(self, stream: IO[bytes], room: Room, longest_text: int) -> None:
        self._room, self._longest_text = room, longest_text
        self._line = self._rows_seen = 0
        start = stream.read(2)
        stream.seek(0)
        self._read = stream.read
        self._recoded = start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        if self._recoded:
            self._read = codecs.EncodedFile(stream, "utf-8", "utf-16").read
        self._declaration = b""

    def as_a_sheet(self, rows: bytes) -> bytes:
        return b"%b<worksheet><sheetData>%b</sheetData></worksheet>" % (self._declaration, rows)

    def pieces(self, first: int, size: int) -> Iterator[tuple[list[bytes], bool]]:
        """Some at a time, and whether each of their cells opens with its name, as Excel's do."""
        for rows in self._rows(first, size):
            rows = self._numbered(rows)
            if _is_compact(rows) and len(rows) * self._longest_text <= 20 * _MOST_TEXT:
                yield [rows], True
            elif b"</c" in rows:
                usual = not _UNUSUAL_CELL.search(rows)
                yield list(self._compact(rows, usual)), usual

    def _rows(self, first: int, size: int) -> Iterator[bytes]:
        held = self._read(first)
        while not (start := _START.search(held)):
            if held.rstrip().endswith(b"worksheet>"):
                return
            held += self._more(held, size)
        if not self._recoded and (declared := re.match(rb"<\?xml[^>]*>", held)):
            self._declaration = declared[0]
        prefix, is_empty = start.groups()
        held = held[start.end() :]
        while not is_empty:
            end = held.rfind(b"</%bsheetData" % prefix)
            rows = held[: end if end >= 0 else max(held.rfind(b"<%brow" % prefix), 0)]
            yield (
                rows.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else rows
            )
            if end >= 0:
                while self._read(size):  # only at its end is a part checked for damage
                    pass
                return
            held = held[len(rows) :]
            held += self._more(held, size)

    def _more(self, held: bytes, size: int) -> bytes:
        if len(held) > _LONGEST_ROW:
            raise too_large(self._room.file, f"has a row of more than {_LONGEST_ROW:,} bytes")
        if not (more := self._read(size)):
            raise ValueError("the sheet is cut short")
        return more

    def _numbered(self, rows: bytes) -> bytes:
        """A row may leave out its number, which a piece cannot know by itself."""

        def number(row: re.Match[bytes]) -> bytes:
            self._line = int(row[2] or self._line + 1)
            return b'<row r="%d"%b' % (self._line, row[1] or b"")

        self._rows_seen += rows.count(b"<row")
        if self._rows_seen > MOST_LINES:
            raise too_large(self._room.file, f"has more than {MOST_LINES:,} rows")
        if _UNUSUAL_ROW.search(rows):
            return _ROW.sub(number, rows)
        if last := _ROW.match(rows, max(rows.rfind(b"<row"), 0)):
            self._line = int(last[2])
        return rows

    def _compact(self, rows: bytes, usual: bool) -> Iterator[bytes]:
        names = (_FILLED if usual else _FILLED_ANYHOW).findall(rows)
        count, joined = len(names), b" ".join(names).upper()
        lines = set(joined.translate(None, _LETTERS).split())
        letters = set(joined.translate(None, _DIGITS).split())
        width = max((column_at(each[:4].decode()) + 1 for each in letters), default=0)
        if not usual:
            count = rows.count(b"</c")
            lines |= {line for _, line in _ROW.findall(rows)}
            width += max(row.count(b"<c") for row in rows.split(b"<row"))
        if not count:
            return
        if width > 2 * _EXCELS_COLUMNS:
            raise too_large(self._room.file, f"has more than {MOST_COLUMNS:,} columns")
        numbers = list(map(int, lines))
        if min(numbers) < 1 or max(numbers) > MOST_LINES:
            raise ValueError("no such row")
        area = width * (max(numbers) - min(numbers) + 1)
        if area <= 8 * count + _SPARE_CELLS and count * self._longest_text <= _MOST_TEXT:
            yield rows
            return
        middle = rows.find(b"<row", len(rows) // 2)
        middle = middle if middle > 0 else rows.rfind(b"<row")
        if middle <= rows.find(b"<row"):
            raise ValueError("a row holds the cells of others")
        yield from self._compact(rows[:middle], usual)
        yield from self._compact(rows[middle:], usual)


def _is_compact(rows: bytes) -> bool:
    """A quick look, which most pieces pass: each cell is named for one of its rows, in A to CZ."""
    ends = [_ROW.match(rows, max(at, 0)) for at in (rows.find(b"<row"), rows.rfind(b"<row"))]
    first, last = (int(end[2]) if end else 0 for end in ends)
    if not 0 < last - first < min(40_000, len(rows) // 50):
        return False
    myriads = range(first // 10_000, last // 10_000 + 1)
    lines = b"|".join(rb"%d\d{4}" % each if each else rb"\d{1,4}" for each in myriads)
    return not re.search(rb'<c(?! r="[A-Z](?:(?<=[A-C])[A-Z]|)(?:%b)")' % lines, rows)
