"""From the overall change to groups and classes, computed from class data or else as reported."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from lossrev.figures import (
    Condition,
    Expr,
    Figure,
    Given,
    Ledger,
    absolute,
    count_if,
    current,
    evaluate,
    record,
    round_half_up,
    total,
)
from lossrev.methods.bounds import ABOVE_ZERO, FACTOR, NOT_NEGATIVE, SHARE
from lossrev.methods.guards import pro_rata
from lossrev.revision import tables
from lossrev.revision.catastrophe import Catastrophe
from lossrev.revision.groups import Groups
from lossrev.revision.loss_costs import (
    Balance,
    LossCost,
    coarseness,
    loss_costs,
    present_premium,
    proposed_premium,
)
from lossrev.revision.multipliers import Multipliers, federal_load, multipliers
from lossrev.revision.pure_premiums import PurePremiums, pure_premiums
from lossrev.revision.reported import any_overridden
from lossrev.revision.scope import Scope
from lossrev.revision.settings import ClassSettings
from lossrev.revision.summary import Summary, with_catastrophe
from lossrev.revision.swing_limits import Swing, balancing_factor, swing_limits
from lossrev.revision.trend import Trend

STALE = (
    "The reported class results no longer match: they were made for another indicated change, or "
    "other differentials, limits or factors, and cannot be recomputed without class data."
)
_SAME_CHANGE = Decimal("0.0005")  # half the last place that a change is shown to
_MOVES = {"decreased": "<", "unchanged": "=", "increased": ">"}


@record
class Outcome:
    """What the new loss costs do to a group, or to the state."""

    present_premium: Figure
    proposed_premium: Figure
    level_change: Figure
    change: Figure
    counts: Mapping[str, Figure]
    classes: Figure


@record
class GroupResult:
    swing: Swing
    off_balance: Figure
    balance: Balance | None  # None where the results are reported
    outcome: Outcome


@record
class Delivery:
    """The class loss costs on the latest payroll, against the change that is filed."""

    balance: Figure
    target_premium: Figure
    remainder: Figure
    filed: Figure
    gap: Figure


@record
class Classes:
    pure_premiums: PurePremiums | None
    multipliers: Multipliers
    swing: Figure
    groups: Mapping[str, GroupResult]
    statewide: Outcome
    total_change: Figure
    delivery: Delivery | None  # None where the results are reported
    reported_limits: Mapping[str, Sequence[str]]  # class codes, by upper or lower

    @property
    def loss_costs(self) -> list[LossCost]:
        return [cost for g in self.groups.values() if g.balance for cost in g.balance.classes]

    @property
    def beyond_the_swing(self) -> list[LossCost]:
        """The classes that end further from their group's target than the swing."""
        return [
            cost
            for group in self.groups.values()
            for cost in (group.balance.classes if group.balance else ())
            if round_half_up(abs(cost.change.value - group.swing.target.value), 12)
            > self.swing.value
        ]

    @property
    def stale(self) -> bool:
        return STALE in self.total_change.remarks


def classes(
    book: Ledger,
    scope: Scope,
    groups: Groups | None,
    summary: Summary,
    trend: Trend,
    provision: Catastrophe | None,
) -> Classes | None:
    settings, names = scope.settings.classes, scope.settings.exhibits
    if settings and not scope.settings.groups:
        book.problems.add(settings.source, "[classes] needs a [groups] table too")
    if not settings or not groups:
        return None
    rated, federal = None, federal_load(book, scope, settings)
    if settings.experience:
        if not _every_group_has_classes(scope, groups):
            return None
        load = federal.factor if federal else None
        rated = pure_premiums(book, scope, settings.experience, groups.groups, load)
    filed = summary.loss_cost_change
    factors = multipliers(book, scope, settings, rated, filed, trend.wage, federal)
    if rated:
        _check_ratings(book, rated, factors, settings)
    book = book.within("groups", exhibit=names.swing_limits)
    swing = book.percent("swing", "Swing either side of the target", settings.swing)
    book.hold(SHARE, swing)
    balance = delivery = None
    if rated:
        balance, results = _computed(book, scope, groups, rated, factors, swing)
    else:
        results = {
            name: _reported(book, scope, name, groups, factors.change, swing)
            for name in groups.groups
        }
    state = book.within("statewide", "all groups", exhibit=names.level_test)
    statewide = _statewide(state, scope, [result.outcome for result in results.values()])
    overall = state.factor(
        "total_change",
        "Total change" + " with the catastrophe provision" * bool(provision),
        with_catastrophe(statewide.level_change, provision, summary.catastrophe),
    )
    if balance:
        delivery = _delivery(state, balance, statewide, factors.change, overall, summary)
    whole = Classes(
        pure_premiums=rated,
        multipliers=factors,
        swing=swing,
        groups=results,
        statewide=statewide,
        total_change=overall,
        delivery=delivery,
        reported_limits=_reported_limits(scope),
    )
    if rated:
        _flag_when_not_delivered(whole, summary, provision)
    else:
        _flag_when_stale(whole)
    return whole


