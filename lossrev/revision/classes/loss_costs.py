"""One group's class loss costs (Exhibits J and M): limited to the swing, and balanced."""

from collections.abc import Sequence
from decimal import Decimal

from lossrev.figures import (
    Constant,
    Expr,
    Figure,
    Ledger,
    Solved,
    clamp,
    greatest,
    record,
    rounded_down,
    rounded_up,
    sum_product,
    total,
    where,
)
from lossrev.methods.guards import quotient
from lossrev.revision.classes.change_parts import ChangeParts, change_parts
from lossrev.revision.classes.multipliers import Multipliers
from lossrev.revision.classes.pure_premiums import RatedClass
from lossrev.revision.classes.swing_limits import Swing

_CENT = Decimal("0.01")
FURTHEST = Decimal(1000)  # an off-balance is sought from the inverse of this up to it


@record
class LossCost:
    rated: RatedClass
    indicated: Figure
    balanced: Figure
    lower: Figure
    upper: Figure
    highest: Expr  # the upper limit, before it is kept to a cent at least
    proposed: Figure
    change: Figure
    limited: Figure
    parts: ChangeParts

    @property
    def code(self) -> str:
        return self.rated.experience.code

    @property
    def description(self) -> str:
        return self.rated.experience.description

    @property
    def present(self) -> Figure:
        return self.rated.experience.loss_cost


@record
class Balance:
    classes: Sequence[LossCost]
    present_premium: Figure
    target_premium: Figure
    made_up: Figure | None  # its share of what the groups balanced before it left over
    off_balance: Figure
    proposed_premium: Figure
    remainder: Figure
    construction_offset: Figure | None


def present_premium(classes: Sequence[RatedClass]) -> Expr:
    """The latest year's exposure at the present loss costs."""
    return sum_product(
        [each.experience.latest_units for each in classes],
        [each.experience.loss_cost for each in classes],
    )


def proposed_premium(costs: Sequence[LossCost]) -> Expr:
    return sum_product(
        [each.rated.experience.latest_units for each in costs], [each.proposed for each in costs]
    )


def coarseness(classes: Sequence[RatedClass]) -> Decimal:
    """The largest latest payroll: a cent on that class is the group's longest step."""
    latest = (each.experience.years[max(each.experience.years)] for each in classes)
    return max(amounts.payroll.as_read or Decimal(0) for amounts in latest)


def loss_costs(
    book: Ledger,
    classes: Sequence[RatedClass],
    factors: Multipliers,
    swing: Swing,
    present: Figure,
    left_over: Expr | None,
) -> Balance:
    target = book.dollars("target_premium", "Target premium", present * (1 + swing.target))
    aim = "the group's premium after limiting comes nearest to its target"
    made_up = None
    if left_over is not None:
        made_up = book.dollars("made_up", "To make up for other groups", left_over)
        aim += " and what it makes up for other groups"
    sought = target + made_up if made_up else target
    solved = Solved(aim, sought, Constant(1 / FURTHEST), Constant(FURTHEST))
    off_balance = book.factor("off_balance", "Off-balance", solved, places=5)
    costs = [_loss_cost(each, factors, swing, off_balance) for each in classes]
    proposed = book.within("", exhibit=present.exhibit).dollars(
        "proposed_premium", "Premium at proposed loss costs", proposed_premium(costs)
    )
    remainder = book.dollars("remainder", "Premium less target", proposed - target)
    solved.seek(
        off_balance,
        through=[figure for each in costs for figure in (each.balanced, each.proposed)],
        terms=[each.rated.experience.latest_units * each.proposed for each in costs],
        proof=remainder,
    )
    return Balance(
        classes=costs,
        present_premium=present,
        target_premium=target,
        made_up=made_up,
        off_balance=off_balance,
        proposed_premium=proposed,
        remainder=remainder,
        construction_offset=_construction_offset(book, costs, factors.construction),
    )


def _loss_cost(
    rated: RatedClass, factors: Multipliers, swing: Swing, off_balance: Figure
) -> LossCost:
    each = rated.experience
    book, present, multipliers = each.book, each.loss_cost, factors.of(each.rating)
    cost = total(own.final * multipliers[kind] for kind, own in rated.pure_premiums.items())
    cost *= swing.differential
    cost *= factors.construction if each.rating == "construction" else None
    indicated = book.dollars("indicated", "Loss cost before balancing", cost, places=3)
    # Rounded inward, so that a loss cost in whole cents still lies within the limits.
    lowest = greatest(rounded_up(present * (1 + swing.lower), 2), _CENT)
    lower = book.dollars("lower", "Lowest loss cost allowed", lowest, places=2)
    highest = rounded_down(present * (1 + swing.upper), 2)
    upper = book.dollars("upper", "Highest loss cost allowed", greatest(highest, _CENT), places=2)
    unrounded = indicated * off_balance
    balanced = book.dollars(
        "balanced", "Loss cost before limiting", unrounded, places=2, carried=True
    )
    held = clamp(balanced, lower, upper)
    proposed = book.dollars("proposed", "Proposed loss cost", held, places=2)
    change = book.percent("change", "Change in loss cost", proposed / present - 1)
    side = where(balanced > proposed, 1, where(balanced < proposed, -1, 0))
    limited = book.number(
        "limited", "Limited (1 upper, -1 lower, 0 not)", where(proposed.equals(held), side, 0)
    )
    limited.note = (
        "1 means that the class is held down to its upper swing limit, -1 that it is held up to "
        "its lower limit, and 0 that no limit sets its loss cost."
    )
    return LossCost(
        rated=rated,
        indicated=indicated,
        balanced=balanced,
        lower=lower,
        upper=upper,
        highest=highest,
        proposed=proposed,
        change=change,
        limited=limited,
        parts=change_parts(
            rated,
            factors,
            differential=swing.differential,
            off_balance=off_balance,
            unrounded=unrounded,
            proposed=proposed,
            limited=limited,
        ),
    )


def _construction_offset(
    book: Ledger, costs: Sequence[LossCost], factor: Figure | None
) -> Figure | None:
    """The group's target does not grow with the construction factor, so the group pays for it."""
    loaded = [each for each in costs if each.rated.experience.rating == "construction"]
    if not factor or not loaded:
        return None

    def premium(some: Sequence[LossCost]) -> Expr:
        units = [each.rated.experience.latest_units for each in some]
        return sum_product(units, [each.indicated for each in some])

    load = quotient(premium(loaded), premium(costs)) * (1 - 1 / factor)
    return book.percent("construction_offset", "Off-balance for the construction factor", 0 - load)
