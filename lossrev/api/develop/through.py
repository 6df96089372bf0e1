"""--through: the last valuation to keep, and the cells that look as if they come after it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, timedelta

from lossrev.calendar import CALENDAR_YEARS, YEAR, Period, Years, is_dated
from lossrev.figures import Source, record, refusal
from lossrev.tables.ages import parse_origin, parse_valuation, written_age
from lossrev.tables.amounts import Amounts
from lossrev.tables.periods import coded_month, written_period
from lossrev.tables.spellings import brief, date_readings


@record
class Through:
    """A year or a period's number, or else a day: the last of a quarter or a month, or any."""

    typed: str
    year: int | None
    day: date | None

    def __str__(self) -> str:
        return self.typed

    @staticmethod
    def named(typed: str, date_order: str) -> "Through":
        """2011-12 is both. Raises ValueError with the cause."""
        year = day = None
        with suppress(ValueError):
            if not date_readings(typed) or (typed.isdigit() and len(typed) < 8):
                found = parse_origin(typed)
                year = None if isinstance(found, Period) else found
        if month := (coded_month(typed) if len(typed) == 6 else None) or written_period(typed):
            day = month.last_day
        elif year is None and date_readings(typed) and not written_age(typed):
            day = parse_valuation(typed, date_order, CALENDAR_YEARS)
        if year is None and day is None:
            cause = "expected a year, a quarter, a month or a date"
            raise ValueError(f"{cause}, found '{brief(typed)}'")
        return Through(typed=typed, year=year, day=day)

    def cut(self, amounts: Amounts, years: Years, warnings: list[str]) -> Amounts:
        last = self._last(amounts, years, warnings)
        return amounts.without(cell for cell in amounts.cells if amounts.valued(*cell) > last)

    def _last(self, amounts: Amounts, years: Years, warnings: list[str]) -> int:
        """As `Amounts.valued` counts."""
        first = min(amounts.rows)
        if isinstance(first, Period):
            coded = (o for o in amounts.rows if isinstance(o, Period) and o.label == self.typed)
            if day := next((origin.last_day for origin in coded), self.day):
                return CALENDAR_YEARS.age(0, day)
        if not is_dated(first):
            cause = f"the origins, such as {first}, are not years, so it cuts at no such valuation"
            if self.year is None:
                raise refusal(Source(f"--through {self}"), cause)
            if is_dated(self.year):
                warnings.append(f"--through {self}: {cause}")
            return amounts.valued(self.year + 1, 0)
        if self.day and (self.year is None or not is_dated(self.year)):
            return years.age(0, self.day)
        return YEAR * ((self.year or 0) + 1)


def refuse_future_zeros(amounts: Amounts, years: Years) -> None:
    """A sheet of formulas shows zero for what has not happened yet."""
    rows = amounts.rows
    filled = [(origin, age) for origin, age in amounts.cells if rows[origin][age].value]
    last = max((amounts.valued(*cell) for cell in filled), default=0)
    future = [cell for cell in amounts.cells if amounts.valued(*cell) > last]
    fallen = {origin for origin, _ in future} & {origin for origin, _ in filled}
    if len(fallen) >= (1 if len(rows) == 2 else 2):
        name = _name(last, amounts, years)
        cause = f"every amount valued after {name} is zero; if those cells are still to come, "
        cause += f"empty them or pass --through {name}"
        raise refusal(rows[future[0][0]][future[0][1]].source, cause)


def filled_square(amounts: Amounts, years: Years) -> Iterator[str]:
    if len(amounts.rows) > 1 and len({max(row) for row in amounts.rows.values()}) == 1:
        newest = max(amounts.rows)
        name = _name(amounts.valued(newest, min(amounts.rows[newest])), amounts, years)
        yield (
            "no origin is still developing, so the later cells may be projections; if so, cut at "
            f"the last real valuation, which is --through {name} if the newest has had only one"
        )


def _name(valued: int, amounts: Amounts, years: Years) -> str:
    """What --through takes to keep this valuation and no later one: a year, if that will do."""
    first = min(amounts.rows)
    if not is_dated(first):
        return str((valued - 1) // amounts.valued(1, 0))
    year = (valued - 1) // YEAR
    if not any(valued < amounts.valued(*cell) <= YEAR * (year + 1) for cell in amounts.cells):
        return str(year)
    years = CALENDAR_YEARS if isinstance(first, Period) else years
    year, month = divmod(valued + years.month - 1, YEAR)
    return str(date(year, month + 1, min(years.day, 28)) - timedelta(days=1))
