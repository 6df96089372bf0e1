"""Each style of series: where its points stand, and how they are drawn."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from lossrev.exhibits import Chart, Series
from lossrev.exhibits.model import Coordinate
from lossrev.figures import Figure, Unit
from lossrev.render.charts.axes import (
    Axis,
    Frame,
    category_axis,
    name_of,
    number_axis,
    value_axis,
    value_of,
)
from lossrev.render.charts.drawing import (
    INK,
    LEADING,
    MUTED,
    WIDTH,
    Pen,
    Spot,
    link,
    stroke,
    target,
    text,
    width_of,
)
from lossrev.render.charts.inks import FALL, RESULT, RISE, inks, own_variant

BARS = ("bars", "stack", "steps", "swings")
_LABELLED = ("steps", "swings")
_BAND = 0.72  # the share of a category's room that its bars fill
_MOST_MARKERS = 40  # on a line
_MARKER = 0.016, 0.04  # its room, as shares of the plot's width and height


class Point(NamedTuple):
    x: float
    start: float  # where a bar begins
    y: float
    shown: str
    figure: Figure | None  # that it leads to, on the page


@dataclass(frozen=True)
class Placed:
    series: Series
    pen: Pen
    points: Sequence[Point]
    lane: tuple[float, float]  # a bar's two sides, from its category's middle

    def drawn(self, frame: Frame) -> Iterable[str]:
        style = self.series.style
        if style == "steps":
            yield from self._steps(frame)
        elif style in BARS:
            for point in self.points:
                yield link(point.figure, "".join(self._bar(frame, point, self.pen)))
        elif style != "marks":
            yield self._trace([frame.at(point.x, point.y) for point in self.points])

    def targets(self, frame: Frame) -> Iterable[str]:
        if self.series.style in ("dots", "line", "curve"):
            yield from (link(p.figure, target(frame.at(p.x, p.y))) for p in self.points if p.figure)

    def sample(self, x: float, y: float) -> str:
        """For the legend: 24 wide."""
        if self.series.style in BARS:
            return self.pen.bar((x + 5, y - 5), (x + 22, y + 6))
        return self._trace([(x, y), (x + 24, y)], [(x + 12, y)])

    def _trace(self, spots: Sequence[Spot], marked: Sequence[Spot] = ()) -> str:
        if self.series.style == "dots":
            return self.pen.markers(marked or spots, hollow=True)
        if self.series.style == "curve":
            (x, y), *others = spots or [(0, 0)]
            return self.pen.dashed(spots if others or not spots else [(x - 20, y), (x + 20, y)])
        line = stroke(spots, self.pen.colour, 1.8)
        return line + self.pen.markers(marked or spots[:: len(spots) // _MOST_MARKERS + 1])

    def _bar(self, frame: Frame, point: Point, pen: Pen) -> Iterable[str]:
        near, far = (point.x + side for side in self.lane)
        yield pen.bar(frame.at(near, point.start), frame.at(far, point.y))
        if self.series.style in _LABELLED:
            x, y = frame.at((near + far) / 2, point.y)
            way = 1 if point.y >= point.start else -1
            if frame.level:
                yield text((x + 5 * way, y), point.shown, "start" if way > 0 else "end", INK)
            else:
                yield text((x, y - 10 * way), point.shown, "middle", INK)

    def _steps(self, frame: Frame) -> Iterable[str]:
        for point, following in zip(self.points, [*self.points[1:], None], strict=False):
            if following:
                ends = (point.x + self.lane[1], following.x + self.lane[0])
                yield stroke([frame.at(x, point.y) for x in ends], MUTED)
                pen = Pen(RISE if point.y > point.start else FALL, 1)
            else:
                pen = Pen(RESULT, 0)
            yield link(point.figure, "".join(self._bar(frame, point, pen)))


def placed(chart: Chart, *, linked: bool) -> tuple[list[Placed], Axis, Axis]:
    """The series on their axes. A point with no finite value is left out."""
    pairs = [[pair for pair in s.points if all(map(_is_finite, pair))] for s in chart.series]
    xs = [x for each in pairs for x, _ in each]
    styles = {series.style for series in chart.series}
    numbers = [x for x in xs if not isinstance(x, str)]
    places: dict[str, int] = {}
    if len(numbers) < len(xs) or styles.intersection(BARS):
        for x in xs if len(numbers) < len(xs) else sorted(numbers, key=float):
            places.setdefault(name_of(x), len(places))

    piles: dict[tuple[float, bool], float] = defaultdict(float)
    result = []
    for series, each, pen, lane in zip(
        chart.series, pairs, pens(chart.series), _lanes(chart), strict=True
    ):
        points: list[Point] = []
        for x, y in each:
            at, start = places[name_of(x)] if places else float(x), 0.0
            if series.style == "stack":
                start = piles[at, float(y) < 0]
                piles[at, float(y) < 0] += float(y)
            elif series.style == "steps" and 0 < len(points) < len(each) - 1:
                start = points[-1].y
            told = x if series.style == "marks" else y
            figure = told if linked and isinstance(told, Figure) else None
            points.append(Point(at, start, start + float(y), value_of(y), figure))
        result.append(Placed(series, pen, points, lane))

    result = _dots_apart(result, on_categories=bool(places))
    heights = [p.y for each in result if each.series.style != "marks" for p in each.points]
    heights += [0.0] * bool(styles.intersection(BARS))
    room = 0.2 if "swings" in styles else 0.1 if "steps" in styles else 0.02
    y_axis = value_axis(heights, _unit((y for each in pairs for _, y in each), Unit.NUMBER), room)
    if places or not xs:
        return result, category_axis(list(places)), y_axis
    # A bare x shows as a factor does, so that a year has no comma.
    return result, number_axis([float(x) for x in numbers], _unit(numbers, Unit.FACTOR)), y_axis


def _dots_apart(everything: list[Placed], *, on_categories: bool) -> list[Placed]:
    """If any dot would hide another, those at one x stand side by side, in their series' order."""
    points = [point for each in everything for point in each.points]
    at_x: dict[float, list[float]] = defaultdict(list)
    for each in everything:
        for point in each.points if each.series.style == "dots" else ():
            at_x[point.x].append(point.y)
    xs, ys = sorted({point.x for point in points}), [point.y for point in points]
    near = _MARKER[1] * (max([0, *ys]) - min([0, *ys]))
    if not any(b - a <= near for column in at_x.values() for a, b in pairwise(sorted(column))):
        return everything
    across = len(xs) if on_categories else xs[-1] - xs[0]
    room = 0.9 * min((b - a for a, b in pairwise(xs)), default=1)
    room = room if on_categories else min(room, across * 0.06)  # what the axis has to spare
    taken: dict[float, int] = defaultdict(int)

    def moved(point: Point) -> Point:
        count = len(at_x[point.x])
        taken[point.x] += 1
        step = min(room / count, across * _MARKER[0])
        return point._replace(x=point.x + step * (taken[point.x] - (count + 1) / 2))

    return [
        replace(each, points=list(map(moved, each.points))) if each.series.style == "dots" else each
        for each in everything
    ]


