"""Benefit changes: each priced by limit factors, then weighted over the future policies."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import pairwise

from lossrev.exhibits import quote
from lossrev.figures import Figure, Ledger, months_between, product, record, total, unknown
from lossrev.methods.bounds import ABOVE_ZERO, FACTOR, LOADING, NOT_NEGATIVE, SHARE
from lossrev.methods.limit_factor import LimitFactor, Terms, limit_factor
from lossrev.methods.on_level import LevelHistory
from lossrev.methods.wage_table import WageTable
from lossrev.revision import tables
from lossrev.revision.benefit_terms import changed_terms, present_terms
from lossrev.revision.reported import any_overridden
from lossrev.revision.scope import Scope
from lossrev.revision.settings import BenefitChangeSettings
from lossrev.tables import Table


@record
class InjuryType:
    current: LimitFactor
    proposed: LimitFactor
    change: Figure
    losses_before: Figure
    losses: Figure


@record
class BenefitChange:
    date: Figure
    wage: Figure
    injury_types: Mapping[str, InjuryType]
    losses_before: Figure
    losses: Figure
    indemnity_change: Figure
    indemnity_share: Figure
    medical_share: Figure
    claim_cost: Figure
    effect: Figure
    premium_effect: Figure | None

    @property
    def maximums(self) -> list[Figure]:
        return list(dict.fromkeys(t.proposed.terms.maximum for t in self.injury_types.values()))


@record
class Weighted:
    change: BenefitChange
    cumulative: Figure
    weight: Figure
    impact: Figure


@record
class Benefits:
    utilization: Figure
    changes: Sequence[Weighted]
    impact: Figure


@record
class _Pricing:
    """What every change is priced with."""

    scope: Scope
    injury_types: Table
    wages: WageTable
    utilization: Figure


def benefits(
    book: Ledger, scope: Scope, wages: WageTable | None, indemnity_levels: LevelHistory
) -> Benefits | None:
    settings = scope.settings.benefits
    if not settings or not settings.changes or not wages:
        return None
    rows = scope.table(tables.INJURY_TYPES).needed()
    if not rows:
        return None
    book = book.within("benefits", exhibit=scope.settings.exhibits.benefits)
    # The method itself assumes that nobody claims more for a higher benefit.
    utilization = book.factor("utilization", "Utilization factor", 1, places=2)
    book.hold(FACTOR, utilization)
    pricing = _Pricing(scope=scope, injury_types=rows, wages=wages, utilization=utilization)

    losses = {}
    for row in rows:
        name = row.text("injury_type")
        part = book.within(f"present.{name}", scope.name(name))
        losses[name] = part.dollars("losses", "Losses at present benefits", row["losses"])
    book.hold(NOT_NEGATIVE, *losses.values())
    terms = present_terms(book.within("present", "present"), scope, settings.present, list(losses))

    changes: dict[BenefitChange, Ledger] = {}
    for number, written in enumerate(settings.changes, 1):
        part = book.within(f"change_{number}", f"change {number}")
        change = _change(part, pricing, written, terms, losses)
        changes[change] = part
        terms = {name: each.proposed.terms for name, each in change.injury_types.items()}
        losses = {name: each.losses for name, each in change.injury_types.items()}
    _check_dates(book, scope, [change.date for change in changes], indemnity_levels)

    weighted = _weighted(scope, changes)
    whole = total(each.impact for each in weighted)
    impact = book.percent("impact", "Impact of the benefit changes", whole, carried=True)
    book.hold(LOADING, impact)
    return Benefits(utilization=utilization, changes=weighted, impact=impact)


def _check_dates(book: Ledger, scope: Scope, dates: Sequence[Figure], levels: LevelHistory) -> None:
    for before, after in pairwise(dates):
        cause = "benefit changes must be listed in order of date"
        book.require(before <= after, after - before, cause)
    for date in dates:
        twice = (
            f"{date.id} is also the date of an indemnity change in level_changes: "
            "if they are one change, it is counted twice."
        )
        date.flag(total(date.equals(past.date) for past in levels.changes) > 0, twice, warns=True)
        after_it = [
            period.exposure.share(earned=months_between(period.exposure.start, date))
            for period in scope.periods.values()
        ]
        date.flag(total(after_it) > 0, partial(_held_already, date), warns=True)


def _held_already(date: Figure) -> str:
    return (
        f"{date.typed_at}: the experience has accidents from after {quote(date).text}, so it holds "
        "this benefit change already, in whole or in part, and the change counts twice. A past "
        "change belongs in data/level_changes.csv."
    )


def _weighted(scope: Scope, changes: Mapping[BenefitChange, Ledger]) -> list[Weighted]:
    """Each cumulative effect holds for the exposure from its change to the next."""
    shares = []
    for change, book in changes.items():
        label = "Months from the effective date to the change"
        months = book.number(
            "months", label, months_between(scope.future.start, change.date), places=2
        )
        after_it = scope.future.share(earned=months)
        shares.append(book.factor("share_after", "Share of exposure after the change", after_it))
    weights = [*(share - later for share, later in pairwise(shares)), shares[-1]]

    weighted, effects = [], []
    for (change, book), until_next in zip(changes.items(), weights, strict=True):
        effects.append(1 + change.effect)
        cumulative = book.factor("cumulative", "Cumulative effect", product(effects))
        weight = book.factor("weight", "Weight in the policy period", until_next)
        impact = book.percent("impact", "Impact on the filing", (cumulative - 1) * weight)
        weighted.append(
            Weighted(change=change, cumulative=cumulative, weight=weight, impact=impact)
        )
    return weighted


def _change(
    book: Ledger,
    pricing: _Pricing,
    written: BenefitChangeSettings,
    before: Mapping[str, Terms],
    losses: Mapping[str, Figure],
) -> BenefitChange:
    date = book.date("date", "Date of the change", written.date)
    statewide = book.dollars("wage", "Average weekly wage", written.wage)
    wages = _wages_by_type(book, pricing, written, statewide)
    after = changed_terms(book, pricing.scope, written, before, statewide)

    injury_types = {}
    for name, wage in wages.items():
        part, table = book.within(name, pricing.scope.name(name)), pricing.wages
        current = limit_factor(part.within("current", "current"), before[name], wage, table)
        proposed = limit_factor(part.within("proposed", "proposed"), after[name], wage, table)
        change = part.percent("change", "Change in cost", proposed.benefit / current.benefit - 1)
        new = part.dollars("losses", "Losses after the change", losses[name] * (1 + change))
        injury_types[name] = InjuryType(
            current=current,
            proposed=proposed,
            change=change,
            losses_before=losses[name],
            losses=new,
        )

    old = book.dollars("losses_before", "Indemnity before the change", total(losses.values()))
    new = book.dollars(
        "losses", "Indemnity after the change", total(t.losses for t in injury_types.values())
    )
    indemnity = book.percent("indemnity_change", "Change in indemnity", new / old - 1)
    share = book.factor("indemnity_share", "Indemnity share of losses", written.indemnity_share)
    medical = book.factor("medical_share", "Medical share of losses", 1 - share, places=2)
    claim_cost = book.percent("claim_cost", "Effect on claim cost", indemnity * share)
    effect = book.percent(
        "effect", "Effect with utilization", claim_cost * pricing.utilization, carried=True
    )
    book.hold(SHARE, share)
    book.hold(LOADING, effect)

    premium = None
    if written.premium_effect:
        premium = book.dollars("premium_effect", "Effect on premium", written.premium_effect)
        terms = [
            term for each in (*before.values(), *after.values()) for term in vars(each).values()
        ]
        moved = any_overridden([statewide, share, *wages.values(), *terms])
        premium.as_reported().flag(moved, "Reported for other benefits or wages than these.")
    return BenefitChange(
        date=date,
        wage=statewide,
        injury_types=injury_types,
        losses_before=old,
        losses=new,
        indemnity_change=indemnity,
        indemnity_share=share,
        medical_share=medical,
        claim_cost=claim_cost,
        effect=effect,
        premium_effect=premium,
    )


def _wages_by_type(
    book: Ledger, pricing: _Pricing, written: BenefitChangeSettings, statewide: Figure
) -> Mapping[str, Figure]:
    rows = pricing.injury_types
    others = {}
    for name, wage in written.other_wages.items():
        part = book.within("wage", pricing.scope.name(name))
        others[name] = part.dollars(name, "Average weekly wage", wage)
        if not rows.where(wage=name):
            book.problems.add(wage.source, f"no row of {rows.file} has this name as its wage")
    book.hold(ABOVE_ZERO, statewide, *others.values())
    for row in rows:
        if row.has("wage") and row.text("wage") not in others:
            cause = f"{unknown('wage', row.text('wage'), others)} (at {written.at('other_wages')})"
            book.problems.add(row.at("wage"), cause)
    return {row.text("injury_type"): others.get(row.key("wage"), statewide) for row in rows}
