"""Each judgment, with its reason, the alternative and the effect."""

from collections.abc import Iterator, Sequence

from lossrev.audit.effects import Judgment
from lossrev.audit.sheets.case import Case, Priced, sentences
from lossrev.audit.wording import linked
from lossrev.exhibits import Block, Column, Line, Paragraph, Table, line
from lossrev.exhibits.notes import replaced_text
from lossrev.exhibits.phrases import mid_sentence
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure

_NO_REASON = "No reason is on record."


def blocks(case: Case) -> Iterator[Block]:
    if case.selections:
        yield Paragraph(
            "A selection puts a judged value in place of what the method would otherwise take. The "
            "last two columns show the result without it, one selection at a time."
        )
        lines = [row for each in case.selections for row in _selection(case, each)]
        headings = ["Selection", "Selected", "Otherwise", "Result without it", "Change"]
        yield Table("Selections", headings, lines)
    if approaches := [e for e in case.approaches if e.furthest[1] or e.approach.reason]:
        yield Paragraph(
            "Each choice of method is set beside the alternatives that lower and raise the result "
            "most, of those that the exhibits show. Every selection stays in force."
        )
        ends = [Column(h, end) for end in ("Lowest", "Highest") for h in ("Alternative", "Change")]
        lines = [_approach(case, each) for each in approaches]
        yield without_empty_columns(Table("Choices of method", ["Choice", *ends], lines))


def _selection(case: Case, judgment: Judgment) -> list[Line]:
    selection, figures, result, effect = judgment
    figures = sorted(figures, key=lambda figure: (figure.typed_at and figure.typed_at.line) or 0)
    outcome = case.level(result), case.move(effect)
    note = sentences([selection.reason.strip() or _NO_REASON, _shown_in(case, figures)])
    if len(figures) == 1:
        values = linked(figures[0]), replaced_text(figures[0])
        return [Line((selection.title, *values, *outcome), "result", figures, note)]
    return [
        Line((selection.title, "", "", *outcome), "result", figures, note),
        *(line(f.title, linked(f), replaced_text(f)) for f in figures),
    ]


def _approach(case: Case, priced: Priced) -> Line:
    approach, changes = priced
    lower = [each for each in changes[:1] if each[1] < 0]
    higher = [each for each in changes[-1:] if each[1] > 0]
    cells = [approach.subject]
    for end in lower, higher:
        cells += [text for name, change in end for text in (name, case.move(change))] or ["", ""]
    said = [
        f"Used: {mid_sentence(approach.used)}",
        "" if approach.reason is None else approach.reason.strip() or _NO_REASON,
        "" if changes else "The exhibits show no alternative",
        "The alternatives give the same result" * bool(changes and not (lower or higher)),
        _shown_in(case, [approach.figure]),
    ]
    return Line(cells, note=sentences(said))


def _shown_in(case: Case, figures: Sequence[Figure]) -> str:
    return (place := case.place(figures)) and f"See {place}"
