"""A segment's premium and losses by year at each valuation, as the carriers reported them."""

from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from lossrev.figures import Figure, Ledger, record
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.revision import tables
from lossrev.revision.scope import Scope
from lossrev.revision.settings import BASES, MEASURES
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


def history(book: Ledger, scope: Scope) -> History:
    table = scope.table(tables.HISTORY, needed=False).allow("basis", BASES)
    found: dict[Valuation, dict[str, HistoryYear]] = {}
    for row in table.allow("segment", scope.settings.segments):
        at = Valuation(row.text("segment"), row.text("basis"), row["valuation"].day)
        year = row.text("year")
        if not year.isdecimal() and year != "calendar":
            book.problems.add(row.at("year"), f"expected a year or 'calendar', found '{year}'")
        label = "calendar year" if year == "calendar" else f"{at.basis} year {year}"
        part = book.within(
            f"history.{at.segment}.{at.basis}.{at.day.year}.{year}",
            f"{scope.name(at.segment)}, {label} at {at.day}",
            exhibit=scope.settings.exhibits.history,
        )
        own = found.setdefault(at, {})[year] = _year(part, row)
        if year != "calendar":  # whose row holds changes; and a case reserve may await a recovery
            to_date = (amount for (_, stage), amount in own.losses.items() if stage != "case")
            book.hold(NOT_NEGATIVE.in_files, own.standard_premium, *to_date)
    return found


def _year(book: Ledger, row: Row) -> HistoryYear:
    def read(column: str) -> Figure:
        return book.dollars(column, column.replace("_", " ").capitalize(), row[column])

    standard, net = read("standard_premium"), read("net_premium")
    losses = {(m, stage): read(f"{m}_{stage}") for m in MEASURES for stage in tables.STAGES}
    for stage in tables.STAGES:
        column = f"total_{stage}"
        both = losses["indemnity", stage] + losses["medical", stage]
        losses["total", stage] = book.dollars(column, f"Total {stage}", both)
        losses["total", stage].control = row[column] if row.has(column) else None
    return HistoryYear(standard_premium=standard, net_premium=net, losses=losses)
