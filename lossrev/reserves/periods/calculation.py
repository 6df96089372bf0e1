"""The years of a study, their ages, and the inputs that go by year."""

from calendar import month_name
from collections import Counter
from collections.abc import Mapping, Sequence

from lossrev.calendar import CALENDAR_YEARS, month_end, months_before
from lossrev.figures import Expr, Figure, Given, InputError, Ledger, Unit, months_between, record
from lossrev.folder import Folder
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.columns import Book, Column, Formulas
from lossrev.reserves.settings import OLDEST_AGE, Settings
from lossrev.reserves.tables import TRIANGLES, YEARS, by_year, is_filled, of_years, where_filled
from lossrev.reserves.topics import Topic
from lossrev.tables import Table


@record
class Periods:
    """Ages as plain numbers pick rows out of the triangles; as figures they pick factors."""

    names: Mapping[int, str]
    latest: Mapping[int, int]  # each year's age in the triangles when the data was valued
    maturity: Mapping[int, int]  # the age of a full year that is as mature
    unfinished: Sequence[int]  # years that were still running at the reserve date
    lag: int  # months from the reserve date to the valuation date
    reserve_date: Figure
    valuation_date: Figure
    last_year_end: int  # the calendar year of the reserve date
    age: Column
    full_year_age: Formulas[Expr]
    development_age: Column
    table: Table  # years.csv
    payroll: Column | None
    premium: Column | None

    def given(self, column: str) -> dict[int, Given]:
        return by_year(self.table, column, self.names)


def read_periods(ledger: Ledger, folder: Folder, settings: Settings) -> tuple[Book, Periods]:
    triangles = folder.table(TRIANGLES).needed()
    if not triangles.rows:
        raise InputError(folder.problems)
    valued = settings.valuation_date or settings.reserve_date
    lag = _lag(folder, settings.reserve_date, valued)
    valued_at = _latest_ages(triangles)
    straddles = _months_after_january(folder, valued_at, valued) % 12
    latest = {year: age for year, age in valued_at.items() if age > lag}
    if not latest:
        folder.problems.add(settings.reserve_date.source, "every year starts after this date")
        raise InputError(folder.problems)
    names = {y: f"{y}-{(y + 1) % 100:02}" if straddles else str(y) for y in latest}
    book = Book(ledger, names)
    reserve_date, valuation_date = _dates(book, settings, lag)
    for year in valued_at.keys() - latest.keys():
        remark = f"The origin {year} starts after the reserve date, so it is left out of the study."
        valuation_date.flag(valuation_date > reserve_date, remark, warns=True)

    table = of_years(folder, YEARS, names)
    months = dict.fromkeys(names, 12) | _short_years(table)
    # A short year's accidents are older on average, by half the months that it lacks.
    shift = {year: (12 - months[year]) // 2 for year in names}
    years = book.within("years", topic=Topic.SUMMARY)
    ages = {y: triangles.one(origin=y, age=latest[y])["age"] for y in names}
    age = years.column("age", "Age in months", ages, Unit.NUMBER, 0)
    full_year_age = Formulas({y: age[y] + shift[y] if shift[y] else age[y] for y in names})
    payroll, premium = _exposures(years, table)
    return book, Periods(
        names=names,
        latest=latest,
        maturity={year: latest[year] + shift[year] for year in names},
        unfinished=[year for year in names if latest[year] - lag < months[year]],
        lag=lag,
        reserve_date=reserve_date,
        valuation_date=valuation_date,
        last_year_end=settings.reserve_date.day.year,
        age=age,
        full_year_age=full_year_age,
        development_age=years.column(
            "development_age", "Age for development", full_year_age, Unit.NUMBER, 0
        ),
        table=table,
        payroll=payroll,
        premium=premium,
    )


def _lag(folder: Folder, reserve_date: Given, valued: Given) -> int:
    months = CALENDAR_YEARS.age(0, valued.day) - CALENDAR_YEARS.age(0, reserve_date.day)
    if months in range(12):
        return months
    cause = "the data must be valued at the reserve date, or less than a year after it"
    folder.problems.add(valued.source, cause)
    return 0


def _dates(book: Book, settings: Settings, lag: int) -> tuple[Figure, Figure]:
    dates = book.within("study", topic=Topic.SUMMARY).ledger
    reserve_date = dates.date("reserve_date", "Reserve date", settings.reserve_date)
    valuation_date = dates.date(
        "valuation_date", "Data valued at", settings.valuation_date or reserve_date
    )
    gap = months_between(reserve_date + 1, valuation_date + 1)
    cause = (
        "the dates pick rows of the triangles: they must be whole months apart, as in the folder"
    )
    dates.require(gap.equals(lag), gap, cause)
    return reserve_date, valuation_date


def _exposures(book: Book, table: Table) -> tuple[Column | None, Column | None]:
    """Payroll, which some years may lack, and premium."""
    payroll = premium = None
    if given := where_filled(table, "payroll_hundreds"):
        payroll = book.dollars("payroll_hundreds", "Payroll in hundreds", given)
        book.ledger.hold(NOT_NEGATIVE, *payroll.values())
    if is_filled(table, "premium"):
        premium = book.dollars("premium", "Premium", by_year(table, "premium", book.rows))
        book.ledger.hold(NOT_NEGATIVE, *premium.values())
    return payroll, premium


def _latest_ages(triangles: Table) -> dict[int, int]:
    """The ages on the diagonal that most years end on, which every year must reach."""
    ends = {
        year: max(12 * year + row.whole("age") for row in rows)
        for year, rows in triangles.by("origin").items()
    }
    counts = Counter(ends.values())
    diagonal = max(counts, key=lambda end: (counts[end], end))
    for row in triangles:
        year, age = row.whole("origin"), row.whole("age")
        if not 0 < age <= min(diagonal - 12 * year, OLDEST_AGE):
            cause = f"the age of {year} must be from 1 to {diagonal - 12 * year} months, "
            triangles.problems.add(row.at("age"), cause + "the latest diagonal of the other years")
            raise InputError(triangles.problems)
    return {year: diagonal - 12 * year for year in triangles.span("origin")}


def _months_after_january(folder: Folder, ages: Mapping[int, int], valued: Given) -> int:
    """When the years start, as their ages at the valuation show."""
    year, day = max(ages), valued.day
    months = CALENDAR_YEARS.age(year, day) - ages[year]
    ending = f"the triangles end with {year} at {ages[year]} months"
    is_rounded_up = CALENDAR_YEARS.age(0, day) > months_before(day) and day != month_end(day)
    if is_rounded_up and months in (1, 12):  # as with an age of 11 on December 30
        start = month_name[months]
        cause = f"{ending}, so with data valued at {day} each year is taken to start in {start}"
        folder.problems.warn(valued.source, cause)
        return months - 1
    if months not in range(12):
        cause = f"{ending}, which does not fit data valued at {day}"
        cause += "; an origin is the year in which its period starts"
        folder.problems.add(valued.source, cause)
    return months


def _short_years(table: Table) -> dict[int, int]:
    months = {}
    for row in table:
        if row.has("months") and row.whole("months") in range(1, 13):
            months[row.whole("origin")] = row.whole("months")
        elif row.has("months"):
            table.problems.add(row.at("months"), "a year has from 1 to 12 months")
    return months