def marks(everything: Sequence[Placed]) -> list[tuple[Point, str]]:
    named = (each for each in everything if each.series.style == "marks")
    lines = [(point, each.series.name) for each in named for point in each.points]
    return sorted(lines, key=lambda line: (line[0].x, line[1]))


def marks_drawn(lines: Sequence[tuple[Point, str]], frame: Frame) -> Iterable[str]:
    """The names stand above the plot in steps, so that none crosses another's line."""
    leftward = sum(frame.x.share(point.x) - 0.5 for point, _ in lines) > 0
    for step, (point, name) in enumerate(lines if leftward else lines[::-1]):
        (x, y), end = frame.at(point.x, frame.y.high), frame.at(point.x, frame.y.low)
        y -= 0 if frame.level else LEADING * (step + 1)
        yield stroke([(x, y), end], MUTED, 1, "3 3")
        before = x > width_of(name) if leftward else x + width_of(name) > WIDTH
        label = text((x + (-4 if before else 4), y + 6), name, "end" if before else "start", INK)
        yield link(point.figure, label)


def _is_finite(coordinate: Coordinate | str) -> bool:
    return isinstance(coordinate, str) or math.isfinite(float(coordinate))


def _unit(coordinates: Iterable[Coordinate], otherwise: Unit) -> Unit:
    return next((each.unit for each in coordinates if isinstance(each, Figure)), otherwise)


def pens(every: Sequence[Series]) -> Iterable[Pen]:
    """Like series differ in more than colour, but for a method's two measures, side by side."""
    taken: dict[str, set[int | None]] = defaultdict(set)
    families = ["bars" if s.style in BARS else s.style.replace("line", "dots") for s in every]
    for series, family in zip(every, families, strict=True):
        taken[family].add(own_variant(series))
    if {"bars", "dots"} <= {series.style for series in every}:
        taken["bars"].add(0)  # markers would be lost on a solid bar
    drawn = set()
    for series, family, ink in zip(every, families, inks(every), strict=True):
        variant = own_variant(series)
        if variant is None or (family, ink, variant) in drawn:
            variant = next(n for n in range(len(every) + 2) if n not in taken[family])
            taken[family].add(variant)
        drawn.add((family, ink, variant))
        yield Pen(ink, variant)


def _lanes(chart: Chart) -> list[tuple[float, float]]:
    """Stacked series share a lane, and so do swings unless one would hide another."""
    sides = [
        (name_of(x), float(y) > 0)
        for series in chart.series
        for x, y in series.points
        if series.style == "swings" and float(y)
    ]
    shared = ("stack", "swings") if len(set(sides)) == len(sides) else ("stack",)
    keys = [s.style if s.style in shared else at for at, s in enumerate(chart.series)]
    lanes = list(
        dict.fromkeys(k for k, s in zip(keys, chart.series, strict=True) if s.style in BARS)
    )
    width = _BAND / max(len(lanes), 1)
    starts = [-_BAND / 2 + width * lanes.index(key) if key in lanes else 0 for key in keys]
    return [(start, start + width) for start in starts]
