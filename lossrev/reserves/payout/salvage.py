"""Salvage and subrogation still to be received, on the exhibit `salvage`."""

from collections.abc import Sequence

from lossrev.figures import Figure, record
from lossrev.folder import Folder
from lossrev.methods.bounds import SHARE
from lossrev.reserves.columns import Book, Column, repeated
from lossrev.reserves.cover.calculation import Known
from lossrev.reserves.payout.inputs import SALVAGE, Blended
from lossrev.reserves.periods.inputs import of_years


@record
class SalvageRatios:
    paid_weight: Figure
    workings: Sequence[Column]
    paid: Column
    received: Column
    anticipated: Column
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
    book = book.within("salvage", exhibit="salvage")
    table = of_years(folder, SALVAGE, book.rows, needed=True)
    received, anticipated = book.input(table, "received"), book.input(table, "anticipated")
    on_paid = book.ratios(
        "paid_ratio", "Ratio to paid", received, retained.paid, SHARE.warned, carried=True
    )
    on_incurred = book.ratios(
        "incurred_ratio",
        "Ratio to incurred",
        anticipated,
        retained.incurred,
        SHARE.warned,
        carried=True,
    )
    weight = book.ledger.input(settings.paid_weight)
    blend = on_paid * weight + on_incurred * (1 - weight)
    weighted = book.factors("weighted_ratio", "Weighted ratio", blend, SHARE.warned, carried=True)
    selected = book.factors("ratio", "Selected salvage ratio", weighted)
    workings = received, retained.paid, on_paid, anticipated, retained.incurred, on_incurred
    return SalvageRatios(
        paid_weight=weight,
        workings=[*workings, repeated(weight, book.rows), weighted, selected],
        paid=retained.paid,
        received=received,
        anticipated=anticipated,
        selected=selected,
    )


def project_salvage(book: Book, ratios: SalvageRatios, reserves: Column) -> Salvage:
    book = book.within("salvage", exhibit="salvage")
    losses = book.dollars("ultimate_losses", "Ultimate losses", ratios.paid + reserves)
    ultimate = book.dollars("ultimate", "Ultimate salvage", losses * ratios.selected, carried=True)
    to_come = book.dollars("reserve", "Salvage to come", ultimate - ratios.received)
    return Salvage(ultimate_losses=losses, ultimate=ultimate, reserve=to_come)
