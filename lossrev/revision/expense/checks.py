"""Each year's ratio should resemble its neighbours."""

from lossrev.figures import average
from lossrev.folder.description import Approach, Relations
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.expense.inputs import Settings
from lossrev.revision.scope.leeway import VOLUME, series


def relations(expense: Expense, settings: Settings, found: Relations) -> None:
    if expense.defense_ratio and expense.adjusting_ratio:
        others = {
            way.label: {
                expense.defense_ratio: average(e.averages[way] for e in expense.defense.values()),
                expense.adjusting_ratio: ratio,
            }
            for way, ratio in expense.adjusting_averages.items()
            if way != settings.use
        }
        subject = "Loss adjustment expense ratios"
        found.approaches.append(
            Approach(subject, settings.use.label, settings.standing_reason, expense.factor, others)
        )
    for defense in expense.defense.values():
        years = defense.years
        found.neighbours.append(series((each.ratio for each in years.values()), VOLUME))
        found.distinct.append({a: y for y, e in years.items() for a in (e.paid, e.losses)})
    adjusting = expense.adjusting_years
    found.neighbours.append(series((each.ratio for each in adjusting.values()), VOLUME))
    found.distinct.append({a: y for y, e in adjusting.items() for a in (e.expense, e.losses)})
