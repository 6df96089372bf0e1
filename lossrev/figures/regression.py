"""Unweighted least squares, as Excel's SLOPE, INTERCEPT and RSQ."""

from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar, NamedTuple

from lossrev.figures.expressions import (
    ONE,
    ZERO,
    Cells,
    Expr,
    Operand,
    Slopes,
    Undefined,
    Values,
    Wording,
    as_expr,
)


class _Moments(NamedTuple):
    mean_x: Decimal
    mean_y: Decimal
    dx: list[Decimal]
    dy: list[Decimal]
    xx: Decimal
    xy: Decimal
    yy: Decimal


class _Statistic(Expr):
    __slots__ = ("xs", "ys")
    name: ClassVar[str]
    excel_name: ClassVar[str]

    def __init__(self, ys: Sequence[Operand], xs: Sequence[Operand]) -> None:
        self.ys, self.xs = tuple(map(as_expr, ys)), tuple(map(as_expr, xs))
        self.args = self.ys + self.xs

    def _moments(self, value: Values) -> _Moments:
        xs, ys = [x.compute(value) for x in self.xs], [y.compute(value) for y in self.ys]
        mean_x, mean_y = sum(xs, ZERO) / len(xs), sum(ys, ZERO) / len(ys)
        dx, dy = [x - mean_x for x in xs], [y - mean_y for y in ys]
        if min(xs) == max(xs):
            raise Undefined("fits a line to a single point", self.xs[0])
        if min(ys) == max(ys):
            dy = [ZERO] * len(ys)

        def dot(left: list[Decimal], right: list[Decimal]) -> Decimal:
            return sum((a * b for a, b in zip(left, right, strict=True)), ZERO)

        return _Moments(mean_x, mean_y, dx, dy, dot(dx, dx), dot(dx, dy), dot(dy, dy))

    def _point_slopes(self, m: _Moments, dx: Decimal, dy: Decimal) -> tuple[Decimal, Decimal]:
        """The partial derivatives with respect to one point's y and x."""
        raise NotImplementedError

    def slopes(self, value: Values) -> Slopes:
        m = self._moments(value)
        for y, x, dx, dy in zip(self.ys, self.xs, m.dx, m.dy, strict=True):
            yield from zip((y, x), self._point_slopes(m, dx, dy), strict=True)

    def words(self, wording: Wording) -> str:
        ys, xs = wording.listing(self.ys, "; "), wording.listing(self.xs, "; ")
        return f"{self.name} of ({ys}) against ({xs})"

    def excel(self, cells: Cells) -> str:
        return f"{self.excel_name}({','.join(cells.blocks(self.ys, self.xs))})"


class Slope(_Statistic):
    __slots__ = ()
    name, excel_name = "slope", "SLOPE"

    def compute(self, value: Values) -> Decimal:
        m = self._moments(value)
        return m.xy / m.xx

    def _point_slopes(self, m: _Moments, dx: Decimal, dy: Decimal) -> tuple[Decimal, Decimal]:
        return dx / m.xx, (dy - 2 * dx * m.xy / m.xx) / m.xx


class Intercept(Slope):
    __slots__ = ()
    name, excel_name = "intercept", "INTERCEPT"

    def compute(self, value: Values) -> Decimal:
        m = self._moments(value)
        return m.mean_y - m.mean_x * m.xy / m.xx

    def _point_slopes(self, m: _Moments, dx: Decimal, dy: Decimal) -> tuple[Decimal, Decimal]:
        by_y, by_x = super()._point_slopes(m, dx, dy)
        count = len(m.dx)
        return ONE / count - m.mean_x * by_y, -m.xy / m.xx / count - m.mean_x * by_x


class RSquared(_Statistic):
    """Taken as 1 for points that are all equal: the flat line fits them exactly."""

    __slots__ = ()
    name, excel_name = "R squared", "RSQ"

    def compute(self, value: Values) -> Decimal:
        m = self._moments(value)
        return m.xy**2 / (m.xx * m.yy) if m.yy else ONE

    def excel(self, cells: Cells) -> str:
        ys, _ = cells.blocks(self.ys, self.xs)
        return f"IF(MAX({ys})=MIN({ys}),1,{super().excel(cells)})"

    def _point_slopes(self, m: _Moments, dx: Decimal, dy: Decimal) -> tuple[Decimal, Decimal]:
        if not m.yy:
            return ZERO, ZERO
        scale = 2 * m.xy / (m.xx * m.yy)
        return scale * (dx - dy * m.xy / m.yy), scale * (dy - dx * m.xy / m.xx)


def slope(ys: Sequence[Operand], xs: Sequence[Operand]) -> Expr:
    return Slope(ys, xs)


def intercept(ys: Sequence[Operand], xs: Sequence[Operand]) -> Expr:
    return Intercept(ys, xs)


def r_squared(ys: Sequence[Operand], xs: Sequence[Operand]) -> Expr:
    return RSquared(ys, xs)
