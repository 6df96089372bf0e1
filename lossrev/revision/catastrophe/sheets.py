"""The catastrophe provision."""

from lossrev.exhibits import Exhibit, Line, Sheet, Table, labelled, line, total_line
from lossrev.exhibits.referring import at, by_figure
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure
from lossrev.revision.catastrophe.calculation import Catastrophe, Shortfall
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, catastrophe: Catastrophe) -> list[Exhibit]:
    tables = [Table("", ["Item", "Value"], [labelled(catastrophe.change, style="result")])]
    if retentions := catastrophe.retentions:
        tables = [_retentions(catastrophe), _charges(scope, catastrophe)]
        if catastrophe.shortfall:
            tables.append(_shortfall(catastrophe.shortfall, retentions[max(retentions)].exposure))
    title = "Catastrophe provision"
    return [Exhibit(scope.exhibit("catastrophe"), title, [Sheet(title, tables)])]


def _retentions(catastrophe: Catastrophe) -> Table:
    has_laws = any(each.law for each in catastrophe.retentions.values())
    table = Table(
        "Carriers' retention under the federal backstop",
        ["Year", "Law", "Retention", "Cumulative change", "Net premium", "Retained exposure"],
        [
            line(str(year), r.law, r.share, r.change, catastrophe.net_premium, r.exposure)
            for year, r in catastrophe.retentions.items()
        ],
        numbered="columns",
        stub=1 + has_laws,
        footnotes={"change": "Retention over that of the first year.", "exposure": "= (1) × (3)"},
    )
    return without_empty_columns(table)


def _charges(scope: Scope, catastrophe: Catastrophe) -> Table:
    terrorism, disaster, whole = catastrophe.terrorism, catastrophe.disaster, catastrophe.whole
    assert terrorism and disaster and whole
    # Without a loss ratio, the charges hold no expense to be taken out.
    kind = "rate" if scope.loss_ratio else "loss cost"

    def three(words: str, *figures: Figure) -> list[Line]:
        return [
            line(f"{words} for terrorism", figures[0]),
            line(f"{words} for natural and industrial disasters", figures[1]),
            total_line(f"{words} in all", figures[2]),
        ]

    lines = [
        *three(f"Present {kind}", terrorism.present, disaster.present, whole.present),
        line(f"Share of the disaster {kind} that is for terrorism", catastrophe.terrorism_share),
        labelled(catastrophe.retention_change),
        *three(f"Proposed {kind}", terrorism.proposed, disaster.proposed, whole.proposed),
        labelled(catastrophe.change, style="result"),
    ]
    if scope.loss_ratio:
        lines.append(labelled(scope.loss_ratio))
        lines += three(
            "Proposed loss cost", terrorism.loss_cost, disaster.loss_cost, whole.loss_cost
        )
    footnotes: dict[Figure | None, str] = {
        whole.present: "= (1) + (2)",
        catastrophe.retention_change: "The latest cumulative change above.",
        terrorism.proposed: "= [(1) + (2) × (4)] × (5)" + ", rounded." * terrorism.proposed.carried,
        disaster.proposed: "= (2)",
        whole.proposed: "= (6) + (7)",
        catastrophe.change: "= (8) / (3)",
        terrorism.loss_cost: "= (6) × (10)",
        disaster.loss_cost: "= (7) × (10)",
        whole.loss_cost: "= (11) + (12)",
    }
    title = "Charges per $100 of payroll"
    return Table(title, ["Item", "Value"], lines, "lines", footnotes=by_figure(footnotes))


def _shortfall(gap: Shortfall, retained: Figure) -> Table:
    amounts = gap.premium, retained, gap.at_retention, gap.event_loss, gap.in_event
    lines = [labelled(amount) for amount in (*gap.premiums.values(), *amounts) if amount]
    footnotes = {
        gap.premium: "= " + " + ".join(map(at, gap.premiums.values())),
        retained: "The latest year's, above.",
        gap.at_retention: f"= {at(gap.premium)} − {at(retained)}",
        gap.in_event: f"= {at(gap.premium)} + {at(retained)} − {at(gap.event_loss)}",
    }
    title = "How far a year's terrorism premium would go, for information"
    return Table(title, ["Item", "Amount"], lines, "lines", footnotes=by_figure(footnotes))
