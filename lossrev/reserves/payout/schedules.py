"""The years in which the reserves will be paid, on the exhibits `payout` and `unlimited`."""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Expr, Figure, least, record, total
from lossrev.reserves.columns import Book, Column, Formulas
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.inputs import Settings
from lossrev.reserves.payout.net import Net
from lossrev.reserves.payout.pattern import Pattern, Shares, delayed, in_future_years
from lossrev.reserves.periods.calculation import Periods


@record
class Schedule:
    """For each year of losses, a column of future years; then all years together."""

    title: str
    years: Mapping[int, Column]
    all_years: Column


@record
class Timing:
    periods: Periods
    shares: Shares
    fund_shares: Shares | None
    aggregate_pays_last: bool
    limited_since: Column | None  # paid between the reserve date and the valuation date
    unlimited_since: Column | None


class Unpaid(NamedTuple):
    reserves: Column
    paid_since: Column | None  # the part that was paid by the valuation date
    before_aggregate: Formulas[Expr]


@record
class Payout:
    parts: list[Schedule]  # before the fund's repayments, and those repayments
    net: Schedule


def time_payments(
    book: Book, settings: Settings, periods: Periods, pattern: Pattern, losses: Losses
) -> Timing:
    book = book.on("pattern")
    shares = pattern.shares(book.within("timing"), periods)
    fund_shares = limited = unlimited = None
    if settings.fund:
        part = book.within("fund_timing", "second-injury fund")
        lag = settings.fund.lag_years
        if lag and settings.discount and settings.discount.by == "payments":
            fund_shares = delayed(part, periods, shares, lag)
        else:  # only shown, and as the published study that has a fund shows it
            fund_shares = pattern.shares(part, periods, lag)
    if periods.lag:
        now, then, part = losses.latest.paid, losses.at_reserve_date.paid, book.within("paid_since")
        limited = part.dollars("limited", "Limited, paid since", now.limited - then.limited)
        unlimited = part.dollars(
            "unlimited", "Unlimited, paid since", now.unlimited - then.unlimited
        )
    pays_last = bool(settings.payout and settings.payout.aggregate_pays_last)
    return Timing(
        periods=periods,
        shares=shares,
        fund_shares=fund_shares,
        aggregate_pays_last=pays_last,
        limited_since=limited,
        unlimited_since=unlimited,
    )


def schedule(
    book: Book,
    periods: Periods,
    title: str,
    label: str,
    amounts: Mapping[int, Mapping[int, Expr]],
    *,
    round_totals: bool = False,
) -> Schedule:
    book = in_future_years(book, periods, max(map(len, amounts.values())))
    years = {
        year: book.within(year, periods.names[year]).dollars("amount", label, found)
        for year, found in amounts.items()
    }
    return _with_totals(book, title, label, years, round_totals)


def _with_totals(
    book: Book, title: str, label: str, years: Mapping[int, Column], carried: bool = False
) -> Schedule:
    sums = {n: total(found[n] for found in years.values() if n in found) for n in book.rows}
    all_years = book.within("all_years", "all years").dollars(
        "amount", label, sums, carried=carried
    )
    return Schedule(title=title, years=years, all_years=all_years)


def pay_out(book: Book, timing: Timing, position: Position, net: Net) -> Payout:
    book = book.within("payout", exhibit="payout")
    before_aggregate = net.after_salvage + position.aggregate.reserve
    unpaid = Unpaid(net.after_salvage, timing.limited_since, before_aggregate)
    if not (net.savings and timing.fund_shares):
        return Payout([], _spread(book, timing, "Payments", unpaid))
    part = book.within("before_fund", "before the fund")
    own = _spread(part, timing, "Payments before the fund", unpaid)
    due = {year: timing.fund_shares[year] * saved for year, saved in net.savings.counted.items()}
    repaid = schedule(book.within("fund"), timing.periods, "Repayments by the fund", "Repaid", due)
    amounts = {
        year: {n: own.years[year].get(n, 0) - back for n, back in column.items()}
        for year, column in repaid.years.items()
    }
    return Payout([own, repaid], schedule(book, timing.periods, "Net payments", "Payment", amounts))


def pay_out_unlimited(book: Book, timing: Timing, position: Position) -> Schedule:
    book = book.within("unlimited_payout", "before excess cover", "unlimited")
    reserves = position.unlimited.reserve
    unpaid = Unpaid(reserves, timing.unlimited_since, reserves)
    return _spread(book, timing, "Payments before excess cover", unpaid)


def _spread(book: Book, timing: Timing, title: str, unpaid: Unpaid) -> Schedule:
    """What was paid since the reserve date falls in the first year; the rest by the pattern."""
    if timing.aggregate_pays_last:
        return _until_used_up(book, timing, title, unpaid)
    amounts = {}
    for year, shares in timing.shares.items():
        reserve = unpaid.reserves[year]
        if unpaid.paid_since:
            paid = least(unpaid.paid_since[year], reserve)
            later = shares * (reserve - paid)
            amounts[year] = {**later, 1: paid + later[1]}
        else:
            amounts[year] = dict(shares * reserve)
    return schedule(book, timing.periods, title, "Payment", amounts)


def _until_used_up(book: Book, timing: Timing, title: str, unpaid: Unpaid) -> Schedule:
    """Losses are paid as if there were no aggregate cover, until the reserve is used up."""
    reserves, since, before_aggregate = unpaid
    book = in_future_years(book, timing.periods, max(map(len, timing.shares.values())))
    years = {}
    for year, shares in timing.shares.items():
        part = book.within(year, timing.periods.names[year])
        payments: dict[int, Figure] = {}
        for n in shares:
            share = total(shares[earlier] for earlier in range(1, n + 1))
            due = before_aggregate[year] * share
            if since:
                due = since[year] + (before_aggregate[year] - since[year]) * share
            so_far = least(due, reserves[year])
            payment = so_far - total(payments.values()) if payments else so_far
            payments[n] = part.row(n).dollars("amount", "Payment", payment, carried=True)
        years[year] = part.gathered("amount", "Payment", payments)
    return _with_totals(book, title, "Payment", years)
