"""A class's data must fit together, and the loss costs must give what is filed."""

from collections.abc import Hashable
from decimal import Decimal

from lossrev.exhibits import listed, phrases
from lossrev.figures import (
    Condition,
    Figure,
    Ledger,
    OnceSettled,
    absolute,
    clamp,
    current,
    evaluate,
    total,
)
from lossrev.folder.description import Relations
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.classes.calculation import STALE, Classes
from lossrev.revision.classes.experience import ClassExperience
from lossrev.revision.classes.inputs import Settings
from lossrev.revision.classes.loss_costs import (
    FURTHEST,
    Balance,
    LossCost,
    present_premium,
    proposed_premium,
)
from lossrev.revision.classes.multipliers import Multipliers
from lossrev.revision.classes.pure_premiums import PurePremiums
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.leeway import THIN, series
from lossrev.revision.scope.reported import any_overridden
from lossrev.revision.summary.calculation import Summary, with_catastrophe

_SAME_CHANGE = Decimal("0.0005")  # half the last place that a change is shown to
_CENT = Decimal("0.01")
_MOST_NAMED = 5
_NOTICED_OFFSET = Decimal("0.02")  # a smaller one is shown, but no warning


def guard(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    classes: Classes,
    summary: Summary,
    catastrophe: Catastrophe | None,
) -> None:
    rated, factors = classes.pure_premiums, classes.multipliers
    if not rated:
        _flag_when_stale(classes)
        return
    _check_ratings(book, rated, factors, settings)
    for each in rated.classes:
        _check_parts(book, each.experience)
    level = factors.level_adjustment
    level.flag(level.differs(1), lambda: _taken_back(level), warns=True)
    for name, balance in ((name, group.balance) for name, group in classes.groups.items()):
        assert balance
        _flag_when_out_of_reach(scope.name(name), balance)
        if balance.construction_offset and factors.construction:
            _flag_offset(
                scope.name(name), balance, balance.construction_offset, factors.construction
            )
    for cost in classes.loss_costs:
        _flag_limits(cost)
    _flag_when_not_delivered(classes, summary, catastrophe)


def relations(classes: Classes, found: Relations) -> None:
    rated = classes.pure_premiums
    amounts: dict[Figure, Hashable] = {}
    for experience in (each.experience for each in (rated.classes if rated else ())):
        found.neighbours.append(series((y.payroll for y in experience.years.values()), THIN))
        for year, row in experience.years.items():
            amounts |= dict.fromkeys((row.payroll, *row.losses.values()), (experience.code, year))
        for year, risks in experience.self_rated.items():
            found.ceilings.append((risks.payroll, experience.years[year].payroll))
    found.distinct.append(amounts)


def _check_parts(book: Ledger, each: ClassExperience) -> None:
    """Self-rated risks and large claims are parts of a class's year, and must fit in it."""
    for year, risks in each.self_rated.items():
        cause = f"this is more than the class's whole payroll for {year}"
        book.require(risks.payroll <= each.years[year].payroll, risks.payroll, cause)
    parts = [(year, risks.losses) for year, risks in each.self_rated.items()]
    parts += [(claim.year, claim.amounts) for claim in each.large_claims]
    for year in dict(parts):
        for kind, whole in each.years[year].losses.items():
            within = total(own[kind] for of, own in parts if of == year and kind in own)
            cause = "self-rated risks and large claims exceed the class's losses"
            book.require(within <= whole, within, cause)


def _flag_limits(cost: LossCost) -> None:
    code, proposed, lower, upper = cost.rated.experience.code, cost.proposed, cost.lower, cost.upper

    def outside() -> str:
        return (
            f"{proposed.typed_at}: class {code}'s loss cost of {proposed.shown} is outside "
            f"its swing limits, {lower.shown} to {upper.shown}."
        )

    upper.flag(
        cost.highest < lower,
        f"No whole cent lies within the swing limits of class {code}; "
        "it takes the one below, but at least one cent.",
        warns=True,
    )
    cents = OnceSettled(lambda: proposed.override and proposed.value % _CENT)
    proposed.flag(cents, lambda: f"{proposed.typed_at}: this is not in whole cents.", warns=True)
    proposed.flag(clamp(proposed, lower, upper).differs(proposed), outside, warns=True)