def _every_group_has_classes(scope: Scope, groups: Groups) -> bool:
    listed = scope.table(tables.CLASSES).needed()
    listed = listed.allow("group", groups.groups)
    empty = [name for name in groups.groups if not listed.where(group=name)]
    for name in empty if listed else ():
        listed.report_missing(group=name)
    return not empty


def _computed(
    book: Ledger,
    scope: Scope,
    groups: Groups,
    rated: PurePremiums,
    factors: Multipliers,
    swing: Figure,
) -> tuple[Figure, Mapping[str, GroupResult]]:
    """The factor that balances the differentials, and each group's loss costs."""
    names = scope.settings.exhibits
    parts = {name: book.within(name, scope.name(name)) for name in groups.groups}
    tests = {name: part.within("", exhibit=names.level_test) for name, part in parts.items()}
    members = {name: [c for c in rated.classes if c.experience.group == name] for name in parts}
    label = "Premium at present loss costs"
    present = {
        name: test.dollars("present_premium", label, present_premium(members[name]))
        for name, test in tests.items()
    }
    factor = balancing_factor(
        book.within("statewide"),
        ((group.differential, present[name]) for name, group in groups.groups.items()),
    )
    results: dict[str, GroupResult] = {}
    remainders: list[Figure] = []
    # One cent on a large clerical class can outweigh a tenth of a point statewide. So the coarsest
    # group goes first, and those still to come share what is left over, by their premium.
    in_turn = sorted(parts, key=lambda name: coarseness(members[name]), reverse=True)
    for at, name in enumerate(in_turn):
        differential = groups.groups[name].differential
        limits = swing_limits(parts[name], factors.change * factor, differential, swing)
        to_come = total(present[each] for each in in_turn[at:])
        left_over = pro_rata(0 - total(remainders), present[name], to_come) if at else None
        part = parts[name].within("", exhibit=names.multipliers)
        balance = loss_costs(
            part, scope.name(name), members[name], factors, limits, present[name], left_over
        )
        remainders.append(balance.remainder)
        changes = [cost.change for cost in balance.classes]
        counts = {move: count_if(changes, sign) for move, sign in _MOVES.items()}
        outcome = _outcome(tests[name], scope, present[name], balance.proposed_premium, counts)
        results[name] = GroupResult(
            swing=limits, off_balance=balance.off_balance, balance=balance, outcome=outcome
        )
    return factor, {name: results[name] for name in parts}


def _delivery(
    book: Ledger, balance: Figure, state: Outcome, change: Figure, given: Figure, summary: Summary
) -> Delivery:
    target = book.dollars("target_premium", "Target premium", state.present_premium * change)
    remainder = book.dollars("remainder", "Premium less target", state.proposed_premium - target)
    filed = summary.total_change
    gap = book.percent("gap", "Remainder, in points of change", given - filed, places=5)
    return Delivery(
        balance=balance, target_premium=target, remainder=remainder, filed=filed, gap=gap
    )


def _flag_when_not_delivered(
    whole: Classes, summary: Summary, provision: Catastrophe | None
) -> None:
    """Worked from the loss costs themselves, so that no override between can hide a miss."""
    assert whole.delivery
    costs, filed = whole.loss_costs, summary.total_change
    present = present_premium([cost.rated for cost in costs])
    level = proposed_premium(costs) / present
    given = with_catastrophe(level, provision, summary.catastrophe)

    def warning() -> str:
        gives, asks = (evaluate(each, current) - 1 for each in (given, filed))
        dollars = evaluate(present * (level - summary.loss_cost_change), current)
        cause = "Selections, the swing limits or whole cents keep them from coming nearer."
        return (
            f"The class loss costs give {gives:+.2%} on the latest payroll, where {asks:+.2%} is "
            f"filed: ${abs(dollars):,.0f} {'over' if gives > asks else 'short'}. {cause}"
        )

    whole.delivery.gap.flag(absolute(given - filed) > _SAME_CHANGE, warning, warns=True)


