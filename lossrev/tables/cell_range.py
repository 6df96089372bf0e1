"""A rectangle of cells, named as Excel names it: A4:F20."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from lossrev.tables.csv_rows import Line

_CORNER = r"\$?([A-Z]{,3})\$?([1-9][0-9]{,8})?"
_RANGE = re.compile(rf"{_CORNER} ?: ?{_CORNER}")
_NO_END = 2**31


class CellRange(NamedTuple):
    """Lines are counted from 1, and columns from 0. The last of each is in the range."""

    first_line: int = 1
    last_line: int = _NO_END
    first_column: int = 0
    last_column: int = _NO_END

    @staticmethod
    def named(text: str) -> CellRange:
        """A4:F20; or A4:F, to the last row; or whole columns, A:F; or whole rows, 4:20."""
        found = _RANGE.fullmatch(text.strip().upper())
        if not found or not ((found[1] and found[3]) or (found[2] and found[4])):
            sheet = "; the sheet is a setting of its own" if "!" in text else ""
            raise ValueError(f"expected cells such as A4:F20, found '{text}'{sheet}")
        left, top, right, bottom = found.groups()
        lines = sorted((int(top or 1), int(bottom or _NO_END)))
        columns = sorted((column_at(left or "A"), column_at(right) if right else _NO_END))
        return CellRange(*lines, *columns)

    def __str__(self) -> str:
        right = "" if self.last_column == _NO_END else column_letters(self.last_column)
        left = column_letters(self.first_column) if right or self.first_column else ""
        bottom = "" if self.last_line == _NO_END else self.last_line
        first, last = f"{left}{self.first_line}", f"{right}{bottom}"
        return first if first == last and right else f"{first}:{last}"

    def of(self, lines: Iterable[Line]) -> Iterator[Line]:
        """The rows that have anything inside. The cells to its left are emptied, not removed."""
        for line, cells in lines:
            if line > self.last_line:
                return
            inside = cells[self.first_column : self.last_column + 1]
            if line >= self.first_line and any(inside):
                yield line, [""] * self.first_column + inside


def column_at(letters: str) -> int:
    at = 0
    for letter in letters:
        at = 26 * at + ord(letter) - ord("A") + 1
    return at - 1


def column_letters(at: int) -> str:
    more, last = divmod(at, 26)
    return (column_letters(more - 1) if more else "") + chr(ord("A") + last)
