"""Each erratum on one line: what was filed, what its own data gives, and what that is worth."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from lossrev.audit import errata
from lossrev.audit.effects import size
from lossrev.audit.sheets.case import Case, sentences, signed
from lossrev.audit.tie_out import computed_as_printed
from lossrev.audit.wording import as_value, linked
from lossrev.exhibits import (
    Block,
    Cell,
    Line,
    Paragraph,
    Quote,
    Status,
    Table,
    cell_text,
    heading_line,
    total_line,
)
from lossrev.exhibits.phrases import mid_sentence
from lossrev.figures import Figure, Kind, Unit, Values, current, round_half_up
from lossrev.figures.expressions import ZERO
from lossrev.folder.overrides import Erratum

_CAUSES = {
    "slip": "Slips in the publication",
    "unprinted": "Steps or data that the publication does not show",
    "": "Cause not stated",
    "scan": "Damage in the scanned copy, which is not the publisher's",
    "decimals": "Decimals that were not printed, which are no error",
}
_TREATED = {
    "carried": "The exhibits keep the filed value.",
    "inferred": "The exhibits use a value that is inferred from the print.",
    "misprint": "The exhibits show the recomputed value.",
}


class Pair(NamedTuple):
    """One figure as filed and as recomputed."""

    figure: Figure
    filed: Decimal
    recomputed: Decimal
    cells: tuple[Cell, Cell]

    @property
    def gap(self) -> Decimal:
        return self.recomputed - self.filed

    @property
    def shown_gap(self) -> Decimal:
        """So that the line subtracts as it is shown."""
        places = self.figure.shown_places
        return (
            round_half_up(self.recomputed, places) - round_half_up(self.filed, places) or self.gap
        )


def blocks(case: Case) -> Iterator[Block]:
    if not case.review.errata:
        return
    yield Paragraph(
        f"{errata.MEANING} Where one touches several figures, its line shows the one that differs "
        "most, and where no true value can be had it shows none. The effect is the change in "
        "the result if that erratum alone were corrected."
    )
    lines = []
    for cause, title in _CAUSES.items():
        group = [each for each in case.review.errata if each.cause == cause]
        group.sort(key=lambda e: (e not in case.corrections, -size(case.corrections.get(e, ZERO))))
        lines += [heading_line(title)] * bool(group) + [_line(case, each) for each in group]
    notes = []
    if case.corrections:
        change = case.all_corrected - case.result.value
        whole = f"All that the exhibits keep, corrected together: {case.after(change)}"
        lines.append(total_line(whole, "", "", "", case.move(change)))
        notes = ["Each is recomputed with the filing's own roundings, so they need not add up."]
    headings = ["Erratum", "Filed", "Recomputed", "Difference", "Effect on the result"]
    yield Table("", headings, lines, notes=notes)


def _line(case: Case, erratum: Erratum) -> Line:
    overridden = [figure for figure in erratum.figures if erratum.overrides(figure)]
    mended = _mended(case, erratum) if overridden else current
    pairs = [Pair(f, f.value, mended(f), (linked(f), as_value(mended(f), f))) for f in overridden]
    pairs = [each for each in pairs if each.gap] or _printed(case, erratum)
    said, facts = [erratum.reason], []
    values: Sequence[Cell] = ("", "", "")
    if pairs:
        pair = max(pairs, key=lambda each: size(each.gap) / (abs(each.filed) or 1))
        values = (*pair.cells, signed(pair.shown_gap, pair.figure))
        if erratum.kind == "carried" and all(tie.figure is not pair.figure for tie in case.ties):
            said.append("The filed value here is what the print implies")
        if erratum.kind == "inferred":  # neither value is the publication's
            values = "inferred", "", ""
            ours, plain = map(cell_text, pair.cells)
            facts.append(f"Inferred as {ours}, and {plain} without the inference")
        facts.append(
            f"Shown: {mid_sentence(pair.figure.title)}" + f", of {len(pairs):,}" * bool(pairs[1:])
        )
    if overridden:
        effect = case.move(mended(case.result) - case.result.value)
        said.append(_TREATED[erratum.kind])
        facts.append(_moves_most(case, mended, erratum))
    else:
        effect = {"carried": "corrected here", "misprint": "none"}.get(erratum.kind, "not measured")
        said.append(_TREATED["misprint"] * (erratum.kind == "misprint"))
    here = case.place(erratum.figures)
    places = [erratum.where and f"In the publication: {erratum.where}", here and f"In ours: {here}"]
    note = "\n".join(filter(None, map(sentences, (said, facts, places))))
    return Line((erratum.title, *values, effect), about=erratum.figures, note=note)


def _mended(case: Case, erratum: Erratum) -> Values:
    kinds = Kind.CARRIED, Kind.INFERRED
    return case.review.effects.graph.without(
        lambda o: o.departure.kind in kinds and o.departure.name == erratum.name
    )


def _printed(case: Case, erratum: Erratum) -> list[Pair]:
    """For an erratum that changes no figure: the printed numbers that it accounts for."""
    own = set(erratum.figures)
    # A what-if moves figures off the print for other reasons too, unless it corrects this one.
    aside = {Status.EXACT} if erratum.kind == "carried" else {Status.EXACT, Status.DIFFERS}
    return [
        Pair(f, tie.number, f.value, (tie.shown, Quote(f, computed_as_printed(tie))))
        for tie in case.ties
        if tie.status not in aside
        and ((f := tie.figure) in own or tie.note.endswith(erratum.title))
    ]


def _moves_most(case: Case, mended: Values, erratum: Erratum) -> str:
    """Of the filed results if it moves any, and else of all that the exhibits show."""
    off_print = {f for e in case.review.errata if e.kind == "misprint" for f in e.figures}
    passed_over = {case.result, *erratum.figures, *off_print}
    moved = [
        figure
        for figure in case.sheets
        if mended(figure) != figure.value
        and figure not in passed_over
        and as_value(mended(figure), figure) != figure.shown
    ]
    if not (among := [figure for figure in moved if figure in case.filed] or moved):
        return "It moves no other figure that is shown"

    def weight(figure: Figure) -> tuple[bool, Decimal]:
        return figure.unit is Unit.DOLLARS, size(mended(figure) - figure.value)

    most = max(among, key=weight)
    span = f"from {most.shown} to {as_value(mended(most), most)}"
    change = signed(mended(most) - most.value, most)
    return f"Moved most: {mid_sentence(most.title)}, by {change}, {span}, in {case.sheets[most]}"
