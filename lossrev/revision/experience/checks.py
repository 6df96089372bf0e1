"""A period's amounts should fit its development data."""

from collections.abc import Hashable

from lossrev.exhibits import listed
from lossrev.figures import Constant, Figure, Ledger
from lossrev.folder.description import Approach, Neighbours, Point, Relations, Twins
from lossrev.revision.development.calculation import Pattern, Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.development.inputs import PAID
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.experience.segments import Developed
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
                    _flag_if_swapped(*own.blended.values())
            if not segment.premium and scope.loss_ratio:
                stopped = "Reported expected losses do not follow the loss and LAE ratio."
                expected = segment.amounts["premium"].reported
                expected.flag(any_overridden([scope.loss_ratio]), stopped, warns=True)
    paid_weight = next(iter(experience.values())).factors.paid_weight
    if paid_weight and paid_weight.source and not any(e.develops for e in experience.values()):
        book.problems.warn(paid_weight.source, "this is unused, since every ultimate is stated")
    for key, pattern in (development or {}).items():
        _check_stated_tail(book, scope, pattern)
        kind = "paid" if key.measure.startswith(PAID) else "paid_and_case"
        why = f'losses = "{scope.settings.losses}"' * (scope.settings.losses not in (kind, "blend"))
        if key.measure == "premium":
            why = 'premium = "present_level"' * (scope.settings.premium == "present_level")
        if why:
            book.problems.warn(pattern.settings.source, f"no result uses this pattern, since {why}")


def _flag_if_swapped(paid: Developed, both: Developed) -> None:
    text = f"{paid.reported.id} is more than the paid and case losses: are the two swapped?"
    paid.reported.flag(paid.reported > both.reported, text, warns=True)
    if paid.to_ultimate and both.to_ultimate:
        text = f"{paid.to_ultimate.id} is less than that of paid and case losses: are they swapped?"
        paid.to_ultimate.flag(paid.to_ultimate < both.to_ultimate, text, warns=True)


def _check_stated_tail(book: Ledger, scope: Scope, pattern: Pattern) -> None:
    """A tail runs from where the stated factors end."""
    written, periods = pattern.settings, scope.periods.values()
    reports = {each.report for each in periods if each.settings.basis == pattern.key.basis}
    beyond = sorted(report for report in reports if pattern.factor_at(report) is pattern.tail)
    if written.tail and written.to_ultimate and not beyond:
        cause = "this is unused: each period has a factor to ultimate, which must hold the tail"
        book.problems.warn(written.tail.source, cause)
    elif written.tail and written.tail.value != 1 and not written.use and beyond[1:]:
        cause = f"the periods at reports {listed(beyond)} all take this tail; is a factor missing?"
        book.problems.warn(written.tail.source, cause)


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
    weights = {period.label: period.weight for period in experience}
    if len(weights) > 1:
        alone = {
            f"All on {label}": {each: Constant(int(each is weight)) for each in weights.values()}
            for label, weight in weights.items()
        }
        used = listed(f"{weight.shown} on {label}" for label, weight in weights.items())
        first = next(iter(weights.values()))
        found.approaches.append(Approach("Weights of the periods", used, None, first, alone))


def _compare(amount: Figure, year: int, column: dict[int, Figure], found: Relations) -> None:
    if year in column:
        found.twins.append(Twins([(column[year], amount)], STEADY))
    else:
        found.neighbours.append(series([*column.values(), amount], VOLUME))


def _at_report(pattern: Pattern, report: int) -> dict[int, Figure]:
    reached = {y: step.later for y, step in pattern.steps.get(report - 1, {}).items() if step.later}
    left = {y: step.earlier for y, step in pattern.steps.get(report, {}).items() if step.earlier}
    return dict(sorted((reached | left).items()))
