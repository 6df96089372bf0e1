"""The low and high estimates that are worked out year by year, on the exhibit `range`."""

from lossrev.figures import Unit, record
from lossrev.folder import Folder
from lossrev.reserves.cells import by_year
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.cover.calculation import CoverTerms, take_position
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.findings.estimate import Basis, Estimate, estimate
from lossrev.reserves.findings.inputs import Settings
from lossrev.reserves.ultimates.calculation import Ultimates, reproject


@record
class End:
    name: str
    loads: Column | None
    ultimates: Ultimates | None
    estimate: Estimate


def estimate_ends(
    book: Book,
    folder: Folder,
    settings: Settings,
    factors: Factors,
    ultimates: Ultimates,
    cover: CoverTerms,
    basis: Basis,
    central: Estimate,
) -> list[End]:
    """An end that is given or mirrored has totals only, and is left to the findings."""
    periods, ends = basis.timing.periods, []
    for name, choice in settings.ends.items():
        if not choice.by_year:
            continue
        part = book.within(name, f"{name} estimate").pinned_to("range")
        loads = own = None
        position = central.position
        if choice.method == "loaded":
            given = by_year(periods.table, f"{name}_load", periods.names)
            loads = part.within("selection").column("load", "Load", given, Unit.PERCENT, 3)
            loaded = each(lambda ultimate, load: ultimate * (1 + load), position.selected, loads)
            selected = part.within("selection").dollars(
                "ultimate", "Selected ultimate", loaded, carried=True
            )
            position = take_position(part, cover, selected)
        elif choice.method == "reprojected":
            own = reproject(part, folder, name, periods, factors, ultimates)
            position = take_position(part, cover, own.selection.ultimate)
        factor = part.ledger.input(choice.factor)
        ends.append(
            End(
                name=name,
                loads=loads,
                ultimates=own,
                estimate=estimate(part, basis, position, name, factor, central),
            )
        )
    return ends
