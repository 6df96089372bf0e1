"""Unallocated loss adjustment expense, on the exhibit `ulae`."""

from collections.abc import Sequence

from lossrev.figures import Expr, Figure, Given, record, total
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.development.links import Developer
from lossrev.reserves.development.triangles import Triangles
from lossrev.reserves.expenses.inputs import UlaeSettings
from lossrev.reserves.expenses.open_claims import OpenClaims, cost_open_claims
from lossrev.reserves.payout.discount import Discounting
from lossrev.reserves.periods.calculation import Periods


@record
class UlaeBasis:
    settings: UlaeSettings
    ratio: Figure | None
    open_claims: Sequence[OpenClaims]


@record
class Ulae:
    workings: Sequence[Figure]
    reserve: Figure
    discounted: Figure | None
    factor: Figure | None = None  # at an end of the range
    central: "Ulae | None" = None  # if the factor is applied to that


def ulae_basis(
    book: Book,
    developer: Developer,
    settings: UlaeSettings,
    periods: Periods,
    triangles: Triangles,
    discounting: Discounting,
) -> UlaeBasis:
    if settings.ratio:
        ratio = book.within("ulae", exhibit="ulae").ledger.input(settings.ratio)
        return UlaeBasis(settings=settings, ratio=ratio, open_claims=[])
    rate = discounting.interest.rate if discounting.interest else None
    costs = cost_open_claims(book, developer, settings, periods, triangles.claim_types, rate)
    return UlaeBasis(settings=settings, ratio=None, open_claims=costs)


def ulae_reserve(
    book: Book,
    basis: UlaeBasis,
    position: Position,
    factor: Figure | None,
    discounted_unlimited: Expr | None,
) -> Ulae:
    """A ratio applies to unlimited reserves, since excess claims are handled too."""
    ledger = book.within("ulae", exhibit="ulae").ledger
    unlimited = position.unlimited
    value: Expr | None = None
    if basis.ratio:
        on_case = ledger.dollars(
            "case", "ULAE on case reserves", unlimited.known.case.total * basis.ratio
        )
        on_ibnr = ledger.dollars("ibnr", "ULAE on IBNR", unlimited.ibnr.total * basis.ratio)
        workings = [unlimited.known.case.total, unlimited.ibnr.total, basis.ratio, on_case, on_ibnr]
        cost = (on_case + on_ibnr) * factor
    else:
        workings = [kind.cost for kind in basis.open_claims]
        cost, factor = total(workings), None
        if values := [kind.discounted for kind in basis.open_claims if kind.discounted]:
            workings, value = workings + values, total(values)
    reserve = ledger.dollars("reserve", "ULAE reserve", cost, carried=True)
    if basis.ratio and discounted_unlimited:
        value = reserve * quotient(discounted_unlimited, unlimited.reserve.total)
    discounted = ledger.dollars("discounted", "Discounted ULAE", value) if value else None
    return Ulae(workings=workings, reserve=reserve, discounted=discounted, factor=factor)


def scaled_ulae(book: Book, central: Ulae, given: Given) -> Ulae:
    ledger = book.within("ulae").ledger
    factor = ledger.input(given)
    reserve = ledger.dollars("reserve", "ULAE reserve", central.reserve * factor, carried=True)
    discounted = None
    if central.discounted:
        discounted = ledger.dollars("discounted", "Discounted ULAE", central.discounted * factor)
    return Ulae(workings=[], reserve=reserve, discounted=discounted, factor=factor, central=central)
