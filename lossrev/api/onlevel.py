"""lossrev.onlevel: on-level factors for a history of rate changes."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple, Unpack

from lossrev.api.flags import Several, choice, flag, texts, whole
from lossrev.api.rate_history import OWN_COLUMNS, Change, histories, read_changes
from lossrev.api.reading import Data, FileFlags, path_or_frame, reading_of
from lossrev.api.result import Listing, Output, Result
from lossrev.calendar import CALENDAR_YEARS, Years, months_after
from lossrev.figures import Ledger, Unit, settle, show, to_serial
from lossrev.methods.on_level import LevelChange, level_history, on_level
from lossrev.methods.parallelogram import YEAR, ExposureYear
from lossrev.render.csv_files import digits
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
_QUARTER = 3


class _Period(NamedTuple):
    months: int  # its length
    year: int
    number: int = 1  # within its year

    def __str__(self) -> str:
        return str(self.year) if self.months == YEAR else f"{self.year}Q{self.number}"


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
        keys = _by(texts(by))

    table = read_changes(path_or_frame(changes), reading, keys)
    rows = [
        ((*key, str(period)), levels)
        for key, history in histories(table, reading, keys).items()
        for period, levels in _levels(history, periods, basis, term, reading.years)
    ]

    lengths = {period.months for period in periods}
    spans = " and ".join("years" if n == YEAR else "quarters" for n in sorted(lengths)[::-1])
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
    problems = table.problems
    return Result(output, map(str, problems.warnings), dict.fromkeys(map(str, problems.notes)))


def _levels(
    changes: Sequence[Change], periods: Sequence[_Period], basis: Basis, term: int, years: Years
) -> Iterator[tuple[_Period, tuple[Decimal, ...]]]:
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
    results = {}
    for period in periods:
        part = book.within(str(period).lower())
        first_day = months_after(years.start(period.year), period.months * (period.number - 1))
        start = part.date("start", "Start of the period", to_serial(first_day))
        exposure = ExposureYear(basis=basis, start=start, term=months, months=period.months)
        results[period] = on_level(part, history, exposure)
    settle(book)
    for period, result in results.items():
        yield period, (result.average.value, history.current.value, result.parallelogram.value)


def _by(given: Iterable[str]) -> list[str]:
    names = [name.strip() for text in given for name in text.split(",")]
    keys = [*map(heading_key, (*names, *{*OWN_COLUMNS, "year", *_LEVELS}))]
    if "" in keys or len(set(keys)) < len(keys):
        expected = "the columns that tell histories apart, once each"
        raise ValueError(f"expected {expected}, found '{','.join(names)}'")
    return ["measure" if heading_key(name) == "measure" else name for name in names]


def _periods(spans: Iterable[str]) -> list[_Period]:
    """Years in order, and then quarters."""
    periods: set[_Period] = set()
    for text in ",".join(spans).split(","):
        if not (span := _span(text)):
            expected = "a year such as 2012, a quarter such as 2021Q3, or a span, 2010-2014"
            raise ValueError(f"expected {expected}, found '{text}'")
        periods.update(span)
    if len({period.year for period in periods}) > _MOST_YEARS:
        raise ValueError(f"ask for at most {_MOST_YEARS} years")
    return sorted(periods, key=lambda period: (-period.months, period))


def _span(text: str) -> list[_Period]:
    cuts = ((text[: dash.start()], text[dash.end() :]) for dash in re.finditer("-", text[:40]))
    for ends in [(text, text), *cuts]:
        first, last = map(_period, ends)
        if first and last and first.months == last.months:
            numbers = range(1, YEAR // first.months + 1)
            years = range(first.year, last.year + 1)
            every = (_Period(first.months, year, n) for year in years for n in numbers)
            return [period for period in every if first <= period <= last]
    return []


def _period(text: str) -> _Period | None:
    found = re.fullmatch(r"((?:19|20|21)\d\d)(?:[- ]?[Qq]([1-4]))?", text.strip(), re.ASCII)
    if found and found[2]:
        return _Period(_QUARTER, int(found[1]), int(found[2]))
    return _Period(YEAR, int(found[1])) if found else None
