"""Each reserve at the central estimate and at the ends of the range, on the exhibit `summary`."""

from collections.abc import Mapping, Sequence
from dataclasses import field
from enum import Enum

from lossrev.figures import Bounds, Expr, Figure, Ledger, record, total
from lossrev.figures.ledger import Entry
from lossrev.folder.own_lines import OwnLines
from lossrev.methods.guards import pro_rata
from lossrev.reserves.columns import Book
from lossrev.reserves.findings.ends import End
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.findings.inputs import Settings
from lossrev.reserves.periods.inputs import AMOUNT


class Item(Enum):
    """The value is the label, and the name in lower case is the id."""

    RESERVES = "Loss and ALAE reserves"
    DISCOUNTED = "Loss and ALAE reserves, discounted"
    DISCOUNTED_AS_GIVEN = "Loss and ALAE reserves, discounted by the given factors"
    ULAE = "ULAE reserve"
    ULAE_DISCOUNTED = "ULAE reserve, discounted"
    ASSESSMENTS = "Assessments"
    ASSESSMENTS_DISCOUNTED = "Assessments, discounted"
    ASSESSMENTS_DISCOUNTED_AS_GIVEN = "Assessments, discounted by the given factors"


Totals = Mapping[Item, Figure]

# A folder's own amount has no payments to discount and no range, so each of these holds it whole.
WITH_OWN = (Item.RESERVES, Item.DISCOUNTED, Item.DISCOUNTED_AS_GIVEN)


@record
class Range:
    low: Totals
    central: Totals
    high: Totals
    own: Mapping[Figure, Figure] = field(default_factory=dict)  # by the line that each brings in

    @property
    def added(self) -> Expr | None:
        return _sum_of(self.own)

    def of(self, name: str) -> tuple[Figure | None, Figure | None, Figure | None]:
        """One item at the low, central and high estimates, for the report's template."""
        item = Item[name.upper()]
        return self.low.get(item), self.central.get(item), self.high.get(item)


def _sum_of(own: Mapping[Figure, Figure]) -> Expr | None:
    return total(own.values()) if own else None


def totals_of(found: Estimate) -> dict[Item, Figure]:
    as_given, assessments = found.discounted_as_given, found.assessments
    totals = {
        Item.RESERVES: found.net.reserves.total,
        Item.DISCOUNTED: found.discounted,
        Item.DISCOUNTED_AS_GIVEN: as_given.reserves.total if as_given else None,
        Item.ULAE: found.ulae.reserve,
        Item.ULAE_DISCOUNTED: found.ulae.discounted,
    }
    if assessments:
        columns = {
            Item.ASSESSMENTS: assessments.reserve,
            Item.ASSESSMENTS_DISCOUNTED: assessments.discounted,
            Item.ASSESSMENTS_DISCOUNTED_AS_GIVEN: assessments.discounted_as_given,
        }
        totals |= {item: column.foot for item, column in columns.items() if column}
    return {item: figure for item, figure in totals.items() if figure}


def _enter(
    ledger: Ledger,
    end: str,
    totals: Mapping[Item, Entry],
    bounds: Bounds | None = None,
    places: int = 0,
) -> Totals:
    part = ledger.within(end, f"{end} estimate") if end else ledger
    return {
        item: part.dollars(
            item.name.lower(), item.value, entry, bounds, places=places, carried=True
        )
        for item, entry in totals.items()
    }


def summarise(
    book: Book, settings: Settings, found: Estimate, ends: Sequence[End], own_lines: OwnLines
) -> Range:
    ledger = book.within("summary", exhibit="summary").ledger
    own = own_lines.elements_in(ledger)
    added = dict.fromkeys(WITH_OWN, _sum_of(own)).get

    def with_own(estimate: Estimate) -> dict[Item, Expr]:
        return {item: amount + added(item) for item, amount in totals_of(estimate).items()}

    central = _enter(ledger, "", with_own(found))
    reserves = central[Item.RESERVES]
    totals = {end.name: _enter(ledger, end.name, with_own(end.estimate), AMOUNT) for end in ends}
    for name, choice in settings.ends.items():
        if choice.reserves:
            given = _enter(ledger, name, {Item.RESERVES: choice.reserves})[Item.RESERVES]
            others = {item: figure for item, figure in central.items() if figure is not reserves}
            part, whole = given - added(Item.RESERVES), reserves - added(Item.RESERVES)
            scaled = {i: pro_rata(f - added(i), part, whole) + added(i) for i, f in others.items()}
            totals[name] = {
                Item.RESERVES: given.as_reported(),
                **_enter(ledger, name, scaled, AMOUNT),
            }
    for name, choice in settings.ends.items():
        if choice.method == "mirrored":
            (other,) = totals.values()
            totals[name] = _enter(
                ledger, name, {i: 2 * central[i] - other[i] for i in central}, AMOUNT
            )
    return Range(low=totals.get("low", {}), central=central, high=totals.get("high", {}), own=own)


def round_off(book: Book, totals: Range, to: int | None) -> Range | None:
    if to is None:
        return None
    ledger = book.within("rounded", "rounded", "summary").ledger
    places = 1 - len(str(to))
    return Range(
        low=_enter(ledger, "low", totals.low, places=places),
        central=_enter(ledger, "", totals.central, places=places),
        high=_enter(ledger, "high", totals.high, places=places),
    )
