"""Loss adjustment expense (Exhibit F): defense and cost containment, plus adjusting and other."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field

from lossrev.figures import Figure, Ledger, Missing, average, record
from lossrev.methods.bounds import MODEST_CHANGE, SHARE
from lossrev.methods.development import Averaging
from lossrev.revision.expense.inputs import ADJUSTING, DEFENSE, Settings
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.years import years_through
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
    factor: Figure
    present_factor: Figure | None
    # The workings, which a stated factor lacks.
    defense: Mapping[str, Defense] = field(default_factory=dict)  # by basis
    adjusting_years: Mapping[int, AdjustingYear] = field(default_factory=dict)
    adjusting_averages: Mapping[Averaging, Figure] = field(default_factory=dict)
    benefit_level: Figure | None = None
    defense_ratio: Figure | None = None
    adjusting_ratio: Figure | None = None
    ratio: Figure | None = None


def calculate(book: Ledger, scope: Scope, settings: Settings) -> Expense:
    book = book.within("expense")
    if factor := book.input(settings.factor):
        return Expense(factor=factor, present_factor=book.input(settings.present_factor))
    ways = list(dict.fromkeys([*settings.averages, settings.use]))
    longest = max(way.latest or 1 for way in ways)

    def by_year(book: Ledger, rows: Table, latest: int) -> Iterator[tuple[int, Ledger, Row]]:
        for year in years_through(rows, latest, "expense.latest_year", longest):
            yield year, book.within(year, str(year)), rows.one(year=year)

    defense = {}
    for basis, rows in scope.table(DEFENSE).needed().by("basis").items():
        part = book.within(f"defense.{basis}", f"defense, {basis} year")
        latest = settings.latest_year - (basis == "policy")
        years = {year: _defense_year(own, row) for year, own, row in by_year(part, rows, latest)}
        averages = _averages(part, ways, [each.ratio for each in years.values()])
        defense[basis] = Defense(years=years, averages=averages)

    part, rows = book.within("adjusting", "adjusting"), scope.table(ADJUSTING)
    adjusting = {
        year: _adjusting_year(own, row)
        for year, own, row in by_year(part, rows, settings.latest_year)
    }
    level = part.input(settings.benefit_level)
    adjusting_averages = _averages(part, ways, [each.ratio for each in adjusting.values()], level)

    chosen = average([each.averages[settings.use] for each in defense.values()] or [Missing()])
    defense_ratio = book.factor(
        "defense.ratio", "Defense and cost containment", chosen, SHARE, carried=True
    )
    adjusting_ratio = book.factor(
        "adjusting.ratio",
        "Adjusting and other",
        adjusting_averages[settings.use],
        SHARE,
        carried=True,
    )
    ratio = book.factor(
        "ratio", "Loss adjustment expense ratio", defense_ratio + adjusting_ratio, SHARE
    )
    return Expense(
        defense=defense,
        adjusting_years=adjusting,
        adjusting_averages=adjusting_averages,
        benefit_level=level,
        defense_ratio=defense_ratio,
        adjusting_ratio=adjusting_ratio,
        ratio=ratio,
        factor=book.factor("factor", "Loss adjustment expense factor", 1 + ratio, MODEST_CHANGE),
        present_factor=book.input(settings.present_factor),
    )


def _defense_year(book: Ledger, row: Row) -> DefenseYear:
    paid, to_ultimate = book.input(row["paid"]), book.input(row["to_ultimate"])
    ultimate = book.dollars("ultimate", "Ultimate expense", paid * to_ultimate)
    losses = book.input(row["ultimate_losses"])
    ratio = book.factor("ratio", "Ratio to losses", ultimate / losses)
    return DefenseYear(
        paid=paid, to_ultimate=to_ultimate, ultimate=ultimate, losses=losses, ratio=ratio
    )


def _adjusting_year(book: Ledger, row: Row) -> AdjustingYear:
    losses, expense = book.input(row["losses"]), book.input(row["expense"])
    addition = book.input(row.get("addition"))
    loss_adjustment = book.input(row.get("loss_adjustment"))
    ratio = book.factor("ratio", "Ratio to losses", (expense / losses + addition) * loss_adjustment)
    return AdjustingYear(
        losses=losses,
        expense=expense,
        addition=addition,
        loss_adjustment=loss_adjustment,
        ratio=ratio,
    )


def _averages(
    book: Ledger, ways: Sequence[Averaging], ratios: Sequence[Figure], level: Figure | None = None
) -> Mapping[Averaging, Figure]:
    return {way: book.factor(way.name, way.label, way.of_ratios(ratios) / level) for way in ways}
