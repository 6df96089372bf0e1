"""Minimum premiums: a constant times the class's rate, plus the expense constant, to a maximum."""

from collections.abc import Sequence

from lossrev.figures import Figure, Ledger, least, record
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE
from lossrev.revision.classes import Classes
from lossrev.revision.loss_costs import LossCost
from lossrev.revision.scope import Scope


@record
class ClassMinimum:
    loss_cost: LossCost
    rate: Figure
    premium: Figure


@record
class MinimumPremium:
    constant: Figure
    expense_constant: Figure
    maximum: Figure
    multiplier: Figure | None
    classes: Sequence[ClassMinimum]


def minimum_premium(book: Ledger, scope: Scope, classes: Classes | None) -> MinimumPremium | None:
    settings, exhibit = scope.settings.minimum_premium, scope.settings.exhibits.minimum_premium
    if not settings:
        return None
    book = book.within("minimum_premium", exhibit=exhibit)
    constant = book.number("constant", "Constant, in hundreds of payroll", settings.constant)
    expense = book.dollars("expense_constant", "Expense constant", settings.expense_constant)
    maximum = book.dollars("maximum", "Highest minimum premium", settings.maximum)
    book.hold(NOT_NEGATIVE, constant, expense, maximum)
    if not settings.loss_cost_multiplier:
        return MinimumPremium(
            constant=constant,
            expense_constant=expense,
            maximum=maximum,
            multiplier=None,
            classes=[],
        )

    multiplier = book.factor("multiplier", "Loss cost multiplier", settings.loss_cost_multiplier)
    book.hold(FACTOR, multiplier)
    found = []
    for cost in classes.loss_costs if classes else ():
        each = cost.rated.experience
        part = each.book.within("", exhibit=exhibit)
        rate = part.dollars("rate", "Rate", cost.proposed * multiplier, places=2, carried=True)
        charge = rate if each.rating == "per_capita" else constant * rate  # for one person
        premium = part.dollars(
            "minimum_premium", "Minimum premium", least(charge + expense, maximum), carried=True
        )
        found.append(ClassMinimum(loss_cost=cost, rate=rate, premium=premium))
    return MinimumPremium(
        constant=constant,
        expense_constant=expense,
        maximum=maximum,
        multiplier=multiplier,
        classes=found,
    )
