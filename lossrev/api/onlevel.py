"""lossrev.onlevel: on-level factors for a history of rate changes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Literal, Unpack

from lossrev.api.flags import Several, choice, columns_of, flag, texts, whole
from lossrev.api.rate_history import OWN_COLUMNS, Change, histories, read_changes
from lossrev.api.reading import Data, FileFlags, path_or_frame, reading_of
from lossrev.api.result import Listing, Output, Result
from lossrev.calendar import (
    CALENDAR_YEARS,
    PERIODS,
    YEAR,
    Years,
    first_month,
    length_of,
    months_after,
    origin_after,
)
from lossrev.figures import Ledger, Unit, settle, show, to_serial
from lossrev.methods.on_level import LevelChange, level_history, on_level
from lossrev.methods.parallelogram import ExposureYear
from lossrev.render.csv_files import digits
from lossrev.tables.periods import written_period
from lossrev.tables.spellings import heading_key

Basis = Literal["calendar", "policy"]

_BASES: tuple[Basis, ...] = ("calendar", "policy")
_LEVELS = {
    "average_level": "Average level",
    "current_level": "Current level",
    "factor": "On-level factor",
}
_MOST_YEARS = 100
_LONGEST_TERM = 120


def onlevel(
    changes: Data,
    *,
    year: Several,
    basis: Basis,
    term: int = 12,
    by: Several = None,
    **flags: Unpack[FileFlags],
) -> Result:
    """The parallelogram on-level factors, as `lossrev onlevel` gives them.

    `changes` is a path, or a polars or pandas frame, with the columns date, change and perhaps
    applies_to. The keywords are the command's flags, and a repeatable one takes a list too.

    >>> lossrev.onlevel("changes.csv", year="2010-2014", basis="calendar").to_frame()
    """
    reading = reading_of(onlevel, flags, FileFlags)
    with flag("--year"):
        periods = _periods(texts(year))
    with flag("--basis"):
        basis = choice(basis, _BASES)
    with flag("--term"):
        term = whole(term, 1, _LONGEST_TERM)
    with flag("--by"):
        keys = _by(by)

    table = read_changes(path_or_frame(changes), reading, keys)
    rows = [
        ((*key, str(period)), levels)
        for key, history in histories(table, reading, keys).items()
        for period, levels in _levels(history, periods, basis, term, reading.years)
    ]

    lengths = {length_of(period) for period in periods}
    spans = " and ".join(f"{PERIODS[n]}s" for n in sorted(lengths)[::-1])
    start = "" if reading.years == CALENDAR_YEARS else f" from {reading.years.first_day}"
    title = f"{basis.capitalize()} {spans}{start}, {term}-month policies"
    in_years = lengths == {YEAR}
    headings = [*map(table.headings.get, keys, keys), "Year" if in_years else "Period"]
    shown = [(*labels, *(show(v, Unit.FACTOR, 4) for v in levels)) for labels, levels in rows]
    output = Output(
        columns={
            **dict.fromkeys(keys, str),
            "year": int if in_years else str,
            **dict.fromkeys(_LEVELS, float),
        },
        rows=[(*labels, *map(digits, levels)) for labels, levels in rows],
        listings=[Listing(title, [*headings, *_LEVELS.values()], shown)],
    )
    notes = list(dict.fromkeys(map(str, table.problems.notes)))
    if start and not in_years:
        day = _first_day(periods[-1], reading.years)
        notes.append(f"counted from --year-start, {periods[-1]} begins on {day}")
    return Result(output, map(str, table.problems.warnings), notes)


def _levels(
    changes: Sequence[Change], periods: Sequence[int], basis: Basis, term: int, years: Years
) -> Iterator[tuple[int, tuple[Decimal, ...]]]:
    book = Ledger()
    entered = []
    for number, change in enumerate(changes, 1):
        part = book.within(f"change_{number}")
        day = part.date("date", "Effective date", to_serial(change.day))
        factor = part.factor("factor", "Change of level", change.factor)
        in_force = factor if change.in_force else None
        if change.in_force and change.in_force is not change.factor:
            in_force = part.factor("in_force", "Change to policies in force", change.in_force)
        entered.append(LevelChange(date=day, factor=factor, in_force=in_force))
    history = level_history(book, entered)
    months = book.number("term", "Policy term in months", term)
    results = []
    for period in periods:
        part = book.within(str(period).lower())
        start = part.date("start", "Start of the period", to_serial(_first_day(period, years)))
        exposure = ExposureYear(basis=basis, start=start, term=months, months=length_of(period))
        results.append(on_level(part, history, exposure))
    settle(book)
    for period, result in zip(periods, results, strict=True):
        yield period, (result.average.value, history.current.value, result.parallelogram.value)


def _by(given: object) -> list[str]:
    names = columns_of(given)
    own = set(map(heading_key, (*OWN_COLUMNS, "year", *_LEVELS)))
    for name in names:
        if heading_key(name) in own:
            raise ValueError(f"expected the columns that tell histories apart, found '{name}'")
    return ["measure" if heading_key(name) == "measure" else name for name in names]


def _periods(spans: Iterable[str]) -> list[int]:
    """Years in order, and then shorter periods."""
    periods: dict[tuple[int, int], int] = {}
    for text in ",".join(spans).split(","):
        if not (span := _span(text)):
            expected = "a year such as 2012, a quarter such as 2021Q3, or a span, 2010-2014"
            raise ValueError(f"expected {expected}, found '{text}'")
        periods |= {(-length_of(period), int(period)): period for period in span}
    if len({first_month(period) // YEAR for period in periods.values()}) > _MOST_YEARS:
        raise ValueError(f"ask for at most {_MOST_YEARS} years")
    return [periods[key] for key in sorted(periods)]


def _span(text: str) -> list[int]:
    cuts = ((text[: dash.start()], text[dash.end() :]) for dash in re.finditer("-", text[:40]))
    for ends in [(text, text), *cuts]:
        first, last = map(_period, ends)
        if first and last and length_of(first) == length_of(last) and first <= last:
            span = [first]
            while span[-1] < last:
                span.append(origin_after(span[-1]))
            return span
    return []


def _period(text: str) -> int | None:
    """Never a month, since 2010-11 may as well be two years."""
    if re.fullmatch(r"(19|20|21)\d\d", text.strip(), re.ASCII):
        return int(text)
    period = written_period(text)
    return period if period and period.months > 1 else None


def _first_day(period: int, years: Years) -> date:
    year, months = divmod(first_month(period), YEAR)
    return months_after(years.start(year), months)
