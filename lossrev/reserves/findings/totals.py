"""The findings: each reserve at the central estimate, and at the two ends of the range."""

from collections.abc import Mapping, Sequence
from enum import Enum

from lossrev.figures import Bounds, Figure, Ledger, OnceSettled, record
from lossrev.figures.ledger import Entry
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.methods.guards import pro_rata
from lossrev.reserves.columns import Book
from lossrev.reserves.findings.ends import End
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.settings import Settings
from lossrev.reserves.topics import Topic
from lossrev.reserves.ultimates.calculation import Ultimates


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
_RESERVE = Bounds(
    "no negative reserve, but the year's ultimate losses are below its payments and recoveries",
    lambda x: x > -1,  # an ultimate is rounded to the dollar, and payments are not
)


@record
class Findings:
    low: Totals
    central: Totals
    high: Totals

    def of(self, name: str) -> tuple[Figure | None, Figure | None, Figure | None]:
        """One item at the low, central and high estimates, for the report's template."""
        item = Item[name.upper()]
        return self.low.get(item), self.central.get(item), self.high.get(item)


def _totals(found: Estimate) -> dict[Item, Figure]:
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


def _enter(ledger: Ledger, end: str, totals: Mapping[Item, Entry], places: int = 0) -> Totals:
    part = ledger.within(end, f"{end} estimate") if end else ledger
    return {
        item: part.dollars(item.name.lower(), item.value, entry, places=places, carried=True)
        for item, entry in totals.items()
    }


def summarise(book: Book, settings: Settings, found: Estimate, ends: Sequence[End]) -> Findings:
    ledger = book.within("summary", topic=Topic.SUMMARY).ledger
    central = _enter(ledger, "", _totals(found))
    reserves = central[Item.RESERVES]
    totals = {end.name: _enter(ledger, end.name, _totals(end.estimate)) for end in ends}
    choices = {"low": settings.low, "high": settings.high}
    for name, choice in choices.items():
        if choice and choice.reserves:
            given = _enter(ledger, name, {Item.RESERVES: choice.reserves})[Item.RESERVES]
            others = {item: figure for item, figure in central.items() if figure is not reserves}
            scaled = {item: pro_rata(figure, given, reserves) for item, figure in others.items()}
            totals[name] = {Item.RESERVES: given.as_reported(), **_enter(ledger, name, scaled)}
    for name, choice in choices.items():
        if choice and choice.method == "mirrored":
            (other,) = totals.values()
            totals[name] = _enter(ledger, name, {i: 2 * central[i] - other[i] for i in central})
            mirrored = totals[name][Item.RESERVES]
            remark = f"{choice.at('method')}: mirroring the other end makes {mirrored.id} negative."
            mirrored.flag(mirrored < 0, remark, warns=True)
    for item, amount in _totals(found).items():
        NOT_NEGATIVE.warn_of_result(central[item], amount)
    for name, end in totals.items():
        NOT_NEGATIVE.warn(*end.values())
        figure = end[Item.RESERVES]
        crossed = figure > reserves if name == "low" else figure < reserves
        figure.flag(crossed, f"The central reserves are beyond the {name} estimate.", warns=True)
        if (choice := choices[name]) and choice.method == "reprojected":
            remark = (
                f"{choice.at('method')}: the {name} estimate equals the central one. It needs its "
                f"own {name}_expected, weights or factor, or restated case reserves."
            )
            figure.flag(figure.equals(reserves), remark, warns=True)
    return Findings(low=totals.get("low", {}), central=central, high=totals.get("high", {}))


def warn_of_negative_reserves(found: Estimate, ultimates: Ultimates, losses: Losses) -> None:
    """Each is laid at a figure that was set on the way to it, or else at the year's payments."""
    retained, net = found.position.retained, found.net
    for year, reserve in net.reserves.items():
        _RESERVE.warn_of_result(
            reserve,
            losses.at_reserve_date.paid.recorded[year],
            retained.reserve[year],
            retained.ibnr[year],
            retained.ultimate[year],
            found.position.selected[year],
            *(result[year] for result in ultimates.selection.results),
            *(each.to_ultimate[year] for each in (ultimates.paid, ultimates.incurred)),
        )


def warn_of_a_set_total(found: Estimate, findings: Findings) -> None:
    """Payments and present values are worked out by year, so they cannot follow a total."""
    reserves = findings.central[Item.RESERVES]
    by_year = [findings.central.get(i) for i in (Item.DISCOUNTED, Item.DISCOUNTED_AS_GIVEN)]

    def set_total() -> Figure | None:
        totals = reserves, found.net.reserves.total
        return next((each for each in totals if each.override), None)

    def left_behind() -> bool:
        years = sum(each.value for each in found.net.reserves.values())
        moved = set_total() and abs(reserves.value - years) >= 1
        return bool(moved) and any(each and not each.override for each in by_year)

    def text() -> str:
        return (
            f"{(set_total() or reserves).typed_at}: the discounted reserves are worked out by "
            "year, and do not follow this total. Select each year's selection.YEAR.ultimate."
        )

    reserves.flag(OnceSettled(left_behind), text, warns=True)


def rounded_findings(book: Book, findings: Findings, to: int | None) -> Findings | None:
    if to is None:
        return None
    ledger = book.within("rounded", "rounded", Topic.SUMMARY).ledger
    places = 1 - len(str(to))
    return Findings(
        low=_enter(ledger, "low", findings.low, places),
        central=_enter(ledger, "", findings.central, places),
        high=_enter(ledger, "high", findings.high, places),
    )
