"""Each year's ratio should resemble its neighbours."""

from lossrev.folder.description import Relations
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.scope.leeway import VOLUME, series


def relations(expense: Expense, found: Relations) -> None:
    for defense in expense.defense.values():
        years = defense.years
        found.neighbours.append(series((each.ratio for each in years.values()), VOLUME))
        found.distinct.append({a: y for y, e in years.items() for a in (e.paid, e.losses)})
    adjusting = expense.adjusting_years
    found.neighbours.append(series((each.ratio for each in adjusting.values()), VOLUME))
    found.distinct.append({a: y for y, e in adjusting.items() for a in (e.expense, e.losses)})
