"""Benefit changes (Exhibit G): each priced or stated, then weighted over the policies."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from lossrev.figures import Figure, Ledger, months_between, product, record, total, unknown
from lossrev.methods.bounds import FACTOR, LOADING
from lossrev.methods.limit_factor import LimitFactor, Terms, limit_factor
from lossrev.methods.wage_table import WageTable
from lossrev.revision.benefits.inputs import INJURY_TYPES, ChangeSettings, Settings
from lossrev.revision.benefits.terms import changed_terms, present_terms
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES, UNDIVIDED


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
    """What stands before a stated result is None, or empty."""

    date: Figure
    wage: Figure | None
    terms: Mapping[str, Terms]  # from its date on, as far as any change is priced with them
    injury_types: Mapping[str, InjuryType]
    losses_before: Figure | None
    losses: Figure | None
    indemnity_change: Figure | None
    medical_change: Figure | None
    indemnity_share: Figure | None
    medical_share: Figure | None
    claim_cost: Figure | None
    effect: Figure
    premium_effect: Figure | None

    @property
    def by_measure(self) -> dict[str, Figure]:
        """Empty where only the effect on all losses is stated."""
        both = {"indemnity": self.indemnity_change, "medical": self.medical_change}
        return {measure: change for measure, change in both.items() if change}

    def may_move(self, measure: str) -> bool:
        return measure in (*(self.by_measure or MEASURES), UNDIVIDED)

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
    utilization: Figure | None
    changes: Sequence[Weighted]
    impact: Figure

    @property
    def priced(self) -> list[BenefitChange]:
        return [each.change for each in self.changes if each.change.injury_types]


@record
class _Law:
    """Weekly benefits and the losses that they give, by injury type."""

    terms: Mapping[str, Terms]
    losses: Mapping[str, Figure]


def calculate(
    book: Ledger, scope: Scope, settings: Settings, wage_table: WageTable | None
) -> Benefits | None:
    book, entries = book.within("benefits"), settings.changes
    if not entries or not _can_price(book, scope, settings):
        return None
    utilization = None
    if not all(written.effect for written in entries):
        # The method itself assumes that nobody claims more for a higher benefit.
        utilization = book.factor("utilization", "Utilization factor", 1, FACTOR, places=2)

    law = _present_law(book, scope, settings)
    changes: dict[BenefitChange, Ledger] = {}
    for at, written in enumerate(entries):
        part = book.within(f"change_{at + 1}", f"change {at + 1}")
        if not any(each.priced for each in entries[at:]):
            law = _Law(terms={}, losses={})
        change = _change(part, scope, written, law, wage_table, utilization)
        changes[change] = part
        losses = {name: each.losses for name, each in change.injury_types.items()}
        law = _Law(terms=change.terms, losses=losses or law.losses)

    weighted = _weighted(scope, changes)
    whole = total(each.impact for each in weighted)
    impact = book.percent("impact", "Impact of the benefit changes", whole, LOADING, carried=True)
    return Benefits(utilization=utilization, changes=weighted, impact=impact)


def _can_price(book: Ledger, scope: Scope, settings: Settings) -> bool:
    """Asks for what limit factors need, if any change is priced by them."""
    priced = [written for written in settings.changes if written.priced]
    lacking = [written.at("wage") for written in priced if not written.wage]
    lacking += [settings.at("present")] if priced and not settings.present else []
    for place in lacking:
        cause = "this key is needed, but is missing; or else state the change's `effect`"
        book.problems.add(place, f"{cause} or `indemnity_change`")
    return not priced or (bool(scope.table(INJURY_TYPES).needed()) and not lacking)


def _present_law(book: Ledger, scope: Scope, settings: Settings) -> _Law:
    if not settings.present or not any(written.priced for written in settings.changes):
        return _Law(terms={}, losses={})
    losses = {}
    for row in scope.table(INJURY_TYPES):
        name = row.text("injury_type")
        part = book.within(f"present.{name}", scope.name(name))
        losses[name] = part.input(row["losses"])
    terms = present_terms(book.within("present", "present"), scope, settings.present, list(losses))
    return _Law(terms=terms, losses=losses)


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
    scope: Scope,
    written: ChangeSettings,
    before: _Law,
    table: WageTable | None,
    utilization: Figure | None,
) -> BenefitChange:
    date = book.input(written.date)
    # A stated change still hands its terms on to a later one that is priced.
    of_wage = any(each.maximum_share for each in (written, *written.injury_types.values()))
    wage = book.input(written.wage) if written.priced or (before.terms and of_wage) else None
    terms = changed_terms(book, scope, written, before.terms, wage) if before.terms else {}

    injury_types, old, new = {}, None, None
    indemnity, medical = book.input(written.indemnity_change), book.input(written.medical_change)
    if written.priced:
        assert wage and table
        for name, own in _wages_by_type(book, scope, written, wage).items():
            part = book.within(name, scope.name(name))
            limits = before.terms[name], terms[name]
            injury_types[name] = _injury_type(part, *limits, own, table, before.losses[name])
        old = book.dollars(
            "losses_before", "Indemnity before the change", total(before.losses.values())
        )
        new = book.dollars(
            "losses", "Indemnity after the change", total(t.losses for t in injury_types.values())
        )
        indemnity = book.percent("indemnity_change", "Change in indemnity", new / old - 1)

    share = medical_share = claim_cost = None
    if not (effect := book.input(written.effect)):
        share = book.input(written.indemnity_share)
        medical_share = book.factor("medical_share", "Medical share of losses", 1 - share, places=2)
        parts = (indemnity, share), (medical, medical_share)
        on_all = total(change * weight for change, weight in parts if change)
        claim_cost = book.percent("claim_cost", "Effect on claim cost", on_all)
        effect = book.percent(
            "effect", "Effect with utilization", claim_cost * utilization, LOADING, carried=True
        )

    premium = book.input(written.premium_effect)
    return BenefitChange(
        date=date,
        wage=wage,
        terms=terms,
        injury_types=injury_types,
        losses_before=old,
        losses=new,
        indemnity_change=indemnity,
        medical_change=medical,
        indemnity_share=share,
        medical_share=medical_share,
        claim_cost=claim_cost,
        effect=effect,
        premium_effect=premium and premium.as_reported(),
    )


def _injury_type(
    book: Ledger, before: Terms, after: Terms, wage: Figure, table: WageTable, losses: Figure
) -> InjuryType:
    current = limit_factor(book.within("current", "current"), before, wage, table)
    proposed = limit_factor(book.within("proposed", "proposed"), after, wage, table)
    change = book.percent("change", "Change in cost", proposed.benefit / current.benefit - 1)
    return InjuryType(
        wage=wage,
        current=current,
        proposed=proposed,
        change=change,
        losses_before=losses,
        losses=book.dollars("losses", "Losses after the change", losses * (1 + change)),
    )


def _wages_by_type(
    book: Ledger, scope: Scope, written: ChangeSettings, statewide: Figure
) -> Mapping[str, Figure]:
    rows = scope.table(INJURY_TYPES)
    others = {}
    for name, wage in written.other_wages.items():
        part = book.within("wage", scope.name(name))
        others[name] = part.input(wage, name)
        if not rows.where(wage=name):
            book.problems.add(wage.source, f"no row of {rows.file} has this name as its wage")
    for row in rows:
        if row.has("wage") and row.text("wage") not in others:
            cause = f"{unknown('wage', row.text('wage'), others)} (at {written.at('other_wages')})"
            book.problems.add(row.at("wage"), cause)
    return {row.text("injury_type"): others.get(row.key("wage"), statewide) for row in rows}
