"""A segment's premium and losses by year at each valuation, as reported (Appendix D)."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from lossrev.figures import Figure, Ledger, record
from lossrev.revision.history.inputs import HISTORY, STAGES
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.tables import Row


class Valuation(NamedTuple):
    segment: str
    basis: str
    day: date


@record
class HistoryYear:
    standard_premium: Figure
    net_premium: Figure
    losses: Mapping[tuple[str, str], Figure]  # by measure (or "total") and stage


History = Mapping[Valuation, Mapping[str, HistoryYear]]


def calculate(book: Ledger, scope: Scope) -> History:
    found: dict[Valuation, dict[str, HistoryYear]] = {}
    for row in scope.table(HISTORY).allow("segment", scope.settings.segments):
        at = Valuation(row.text("segment"), row.text("basis"), row["valuation"].day)
        year = row.text("year")
        if not year.isdecimal() and year != "calendar":
            book.problems.add(row.at("year"), f"expected a year or 'calendar', found '{year}'")
        label = "calendar year" if year == "calendar" else f"{at.basis} year {year}"
        part = book.within(
            f"history.{at.segment}.{at.basis}.{at.day.year}.{year}",
            f"{scope.name(at.segment)}, {label} at {at.day}",
        )
        found.setdefault(at, {})[year] = _year(part, row)
    return found


def _year(book: Ledger, row: Row) -> HistoryYear:
    def read(column: str) -> Figure:
        if row.text("year") == "calendar":  # its row holds changes, which may be negative
            unbounded = row[column]._replace(declared=None)
            return book.dollars(column, HISTORY.declared[column].label, unbounded)
        return book.input(row[column])

    standard, net = read("standard_premium"), read("net_premium")
    losses = {(m, stage): read(f"{m}_{stage}") for m in MEASURES for stage in STAGES}
    for stage in STAGES:
        column = f"total_{stage}"
        both = losses["indemnity", stage] + losses["medical", stage]
        losses["total", stage] = book.dollars(column, f"Total {stage}", both)
        losses["total", stage].control = row.get(column)
    return HistoryYear(standard_premium=standard, net_premium=net, losses=losses)
