"""The findings of the data checks, each with its place and what it could be worth."""

from collections.abc import Iterator

from lossrev.audit.checks import Ranked
from lossrev.audit.sheets.case import Case, sentences
from lossrev.audit.wording import linked
from lossrev.exhibits import Block, Line, Paragraph, Table

_MOST = 100


def blocks(case: Case) -> Iterator[Block]:
    review = case.review
    if review.findings:
        yield Paragraph(
            "A finding is something that looks like a slip, or a judgment that needs its reason. "
            "It is acknowledged once a reason for letting it stand is on record."
        )
    for state, findings in ("Not acknowledged", review.new), ("Acknowledged", review.known):
        if findings:
            cut = f"These are the first {_MOST}; lossrev audit lists them all."
            yield Table(
                f"{state}, by how far each could move the result",
                ["What looks wrong", "Figure", "Change"],
                [_line(case, each) for each in findings[:_MOST]],
                notes=[cut] if findings[_MOST:] else [],
            )


def _line(case: Case, ranked: Ranked) -> Line:
    finding = ranked.finding
    answer = case.review.acknowledged.get(finding.mark)
    outcome = f"is {case.after(ranked.change)}" if ranked.change else "does not move"
    said = [
        finding.supposing and f"{finding.supposing}, the result {outcome}",
        f"Acknowledged: {answer.reason}" if answer else "",
        "; ".join(filter(None, [case.place(finding.figures[:1]), finding.places])),
        "" if answer else f"To acknowledge it, cite {finding.mark}",
    ]
    doubted = linked(finding.figures[0]) if finding.figures else None
    return Line(
        (finding.text, doubted, case.move(ranked.change) if finding.supposing else ""),
        about=finding.figures,
        note=sentences(said),
    )
