"""A triangle's origins and ages as people write them: months, years, reports or valuation dates."""

import re
from collections import Counter
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from lossrev.calendar import (
    CALENDAR_YEARS,
    POSSIBLE_YEARS,
    YEAR,
    Period,
    Years,
    first_month,
    length_of,
    month_end,
    origin_after,
)
from lossrev.tables.periods import coded_month, written_period
from lossrev.tables.spellings import (
    Month,
    brief,
    date_readings,
    full_year,
    in_words,
    parse_date,
    parse_whole,
)

_UNITS = {
    "months": r"m|mos?|mths?|months?",
    "quarters": r"q|qtrs?|quarters?",
    "halves": r"h|hy|half|halves",
    "years": r"y|yrs?|years?",
    "reports": r"st|nd|rd|th|rpt|reports?",
}
MONTHS_IN = {"months": 1, "quarters": 3, "halves": 6, "years": YEAR}
_WORD = rf"{'|'.join(_UNITS.values())}|age|at|dev|development|lag|x"
_AGE = re.compile(
    rf"(?:(?:{_WORD})[ _.]*)*(\d{{1,4}}(?:[.,]\d+)?(?:e\+?0?\d)?)(?:[ _.-]*(?:{_WORD}))*\.?",
    re.ASCII,
)
_ORIGIN = re.compile(
    r"(?:(?:[acfpu]y|(?:accident|policy|fund|fiscal)? ?year)[ _]?)?"
    r"(\d{4})(?: ?[-/–] ?(\d{4}|\d\d))?",
    re.ASCII,
)
_SPAN = re.compile(r"(.{6,20}?) ?(?:[-–]|to) ?[\d/.-]+")  # 7/1/05-06, 7/1/2005 to 6/30/2006
_ORDINALS = (
    "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth",
)  # fmt: skip
_AS_OF = re.compile(r"(?i)^(valued )?(as of|as at|at|@) *")
_MONTH = re.compile(r"(\d{4})[-/]?(\d\d)|([A-Za-z]{3,9}|\d\d?(?=.\d{4}))[-/ ](\d{4}|\d\d)")
_MARKS = re.compile(r"^\d\d?\. +(?=\d{4}$)|(?<=\w)([* ]+| ?[(\[]\w[)\]])$")
_LATER = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_OLDEST = 1200  # months; a greater number is a calendar year


class Age(NamedTuple):
    number: Decimal
    unit: str  # of MONTHS_IN, reports, calendar (a year of valuation), or empty if not said


def unmarked(text: str) -> str:
    """Without a footnote's mark, or the line number that Schedule P puts first. AY19 is AY2019."""
    body = _MARKS.sub("", text)
    short = re.fullmatch(r"(?i)([acfpu]y ?)'?(\d\d)", body)
    return f"{short[1]}{full_year(short[2])}" if short else body


def parse_origin(text: str, years: Years = CALENDAR_YEARS) -> int:
    """Reads 2005, AY 2005, 2005-06, 7/1/2005 and a period's number, as the year it starts in.

    2023Q1, Jan-23 and 3/31/2023 give a Period. `origins.py` then looks at the whole column.
    """
    body = unmarked(text)
    if found := _ORIGIN.fullmatch(body.lower()):
        year = int(found[1])
        if not found[2] or str(year + 1).endswith(found[2]):
            return year
    if start := first_day(body, years):
        return start.year
    if end := last_day(body):
        return Period.of(end.year, end.month)
    try:
        return written_period(body) or parse_whole(body)
    except ValueError:
        raise ValueError(no_origin(text)) from None


def no_origin(text: str) -> str:
    cause = f"expected a year such as 2005, or a period's number, found '{brief(text)}'"
    if _days(unmarked(text)):
        cause += "; a date must be its year's first day, which --year-start or year_start gives"
    return cause


def _days(origin: str) -> list[date]:
    """What an origin may mean as a date, or as the first of two."""
    if re.fullmatch(r"[\d.]{,8}", origin):
        return []
    span = _SPAN.fullmatch(origin)
    readings = date_readings(origin) or (date_readings(span[1]) if span else {})
    return [readings[order] for order in ("mdy", "dmy") if order in readings]


def first_day(origin: str, years: Years = CALENDAR_YEARS) -> date | None:
    """Of a year written as its first day, as its first and last, or as December 31.

    Any month's first can be one. Another day must be that on which `years` start.
    """
    body = unmarked(origin)
    days = _days(body)
    stated = [day for day in days if day == years.start(day.year)]
    firsts = [day for day in days if day.day == 1]
    ends = [day for day in days if (day.month, day.day) == (12, 31) and date_readings(body)]
    return next(iter([*stated, *firsts, *(date(day.year, 1, 1) for day in ends)]), None)


