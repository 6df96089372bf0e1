"""Settling a ledger into a graph of values, and asking that graph what-if questions."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from decimal import Decimal, DecimalException, localcontext
from fnmatch import translate
from functools import cached_property

from lossrev.figures.expressions import Constant, Expr, Undefined, Values
from lossrev.figures.figure import Figure, Kind, Override, figures_in, reach
from lossrev.figures.ledger import Blocked, Ledger, Missing
from lossrev.figures.problems import Problems, Source, refusal
from lossrev.figures.solving import Solved, solved_again
from lossrev.figures.units import ARITHMETIC

NOT_A_NUMBER = Decimal("NaN")
_ENDS = 6  # of a long circle, how many figures a message names at each end

Recompute = Callable[[Figure, Expr, Values], Decimal]  # a figure's value from its rule


class Graph:
    """Every figure with its value. `order` lists each after all that it may depend on."""

    def __init__(self, figures: Mapping[str, Figure], order: list[Figure]) -> None:
        self.figures = figures
        self.order = order

    def __iter__(self) -> Iterator[Figure]:
        return iter(self.figures.values())

    @cached_property
    def users(self) -> Mapping[Figure, list[Figure]]:
        """For each figure, those whose rule in force uses it."""
        users: dict[Figure, list[Figure]] = {figure: [] for figure in self}
        for figure in self:
            for operand in figure.operands:
                users[operand].append(figure)
        return users

    def downstream(self, figures: Iterable[Figure]) -> set[Figure]:
        """The figures and all that follow from them."""
        return reach(figures, self.users.__getitem__)

    def upstream(self, figures: Iterable[Figure]) -> set[Figure]:
        """The figures and all that they rest on."""
        return reach(figures, lambda figure: figure.operands)

    def under(self, target: Figure) -> "Graph":
        """The part that a figure rests on, or would with any overrides dropped."""
        part = reach([target], Figure.needs)
        order = [figure for figure in self.order if figure in part]
        return Graph({figure.id: figure for figure in order}, order)

    def what_if(self, rules: Mapping[Figure, Expr], recompute: Recompute | None = None) -> Values:
        """The values had some figures other rules; NaN where there is then no value."""
        changed: dict[Figure, Decimal] = {}
        for figure in self.searches:
            if again := solved_again(rules.get(figure, figure.rule), rules):
                rules = {**rules, figure: again}

        def value(figure: Figure) -> Decimal:
            return changed.get(figure, figure.value)

        moved = changed.keys()
        for figure in self.order:
            if figure in rules or not moved.isdisjoint(figure.operands):
                rule = rules.get(figure, figure.rule)
                result = recompute(figure, rule, value) if recompute else evaluate(rule, value)
                if result != figure.value:
                    changed[figure] = result
        return value

    def without(self, dropped: Callable[[Override], bool]) -> Values:
        """The values with some overrides dropped."""
        return self.what_if(
            {f: f.rule_without(dropped) for f in self._overridden if any(map(dropped, f.overrides))}
        )

    @cached_property
    def searches(self) -> Mapping[Figure, Solved]:
        return _searches(self)

    @cached_property
    def _overridden(self) -> list[Figure]:
        return [figure for figure in self if figure.overrides]


def evaluate(expr: Expr, value: Values) -> Decimal:
    """A formula's value, or NaN if it has none."""
    try:
        with localcontext(ARITHMETIC):
            return expr.compute(value)
    except (Undefined, DecimalException, ValueError):
        return NOT_A_NUMBER


def matching(figures: Mapping[str, Figure], pattern: str) -> list[Figure]:
    """The figures whose ids fit a pattern, in which * stands for any text."""
    if pattern in figures:
        return [figures[pattern]]
    longest = max(re.split(r"\[[^]]*]|[*?]", pattern), key=len)  # far quicker to look for
    fits = re.compile(translate(pattern)).match
    return [figures[id] for id in figures if longest in id and fits(id)]


def _searches(figures: Iterable[Figure]) -> Mapping[Figure, Solved]:
    return {figure: figure.formula for figure in figures if type(figure.formula) is Solved}


