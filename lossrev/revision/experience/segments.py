"""One segment's premium and losses in one period, brought to ultimate at the present level."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, Given, Ledger, Missing, product, record
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.revision.development.calculation import Patterns
from lossrev.revision.development.data import Key
from lossrev.revision.development.inputs import DEVELOPED, PAID
from lossrev.revision.experience.inputs import EXPERIENCE
from lossrev.revision.history.calculation import History, Valuation
from lossrev.revision.history.inputs import HISTORY
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.tables import Row


@record
class Premium:
    standard: Figure
    expense_constant: Figure | None
    expense_constant_share: Figure | None


@record
class Developed:
    """One side of a blend."""

    reported: Figure
    to_ultimate: Figure | None
    ultimate: Figure


@record
class Adjusted:
    reported: Figure  # an ultimate already, if it is blended or stated
    on_level: Figure | None
    to_ultimate: Figure | None
    adjusted: Figure
    ratio: Figure | None
    blended: Mapping[str, Developed]  # by the measure of each pattern
    modification: Figure | None


@record
class Segment:
    premium: Premium | None
    average_mod: Figure | None
    amounts: Mapping[str, Adjusted]  # by measure; "premium" holds the expected losses


@record
class Factors:
    """What brings a period's reported amounts to ultimate at the present level."""

    patterns: Patterns
    levels: Mapping[str, Levels]
    paid_weight: Figure | None
    expected_mod: Figure | None


class Reported:
    """A segment's row of the experience table, and by measure what its empty cells stand for."""

    def __init__(
        self, scope: Scope, period: Period, name: str, row: Row, factors: Factors, history: History
    ) -> None:
        self.scope, self.period, self.name = scope, period, name
        self.row, self._factors = row, factors
        self._elsewhere = self._known_elsewhere(history)

    def cell(self, column: str, advice: str) -> Expr | Given:
        if self.row.has(column) or self.row.source.line is None:  # a missing row is told already
            return self.row[column]
        self.scope.folder.problems.add(self.row.at(column), f"a value is needed here: {advice}")
        return Missing()

    def amount(self, measure: str, column: str) -> Expr | Given:
        if measure in self._elsewhere and not self.row.has(column):
            return self._elsewhere[measure]
        if PAID + column in EXPERIENCE.optional and self.row.has(PAID + column):
            return self.cell(column, 'to use paid losses alone, set losses = "paid"')
        return self.cell(column, "neither segment_history nor a triangle has it")

    def on_level(self, measure: str) -> Figure | None:
        levels = self._factors.levels.get(measure)
        return levels.periods[self.period].factor if levels else None

    def to_ultimate(self, measure: str) -> Figure | None:
        period, problems = self.period, self.scope.folder.problems
        key = Key(period.settings.basis, self.name, measure)
        if pattern := self._factors.patterns.get(key):
            if not (factor := pattern.factor_at(period.report)):
                cause = f"{period.label} needs a factor from report {period.report}"
                problems.add(pattern.settings.at("to_ultimate"), cause)
            return factor
        if (key.basis, measure) != ("accident", "premium"):  # a calendar year's premium is final
            either = measure if measure == "premium" else PAID * measure.startswith(PAID) + "losses"
            cause = f"this period needs a table [development.{key.basis}.{self.name}.{either}]"
            problems.add(period.settings.source, cause)
        return None

    def _known_elsewhere(self, history: History) -> Mapping[str, Expr]:
        """In the segment's history, or else in its triangles."""
        basis, year = self.period.settings.basis, self.period.settings.year
        at = Valuation(self.name, basis, self.scope.settings.valuation.day)
        known: dict[str, Expr] = {}
        if past := history.get(at, {}).get(str(year)):
            for measure, own in {"losses": "total", **{m: m for m in MEASURES}}.items():
                known[PAID + measure] = paid = past.losses[own, "paid"]
                known[measure] = paid + past.losses[own, "case"]
            return known | {"premium": past.standard_premium}
        if self.scope.table(HISTORY).broken:
            return dict.fromkeys(DEVELOPED, Missing())
        for measure in DEVELOPED:
            if not (pattern := self._factors.patterns.get(Key(basis, self.name, measure))):
                continue
            by_report = pattern.triangle.rows.get(year, {}) if pattern.triangle else {}
            if self.period.report in by_report:
                known[measure] = by_report[self.period.report]
            elif pattern.settings.use and not (pattern.triangle or pattern.steps):
                known[measure] = Missing()  # its lack of data is told already
        return known


def segment(book: Ledger, given: Reported, factors: Factors) -> Segment:
    average_mod = modification = None
    if factors.expected_mod:
        written = given.cell("average_mod", "filing.toml has `expected_mod`")
        average_mod = book.factor("average_mod", "Average experience modification", written)
        modification = book.factor(
            "modification", "Modification adjustment", factors.expected_mod / average_mod
        )
    premium, expected = _expected(book, given, modification)
    amounts = {"premium": expected}
    for measure in given.scope.measures:
        part = book.within(measure, measure)
        amounts[measure] = _losses(part, given, measure, factors.paid_weight, expected.adjusted)
    return Segment(premium=premium, average_mod=average_mod, amounts=amounts)


