"""What a second-injury fund will repay after its waiting period, on the exhibit `fund`."""

from collections.abc import Sequence
from typing import NamedTuple

from lossrev.figures import Constant, Expr, Figure, average, record, where
from lossrev.folder import Folder
from lossrev.methods.bounds import DEVELOPMENT
from lossrev.methods.guards import quotient
from lossrev.methods.off_age import Interpolation, factor_at
from lossrev.reserves.cells import filled_over
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.payout.inputs import FUND, FundSettings
from lossrev.reserves.payout.pattern import Pattern
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import of_years
from lossrev.reserves.ultimates.calculation import Ultimates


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
    paid: Column
    incurred: Column
    ratio: Column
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
    book = book.within("fund", "second-injury fund", "fund")
    table, ledger = of_years(folder, FUND, book.rows, needed=True), book.ledger
    paid_factor, incurred_factor = ultimates.paid.to_ultimate, ultimates.incurred.to_ultimate
    paid, incurred = book.input(table, "paid"), book.input(table, "incurred")
    from_paid = book.dollars(
        "paid_development", "Paid development", paid * paid_factor, carried=True
    )
    from_incurred = book.dollars(
        "incurred_development", "Incurred development", incurred * incurred_factor, carried=True
    )
    weight, retained = ledger.input(settings.paid_weight), position.retained.ultimate
    ratios = each(quotient, from_paid * weight + from_incurred * (1 - weight), retained)
    ratio = book.factors("ratio", "Ratio to all ultimate losses", ratios)
    ultimate = book.dollars("ultimate", "Fund claims ultimate", ratio * retained, carried=True)

    wait = ledger.input(settings.reimbursed_after_months)
    factor_then = ledger.factor(
        "factor_then",
        "Paid factor to ultimate at that age",
        factors.paid.at(wait),
        DEVELOPMENT.warned,
        carried=True,
    )
    pattern_then = _pattern_factor(book, pattern, wait, factors.paid.off_age)
    to_pay = {year: 1 / pattern_then - pattern.at(periods.maturity[year]) for year in paid}
    waiting = _waiting(book, periods.age, wait, paid, paid_factor / factor_then, ultimate * to_pay)
    reserve = book.dollars("reserve", "To be repaid", ultimate - waiting.own_cost)
    others = filled_over(table, "other_case", dict.fromkeys(paid, Constant(0)))
    other_case = book.input(table, "other_case", others)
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
            retained,
            ratio,
            ultimate,
        ],
        paid=paid,
        incurred=incurred,
        ratio=ratio,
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

    growth = book.factors(
        "growth", "Growth until then", while_waiting(paid_growth, 1), DEVELOPMENT.warned
    )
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
    label = "Factor to ultimate at that age, by the payout pattern"
    return book.ledger.factor("pattern_then", label, factor, DEVELOPMENT.warned, carried=True)


def fund_savings(book: Book, fund: Fund, end: str, position: Position) -> Savings:
    """A year past its aggregate retention saves nothing: the excess insurer gains instead."""
    book = book.within("fund", "second-injury fund", "fund")
    factor, reserve = book.ledger.input(fund.settings.at_end(end)), fund.reserve
    if factor:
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
