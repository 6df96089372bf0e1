"""Which sheets share a page, which way it lies, and in what size of type, so that pages are full.

Every way of placing each sheet is tried after the few best ways of placing those before it.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

BETWEEN_SHEETS = 22  # in points, as frame.typ sets it
_FIRST_ROWS = 110  # the least of a long table that is worth starting on a page
_LOST_AT_A_BREAK = 75  # headings stand again, and some rows keep together
_KEPT = 12

# What each fault costs, where a page costs 1.
_EMPTY = 1.5  # times the square of the empty share of a page
_SMALLER_TYPE = 0.12  # for each point, over a page
_SPLIT = 0.9  # a sheet that one page could hold
_SHARED = 0.2  # an exhibit that starts under another
_TURNED = 0.3  # a sheet on its side that need not be


class Piece(NamedTuple):
    """A block's height, in the largest type that its sheet can take."""

    height: float
    fixed: float  # the part that smaller type does not shrink
    whole: bool


class Shape(NamedTuple):
    titles: float
    pieces: Sequence[Piece]
    sizes: Sequence[float]  # the largest first
    is_wide: bool
    opens: bool  # its exhibit
    runs_on: bool  # as the review's do, which lose nothing by a turn of the page

    def at(self, size: float) -> list[tuple[float, bool]]:
        scale = size / self.sizes[0]
        return [(p.fixed + (p.height - p.fixed) * scale, p.whole) for p in self.pieces]


class Placing(NamedTuple):
    landscape: bool
    size: float
    starts_page: bool
    whole: bool


class _Way(NamedTuple):
    cost: float
    used: float  # of the last page
    placing: Placing | None = None
    before: "_Way | None" = None


def packed(shapes: Sequence[Shape], upright: float, landscape: float) -> list[Placing]:
    """The last two are the room on a page that lies each way."""
    rooms = {False: upright, True: landscape}

    def so_far(way: _Way) -> float:
        return way.cost + (way.used / rooms[way.placing.landscape] if way.placing else 0)

    ways = [_Way(0, 0)]
    for shape in shapes:
        best: dict[tuple[bool, int], _Way] = {}
        for way in sorted((w for last in ways for w in _after(last, shape, rooms)), key=so_far):
            assert way.placing
            best.setdefault((way.placing.landscape, round(way.used / 10)), way)
        ways = list(best.values())[:_KEPT]
    last: _Way | None = min(ways, key=lambda way: way.cost + _ending(way, rooms))
    found = []
    while last and last.placing:
        found.append(last.placing)
        last = last.before
    return found[::-1]


def _page(used: float, room: float) -> float:
    return 1 + _EMPTY * max(1 - used / room, 0) ** 2


def _ending(way: _Way, rooms: dict[bool, float]) -> float:
    return _page(way.used, rooms[way.placing.landscape]) if way.placing else 0


def _after(last: _Way, shape: Shape, rooms: dict[bool, float]) -> Iterator[_Way]:
    starts = [(True, shape.is_wide)] + [(True, True)] * (not shape.is_wide)
    if last.placing and (last.placing.landscape or not shape.is_wide):
        starts.append((False, last.placing.landscape))
    fits = shape.titles + sum(each for each, _ in shape.at(shape.sizes[-1])) < rooms[shape.is_wide]
    for size in shape.sizes:
        pieces = shape.at(size)
        height = shape.titles + sum(each for each, _ in pieces)
        for starts_page, landscape in starts:
            room = rooms[landscape]
            top = 0 if starts_page else last.used + BETWEEN_SHEETS
            if not starts_page and top + shape.titles + _unbroken(*pieces[0]) > room:
                continue
            turned, used = _flowed(pieces, top + shape.titles, room)
            cost = last.cost + turned + _SMALLER_TYPE * (shape.sizes[0] - size) * height / room
            cost += _ending(last, rooms) if starts_page else _SHARED * shape.opens
            cost += _SPLIT * (bool(turned) and fits and not shape.runs_on)
            cost += _TURNED * (landscape and not shape.is_wide)
            yield _Way(cost, used, Placing(landscape, size, starts_page, not turned), last)


def _unbroken(height: float, whole: bool) -> float:
    return height if whole else min(height, _FIRST_ROWS)


def _flowed(pieces: Sequence[tuple[float, bool]], used: float, room: float) -> tuple[float, float]:
    """The cost of the pages that the pieces finish, and how much of the next they use."""
    cost = 0.0
    for at, (height, whole) in enumerate(pieces):
        if at and used + _unbroken(height, whole) > room:
            cost, used = cost + _page(used, room), 0
        used += height
        while used > room:
            cost, used = cost + 1, used - room + _LOST_AT_A_BREAK
    return cost, used
