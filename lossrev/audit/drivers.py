"""What matters to a figure: its selections, and its inputs ranked by their slopes."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from lossrev.audit.effects import Effects, Judgment
from lossrev.audit.wording import as_change, as_value, fine_places, linked
from lossrev.exhibits import Chart, Series, Table, line
from lossrev.exhibits.notes import replaced_text
from lossrev.figures import Figure, Unit, round_half_up
from lossrev.figures.expressions import ZERO

RISE = Decimal("0.01")
_DAYS = 365 * RISE
MEASURE = (
    f"Each effect is the slope times a rise of {RISE:.0%} in that input, so that inputs of any "
    f"size compare. A date moves by {RISE:.0%} of a year, and a weight takes its rise from the "
    "other weights. Rounding passes through, and a look-up takes the slope of its interpolant."
)
_MOST_VALUES = 4


class Driver(NamedTuple):
    figure: Figure
    slope: Decimal

    @property
    def step(self) -> Decimal:
        return _DAYS if self.figure.unit is Unit.DATE else self.figure.value * RISE

    @property
    def effect(self) -> Decimal:
        return self.slope * self.step


def input_drivers(effects: Effects, shares: Sequence[Sequence[Figure]] = ()) -> list[Driver]:
    """The typed numbers that move the target, weightiest first: inputs and overrides by value."""
    own = effects.slopes
    slopes = dict(own)
    for fellows in shares:
        for share in fellows:
            others = [other for other in fellows if other is not share]
            rest = sum((other.value for other in others), ZERO)
            lost = sum(own.get(other, ZERO) * other.value for other in others)
            slopes[share] = own.get(share, ZERO) - lost / rest if rest else ZERO
    drivers = [
        Driver(figure, slope)
        for figure, slope in slopes.items()
        if not figure.operands and (figure.source or figure.override)
    ]
    # Slopes that cancel leave dust in the last of their 34 digits.
    dust = abs(effects.target.value).scaleb(-20)
    moving = [driver for driver in drivers if abs(driver.effect) > dust]
    return sorted(moving, key=lambda driver: (-float(abs(driver.effect)), driver.figure.id))


def judgments_table(found: Sequence[Judgment], target: Figure) -> Table:
    """A selection of a few figures has a line for each, under its own."""
    lines = []
    for selection, figures, result, effect in found:
        outcome = as_value(result, target), as_change(effect, target)
        values = [(linked(figure), replaced_text(figure)) for figure in figures]
        if len(figures) == 1:
            lines.append(line(selection.title, *values[0], *outcome))
        elif len(figures) > _MOST_VALUES:
            lines.append(line(f"{selection.title} ({len(figures)} figures)", "", "", *outcome))
        else:
            lines.append(line(selection.title, "", "", *outcome))
            lines += [line(f"– {f.title}", *own) for f, own in zip(figures, values, strict=True)]
    headings = ["Selection", "Selected", "Indicated", "Result", "Change"]
    return Table("Selections: the result had the indicated value been used", headings, lines)


def _effect_places(drivers: Sequence[Driver], target: Figure) -> int:
    """Enough to show two digits of the weightiest effect."""
    return max([fine_places(target), *(1 - driver.effect.adjusted() for driver in drivers[:1])])


def inputs_table(drivers: Sequence[Driver], target: Figure, most: int) -> Table:
    places = _effect_places(drivers, target)
    lines = [
        line(d.figure.title, d.figure.id, linked(d.figure), as_change(d.effect, target, places))
        for d in drivers[:most]
    ]
    share = f"the {most} that matter most, of {len(drivers):,}" if drivers[most:] else "by effect"
    headings = ["Input", "Id", "Value", "Effect"]
    return Table(f"Inputs: {share}", headings, lines, stub=2, notes=[MEASURE])


def tornado(title: str, swings: Sequence[tuple[str, Decimal]], target: Figure) -> Chart:
    in_points = target.unit in (Unit.FACTOR, Unit.PERCENT)
    scale, places = (100, 2) if in_points else (1, target.places)
    points = [(name, round_half_up(effect * scale, places)) for name, effect in swings]
    axis = "Change in the result" + ", in points" * in_points
    return Chart(title, "", axis, [Series("", "swings", points)])
