"""Benefit changes (Exhibit G): each priced by limit factors, then weighted over the policies."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from lossrev.figures import Figure, Ledger, months_between, product, record, total, unknown
from lossrev.methods.bounds import FACTOR, LOADING
from lossrev.methods.limit_factor import LimitFactor, Terms, limit_factor
from lossrev.methods.wage_table import WageTable
from lossrev.revision.benefits.inputs import INJURY_TYPES, ChangeSettings, Settings
from lossrev.revision.benefits.terms import changed_terms, present_terms
from lossrev.revision.scope.calculation import Scope
from lossrev.tables import Table


@record
class InjuryType:
    wage: Figure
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
    def maximums(self) -> list[Figure | str]:
        each = (kind.proposed.terms.maximum for kind in self.injury_types.values())
        return list(dict.fromkeys(maximum or "None" for maximum in each))

    def paying_own_wage(self, side: str) -> list[str]:
        """The injury types whose "current" or "proposed" minimum is the wage, if that is less."""
        kinds = self.injury_types
        return [name for name in kinds if getattr(kinds[name], side).terms.minimum_or_wage]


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


def calculate(
    book: Ledger, scope: Scope, settings: Settings, wage_table: WageTable | None
) -> Benefits | None:
    if not settings.changes or not wage_table:
        return None
    rows = scope.table(INJURY_TYPES).needed()
    if not rows:
        return None
    book = book.within("benefits")
    # The method itself assumes that nobody claims more for a higher benefit.
    utilization = book.factor("utilization", "Utilization factor", 1, FACTOR, places=2)
    pricing = _Pricing(scope=scope, injury_types=rows, wages=wage_table, utilization=utilization)

    losses = {}
    for row in rows:
        name = row.text("injury_type")
        part = book.within(f"present.{name}", scope.name(name))
        losses[name] = part.input(row["losses"])
    terms = present_terms(book.within("present", "present"), scope, settings.present, list(losses))

    changes: dict[BenefitChange, Ledger] = {}
    for number, written in enumerate(settings.changes, 1):
        part = book.within(f"change_{number}", f"change {number}")
        change = _change(part, pricing, written, terms, losses)
        changes[change] = part
        terms = {name: each.proposed.terms for name, each in change.injury_types.items()}
        losses = {name: each.losses for name, each in change.injury_types.items()}

    weighted = _weighted(scope, changes)
    whole = total(each.impact for each in weighted)
    impact = book.percent("impact", "Impact of the benefit changes", whole, LOADING, carried=True)
    return Benefits(utilization=utilization, changes=weighted, impact=impact)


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
    written: ChangeSettings,
    before: Mapping[str, Terms],
    losses: Mapping[str, Figure],
) -> BenefitChange:
    date, statewide = book.input(written.date), book.input(written.wage)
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
            wage=wage,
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
    share = book.input(written.indemnity_share)
    medical = book.factor("medical_share", "Medical share of losses", 1 - share, places=2)
    claim_cost = book.percent("claim_cost", "Effect on claim cost", indemnity * share)
    effect = book.percent(
        "effect", "Effect with utilization", claim_cost * pricing.utilization, LOADING, carried=True
    )

    premium = book.input(written.premium_effect)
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
        premium_effect=premium and premium.as_reported(),
    )


def _wages_by_type(
    book: Ledger, pricing: _Pricing, written: ChangeSettings, statewide: Figure
) -> Mapping[str, Figure]:
    rows = pricing.injury_types
    others = {}
    for name, wage in written.other_wages.items():
        part = book.within("wage", pricing.scope.name(name))
        others[name] = part.input(wage, name)
        if not rows.where(wage=name):
            book.problems.add(wage.source, f"no row of {rows.file} has this name as its wage")
    for row in rows:
        if row.has("wage") and row.text("wage") not in others:
            cause = f"{unknown('wage', row.text('wage'), others)} (at {written.at('other_wages')})"
            book.problems.add(row.at("wage"), cause)
    return {row.text("injury_type"): others.get(row.key("wage"), statewide) for row in rows}
