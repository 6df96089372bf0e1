"""A tail from a curve through the age-to-age factors."""

from collections.abc import Mapping
from decimal import Decimal

from lossrev.figures import Constant, current, intercept, slope

CURVES = ("exponential", "inverse_power")
PERIODS = 100  # how far a curve is carried
FLAT = Decimal("1.00001")  # under it, ln(factor − 1) is so far below the others as to tip the line
_LARGEST = 100


def points_of(factors: Mapping[tuple[int, int], Decimal]) -> dict[int, Decimal]:
    """The factors that a curve is fitted to, by the age that each runs from."""
    before_last, last = max(factors)
    alike = {age: f for (age, to), f in factors.items() if to - age == last - before_last}
    return {age: factor for age, factor in alike.items() if factor >= FLAT}


def fitted_tail(factors: Mapping[tuple[int, int], Decimal], curve: str) -> Decimal:
    """A line through ln(factor − 1), against the age or its logarithm.

    Each factor is under the two ages that it joins. Raises ValueError with the cause.
    """

    def scaled(age: int) -> Decimal:
        return Decimal(age) if curve == "exponential" else Decimal(age).ln()

    before_last, last = max(factors)
    months = last - before_last
    points = points_of(factors)
    if len(points) < 2:
        raise ValueError(f"a curve needs two factors above 1 that span {months} months")
    ys = [Constant((factor - 1).ln()) for factor in points.values()]
    xs = [Constant(scaled(age)) for age in points]
    start, decay = intercept(ys, xs).compute(current), slope(ys, xs).compute(current)
    tail = Decimal(1)
    for period in range(PERIODS):
        if decay < 0 and tail < _LARGEST:
            tail *= 1 + (start + decay * scaled(last + period * months)).exp()
    if decay >= 0 or tail >= _LARGEST:
        raise ValueError(f"the factors do not die away, so no {curve} curve fits")
    return tail
