"""Years run unbroken, paid is within incurred, and no amount repeats."""

from lossrev.folder.description import Consecutive, Relations
from lossrev.revision.history.calculation import History
from lossrev.revision.scope.inputs import MEASURES


def relations(history: History, found: Relations) -> None:
    for by_year in history.values():
        # A calendar year's row holds changes, which no such rule binds.
        years = {int(year): each for year, each in by_year.items() if year.isdecimal()}
        found.consecutive.append(
            Consecutive("year", {y: each.standard_premium for y, each in years.items()})
        )
        found.ceilings += [
            (each.losses[measure, "paid"], each.losses[measure, "incurred"])
            for each in years.values()
            for measure in MEASURES
        ]
        found.distinct.append(
            {
                amount: year
                for year, each in years.items()
                for amount in (each.standard_premium, each.net_premium, *each.losses.values())
            }
        )
