"""Expressions, and the arithmetic that builds them.

Each operation knows four things about itself: its value, its wording, its Excel formula and its
slopes. So a formula is written once, as Python, and every view derives from it.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from decimal import Context, Decimal
from typing import TYPE_CHECKING, ClassVar, Protocol, TypeAlias

if TYPE_CHECKING:
    from lossrev.figures.figure import Figure

Operand: TypeAlias = "Expr | Decimal | int"
Values: TypeAlias = "Callable[[Figure], Decimal]"
Slopes: TypeAlias = "Iterable[tuple[Expr, Decimal]]"

ZERO, ONE = Decimal(0), Decimal(1)
_WORKING, _ROOT = Context(prec=19, Emax=300), Context(prec=17)
COMPARES, ADDS, MULTIPLIES, RAISES, STANDS_ALONE = range(5)  # how tightly an operation binds

current: Values = operator.attrgetter("value")


class Undefined(ArithmeticError):
    """An operation has no value; `culprit` is the operand to blame."""

    def __init__(self, cause: str, culprit: Expr) -> None:
        super().__init__(cause)
        self.culprit = culprit


class Wording(Protocol):
    """How a formula names its figures: by label, id, value or column number."""

    @property
    def spelt_out(self) -> bool:
        """Whether a step that has a name, such as an interpolation, is given as its arithmetic."""

    def name(self, figure: Figure) -> str: ...

    def listing(self, items: Sequence[Expr], separator: str) -> str: ...


class Cells(Protocol):
    """Where a workbook keeps figures."""

    def address(self, figure: Figure) -> str: ...

    def arguments(self, items: Sequence[Expr]) -> str:
        """The items as a function's arguments; neighbouring cells may merge into ranges."""

    def blocks(self, *lists: Sequence[Expr]) -> list[str]:
        """For each list, one unbroken range that holds it in order. They all lie the same way."""


class Expr:
    """An operand that the folder does not give is None, and drops out: no page shows "+ 0"."""

    __slots__ = ("args",)
    args: tuple[Expr, ...]
    binds: ClassVar[int] = STANDS_ALONE

    def compute(self, value: Values) -> Decimal:
        raise NotImplementedError

    def words(self, wording: Wording) -> str:
        raise NotImplementedError

    def excel(self, cells: Cells) -> str:
        raise NotImplementedError

    def slopes(self, value: Values) -> Slopes:
        """Each argument with the partial derivative with respect to it."""
        raise NotImplementedError

    def named_args(self) -> Sequence[Expr]:
        """The arguments that an explanation names: a look-up names only the entry it found."""
        return self.args

    def __add__(self, other: Operand | None) -> Expr:
        return self if other is None else Add(self, as_expr(other))

    def __radd__(self, other: Operand) -> Expr:
        return Add(as_expr(other), self)

    def __sub__(self, other: Operand | None) -> Expr:
        return self if other is None else Subtract(self, as_expr(other))

    def __rsub__(self, other: Operand) -> Expr:
        return Subtract(as_expr(other), self)

    def __mul__(self, other: Operand | None) -> Expr:
        return self if other is None else Multiply(self, as_expr(other))

    def __rmul__(self, other: Operand) -> Expr:
        return Multiply(as_expr(other), self)

    def __truediv__(self, other: Operand | None) -> Expr:
        return self if other is None else Divide(self, as_expr(other))

    def __rtruediv__(self, other: Operand) -> Expr:
        return Divide(as_expr(other), self)

    def __pow__(self, other: Operand) -> Expr:
        return Power(self, as_expr(other))

    def __lt__(self, other: Operand) -> Condition:
        return Condition(self, "<", as_expr(other))

    def __le__(self, other: Operand) -> Condition:
        return Condition(self, "<=", as_expr(other))

    def __gt__(self, other: Operand) -> Condition:
        return Condition(self, ">", as_expr(other))

    def __ge__(self, other: Operand) -> Condition:
        return Condition(self, ">=", as_expr(other))

    def equals(self, other: Operand) -> Condition:
        return Condition(self, "=", as_expr(other))

    def differs(self, other: Operand) -> Condition:
        return Condition(self, "<>", as_expr(other))


