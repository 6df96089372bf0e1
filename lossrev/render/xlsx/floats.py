"""Keeping binary arithmetic from tipping a rounding, a comparison or a look-up.

The engine's decimals give 1.0345 − 1.03 = 0.0045, which rounds to 0.005. A spreadsheet gets
0.00449999999999995, and 0.004. It forgives an error in the sixteenth digit, which is all that
products and quotients leave, but sums and differences can leave more. So those are first rounded
far to the right, as in ROUND(ROUND(x,10),3), and so is anything that stands exactly on a tie.
What one line of a column needs, every line gets, so that the column has one formula.
"""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from enum import IntEnum

from lossrev.figures import Condition, Constant, Expr, Figure, Graph, current, evaluate, figures_in
from lossrev.figures.expressions import ZERO, Add, Divide, Infix, Multiply, Power
from lossrev.figures.functions import (
    Absolute,
    Average,
    Exponential,
    Extreme,
    Function,
    Logarithm,
    Product,
    Round,
    RoundOneWay,
    TrimmedAverage,
    Where,
)
from lossrev.figures.lookups import Entry, LookUp, Row
from lossrev.figures.units import places_in, round_half_up
from lossrev.render.xlsx.rewriting import parts, rebuilt
from lossrev.render.xlsx.switches import Switch

_EXTRA_PLACES = 7
_SOUND_DIGITS = 14
_COMPARED_PLACES = 3
_HALF = Decimal("0.5")
_PICKS = Extreme, Absolute, Where, Entry
_QUOTIENTS = Divide, Average, TrimmedAverage
_RISKS = Round, Condition, Row, LookUp


class Error(IntEnum):
    """How far a spreadsheet's value may be from the decimal one."""

    NONE = 0  # a whole number
    AS_TYPED = 1  # the nearest that it can hold, which it rounds as the decimal
    SLIGHT = 2
    TELLING = 3


class _Guard(Round):
    __slots__ = ()


class Guards:
    def __init__(self, graph: Graph, rules: Mapping[Figure, Expr]) -> None:
        """`rules` are those that differ in the workbook from a figure's own."""
        self._errors: dict[Figure, Error] = {}
        for figure in graph.order:
            self._errors[figure] = self._error(rules.get(figure, figure.rule))

    def guarded(self, column: Sequence[Expr]) -> list[Expr]:
        """The same formulas, with an inner rounding wherever any of them needs one."""
        alike: dict[Hashable, list[Expr]] = {}  # such as every line's second comparison
        for formula in column:
            counts: dict[Hashable, int] = {}
            for risk in _risks(formula):
                kind = type(risk).__name__, risk.places if isinstance(risk, Round) else _units(risk)
                counts[kind] = counts.get(kind, 0) + 1
                alike.setdefault((kind, counts[kind]), []).append(risk)
        places: dict[Expr, int] = {}
        for risks in alike.values():
            roundings = [risk for risk in risks if isinstance(risk, Round)]
            places |= (
                self._before_rounding(roundings) if roundings else self._before_comparing(risks)
            )
        return [_with_guards(formula, places) for formula in column] if places else list(column)

    def _before_rounding(self, roundings: Sequence[Round]) -> dict[Expr, int]:
        errors = {each: self._error(each.args[0]) for each in roundings}
        if max(errors.values()) <= Error.AS_TYPED:
            return {}
        found = ((each, evaluate(each.args[0], current)) for each in roundings)
        values = {each: value for each, value in found if value.is_finite()}
        first = roundings[0]
        needed = Error.TELLING in errors.values() or isinstance(first, RoundOneWay)
        if not needed and not any(_is_on_a_tie(v, first.places) for v in values.values()):
            return {}

        def spoiled(places: int) -> set[Expr]:
            """Those just short of a tie, which a guard would turn into one."""
            return {
                each
                for each, value in values.items()
                if _rounds(each, round_half_up(value, places)) != _rounds(each, value)
            }

        largest = max(map(abs, values.values()), default=ZERO)
        coarsest = max(_guard_places(first.places, largest), first.places + 1)
        for places in range(coarsest, coarsest + _EXTRA_PLACES):
            if not spoiled(places):
                return dict.fromkeys(roundings, places)
        return dict.fromkeys(set(roundings) - spoiled(coarsest), coarsest)

    def _before_comparing(self, tests: Sequence[Expr]) -> dict[Expr, int]:
        sides = [side for test in tests for side in _compared(test)]
        if max(map(self._error, sides)) is not Error.TELLING:
            return {}
        values = (evaluate(side, current) for side in sides)
        largest = max((abs(value) for value in values if value.is_finite()), default=ZERO)
        return dict.fromkeys(tests, _guard_places(_COMPARED_PLACES, largest))

    def _error(self, expr: Expr) -> Error:
        if isinstance(expr, Figure):
            known = self._errors.get(expr)
            return self._error(expr.rule) if known is None else known
        if isinstance(expr, Constant):
            return Error.AS_TYPED if places_in(expr.number) else Error.NONE
        if isinstance(expr, Round):
            return Error.AS_TYPED if expr.places > 0 else Error.NONE
        if isinstance(expr, Row | Condition | Switch):
            return Error.NONE
        if isinstance(expr, Power | Logarithm | Exponential):
            return Error.SLIGHT  # these do not land on ties
        worst = max(map(self._error, expr.args), default=Error.NONE)
        if isinstance(expr, _PICKS):
            return worst
        if worst is Error.NONE and isinstance(expr, Infix | Function):
            return Error.AS_TYPED if isinstance(expr, _QUOTIENTS) else worst
        one_plus = isinstance(expr, Add) and any(isinstance(arg, Constant) for arg in expr.args)
        if one_plus or isinstance(expr, Multiply | Product | Divide):
            return max(worst, Error.SLIGHT)
        return Error.TELLING


def _guard_places(places: int, value: Decimal) -> int:
    return min(places + _EXTRA_PLACES, _SOUND_DIGITS - 1 - max(value.adjusted(), 0))


def _is_on_a_tie(value: Decimal, places: int) -> bool:
    return abs(round_half_up(value, _guard_places(places, value)).scaleb(places)) % 1 == _HALF


def _rounds(rounding: Round, value: Decimal) -> Decimal:
    return rebuilt(rounding, [Constant(value)]).compute(current)


def _compared(risk: Expr) -> Sequence[Expr]:
    """What a guard would round."""
    return (risk.key,) if isinstance(risk, Row | LookUp) else risk.args


def _units(test: Expr) -> Hashable:
    """A column may compare millions on one line and factors on the next, which need more places."""
    return frozenset(figure.unit for side in _compared(test) for figure in figures_in(side))


def _risks(expr: Expr) -> Iterator[Expr]:
    """The roundings, comparisons and look-ups in a formula that have no guard yet."""
    pending = [expr]
    while pending:
        node = pending.pop()
        if inner := parts(node):
            is_risk = isinstance(node, _RISKS) and type(node) is not _Guard
            if is_risk and _Guard not in map(type, inner):
                yield node
            pending += [part for part in reversed(inner) if part.args]


def _with_guards(expr: Expr, places: Mapping[Expr, int]) -> Expr:
    inner = [_with_guards(part, places) if part.args else part for part in parts(expr)]
    if expr in places:
        for at in range(len(_compared(expr))):
            if not isinstance(inner[at], Constant):
                inner[at] = _Guard(inner[at], places[expr])
    return rebuilt(expr, inner)
