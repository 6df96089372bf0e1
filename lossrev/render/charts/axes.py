"""A chart's two axes: their ticks and names, and where a point falls between them."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from lossrev.exhibits.model import Coordinate
from lossrev.figures import Figure, Unit, show
from lossrev.render.charts.drawing import (
    GRID,
    INK,
    LEADING,
    MUTED,
    WIDTH,
    Spot,
    stroke,
    text,
    width_of,
)

_PLOT_HEIGHT = 210
_ROW = 24
_RIGHT = WIDTH - 16
_LONGEST_NAME = 44  # letters on one line beside a level bar
_LONGEST_TILTED = 10
_MOST_ROWS = 30


def name_of(coordinate: Coordinate | str) -> str:
    return coordinate.shown if isinstance(coordinate, Figure) else str(coordinate)


def value_of(coordinate: Coordinate) -> str:
    return coordinate.shown if isinstance(coordinate, Figure) else f"{Decimal(coordinate):,f}"


@dataclass(frozen=True)
class Axis:
    """Categories stand at 0, 1, 2 and so on."""

    low: float
    high: float
    ticks: Sequence[tuple[float, str]]
    categories: bool = False

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    @property
    def widest(self) -> float:
        return max((width_of(name) for _, name in self.ticks), default=0)


def category_axis(names: Sequence[str]) -> Axis:
    return Axis(-0.5, max(len(names), 1) - 0.5, list(enumerate(names)), categories=True)


def value_axis(values: Sequence[float], unit: Unit, room: float = 0.03) -> Axis:
    """Round ticks over the values, with `room` to spare at each end but an end at zero."""
    least, most = min(values, default=0), max(values, default=0)
    if -most / 200 < least < 0:  # too small to see, so not worth a step of the axis
        least = 0
    spare = (most - least) * room or abs(most) * 0.05
    low, high = least and least - spare, most and most + spare
    low, high = (max(low, 0) if least >= 0 else low), (high if high > low or least else 1)
    step = _round_step((high - low) / 7)
    counts = range(math.floor(low / float(step)), math.ceil(high / float(step)) + 1)
    ticks = [(float(count * step), _tick(count * step, step, unit)) for count in counts]
    return Axis(ticks[0][0], ticks[-1][0], ticks)


def number_axis(values: Sequence[float], unit: Unit) -> Axis:
    """The axis along which points run. A few whole numbers, such as ages, are its own ticks."""
    distinct = sorted(set(values))
    spare = (distinct[-1] - distinct[0]) * 0.03 or max(abs(distinct[0]) * 0.001, 1)
    low, high = distinct[0] - spare, distinct[-1] + spare
    even = len({later - earlier for earlier, later in pairwise(distinct)}) < 2
    whole = all(value.is_integer() for value in distinct)
    if whole and even and len(distinct) <= 30:
        return Axis(low, high, [(v, _tick(Decimal(v), Decimal(1), unit)) for v in distinct])
    step = max(_round_step((high - low) / 10), Decimal(whole))
    counts = range(math.ceil(low / float(step)), math.floor(high / float(step)) + 1)
    return Axis(low, high, [(float(n * step), _tick(n * step, step, unit)) for n in counts])


def _round_step(least: float) -> Decimal:
    power = Decimal(1).scaleb(math.floor(math.log10(least)))
    return next(power * times for times in (1, 2, 5, 10, 20) if power * times >= least)


def _tick(value: Decimal, step: Decimal, unit: Unit) -> str:
    places = max(-step.adjusted(), 2 if unit is Unit.PERCENT else 0)
    if unit is not Unit.DOLLARS:
        return show(value, unit, places)
    return "-" * (value < 0) + "$" + show(abs(value), unit, places and max(places, 2))


class Frame:
    """The plot's place on the page. A `level` one has its categories down the side."""

    def __init__(self, x: Axis, y: Axis, names: tuple[str, str], top: float, level: bool) -> None:
        self.x, self.y = x, y
        self.level = level or self._names_need_rows()
        self.across, self.down = (y, x) if self.level else (x, y)
        self.across_name, self.down_name = names[::-1] if self.level else names
        self.side = [
            (at, textwrap.wrap(name, _LONGEST_NAME, max_lines=3, placeholder=" …"))
            for at, name in self.down.ticks
        ]
        widest = max((width_of(line) for _, lines in self.side for line in lines), default=0)
        self.left = min(widest * 1.05, WIDTH / 2) + (32 if self.down_name else 14)
        self.right = min(_RIGHT, WIDTH - self.across.widest / 2) if self.level else _RIGHT
        row = max([_ROW, *(3 + LEADING * len(lines) for _, lines in self.side)])
        self.top = top
        self.bottom = top + (row * max(len(self.side), 2) if self.level else _PLOT_HEIGHT)

    def _names_need_rows(self) -> bool:
        names = [name for _, name in self.x.ticks]
        if not self.x.categories or not 0 < len(names) <= _MOST_ROWS:
            return False
        crowded = self.x.widest > (_RIGHT - self.y.widest - 32) / len(names) - 6
        return crowded and max(map(len, names)) > _LONGEST_TILTED

    def at(self, x: float, y: float) -> Spot:
        return (self._right(y), self._down(x)) if self.level else (self._right(x), self._down(y))

    def _right(self, value: float) -> float:
        return self.left + self.across.share(value) * (self.right - self.left)

    def _down(self, value: float) -> float:
        share = self.down.share(value)
        return self.top + (share if self.level else 1 - share) * (self.bottom - self.top)

    def drawn(self) -> tuple[list[str], float]:
        """The grid, ticks and names, and the height of the whole chart."""
        parts = [
            stroke([self.at(self.x.low, y), self.at(self.x.high, y)], GRID if y else MUTED)
            for y, _ in self.y.ticks
        ]
        for at, lines in self.side:
            first = self._down(at) - LEADING * (len(lines) - 1) / 2
            colour = INK if self.level else MUTED
            for count, line in enumerate(lines):
                parts.append(text((self.left - 8, first + LEADING * count), line, "end", colour))
        ticks, height = self._ticks_below()
        if self.across_name:
            parts.append(
                text(((self.left + self.right) / 2, height + 8), self.across_name, "middle")
            )
            height += 18
        parts.append(text((9, (self.top + self.bottom) / 2), self.down_name, "middle", turn=-90))
        return parts + ticks, height

    def _ticks_below(self) -> tuple[list[str], float]:
        ticks, widest = self.across.ticks, self.across.widest
        apart = self._right(ticks[1][0]) - self._right(ticks[0][0]) if ticks[1:] else WIDTH
        tilted = self.across.categories and widest + 6 > apart
        every = math.ceil((20 if tilted else widest + 6) / apart)
        parts = []
        for at, name in ticks[::every]:
            x = self._right(at)
            if tilted:
                name = name if len(name) <= 16 else f"{name[:15]}…"
                parts.append(text((x + 3, self.bottom + 9), name, "end", turn=-45))
            else:
                parts.append(text((x, self.bottom + 13), name, "middle"))
            parts.append(stroke([(x, self.bottom), (x, self.bottom + 4)], GRID))
        return parts, self.bottom + (min(widest, 120) * 0.71 + 18 if tilted else 24)
