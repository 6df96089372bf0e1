"""Loss adjustment expense."""

from collections.abc import Mapping

from lossrev.exhibits import Exhibit, Line, Sheet, Table, labelled, line, total_line
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure
from lossrev.methods.development import Averaging
from lossrev.revision.expense.calculation import Defense, Expense
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, expense: Expense) -> list[Exhibit]:
    ratios = expense.defense_ratio, expense.adjusting_ratio, expense.ratio
    lines = [labelled(ratio) for ratio in ratios if ratio]
    lines.append(labelled(expense.factor, style="result"))
    if expense.present_factor:
        lines.append(labelled(expense.present_factor))
    result = Table("Provision", ["Item", "Ratio"], lines, numbered="lines")
    defense = [_defense(*each) for each in expense.defense.items()]
    adjusting = [_adjusting(expense)] if expense.adjusting_years else []
    last = "Adjusting and other expense, and the provision" if adjusting else "The provision"
    pages = {"Defense and cost containment": defense, last: [*adjusting, result]}
    sheets = [Sheet(title, tables) for title, tables in pages.items() if tables]
    return [Exhibit(scope.exhibit("expense"), "Loss adjustment expense", sheets)]


def _averages(averages: Mapping[Averaging, Figure]) -> list[Line]:
    return [total_line(way.label, *[None] * 4, mean) for way, mean in averages.items()]


def _defense(basis: str, defense: Defense) -> Table:
    lines = [
        line(str(year), y.paid, y.to_ultimate, y.ultimate, y.losses, y.ratio)
        for year, y in defense.years.items()
    ]
    headings = [
        "Year",
        "Paid expense",
        "Factor to ultimate",
        "Ultimate expense",
        "Ultimate losses",
        "Ratio",
    ]
    return Table(f"By {basis} year", headings, lines + _averages(defense.averages), "columns")


def _adjusting(expense: Expense) -> Table:
    lines = [
        line(str(year), y.losses, y.expense, y.addition, y.loss_adjustment, y.ratio)
        for year, y in expense.adjusting_years.items()
    ]
    notes = []
    if expense.benefit_level:
        lines.append(total_line("Benefit level factor", *[None] * 4, expense.benefit_level))
        notes.append("Each average is divided by the benefit level factor.")
    table = Table(
        "By calendar year",
        [
            "Year",
            "Incurred losses",
            "Incurred expense",
            "Addition to the ratio",
            "Adjustment to losses",
            "Ratio",
        ],
        lines + _averages(expense.adjusting_averages),
        "columns",
        notes=notes,
    )
    return without_empty_columns(table)
