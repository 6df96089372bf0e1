"""What is reasonable in the recoveries and the payout pattern."""

from decimal import Decimal
from itertools import pairwise

from lossrev.figures import (
    Constant,
    Expr,
    Figure,
    Ledger,
    OnceSettled,
    Source,
    current,
    round_half_up,
    show,
)
from lossrev.methods.bounds import SHARE
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.checks import warn_of_negative_case
from lossrev.reserves.development.links import Development
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.inputs import Settings
from lossrev.reserves.payout.pattern import Pattern
from lossrev.reserves.periods.checks import warn_above, warn_if_idle
from lossrev.reserves.ultimates.calculation import Ultimates


def guard(
    book: Ledger,
    settings: Settings,
    development: Factors,
    ultimates: Ultimates,
    cover: Cover,
    payout: PayoutBasis,
) -> None:
    _guard_pattern(book, settings, payout.pattern, development.paid)
    for shares in (*payout.timing.shares.values(), *(payout.timing.fund_shares or {}).values()):
        warn_unless_they_add(shares, Constant(1))
    if salvage := payout.salvage:
        for year, anticipated in salvage.anticipated.items():
            warn_above(salvage.received[year], anticipated, "less than nothing anticipated")
            SHARE.warn_of_result(salvage.selected[year], anticipated)
    if fund := payout.fund:
        warn_of_negative_case(fund.paid, fund.incurred)
        for year, ratio in fund.ratio.items():
            SHARE.warn_of_result(ratio, fund.incurred[year])
    warn_if_idle(
        book, settings.payout, "aggregate_pays_last", cover.terms.treaties, "data/treaties.csv"
    )
    restated = fund or ultimates.uses_incurred_factors  # the fund is the last that may use them
    choices = development.developer.settings
    warn_if_idle(book, choices, "case_adequacy_trend", restated, "an incurred method")


def warn_unless_they_add(parts: Column, whole: Expr) -> None:
    """A payment or share that is set takes nothing from the others."""
    first = next(iter(parts.values()))

    def set_part() -> Figure | None:
        return next((part for part in parts.values() if part.override), None)

    def gap() -> Decimal:
        added = sum(part.value for part in parts.values())
        return round_half_up(added - whole.compute(current), first.places)

    def text() -> str:
        part = set_part() or first
        return (
            f"{part.typed_at}: with {part.id} {part.kind} as {part.shown}, the payout comes to "
            f"{show(abs(gap()), part.unit, part.places)} {'more' if gap() > 0 else 'less'} than "
            "the whole. Change another part by as much, or change the pattern."
        )

    first.flag(OnceSettled(lambda: bool(set_part() and gap())), text, warns=True)


def _guard_pattern(book: Ledger, settings: Settings, pattern: Pattern, paid: Development) -> None:
    end, choices = max(pattern.listed), settings.payout
    last = pattern.listed[end]
    stated = choices.at("complete_at_months") if choices and choices.complete_at_months else None
    if pattern.is_given and stated:
        book.problems.add(stated, "data/payout.csv already says when the payout is complete")
    for earlier, later in pairwise(pattern.listed.values()):
        remark = f"{later.id} is below the share before it, which makes a payment negative."
        cause = " The pattern follows the paid factors, unless data/payout.csv gives it."
        later.flag(later < earlier, remark + cause * (not pattern.is_given), warns=True)
    book.require(last.equals(1), last, "the payout pattern must end at 1, or 100%")
    if pattern.tail_in_one_year and (timed := settings.discount or settings.fund):
        remark = (
            f"{timed.source}: nothing says how long the paid tail takes, so all of it is taken "
            f"as paid by {end} months, which is likely too early. "
            "Give complete_at_months under [payout], or data/payout.csv."
        )
        last.flag(paid.tail > 1, remark, warns=True)
    elif place := stated or last.source:
        _warn_of_an_early_end(place, end, last, paid)


def _warn_of_an_early_end(place: Source, end: int, last: Figure, paid: Development) -> None:
    """As when the ages are typed in years."""
    if later := [factor for age, factor in paid.to_ultimate.items() if age >= end]:
        remark = (
            f"{place}: the payout is complete at {end} months, but {later[0].id} has more than "
            "5% still to be paid, so the reserves are paid too early."
        )
        last.flag(1 / later[0] < Decimal("0.95"), remark, warns=True)
