"""Sums, averages, extremes, rounding and choices."""

from collections.abc import Iterable
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from math import prod
from typing import ClassVar

from lossrev.figures.expressions import (
    ADDS,
    MULTIPLIES,
    ONE,
    ZERO,
    Cells,
    Condition,
    Constant,
    Expr,
    Operand,
    Slopes,
    Undefined,
    Values,
    Wording,
    as_expr,
)
from lossrev.figures.units import round_half_up


class Function(Expr):
    """An operation written as a name and a list of arguments."""

    __slots__ = ()
    name: ClassVar[str]
    excel_name: ClassVar[str]

    def __init__(self, args: Iterable[Operand]) -> None:
        self.args = tuple(map(as_expr, args))

    def numbers(self, value: Values) -> list[Decimal]:
        return [arg.compute(value) for arg in self.args]

    def words(self, wording: Wording) -> str:
        return f"{self.name}({wording.listing(self.args, '; ')})"

    def excel(self, cells: Cells) -> str:
        return f"{self.excel_name}({cells.arguments(self.args)})"


class Sum(Function):
    __slots__ = ()
    excel_name, binds = "SUM", ADDS

    def compute(self, value: Values) -> Decimal:
        return sum(self.numbers(value), ZERO)

    def words(self, wording: Wording) -> str:
        return wording.listing(self.args, " + ")

    def slopes(self, value: Values) -> Slopes:
        return ((arg, ONE) for arg in self.args)


class Product(Function):
    __slots__ = ()
    excel_name, binds = "PRODUCT", MULTIPLIES

    def compute(self, value: Values) -> Decimal:
        return prod(self.numbers(value), start=ONE)

    def words(self, wording: Wording) -> str:
        return wording.listing(self.args, " × ")

    def slopes(self, value: Values) -> Slopes:
        numbers = self.numbers(value)
        for at, arg in enumerate(self.args):
            yield arg, prod(numbers[:at] + numbers[at + 1 :], start=ONE)


class Average(Function):
    __slots__ = ()
    name, excel_name = "average", "AVERAGE"

    def compute(self, value: Values) -> Decimal:
        return sum(self.numbers(value), ZERO) / len(self.args)

    def slopes(self, value: Values) -> Slopes:
        return ((arg, ONE / len(self.args)) for arg in self.args)


class TrimmedAverage(Function):
    """The average once `drop` values have been taken from each end."""

    __slots__ = ("drop",)

    def __init__(self, args: Iterable[Operand], drop: int) -> None:
        super().__init__(args)
        self.drop = drop

    def _kept(self, value: Values) -> list[Expr]:
        return sorted(self.args, key=lambda arg: arg.compute(value))[self.drop : -self.drop]

    def compute(self, value: Values) -> Decimal:
        return Average(self._kept(value)).compute(value)

    def words(self, wording: Wording) -> str:
        kept = len(self.args) - 2 * self.drop
        return f"average of the middle {kept} of ({wording.listing(self.args, '; ')})"

    def excel(self, cells: Cells) -> str:
        count = len(self.args)
        if self.drop == 1:
            items = cells.arguments(self.args)
            return f"((SUM({items})-MAX({items})-MIN({items}))/{count - 2})"
        # TRIMMEAN rounds the number dropped down; the half keeps it clear of that edge.
        return f"TRIMMEAN({cells.blocks(self.args)[0]},{2 * self.drop}.5/{count})"

    def slopes(self, value: Values) -> Slopes:
        return Average(self._kept(value)).slopes(value)


class Extreme(Function):
    __slots__ = ()

    def slopes(self, value: Values) -> Slopes:
        numbers = self.numbers(value)
        return [(self.args[numbers.index(self.compute(value))], ONE)]


class Least(Extreme):
    __slots__ = ()
    name, excel_name = "min", "MIN"

    def compute(self, value: Values) -> Decimal:
        return min(self.numbers(value))


class Greatest(Extreme):
    __slots__ = ()
    name, excel_name = "max", "MAX"

    def compute(self, value: Values) -> Decimal:
        return max(self.numbers(value))


class Absolute(Function):
    __slots__ = ()
    name, excel_name = "abs", "ABS"

    def compute(self, value: Values) -> Decimal:
        return abs(self.args[0].compute(value))

    def slopes(self, value: Values) -> Slopes:
        return [(self.args[0], ONE.copy_sign(self.args[0].compute(value)))]


