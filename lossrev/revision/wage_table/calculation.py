"""The wage distribution (Exhibit G), which benefit changes and payroll caps both read."""

from typing import Any

from lossrev.figures import Ledger, Missing, Source
from lossrev.methods.wage_table import WageTable, wage_row
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.wage_table.inputs import WAGE_DISTRIBUTION


def calculate(book: Ledger, scope: Scope, settings: Any) -> WageTable | None:
    has_changes = settings.benefits and any(each.priced for each in settings.benefits.changes)
    if not has_changes and not settings.construction:
        return None
    exhibit = scope.exhibit("benefits" if has_changes else "construction")
    table = scope.table(WAGE_DISTRIBUTION, needed=True)
    if len(table) < 2 and not table.broken:
        book.problems.add(Source(table.file), "a wage table needs at least two rows")
    rows = sorted(table, key=lambda row: row.key("ratio"))
    found = []
    for at in range(max(len(rows), 2)):
        part = book.within(f"wage_table.row_{at + 1}", f"wage table row {at + 1}", exhibit=exhibit)
        ratio, workers, wages = (
            part.input(rows[at][column]) if rows[1:] else part.factor(column, column, Missing())
            for column in ("ratio", "workers", "wages")
        )
        found.append(wage_row(part, ratio, workers, wages))
    whole = WageTable(found)
    whole.check(book)
    return whole
