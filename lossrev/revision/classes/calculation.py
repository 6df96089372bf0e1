"""From the filed change to groups and classes (Exhibits J to M, and AA), or else as reported."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Expr, Figure, Given, Ledger, count_if, record, round_half_up, total
from lossrev.methods.guards import pro_rata
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.classes.codes import restore_zeros
from lossrev.revision.classes.inputs import CLASSES, GROUP_RESULTS, LIMITED_CLASSES, Settings
from lossrev.revision.classes.loss_costs import (
    Balance,
    LossCost,
    coarseness,
    loss_costs,
    present_premium,
)
from lossrev.revision.classes.multipliers import Multipliers, federal_load, multipliers
from lossrev.revision.classes.pure_premiums import PurePremiums, pure_premiums
from lossrev.revision.classes.swing_limits import Swing, balancing_factor, swing_limits
from lossrev.revision.groups.calculation import Groups
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.summary.calculation import Summary, with_catastrophe
from lossrev.revision.trend.calculation import Trend

STALE = (
    "The reported class results no longer match: they were made for another indicated change, or "
    "other differentials, limits or factors, and cannot be recomputed without class data."
)
_LARGEST = 10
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
    filed: Figure
    catastrophe: tuple[Figure, Figure] | None  # the weight of all but the provision; its change
    reported_limits: Mapping[str, Sequence[str]]  # class codes, by upper or lower

    @property
    def loss_costs(self) -> list[LossCost]:
        return [cost for g in self.groups.values() if g.balance for cost in g.balance.classes]

    @property
    def largest_increases(self) -> list[LossCost]:
        """Up to ten, the largest first. There are none where the results are reported."""
        return self._largest(1)

    @property
    def largest_decreases(self) -> list[LossCost]:
        return self._largest(-1)

    def _largest(self, sign: int) -> list[LossCost]:
        moved = [cost for cost in self.loss_costs if cost.change.value * sign > 0]
        return sorted(moved, key=lambda cost: (-abs(cost.change.value), cost.code))[:_LARGEST]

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


def calculate(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    groups: Groups | None,
    summary: Summary,
    trend: Trend,
    catastrophe: Catastrophe | None,
) -> Classes | None:
    restore_zeros(scope.folder)
    if "groups" not in scope.settings.as_written:
        book.problems.add(settings.source, "[classes] needs a [groups] table too")
    if not groups:
        return None
    rated, federal = None, federal_load(book, scope, settings)
    if settings.experience:
        if not _every_group_has_classes(scope, groups):
            return None
        load = federal.factor if federal else None
        rated = pure_premiums(book, scope, settings.experience, groups.groups, load)
    filed = summary.loss_cost_change
    factors = multipliers(
        book, scope, settings, rated, filed, trend.of_wages(scope, settings), federal
    )
    book = book.within("groups", exhibit=scope.exhibit("swing_limits"))
    swing = book.input(settings.swing)
    balance = delivery = None
    if rated:
        balance, results = _computed(book, scope, groups, rated, factors, swing)
    else:
        results = {
            name: _reported(book, scope, name, groups, factors.change, swing)
            for name in groups.groups
        }
    state = book.within("statewide", "all groups", exhibit=scope.exhibit("level_test"))
    statewide = _statewide(state, scope, [result.outcome for result in results.values()])
    overall = state.factor(
        "total_change",
        "Total change" + " with the catastrophe provision" * bool(catastrophe),
        with_catastrophe(statewide.level_change, catastrophe, summary.catastrophe),
    )
    if balance:
        delivery = _delivery(state, balance, statewide, factors.change, overall, summary)
    return Classes(
        pure_premiums=rated,
        multipliers=factors,
        swing=swing,
        groups=results,
        statewide=statewide,
        total_change=overall,
        delivery=delivery,
        filed=summary.total_change,
        catastrophe=(catastrophe.other_weight, summary.catastrophe)
        if catastrophe and summary.catastrophe
        else None,
        reported_limits=_reported_limits(scope),
    )


def _every_group_has_classes(scope: Scope, groups: Groups) -> bool:
    listed = scope.table(CLASSES).needed()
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
    parts = {name: book.within(name, scope.name(name)) for name in groups.groups}
    tests = {
        name: part.within("", exhibit=scope.exhibit("level_test")) for name, part in parts.items()
    }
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
        part = parts[name].within("", exhibit=scope.exhibit("multipliers"))
        balance = loss_costs(part, members[name], factors, limits, present[name], left_over)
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
    gap = book.percent(
        "gap", "Remainder, in points of change", given - summary.total_change, places=5
    )
    return Delivery(balance=balance, target_premium=target, remainder=remainder, gap=gap)


def _reported(
    book: Ledger, scope: Scope, name: str, groups: Groups, change: Figure, either_side: Figure
) -> GroupResult:
    book = book.within(name, scope.name(name))
    swing = swing_limits(book, change, groups.groups[name].differential, either_side)
    row = scope.table(GROUP_RESULTS).allow("group", groups.groups).one(group=name)
    off_balance = book.within("", exhibit=scope.exhibit("multipliers")).input(row["off_balance"])
    test = book.within("", exhibit=scope.exhibit("level_test"))
    present, proposed = _premiums(test, row["present_premium"], row["proposed_premium"])
    outcome = _outcome(test, scope, present, proposed, {move: row[move] for move in _MOVES})
    for figure in off_balance, present, proposed, *outcome.counts.values():
        figure.as_reported()
    swing.differential.control = row.get("differential")
    return GroupResult(swing=swing, off_balance=off_balance, balance=None, outcome=outcome)


def _reported_limits(scope: Scope) -> Mapping[str, Sequence[str]]:
    codes: dict[str, list[str]] = {}
    for row in scope.table(LIMITED_CLASSES):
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
    book = book.within("", exhibit=scope.exhibit("group_changes"))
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
