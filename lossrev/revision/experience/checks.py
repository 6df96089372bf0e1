"""A period's amounts should fit its development data."""

from collections.abc import Hashable

from lossrev.figures import Figure, Ledger
from lossrev.folder.description import Neighbours, Point, Relations, Twins
from lossrev.revision.development.calculation import Pattern, Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.development.inputs import PAID
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.leeway import STEADY, THIN, VOLUME, series
from lossrev.revision.scope.reported import any_overridden


def guard(
    book: Ledger, scope: Scope, experience: Experiences, development: Patterns | None
) -> None:
    for period, each in experience.items():
        book.require_whole([pool.weight for pool in each.pools.values()], "the pools' weights")
        if scope.settings.pool_periods and len(each.pools) > 1:
            cause = "periods that are pooled in dollars cannot weight their pools; use one pool"
            book.problems.add(period.settings.at("pools"), cause)
        for segment in each.segments.values():
            for own in segment.amounts.values():
                for amount in (own.reported, *(side.reported for side in own.blended.values())):
                    cause = "a year's premium or losses cannot be negative"
                    book.require(amount >= 0, amount, cause)
                if own.blended:
                    _flag_if_overpaid(*(side.reported for side in own.blended.values()))
            if not segment.premium and scope.loss_ratio:
                stopped = "Reported expected losses do not follow the loss and LAE ratio."
                expected = segment.amounts["premium"].reported
                expected.flag(any_overridden([scope.loss_ratio]), stopped, warns=True)
    for key, pattern in (development or {}).items():
        kind = "paid" if key.measure.startswith(PAID) else "paid_and_case"
        why = f'losses = "{scope.settings.losses}"' * (scope.settings.losses not in (kind, "blend"))
        if key.measure == "premium":
            why = 'premium = "present_level"' * (scope.settings.premium == "present_level")
        if why:
            book.problems.warn(pattern.settings.source, f"no result uses this pattern, since {why}")


def _flag_if_overpaid(paid: Figure, paid_and_case: Figure) -> None:
    text = f"{paid.id} is more than the paid and case losses: are the two swapped?"
    paid.flag(paid > paid_and_case, text, warns=True)


def relations(
    scope: Scope, experience: Experiences, development: Patterns | None, found: Relations
) -> None:
    """The periods' own amounts matter most, and the development data can vouch for them."""
    ratios: dict[str, list[Point]] = {measure: [] for measure in scope.measures}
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
                is_paid = measure != "premium" and scope.settings.losses == "paid"
                sides = {of: side.reported for of, side in each.blended.items()}
                for of, amount in sides.items() or [(PAID * is_paid + measure, own)]:
                    pattern = (development or {}).get(Key(period.settings.basis, name, of))
                    if amount and not amount.stated and pattern and pattern.steps:
                        _compare(amount, year, _at_report(pattern, period.report), found)
    found.neighbours += [Neighbours(points, THIN, yearly=False) for points in ratios.values()]
    found.distinct.append(amounts)


def _compare(amount: Figure, year: int, column: dict[int, Figure], found: Relations) -> None:
    if year in column:
        found.twins.append(Twins([(column[year], amount)], STEADY))
    else:
        found.neighbours.append(series([*column.values(), amount], VOLUME))


def _at_report(pattern: Pattern, report: int) -> dict[int, Figure]:
    reached = {y: step.later for y, step in pattern.steps.get(report - 1, {}).items() if step.later}
    left = {y: step.earlier for y, step in pattern.steps.get(report, {}).items() if step.earlier}
    return dict(sorted((reached | left).items()))
