"""Taking a formula apart, and putting it together as a person would type it."""

from collections.abc import Hashable, Iterator, Sequence
from copy import copy
from operator import is_

from lossrev.figures import Constant, Expr, Figure, current, evaluate, figures_in
from lossrev.figures.dates import MonthsBetween
from lossrev.figures.expressions import Add, Cells, Divide, Infix, Multiply, Subtract
from lossrev.figures.functions import Function, Round, TrimmedAverage, Where
from lossrev.figures.lookups import Entry, LookUp, Row
from lossrev.methods.off_age import Interpolated

NO_VALUE = "no value"


class OrNoValue(Expr):
    __slots__ = ()

    def __init__(self, formula: Expr) -> None:
        self.args = (formula,)

    def excel(self, cells: Cells) -> str:
        return f'IFERROR({self.args[0].excel(cells)},"{NO_VALUE}")'


_ARITHMETIC = Add, Subtract, Multiply
_CHOICES = Where, LookUp, Entry
_WRITTEN_OUT = Infix, Function, Round, MonthsBetween, OrNoValue


def interpolation_in(expr: Expr) -> Interpolated | None:
    """What a look-up does between the listed ages, if it is a look-up by age."""
    if isinstance(expr, LookUp) and isinstance(expr.between, Interpolated):
        return expr.between
    return None


def parts(expr: Expr) -> Sequence[Expr]:
    """The operands that are written in an operation's own formula, and not read from a range."""
    if isinstance(expr, _WRITTEN_OUT):
        return expr.args
    if isinstance(expr, LookUp):
        return () if interpolation_in(expr) else expr.args[:2]
    return expr.args[:1] if isinstance(expr, Row | Entry) else ()


def rebuilt(expr: Expr, new: Sequence[Expr]) -> Expr:
    """The operation with other `parts`."""
    if all(map(is_, new, expr.args)):
        return expr
    if isinstance(expr, Divide):  # of any kind
        return Divide(*new)
    if isinstance(expr, _ARITHMETIC):
        return type(expr)(*new)
    if isinstance(expr, Row):
        return Row(new[0], expr.keys, expr.table)
    if isinstance(expr, Entry):
        return Entry(expr.column, new[0])
    if isinstance(expr, LookUp):
        return LookUp(new[0], expr.keys, expr.column, new[1])
    if type(expr) is Round:
        return Round(new[0], expr.places)
    if type(expr) is Where:
        return Where(new)
    changed = copy(expr)
    changed.args = tuple(new)
    return changed


def shape(expr: Expr) -> Hashable:
    """What formulas share if they differ only in their figures and numbers."""
    if type(expr) is Figure:
        return None
    if isinstance(expr, LookUp) and (line := interpolation_in(expr)):
        return line.how, *(figures_in(factor) for factor in expr.column)
    drop = expr.drop if isinstance(expr, TrimmedAverage) else 0
    return type(expr).__name__, drop, *map(shape, parts(expr))


def simplified(expr: Expr) -> Expr:
    """Without a figure less itself, or a choice that no edit can change."""
    if not expr.args:
        return expr
    if isinstance(expr, _CHOICES) and (chosen := _chosen(expr)):
        return simplified(chosen)
    expr = rebuilt(expr, [simplified(part) if part.args else part for part in parts(expr)])
    if isinstance(expr, Subtract):
        return _cancelled(expr)
    if isinstance(expr, MonthsBetween) and expr.args[0] is expr.args[1]:
        return Constant(0)
    if isinstance(expr, Round) and isinstance(expr.args[0], Constant):
        return Constant(expr.compute(current))
    return expr


def _is_fixed(expr: Expr) -> bool:
    return isinstance(expr, Constant) or (bool(expr.args) and all(map(_is_fixed, expr.args)))


def _chosen(choice: Where | LookUp | Entry) -> Expr | None:
    """The branch or the entry, where numbers alone decide it."""
    by = choice.args[0]
    if not _is_fixed(by) or not (value := evaluate(by, current)).is_finite():
        return None
    if isinstance(choice, Where):
        return choice.args[1 if value else 2]
    if isinstance(choice, Entry):
        return choice.column[int(value) - 1]
    line = interpolation_in(choice)
    keys = [key.compute(current) for key in choice.keys]
    return line and (choice.column[keys.index(value)] if value in keys else line.args[0])


def _terms(expr: Expr, sign: int = 1) -> Iterator[tuple[int, Expr]]:
    if isinstance(expr, Add | Subtract):
        yield from _terms(expr.args[0], sign)
        yield from _terms(expr.args[1], sign if isinstance(expr, Add) else -sign)
    else:
        yield sign, expr


def _cancelled(difference: Expr) -> Expr:
    terms = list(_terms(difference))
    kept: list[tuple[int, Expr]] = []
    for sign, term in terms:
        if (-sign, term) in kept:
            kept.remove((-sign, term))
        elif not isinstance(term, Constant) or term.number:
            kept.append((sign, term))
    if len(kept) == len(terms):
        return difference
    whole = kept.pop(0)[1] if kept and kept[0][0] > 0 else Constant(0)
    for sign, term in kept:
        whole = whole + term if sign > 0 else whole - term
    return whole
