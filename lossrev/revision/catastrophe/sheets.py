"""The catastrophe provision."""

from lossrev.exhibits import Exhibit, Sheet, Table, labelled, line, total_line
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, catastrophe: Catastrophe) -> list[Exhibit]:
    by_cause = {
        "Terrorism": catastrophe.terrorism,
        "Natural and industrial disasters": catastrophe.disaster,
    }
    retentions = Table(
        "Carriers' retention under the federal backstop",
        ["Year", "Law", "Retention", "Cumulative change", "Retained exposure"],
        [
            line(str(y), r.law, r.share, r.change, r.exposure)
            for y, r in catastrophe.retentions.items()
        ],
        numbered="columns",
        stub=2,
    )
    charges = Table(
        "Charges per $100 of payroll",
        ["Charge", "Present rate", "Proposed rate", "Proposed loss cost"],
        [
            *(line(name, c.present, c.proposed, c.loss_cost) for name, c in by_cause.items() if c),
            *(
                total_line("Total", c.present, c.proposed, c.loss_cost)
                for c in [catastrophe.whole]
                if c
            ),
        ],
        numbered="columns",
    )
    basis = (catastrophe.net_premium, catastrophe.retention_change, catastrophe.terrorism_share)
    lines = [*map(labelled, filter(None, basis)), labelled(catastrophe.change, style="result")]
    tables = [
        *(table for table in (retentions, charges) if table.lines),
        Table("Change in the provision", ["Item", "Value"], lines, "lines"),
    ]
    if gap := catastrophe.shortfall:
        amounts = (
            *gap.premiums.values(),
            gap.premium,
            gap.at_retention,
            gap.event_loss,
            gap.in_event,
        )
        lines = [labelled(amount) for amount in amounts if amount]
        tables.append(
            Table("How far a year's premium would go", ["Item", "Amount"], lines, "lines")
        )
    title = "Catastrophe provision"
    return [Exhibit(scope.exhibit("catastrophe"), title, [Sheet(title, tables)])]
