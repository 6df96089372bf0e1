"""How a figure was made, as a tree of text down to file and line."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from lossrev.exhibits import Tie, exhibit_caption
from lossrev.exhibits.notes import KIND_NAMES, own_value_text, replaced_text, reported_text
from lossrev.figures import (
    Constant,
    Expr,
    Figure,
    Graph,
    Source,
    Unit,
    figures_in,
    matching,
    refusal,
    round_half_up,
    to_serial,
    unknown,
)
from lossrev.figures.units import places_in
from lossrev.figures.wording import as_used, formula_of, in_numbers, in_words, rounding_of
from lossrev.folder.overrides import CAUSES, Erratum
from lossrev.glossary.exhibit_names import named_exhibit
from lossrev.glossary.finder import Finder, meanings
from lossrev.tables import NUMBER
from lossrev.tables.spellings import parse_date

_NARROWEST = 60
_WIDTH = 110


def find(graph: Graph, wanted: str) -> list[Figure]:
    """The figure with an id, or those that show a value: those nearest the summary first.

    There are none if `wanted` is neither an id, a number nor a date, or may be a class code.
    """
    if wanted in graph.figures:
        return [graph.figures[wanted]]
    try:
        number = NUMBER(wanted)
    except ValueError:
        try:
            day = to_serial(parse_date(wanted))
        except ValueError:
            return []
        found = [figure for figure in graph if figure.unit is Unit.DATE and figure.value == day]
    else:  # a sentence words -6.4% as "a decrease of 6.4%"
        found = _showing(graph, number) or _showing(graph, -number)
    if not found and not wanted.isdigit():
        raise refusal(Source("explain"), f"no figure has the value {wanted}")
    behind_result = graph.upstream(matching(graph.figures, "summary.*"))
    return sorted(found, key=lambda figure: figure not in behind_result)


def _showing(graph: Graph, number: Decimal) -> list[Figure]:
    places = places_in(number)
    return [
        figure
        for figure in reversed(graph.order)
        if figure.unit is not Unit.DATE
        and round_half_up(figure.value, max(places, figure.shown_places)) == number
    ]


def by_words(finder: Finder, words: str, command: str) -> list[Figure]:
    """What is written as an id or a pattern is a mistyped one, and no other figure is guessed."""
    names = _exhibits(finder.graph)
    if (exhibit := named_exhibit(words, names)) is not None:
        if exhibit not in names:
            known = ", ".join(map(exhibit_caption, names))
            cause = f"no figure is made on '{words}'; figures are made on {known}"
            raise refusal(Source(command), cause)
        return [figure for figure in finder.standing if figure.exhibit == exhibit]
    found = [] if re.search(r"\w\.\w|[*?]", words) else finder.find(words)
    if words.isdigit():  # a mistyped amount is not the start of a class code
        found = [figure for figure in found if words in re.findall(r"\d+", figure.title)]
        if not found and command == "explain":
            raise refusal(Source(command), f"no figure has the value {words}")
    if found:
        return found
    if named := meanings(words):
        told = " ".join(term.definition for term in named)
        raise refusal(Source(command), f"no figure here goes by the name '{words}'. {told}")
    raise refusal(Source(command), unknown("figure id", words, finder.graph.figures))


def how_read(graph: Graph, words: str) -> list[str]:
    """The exhibit or the terms that the words name."""
    if exhibit := named_exhibit(words, _exhibits(graph)):
        return [f"The figures made on any sheet of {exhibit_caption(exhibit)}, results first."]
    return [term.definition for term in meanings(words)]


def _exhibits(graph: Graph) -> list[str]:
    return sorted({figure.exhibit for figure in graph} - {""}, key=lambda name: (len(name), name))


def explain(
    figure: Figure,
    depth: int | None,
    ties: Sequence[Tie],
    notes: Mapping[Figure, Sequence[Erratum]],
) -> str:
    """Formulas to `depth` levels, or all the way down. A figure is opened only once."""
    tree = _Tree(ties, notes)
    tree.add(figure, "", "", depth)
    return "\n".join(tree.lines)


class _Tree:
    def __init__(self, ties: Sequence[Tie], notes: Mapping[Figure, Sequence[Erratum]]) -> None:
        self.lines: list[str] = []
        self._notes = notes
        self._done: set[Figure] = set()
        self._told: set[Erratum] = set()
        self._printed: dict[Figure, dict[str, None]] = {}
        for tie in ties:
            note = f": {tie.note}" if tie.note else ""
            where = f" in {tie.where}" if tie.where else ""
            text = f"Printed as {tie.shown}{where} ({tie.status}{note})"
            self._printed.setdefault(tie.figure, {})[text] = None

    def add(self, figure: Figure, lead: str, indent: str, depth: int | None) -> None:
        place = f", {exhibit_caption(figure.exhibit)}" if figure.exhibit else ""
        self.lines.append(f"{lead}{figure.shown}  {figure.title}")
        formulas = _formulas(figure)
        operands = list(dict.fromkeys(f for x in formulas for f in figures_in(x, named=True)))
        seen = figure in self._done
        opened = not operands or (depth != 0 and not seen)
        bar = indent + ("│  " if opened and operands else "   ")
        above = "  (opened above)" if seen and not opened else ""
        self.lines.append(f"{bar}{figure.id}  [{figure.kind}{place}]{above}")
        details: list[str] = []
        if opened:
            self._done.add(figure)
            details += self._details(figure)
        elif override := figure.override:
            instead = f"in place of {replaced_text(figure)}"
            details.append(f"{override.departure.title}: {instead} ({override.source})")
        width = max(_WIDTH - len(bar), _NARROWEST)
        self.lines += [bar + text for detail in details for text in _wrapped(detail, width)]
        for operand in operands if opened else ():
            branch, under = ("└─ ", "   ") if operand is operands[-1] else ("├─ ", "│  ")
            deeper = None if depth is None else depth - 1
            self.add(operand, indent + branch, indent + under, deeper)

    def _details(self, figure: Figure) -> Iterator[str]:
        for override in reversed(figure.overrides):
            departure = override.departure
            state = "" if override is figure.override else " (superseded)"
            yield (
                f"{KIND_NAMES[departure.kind]}{state} at {override.source}. "
                f"{departure.title}. {departure.reason}"
            )
        if figure.overrides[1:]:
            yield f"{figure.shown} is used in place of {replaced_text(figure)}"
        if formula := formula_of(figure):
            yield from _working(formula, figure)
            if rounding := rounding_of(figure):
                used = as_used(figure)
                yield f"= {figure.shown}, {rounding}" + f" ({used})" * (used != figure.shown)
        if figure.override:
            origin = (
                f"The input at {figure.source} is" if figure.source else "Its own formula gives"
            )
            yield f"{origin} {own_value_text(figure)}"
            if not figure.source and not isinstance(figure.formula, Constant):
                yield from _working(figure.formula, figure)
        elif figure.source:
            yield f"from {figure.source}" + f". {reported_text(figure)}" * figure.reported
        yield from filter(None, [figure.note, *figure.remarks])
        yield from map(self._once, self._notes.get(figure, ()))
        yield from self._printed.get(figure, ())

    def _once(self, erratum: Erratum) -> str:
        """One erratum may concern fifty figures."""
        told = erratum in self._told
        self._told.add(erratum)
        return f"{CAUSES[erratum.cause]}, as above. {erratum.title}." if told else erratum.note


def _wrapped(text: str, width: int) -> Iterator[str]:
    """Broken at spaces only. On a whole filing, textwrap would take longer than all the rest."""
    text = text.replace("\n", " ").rstrip()
    while len(text) > width:
        at = max(text.rfind(" ", 2, width + 1), text.find(" ", 2))
        if at < 0:
            break
        yield text[:at]
        text = "  " + text[at:].lstrip()
    yield text


def _formulas(figure: Figure) -> list[Expr]:
    """The formula in force and, under an override, the figure's own if it has a value."""
    own = figure.formula if figure.override and figure.own_value is not None else None
    return [formula for formula in (formula_of(figure), own) if formula]


def _working(formula: Expr, figure: Figure) -> Iterator[str]:
    if re.search(r"[A-Za-z]", words := in_words(formula, figure)):
        yield f"= {words}"
    numbers = words if isinstance(formula, Figure | Constant) else in_numbers(formula, figure)
    if numbers != words:
        yield f"= {numbers}"