def as_expr(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Constant(operand)


def bracket(text: str, needed: bool) -> str:
    return f"({text})" if needed else text


class Constant(Expr):
    __slots__ = ("number",)

    def __init__(self, number: Decimal | int) -> None:
        self.args = ()
        self.number = Decimal(number)

    def compute(self, value: Values) -> Decimal:
        return self.number

    def words(self, wording: Wording) -> str:
        return bracket(f"{self.number:f}", self.number < 0)

    def excel(self, cells: Cells) -> str:
        return bracket(f"{self.number:f}", self.number < 0)

    def slopes(self, value: Values) -> Slopes:
        return ()


class Infix(Expr):
    __slots__ = ()
    sign: str
    excel_sign: str
    associative: ClassVar[bool] = False

    def __init__(self, left: Expr, right: Expr) -> None:
        self.args = (left, right)

    def _join(self, left: str, sign: str, right: str, first: int, second: int) -> str:
        """`first` and `second` say how tightly the two sides bind."""
        loose_left = first < self.binds or first == self.binds in (RAISES, COMPARES)
        loose_right = second < self.binds + (not self.associative)
        return bracket(left, loose_left) + sign + bracket(right, loose_right)

    def words(self, wording: Wording) -> str:
        left, right = self.args
        sign = f" {self.sign} "
        return self._join(left.words(wording), sign, right.words(wording), left.binds, right.binds)

    def excel(self, cells: Cells) -> str:
        left, right = self.args
        # A sum in words is a + b, but SUM(a,b) needs no brackets.
        binds = (arg.binds if isinstance(arg, Infix) else STANDS_ALONE for arg in self.args)
        return self._join(left.excel(cells), self.excel_sign, right.excel(cells), *binds)


class Add(Infix):
    __slots__ = ()
    sign, excel_sign, binds, associative = "+", "+", ADDS, True

    def compute(self, value: Values) -> Decimal:
        return self.args[0].compute(value) + self.args[1].compute(value)

    def slopes(self, value: Values) -> Slopes:
        return zip(self.args, (ONE, ONE), strict=True)


class Subtract(Infix):
    __slots__ = ()
    sign, excel_sign, binds = "−", "-", ADDS

    def compute(self, value: Values) -> Decimal:
        return self.args[0].compute(value) - self.args[1].compute(value)

    def slopes(self, value: Values) -> Slopes:
        return zip(self.args, (ONE, -ONE), strict=True)


class Multiply(Infix):
    __slots__ = ()
    sign, excel_sign, binds, associative = "×", "*", MULTIPLIES, True

    def compute(self, value: Values) -> Decimal:
        return self.args[0].compute(value) * self.args[1].compute(value)

    def slopes(self, value: Values) -> Slopes:
        left, right = self.args
        return (left, right.compute(value)), (right, left.compute(value))


class Divide(Infix):
    __slots__ = ()
    sign, excel_sign, binds = "/", "/", MULTIPLIES

    def compute(self, value: Values) -> Decimal:
        dividend, divisor = self.args[0].compute(value), self.args[1].compute(value)
        if not divisor:
            raise Undefined("divides by zero", self.args[1])
        return dividend / divisor

    def slopes(self, value: Values) -> Slopes:
        left, right = self.args
        divisor = right.compute(value)
        return (left, 1 / divisor), (right, -left.compute(value) / divisor**2)


class Power(Infix):
    __slots__ = ()
    sign, excel_sign, binds = "^", "^", RAISES

    def compute(self, value: Values) -> Decimal:
        base, exponent = self.args[0].compute(value), self.args[1].compute(value)
        if (base < 0 and exponent % 1) or (not base and exponent <= 0):
            raise Undefined(f"cannot raise {base:.6g} to the power {exponent:.6g}", self.args[0])
        if base <= 0 or base == 1 or not exponent % 1:
            return base**exponent
        # Decimal's own fractional power is three times slower. Excel keeps 15 digits; this, 17.
        return _ROOT.plus(_WORKING.exp(_WORKING.ln(base) * exponent))

    def slopes(self, value: Values) -> Slopes:
        left, right = self.args
        base, exponent = left.compute(value), right.compute(value)
        if base:
            yield left, exponent * base ** (exponent - 1)
        elif exponent == 1:
            yield left, ONE
        if base > 0 and not isinstance(right, Constant):
            yield right, base**exponent * base.ln()


class Condition(Infix):
    """A comparison: 1 where it holds, else 0."""

    __slots__ = ("excel_sign", "sign", "test")
    binds = COMPARES
    _TESTS: ClassVar[dict[str, tuple[str, Callable[[Decimal, Decimal], bool]]]] = {
        "<": ("<", operator.lt),
        "<=": ("≤", operator.le),
        ">": (">", operator.gt),
        ">=": ("≥", operator.ge),
        "=": ("=", operator.eq),
        "<>": ("≠", operator.ne),
    }

    def __init__(self, left: Expr, sign: str, right: Expr) -> None:
        self.args = (left, right)
        self.excel_sign = sign
        self.sign, self.test = self._TESTS[sign]

    def __bool__(self) -> bool:
        raise TypeError("a choice made in Python would be dead in the workbook: use where()")

    def compute(self, value: Values) -> Decimal:
        return ONE if self.test(self.args[0].compute(value), self.args[1].compute(value)) else ZERO

    def slopes(self, value: Values) -> Slopes:
        return ()
