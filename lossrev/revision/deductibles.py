"""Loss elimination ratios for small deductibles, as reported."""

from collections.abc import Mapping

from lossrev.figures import Figure, Ledger
from lossrev.methods.bounds import SHARE
from lossrev.revision import tables
from lossrev.revision.scope import Scope

Ratios = Mapping[int, Mapping[str, Figure | None]]  # by deductible, then hazard group


def loss_elimination(book: Ledger, scope: Scope) -> Ratios:
    ratios: dict[int, dict[str, Figure | None]] = {}
    for row in scope.table(tables.LOSS_ELIMINATION, needed=False):
        deductible, group = row.whole("deductible"), row.text("hazard_group")
        part = book.within(
            f"deductibles.{deductible}",
            f"${deductible:,} deductible, hazard group {group.upper()}",
            exhibit=scope.settings.exhibits.deductibles,
        )
        ratio = None
        if row.has("ratio"):
            ratio = part.percent(group, "Loss elimination ratio", row["ratio"]).as_reported()
        book.hold(SHARE, ratio)
        ratios.setdefault(deductible, {})[group] = ratio
    return ratios
