"""The state assessment."""

from lossrev.exhibits import Block, Exhibit, Sheet, Table, labelled, line, total_line
from lossrev.exhibits.referring import sources
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.revision.assessment.calculation import Assessment
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, assessment: Assessment, expense: Expense) -> list[Exhibit]:
    indemnity = assessment.measures["indemnity"]
    projected = Table(
        f"Indemnity's share of losses, from {assessment.period.label}",
        ["Measure", "Ultimate losses", "Annual trend", "Years", "Projected losses", "Share"],
        [
            *(
                line(
                    measure.capitalize(), m.losses, m.trend, assessment.years, m.projected, m.share
                )
                for measure, m in assessment.measures.items()
            ),
            total_line("Total", None, None, None, assessment.projected),
        ],
        numbered="columns",
        footnotes={
            "assessment.*.trend": "The loss ratio's trend times that of wages, from "
            f"{sources([indemnity.trend])}.",
            "Projected losses": "= (1) × (2) ^ (3)",
            "Share": "= (4) / total (4)",
        },
    )
    steps = (
        assessment.loss_ratio,
        expense.factor,
        assessment.pure_ratio,
        assessment.tax,
        assessment.taxed_ratio,
    )
    ratio = Table(
        "Losses as a share of premium",
        ["Item", "Value"],
        [*map(labelled, steps)],
        "lines",
        footnotes={"pure_ratio": "= (1) / (2)", "taxed_ratio": "= (3) / [1 − (4)]"},
    )
    factors, whole = (
        (indemnity.share, assessment.taxed_ratio, assessment.premium_level),
        assessment.whole,
    )
    charges = Table(
        "Charges",
        [
            "Charge",
            "Share of indemnity losses",
            "Indemnity's share of losses",
            "Loss ratio with tax",
            "Change in premium since the charges were set",
            "Share of premium",
        ],
        [
            *(
                line(scope.name(name), c.rate, *factors, c.of_premium)
                for name, c in assessment.charges.items()
            ),
            total_line("State assessment", whole.rate, None, None, None, whole.of_premium),
        ],
        numbered="columns",
        footnotes={
            "share": "From the first table.",
            "taxed_ratio": "From the second table.",
            "of_premium": "= (1) × (2) × (3)[ / <premium_level>]",
        },
    )
    blocks: list[Block] = [projected, ratio, without_empty_columns(charges)]
    if assessment.present:
        lines = [
            labelled(figure)
            for figure in (assessment.whole.of_premium, assessment.present, assessment.change)
        ]
        footnotes = {"total": "The total above.", "change": "= [1 + (1)] / [1 + (2)] − 1"}
        against = "Against the present assessment"
        blocks.append(Table(against, ["Item", "Value"], lines, "lines", footnotes=footnotes))
    title = "State assessment"
    return [Exhibit(scope.exhibit("assessment"), title, [Sheet(title, blocks)])]
