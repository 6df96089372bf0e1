"""The change in a result from one graph to another, split among its causes.

Figures are matched by id. Starting from the first graph, each cause in turn gives its figures the
second graph's rules, and the result is recomputed. So the stages add up to the whole change.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from lossrev.audit.renumbering import Renumbering
from lossrev.audit.wording import several
from lossrev.exhibits import exhibit_caption
from lossrev.figures import Constant, Expr, Figure, Kind, Unit, evaluate, figures_in
from lossrev.figures.graph import NOT_A_NUMBER
from lossrev.folder.description import own_cause

_MOST_NAMED = 12  # more changes of one sort than this are grouped
_WITH = "; with "
_SETTINGS = ("places", "drop", "way", "sign")  # what tells two operations of one type apart
_DEPARTURES = {
    Kind.SELECTED: "Selection",
    Kind.CARRIED: "Erratum",
    Kind.INFERRED: "Inferred number",
}

Figures = Mapping[str, Figure]
_Rules = dict[str, Expr]  # by id
_Changes = list[tuple[Figure, Figure]]


class Stage(NamedTuple):
    cause: str
    result: Decimal  # with this cause and all before it


def same_rule(one: Expr, other: Expr) -> bool:
    if isinstance(one, Figure) and isinstance(other, Figure):
        return one.id == other.id
    if isinstance(one, Constant) and isinstance(other, Constant):
        return one.number == other.number
    return (
        type(one) is type(other)
        and len(one.args) == len(other.args)
        and all(getattr(one, name, None) == getattr(other, name, None) for name in _SETTINGS)
        and all(map(same_rule, one.args, other.args))
    )


def attribute(
    before: Figures,
    after: Figures,
    id: str,
    lists: Sequence[Renumbering],
    shares: Sequence[Sequence[Figure]],
    lone: Mapping[Figure, int],
) -> list[Stage]:
    """`shares` are the sets of weights of both sides, each of which adds to one.

    `lone` are the own elements of one side only. On the other they stand at the value given.
    """
    order = _in_order(before, after, id)
    first = {each: before.get(each) or after[each] for each in order}
    in_force = {each: (figure.rule, figure.operands) for each, figure in first.items()}
    values = {each: before[each].value for each in order if each in before}

    def recompute(switched: _Rules) -> Decimal:
        in_force.update({each: (rule, figures_in(rule)) for each, rule in switched.items()})
        pending, moved = set(switched), set[str]()
        for each in order:
            rule, operands = in_force[each]
            if each in pending or any(operand.id in moved for operand in operands):
                value = evaluate(rule, lambda f: values.get(f.id, NOT_A_NUMBER))
                if value != values.get(each):
                    values[each] = value
                    moved.add(each)
        return values[id]

    idle: _Rules = {figure.id: Constant(value) for figure, value in lone.items()}
    recompute({each: idle.get(each, after[each].rule) for each in order if each not in before})
    changed = [
        (before[each], after[each])
        for each in order
        if each in before and each in after and not same_rule(before[each].rule, after[each].rule)
    ]
    causes = _causes(changed, lists, _edited_and_renamed(before, after, lists, set(order)))
    # A formula that takes in other elements is switched while they are all idle.
    own = [figure for figure in lone if figure.id in in_force]
    removed = {own_cause(f, "removed"): {f.id: idle[f.id]} for f in own if f.id in before}
    added = {own_cause(f, "added"): {f.id: f.rule} for f in own if f.id in after}
    causes = removed | causes | added
    taking = {f.id for pair in changed for f in pair if not lone.keys().isdisjoint(f.operands)}
    for ids in _moving_together(changed, shares, before.keys() & after.keys()):
        causes = _merged(causes, ids)
    stages: list[Stage] = []
    waiting: list[str] = []
    for cause, rules in causes.items():
        # Some changes give a result only together, as a later age and the factor for it do.
        last, result = values[id], recompute(rules)
        if result == last and rules.keys() <= taking:
            continue
        waiting.append(cause)
        if result.is_finite():
            stages.append(Stage(_WITH.join(waiting), result))
            waiting = []
    last = stages[-1].result if stages else before[id].value
    if waiting or last != after[id].value:
        stages.append(Stage(_WITH.join(waiting) or "All changes together", after[id].value))
    return stages


def _in_order(before: Figures, after: Figures, id: str) -> list[str]:
    """What the result rests on in either graph, each figure after those that it uses."""

    def operands(each: str) -> Iterator[str]:
        return (o.id for side in (after, before) if each in side for o in side[each].operands)

    order, seen, path = [], {id}, [(id, operands(id))]
    while path:
        following = next((each for each in path[-1][1] if each not in seen), None)
        if following is None:
            order.append(path.pop()[0])
        else:
            seen.add(following)
            path.append((following, operands(following)))
    return order


def _edited_and_renamed(
    before: Figures, after: Figures, lists: Sequence[Renumbering], needed: Collection[str]
) -> _Changes:
    """Typed numbers that changed, in entries that also have a new place in their list."""
    pairs = (
        (before.get(each.earlier_id(id) or ""), new)
        for each in lists
        for id, new in after.items()
        if each.entry_of(id)
    )
    return [
        (old, new)
        for old, new in pairs
        if old and old.id != new.id and old.id in needed and old.value != new.value
        and (old.typed_at or new.typed_at)
    ]  # fmt: skip


def _moving_together(
    changed: _Changes, shares: Sequence[Sequence[Figure]], on_both: Collection[str]
) -> Iterator[set[str]]:
    """One weight alone would swing the result far, and the next would swing it back."""
    users: dict[str, list[str]] = {}
    for old, new in changed:
        for operand in (*old.operands, *new.operands):
            users.setdefault(operand.id, []).append(new.id)
    for weights in shares:
        ids = {weight.id for weight in weights}
        # A weight on one side only comes in with the formulas that use it.
        yield ids.union(*(users.get(each, ()) for each in ids if each not in on_both))


def _merged(causes: dict[str, _Rules], ids: set[str]) -> dict[str, _Rules]:
    """The causes that touch any of the figures become one, in the place of the last."""
    names = [name for name, rules in causes.items() if not ids.isdisjoint(rules)]
    if len(names) < 2:
        return causes
    together = {id: rule for name in names for id, rule in causes[name].items()}
    return dict(
        (several(names, _WITH), together) if name == names[-1] else (name, rules)
        for name, rules in causes.items()
        if name not in names[:-1]
    )


def _causes(
    changed: _Changes, lists: Sequence[Renumbering], renamed: _Changes
) -> dict[str, _Rules]:
    """Data first, then methods, then overrides; within each, in the order of the calculation."""
    data: _Changes = []
    methods: _Changes = []
    overridden: _Changes = []
    of_lists: dict[str, _Rules] = {}
    for old, new in changed:
        if listing := next((each for each in lists if each.explains(old, new)), None):
            of_lists.setdefault(listing.cause, {})[new.id] = new.rule
        elif old.override or new.override:
            overridden.append((old, new))
        else:
            (data if old.source and new.source else methods).append((old, new))

    causes: dict[str, _Rules] = {}
    # Dates that move together would each swing the result far, and then cancel.
    dates = [new for _, new in data if new.unit is Unit.DATE]
    for old, new in data:
        name = _moved(old, new)
        if dates[1:] and new.unit is Unit.DATE:
            name = "Dates"
        elif data[_MOST_NAMED:] and new.source:
            section = new.source.key.partition(".")[0] * new.source.file.endswith(".toml")
            name = f"Inputs in {new.source.file}" + f", {section}" * bool(section)
        causes.setdefault(name, {})[new.id] = new.rule
    for old, new in renamed:
        causes[_moved(old, new)] = {old.id: Constant(new.value)}
    causes |= of_lists
    for old, new in methods:
        name = f"Another formula for {new.id}"
        if old.written or new.written:
            name = own_cause(new, "changed")
        elif methods[_MOST_NAMED:]:
            where = exhibit_caption(new.exhibit) if new.exhibit else new.id.partition(".")[0]
            name = f"Other methods or years in {where}"
        causes.setdefault(name, {})[new.id] = new.rule
    for old, new in overridden:
        causes.setdefault(_departure(old, new), {})[new.id] = new.rule
    return causes


def _moved(old: Figure, new: Figure) -> str:
    return f"{new.id} from {old.shown} to {new.shown}"


def _departure(old: Figure, new: Figure) -> str:
    if Kind.SET in (old.kind, new.kind):
        return _moved(old, new)
    kinds = list(Kind)
    gone = kinds.index(old.kind) > kinds.index(new.kind)
    override = (old if gone else new).override
    assert override
    state = "dropped" if gone else "changed" if old.kind is new.kind else "added"
    return f"{_DEPARTURES[override.departure.kind]} {state}: {override.departure.title}"
