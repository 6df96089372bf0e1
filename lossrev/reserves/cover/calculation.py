"""Case reserves and IBNR, on the exhibits `reserves` and `unlimited`."""

from collections.abc import Mapping

from lossrev.figures import Expr, Ledger, record
from lossrev.folder import Folder
from lossrev.methods.guards import unless
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.aggregate import Ceded, cede, divide_unlimited
from lossrev.reserves.cover.treaties import Parts, Treaties, read_treaties
from lossrev.reserves.losses.calculation import Losses, Valuation
from lossrev.reserves.losses.inputs import LossSettings
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import AMOUNT
from lossrev.reserves.ultimates.calculation import Ultimates


@record
class Known:
    """Losses at the reserve date on one basis."""

    name: str
    adjective: str
    basis: str
    exhibit: str
    incurred: Column
    paid: Column
    case: Column


@record
class Statement:
    known: Known
    ultimate: Column
    ibnr: Column
    reserve: Column


@record
class CoverTerms:
    """What every estimate shares: the terms of cover, and the losses known at the reserve date."""

    settings: LossSettings
    treaties: Treaties | None
    ceded_paid: Ceded | None
    ceded_incurred: Ceded | None
    limits_factor: Column | None
    limited: Known
    retained: Known
    unlimited: Known
    recoverable: Known
    specific: Known
    aggregate: Known
    is_net: bool  # of any cover

    @property
    def in_proportion(self) -> bool:
        return self.settings.unlimited_ultimate == "in_proportion"

    def to_unlimited(self, ultimate: Column, incurred: Formulas[Expr]) -> Formulas[Expr]:
        """Limited ultimate losses, taken to the basis that some other `incurred` losses are on."""
        if self.in_proportion:
            return each(_in_proportion, ultimate, incurred, self.limited.incurred)
        return ultimate + incurred - self.limited.incurred


@record
class Position:
    selected: Column
    ceded: Ceded | None
    by_treaty: list[Parts]
    after_aggregate: Column | None  # before increased limits
    limited: Statement
    retained: Statement
    unlimited: Statement
    recoverable: Statement
    specific: Statement
    aggregate: Statement


@record
class Cover:
    terms: CoverTerms
    position: Position  # at the central estimate


def calculate(
    book: Ledger, folder: Folder, periods: Periods, losses: Losses, ultimates: Ultimates
) -> Cover:
    years = periods.by_year(book)
    terms = _apply_cover(years, folder, losses.settings, periods, losses.at_reserve_date)
    return Cover(terms=terms, position=take_position(years, terms, ultimates.selection.ultimate))


def _in_proportion(ultimate: Expr, unlimited: Expr, limited: Expr) -> Expr:
    return unless(limited.equals(0), ultimate, usually=ultimate * unlimited / limited)


