"""Loss elimination ratios for small deductibles (Appendix C), as reported."""

from collections.abc import Mapping

from lossrev.figures import Figure, Ledger
from lossrev.revision.deductibles.inputs import LOSS_ELIMINATION
from lossrev.revision.scope.calculation import Scope

Ratios = Mapping[int, Mapping[str, Figure | None]]  # by deductible, then hazard group


def calculate(book: Ledger, scope: Scope) -> Ratios:
    ratios: dict[int, dict[str, Figure | None]] = {}
    for row in scope.table(LOSS_ELIMINATION):
        deductible, group = row.whole("deductible"), row.text("hazard_group")
        part = book.within(
            f"deductibles.{deductible}",
            f"${deductible:,} deductible, hazard group {group.upper()}",
        )
        ratio = part.input(row.get("ratio"), group)
        ratios.setdefault(deductible, {})[group] = ratio and ratio.as_reported()
    return ratios
