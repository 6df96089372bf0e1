"""One estimate, central, low or high: from ultimate losses to every reserve that follows.

The central one is on the exhibits of `payout` and `expenses`, and each end on the exhibit `range`.
"""

from collections.abc import Sequence
from typing import NamedTuple

from lossrev.figures import Expr, Figure, record, total
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.expenses.assessments import (
    AssessmentBasis,
    Assessments,
    assess,
    scaled_assessments,
)
from lossrev.reserves.expenses.split import SplitShares, split_reserves
from lossrev.reserves.expenses.ulae import Ulae, UlaeBasis, scaled_ulae, ulae_reserve
from lossrev.reserves.payout.discount import (
    DiscountedPayments,
    DiscountedYears,
    Discounting,
    Interest,
    discount_payments,
    discount_years,
)
from lossrev.reserves.payout.fund import Fund
from lossrev.reserves.payout.net import Net, net_of_recoveries
from lossrev.reserves.payout.salvage import SalvageRatios
from lossrev.reserves.payout.schedules import Payout, Schedule, Timing, pay_out, pay_out_unlimited


@record
class Basis:
    """The assumptions that the three estimates share."""

    salvage: SalvageRatios | None
    fund: Fund | None
    timing: Timing
    discounting: Discounting
    split: SplitShares | None
    ulae: UlaeBasis
    assessments: AssessmentBasis | None


class UnlimitedPayout(NamedTuple):
    payments: Schedule
    discounted: DiscountedPayments


@record
class Estimate:
    position: Position
    factor: Figure | None
    net: Net
    payout: Payout | None
    discounted_payments: DiscountedPayments | None
    unlimited_payout: UnlimitedPayout | None
    discounted_years: DiscountedYears | None
    discounted_as_given: DiscountedYears | None
    split: Sequence[Column]
    ulae: Ulae
    assessments: Assessments | None

    @property
    def discounted(self) -> Figure | None:
        if self.discounted_payments:
            return self.discounted_payments.total
        return self.discounted_years.reserves.total if self.discounted_years else None


def estimate(
    book: Book,
    basis: Basis,
    position: Position,
    end: str = "",
    factor: Figure | None = None,
    central: Estimate | None = None,
) -> Estimate:
    """At an `end` of the range, `factor` scales the reserves that `position` gives."""
    net = net_of_recoveries(book, end, position, factor, basis.salvage, basis.fund)
    timing, interest, given = basis.timing, basis.discounting.interest, basis.discounting.given

    payout = payments = unlimited = years = None
    unlimited_value: Expr | None = None
    if not central or (interest and interest.by_payments):
        payout = pay_out(book, timing, position, net)
    if interest and interest.by_payments and payout:
        part = book.within("discounted", exhibit="discount")
        payments = discount_payments(part, timing.periods, interest, payout.net)
        shared = central.unlimited_payout if central and position is central.position else None
        unlimited = None if shared else _unlimited_payout(book, timing, interest, position)
        if valued := shared or unlimited:
            unlimited_value = valued.discounted.total
    elif interest:
        years = discount_years(book, interest.factors, net)
        unlimited_value = total((position.unlimited.reserve * interest.factors.losses).values())
    as_given = discount_years(book, given, net) if given else None
    split = split_reserves(book, basis.split, net.reserves) if basis.split else []

    if central and (own := basis.ulae.settings.at_end(end)):
        ulae = scaled_ulae(book, central.ulae, own)
    else:
        ulae = ulae_reserve(book, basis.ulae, position, factor, unlimited_value)
    assessments = None
    if levy := basis.assessments:
        if central and central.assessments and (own := levy.settings.at_end(end)):
            assessments = scaled_assessments(book, central.assessments, own, basis.discounting)
        else:
            assessments = assess(book, levy, position, factor, basis.discounting)
    return Estimate(
        position=position,
        factor=factor,
        net=net,
        payout=payout,
        discounted_payments=payments,
        unlimited_payout=unlimited,
        discounted_years=years,
        discounted_as_given=as_given,
        split=split,
        ulae=ulae,
        assessments=assessments,
    )


def _unlimited_payout(
    book: Book, timing: Timing, interest: Interest, position: Position
) -> UnlimitedPayout:
    payments = pay_out_unlimited(book, timing, position)
    part = book.within("unlimited_discounted", "before excess cover", "unlimited")
    return UnlimitedPayout(payments, discount_payments(part, timing.periods, interest, payments))