def _apply_cover(
    book: Book, folder: Folder, settings: LossSettings, periods: Periods, losses: Valuation
) -> CoverTerms:
    def known(
        name: str, basis: str, exhibit: str, incurred: Formulas[Expr], paid: Formulas[Expr]
    ) -> Known:
        part, adjective = book.within(name, exhibit=exhibit), name.replace("_", " ").capitalize()
        incurred = part.dollars("incurred", f"{adjective} incurred", incurred, AMOUNT)
        paid = part.dollars("paid", f"{adjective} paid", paid, AMOUNT)
        case = part.dollars("case", f"{adjective} case reserves", incurred - paid, AMOUNT)
        return Known(
            name=name,
            adjective=adjective,
            basis=basis,
            exhibit=exhibit,
            incurred=incurred,
            paid=paid,
            case=case,
        )

    def difference(name: str, basis: str, more: Known, less: Known) -> Known:
        return known(name, basis, "unlimited", more.incurred - less.incurred, more.paid - less.paid)

    treaties = read_treaties(book, folder)
    incurred, paid = losses.incurred.limited, losses.paid.limited
    has_specific = settings.triangles == "limited" or bool(losses.incurred.claims)
    basis = "within the specific retention" if has_specific else "with no claim limited"
    limited = known("limited", basis, "reserves", incurred, paid)
    ceded_paid = ceded_incurred = None
    kept: tuple[Formulas[Expr], Formulas[Expr]] = limited.incurred, limited.paid
    if treaties:
        ceded_paid = cede(book, treaties, "paid", paid, treaties.paid.limited)
        ceded_incurred = cede(
            book, treaties, "incurred", incurred, treaties.incurred.limited, ceded_paid
        )
        kept = limited.incurred - ceded_incurred.by_year, limited.paid - ceded_paid.by_year
    is_net = bool(treaties) or has_specific
    basis = "net of excess cover" if is_net else "with nothing taken off for excess cover"
    retained = known("retained", basis, "reserves", *kept)
    incurred, paid = losses.incurred.unlimited, losses.paid.unlimited
    unlimited = known("unlimited", "before excess cover", "unlimited", incurred, paid)
    limits_factor = None
    if is_filled(periods.table, "limits_factor"):
        limits_factor = book.within("years", exhibit="reserves").input(
            periods.table, "limits_factor"
        )
    return CoverTerms(
        settings=settings,
        treaties=treaties,
        ceded_paid=ceded_paid,
        ceded_incurred=ceded_incurred,
        limits_factor=limits_factor,
        limited=limited,
        retained=retained,
        unlimited=unlimited,
        recoverable=difference("recoverable", "recoverable from excess cover", unlimited, retained),
        specific=difference(
            "specific_excess", "recoverable from specific cover", unlimited, limited
        ),
        aggregate=difference(
            "aggregate_excess", "recoverable from aggregate cover", limited, retained
        ),
        is_net=is_net,
    )


def take_position(book: Book, terms: CoverTerms, selected: Column) -> Position:
    def statement(known: Known, entries: Mapping[int, Expr], *, carried: bool = False) -> Statement:
        part = book.within(known.name, exhibit=known.exhibit)
        ultimate = part.dollars("ultimate", f"{known.adjective} ultimate", entries, carried=carried)
        ibnr = part.dollars("ibnr", f"{known.adjective} IBNR", ultimate - known.incurred)
        return Statement(
            known=known,
            ultimate=ultimate,
            ibnr=ibnr,
            reserve=part.dollars("reserve", f"{known.adjective} reserves", known.case + ibnr),
        )

    ceded = after_aggregate = None
    full: Formulas[Expr] = selected
    kept = full
    if terms.treaties:
        division = terms.treaties.incurred.limited
        ceded = cede(book, terms.treaties, "ultimate", selected, division, terms.ceded_incurred)
        kept = selected - ceded.by_year
    if terms.limits_factor:
        part = book.within("retained", exhibit="reserves")
        after_aggregate = part.dollars("basic_ultimate", "Retained at the basic limit", kept)
        full, kept = selected * terms.limits_factor, after_aggregate * terms.limits_factor
    increased = bool(terms.limits_factor)
    limited = statement(terms.limited, full, carried=increased)
    retained = statement(terms.retained, kept, carried=increased)
    unlimited = statement(
        terms.unlimited,
        terms.to_unlimited(limited.ultimate, terms.unlimited.incurred),
        carried=terms.in_proportion,
    )
    by_treaty = []
    if terms.treaties and ceded:
        by_treaty = divide_unlimited(book, terms.treaties, ceded, unlimited.ultimate)
    return Position(
        selected=selected,
        ceded=ceded,
        by_treaty=by_treaty,
        after_aggregate=after_aggregate,
        limited=limited,
        retained=retained,
        unlimited=unlimited,
        recoverable=statement(terms.recoverable, unlimited.ultimate - retained.ultimate),
        specific=statement(terms.specific, unlimited.ultimate - limited.ultimate),
        aggregate=statement(terms.aggregate, limited.ultimate - retained.ultimate),
    )
