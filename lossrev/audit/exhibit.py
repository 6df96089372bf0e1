"""The Review exhibit: what looks wrong, what the errata were worth, and what matters."""

from collections.abc import Iterator

from lossrev.audit import drivers, errata
from lossrev.audit.checks import Ranked
from lossrev.audit.review import Review
from lossrev.audit.wording import linked
from lossrev.exhibits import (
    Block,
    Bullets,
    Exhibit,
    Heading,
    Line,
    Paragraph,
    Sheet,
    Table,
    heading_line,
    line,
)

_MOST_FINDINGS = 100
_MOST_INPUTS = 15
_AS_TEXT = (
    "The effects and what-if results on this sheet were written as text when the document was "
    "built. They are not live figures: they have no trace, and do not follow a change in the "
    "workbook."
)
_NOT_CARRIED = {
    "carried": "Corrected in this run",
    "inferred": "Inferred from the print",
    "note": "Noted, with nothing corrected",
    "misprint": "Misprints that feed nothing",
    "decimals": "Decimals that were not printed",
}


def review_exhibit(review: Review) -> Exhibit:
    parts = {
        "What looks wrong in the data": list(_checks(review)),
        "What the errata were worth": list(_errata(review)),
        "What matters to the result": list(_drivers(review)),
    }
    result = review.effects.target
    subtitle = f"The result: {result.title[0].lower()}{result.title[1:]}, {result.shown}"
    sheets = [
        Sheet(title, [Paragraph(_AS_TEXT), *blocks], subtitle)
        for title, blocks in parts.items()
        if blocks
    ]
    return Exhibit("Review", "Data checks, errata and drivers", sheets, filed=False)


def _checks(review: Review) -> Iterator[Block]:
    yield Paragraph(review.in_a_sentence)
    for state, findings in ("Not acknowledged", review.new), ("Acknowledged", review.known):
        if findings:
            cut = f"These are the first {_MOST_FINDINGS}; lossrev audit lists them all."
            yield Table(
                f"{state}, by how far each could move the result",
                ["What looks wrong", "Figure", "Could move the result by"],
                [row for each in findings[:_MOST_FINDINGS] for row in _finding(review, each)],
                notes=[cut] if findings[_MOST_FINDINGS:] else [],
            )


def _finding(review: Review, ranked: Ranked) -> Iterator[Line]:
    finding = ranked.finding
    yield heading_line(f"{finding.places} ({finding.mark})")
    doubted = linked(finding.figures[0]) if finding.figures else None
    yield line(review.description(ranked), doubted, review.effect(ranked))
    if finding.mark in review.acknowledged:
        yield line(review.state(ranked))


def _errata(review: Review) -> Iterator[Block]:
    if not review.errata:
        return
    yield Paragraph(errata.MEANING)
    if table := errata.worth_table(review.errata, review.effects, "Errata carried as filed"):
        yield table
    if sentence := errata.without_inferred(review.errata, review.effects):
        yield Paragraph(sentence)
    carried = errata.still_carried(review.errata)
    groups = {"Carried as filed": carried} | {
        title: [each for each in review.errata if each.kind == kind and each not in carried]
        for kind, title in _NOT_CARRIED.items()
    }
    for title, group in groups.items():
        if group:
            yield Heading(title)
            yield Bullets([f"{each.heading}. {each.reason}" for each in group])


def _drivers(review: Review) -> Iterator[Block]:
    result = review.effects.target
    if judged := drivers.judgments(review.effects):
        yield drivers.judgments_table(judged, result)
        swings = [
            (j.selection.title, j.effect) for j in judged if j.effect.is_finite() and j.effect
        ]
        if swings:
            title = "Had the indicated values been used"
            yield drivers.tornado(title, swings[:_MOST_INPUTS], result)
    if inputs := drivers.input_drivers(review.effects, review.shares):
        yield drivers.inputs_table(inputs, result, _MOST_INPUTS)
        swings = [(each.figure.title, each.effect) for each in inputs[:_MOST_INPUTS]]
        yield drivers.tornado(f"A rise of {drivers.RISE:.0%} in one input", swings, result)
