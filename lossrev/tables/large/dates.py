"""Columns of dates. They are parsed last, when the whole file has shown whether days lead."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

import polars as pl

from lossrev.calendar import POSSIBLE_YEARS
from lossrev.tables.ages import parse_origin
from lossrev.tables.blanks import date_text, is_no_date
from lossrev.tables.large.cells import ColumnCells, locator, looked_up, spellings_of, trimmed
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_date_order
from lossrev.tables.spellings import TIME_OF_DAY, parse_date

_SAMPLE = 1_000
_YEAR_LAST = r"^\s*(\d\d?)(\d\d)((?:19|20)\d\d)\s*$"  # 4282021; in 20210428, 04 is no century


def day_texts(days: pl.Series, categories: pl.Categorical) -> pl.Series:
    """As they are held until then."""
    if days.dtype == pl.Date:
        return days
    days = days.cast(pl.String)
    first = days.head(_SAMPLE).str.join("").item()
    if ":" in first:
        days = days.str.replace(TIME_OF_DAY, "")  # or no two would be alike
    if "-" not in first and days.head(_SAMPLE).str.contains(_YEAR_LAST).any():
        days = days.str.replace(_YEAR_LAST, "$1/$2/$3")
    if days[0] == days[len(days) // _SAMPLE]:  # valuation dates come in long stretches
        is_first = days.eq_missing(days[0])
        count = len(days) if is_first.all() else is_first.arg_min() or 0
        if days.slice(count).eq_missing(days[-1]).all():
            start, end = days.head(1).cast(categories), days.tail(1).cast(categories)
            return start.new_from_index(0, count).append(end.new_from_index(0, len(days) - count))
    return days.cast(categories)


def date_order_of(columns: Sequence[ColumnCells], reading: Reading) -> str:
    """Empty if no date shows one."""
    if not columns:
        return reading.date_order
    texts = pl.concat(trimmed(spellings_of(cells.values)) for cells in columns).drop_nulls().sort()
    doubtful = texts.filter(~texts.str.contains(r"^\d{4}-"))
    order = find_date_order(doubtful, reading, locator(columns))
    return order if doubtful.str.contains(r"\d[-/.]\d").any() else reading.date_order


def to_dates(cells: ColumnCells, order: str, needed: bool, reading: Reading) -> pl.Series:
    def parse(text: str) -> date | None:
        if not (text := date_text(text, reading)):
            if needed:
                raise ValueError("a date is needed here, but the cell has none")
            return None
        if not needed and is_no_date(text):
            return None
        day = _iso_date(text) or parse_date(text, order)
        if day.year == 9999 and not needed:
            return None
        if day.year not in POSSIBLE_YEARS:
            raise ValueError(f"{day} is not a possible date for a claim")
        return day

    days = cells.values
    spellings = days if days.dtype == pl.Date else spellings_of(days)
    read = spellings
    if days.dtype != pl.Date:  # polars reads 2008-10-01, and Python every other spelling
        read = spellings.str.extract(r"^(\d{4}-\d\d-\d\d)$").str.to_date("%Y-%m-%d", strict=False)
    first, last = (date(year, 1, 1) for year in (POSSIBLE_YEARS.start, POSSIBLE_YEARS.stop))
    is_read = read.null_count() == (0 if needed else spellings.null_count())
    if is_read and read.is_between(first, last, "left").all():
        return days if days.dtype == pl.Date else looked_up(days, spellings, read)
    return cells.parsed(parse, pl.Date())


def year_starts(cells: ColumnCells, reading: Reading) -> pl.Series:
    """The first day of each year that is written as 2021, AY 2021 or 2021-22."""

    def parse(text: str) -> date:
        if not (text := date_text(text, reading)):
            raise ValueError("a year is needed here, but the cell has none")
        if (year := parse_origin(text, reading.years)) not in POSSIBLE_YEARS:
            raise ValueError(f"{year} is not a possible year for a claim")
        return reading.years.start(year)

    return cells.parsed(parse, pl.Date())


def _iso_date(text: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(text) if len(text) == 10 and "W" not in text else None
    return None
