"""The chain ladder: which links count in an average, and the factors to ultimate.

Where actuaries differ, the rule is a parameter, and has the words in which a page says it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from enum import Enum, auto

from lossrev.figures import Expr, Figure, Ledger, product
from lossrev.methods.development import Averaging, droppable


class LeftOut(Enum):
    """When a link is left out of an average of the latest years."""

    REPLACED = "before the latest years are taken, so an older link takes its place"
    NOT_REPLACED = "after the latest years are taken, so no older link takes its place"

    @property
    def words(self) -> str:
        return self.value


class Rounding(Enum):
    """Of the factors to ultimate."""

    ONCE = auto()
    AT_EACH_AGE = auto()
    NEVER = auto()

    @property
    def words(self) -> str:
        if self is Rounding.ONCE:
            return "the product of the selected links from that report on and the tail"
        return "selected × the next age's factor to ultimate"


def counted(
    years: Iterable[int],
    averaging: Averaging,
    left_out: LeftOut,
    *,
    excluded: Collection[int] = (),
    from_zero: Collection[int] = (),
) -> list[int]:
    """Of the years with a link at one age, those that an average takes, oldest first.

    A link from zero has no ratio. It counts only in a weighted average, beside one that has.
    """
    offered = sorted(years)
    if left_out is LeftOut.NOT_REPLACED:
        offered = averaging.window(offered)
    kept = [year for year in offered if year not in excluded]
    with_ratio = [year for year in kept if year not in from_zero]
    return averaging.window(kept if averaging.weighted and with_ratio else with_ratio)


def highs_and_lows(ratios: Mapping[int, Decimal], high: int, low: int) -> set[int]:
    """The years to drop, where the ratios are known beforehand. Of equal ones the oldest goes."""
    high, low = droppable(len(ratios), high, low)
    highs = sorted(ratios, key=lambda year: (-ratios[year], year))[:high]
    lows = sorted(ratios.keys() - highs, key=lambda year: (ratios[year], year))[:low]
    return {*highs, *lows}


def onward(factors: Mapping[int, Figure], age: int, tail: Figure | None) -> Expr:
    """The product of the factors from an age on, and the tail."""
    return product(filter(None, [*(factors[at] for at in sorted(factors) if at >= age), tail]))


def to_ultimate(
    at_age: Callable[[int], Ledger],
    label: str,
    factors: Mapping[int, Figure],
    tail: Figure | None,
    rounding: Rounding,
) -> dict[int, Figure]:
    """From each age of `factors`. With no tail, the last runs to ultimate."""

    def enter(age: int, formula: Expr) -> Figure:
        carried = rounding is not Rounding.NEVER
        return at_age(age).factor("to_ultimate", label, formula, carried=carried)

    if rounding is Rounding.ONCE:
        return {age: enter(age, onward(factors, age, tail)) for age in factors}
    found, later = {}, tail
    for age in sorted(factors, reverse=True):
        found[age] = later = enter(age, factors[age] * later if later else factors[age])
    return found
