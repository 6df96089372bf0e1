"""The review's first page: whether the result reproduces, and what matters most to it."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from textwrap import shorten
from typing import NamedTuple

from lossrev.audit.drivers import RISE
from lossrev.audit.effects import size
from lossrev.audit.sheets.case import Case, counted
from lossrev.exhibits import Block, Heading, Line, Paragraph, Status, Table, listed, total_line
from lossrev.exhibits.phrases import mid_sentence, sentence
from lossrev.figures import Kind, Override, Unit

_MOST, _OF_METHODS, _FEWEST = 6, 3, 4
_LONGEST_REASON = 360
_TIED = {  # of one, and of several
    Status.EXACT: ("comes out exactly", "come out exactly"),
    Status.CLOSE: ("is within rounding", "are within rounding"),
    Status.ERRATUM: ("falls under an erratum", "fall under an erratum"),
    Status.FITTED: (
        "needs a number inferred from the print",
        "need numbers inferred from the print",
    ),
    Status.DIFFERS: ("differs", "differ"),
}
_SCANNED = "is damaged in the scanned copy", "are damaged in the scanned copy"


class Matter(NamedTuple):
    what: str
    instead: str
    change: Decimal
    why: str = ""


def blocks(case: Case) -> Iterator[Block]:
    yield from map(Paragraph, case.headline.meaning)
    if case.ties:
        yield Heading("Whether it reproduces")
        yield Paragraph(" ".join(_reproduces(case)))
    if matters := _matters(case):
        yield Heading("What matters most")
        yield from _turns(case, matters[0])
        if case.result.override and not case.result.operands:
            yield Paragraph(
                f"The result is itself {case.result.kind} as a number, so nothing beneath it can "
                "move it. To weigh the other judgments, build the review without that."
            )
        lines = [
            Line((what, instead, case.after(change), case.move(change)), note=_short(why))
            for what, instead, change, why in matters
        ]
        if case.selections[1:]:
            change = case.review.effects.without(_is_selection) - case.result.value
            outcome = case.after(change), case.move(change)
            lines.append(total_line("All the selections together", "No selections", *outcome))
        note = f"Each line starts from the result of {case.level(case.result.value)}"
        note += ", so the changes do not add up. An alternative is a test, and not an opinion."
        yield Table("", ["Matter", "Alternative", "Result", "Change"], lines, stub=2, notes=[note])
    yield Heading("The data")
    yield Paragraph(" ".join(_data(case)))


def _is_selection(override: Override) -> bool:
    return override.departure.kind is Kind.SELECTED


def _turns(case: Case, first: Matter) -> Iterator[Paragraph]:
    now, other = case.level(case.result.value), case.after(first.change)
    if {now[0], other[0]} == {"+", "-"}:
        turn = "a decrease" if now[0] == "-" else "an increase"
        yield Paragraph(
            f"The first of these alone makes the change {turn}. With the alternative it would be "
            f"{other}, and not {now}."
        )


def _short(reason: str) -> str:
    """So that the page stays one. A later sheet has all of it."""
    return shorten(sentence(reason), _LONGEST_REASON, placeholder=" …")


def _reproduces(case: Case) -> Iterator[str]:
    now, found = case.level(case.result.value), Counter(tie.status for tie in case.ties)
    own = next((tie for tie in case.ties if tie.figure is case.result), None)
    filed = own and case.level(own.number)
    if case.is_what_if:
        yield "This is a what-if, so it is not expected to match the publication."
        yield f"It gives {now}" + f", where {filed} was filed" * (filed not in (None, now)) + "."
    elif not own:
        yield "The publication's own result is not among the figures that were compared."
    elif own.status is Status.UNEXPLAINED:
        yield f"No. The recomputation gives {now}, where {filed} was filed."
    else:
        verdict = "The result does, but not every figure" if found[Status.UNEXPLAINED] else "Yes"
        if own.status in (Status.ERRATUM, Status.FITTED):
            verdict = "Not from the printed data alone"
        beside = "as filed" if filed == now else f"where {filed} was filed"
        yield f"{verdict}. The recomputation gives {now}, {beside}."
    if carried := len(case.corrections):
        mended = case.level(case.all_corrected)
        them = "them all" if carried > 1 else "it"
        kept = counted(carried, "place")
        yield f"It keeps the filed value in {kept} where that does not follow from the data."
        yield f"Correcting {them} gives {'the same result' if mended == now else mended}."
    if any(each.kind == "inferred" for each in case.review.errata):
        plain = case.level(case.review.effects.without(lambda o: o.departure.kind is Kind.INFERRED))
        if plain != now:
            yield f"It also uses numbers inferred from the print. Without them it is {plain}."
    scanned = sum(tie.is_scanned for tie in case.ties)
    found[Status.ERRATUM] -= scanned
    tallies = [*((found[status], words) for status, words in _TIED.items()), (scanned, _SCANNED)]
    parts = [f"{count:,} {words[count > 1]}" for count, words in tallies if count]
    if not case.is_what_if:
        left = found[Status.UNEXPLAINED]
        parts.append(f"{left or 'none'} {'are' if left > 1 else 'is'} unexplained")
    yield f"Of {counted(len(case.ties), 'printed figure')}, {listed(parts)}."


def _matters(case: Case) -> list[Matter]:
    kinds = [
        [
            Matter(each.selection.title, "No selection", each.effect, each.selection.reason)
            for each in case.selections
        ],
        [Matter(e.title, "Corrected", change, e.reason) for e, change in case.corrections.items()],
        [
            Matter(
                each.approach.subject, *each.furthest, f"Used: {mid_sentence(each.approach.used)}"
            )
            for each in case.approaches[:_OF_METHODS]
        ],
        [
            Matter(f"In doubt: {found.figures[0].title}", found.supposing, change, found.text)
            for found, change in case.review.new
            if found.trials
        ],
    ]
    found = _weightiest([matter for kind in kinds for matter in kind])
    found = [each for each in found if case.is_material(each.change)][:_MOST]
    inputs = (
        e for e in case.inputs if e.figure.unit is not Unit.DATE and e.figure is not case.result
    )
    for _, each in zip(range(len(found), _FEWEST), inputs, strict=False):
        found.append(Matter(each.figure.title, f"{RISE:.0%} higher", each.effect))
    return _weightiest(found)


def _weightiest(matters: list[Matter]) -> list[Matter]:
    return sorted(matters, key=lambda each: size(each.change), reverse=True)


def _data(case: Case) -> Iterator[str]:
    review = case.review
    if not review.findings:
        yield "The checks of the data and selections found nothing."
    else:
        found = counted(len(review.findings), "finding")
        yield f"The checks of the data and selections have {found}."
        new = len(review.new)
        yield (
            f"{new:,} {'have' if new > 1 else 'has'} no answer yet."
            if new
            else "A reason is on record for letting each stand."
        )
    if case.warnings:
        yield f"Read the {counted(len(case.warnings), 'warning')} under “Data relied on”."
    yield "These checks look for slips, and do not compare the data with its source."
