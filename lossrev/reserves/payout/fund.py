"""What a second-injury fund will repay: the cost of accepted claims after a waiting period."""

from collections.abc import Sequence
from typing import NamedTuple

from lossrev.figures import Bounds, Constant, Expr, Figure, average, record, where
from lossrev.folder import Folder
from lossrev.methods.bounds import DEVELOPMENT, FACTOR, NOT_NEGATIVE, SHARE
from lossrev.methods.guards import quotient
from lossrev.methods.off_age import Interpolation, factor_at
from lossrev.reserves.bounds import warn_of_paid_and_incurred
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.payout.pattern import Pattern
from lossrev.reserves.payout.salvage import paid_weight
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import FundSettings
from lossrev.reserves.tables import FUND, by_year, filled_over, of_years
from lossrev.reserves.topics import Topic
from lossrev.reserves.ultimates.calculation import Ultimates

_REPAID = Bounds(f"0, or {FACTOR.expected}", lambda x: not x or FACTOR.holds(x))


class Waiting(NamedTuple):
    """What the group pays itself, before the fund takes over."""

    paid: Column
    growth: Column
    paid_then: Column
    by_factors: Column
    by_pattern: Column
    further: Column
    own_cost: Column


@record
class Fund:
    settings: FundSettings
    parameters: Sequence[Figure]
    projecting: Sequence[Column]
    waiting: Waiting
    ultimate: Column
    reserve: Column
    other_case: Column


@record
class Savings:
    factor: Figure | None
    reserve: Column
    whole: Column
    counted: Column


def project_fund(
    book: Book,
    folder: Folder,
    settings: FundSettings | None,
    periods: Periods,
    ultimates: Ultimates,
    position: Position,
    factors: Factors,
    pattern: Pattern,
) -> Fund | None:
    if settings is None:
        return None
    book = book.within("fund", "second-injury fund", Topic.FUND)
    table, ledger = of_years(folder, FUND, book.rows, needed=True), book.ledger
    paid_factor, incurred_factor = ultimates.paid.to_ultimate, ultimates.incurred.to_ultimate
    paid = book.dollars("paid", "Fund claims paid", by_year(table, "paid", book.rows))
    incurred = book.dollars(
        "incurred", "Fund claims incurred", by_year(table, "incurred", book.rows)
    )
    warn_of_paid_and_incurred(paid, incurred)
    from_paid = book.dollars(
        "paid_development", "Paid development", paid * paid_factor, carried=True
    )
    from_incurred = book.dollars(
        "incurred_development", "Incurred development", incurred * incurred_factor, carried=True
    )
    weight, retained = paid_weight(book, settings), position.retained.ultimate
    ratios = each(quotient, from_paid * weight + from_incurred * (1 - weight), retained)
    ratio = book.factors("ratio", "Ratio to all ultimate losses", ratios)
    for year in ratio:
        SHARE.warn_of_result(ratio[year], incurred[year])
    ultimate = book.dollars("ultimate", "Fund claims ultimate", ratio * retained, carried=True)

    wait = ledger.number("wait", "Months before the fund pays", settings.reimbursed_after_months)
    factor_then = ledger.factor(
        "factor_then", "Paid factor to ultimate then", factors.paid.at(wait), carried=True
    )
    pattern_then = _pattern_factor(book, pattern, wait, factors.paid.off_age)
    DEVELOPMENT.warn(factor_then, pattern_then)
    to_pay = {year: 1 / pattern_then - pattern.at(periods.maturity[year]) for year in paid}
    waiting = _waiting(book, periods.age, wait, paid, paid_factor / factor_then, ultimate * to_pay)
    reserve = book.dollars("reserve", "To be repaid", ultimate - waiting.own_cost)
    others = filled_over(table, "other_case", dict.fromkeys(paid, Constant(0)))
    other_case = book.dollars("other_case", "Other recoverable case reserves", others)
    NOT_NEGATIVE.warn(*other_case.values())
    return Fund(
        settings=settings,
        parameters=[weight, wait, factor_then, pattern_then],
        projecting=[
            paid,
            paid_factor,
            from_paid,
            incurred,
            incurred_factor,
            from_incurred,
            ratio,
            ultimate,
        ],
        waiting=waiting,
        ultimate=ultimate,
        reserve=reserve,
        other_case=other_case,
    )


def _waiting(
    book: Book,
    ages: Column,
    wait: Figure,
    paid: Column,
    paid_growth: Formulas[Expr],
    due_by_pattern: Formulas[Expr],
) -> Waiting:
    def while_waiting(amounts: Formulas[Expr], otherwise: int) -> Formulas[Expr]:
        return each(lambda age, amount: where(age < wait, amount, otherwise), ages, amounts)

    growth = book.factors("growth", "Growth until then", while_waiting(paid_growth, 1))
    DEVELOPMENT.warn(*growth.values())
    paid_then = book.dollars("paid_then", "Paid by then", paid * growth, carried=True)
    by_factors = book.dollars("by_factors", "Still to pay, by the factors", paid_then - paid)
    by_pattern = book.dollars(
        "by_pattern", "Still to pay, by the pattern", while_waiting(due_by_pattern, 0), carried=True
    )
    means = each(lambda *both: average(both), by_factors, by_pattern)
    further = book.dollars("further", "Still to pay, selected", means, carried=True)
    own_cost = book.dollars("own_cost", "Not repaid", paid + further)
    return Waiting(paid, growth, paid_then, by_factors, by_pattern, further, own_cost)


def _pattern_factor(book: Book, pattern: Pattern, age: Figure, how: Interpolation) -> Figure:
    implied = {listed: 1 / share for listed, share in pattern.listed.items()}
    factor = factor_at(age, implied, how, "the payout pattern")
    label = "Factor to ultimate then, by the payout pattern"
    return book.ledger.factor("pattern_then", label, factor, carried=True)


def fund_savings(book: Book, fund: Fund, end: str, position: Position) -> Savings:
    """A year past its aggregate retention saves nothing: the excess insurer gains instead."""
    book = book.within("fund", "second-injury fund", Topic.FUND)
    factor, reserve = None, fund.reserve
    if given := fund.settings.at_end(end):
        factor = book.ledger.factor("factor", "Factor on the amount to be repaid", given)
        book.ledger.hold(NOT_NEGATIVE, factor)
        _REPAID.warn(factor)
        reserve = book.dollars(
            "reserve", f"To be repaid, {end}", fund.reserve * factor, carried=True
        )
    whole = book.dollars("savings", "Fund savings", reserve + fund.other_case)
    kept = each(lambda ceded, saved: where(ceded > 0, 0, saved), position.aggregate.ultimate, whole)
    return Savings(
        factor=factor,
        reserve=reserve,
        whole=whole,
        counted=book.dollars("counted", "Fund savings retained", kept),
    )
