"""A formula as text: in words, with its numbers filled in, or by ids."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

from lossrev.figures.digits import longer_operands
from lossrev.figures.expressions import ADDS, MULTIPLIES, Constant, Expr, bracket
from lossrev.figures.figure import Figure
from lossrev.figures.units import ARITHMETIC, Unit, places_in, round_half_up, show

_EXTRA_PLACES = 3


@dataclass(frozen=True)
class Naming:
    """Names figures by a function, and cuts a list of more than `longest` items short."""

    naming: Callable[[Figure], str]
    longest: int | None = None
    spelt_out: bool = False

    def name(self, figure: Figure) -> str:
        return self.naming(figure)

    def listing(self, items: Sequence[Expr], separator: str) -> str:
        binds = {" × ": MULTIPLIES, " + ": ADDS}.get(separator, 0)

        def write(some: Sequence[Expr]) -> list[str]:
            return [bracket(item.words(self), item.binds < binds) for item in some]

        if self.longest is None or len(items) <= self.longest:
            return separator.join(write(items))
        more = f"… {len(items) - 3} more …"
        return separator.join([*write(items[:2]), more, *write(items[-1:])])


def formula_of(figure: Figure) -> Expr | None:
    """The formula in force, before rounding; None for an input or an override by value."""
    if figure.override:
        replacement = figure.override.replacement
        return None if isinstance(replacement, Constant) else replacement
    return None if figure.source else figure.formula


def relative_title(figure: Figure, user: Figure) -> str:
    """A figure's title, less the context that it shares with the figure using it."""
    context = [part for part in figure.context if part not in user.context]
    return f"{figure.label} ({', '.join(context)})" if context else figure.label


def in_words(formula: Expr, figure: Figure) -> str:
    return formula.words(Naming(lambda operand: relative_title(operand, figure), longest=6))


def in_numbers(formula: Expr, figure: Figure) -> str:
    """Every term, with enough digits to give the figure as shown."""
    longer = longer_operands(formula, figure)

    def name(operand: Figure) -> str:
        text = longer.get(operand, operand.shown)
        return bracket(text, text.startswith("-"))

    return formula.words(Naming(name, spelt_out=True))


def in_ids(formula: Expr) -> str:
    """In ASCII signs, as an override's formula is typed."""
    text = formula.words(Naming(lambda operand: operand.id))
    return text.replace("×", "*").replace("−", "-").replace(";", ",")


def as_used(figure: Figure) -> str:
    """The value that later steps use: as shown, with more places where the page hides some."""
    return with_hidden_places(figure.value, figure.unit, figure.shown_places)


def with_hidden_places(value: Decimal, unit: Unit, places: int) -> str:
    most = places + (2 if unit is Unit.DOLLARS else _EXTRA_PLACES)
    if value.is_finite():
        while round_half_up(round_half_up(value, most), places) != round_half_up(value, places):
            most += 1  # or 0.4149999, shown as 0.41, would read 0.41500
        places = min(max(places, places_in(value.normalize(ARITHMETIC))), most)
    return show(value, unit, places)


def rounding_of(figure: Figure) -> str:
    """How a computed figure is rounded, as a phrase."""
    if formula_of(figure) is None or figure.unit is Unit.DATE:
        return ""
    step = Decimal(1).scaleb(-figure.places)
    if figure.unit is Unit.DOLLARS and figure.places in (0, 2):
        to = "the cent" if figure.places else "the dollar"
    elif figure.unit is Unit.PERCENT or figure.places <= 0:
        to = f"the nearest {show(step, figure.unit, figure.places)}"
    else:
        to = f"{figure.places} place{'s' * (figure.places > 1)}"
    if figure.carried:
        return f"rounded to {to} and carried"
    return f"shown to {to}, carried unrounded"
