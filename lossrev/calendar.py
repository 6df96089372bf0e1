"""The calendar: month ends, years that start on any day, and their ages and reports at a date."""

import re
from calendar import month_name, monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

POSSIBLE_YEARS = range(1910, 2200)  # outside them are the stand-ins 1900-01-01 and 9999-12-31
YEAR = 12  # months
PERIODS = {1: "month", 3: "quarter", 6: "half year", YEAR: "year"}  # by their months


def month_end(day: date) -> date:
    return day.replace(day=monthrange(day.year, day.month)[1])


def year_after(day: date) -> date:
    """The end of February stays the end of February."""
    end = month_end(date(day.year + 1, day.month, 1))
    return end if day == month_end(day) else end.replace(day=day.day)


def months_after(day: date, months: int) -> date:
    """The same day of a later month, or the last if it has no such day."""
    years, month = divmod(day.month - 1 + months, 12)
    end = month_end(date(day.year + years, month + 1, 1))
    return end.replace(day=min(day.day, end.day))


def months_before(day: date) -> Decimal:
    """From January 1 of the year 0 to the start of a day, which is its share of its month."""
    return 12 * day.year + day.month - 1 + Decimal(day.day - 1) / month_end(day).day


@dataclass(frozen=True)
class Years:
    """Years that start on one month and day. Each is named for the year in which it starts."""

    month: int = 1
    day: int = 1

    @staticmethod
    def starting(text: str) -> "Years":
        """From 07-01 or 7/1. Raises ValueError with the cause."""
        found = re.fullmatch(r"(\d\d?)[-/](\d\d?)", text.strip())
        try:
            start = date(2001, *map(int, found.groups() if found else (0, 0)))  # not a leap year
        except ValueError:
            raise ValueError(f"expected a month and day such as 07-01, found '{text}'") from None
        return Years(month=start.month, day=start.day)

    @property
    def first_day(self) -> str:
        return f"{month_name[self.month]} {self.day}"

    def start(self, origin: int) -> date:
        return date(origin, self.month, self.day)

    def origin(self, accident: date) -> int:
        return accident.year - (accident < self.start(accident.year))

    def age(self, origin: int, valuation: date) -> int:
        """Months from the start of the year to the close of the valuation day, to the nearest.

        So a calendar year is 12 months old on December 30, on December 31 and on January 1.
        """
        month, day = _next_morning(valuation)
        months = YEAR * valuation.year - first_month(origin) + month - self.month
        return months + round((day - self.day) / 31)

    def is_whole_months(self, valuation: date) -> bool:
        """A valuation as of a month's first day is taken for the close of the day before."""
        return self.day in (valuation.day, _next_morning(valuation)[1])

    def ends(self, first: date, last: date) -> list[date]:
        """Each year's last day from `first` on, then `last`, which may end a part of a year."""
        origins = range(self.origin(first), self.origin(last))
        ends = [self.start(origin + 1) - timedelta(days=1) for origin in origins]
        return [*(end for end in ends if self.age(0, end) < self.age(0, last)), last]


CALENDAR_YEARS = Years()


class Period(int):
    """An origin that is shorter than a year, and is written as 2023Q1, 2023H1 or 2023-01.

    It is an int, as a year is, so that a triangle holds either: its months since the year 0.
    """

    months: int
    label: str

    def __new__(cls, start: int, months: int = 1, label: str = "") -> "Period":
        period = super().__new__(cls, start)
        period.months, period.label = months, label
        return period

    @staticmethod
    def of(year: int, nth: int, months: int = 1, label: str = "") -> "Period":
        return Period(YEAR * year + (nth - 1) * months, months, label)

    @property
    def last_day(self) -> date:
        year, month = divmod(self + self.months - 1, YEAR)
        return month_end(date(year, month + 1, 1))

    def __repr__(self) -> str:
        year, month = divmod(self, YEAR)
        if self.months == 1 or month % self.months:
            return self.label or f"{year}-{month + 1:02}"
        return self.label or f"{year}{'Q' if self.months == 3 else 'H'}{month // self.months + 1}"


def length_of(origin: int) -> int:
    """In months."""
    return origin.months if isinstance(origin, Period) else YEAR


def first_month(origin: int) -> int:
    """Counted from the start of the year 0, whichever day the years start on."""
    return int(origin) if isinstance(origin, Period) else YEAR * origin


def origin_after(origin: int) -> int:
    if isinstance(origin, Period):
        return Period(origin + origin.months, origin.months)
    return origin + 1


def is_dated(origin: int) -> bool:
    """As against the number of a period, such as 1, 2, 3."""
    return isinstance(origin, Period) or origin in POSSIBLE_YEARS


def _next_morning(day: date) -> tuple[int, int]:
    """Its month and day. After December 31 comes month 13."""
    return (day.month + 1, 1) if day == month_end(day) else (day.month, day.day + 1)


def first_report_age(basis: str) -> int:
    """An accident year's first report is at its own year end; a policy year's, a year later."""
    return 24 if basis == "policy" else 12


def report_at(valuation: date, basis: str, year: int) -> int:
    """A year's report at the end of the valuation's calendar year."""
    age = CALENDAR_YEARS.age(year, date(valuation.year, 12, 31))
    return (age - first_report_age(basis)) // 12 + 1
