"""A value found by search, as Goal Seek finds it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from decimal import Decimal
from itertools import compress

from lossrev.figures.expressions import ZERO, Cells, Expr, Slopes, Values, Wording, current
from lossrev.figures.figure import Figure, figures_in, gradient, reach
from lossrev.figures.functions import Round, total
from lossrev.figures.units import round_half_up

_PLACES = 8
_FEWEST_PLACES = 5
_LIKELY = [*map(Decimal, ("1", "1.12", "0.88"))]  # tried first: a factor is usually near 1


class Solved(Expr):
    """The value in a range above zero that brings a sum of terms nearest to a target.

    No term may fall as the value rises. A workbook cannot search without macros, so there the value
    is a constant, and `proof` is the figure whose live value shows whether it still holds.
    """

    __slots__ = ("aim", "high", "low", "proof", "rules", "target", "terms", "through", "unknown")
    rules: Mapping[Figure, Expr]  # of the figures that each trial works out again

    def __init__(self, aim: str, target: Expr, low: Expr, high: Expr) -> None:
        self.args, self.aim, self.target, self.low, self.high = (), aim, target, low, high

    def seek(
        self, unknown: Figure, *, through: Sequence[Figure], terms: Sequence[Expr], proof: Figure
    ) -> None:
        """`unknown` is the figure that this gives. It reaches the terms `through` other figures."""
        self.unknown, self.through, self.terms, self.proof = unknown, through, terms, proof

    def prepare(self) -> None:
        """Once the overrides are laid, so that the search makes up for those on its way."""
        inner = {self.unknown, *self.through}

        def outside(*formulas: Expr) -> list[Figure]:
            return [f for formula in formulas for f in figures_in(formula) if f not in inner]

        rules, needs = {}, outside(self.target, *self.terms)
        for figure in self.through:
            laid = outside(*(override.replacement for override in figure.overrides))
            # An override that rests on the result by another road cannot be known beforehand.
            circular = self.unknown in reach(laid, Figure.may_use)
            rules[figure] = figure.own_rule if circular else figure.rule_without(lambda _: False)
            needs += outside(figure.formula) + ([] if circular else laid)
        self.rules, self.args = rules, (*dict.fromkeys(needs), self.low, self.high)

    def _with(self, trial: Decimal, value: Values) -> Values:
        def tried(figure: Figure) -> Decimal:
            if rule := self.rules.get(figure):
                return rule.compute(tried)
            return trial if figure is self.unknown else value(figure)

        return tried

    @property
    def _gap(self) -> Expr:
        return total(self.terms) - self.target

    def compute(self, value: Values) -> Decimal:
        step = Decimal(1).scaleb(-_PLACES)
        low = round_half_up(self.low.compute(value), _FEWEST_PLACES)
        high = round_half_up(self.high.compute(value), _FEWEST_PLACES)

        def each(terms: Sequence[Expr], trial: Decimal) -> list[Decimal]:
            values = self._with(trial, value)
            return [term.compute(values) for term in terms]

        # A term that is the same at both ends of the range is settled, and is not computed again.
        settled = -self.target.compute(value)
        moving, at_low, at_high = self.terms, each(self.terms, low), each(self.terms, high)
        likely = iter(_LIKELY)
        while settled + sum(at_low) < 0 < settled + sum(at_high) and high - low > step:
            halfway = round_half_up((low * high).sqrt(), _PLACES)
            middle = next((trial for trial in likely if low < trial < high), halfway)
            at_middle = each(moving, middle)
            if settled + sum(at_middle) < 0:
                low, at_low = middle, at_middle
            else:
                high, at_high = middle, at_middle
            still = [a != b for a, b in zip(at_low, at_high, strict=True)]
            settled += sum(a for a, moves in zip(at_low, still, strict=True) if not moves)
            moving = list(compress(moving, still))
            at_low, at_high = list(compress(at_low, still)), list(compress(at_high, still))

        under, over = settled + sum(at_low), settled + sum(at_high)
        best, gap, outward = (low, under, -step) if abs(under) < abs(over) else (high, over, step)
        # Prefer the shortest value that does as well: it is the one a reviewer will retype.
        for places in range(_FEWEST_PLACES, _PLACES):
            short = round_half_up(best, places)
            trial = short + outward.scaleb(_PLACES - places) * ((short - best) * outward < 0)
            if abs(self._gap.compute(self._with(trial, value)) - gap) < step:
                return trial
        return best

    def named_args(self) -> Sequence[Expr]:
        return [arg for arg in self.args if isinstance(arg, Figure)]

    def words(self, wording: Wording) -> str:
        return f"solved so that {self.aim}"

    def excel(self, cells: Cells) -> str:
        return f"{self.compute(current):f}"

    def slopes(self, value: Values) -> Slopes:
        tried = self._with(self.compute(value), value)
        slopes = gradient(self._gap, tried)
        pending = [figure for figure in slopes if figure in self.rules]
        while pending:
            figure = pending.pop()
            weight = slopes.pop(figure, ZERO)
            for operand, slope in gradient(self.rules[figure], tried).items():
                slopes[operand] = slopes.get(operand, ZERO) + weight * slope
                pending += [operand] if operand in self.rules else []
        own = slopes.pop(self.unknown, ZERO)
        return [(figure, -slope / own) for figure, slope in slopes.items()] if own else []


def solving(rule: Expr) -> Solved | None:
    """The search in a figure's rule, if it is one."""
    inner = rule.args[0] if isinstance(rule, Round) else rule
    return inner if isinstance(inner, Solved) else None


def solved_again(rule: Expr, others: Mapping[Figure, Expr]) -> Expr | None:
    """A search's rule where figures on its way have other rules; None if none has."""
    solved = solving(rule)
    if not solved or others.keys().isdisjoint(solved.rules):
        return None
    again = copy(solved)
    again.rules = {figure: others.get(figure, own) for figure, own in solved.rules.items()}
    return Round(again, rule.places) if isinstance(rule, Round) else again
