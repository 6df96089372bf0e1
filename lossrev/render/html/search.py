"""What the page's search needs beside the figures, as templates/html/matching.js reads it."""

from typing import Any

from lossrev.exhibits import Document
from lossrev.glossary.exhibit_names import KINDS
from lossrev.glossary.finder import COSTS, FILLERS, SHORT_YEAR, Finder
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
        "shortYear": SHORT_YEAR,
        "exhibitKinds": KINDS,
        "standing": [numbers[figure] for figure in finder.standing],
        "used": "".join(str(int(figure in finder.used)) for figure in finder.standing),
        "subjects": {figure.id: name for figure, name in finder.subjects.items()},
        "named": list(named.items()),
    }
