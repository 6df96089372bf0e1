"""Minimum premiums (Appendix B): a constant times the rate, plus the expense constant, capped."""

from collections.abc import Sequence

from lossrev.figures import Figure, Ledger, least, record
from lossrev.revision.classes.calculation import Classes
from lossrev.revision.classes.loss_costs import LossCost
from lossrev.revision.minimum_premium.inputs import Settings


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


def calculate(book: Ledger, settings: Settings, classes: Classes | None) -> MinimumPremium:
    book = book.within("minimum_premium")
    constant, expense = book.input(settings.constant), book.input(settings.expense_constant)
    maximum, multiplier = book.input(settings.maximum), book.input(settings.loss_cost_multiplier)
    found = []
    for cost in classes.loss_costs if classes and multiplier else ():
        each = cost.rated.experience
        part = each.book.within("", exhibit=book.exhibit)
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