class Logarithm(Function):
    __slots__ = ()
    name, excel_name = "ln", "LN"

    def compute(self, value: Values) -> Decimal:
        number = self.args[0].compute(value)
        if number <= 0:
            raise Undefined("takes the logarithm of a value that is not above zero", self.args[0])
        return number.ln()

    def slopes(self, value: Values) -> Slopes:
        return [(self.args[0], 1 / self.args[0].compute(value))]


class Exponential(Function):
    __slots__ = ()
    name, excel_name = "exp", "EXP"

    def compute(self, value: Values) -> Decimal:
        return self.args[0].compute(value).exp()

    def slopes(self, value: Values) -> Slopes:
        return [(self.args[0], self.compute(value))]


class Round(Expr):
    """Half up. Its slope is taken as 1: a reviewer wants the effect, not the staircase."""

    __slots__ = ("places",)

    def __init__(self, number: Expr, places: int) -> None:
        self.args = (number,)
        self.places = places

    def compute(self, value: Values) -> Decimal:
        return round_half_up(self.args[0].compute(value), self.places)

    def words(self, wording: Wording) -> str:
        return f"round({self.args[0].words(wording)}; {self.places})"

    def excel(self, cells: Cells) -> str:
        return f"ROUND({self.args[0].excel(cells)},{self.places})"

    def slopes(self, value: Values) -> Slopes:
        return [(self.args[0], ONE)]


class RoundOneWay(Round):
    __slots__ = ("way",)

    def __init__(self, number: Expr, places: int, way: str) -> None:
        super().__init__(number, places)
        self.way = way

    def compute(self, value: Values) -> Decimal:
        number = round_half_up(self.args[0].compute(value), self.places + 12)
        mode = ROUND_UP if self.way == "up" else ROUND_DOWN
        return number.quantize(Decimal(1).scaleb(-self.places), mode)

    def words(self, wording: Wording) -> str:
        return f"round {self.way}({self.args[0].words(wording)}; {self.places})"

    def excel(self, cells: Cells) -> str:
        return f"ROUND{self.way.upper()}({self.args[0].excel(cells)},{self.places})"


class Where(Function):
    """Only the branch that is taken is computed, so the other may divide by zero."""

    __slots__ = ()

    def _taken(self, value: Values) -> Expr:
        return self.args[1] if self.args[0].compute(value) else self.args[2]

    def compute(self, value: Values) -> Decimal:
        return self._taken(value).compute(value)

    def words(self, wording: Wording) -> str:
        condition, then, otherwise = (arg.words(wording) for arg in self.args)
        return f"(if {condition} then {then} else {otherwise})"

    def excel(self, cells: Cells) -> str:
        return f"IF({','.join(arg.excel(cells) for arg in self.args)})"

    def slopes(self, value: Values) -> Slopes:
        return [(self._taken(value), ONE)]


def _over(function: type[Function], items: Iterable[Operand], empty: int | None = None) -> Expr:
    listed = list(items)
    if not listed:
        if empty is None:
            raise ValueError(f"{function.excel_name} of nothing")
        return Constant(empty)
    return as_expr(listed[0]) if len(listed) == 1 else function(listed)


def total(items: Iterable[Operand]) -> Expr:
    return _over(Sum, items, empty=0)


def product(items: Iterable[Operand]) -> Expr:
    return _over(Product, items, empty=1)


def average(items: Iterable[Operand]) -> Expr:
    return _over(Average, items)


def weighted_average(pairs: Iterable[tuple[Expr, Expr]]) -> Expr:
    """The average of (value, weight) pairs."""
    listed = list(pairs)
    return total(value * weight for value, weight in listed) / total(w for _, w in listed)


def trimmed_average(items: Iterable[Operand], drop: int = 1) -> Expr:
    return TrimmedAverage(items, drop) if drop else average(items)


def least(*items: Operand) -> Expr:
    return _over(Least, items)


def greatest(*items: Operand) -> Expr:
    return _over(Greatest, items)


def clamp(number: Operand, lower: Operand, upper: Operand) -> Expr:
    return least(greatest(number, lower), upper)


def absolute(number: Operand) -> Expr:
    return Absolute([number])


def ln(number: Operand) -> Expr:
    return Logarithm([number])


def exp(number: Operand) -> Expr:
    return Exponential([number])


def rounded(number: Expr, places: int) -> Expr:
    """Rounding inside a formula. A figure's own rounding is given to the ledger instead."""
    return Round(number, places)


def rounded_down(number: Expr, places: int) -> Expr:
    return RoundOneWay(number, places, "down")


def rounded_up(number: Expr, places: int) -> Expr:
    return RoundOneWay(number, places, "up")


def where(condition: Condition, then: Operand, otherwise: Operand) -> Expr:
    return Where([condition, then, otherwise])
