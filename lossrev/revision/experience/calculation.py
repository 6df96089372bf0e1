"""Experience (Exhibits B and C): each period's ultimate losses over its expected losses."""

from collections.abc import Mapping
from typing import Any

from lossrev.figures import Expr, Figure, Given, Ledger, Missing, record, total, unknown
from lossrev.methods.bounds import FACTOR
from lossrev.revision.development.calculation import Patterns
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.inputs import EXPERIENCE
from lossrev.revision.experience.segments import Factors, Reported, Segment, segment
from lossrev.revision.history.calculation import History
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Period, Scope


@record
class Pool:
    segments: Mapping[str, Segment]
    reported: Mapping[str, Figure]
    adjusted: Mapping[str, Figure]
    ratios: Mapping[str, Figure]
    loss_change: Figure
    unlimited: Figure | None
    change: Figure
    weight: Figure


@record
class Experience:
    period: Period
    pools: Mapping[str, Pool]
    factors: Factors
    excess_ratio: Figure | None
    losses: Mapping[str, Figure]  # ultimate, at present benefits, for all pools
    indication: Figure

    @property
    def segments(self) -> Mapping[str, Segment]:
        return {name: each for pool in self.pools.values() for name, each in pool.segments.items()}

    @property
    def expected(self) -> Expr:
        return total(pool.adjusted["premium"] for pool in self.pools.values())

    def _reported(self, measure: str) -> list[Figure]:
        return [segment.amounts[measure].reported for segment in self.segments.values()]

    @property
    def stated_ultimates(self) -> list[Figure]:
        return [own for measure in self.losses for own in self._reported(measure) if own.stated]

    @property
    def stated_measures(self) -> list[str]:
        return [m for m in self.losses if any(own.stated for own in self._reported(m))]

    @property
    def is_stated_throughout(self) -> bool:
        """Whether a measure that is stated is so for every segment."""
        return len(self.stated_ultimates) == len(self.segments) * len(self.stated_measures)

    @property
    def develops(self) -> bool:
        return len(self.stated_ultimates) < len(self.segments) * len(self.losses)


@record
class _Loads:
    excess_ratio: Figure | None
    expense: Figure


Experiences = Mapping[Period, Experience]


def calculate(
    book: Ledger,
    scope: Scope,
    settings: Any,
    development: Patterns | None,
    on_level: Mapping[str, Levels],
    expense: Expense,
    history: History,
) -> Experiences:
    filing = book.within("filing", exhibit=next(iter(scope.periods.values())).settings.exhibit)
    is_blend = settings.losses == "blend"
    if is_blend and not settings.paid_weight:
        settings.ask_for("paid_weight", book.problems)
    factors = Factors(
        patterns=development or {},
        levels=on_level,
        paid_weight=filing.input(settings.paid_weight if is_blend else None),
        expected_mod=filing.input(settings.expected_mod),
    )
    loads = _Loads(excess_ratio=filing.input(settings.excess_ratio), expense=expense.factor)
    found = {
        period: _period(book, scope, period, factors, loads, history)
        for period in scope.periods.values()
    }
    if settings.pool_periods and len(found) > 1:
        for period, each in found.items():
            period.weight.formula = each.expected / total(e.expected for e in found.values())
    return found


def _period(
    book: Ledger, scope: Scope, period: Period, factors: Factors, loads: _Loads, history: History
) -> Experience:
    written = period.settings
    book = book.within(f"experience.{period.key}", period.label, exhibit=written.exhibit)
    rows = scope.table(EXPERIENCE).allow("segment", scope.settings.segments)
    rows = rows.where(basis=written.basis, year=written.year)

    pools, pooled = {}, set()
    for name, weight in scope.settings.pools_of(written).items():
        place = weight.source if weight else written.source
        if name not in scope.settings.pools:
            book.problems.add(place, unknown("pool", name, scope.settings.pools))
        segments = {}
        for own in scope.settings.pools.get(name, ()):
            if own in pooled:
                book.problems.add(place, f"{own} would count twice in this period")
                continue
            pooled.add(own)
            given = Reported(scope, period, own, rows.one(segment=own), factors, history)
            segments[own] = segment(book.within(own, scope.name(own)), given, factors)
        part = book.within(f"pool.{name}", f"{scope.name(name)} pool")
        pools[name] = _pool(part, scope, segments, loads, weight)

    losses = {
        measure: book.dollars(
            measure,
            f"Ultimate {of_losses(measure)} of all segments",
            _with_excess(total(pool.adjusted[measure] for pool in pools.values()), loads),
        )
        for measure in scope.measures
    }
    weighted = total(pool.change * pool.weight for pool in pools.values())
    return Experience(
        period=period,
        pools=pools,
        factors=factors,
        excess_ratio=loads.excess_ratio,
        losses=losses,
        indication=book.factor("indication", "Indicated change", weighted, FACTOR),
    )


def of_losses(measure: str) -> str:
    return f"{measure} losses".removeprefix("losses ")


def _with_excess(limited: Expr, loads: _Loads) -> Expr:
    return limited / (1 - loads.excess_ratio) if loads.excess_ratio else limited


def _pool(
    book: Ledger, scope: Scope, segments: Mapping[str, Segment], loads: _Loads, given: Given | None
) -> Pool:
    weight = book.factor("weight", "Weight", given or 1)
    reported, adjusted, ratios = {}, {}, {}
    for measure in ("premium", *scope.measures):
        # Premium is carried as the losses that it expects.
        name, label = ("expected", scope.base) if measure == "premium" else (measure, measure)
        part = book.within(name, label)
        amounts = [segment.amounts[measure] for segment in segments.values()]
        reported[measure] = part.dollars(
            "reported", f"Reported {label}", total(each.reported for each in amounts)
        )
        pooled = total(each.adjusted for each in amounts) if amounts else Missing()
        adjusted[measure] = part.dollars("adjusted", f"Adjusted {label}", pooled)
        if measure != "premium":
            ratio = adjusted[measure] / adjusted["premium"]
            label = f"Pooled ratio to {scope.base}"
            ratios[measure] = part.factor("ratio", label, ratio, carried=True)
    loss_change = book.factor("loss_change", "Change indicated in losses", total(ratios.values()))
    unlimited = None
    if loads.excess_ratio:
        unlimited = book.factor(
            "unlimited", "Change with the excess losses", _with_excess(loss_change, loads)
        )
    change = book.factor(
        "change",
        "Change with loss adjustment expense",
        (unlimited or loss_change) * loads.expense,
        carried=True,
    )
    return Pool(
        segments=segments,
        reported=reported,
        adjusted=adjusted,
        ratios=ratios,
        loss_change=loss_change,
        unlimited=unlimited,
        change=change,
        weight=weight,
    )