def settle(book: Ledger) -> Graph:
    """Compute every figure. Raises one InputError that holds every problem found."""
    for search in _searches(book.figures.values()).values():
        search.prepare()
    order = _in_order(book.figures.values(), book.problems)
    with localcontext(ARITHMETIC):
        for figure in order:
            _compute(figure, book.problems)
        for condition, blamed, cause in book.requirements:
            try:
                if not condition.compute(_settled):
                    text = cause if isinstance(cause, str) else cause()
                    book.problems.add(_origin(blamed), text)
            except (Blocked, Undefined):
                continue
    book.problems.raise_any()
    return Graph(book.figures, order)


def _settled(figure: Figure) -> Decimal:
    try:
        return figure.value
    except AttributeError:
        raise Blocked from None


def _compute(figure: Figure, problems: Problems) -> None:
    try:
        figure.value = figure.own_value = figure.rule.compute(_settled)
    except Blocked:
        return
    except Undefined as error:
        problems.add(_origin(figure if figure.written else error.culprit), f"{figure.id} {error}")
    except DecimalException:
        place = _origin(figure if figure.written else figure.rule)
        problems.add(place, f"{figure.id} is too large or too small to compute")
    if figure.overrides:
        try:
            figure.own_value = figure.own_rule.compute(_settled)
        except (Blocked, Undefined, DecimalException):
            figure.own_value = None


def _none(override: Override) -> bool:
    return False


def _in_order(figures: Collection[Figure], problems: Problems) -> list[Figure]:
    """Fix each figure's rule, and sort them: an override may use a figure entered later."""
    order: dict[Figure, None] = {}
    path: dict[Figure, Iterator[Figure]] = {}

    def enter(figure: Figure) -> None:
        figure.rule = figure.rule_without(_none)
        figure.operands = figures_in(figure.rule)
        needs = figure.needs()
        if all(map(order.__contains__, needs)):
            order[figure] = None
        else:
            path[figure] = iter(needs)

    for start in figures:
        if start not in order:
            enter(start)
        while path:
            figure = next(reversed(path))
            waiting = next((f for f in path[figure] if f not in order), None)
            if waiting is None:
                del path[figure]
                order[figure] = None
            elif waiting in path:
                _refuse_circle(list(path)[list(path).index(waiting) :], problems)
                return _in_order(figures, problems)
            else:
                enter(waiting)
    return list(order)


def _refuse_circle(loop: list[Figure], problems: Problems) -> None:
    """Each figure uses the next. A folder's own formula is dropped, so that the run goes on."""
    steps = list(zip(loop, [*loop[1:], loop[0]], strict=True))

    def cause(figure: Figure) -> str:
        at = loop.index(figure)
        ids = [each.id for each in (*loop[at:], *loop[: at + 1])]
        if len(ids) > 2 * _ENDS + 1:
            ids[_ENDS:-_ENDS] = ["..."]
        circle = f"in a circle: {' -> '.join(ids)}"
        return f"the formula for {figure.id} uses a figure that depends on it, {circle}"

    for figure, used in steps:
        for override in figure.overrides:
            if used in figures_in(override.replacement):
                raise refusal(override.source, cause(figure))
    # The likeliest slip is where a line names one of the engine's results.
    for figure, _ in sorted(steps, key=lambda step: bool(step[1].written)):
        if figure.written:
            problems.add(figure.written, cause(figure))
            figure.formula = Missing()
            return
    # Through a search, which takes up the figures of the overrides on its way.
    figure, override = next((f, o) for f in loop for o in f.overrides if figures_in(o.replacement))
    raise refusal(override.source, cause(figure))


def _origin(culprit: Expr) -> Source:
    """The typed value most likely behind a failure: a what-if, else a zero, else the nearest."""
    typed: list[tuple[int, Source]] = []
    seen = dict.fromkeys(figures_in(culprit))
    level = list(seen)
    while level:
        figure = level.pop(0)
        source = figure.typed_at
        if source and (
            figure.kind is Kind.SET or figure.written or isinstance(figure.rule, Constant)
        ):
            likely = not getattr(figure, "value", True) or (figure.written and figure is culprit)
            typed.append((0 if figure.kind is Kind.SET else 1 if likely else 2, source))
        level += [f for f in figure.operands if f not in seen]
        seen.update(dict.fromkeys(figure.operands))
    return min(typed, key=lambda found: found[0])[1] if typed else Source("filing.toml")
