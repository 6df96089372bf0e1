"""The folder's wage distribution table, which benefit changes and payroll caps both read."""

from lossrev.figures import Ledger, Missing, Source
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.methods.wage_table import WageTable, wage_row
from lossrev.revision import tables
from lossrev.revision.scope import Scope


def wage_table(book: Ledger, scope: Scope) -> WageTable | None:
    settings = scope.settings
    has_changes = settings.benefits and settings.benefits.changes
    if not has_changes and not settings.construction:
        return None
    exhibit = settings.exhibits.benefits if has_changes else settings.exhibits.construction
    table = scope.table(tables.WAGE_DISTRIBUTION)
    if len(table) < 2 and not table.broken:
        book.problems.add(Source(table.file), "a wage table needs at least two rows")
    rows = sorted(table, key=lambda row: row.key("ratio"))
    found = []
    for at in range(max(len(rows), 2)):
        part = book.within(f"wage_table.row_{at + 1}", f"wage table row {at + 1}", exhibit=exhibit)
        ratio, workers, wages = (
            part.factor(column, label, rows[at][column] if rows[1:] else Missing())
            for column, label in (
                ("ratio", "Ratio to the average wage"),
                ("workers", "A, percent of workers"),
                ("wages", "B, percent of wages"),
            )
        )
        book.hold(NOT_NEGATIVE.in_files, ratio, workers, wages)
        found.append(wage_row(part, ratio, workers, wages))
    whole = WageTable(found)
    whole.check(book)
    return whole
