"""What the user must be told about a run: changes that were stopped, and figures' own warnings."""

from collections.abc import Callable

from lossrev.exhibits import listed
from lossrev.figures import (
    Departure,
    Figure,
    Graph,
    Kind,
    Values,
    current,
    evaluate,
    figures_in,
    reach,
    round_half_up,
)
from lossrev.figures.units import places_in
from lossrev.figures.wording import with_hidden_places

_MOST_ALIKE = 4
_CHOSEN = (Kind.SELECTED, Kind.SET)


def find_warnings(graph: Graph) -> list[str]:
    before = graph.without(lambda override: override.departure.kind is Kind.SET)
    # A search makes up for an override on its way, which moves that figure's own formula too.
    searched = {figure for search in graph.searches.values() for figure in search.through}
    made_up_for = {override for figure in searched for override in figure.overrides}
    unaided: Values = current
    unaided_before = before
    if made_up_for:
        unaided = graph.without(made_up_for.__contains__)
        unaided_before = graph.without(lambda o: o in made_up_for or o.departure.kind is Kind.SET)
    held: dict[Departure, list[str]] = {}
    for figure in graph:
        times = (unaided_before, unaided) if figure in searched else (before, current)
        if figure.override and (text := _stopped(figure, *times)):
            held.setdefault(figure.override.departure, []).append(text)
    stopped = []
    for departure, texts in held.items():
        more = f"{texts[0]} So it does at {len(texts) - 1} more figures of {departure.name}."
        stopped += texts if len(texts) <= _MOST_ALIKE else [more]
    flagged = [
        flag.text
        for figure in graph
        for flag in figure.flags
        if flag.warns and flag.condition.compute(current)
    ]
    return list(dict.fromkeys([*stopped, *flagged]))


def unfollowed(
    graph: Graph, filed: set[Figure], left_behind: Callable[[Figure], list[str]]
) -> dict[Figure, list[str]]:
    """Selections and what-ifs, each with the results left behind. If empty, all are."""
    chosen = [f for f in graph if f.overrides and not f.source and f.kind in _CHOSEN]
    if not chosen:
        return {}
    behind = reach(filed, Figure.needs)
    found: dict[Figure, list[str]] = {}
    for figure in chosen:
        if figure not in behind:
            found[figure] = []
        elif figure.value != figure.own_value and (stale := left_behind(figure)):
            found[figure] = stale
    return found


def unfollowed_warning(figure: Figure, stale: list[str]) -> str:
    start = f"{figure.typed_at}: {figure.id} is {figure.kind} as {figure.shown}"
    operands = [each.id for each in figures_in(figure.formula, named=True)]
    named = operands if len(operands) <= _MOST_ALIKE else [operands[0], "the like"]
    made = f" It is worked from {listed(named)}." if named else ""
    if stale:
        return f"{start}, and these do not follow it: {listed(stale)}.{made}"
    return f"{start}, but it is only shown: no filed result follows from it.{made}"


def _stopped(figure: Figure, before: Values, after: Values) -> str:
    """Says so if an override holds a figure whose own formula has moved."""
    override = figure.override
    if override is None or figure.own_value is None:
        return ""
    was, now = evaluate(figure.own_rule, before), evaluate(figure.own_rule, after)
    following = evaluate(figure.rule, after) != evaluate(figure.rule, before)
    if was != now and figure.kind is not Kind.SET and following:
        return ""  # an override by formula, which is following the change
    if was == now:
        written = override.replaces
        if written is None or round_half_up(now, places_in(written)) == written:
            return ""
        was = written
    now_text, was_text = (with_hidden_places(v, figure.unit, figure.places) for v in (now, was))
    return (
        f"{figure.id} would move from {was_text} to {now_text}, but it is {figure.kind} "
        f"as {figure.shown} ({override.source}), so the change stops there."
    )
