"""The low and high estimates that are worked out year by year."""

from lossrev.figures import Unit, record
from lossrev.folder import Folder
from lossrev.methods.bounds import ABOVE_ZERO, FACTOR, LOADING
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.cover.calculation import Cover, take_position
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.findings.estimate import Basis, Estimate, estimate
from lossrev.reserves.settings import Settings
from lossrev.reserves.topics import Topic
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
    cover: Cover,
    basis: Basis,
    central: Estimate,
) -> list[End]:
    """An end that is given or mirrored has totals only, and is left to the findings."""
    periods, ends = basis.timing.periods, []
    for name, choice in (("low", settings.low), ("high", settings.high)):
        if not (choice and choice.by_year):
            continue
        part = book.within(name, f"{name} estimate").pinned_to(Topic.RANGE)
        loads = own = factor = None
        position = central.position
        if choice.method == "loaded":
            given = periods.given(f"{name}_load")
            loads = part.within("selection").column("load", "Load", given, Unit.PERCENT, 3)
            book.ledger.hold(LOADING, *loads.values())
            loaded = each(lambda ultimate, load: ultimate * (1 + load), position.selected, loads)
            selected = part.within("selection").dollars(
                "ultimate", "Selected ultimate", loaded, carried=True
            )
            position = take_position(part, cover, selected)
        elif choice.method == "reprojected":
            own = reproject(part, folder, settings.projection, name, periods, factors, ultimates)
            position = take_position(part, cover, own.selection.ultimate)
        if choice.factor:
            factor = part.ledger.factor("factor", "Factor on reserves", choice.factor)
            book.ledger.hold(ABOVE_ZERO, factor)
            FACTOR.warn(factor)
        ends.append(
            End(
                name=name,
                loads=loads,
                ultimates=own,
                estimate=estimate(part, basis, position, name, factor, central),
            )
        )
    return ends
