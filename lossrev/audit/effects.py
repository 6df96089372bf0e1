"""What a change would do to one figure, without recomputing those it does not rest on."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal, DecimalException, localcontext
from functools import cached_property
from typing import NamedTuple

from lossrev.figures import (
    Constant,
    Departure,
    Expr,
    Figure,
    Graph,
    Kind,
    Override,
    Values,
    evaluate,
)
from lossrev.figures.expressions import ONE, ZERO, Undefined, current
from lossrev.figures.figure import gradient
from lossrev.figures.functions import Round
from lossrev.figures.units import ARITHMETIC


class Judgment(NamedTuple):
    selection: Departure
    figures: Sequence[Figure]
    result: Decimal  # had the indicated values been used
    effect: Decimal


class Effects:
    def __init__(self, graph: Graph, target: Figure) -> None:
        self.graph, self.target = graph, target
        self._under = graph.under(target)

    def without(self, dropped: Callable[[Override], bool]) -> Decimal:
        """The target with some overrides dropped, and every rounding as the folder has it."""
        return self._under.without(dropped)(self.target)

    def instead(self, formulas: Mapping[Figure, Expr]) -> Decimal:
        """The target had some figures other formulas. Any override stays in force."""
        rules = {
            figure: Round(formula, figure.places) if figure.carried else formula
            for figure, formula in formulas.items()
            if not figure.override
        }
        return self._under.what_if(rules)(self.target)

    def of(self, values: Mapping[Figure, Decimal]) -> Decimal:
        """How far the target moves if figures take other values. No rounding swallows the move."""

        def moved(figure: Figure, rule: Expr, value: Values) -> Decimal:
            if not (figure.carried and isinstance(rule, Round)):
                return evaluate(rule, value)
            return figure.value + evaluate(rule.args[0], value) - evaluate(rule.args[0], current)

        rules = {f: Constant(value) for f, value in values.items() if f.id in self._under.figures}
        return self._under.what_if(rules, moved)(self.target) - self.target.value if rules else ZERO

    @cached_property
    def judgments(self) -> Sequence[Judgment]:
        """Every selection in force, weightiest first."""
        selected: dict[Departure, list[Figure]] = {}
        for figure in self.graph:
            if figure.override and figure.kind is Kind.SELECTED:
                selected.setdefault(figure.override.departure, []).append(figure)

        def judged(selection: Departure) -> Judgment:
            result = self.without(lambda override: override.departure is selection)
            return Judgment(selection, selected[selection], result, result - self.target.value)

        return sorted(map(judged, selected), key=lambda each: size(each.effect), reverse=True)

    @cached_property
    def slopes(self) -> Mapping[Figure, Decimal]:
        """The target's slope with respect to each figure under it, from one backward pass."""
        slopes = {self.target: ONE}
        with localcontext(ARITHMETIC):
            for figure in reversed(self._under.order):
                if figure.operands and (weight := slopes.get(figure)):
                    try:
                        own = gradient(figure.rule)
                    except (Undefined, DecimalException):
                        continue  # a kink with no slope, such as a root at zero
                    for operand, slope in own.items():
                        slopes[operand] = slopes.get(operand, ZERO) + weight * slope
        return slopes


def size(change: Decimal) -> Decimal:
    """For ranking. A change that leaves the result with no value comes first."""
    return abs(change) if change.is_finite() else Decimal("Infinity")
