"""Each group's target, and how far a class may move either side of it (Exhibit L)."""

from collections.abc import Iterable

from lossrev.figures import Expr, Figure, Ledger, record, weighted_average


@record
class Swing:
    differential: Figure
    target: Figure
    upper: Figure
    lower: Figure


def balancing_factor(book: Ledger, groups: Iterable[tuple[Figure, Figure]]) -> Figure:
    """Makes the differentials average 1 on the latest payroll, from (differential, premium).

    They were balanced on other years' premium, if at all: one may be selected, or a class moved.
    """
    label = "Balancing factor for the differentials"
    return book.factor("balance", label, 1 / weighted_average(groups), places=4)


def swing_limits(book: Ledger, change: Expr, differential: Figure, swing: Figure) -> Swing:
    target = book.percent("target", "Target change", change * differential - 1)
    upper = book.percent("upper_limit", "Upper limit", target + swing)
    lower = book.percent("lower_limit", "Lower limit", target - swing)
    return Swing(differential=differential, target=target, upper=upper, lower=lower)
