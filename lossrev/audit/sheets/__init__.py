"""The review: review.pdf, and the last exhibit of the page and of the workbook."""

from lossrev.audit.sheets import brief, data, errata, findings, judgments, questions, ties
from lossrev.audit.sheets.case import Case
from lossrev.exhibits import Exhibit, Sheet

__all__ = ["Case", "review_exhibit"]


def review_exhibit(case: Case) -> Exhibit:
    parts = {
        "In brief": brief.blocks,
        "Judgments": judgments.blocks,
        "Errata": errata.blocks,
        "Filed beside recomputed": ties.blocks,
        "What looks wrong in the data": findings.blocks,
        "What drives the result": data.drivers,
        "Data relied on": data.relied_on,
        "Questions for the filer": questions.blocks,
    }
    sheets = [Sheet(title, found) for title, part in parts.items() if (found := list(part(case)))]
    return Exhibit("Review", "Review", sheets, filed=False)