def _reported(
    book: Ledger, scope: Scope, name: str, groups: Groups, change: Figure, either_side: Figure
) -> GroupResult:
    book = book.within(name, scope.name(name))
    swing = swing_limits(book, change, groups.groups[name].differential, either_side)
    row = scope.table(tables.GROUP_RESULTS).allow("group", groups.groups).one(group=name)
    names = scope.settings.exhibits
    off_balance = book.within("", exhibit=names.multipliers).factor(
        "off_balance", "Off-balance", row["off_balance"]
    )
    test = book.within("", exhibit=names.level_test)
    present, proposed = _premiums(test, row["present_premium"], row["proposed_premium"])
    outcome = _outcome(test, scope, present, proposed, {move: row[move] for move in _MOVES})
    book.hold(FACTOR, off_balance)
    book.hold(ABOVE_ZERO, present, proposed)
    book.hold(NOT_NEGATIVE, *outcome.counts.values())
    for figure in off_balance, present, proposed, *outcome.counts.values():
        figure.as_reported()
    swing.differential.control = row["differential"] if row.has("differential") else None
    return GroupResult(swing=swing, off_balance=off_balance, balance=None, outcome=outcome)


def _reported_limits(scope: Scope) -> Mapping[str, Sequence[str]]:
    table = scope.table(tables.LIMITED_CLASSES, needed=False).allow("limit", ("upper", "lower"))
    codes: dict[str, list[str]] = {}
    for row in table:
        codes.setdefault(row.text("limit"), []).append(row.text("class"))
    return codes


def _statewide(book: Ledger, scope: Scope, groups: Sequence[Outcome]) -> Outcome:
    present, proposed = _premiums(
        book, total(g.present_premium for g in groups), total(g.proposed_premium for g in groups)
    )
    counts = {move: total(g.counts[move] for g in groups) for move in _MOVES}
    return _outcome(book, scope, present, proposed, counts)


def _premiums(book: Ledger, present: Expr | Given, proposed: Expr | Given) -> tuple[Figure, Figure]:
    return (
        book.dollars("present_premium", "Premium at present loss costs", present),
        book.dollars("proposed_premium", "Premium at proposed loss costs", proposed),
    )


def _outcome(
    book: Ledger, scope: Scope, present: Figure, proposed: Figure, moves: Mapping[str, Expr | Given]
) -> Outcome:
    level = book.factor("level_change", "Change in loss cost level", proposed / present)
    book = book.within("", exhibit=scope.settings.exhibits.group_changes)
    change = book.percent("change", "Percentage change", level - 1)
    counts = {move: book.number(move, f"Classes {move}", count) for move, count in moves.items()}
    every = book.number("classes", "Classes", total(counts.values()))
    return Outcome(
        present_premium=present,
        proposed_premium=proposed,
        level_change=level,
        change=change,
        counts=counts,
        classes=every,
    )


def _check_ratings(
    book: Ledger, rated: PurePremiums, factors: Multipliers, settings: ClassSettings
) -> None:
    needs = {
        "federal": ("federal_assessment", factors.federal),
        "construction": ("construction_factor", factors.construction),
    }
    for rating, (key, given) in needs.items():
        codes = [each.experience.code for each in rated.classes if each.experience.rating == rating]
        if codes and not given:
            cause = f"class {codes[0]} is rated as {rating}, so {key} is needed"
            book.problems.add(settings.source, cause)
        elif given and not codes:
            book.problems.warn(settings.at(key), f"this is unused: no class is rated as {rating}")


def _flag_when_stale(whole: Classes) -> None:
    """Reported results hold only for the change, the factors and the limits they were made for."""
    factors = whole.multipliers
    gap = whole.statewide.level_change - factors.change
    assessments = [factors.federal.assessment, factors.federal.state] if factors.federal else []
    tests: list[Condition] = [
        absolute(gap) > _SAME_CHANGE,
        any_overridden([whole.swing, factors.construction, *assessments]),
    ]
    resting = [whole.total_change, whole.statewide.level_change, whole.statewide.change]
    for result in whole.groups.values():
        differential = result.swing.differential
        if differential.control and differential.control.value is not None:
            tests.append(absolute(differential - differential.control.value) > Decimal("0.0002"))
        resting += [result.off_balance, result.outcome.level_change, result.outcome.change]
    for figure in resting:
        figure.flag(total(tests) > 0, STALE, warns=True)