def _adjusted(book: Ledger, *terms: Figure | None) -> Figure:
    return book.dollars("adjusted", "Adjusted amount", product(filter(None, terms)), carried=True)


def _expected(
    book: Ledger, given: Reported, modification: Figure | None
) -> tuple[Premium | None, Adjusted]:
    scope, part = given.scope, book.within("expected", given.scope.base)
    is_stated = scope.settings.premium == "present_level"
    is_final = is_stated and not (scope.loss_ratio or modification)
    premium = None
    if scope.settings.premium == "standard":
        premium, reported = _from_standard_premium(book, given)
    else:
        label = "Ultimate premium at present level" if is_stated else "Premium"
        amount = (
            given.cell("premium", "it is stated")
            if is_stated
            else given.amount("premium", "premium")
        )
        own, name = (part, "adjusted") if is_final else (book, "premium")
        reported = own.dollars(name, label, amount, NOT_NEGATIVE)
        if is_stated:
            reported.as_stated(given.row.key("source") or "")
        if scope.loss_ratio:
            premium = Premium(standard=reported, expense_constant=None, expense_constant_share=None)
            reported = book.dollars(
                "expected.reported", "Expected losses", reported * scope.loss_ratio
            )
    on_level = given.on_level("premium")
    to_ultimate = None if is_stated else given.to_ultimate("premium")
    return premium, Adjusted(
        reported=reported,
        on_level=on_level,
        to_ultimate=to_ultimate,
        adjusted=reported
        if is_final
        else _adjusted(part, reported, on_level, to_ultimate, modification),
        ratio=None,
        blended={},
        modification=modification,
    )


def _from_standard_premium(book: Ledger, given: Reported) -> tuple[Premium | None, Figure]:
    row, part = given.row, book.within("expected")
    if row.has("expected_losses"):
        if any(map(row.has, ("standard_premium", "expense_constant", "expense_constant_share"))):
            cause = "give the premium or the expected losses, not both"
            book.problems.add(row.at("expected_losses"), cause)
        return None, part.input(row["expected_losses"], "reported").as_reported()
    if row.has("premium") and not row.has("standard_premium"):
        cause = 'say in filing.toml what this is: premium = "reported" or "present_level"'
        book.problems.add(row.at("premium"), cause)
        return None, part.dollars("reported", "Expected losses", Missing())

    amount = given.amount("premium", "standard_premium")
    standard = book.dollars("standard_premium", "Standard premium", amount, NOT_NEGATIVE)
    constant, share = None, book.input(row.get("expense_constant_share"))
    if share and row.has("expense_constant"):
        cause = "give the expense constant as an amount or as a share, not both"
        book.problems.add(row.at("expense_constant"), cause)
    if not share:
        written = given.cell("expense_constant", "0 for none, unless a share is given")
        constant = book.dollars("expense_constant", "Expense constant", written)
    net = standard * (1 - share) if share else standard - constant
    premium = Premium(standard=standard, expense_constant=constant, expense_constant_share=share)
    return premium, part.dollars("reported", "Expected losses", net * given.scope.loss_ratio)


def _losses(
    book: Ledger, given: Reported, measure: str, paid_weight: Figure | None, expected: Figure
) -> Adjusted:
    def reported(of: str) -> Figure:
        name, label = (
            ("reported", "Paid and case losses") if of == measure else ("paid", "Paid losses")
        )
        return book.dollars(name, label, given.amount(of, of))

    def developed(of: str) -> Developed:
        amount, factor = reported(of), given.to_ultimate(of)
        name, label = amount.id.rpartition(".")[2], f"Ultimate from {amount.label.lower()}"
        ultimate = book.dollars(f"{name}_ultimate", label, amount * factor)
        return Developed(reported=amount, to_ultimate=factor, ultimate=ultimate)

    blended, to_ultimate = {}, None
    if stated := given.row.get(f"ultimate_{measure}"):
        amount = book.input(stated)
    elif paid_weight:
        blended = {of: developed(of) for of in (PAID + measure, measure)}
        paid, paid_and_case = (each.ultimate for each in blended.values())
        blend = paid * paid_weight + paid_and_case * (1 - paid_weight)
        amount = book.dollars("ultimate", "Blended ultimate", blend, NOT_NEGATIVE)
    else:
        of = PAID + measure if given.scope.settings.losses == "paid" else measure
        amount, to_ultimate = reported(of), given.to_ultimate(of)

    on_level = given.on_level(measure)
    adjusted = _adjusted(book, amount, on_level, to_ultimate)
    return Adjusted(
        reported=amount,
        on_level=on_level,
        to_ultimate=to_ultimate,
        adjusted=adjusted,
        ratio=book.factor("ratio", f"Ratio to {given.scope.base}", adjusted / expected),
        blended=blended,
        modification=None,
    )
