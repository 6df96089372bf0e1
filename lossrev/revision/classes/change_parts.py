"""Why a class moved (Exhibit M): factors that multiply to its change."""

from typing import NamedTuple

from lossrev.figures import Expr, Figure, product, rounded, total, where
from lossrev.methods.guards import quotient, unless
from lossrev.revision.classes.multipliers import Multipliers
from lossrev.revision.classes.pure_premiums import RatedClass


class ChangeParts(NamedTuple):
    """One that cannot apply to the class is None."""

    level: Figure
    group: Figure
    experience: Figure
    basis: Figure | None
    kind: Figure | None
    correction: Figure
    off_balance: Figure
    limit: Figure
    rounding: Figure
    selection: Figure


def change_parts(
    rated: RatedClass,
    factors: Multipliers,
    *,
    differential: Figure,
    off_balance: Figure,
    unrounded: Expr,
    proposed: Figure,
    limited: Figure,
) -> ChangeParts:
    own, pure = rated.experience, rated.pure_premiums
    book = own.book.within("part")

    def part(name: str, label: str, formula: Expr) -> Figure:
        return book.factor(name, label, formula, places=4)

    def multiplied(rating: str) -> Expr:
        return total(each.final * factors.of(rating)[kind] for kind, each in pure.items())

    # The present loss cost holds the federal load, and the final pure premiums do not.
    load = factors.federal.factor if factors.federal and own.rating == "federal" else None
    final, standard = total(each.final for each in pure.values()), multiplied("payroll")
    present = total(own.present.values()) if own.present else own.loss_cost
    change = quotient(final * load, present) if own.present else final * load / present
    experience = part("experience", "Change for own experience", change)

    basis = kind = None
    if own.present:
        basis = part("basis", "Present pure premiums over the loss cost", present / own.loss_cost)
    if own.rating == "construction":
        kind = factors.construction
    elif own.rating != "payroll":
        ratio = _ratio(multiplied(own.rating), standard * load)
        kind = part("kind", "Change for the kind of class", ratio)
    ratio = unless(experience.equals(0), 1, usually=standard / (final * factors.change))
    correction = part("correction", "Correction in the multipliers", ratio)

    # The last step is a limit's doing, or else rounding's, or else a selection's.
    last_step = _ratio(proposed, unrounded)
    limit = part("limit", "Change for the swing limit", where(limited.equals(0), 1, last_step))
    to_the_cent = where(proposed.equals(rounded(unrounded, 2)), last_step, 1)
    rounding = part("rounding", "Change for rounding to the cent", to_the_cent)
    shared = factors.change, differential, off_balance
    others = filter(None, [*shared, experience, basis, kind, correction, limit, rounding])
    unexplained = _ratio(proposed, product([own.loss_cost, *others]))
    return ChangeParts(
        level=factors.change,
        group=differential,
        experience=experience,
        basis=basis,
        kind=kind,
        correction=correction,
        off_balance=off_balance,
        limit=limit,
        rounding=rounding,
        selection=part("selection", "Change for a selection", unexplained),
    )


def _ratio(part: Expr, whole: Expr) -> Expr:
    """Pure premiums can all be zero, and no factor leads from zero to a loss cost."""
    return unless(whole.equals(0), 1, usually=part / whole)
