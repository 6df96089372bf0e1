"""The factor by which a figure may stand off from its neighbours without remark."""

from collections.abc import Iterable

from lossrev.figures import Figure
from lossrev.folder.description import Neighbours, Point

LINK = 1.06
STEADY = 1.15  # statewide averages
VOLUME = 1.5
THIN = 4.0  # a class, a small group or a rare injury


def series(figures: Iterable[Figure], leeway: float) -> Neighbours:
    return Neighbours([Point(figure) for figure in figures], leeway)
