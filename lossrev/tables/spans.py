"""Headings such as 0-12, 12-24 and 24-36, over what was paid between two ages."""

import re
from dataclasses import replace

from lossrev.tables.grids import Grid

_SPAN = re.compile(r"(?i)(\d{1,3}) *(?:-|–|to) *(\d{1,3})(?: *(?:mo|mos|months))?")


class SpanEnd(str):
    """The age at which such a span ends. The amounts under it are increments."""

    __slots__ = ()


def with_spans_as_ages(grid: Grid) -> Grid:
    """Link ratios are headed alike, but none of theirs starts with the origin itself."""
    rows = grid.rows[:]
    for index, row in enumerate(rows):
        for start in (at for at, text in enumerate(row) if text[:2] in ("0-", "0 ", "0–", "1-")):
            if len(ends := _ends(row[start:])) > 1:
                rows[index] = [*rows[index][:start], *ends, *rows[index][start + len(ends) :]]
    return replace(grid, rows=rows)


def _ends(texts: list[str]) -> list[str]:
    ends: list[str] = []
    reached = 0
    for span in map(_SPAN.fullmatch, texts):
        if not span or int(span[1]) - reached not in (0, 1) or int(span[2]) % 3:
            break
        reached = int(span[2])
        ends.append(SpanEnd(f"{reached} months"))
    return ends
