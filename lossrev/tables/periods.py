"""Quarters, half years and months as people write them: 2023Q1, 1H23, Jan-23."""

import re

from lossrev.calendar import POSSIBLE_YEARS, Period
from lossrev.tables.spellings import date_readings, full_year

_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-–/ _.,:']*"
_PART = r"(?P<part>q|qtr|qrt|quarter|h|hy|half|s)"
_NTH = r"0?(?P<nth>[1-4])(?:st|nd|rd|th)?"
_MONTH_NAME = r"(?P<month>[a-z]{3,9})"
_SPELLINGS = [
    re.compile(rf"(?:(?:[acfpu][yqhm]|accident|policy)[ _]?)?{pattern}", re.ASCII)
    for pattern in (
        rf"{_YEAR}{_GAP}{_PART}{_GAP}{_NTH}",
        rf"{_PART}{_GAP}{_NTH}{_GAP}(?:fy ?)?{_YEAR}",
        rf"{_NTH}{_GAP}{_PART}{_GAP}(?:fy ?)?{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_NTH}{_PART}",
        r"(?P<year>\d{4})(?:[-/_]| ?m)(?P<month>\d\d?)",
        r"(?P<month>\d\d?)[-/](?P<year>\d{4})",
        rf"{_MONTH_NAME}{_GAP}{_YEAR}",
        rf"(?P<year>\d{{4}}){_GAP}{_MONTH_NAME}",
    )
]
_CODE = re.compile(r"(\d{4})(0[1-9]|1[0-2]|[1-4])", re.ASCII)


def written_period(text: str) -> Period | None:
    """None for anything else. Quarters and half years are the calendar's."""
    body = " ".join(text[:40].lower().split())
    for found in filter(None, (spelling.fullmatch(body) for spelling in _SPELLINGS)):
        parts, year = found.groupdict(), full_year(found["year"])
        if year not in POSSIBLE_YEARS:
            continue
        if "part" in parts:
            months, nth = 3 if parts["part"].startswith("q") else 6, int(parts["nth"])
            return Period.of(year, nth, months) if nth * months <= 12 else None
        if day := date_readings(f"{year}-{parts['month']}-1").get("ymd"):
            return Period.of(year, day.month)
    return None


def coded_month(text: str) -> Period | None:
    """Such as 202301. Only the rest of its column can show that it is not just a number."""
    found = _CODE.fullmatch(text)
    if not found or int(found[1]) not in POSSIBLE_YEARS:
        return None
    return Period.of(int(found[1]), int(found[2]))
