"""The questions for the filer that the rest of the review suggests, weightiest first."""

from collections.abc import Iterator
from decimal import Decimal

from lossrev.audit.effects import size
from lossrev.audit.sheets.case import Case, counted
from lossrev.audit.wording import several
from lossrev.exhibits import Block, Status, Table, line
from lossrev.exhibits.phrases import mid_sentence, sentence
from lossrev.figures.expressions import ZERO

_MOST_OF_A_KIND = 3

Asked = Iterator[tuple[str, Decimal | None]]  # each with the change at stake, where it is known


def blocks(case: Case) -> Iterator[Block]:
    kinds = _unexplained, _selections, _approaches, _errata, _findings, _given
    asked = [question for kind in kinds for question in kind(case)]
    asked.sort(key=lambda each: size(each[1] or ZERO), reverse=True)
    if asked:
        lines = [line(text, "" if change is None else case.move(change)) for text, change in asked]
        yield Table("", ["Question", "At stake"], lines, "lines")


def _unexplained(case: Case) -> Asked:
    if ties := [tie for tie in case.ties if tie.status is Status.UNEXPLAINED]:
        where = several(dict.fromkeys(tie.where or tie.figure.title for tie in ties))
        count = counted(len(ties), "printed figure")
        yield f"We cannot reproduce {count} ({where}). Please supply the calculation.", None


def _selections(case: Case) -> Asked:
    for selection, _, result, effect in case.selections:
        if not selection.reason.strip():
            yield f"What is the reason for the selection “{selection.title}”?", effect
        elif case.is_material(effect):
            without = f"Without it the result is {case.level(result)}."
            yield f"{sentence(selection.title)} What evidence supports this? {without}", effect


def _approaches(case: Case) -> Asked:
    for each in case.approaches[:_MOST_OF_A_KIND]:
        other, change = each.furthest
        if case.is_material(change):
            used = f"{each.approach.subject}. The choice is “{each.approach.used}”."
            yield f"{used} Why not “{other}”, which gives {case.after(change)}?", change


def _errata(case: Case) -> Asked:
    """The filer cannot answer for a scan, nor for decimals."""
    others = []
    for each in case.review.errata:
        change = case.corrections.get(each)
        what = each.title + f" (the publication's {each.where})" * bool(each.where)
        if each.cause == "slip" and change is not None:
            yield f"{what}. Will this be corrected?", change or None
        elif each.cause in ("unprinted", "") and (change is not None or each.kind == "inferred"):
            yield f"{what}. Please supply the calculation.", change or None
        elif each.cause in ("slip", "unprinted", ""):
            others.append(what)
    if others[_MOST_OF_A_KIND:]:
        yield f"Please answer the other {len(others)} points under “Errata”.", None
    else:
        yield from ((f"{what}. Please explain.", None) for what in others)


def _findings(case: Case) -> Asked:
    """A finding on a selection or on an erratum has been asked about as that."""
    new = {each.finding for each in case.review.new}
    doubts = [
        (finding, change)
        for finding, change in case.review.findings
        if not (finding.source or any(figure.override for figure in finding.figures[:1]))
        and (finding in new or case.is_material(change))
    ]
    for finding, change in doubts[:_MOST_OF_A_KIND]:
        whose = "our " * bool(case.ties)  # the publication numbers its sheets otherwise
        where = f" in {whose}{place}" if (place := case.place(finding.figures[:1])) else ""
        yield f"{finding.text} Please confirm the data{where}.", change or None
    if rest := len(doubts[_MOST_OF_A_KIND:]):
        asked = (
            f"Please answer {counted(rest, 'more finding')} under “What looks wrong in the data”."
        )
        yield asked, None


def _given(case: Case) -> Asked:
    if given := [f for f in case.review.effects.slopes if f.reported and not f.cited]:
        what = several(dict.fromkeys(mid_sentence(figure.label) for figure in given))
        count = counted(len(given), "figure")
        yield (
            f"The result rests on {count} whose workings we lack ({what}). Please supply them.",
            None,
        )
