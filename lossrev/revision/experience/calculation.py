"""Experience (Exhibits B and C): each period's ultimate losses over its expected losses."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, Given, Ledger, Missing, product, record, total, unknown
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE
from lossrev.revision.development.calculation import Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.inputs import EXPERIENCE
from lossrev.revision.history.calculation import History, Valuation
from lossrev.revision.history.inputs import HISTORY
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.tables import Row

# By measure: its part in ids, and its words. Premium is carried as the losses that it expects.
_PARTS = {
    "premium": ("expected", "expected losses"),
    "indemnity": ("indemnity", "indemnity"),
    "medical": ("medical", "medical"),
}


@record
class Premium:
    standard: Figure
    expense_constant: Figure | None
    expense_constant_share: Figure | None


@record
class Adjusted:
    reported: Figure
    on_level: Figure
    to_ultimate: Figure | None
    adjusted: Figure
    ratio: Figure | None


@record
class Segment:
    premium: Premium | None
    amounts: Mapping[str, Adjusted]  # by measure; "premium" holds the expected losses


@record
class Pool:
    segments: Mapping[str, Segment]
    reported: Mapping[str, Figure]
    adjusted: Mapping[str, Figure]
    ratios: Mapping[str, Figure]
    loss_change: Figure
    change: Figure
    weight: Figure


@record
class Experience:
    period: Period
    pools: Mapping[str, Pool]
    losses: Mapping[str, Figure]  # ultimate, at present benefits, for all pools
    indication: Figure

    @property
    def segments(self) -> Mapping[str, Segment]:
        return {name: each for pool in self.pools.values() for name, each in pool.segments.items()}


@record
class Factors:
    """What brings a period's reported amounts to ultimate at the present level."""

    patterns: Patterns
    levels: Mapping[str, Levels]
    expense: Figure


@record
class _Reported:
    """A segment's row of the experience table, and by measure what its empty cells stand for."""

    segment: str
    row: Row
    elsewhere: Mapping[str, Expr]

    def cell(self, book: Ledger, column: str, advice: str) -> Expr | Given:
        if self.row.has(column) or self.row.source.line is None:  # a missing row is told already
            return self.row[column]
        book.problems.add(self.row.at(column), f"a value is needed here: {advice}")
        return Missing()

    def amount(self, book: Ledger, measure: str, column: str) -> Expr | Given:
        if measure in self.elsewhere and not self.row.has(column):
            return self.elsewhere[measure]
        return self.cell(book, column, "neither segment_history nor a triangle has it")


Experiences = Mapping[Period, Experience]


def calculate(
    book: Ledger,
    scope: Scope,
    development: Patterns,
    on_level: Mapping[str, Levels],
    expense: Expense,
    history: History,
) -> Experiences:
    factors = Factors(patterns=development, levels=on_level, expense=expense.factor)
    return {
        period: _period(book, scope, period, factors, history) for period in scope.periods.values()
    }


def _period(
    book: Ledger, scope: Scope, period: Period, factors: Factors, history: History
) -> Experience:
    written = period.settings
    book = book.within(f"experience.{period.key}", period.label, exhibit=written.exhibit)
    rows = scope.table(EXPERIENCE).allow("segment", scope.settings.segments)
    rows = rows.where(basis=written.basis, year=written.year)

    pools, pooled = {}, set()
    for name, weight in written.pools.items():
        if name not in scope.settings.pools:
            book.problems.add(weight.source, unknown("pool", name, scope.settings.pools))
        segments = {}
        for segment in scope.settings.pools.get(name, ()):
            if segment in pooled:
                book.problems.add(weight.source, f"{segment} would count twice in this period")
                continue
            pooled.add(segment)
            elsewhere = _known_elsewhere(scope, period, segment, factors.patterns, history)
            amounts = _Reported(segment=segment, row=rows.one(segment=segment), elsewhere=elsewhere)
            part = book.within(segment, scope.name(segment))
            segments[segment] = _segment(part, scope, period, factors, amounts)
        part = book.within(f"pool.{name}", f"{scope.name(name)} pool")
        pools[name] = _pool(
            part, segments, factors.expense, part.factor("weight", "Weight", weight)
        )

    losses = {
        measure: book.dollars(
            measure,
            f"Ultimate {measure} losses of all segments",
            total(pool.adjusted[measure] for pool in pools.values()),
        )
        for measure in MEASURES
    }
    weighted = total(pool.change * pool.weight for pool in pools.values())
    indication = book.factor("indication", "Indicated change", weighted, FACTOR)
    return Experience(period=period, pools=pools, losses=losses, indication=indication)


