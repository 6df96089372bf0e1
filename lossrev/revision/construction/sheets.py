"""The construction payroll limitation."""

from lossrev.exhibits import Exhibit, Sheet, Table, labelled
from lossrev.methods.wage_table import WageTable
from lossrev.revision.benefits.calculation import Benefits
from lossrev.revision.construction.calculation import Construction
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.wage_table.sheets import wage_distribution

_FOOTNOTES = {
    "exact_ratio": "= (1) / (2)",
    "ratio": "= (3), rounded.",
    "workers": "Wage table at (4).",
    "workers_above": "= 1 − (5)",
    "kept": "= (4) × (6)",
    "wages": "Wage table at (4).",
    "wages_above": "= 1 − (8)",
    "indicated": "= (9) − (7), for a territory.",
    "proposed": "Statewide, (10) × [(10) / (11) − 1]. A territory's is in proportion to its (10).",
    "change": "= [1 + (12)] / [1 + (13)] − 1",
}


def exhibits(
    scope: Scope, construction: Construction, wage_table: WageTable, benefits: Benefits | None
) -> list[Exhibit]:
    capped = [territory.capped for territory in construction.territories.values()]
    results = [construction.statewide, *(t.off_balance for t in construction.territories.values())]
    steps = [
        (c.wage, c.exact_ratio, c.ratio, c.workers, c.workers_above, c.kept, c.wages, c.wages_above)
        for c in capped
    ]
    lines = [
        labelled(construction.cap, *(construction.cap for _ in capped)),
        *(labelled(None, *across) for across in zip(*steps, strict=True)),
        labelled(*(result.indicated for result in results)),
        labelled(construction.offset),
        labelled(*(result.proposed for result in results), style="result"),
        labelled(*(result.present for result in results)),
        labelled(*(result.change for result in results)),
    ]
    notes = [
        f"{scope.name(n)}: {t.description}"
        for n, t in construction.territories.items()
        if t.description
    ]
    headings = ["Item", "Statewide", *map(scope.name, construction.territories)]
    footnotes = _FOOTNOTES | ({} if capped[0].ratio.carried else {"ratio": "= (3), unrounded."})
    table = Table("", headings, lines, numbered="lines", notes=notes, footnotes=footnotes)
    title = "Construction payroll limitation"
    own = Exhibit(scope.exhibit("construction"), title, [Sheet(title, [table])])
    return [own] if benefits and benefits.priced else [own, wage_distribution(wage_table)]
