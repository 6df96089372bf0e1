"""What calamine would drop: number formats, error values, and that a formula has no result.

Before it reads a sheet's XML, each such cell is turned into text that says so.
"""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import Any

from lossrev.tables.blanks import UNCALCULATED
from lossrev.tables.cell_range import CellRange
from lossrev.tables.spellings import Month
from lossrev.tables.workbooks.formats import GENERAL, Format, cell_text, number_text

_MARK = "\x01\x02"  # which XML forbids; then the format's place, a colon and the number
_IS = rb"""\s*=\s*["']"""
_ATTRIBUTE = re.compile(rb"""([\w:]+)%b([^"']*)""" % _IS)
_VALUE = re.compile(rb"<v\b[^>]*>([^<]*)")
_FORMULA = re.compile(rb"<f\b([^>]*)")


class Marks:
    def __init__(self, by_style: Sequence[Format], first_day: int, stale: bool) -> None:
        """A `stale` workbook asks Excel to calculate it on opening."""
        self._first_day, self._stale = first_day, stale
        styles: dict[Format, list[bytes]] = {}
        for style, format in enumerate(by_style):
            if format != GENERAL:
                styles.setdefault(format, []).append(b"%d" % style)
        self._formats = list(styles)
        self._marks = {
            style: f"{_MARK}{at}:".encode()
            for at, each in enumerate(styles.values())
            for style in each
        }
        # Nearly all of such cells are written alike, and are marked with no call to Python.
        self._plain = {
            self._marks[each[0]]: rb' s="(?<=\d" s=")(?:%b)"(?: t="n")?><v>(?!<)' % b"|".join(each)
            for each in styles.values()
        }
        styled = rb"""s%b(?:%b)["']""" % (_IS, b"|".join(self._marks) or b"none")
        self._styled = re.compile(rb'%b(?! t="s")[^>/]*>' % styled)
        odd = (
            b""
            if b"0" in self._marks
            else rb"""(?=[^>]*(?:>\s*<f|\s(?:t%be["']|%b)))""" % (_IS, styled)
        )
        self._cell = re.compile(rb"<c\b%b([^>]*)(?<!/)>(.*?)</c\s*>" % odd, re.DOTALL)
        self._known = lru_cache(2**15)(self._text)  # dates and codes recur
        self._arrays: list[CellRange] = []  # of formulas that have no result

    def written_in(self, rows: bytes, usual: bool) -> bytes:
        for mark, pattern in self._plain.items() if usual else ():
            rows = re.sub(pattern, b' t="str"><v>' + mark, rows)
        odd = b"f" in rows and b"<f" in rows  # one byte is much the quicker to look for
        odd = odd or b"0" in self._marks or b'"e' in rows or (b"'" in rows and b"'e'" in rows)
        return self._cell.sub(self._marked, rows) if odd or self._styled.search(rows) else rows

    def _marked(self, cell: re.Match[bytes]) -> bytes:
        attributes, inside = dict(_ATTRIBUTE.findall(cell[1])), cell[2]
        kind, mark = attributes.get(b"t", b"n"), self._marks.get(attributes.get(b"s", b"0"))
        saved, formula = _VALUE.search(inside), _FORMULA.search(inside)
        value = saved[1].strip() if saved else b""
        # A program that writes formulas leaves no result, or one for Excel to replace on opening.
        is_empty_text = saved and kind == b"str" and not self._stale
        has_result = value or is_empty_text or b"<is" in inside
        if formula and (not has_result or (self._stale and value == b"0" and kind != b"s")):
            text, about = UNCALCULATED.encode(), dict(_ATTRIBUTE.findall(formula[1]))
            if about.get(b"t") in (b"array", b"dataTable") and b":" in about.get(b"ref", b""):
                self._arrays.append(CellRange.named(about[b"ref"].decode()))
        elif kind == b"e":
            text = value or b"#N/A"
        elif kind in (b"n", b"d") and value and mark:
            text = mark + value
        else:
            return cell[0]
        name = b' r="%b"' % attributes[b"r"] if b"r" in attributes else b""
        return b'<c%b t="str"><v>%b</v></c>' % (name, text)

    def cells(self, column: Sequence[Any], as_numbers: bool) -> list[Any]:
        """calamine's values as text, unless they are wanted `as_numbers` and all are."""
        if as_numbers and not self._arrays and set(map(type, column)) == {float}:
            return list(column)
        try:
            joined = "".join(column)
        except TypeError:
            return [number_text(v) if type(v) is float else self._known(v) for v in column]
        is_plain = _MARK not in joined and "\r" not in joined
        return list(map(str.strip if is_plain else self._known, column))

    def _text(self, value: object) -> str:
        if isinstance(value, bool):
            return str(value).upper()
        if not isinstance(value, str):
            return value.isoformat()[:10] if isinstance(value, date) else str(value)
        if not value.startswith(_MARK):
            return cell_text(value)
        at, _, number = value.removeprefix(_MARK).partition(":")
        format = self._formats[int(at)]
        try:
            return number_text(float(number), format, self._first_day)
        except ValueError:  # a strict workbook writes its dates out
            return Month(number[:10]) if format.hides_day and number[7:10] == "-01" else number

    def with_arrays(self, lines: range, columns: list[list[Any]]) -> list[list[Any]]:
        """An array's formula stands only in its first cell."""
        self._arrays = [cells for cells in self._arrays if cells.last_line >= lines.start]
        for cells in self._arrays:
            first, stop = max(cells.first_line, lines.start), min(cells.last_line + 1, lines.stop)
            for column in (
                columns[cells.first_column : cells.last_column + 1] if stop > first else ()
            ):
                column[first - lines.start : stop - lines.start] = [UNCALCULATED] * (stop - first)
        return columns
