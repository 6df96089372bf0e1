"""The state assessment."""

from lossrev.exhibits import Block, Exhibit, Sheet, Table, labelled, line, total_line
from lossrev.revision.assessment.calculation import Assessment
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, assessment: Assessment) -> list[Exhibit]:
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
    )
    steps = (
        assessment.loss_ratio,
        assessment.pure_ratio,
        assessment.tax,
        assessment.taxed_ratio,
        assessment.premium_level,
    )
    ratio = Table(
        "Losses as a share of premium",
        ["Item", "Value"],
        [labelled(s) for s in steps if s],
        "lines",
    )
    charges = Table(
        "Charges",
        ["Charge", "Share of indemnity losses", "Share of premium"],
        [
            *(
                line(scope.name(name), c.rate, c.of_premium)
                for name, c in assessment.charges.items()
            ),
            total_line("State assessment", assessment.whole.rate, assessment.whole.of_premium),
        ],
        numbered="columns",
    )
    blocks: list[Block] = [projected, ratio, charges]
    if assessment.present:
        lines = [
            labelled(figure)
            for figure in (assessment.whole.of_premium, assessment.present, assessment.change)
        ]
        blocks.append(Table("Against the present assessment", ["Item", "Value"], lines, "lines"))
    title = "State assessment"
    return [Exhibit(scope.exhibit("assessment"), title, [Sheet(title, blocks)])]
