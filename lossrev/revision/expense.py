"""Loss adjustment expense: defense and cost containment, plus adjusting and other."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Figure, Ledger, Missing, average, record
from lossrev.methods.bounds import (
    ABOVE_ZERO,
    DEVELOPMENT,
    LOADING,
    MODEST_CHANGE,
    NOT_NEGATIVE,
    RATIO,
    SHARE,
)
from lossrev.methods.development import Averaging
from lossrev.revision import tables
from lossrev.revision.scope import Scope
from lossrev.revision.settings import BASES
from lossrev.revision.years import years_through
from lossrev.tables import Row, Table


@record
class DefenseYear:
    paid: Figure
    to_ultimate: Figure
    ultimate: Figure
    losses: Figure
    ratio: Figure


@record
class AdjustingYear:
    losses: Figure
    expense: Figure
    addition: Figure | None
    loss_adjustment: Figure | None
    ratio: Figure


@record
class Defense:
    years: Mapping[int, DefenseYear]
    averages: Mapping[Averaging, Figure]


@record
class Expense:
    defense: Mapping[str, Defense]  # by basis
    adjusting_years: Mapping[int, AdjustingYear]
    adjusting_averages: Mapping[Averaging, Figure]
    benefit_level: Figure | None
    defense_ratio: Figure
    adjusting_ratio: Figure
    ratio: Figure
    factor: Figure
    present_factor: Figure | None


def loss_adjustment_expense(book: Ledger, scope: Scope) -> Expense:
    settings = scope.settings.expense
    book = book.within("expense", exhibit=scope.settings.exhibits.expense)
    ways = list(dict.fromkeys([*settings.averages, settings.use]))
    longest = max(way.latest or 1 for way in ways)

    def years(rows: Table, latest: int) -> range:
        return years_through(rows, latest, "expense.latest_year", longest)

    defense = {}
    table = scope.table(tables.DEFENSE).allow("basis", BASES).needed()
    for basis, rows in table.by("basis").items():
        part = book.within(f"defense.{basis}", f"defense, {basis} year")
        by_year = {
            year: _defense_year(part.within(year, str(year)), rows.one(year=year))
            for year in years(rows, settings.latest_year - (basis == "policy"))
        }
        defense[basis] = Defense(
            by_year, _averages(part, ways, [y.ratio for y in by_year.values()])
        )

    part, rows = book.within("adjusting", "adjusting"), scope.table(tables.ADJUSTING)
    adjusting = {
        year: _adjusting_year(part.within(year, str(year)), rows.one(year=year), rows)
        for year in years(rows, settings.latest_year)
    }
    level = settings.benefit_level and part.factor(
        "benefit_level", "Factor to bring losses to present benefits", settings.benefit_level
    )
    adjusting_averages = _averages(part, ways, [y.ratio for y in adjusting.values()], level)

    chosen = [each.averages[settings.use] for each in defense.values()]
    defense_ratio = book.within("defense").factor(
        "ratio", "Defense and cost containment", average(chosen or [Missing()]), carried=True
    )
    adjusting_ratio = book.within("adjusting").factor(
        "ratio", "Adjusting and other", adjusting_averages[settings.use], carried=True
    )
    ratio = book.factor("ratio", "Loss adjustment expense ratio", defense_ratio + adjusting_ratio)
    factor = book.factor("factor", "Loss adjustment expense factor", 1 + ratio)
    present = settings.present_factor and book.factor(
        "present_factor", "Factor in the present loss costs", settings.present_factor
    )
    book.hold(SHARE, defense_ratio, adjusting_ratio, ratio)
    book.hold(MODEST_CHANGE, level, factor, present)
    return Expense(
        defense=defense,
        adjusting_years=adjusting,
        adjusting_averages=adjusting_averages,
        benefit_level=level,
        defense_ratio=defense_ratio,
        adjusting_ratio=adjusting_ratio,
        ratio=ratio,
        factor=factor,
        present_factor=present,
    )


def _averages(
    book: Ledger, ways: Sequence[Averaging], ratios: Sequence[Figure], level: Figure | None = None
) -> Mapping[Averaging, Figure]:
    averages = {}
    for way in ways:
        mean = way.of_ratios(ratios)
        averages[way] = book.factor(way.name, way.label, mean / level if level else mean)
    return averages


def _defense_year(book: Ledger, row: Row) -> DefenseYear:
    paid = book.dollars("paid", "Paid expense", row["paid"])
    to_ultimate = book.factor("to_ultimate", "Factor to ultimate", row["to_ultimate"])
    ultimate = book.dollars("ultimate", "Ultimate expense", paid * to_ultimate)
    losses = book.dollars("losses", "Ultimate losses", row["ultimate_losses"])
    ratio = book.factor("ratio", "Ratio to losses", ultimate / losses)
    book.hold(NOT_NEGATIVE, paid)
    book.hold(DEVELOPMENT, to_ultimate)
    book.hold(ABOVE_ZERO, losses)
    return DefenseYear(
        paid=paid, to_ultimate=to_ultimate, ultimate=ultimate, losses=losses, ratio=ratio
    )


def _adjusting_year(book: Ledger, row: Row, rows: Table) -> AdjustingYear:
    """The two adjustments, for large deductibles, are given for every year or for none."""

    def adjustment(column: str, label: str) -> Figure | None:
        used = any(other.has(column) for other in rows)
        return book.factor(column, label, row[column]) if used else None

    losses = book.dollars("losses", "Incurred losses", row["losses"])
    expense = book.dollars("expense", "Incurred expense", row["expense"])
    addition = adjustment("addition", "Addition to the ratio")
    loss_adjustment = adjustment("loss_adjustment", "Adjustment to losses")
    formula = expense / losses + addition if addition else expense / losses
    ratio = book.factor(
        "ratio", "Ratio to losses", formula * loss_adjustment if loss_adjustment else formula
    )
    book.hold(ABOVE_ZERO, losses)
    book.hold(NOT_NEGATIVE, expense)
    book.hold(LOADING, addition)
    book.hold(RATIO, loss_adjustment)
    return AdjustingYear(
        losses=losses,
        expense=expense,
        addition=addition,
        loss_adjustment=loss_adjustment,
        ratio=ratio,
    )
