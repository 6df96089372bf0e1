"""What the panel says of each figure, as the JSON that templates/html/figures.js reads.

Thousands of figures share a few hundred labels and formulas, so each of those is stored once.
"""

import json
from collections.abc import Hashable, Sequence
from typing import Any

from markupsafe import Markup

from lossrev.exhibits import Document, Tie, exhibit_caption
from lossrev.exhibits.departures import departed
from lossrev.exhibits.notes import KIND_NAMES, mark, own_value_text, reported_text
from lossrev.figures import Constant, Expr, Figure, Kind, Override, Source, figures_in
from lossrev.figures.digits import longer_operands
from lossrev.figures.wording import Naming, as_used, formula_of, rounding_of
from lossrev.render.html.search import search_data

_SLOT = "\ud800"  # half a character, which no user's text can hold
_FEW, _LONGEST_IN_WORDS = 3, 6


def explanations(document: Document) -> Markup:
    writer = _Writer(document)
    figures = [writer.row(figure) for figure in document.graph]
    data: dict[str, Any] = {"figures": figures, "shared": list(writer.shared), "kinds": KIND_NAMES}
    data |= {"search": search_data(document), "hasBase": document.base is not None}
    text = json.dumps(data, ensure_ascii=False, separators=(",", ":"))
    return Markup(text.replace("<", "\\u003c"))  # so that no text can end the script element


class _Writer:
    def __init__(self, document: Document) -> None:
        self.shared: dict[Hashable, int] = {}
        self._document = document
        self._numbers = {figure: number for number, figure in enumerate(document.graph)}
        self._departed = {
            (each.departure, each.figure): each.value
            for members in departed(document.graph, *Kind).values()
            for each in members
        }
        self._ties: dict[Figure, list[Tie]] = {}
        for tie in document.ties:
            self._ties.setdefault(tie.figure, []).append(tie)

    def _share(self, value: Hashable) -> int:
        return self.shared.setdefault(value, len(self.shared))

    def row(self, figure: Figure) -> list[Any]:
        formula = formula_of(figure)
        caption = exhibit_caption(figure.exhibit) if figure.exhibit else ""
        shown, used = figure.shown, as_used(figure)
        return [
            figure.id,
            self._share((figure.label, figure.kind, mark(figure), caption, rounding_of(figure))),
            self._share(figure.context),
            shown,
            used if used != shown else "",
            self._working(formula, figure) if formula else 0,
            self._source(figure.source) if figure.source else 0,
            [self._numbers[user] for user in self._document.graph.users[figure]],
            self._rarities(figure),
        ]

    def _source(self, source: Source) -> list[int]:
        return [self._share((source.file, source.key)), source.line or 0]

    def _working(self, formula: Expr, figure: Figure) -> list[Any]:
        """Its pattern in words and in numbers, the slots that need more digits, the operands."""
        slots = {operand: at for at, operand in enumerate(figures_in(formula, named=True))}

        def slot(operand: Figure) -> str:
            return f"{_SLOT}{slots.setdefault(operand, len(slots))}{_SLOT}"

        numbers = words = formula.words(Naming(slot, spelt_out=True))
        if numbers.count(_SLOT) > 2 * _FEW:  # or else no list is cut and no step is named
            words = formula.words(Naming(slot, _LONGEST_IN_WORDS))
        patterns = [self._share(tuple(text.split(_SLOT))) for text in (words, numbers)]
        longer = {slots[each]: text for each, text in longer_operands(formula, figure).items()}
        return [*patterns, longer or 0, *(self._numbers[operand] for operand in slots)]

    def _departure(self, figure: Figure, override: Override) -> list[Any]:
        departure = override.departure
        words = self._share((departure.kind, departure.title, departure.reason))
        return [words, self._source(override.source), self._departed[departure, figure]]

    def _rarities(self, figure: Figure) -> dict[str, Any]:
        """What only some figures have."""
        found: dict[str, Any] = {}
        if figure.overrides:
            found["departures"] = [self._departure(figure, o) for o in figure.overrides[::-1]]
            found["ownValue"] = own_value_text(figure)
            if not figure.source and not isinstance(figure.formula, Constant):
                # A formula with no value may hold a look-up that found nothing to name.
                found["own"] = figure.own_value is not None and self._working(
                    figure.formula, figure
                )
        notes: Sequence[str] = [
            *[f"{reported_text(figure)}."] * figure.reported,
            *filter(None, [figure.note, *figure.remarks]),
            *self._document.figure_notes.get(figure, ()),
        ]
        if notes:
            found["notes"] = [self._share(note) for note in notes]
        if base := self._document.base:
            if (old := base.figures.get(figure)) is None:
                found["was"] = None
            elif base.moved(figure):
                found["was"] = self._share((old.shown, old.title * (old.title != figure.title)))
        if ties := self._ties.get(figure):
            rows = [(t.shown, self._share((t.where, t.status, t.note))) for t in ties]
            found["ties"] = list(dict.fromkeys(rows))
        return found
