"""What the page's search needs beside the figures, as templates/html/matching.js reads it."""

from typing import Any

from lossrev.exhibits import Document
from lossrev.glossary.finder import COSTS, FILLERS, Finder
from lossrev.glossary.terms import terms


def search_data(document: Document) -> dict[str, Any]:
    finder = document.finder or Finder(document.graph, document.headline.result)
    numbers = {figure: number for number, figure in enumerate(document.graph)}
    named: dict[str, list[int]] = {}
    for figure, number in numbers.items():
        if names := finder.other_names(figure):
            named.setdefault(names, []).append(number)
    return {
        "terms": [term._asdict() for term in terms()],
        "costs": COSTS,
        "fillers": FILLERS,
        "standing": [numbers[figure] for figure in finder.standing],
        "used": len(finder.used),
        "named": list(named.items()),
    }
