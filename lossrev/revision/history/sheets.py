"""A sheet for each valuation."""

from collections.abc import Iterator

from lossrev.exhibits import Column, Exhibit, Sheet, Table, line, long_date, total_line
from lossrev.revision.history.calculation import History
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, history: History) -> Iterator[Exhibit]:
    for at, years in history.items():
        columns = next(iter(years.values())).losses
        headings: list[str | Column] = [
            "Year",
            Column("Standard", "Premium"),
            Column("Net", "Premium"),
        ]
        headings += (Column(stage.capitalize(), measure.capitalize()) for measure, stage in columns)
        lines = [
            (line if year.isdecimal() else total_line)(
                year.capitalize(), own.standard_premium, own.net_premium, *own.losses.values()
            )
            for year, own in years.items()
        ]
        note = "Case is the case reserve, and total is indemnity plus medical."
        note += " The calendar line is the change during the year." * ("calendar" in years)
        table = Table("", headings, lines, notes=[note])
        title = f"{scope.name(at.segment)} experience"
        sheet = Sheet(
            f"Experience by {at.basis} year, valued {long_date(at.day)}",
            [table],
            scope.name(at.segment),
        )
        yield Exhibit(scope.exhibit("history"), title, [sheet])
