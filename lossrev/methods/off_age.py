"""Factors to ultimate at ages that a development table does not list."""

from collections.abc import Mapping
from decimal import Decimal
from enum import Enum
from typing import Literal, TypeAlias

from lossrev.figures import Constant, Expr, entry, ln, look_up, row_of, where
from lossrev.figures.expressions import ONE, Cells, Slopes, Values, Wording
from lossrev.methods.guards import unless

Interpolation: TypeAlias = Literal["share_developed", "inverse_age", "log_log"]
Point: TypeAlias = tuple[Expr, Expr]  # an age and its factor
_LINES = {
    "share_developed": "linear in the share developed",
    "inverse_age": "linear in 1/age",
    "log_log": "linear in both logarithms",
}


class BeforeFirstAge(Enum):
    REFUSED = "refused"
    IN_PROPORTION = "developed in proportion to age"

    @property
    def words(self) -> str:
        return self.value


def share_before_first_age(age: Expr | int, factors: Mapping[int, Expr]) -> Expr:
    """The share developed, as a straight line from nil at age 0."""
    first = min(factors)
    return 1 / factors[first] * age / first


def between(age: Expr, earlier: Point, later: Point, how: Interpolation) -> Expr:
    """A straight line in 1/factor against age, factor against 1/age, or both logarithms."""
    (a, at_a), (b, at_b) = earlier, later
    if how == "inverse_age":
        return at_a + (at_b - at_a) * (1 / a - 1 / age) / (1 / a - 1 / b)
    if how == "log_log":
        return at_a * (at_b / at_a) ** (ln(age / a) / ln(b / a))
    return 1 / (1 / at_a + (1 / at_b - 1 / at_a) * (age - a) / (b - a))


class Interpolated(Expr):
    """Worded by its two points, since the formula in full is too long for a footnote."""

    __slots__ = ("age", "how", "points")

    def __init__(self, age: Expr, earlier: Point, later: Point, how: Interpolation) -> None:
        self.args = (between(age, earlier, later, how),)
        self.age, self.points, self.how = age, (earlier, later), how

    def compute(self, value: Values) -> Decimal:
        return self.args[0].compute(value)

    @property
    def line(self) -> str:
        return _LINES[self.how]

    def words(self, wording: Wording) -> str:
        if wording.spelt_out:
            return self.args[0].words(wording)
        ends = " and ".join(factor.words(wording) for _, factor in self.points)
        return f"between {ends}, at {self.age.words(wording)}, {_LINES[self.how]}"

    def excel(self, cells: Cells) -> str:
        return f"({self.args[0].excel(cells)})"

    def slopes(self, value: Values) -> Slopes:
        return [(self.args[0], ONE)]


def factor_at(
    age: Expr,
    factors: Mapping[int, Expr],
    how: Interpolation,
    table: str,
    before_first_age: BeforeFirstAge = BeforeFirstAge.REFUSED,
) -> Expr:
    """The factor listed for an age, or else interpolated. Past the last age it is the tail."""
    listed = sorted(factors)
    if before_first_age is BeforeFirstAge.IN_PROPORTION:
        young = 1 / share_before_first_age(age, factors)
        return where(age < listed[0], young, factor_at(age, factors, how, table))
    ages, column = [Constant(a) for a in listed], [factors[a] for a in listed]
    within = unless(age > listed[-1], listed[-1], usually=age)
    row = row_of(within, ages, table)  # refuses an age before the first
    if len(listed) == 1:  # with no interval to start, the row is 0
        return entry(column, row + 1)
    earlier, later = ((entry(ages, at), entry(column, at)) for at in (row, row + 1))
    return look_up(within, ages, column, Interpolated(within, earlier, later, how))