def last_day(origin: str) -> date | None:
    """Of an origin that is written as a month's last day, and nothing else."""
    body = unmarked(origin)
    ends = (day for day in _days(body) if day == month_end(day) and date_readings(body))
    return next(ends, None)


def is_fiscal(origin: str) -> bool:
    """Whether the way that an origin is written shows a year that does not start in January."""
    body = unmarked(origin).lower()
    if found := _ORIGIN.fullmatch(body):
        return bool(found[2])
    start = first_day(body)
    return start is not None and start.month != 1


def are_years(origins: Collection[int]) -> bool:
    """Or parts of years, and near enough to one another not to be amounts."""
    years = {first_month(coded_month(str(origin)) or origin) // YEAR for origin in origins}
    possible = bool(years) and all(year in POSSIBLE_YEARS for year in years)
    return possible and max(years) - min(years) < 2 * len(years)


def written_age(text: str) -> Age | None:
    """None for anything else, a valuation date included."""
    body = " ".join(unmarked(text[:60]).lower().split()).removesuffix("+")
    if re.fullmatch(r"(at )?(the )?end of (the )?(\w+ )?year", body):
        return Age(Decimal(1), "years")
    if (later := re.fullmatch(r"(\w+) years? later", body)) and later[1] in _LATER:
        return Age(Decimal(_LATER.index(later[1]) + 2), "years")
    for nth, word in enumerate(_ORDINALS, 1):
        body = body.replace(word, f"{nth}th")
    found = _AGE.fullmatch(body)
    if not found:
        return None
    number = Decimal(found[1].replace(",", "."))
    if number > _OLDEST:
        return Age(number, "calendar") if 1900 <= number < 2200 and not number % 1 else None
    return Age(number, unit_named(body))


def unit_named(text: str) -> str:
    """The unit that a heading or an age names, if any."""
    words = re.findall(r"[a-z]+", in_words(text))
    named = (u for u, pattern in _UNITS.items() for word in words if re.fullmatch(pattern, word))
    return next(named, "")


def valuation_text(text: str) -> str:
    """A date without its 'as of'. A month alone, such as Dec-2007, stands for its last day.

    So does a quarter or a half year.
    """
    body = text[:7] if isinstance(text, Month) else _AS_OF.sub("", text)
    if found := _MONTH.fullmatch(body):
        year, month = (found[1], found[2]) if found[1] else (found[4], found[3])
        if len(year) == 2:
            year = str(full_year(year))
        ends = (f"{year}-{month}-{day}" for day in (31, 30, 29, 28))
        return next(filter(date_readings, ends), body)
    period = written_period(body)
    return str(period.last_day) if period else body


def is_age(text: str) -> bool:
    return bool(written_age(text) or date_readings(valuation_text(text)))


def parse_valuation(text: str, date_order: str, years: Years) -> date:
    day = parse_date(valuation_text(text), date_order)
    # Most amounts of five digits are also a date by Excel's count of days.
    if re.fullmatch(r"\d{5}(\.\d*)?", text) and not years.is_whole_months(day):
        raise ValueError(f"the valuation '{text}' is not at a month's end; give its age")
    return day


def find_unit(
    cells: Collection[tuple[int, Decimal]], filled: Collection[tuple[int, Decimal]]
) -> str:
    """For (origin, age) pairs that name no unit; empty if in doubt. The `filled` have amounts."""
    ages = sorted({age for _, age in cells})
    gaps = [later - earlier for earlier, later in pairwise(ages)]
    if any(age % 1 for age in ages):
        return "years" if ages[0] < 3 else ""
    length = min(length_of(origin) for origin, _ in cells)
    units = {length / months: unit for unit, months in MONTHS_IN.items() if months <= length}
    # An origin that has four more lags than the year after it has them in quarters.
    step, times = next(iter(_steps(filled).most_common(1)), (0, 0))
    if set(gaps) == {1} and (length < YEAR or step == 4 or (step == 2 and times > 1)):
        return units.get(float(step or 1), "")
    if length < YEAR:
        return "months" if length == 1 or not any(gap % 3 for gap in gaps or ages) else ""
    steps = _steps(cells)
    if 12 in steps and 1 not in steps:
        return "months"
    if ages[-1] == 1 or (1 in steps and 12 not in steps and ages[-1] <= 100):
        return "years"
    if 12 in gaps or not any(gap % 3 for gap in gaps or ages):
        return "months"
    return "years" if set(gaps) == {1} and ages[0] <= 2 and ages[-1] < 12 else ""


def _steps(cells: Collection[tuple[int, Decimal]]) -> Counter[Decimal]:
    """By how much origins' last ages exceed those of the origins after them, the greatest first."""
    latest = dict(sorted(cells))
    steps = (latest[o] - latest[origin_after(o)] for o in latest if origin_after(o) in latest)
    return Counter(sorted((step for step in steps if step > 0), reverse=True))
