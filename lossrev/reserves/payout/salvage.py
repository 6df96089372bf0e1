"""Salvage and subrogation still to be received."""

from collections.abc import Sequence

from lossrev.figures import Figure, record
from lossrev.folder import Folder
from lossrev.methods.bounds import NOT_NEGATIVE, SHARE
from lossrev.reserves.bounds import warn_above
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.calculation import Known
from lossrev.reserves.settings import Blended
from lossrev.reserves.tables import SALVAGE, by_year, of_years
from lossrev.reserves.topics import Topic


@record
class SalvageRatios:
    paid_weight: Figure
    workings: Sequence[Column]
    paid: Column
    received: Column
    selected: Column


@record
class Salvage:
    ultimate_losses: Column
    ultimate: Column
    reserve: Column


def salvage_ratios(
    book: Book, folder: Folder, settings: Blended | None, retained: Known
) -> SalvageRatios | None:
    if settings is None:
        return None
    book = book.within("salvage", topic=Topic.SALVAGE)
    table = of_years(folder, SALVAGE, book.rows, needed=True)
    received = book.dollars("received", "Salvage received", by_year(table, "received", book.rows))
    anticipated = book.dollars(
        "anticipated", "Received and anticipated", by_year(table, "anticipated", book.rows)
    )
    on_paid = book.ratios("paid_ratio", "Ratio to paid", received, retained.paid, carried=True)
    on_incurred = book.ratios(
        "incurred_ratio", "Ratio to incurred", anticipated, retained.incurred, carried=True
    )
    weight = paid_weight(book, settings)
    blend = on_paid * weight + on_incurred * (1 - weight)
    weighted = book.factors("weighted_ratio", "Weighted ratio", blend, carried=True)
    selected = book.factors("ratio", "Selected salvage ratio", weighted)
    NOT_NEGATIVE.warn(*received.values(), *anticipated.values())
    for year in received:
        warn_above(received[year], anticipated[year], "less than nothing anticipated")
        SHARE.warn(on_paid[year], on_incurred[year], weighted[year])
        SHARE.warn_of_result(selected[year], anticipated[year])
    workings = received, retained.paid, on_paid, anticipated, retained.incurred, on_incurred
    return SalvageRatios(
        paid_weight=weight,
        workings=[*workings, weighted, selected],
        paid=retained.paid,
        received=received,
        selected=selected,
    )


def paid_weight(book: Book, settings: Blended) -> Figure:
    weight = book.ledger.factor("paid_weight", "Weight to the paid basis", settings.paid_weight)
    book.ledger.hold(SHARE, weight)
    return weight


def project_salvage(book: Book, ratios: SalvageRatios, reserves: Column) -> Salvage:
    book = book.within("salvage", topic=Topic.SALVAGE)
    losses = book.dollars("ultimate_losses", "Ultimate losses", ratios.paid + reserves)
    ultimate = book.dollars("ultimate", "Ultimate salvage", losses * ratios.selected, carried=True)
    to_come = book.dollars("reserve", "Salvage to come", ultimate - ratios.received)
    return Salvage(ultimate_losses=losses, ultimate=ultimate, reserve=to_come)
