"""Selections and errata that were written for a calculation of another shape."""

from collections.abc import Iterable, Iterator

from lossrev.figures import (
    Constant,
    Departure,
    Expr,
    Figure,
    Graph,
    Kind,
    Override,
    Problems,
    Values,
    evaluate,
    figures_in,
    reach,
)
from lossrev.figures.expressions import Add
from lossrev.figures.functions import Sum
from lossrev.figures.wording import with_hidden_places


def warn_of_outlived(graph: Graph, own: Graph | None, problems: Problems) -> None:
    """`own` is the folder's graph, where a scenario has changed its filing.toml."""
    held = [(f, f.override) for f in graph if f.override and f.kind is not Kind.SET]
    before = _values_before(graph, own) if own else None
    causes: dict[Departure, list[tuple[Override, str]]] = {}
    for figure, override in held:
        cause = _miscounted(figure, override.replacement)
        if not cause and own and before and figure.id in own.figures:
            cause = _left_behind(figure, override, own.figures[figure.id], *before)
        if cause:
            causes.setdefault(override.departure, []).append((override, cause))
    for (override, cause), *others in causes.values():
        problems.warn(override.source, cause + f" (and {len(others)} more like it)" * bool(others))


def _values_before(graph: Graph, own: Graph) -> tuple[Values, Values]:
    """Both sides with the same overrides and nothing set, so that only the methods differ."""
    kept = {(o.departure.kind, o.departure.name) for figure in graph for o in figure.overrides}
    return (
        own.without(lambda o: (o.departure.kind, o.departure.name) not in kept),
        graph.without(lambda o: o.departure.kind is Kind.SET),
    )


def _left_behind(figure: Figure, override: Override, old: Figure, was: Values, now: Values) -> str:
    from lossrev.audit.attribution import same_rule  # only a scenario needs it

    by_formula = not isinstance(override.replacement, Constant)
    if by_formula and not same_rule(old.formula, figure.formula):
        return (
            f"the scenario works {figure.id} out in another way, but this formula was written "
            "for the folder's own, and is still used in its place"
        )
    first, second = evaluate(old.own_rule, was), evaluate(figure.own_rule, now)
    moved = first.is_finite() and second.is_finite() and first != second
    if moved and was(old) == now(figure) and override.replaces is None:  # or `replaces` says so
        start, end = (with_hidden_places(v, figure.unit, figure.places) for v in (first, second))
        return (
            f"the scenario would move {figure.id} from {start} to {end}, but it is {figure.kind} "
            f"as {figure.shown}, so the change stops there"
        )
    return ""


def _miscounted(figure: Figure, formula: Expr) -> str:
    """A formula that restates a total of like parts, such as segments, should take each once."""
    parts = [part for part in _terms(figure.formula) if isinstance(part, Figure)]
    terms = [_amounts(term, figure) for term in _terms(formula)]
    if len(terms) < 2 or len({part.label for part in parts}) != 1:
        return ""
    amounts = {part: _amounts(part, figure) for part in parts}
    for part in parts:
        its_own = amounts[part].difference(*(amounts[p] for p in parts if p is not part))
        count = sum(not its_own.isdisjoint(term) for term in terms)
        if its_own and count != 1:
            fault = "counts it more than once" if count else "leaves it out"
            return (
                f"{figure.id} is a total that holds {part.id}, but this formula {fault}; "
                "it may have been written for other pools or years"
            )
    return ""


def _terms(expr: Expr) -> Iterator[Expr]:
    """What a sum adds up, through any subtotals."""
    inner = expr
    while isinstance(inner, Figure) and not inner.overrides and isinstance(inner.formula, Figure):
        inner = inner.formula
    if isinstance(inner, Figure) and not inner.overrides and isinstance(inner.formula, Add | Sum):
        inner = inner.formula
    if isinstance(inner, Add | Sum):
        for arg in inner.args:
            yield from _terms(arg)
    else:
        yield inner


def _amounts(expr: Expr, like: Figure) -> set[Figure]:
    """The figures of one unit that a term rests on, without the factors that others share."""

    def alike(figures: Iterable[Figure]) -> list[Figure]:
        return [figure for figure in figures if figure.unit is like.unit]

    return reach(alike(figures_in(expr)), lambda figure: alike(figure.operands))
