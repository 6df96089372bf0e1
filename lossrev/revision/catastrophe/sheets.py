"""The catastrophe provision."""

from lossrev.exhibits import Exhibit, Sheet, Table, labelled, line, total_line
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, catastrophe: Catastrophe) -> list[Exhibit]:
    terrorism, disaster, whole = catastrophe.terrorism, catastrophe.disaster, catastrophe.whole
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
            line("Terrorism", terrorism.present, terrorism.proposed, terrorism.loss_cost),
            line(
                "Natural and industrial disasters",
                disaster.present,
                disaster.proposed,
                disaster.loss_cost,
            ),
            total_line("Total", whole.present, whole.proposed, whole.loss_cost),
        ],
        numbered="columns",
    )
    basis = (catastrophe.net_premium, catastrophe.retention_change, catastrophe.terrorism_share)
    lines = [*map(labelled, basis), labelled(catastrophe.change, style="result")]
    tables = [
        retentions,
        charges,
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
