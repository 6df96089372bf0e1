"""Fitting a tab to the screen and to paper: widths, heights and page breaks."""

import textwrap
from bisect import bisect_right
from functools import lru_cache
from itertools import accumulate, pairwise

from lossrev.render.xlsx.looks import STYLES, Look, width_of
from lossrev.render.xlsx.tabs import FIRST, Tab

ROW_HEIGHT = 14.25  # points
MARGINS = {"left": 0.5, "right": 0.5, "top": 0.85, "bottom": 0.7}  # inches
_LETTER = 8.5, 11.0
_NARROWEST_PAGE, _WIDEST_UPRIGHT, _WIDEST_SIDEWAYS = 96, 125, 175  # characters
_ROOM_FOR_LABELS = 42
_TALLEST_ROW = 409
_MOST_BREAKS = 1000


def pixels(width: float) -> int:
    return int(7 * width + 5)


class Page:
    def __init__(self, tab: Tab) -> None:
        self._tab = tab
        self.widths = _widths(tab)
        if (short := _NARROWEST_PAGE - sum(self.widths)) > 1:
            self.widths.append(short)
        self._edges = [0, *accumulate(self.widths)]
        self._prose_end = max(bisect_right(self._edges, _WIDEST_SIDEWAYS) - 2, FIRST + 1)
        self._prose_end = min(self._prose_end, len(self.widths) - 1)
        self.landscape = self._edges[-1] > _WIDEST_UPRIGHT
        self.heights = self._heights()

    def last_column(self, row: int, column: int) -> int:
        """Where the cell's text ends: cells up to there are merged."""
        last = self._tab.spans.get((row, column), column)
        return max(self._prose_end, column) if last is None else last

    def _heights(self) -> dict[int, float]:
        """Excel does not fit a row to merged cells, so every height is worked out here."""
        heights: dict[int, float] = {}
        for (row, column), (content, look) in self._tab.cells.items():
            if isinstance(content, str) and look.wrap:
                width = self._edges[self.last_column(row, column) + 1] - self._edges[column]
                height = _text_height(content, look, width)
                if height > heights.get(row, ROW_HEIGHT):
                    heights[row] = height
        return heights

    def breaks(self) -> list[int]:
        """A page for each sheet, and a new one for a block that would otherwise be split."""
        tab = self._tab
        across, down = reversed(_LETTER) if self.landscape else _LETTER
        across -= MARGINS["left"] + MARGINS["right"]
        down -= MARGINS["top"] + MARGINS["bottom"]
        scale = min(1.0, 96 * across / sum(map(pixels, self.widths)))
        tops = [0, *accumulate(self.heights.get(row, ROW_HEIGHT) for row in range(tab.row + 1))]
        room = 0.98 * 72 * down / scale - tops[tab.top]
        breaks, used, forced = [], 0.0, set(tab.pages)
        for start, end in pairwise(sorted({tab.top, *tab.blocks, *tab.pages, tab.row})):
            height = tops[end] - tops[start]  # with the empty row after it, which need not fit
            worth_a_page = used > room / (4 if height <= room else 1.5)
            if start in forced or (worth_a_page and room < used + height - ROW_HEIGHT):
                breaks.append(start)
                used = 0
            used = (used + height - ROW_HEIGHT) % room + ROW_HEIGHT
        return breaks[:_MOST_BREAKS]


def _widths(tab: Tab) -> list[float]:
    """Text gives up some width, and wraps, where that lets the tab fit the paper."""

    def capped(most: int) -> list[float]:
        widths = [tab.widths.get(at, 9) for at in range(max(FIRST, *tab.widths) + 1)]
        for at, wanted in tab.text_widths.items():
            allowed = max(most, _ROOM_FOR_LABELS) if at == FIRST else most
            widths[at] = max(widths[at], min(wanted, allowed))
        return widths

    for page, least in (_WIDEST_UPRIGHT, 20 if tab.is_prose else 40), (_WIDEST_SIDEWAYS, 24):
        for most in range(70, least - 1, -2):
            if sum(widths := capped(most)) <= page:
                return widths
    return capped(24)


@lru_cache(maxsize=1 << 12)  # labels repeat from table to table
def _text_height(text: str, look: Look, width: float) -> float:
    lines = sum(_lines(part, look, width) for part in text.split("\n"))
    size: int = STYLES[look.style].get("font_size", 10)
    return min(lines * size * 1.27 + (1 if size <= 10 else 5), _TALLEST_ROW)


def _lines(text: str, look: Look, width: float) -> int:
    if (whole := width_of(text, look)) <= width:
        return 1
    return len(textwrap.wrap(text, max(int(len(text) * width / whole), 1))) or 1
