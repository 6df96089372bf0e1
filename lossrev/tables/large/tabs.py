"""Which of a workbook's sheets hold the table, and what is said of the others."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from lossrev.figures import Source, refusal
from lossrev.tables.csv_rows import Line
from lossrev.tables.labels import NUMBER_ALONE
from lossrev.tables.large.sheets import nothing_in
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading
from lossrev.tables.spellings import date_readings
from lossrev.tables.stacked import Top, find_top
from lossrev.tables.workbooks import Workbook

EVERY_SHEET = "*"  # which no sheet can be named
IsTable: TypeAlias = Callable[[Sequence[str]], bool]  # by its headings
_SERIAL = re.compile(r"\d{5}(\.\d*)?")  # more often an amount than a date


class Tab(NamedTuple):
    rows: list[Line]  # its first
    top: Top

    @property
    def has_records(self) -> bool:
        """Rows with a date and an amount, as a cover or a summary by year has not."""
        return any(_is_record(row) for _, row in self.rows[self.top.last + 1 :] or self.rows)


class Tabs(NamedTuple):
    chosen: dict[str, Tab]
    notes: list[str]
    warnings: list[str]


def chosen_tabs(
    book: Workbook, file: str, is_heading: IsHeading, is_table: IsTable, reading: Reading
) -> Tabs:
    def tabs_of(sheet: str) -> dict[str, Tab]:
        tops = book.tops(sheet, reading.cells).items()
        return {name: Tab(top, find_top([row for _, row in top], is_heading)) for name, top in tops}

    every = reading.sheet == EVERY_SHEET
    tabs = tabs_of("" if every else reading.sheet)
    if not tabs:
        raise refusal(Source(file), nothing_in(reading))
    tables = [name for name, tab in tabs.items() if is_table(tab.top.headings)]
    filled = [name for name in tables if tabs[name].rows[tabs[name].top.last + 1 :]]
    chosen = [name for name, tab in tabs.items() if name in filled or (every and tab.has_records)]
    chosen = chosen or [max(tabs, key=lambda name: sum(map(is_heading, tabs[name].top.headings)))]
    if chosen[1:] and not every:
        cause = f"{len(chosen)} sheets look like loss runs; {reading.advice('sheet', *chosen[:10])}"
        raise refusal(Source(file), f'{cause}, or --sheet "{EVERY_SHEET}" to read them all')

    if every or not reading.sheet:
        for name in book.hidden:
            tabs |= tabs_of(name)
    doubts = {
        name: "is hidden, and is not read; unhide it if its claims belong with the others"
        if name in book.hidden
        else "is not read, since its headings are not a loss run's, but it has dates and amounts; "
        f'if they are claims, give it the header of the others, and pass --sheet "{EVERY_SHEET}"'
        for name, tab in tabs.items()
        if name not in chosen and tab.has_records
    }
    others = ", ".join(f"'{name}'" for name in book.names if name not in (*chosen, *doubts))
    return Tabs(
        chosen={name: tabs[name] for name in chosen},
        notes=[f"{file}: sheets not read: {others}"] if others else [],
        warnings=[f"{file}: the sheet '{name}' {doubt}" for name, doubt in doubts.items()],
    )


def _is_record(row: Sequence[str]) -> bool:
    cells = [text for text in row if text]
    days = [text for text in cells if date_readings(text) and not _SERIAL.fullmatch(text)]
    has_amount = any(re.match(NUMBER_ALONE, text) for text in cells if text not in days)
    return len(cells) > 2 and bool(days) and has_amount and not cells[0].endswith(":")
