"""Recoveries, the payout pattern, payments and their present values."""

from collections.abc import Iterator

from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.development.sheets import diagnostic_table
from lossrev.reserves.pages import Page, Stub, figures_table, folded_by_age, page
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.discount import DiscountedPayments, DiscountedYears
from lossrev.reserves.payout.inputs import TOPIC
from lossrev.reserves.payout.net import Net
from lossrev.reserves.payout.schedules import Payout, Schedule, Timing
from lossrev.reserves.periods.calculation import Periods

_SHARES = "A share is the pattern's rise in the year, over the part of the pattern still unpaid."
_REPAID = "A repayment is the savings times that year's share of the fund's repayments."
_NET = "A net payment is the payment less the fund's repayment."
_VALUES = "Each payment is discounted from the middle of its year; investment income is the rest."


def exhibits(periods: Periods, stub: Stub, payout: PayoutBasis) -> Iterator[Page]:
    if salvage := payout.salvage:
        yield page(
            "salvage",
            "Ratios of salvage and subrogation to losses",
            stub.table("Ratios", *salvage.workings),
            figures_table("Weight", [salvage.paid_weight]),
        )
    if fund := payout.fund:
        yield page(
            "fund",
            "Claims accepted by the second-injury fund",
            stub.table("Ultimate cost", *fund.projecting),
            stub.table("Cost before the fund takes over", *fund.waiting),
            figures_table("Assumptions", fund.parameters),
        )
    interest, given = payout.discounting.interest, payout.discounting.given
    as_given = given.losses if given else None
    if interest:
        factors = interest.factors.losses, interest.factors.fund, interest.factors.assessments
        yield page(
            "discount",
            "Discount factors",
            figures_table("Rate", [interest.rate]),
            stub.table("For each year of losses", *factors, as_given),
            stub.by_future_year(
                "For each year of payment", periods.last_year_end + 1, {}, interest.mid_year
            ),
        )
    elif given:
        yield page("discount", "Discount factors", stub.table("As given", as_given))


def pattern_pages(stub: Stub, payout: PayoutBasis, history: Diagnostic | None) -> Iterator[Page]:
    pattern, timing = payout.pattern, payout.timing
    first = timing.periods.last_year_end + 1
    yield page(
        "pattern",
        "Payout pattern",
        diagnostic_table(stub, history) if history else None,
        folded_by_age("Selected pattern", pattern.listed),
        folded_by_age("On a straight line between those ages", pattern.interpolated),
    )
    since = timing.limited_since, timing.unlimited_since
    yield page(
        "pattern",
        "When unpaid losses fall due",
        stub.by_future_year(
            "Share of each year's unpaid losses", first, timing.shares, note=_SHARES
        ),
        stub.by_future_year("Share of the fund's repayments", first, timing.fund_shares)
        if timing.fund_shares
        else None,
        stub.table("Paid since the reserve date", *since) if any(since) else None,
    )


def recovery_pages(stub: Stub, basis: PayoutBasis, net: Net) -> Iterator[Page]:
    if net.salvage and basis.salvage:
        columns = net.salvage.ultimate_losses, basis.salvage.selected, net.salvage.ultimate
        table = stub.table("By year", *columns, basis.salvage.received, net.salvage.reserve)
        yield page("salvage", "Salvage and subrogation to come", table)
    if (savings := net.savings) and (fund := basis.fund):
        table = stub.table(
            "By year", fund.ultimate, fund.waiting.own_cost, fund.reserve, savings.reserve,
            fund.other_case, savings.whole, savings.counted,
        )  # fmt: skip
        factor = figures_table("Range", [savings.factor])
        yield page("fund", "Savings from the second-injury fund", table, factor)


def net_page(stub: Stub, retained: Column, net: Net, factor: Figure | None) -> Page:
    recoveries = net.salvage_to_come, net.after_salvage, net.fund_savings
    table = stub.table("By year", retained, net.before_recoveries, *recoveries, net.reserves)
    return page("net", "Net reserves", table, figures_table("Range", [factor]))


def payment_pages(stub: Stub, timing: Timing, payout: Payout) -> Iterator[Page]:
    notes = [_how_paid(timing), _REPAID, _NET]
    if timing.aggregate_pays_last:
        notes[0] += " A year pays as if it had no aggregate cover, until its reserve is used up."
    for due, note in zip([*payout.parts, payout.net], notes, strict=False):
        yield _schedule("payout", stub, timing, due, note)


def values_page(exhibit: str, stub: Stub, timing: Timing, valued: DiscountedPayments) -> Page:
    return _schedule(exhibit, stub, timing, valued.values, _VALUES, valued.income)


def unlimited_pages(
    stub: Stub, timing: Timing, due: Schedule, valued: DiscountedPayments
) -> Iterator[Page]:
    yield _schedule("unlimited", stub, timing, due, _how_paid(timing))
    yield values_page("unlimited", stub, timing, valued)


def discounted_page(stub: Stub, *ways: DiscountedYears | None) -> Page:
    tables = [
        stub.table(f"Discounted {years.factors.basis}", *years.workings, years.reserves)
        for years in filter(None, ways)
    ]
    return page("discount", TOPIC.numbered["discount"], *tables)


def _how_paid(timing: Timing) -> str:
    note = "A payment is the reserve times that year's share of unpaid losses."
    if timing.limited_since:
        note += " What was paid after the reserve date comes first, and the rest is shared."
    return note


def _schedule(
    exhibit: str, stub: Stub, timing: Timing, due: Schedule, note: str, *more: Column
) -> Page:
    title, first = f"By {stub.heading.lower()}", timing.periods.last_year_end + 1
    all_years = due.all_years.titled("All years")
    return page(
        exhibit,
        due.title,
        stub.by_future_year(title, first, due.years, all_years, *more, note=note),
    )
