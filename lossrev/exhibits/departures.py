"""Every override in a document, beside the value it replaces."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from lossrev.exhibits.notes import kind_name, own_value_text
from lossrev.figures import Departure, Figure, Graph, Kind, current, evaluate, show


class Departed(NamedTuple):
    departure: Departure
    figure: Figure
    indicated: str  # what the figure's own formula or source gives
    value: str  # what this departure gives
    superseded: bool  # a later override is in force instead

    @property
    def kind_name(self) -> str:
        return kind_name(self.departure)


def departed(graph: Graph, *kinds: Kind) -> dict[Departure, list[Departed]]:
    found: dict[Departure, list[Departed]] = {}
    for figure in graph:
        for override in figure.overrides:
            if override.departure.kind in kinds:
                superseded = override is not figure.override
                value = figure.shown
                if superseded:
                    value = show(
                        evaluate(override.replacement, current), figure.unit, figure.places
                    )
                found.setdefault(override.departure, []).append(
                    Departed(override.departure, figure, own_value_text(figure), value, superseded)
                )
    return found


class Telling(NamedTuple):
    """What one part of a narrative has to say of a departure."""

    departure: Departure
    figures: Sequence[Figure]  # those of this part that it is in force for
    superseded: Sequence[Figure]
    is_first: bool  # no earlier part has given its reason


class Untold:
    """The departures that a narrative has yet to tell, so that it tells each figure once."""

    def __init__(self, found: Iterable[Mapping[Departure, Sequence[Departed]]]) -> None:
        self._left = {departure: rows for each in found for departure, rows in each.items()}
        self._argued: set[Departure] = set()

    @property
    def departures(self) -> list[Departure]:
        return [departure for departure, rows in self._left.items() if rows]

    def take(self, ids: Sequence[str]) -> list[Telling]:
        """Those of the figures at or under these ids, or all if none is given."""
        starts = tuple(f"{id}." for id in ids) or ""
        told = []
        for departure, rows in self._left.items():
            here = [row for row in rows if f"{row.figure.id}.".startswith(starts)]
            self._left[departure] = [row for row in rows if row not in here]
            figures = [row.figure for row in here if not row.superseded]
            superseded = [row.figure for row in here if row.superseded]
            if here:
                told.append(Telling(departure, figures, superseded, departure not in self._argued))
            if figures:
                self._argued.add(departure)
        return told
