"""What must be set aside in all, and whether the funds cover it, on the exhibit `summary`."""

from collections.abc import Mapping

from lossrev.figures import Figure, record, total
from lossrev.reserves.columns import Book
from lossrev.reserves.findings.inputs import Settings
from lossrev.reserves.findings.totals import Item, Range

# Each reserve that the group must hold, with its present value.
PARTS = {
    Item.RESERVES: Item.DISCOUNTED,
    Item.ULAE: Item.ULAE_DISCOUNTED,
    Item.ASSESSMENTS: Item.ASSESSMENTS_DISCOUNTED,
}


@record
class Funding:
    """The mappings are by "low", "central" and "high", as far as the study has them."""

    needed: Mapping[str, Figure]
    discounted: Mapping[str, Figure]
    held: Figure | None
    surplus: Mapping[str, Figure]


def measure_funding(book: Book, settings: Settings, totals: Range) -> Funding:
    ledger = book.within("summary", exhibit="summary").ledger
    held = ledger.input(settings.funds_held)
    needed, discounted, surplus = {}, {}, {}
    for name, found in {"low": totals.low, "central": totals.central, "high": totals.high}.items():
        if not found:
            continue
        part = ledger if name == "central" else ledger.within(name, f"{name} estimate")
        items = [item for item in PARTS if item in found]
        amounts = total(found[item] for item in items)
        needed[name] = part.dollars("in_all", "To be set aside in all", amounts)
        if all(PARTS[item] in found for item in items):
            values = total(found[PARTS[item]] for item in items)
            discounted[name] = part.dollars("in_all_discounted", "In all, discounted", values)
        if held:
            label = "Funds left over, or short if negative"
            surplus[name] = part.dollars("surplus", label, held - needed[name])
    return Funding(needed=needed, discounted=discounted, held=held, surplus=surplus)