def _flag_offset(group: str, balance: Balance, offset: Figure, factor: Figure) -> None:
    members = (cost.rated.experience for cost in balance.classes)
    others = [each.code for each in members if each.rating != "construction"]

    def effect() -> str:
        moved = phrases.change(offset).text
        lead = f"{factor.typed_at}: the construction factor of {factor.shown}"
        if not others:
            return f"{lead} does nothing in {group}: its off-balance takes it all back out."
        codes = listed(others[:_MOST_NAMED] + ["others"] * (len(others) > _MOST_NAMED))
        return (
            f"{lead} does not change the target for {group}, so the off-balance moves every class "
            f"there by {moved} before limits, also those that take no such factor: {codes}."
        )

    offset.flag(absolute(offset) > (_NOTICED_OFFSET if others else 0), effect, warns=True)


def _taken_back(level: Figure) -> str:
    return (
        f"{level.typed_at}: the level adjustment of {level.shown} does not move the loss costs. "
        "Each group's off-balance takes it back out, so that the classes give the filed change. "
        "To file another level, select summary.total_change."
    )


def _flag_when_out_of_reach(group: str, balance: Balance) -> None:
    off_balance, remainder = balance.off_balance, balance.remainder

    def warning() -> str:
        gap, side = abs(remainder.value), "over" if remainder.value > 0 else "short"
        share = f" ({gap / abs(target):.2%})" if (target := balance.target_premium.value) else ""
        fixed = any(each.proposed.override for each in balance.classes)
        return (
            f"The swing limits{' and the selected loss costs' * fixed} put the target for {group} "
            f"out of reach: its premium is ${gap:,.0f}{share} {side}."
        )

    short = (off_balance >= FURTHEST) * (remainder <= -1)
    over = (off_balance <= 1 / FURTHEST) * (remainder >= 1)
    remainder.flag(short + over > 0, warning, warns=True)


def _check_ratings(
    book: Ledger, rated: PurePremiums, factors: Multipliers, settings: Settings
) -> None:
    needs = {
        "federal": ("federal_assessment", factors.federal),
        "construction": ("construction_factor", factors.construction),
    }
    for rating, (key, given) in needs.items():
        codes = [each.experience.code for each in rated.classes if each.experience.rating == rating]
        if codes and not given:
            cause = f"class {codes[0]} is rated as {rating}, so {key} is needed"
            book.problems.add(settings.source, cause)
        elif given and not codes:
            book.problems.warn(settings.at(key), f"this is unused: no class is rated as {rating}")


def _flag_when_not_delivered(
    whole: Classes, summary: Summary, provision: Catastrophe | None
) -> None:
    """Worked from the loss costs themselves, so that no override between can hide a miss."""
    assert whole.delivery
    costs, filed = whole.loss_costs, summary.total_change
    present = present_premium([cost.rated for cost in costs])
    level = proposed_premium(costs) / present
    given = with_catastrophe(level, provision, summary.catastrophe)

    def warning() -> str:
        gives, asks = (evaluate(each, current) - 1 for each in (given, filed))
        dollars = evaluate(present * (level - summary.loss_cost_change), current)
        cause = "Selections, the swing limits or whole cents keep them from coming nearer."
        return (
            f"The class loss costs give {gives:+.2%} on the latest payroll, where {asks:+.2%} is "
            f"filed: ${abs(dollars):,.0f} {'over' if gives > asks else 'short'}. {cause}"
        )

    whole.delivery.gap.flag(absolute(given - filed) > _SAME_CHANGE, warning, warns=True)


def _flag_when_stale(whole: Classes) -> None:
    """Reported results hold only for the change, the factors and the limits they were made for."""
    factors = whole.multipliers
    gap = whole.statewide.level_change - factors.change
    assessments = [factors.federal.assessment, factors.federal.state] if factors.federal else []
    tests: list[Condition] = [
        absolute(gap) > _SAME_CHANGE,
        any_overridden([whole.swing, factors.construction, *assessments]),
    ]
    resting = [whole.total_change, whole.statewide.level_change, whole.statewide.change]
    for result in whole.groups.values():
        differential = result.swing.differential
        if differential.control and differential.control.value is not None:
            tests.append(absolute(differential - differential.control.value) > Decimal("0.0002"))
        resting += [result.off_balance, result.outcome.level_change, result.outcome.change]
    for figure in resting:
        figure.flag(total(tests) > 0, STALE, warns=True)
