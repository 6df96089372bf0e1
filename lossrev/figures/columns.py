"""Operations over long columns, whose Excel formulas stay short however many rows there are."""

from collections.abc import Sequence
from decimal import Decimal

from lossrev.figures.expressions import (
    ADDS,
    ZERO,
    Cells,
    Condition,
    Constant,
    Expr,
    Slopes,
    Values,
    Wording,
)


class SumProduct(Expr):
    __slots__ = ("left", "right")
    binds = ADDS

    def __init__(self, left: Sequence[Expr], right: Sequence[Expr]) -> None:
        self.left, self.right = left, right
        self.args = tuple(arg for pair in zip(left, right, strict=True) for arg in pair)

    def compute(self, value: Values) -> Decimal:
        pairs = zip(self.left, self.right, strict=True)
        return sum((a.compute(value) * b.compute(value) for a, b in pairs), ZERO)

    def words(self, wording: Wording) -> str:
        return wording.listing([a * b for a, b in zip(self.left, self.right, strict=True)], " + ")

    def excel(self, cells: Cells) -> str:
        return f"SUMPRODUCT({','.join(cells.blocks(self.left, self.right))})"

    def slopes(self, value: Values) -> Slopes:
        for a, b in zip(self.left, self.right, strict=True):
            yield a, b.compute(value)
            yield b, a.compute(value)


class CountIf(Expr):
    __slots__ = ("test",)

    def __init__(self, items: Sequence[Expr], sign: str) -> None:
        self.args = tuple(items)
        self.test = Condition(Constant(0), sign, Constant(0))

    def compute(self, value: Values) -> Decimal:
        return Decimal(sum(self.test.test(arg.compute(value), ZERO) for arg in self.args))

    def words(self, wording: Wording) -> str:
        return f"count of ({wording.listing(self.args, '; ')}) that are {self.test.sign} 0"

    def excel(self, cells: Cells) -> str:
        return f'COUNTIF({cells.blocks(self.args)[0]},"{self.test.excel_sign}0")'

    def slopes(self, value: Values) -> Slopes:
        return ()


def sum_product(left: Sequence[Expr], right: Sequence[Expr]) -> Expr:
    return SumProduct(left, right) if left else Constant(0)


def count_if(items: Sequence[Expr], sign: str) -> Expr:
    """How many of the items are below ("<"), at ("=") or above (">") zero."""
    return CountIf(items, sign) if items else Constant(0)
