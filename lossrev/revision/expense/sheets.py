"""Loss adjustment expense."""

from collections.abc import Mapping

from lossrev.exhibits import (
    Column,
    Exhibit,
    Line,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    listed,
    total_line,
)
from lossrev.exhibits.referring import at, by_figure
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure
from lossrev.methods.development import Averaging
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.expense.inputs import Settings
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, settings: Settings, expense: Expense) -> list[Exhibit]:
    title = "Loss adjustment expense"
    sheets = [Sheet(title, [_provision(settings, expense)])]
    if expense.ratio:
        sheets = [
            Sheet("Defense and cost containment", [_defense(expense)]),
            Sheet("Adjusting and other expense", [_adjusting(expense)]),
            Sheet("Provision", sheets[0].blocks),
        ]
    return [Exhibit(scope.exhibit("expense"), title, sheets)]


def _provision(settings: Settings, expense: Expense) -> Table:
    defense, adjusting, ratio = expense.defense_ratio, expense.adjusting_ratio, expense.ratio
    lines = [labelled(each) for each in (defense, adjusting, ratio) if each]
    lines.append(labelled(expense.factor, style="result"))
    if expense.present_factor:
        lines.append(labelled(expense.present_factor))
    used = f"The {settings.use.label.lower()}" if ratio else ""
    both = ", weighted equally" * (len(expense.defense) > 1)
    footnotes = {
        defense: f"{used} by {listed(expense.defense)} year{both}.",
        adjusting: f"{used} by calendar year.",
        ratio: f"= {at(defense)} + {at(adjusting)}",
        expense.factor: f"= 1 + {at(ratio)}",
    }
    return Table("", ["Item", "Ratio to losses"], lines, "lines", footnotes=by_figure(footnotes))


def _averages(averages: Mapping[Averaging, Figure]) -> list[Line]:
    return [total_line(way.label, *[None] * 4, mean) for way, mean in averages.items()]


def _defense(expense: Expense) -> Table:
    lines = []
    for basis, defense in expense.defense.items():
        lines.append(heading_line(f"By {basis} year"))
        lines += (
            line(str(year), y.paid, y.to_ultimate, y.ultimate, y.losses, y.ratio)
            for year, y in defense.years.items()
        )
        lines += _averages(defense.averages)
    headings = [
        "Year",
        "Paid expense",
        "Factor to ultimate",
        "Ultimate expense",
        "Ultimate losses",
        "Ratio",
    ]
    footnotes = {"ultimate": "= <paid> × <to_ultimate>", "ratio": "= <ultimate> / <losses>"}
    return Table("", headings, lines, "columns", footnotes=footnotes)


def _adjusting(expense: Expense) -> Table:
    lines = [
        line(str(year), y.losses, y.expense, y.addition, y.loss_adjustment, y.ratio)
        for year, y in expense.adjusting_years.items()
    ]
    ratio = "<expense> / <losses>[ + <addition>]"
    if any(y.loss_adjustment for y in expense.adjusting_years.values()):
        ratio = f"[{ratio}] × <loss_adjustment>"
    if expense.benefit_level:
        lines.append(total_line("Factor to present benefits", *[None] * 4, expense.benefit_level))
        ratio += ". Each average is divided by the factor that brings losses to present benefits."
    table = Table(
        "",
        [
            "Calendar year",
            "Incurred losses",
            "Incurred expense",
            Column("Addition to the ratio", "Adjustments for large deductibles"),
            Column("Adjustment to losses", "Adjustments for large deductibles"),
            "Ratio",
        ],
        lines + _averages(expense.adjusting_averages),
        "columns",
        footnotes={"ratio": f"= {ratio}"},
    )
    return without_empty_columns(table)
