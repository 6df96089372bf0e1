"""Loss elimination ratios."""

from collections.abc import Iterator

from lossrev.exhibits import Column, Exhibit, Sheet, Table, line
from lossrev.revision.deductibles.calculation import Ratios
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, deductibles: Ratios) -> Iterator[Exhibit]:
    groups = list(dict.fromkeys(group for row in deductibles.values() for group in row))
    lines = [
        line(f"${amount:,}", *map(row.get, groups)) for amount, row in sorted(deductibles.items())
    ]
    gaps = not all(cell for each in lines for cell in each.cells)
    headings: list[str | Column] = [
        "Deductible",
        *(Column(group.upper(), "Hazard group") for group in groups),
    ]
    table = Table("", headings, lines, notes=["No ratio is available for an empty cell."] * gaps)
    if deductibles:
        title = "Small deductible loss elimination ratios"
        yield Exhibit(scope.exhibit("deductibles"), title, [Sheet(title, [table])])
