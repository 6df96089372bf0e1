"""A period's amounts should fit its development data."""

from collections.abc import Hashable

from lossrev.figures import Figure, Ledger
from lossrev.folder.description import Neighbours, Point, Relations, Twins
from lossrev.revision.development.calculation import Pattern, Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.revision.scope.leeway import STEADY, THIN, VOLUME, series
from lossrev.revision.scope.reported import any_overridden


def guard(book: Ledger, scope: Scope, experience: Experiences) -> None:
    for each in experience.values():
        book.require_whole([pool.weight for pool in each.pools.values()], "the pools' weights")
        for segment in each.segments.values():
            for amount in (own.reported for own in segment.amounts.values()):
                book.require(amount >= 0, amount, "a year's premium or losses cannot be negative")
            if not segment.premium:
                stopped = "Reported expected losses do not follow the loss and LAE ratio."
                expected = segment.amounts["premium"].reported
                expected.flag(any_overridden([scope.loss_ratio]), stopped, warns=True)


def relations(experience: Experiences, development: Patterns, found: Relations) -> None:
    """The periods' own amounts matter most, and the development data can vouch for them."""
    ratios: dict[str, list[Point]] = {measure: [] for measure in MEASURES}
    amounts: dict[Figure, Hashable] = {}
    for period, indicated in experience.items():
        year = period.settings.year
        for name, segment in indicated.segments.items():
            for measure, each in segment.amounts.items():
                premium = segment.premium.standard if segment.premium else None
                own = premium if measure == "premium" else each.reported
                amounts[own or each.reported] = period.settings.basis, year, name, measure
                if each.ratio:
                    ratios[measure].append(Point(each.ratio))
                pattern = development.get(Key(period.settings.basis, name, measure))
                if own and pattern:
                    column = _at_report(pattern, period.report)
                    if year in column:
                        found.twins.append(Twins([(column[year], own)], STEADY))
                    else:
                        found.neighbours.append(series([*column.values(), own], VOLUME))
    found.neighbours += [Neighbours(points, THIN, yearly=False) for points in ratios.values()]
    found.distinct.append(amounts)


def _at_report(pattern: Pattern, report: int) -> dict[int, Figure]:
    reached = {y: step.later for y, step in pattern.steps.get(report - 1, {}).items() if step.later}
    left = {y: step.earlier for y, step in pattern.steps.get(report, {}).items() if step.earlier}
    return dict(sorted((reached | left).items()))