def _known_elsewhere(
    scope: Scope, period: Period, segment: str, patterns: Patterns, history: History
) -> Mapping[str, Expr]:
    """A period's amounts in the segment's history, or else in its triangles."""
    basis, year = period.settings.basis, period.settings.year
    at = Valuation(segment, basis, scope.settings.valuation.day)
    if past := history.get(at, {}).get(str(year)):
        losses = {m: past.losses[m, "paid"] + past.losses[m, "case"] for m in MEASURES}
        return {"premium": past.standard_premium, **losses}
    if scope.table(HISTORY).broken:
        return dict.fromkeys(_PARTS, Missing())
    known: dict[str, Expr] = {}
    for measure in _PARTS:
        if not (pattern := patterns.get(Key(basis, segment, measure))):
            continue
        if pattern.triangle and (amount := pattern.triangle.rows.get(year, {}).get(period.report)):
            known[measure] = amount
        elif not pattern.triangle and not pattern.steps:  # its lack of data is told already
            known[measure] = Missing()
    return known


def _segment(
    book: Ledger, scope: Scope, period: Period, factors: Factors, given: _Reported
) -> Segment:
    premium, expected = _expected_losses(book, given, scope.loss_ratio)
    amounts: dict[str, Adjusted] = {}
    for measure, (name, label) in _PARTS.items():
        part = book.within(name, label)
        if measure == "premium":
            reported = expected
        else:
            amount = given.amount(book, measure, measure)
            reported = part.dollars("reported", "Paid and case losses", amount)

        on_level = factors.levels[measure].periods[period].factor
        to_ultimate = _to_ultimate(scope, period, factors.patterns, given.segment, measure)
        at_ultimate = product(filter(None, (reported, on_level, to_ultimate)))
        adjusted = part.dollars("adjusted", "Adjusted amount", at_ultimate, carried=True)
        ratio = None
        if measure != "premium":
            expected_now = amounts["premium"].adjusted
            ratio = part.factor("ratio", "Ratio to expected losses", adjusted / expected_now)
        amounts[measure] = Adjusted(
            reported=reported,
            on_level=on_level,
            to_ultimate=to_ultimate,
            adjusted=adjusted,
            ratio=ratio,
        )
    return Segment(premium, amounts)


def _expected_losses(
    book: Ledger, given: _Reported, loss_ratio: Figure
) -> tuple[Premium | None, Figure]:
    row, part, label = given.row, book.within("expected"), "Expected losses"
    premium_columns = ("standard_premium", "expense_constant", "expense_constant_share")
    if row.has("expected_losses"):
        if any(map(row.has, premium_columns)):
            cause = "give the premium or the expected losses, not both"
            book.problems.add(row.at("expected_losses"), cause)
        return None, part.input(row["expected_losses"], "reported").as_reported()

    amount = given.amount(book, "premium", "standard_premium")
    standard = book.dollars("standard_premium", "Standard premium", amount, NOT_NEGATIVE)
    if row.has("expense_constant_share"):
        if row.has("expense_constant"):
            cause = "give the expense constant as an amount or as a share, not both"
            book.problems.add(row.at("expense_constant"), cause)
        share = book.input(row["expense_constant_share"])
        premium, net = (
            Premium(standard=standard, expense_constant=None, expense_constant_share=share),
            standard * (1 - share),
        )
    else:
        written = given.cell(book, "expense_constant", "0 for none, unless a share is given")
        constant = book.dollars("expense_constant", "Expense constant", written)
        premium, net = (
            Premium(standard=standard, expense_constant=constant, expense_constant_share=None),
            standard - constant,
        )
    return premium, part.dollars("reported", label, net * loss_ratio)


def _to_ultimate(
    scope: Scope, period: Period, patterns: Patterns, segment: str, measure: str
) -> Figure | None:
    key = Key(period.settings.basis, segment, measure)
    if key in patterns:
        return patterns[key].factor_at(period.report)
    if (key.basis, measure) != ("accident", "premium"):  # a calendar year's premium is final
        table = key._replace(measure="premium" if measure == "premium" else "losses")
        cause = f"this period needs a table [development.{'.'.join(table)}]"
        scope.folder.problems.add(period.settings.source, cause)
    return None


def _pool(book: Ledger, segments: Mapping[str, Segment], expense: Figure, weight: Figure) -> Pool:
    reported, adjusted, ratios = {}, {}, {}
    for measure, (name, label) in _PARTS.items():
        part = book.within(name, label)
        amounts = [segment.amounts[measure] for segment in segments.values()]
        reported[measure] = part.dollars(
            "reported", f"Reported {label}", total(each.reported for each in amounts)
        )
        pooled = total(each.adjusted for each in amounts) if amounts else Missing()
        adjusted[measure] = part.dollars("adjusted", f"Adjusted {label}", pooled)
        if measure != "premium":
            ratio = adjusted[measure] / adjusted["premium"]
            ratios[measure] = part.factor(
                "ratio", "Pooled ratio to expected losses", ratio, carried=True
            )
    loss_change = book.factor("loss_change", "Change indicated in losses", total(ratios.values()))
    change = book.factor(
        "change", "Change with loss adjustment expense", loss_change * expense, carried=True
    )
    return Pool(
        segments=segments,
        reported=reported,
        adjusted=adjusted,
        ratios=ratios,
        loss_change=loss_change,
        change=change,
        weight=weight,
    )
