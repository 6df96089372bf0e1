"""Every override in a document, beside the value it replaces."""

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
