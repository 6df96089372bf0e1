"""How many digits a working's operands need, for it to check on a calculator."""

from collections.abc import Mapping
from decimal import Decimal
from typing import TypeAlias

from lossrev.figures.expressions import Expr
from lossrev.figures.figure import Figure, figures_in, gradient
from lossrev.figures.graph import evaluate
from lossrev.figures.solving import solving
from lossrev.figures.units import ARITHMETIC, Unit, places_in, round_half_up, show

_MOST_EXTRA = 12
_Style: TypeAlias = tuple[Unit, int]  # operands that look alike on a sheet are lengthened alike


def longer_operands(formula: Expr, figure: Figure) -> dict[Figure, str]:
    """The operands that need more digits than a sheet shows, each with the fewest that will do.

    `formula` is the figure's own or its override's. Worked with these, and with the other operands
    as shown, it rounds to the result as shown.
    """
    hiding = [each for each in figures_in(formula, named=True) if _hides_digits(each)]
    if not hiding or solving(formula):
        return {}
    replaced = figure.override and formula is figure.formula
    result = figure.own_value if replaced else figure.value
    if result is None:
        return {}
    working = _Working(formula, hiding, result, figure.places)
    extra = working.fewest()
    if extra is None:
        working.lean()
        extra = working.fewest() or {}
    return {
        each: show(value, each.unit, max(each.shown_places, _places(value)))
        for each, value in working.values(extra).items()
        if value != round_half_up(each.value, each.shown_places)
    }


def _hides_digits(figure: Figure) -> bool:
    value = figure.value
    numeric = figure.unit is not Unit.DATE and value.is_finite()
    return numeric and value != round_half_up(value, figure.shown_places)


def _places(value: Decimal) -> int:
    return places_in(value.normalize(ARITHMETIC))


class _Working:
    def __init__(self, formula: Expr, hiding: list[Figure], result: Decimal, places: int) -> None:
        self._formula, self._result, self._places = formula, result, places
        self._wanted = round_half_up(result, places)
        self._styles = {each: (each.unit, each.shown_places) for each in hiding}
        self._leaning: dict[Figure, Decimal] = {}

    def fewest(self) -> dict[_Style, int] | None:
        """The extra places for each style of operand, or None if no number of them is enough."""
        for count in range(bool(self._leaning), _MOST_EXTRA + 1):
            extra = dict.fromkeys(self._styles.values(), count)
            if self._checks(extra):
                while len(extra) > 1 and (shorter := self._shortened(extra)):
                    extra = shorter
                return extra
        return None

    def _shortened(self, extra: Mapping[_Style, int]) -> dict[_Style, int] | None:
        trials = (
            {**extra, style: count}
            for style, most in extra.items()
            for count in range(bool(self._leaning), most)
        )
        return next(filter(self._checks, trials), None)

    def lean(self) -> None:
        """An exact half, reached through thirds, is missed by 0.333… however long: use 0.3334."""
        way = self._wanted - self._result
        for each, slope in gradient(self._formula).items():
            self._leaning[each] = Decimal("0.4999").copy_sign(slope * way)

    def values(self, extra: Mapping[_Style, int]) -> dict[Figure, Decimal]:
        found = {}
        for each, style in self._styles.items():
            value, places = each.value, style[1] + extra.get(style, 0)
            if lean := self._leaning.get(each):
                value += lean.scaleb(-places)
            found[each] = round_half_up(value, places)
        return found

    def _checks(self, extra: Mapping[_Style, int]) -> bool:
        values = self.values(extra)
        got = evaluate(self._formula, lambda each: values.get(each, each.value))
        return got.is_finite() and round_half_up(got, self._places) == self._wanted
