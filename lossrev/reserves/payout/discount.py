"""Reserves discounted payment by payment, or by a factor for each year: exhibit `discount`."""

from collections.abc import Sequence

from lossrev.figures import Expr, Figure, record, total
from lossrev.methods.bounds import DISCOUNT, SHARE
from lossrev.methods.discounting import mid_year_value, present_value
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.payout.inputs import Settings
from lossrev.reserves.payout.net import Net
from lossrev.reserves.payout.pattern import in_future_years
from lossrev.reserves.payout.schedules import Schedule, Timing, schedule
from lossrev.reserves.periods.calculation import Periods


@record
class YearFactors:
    name: str
    basis: str
    losses: Column
    fund: Column | None
    assessments: Column | None


@record
class Interest:
    rate: Figure
    mid_year: Column  # by future year
    factors: YearFactors
    by_payments: bool


@record
class Discounting:
    interest: Interest | None
    given: YearFactors | None


@record
class DiscountedPayments:
    values: Schedule
    income: Column

    @property
    def total(self) -> Figure:
        return self.values.all_years.total


@record
class DiscountedYears:
    factors: YearFactors
    workings: Sequence[Column]
    reserves: Column


def read_discounting(
    book: Book, settings: Settings, timing: Timing, assessed_after: int | None
) -> Discounting:
    """`assessed_after` is the assessments' lag in years, if there are any."""
    interest = _interest(book, settings, timing, assessed_after)
    if not is_filled(timing.periods.table, "discount_factor"):
        return Discounting(interest, None)
    years = book.within("years", exhibit="discount")
    losses = years.input(timing.periods.table, "discount_factor")
    # Given factors know nothing of the fund's lag, so the rate discounts it if there is one.
    fund = interest.factors.fund if interest else losses
    given = YearFactors(
        name="discounted_as_given",
        basis="by the given factors",
        losses=losses,
        fund=fund,
        assessments=losses,
    )
    return Discounting(interest, given)


def _interest(
    book: Book, settings: Settings, timing: Timing, assessed_after: int | None
) -> Interest | None:
    if settings.discount is None:
        return None
    book = book.within("discount", exhibit="discount")
    rate = book.ledger.input(settings.discount.rate)
    count = max(map(len, (timing.fund_shares or timing.shares).values()))
    future = in_future_years(book.within("future"), timing.periods, count)
    values = {n: mid_year_value(rate, n) for n in future.rows}
    mid_year = future.factors(
        "value", "Value of a dollar paid mid-year", values, SHARE.warned, places=4
    )
    worth = {year: total((found * mid_year).values()) for year, found in timing.shares.items()}
    losses = book.factors("factor", "Discount factor", worth, DISCOUNT.warned, carried=True)

    def lagged(years: int) -> Formulas[Expr]:
        return each(present_value, losses, rate, years) if years else losses

    fund = assessments = None
    if settings.fund:
        later = lagged(settings.fund.lag_years)
        fund = book.factors(
            "fund_factor", "Discount factor for the fund", later, DISCOUNT.warned, places=4
        )
    if assessed_after is not None:
        later, label = lagged(assessed_after), "Discount factor for assessments"
        assessments = book.factors(
            "assessment_factor", label, later, DISCOUNT.warned, places=4, carried=True
        )
    factors = YearFactors(
        name="discounted", basis="at the rate", losses=losses, fund=fund, assessments=assessments
    )
    return Interest(
        rate=rate,
        mid_year=mid_year,
        factors=factors,
        by_payments=settings.discount.by == "payments",
    )


def discount_payments(
    book: Book, periods: Periods, interest: Interest, payments: Schedule
) -> DiscountedPayments:
    amounts = {year: found * interest.mid_year for year, found in payments.years.items()}
    title = f"{payments.title}, discounted"
    values = schedule(book, periods, title, "Present value", amounts, round_totals=True)
    future = in_future_years(book.within("all_years"), periods, len(values.all_years))
    income = future.dollars("income", "Investment income", payments.all_years - values.all_years)
    return DiscountedPayments(values, income)


def discount_years(book: Book, factors: YearFactors, net: Net) -> DiscountedYears:
    book = book.within(factors.name, factors.basis, "discount")
    label, discounted = "Discounted reserves", net.after_salvage * factors.losses
    workings = [net.after_salvage, factors.losses]
    if net.savings and factors.fund:
        before = book.dollars(
            "before_fund", "Discounted, before the fund", discounted, carried=True
        )
        whole, counted = net.savings.whole, net.savings.counted
        value = book.dollars("savings", "Discounted savings", whole * factors.fund, carried=True)
        saved = book.dollars(
            "counted", "Discounted savings retained", counted * factors.fund, carried=True
        )
        workings += [before, whole, counted, factors.fund, value, saved]
        reserves = book.dollars("reserve", label, before - saved)
    else:
        reserves = book.dollars("reserve", label, discounted, carried=True)
    return DiscountedYears(factors=factors, workings=workings, reserves=reserves)
