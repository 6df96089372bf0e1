"""The years of a study and their ages, on the exhibit `summary`."""

from collections.abc import Mapping, Sequence
from datetime import date

from lossrev.figures import Bounds, Expr, Figure, InputError, Ledger, Unit, record
from lossrev.folder import Folder
from lossrev.methods.bounds import development_from
from lossrev.reserves.cells import is_filled, where_filled
from lossrev.reserves.columns import Book, Column, Formulas
from lossrev.reserves.periods.inputs import TRIANGLES, YEARS, Settings, of_years
from lossrev.reserves.periods.reading import (
    latest_ages,
    months_after_january,
    months_later,
    short_years,
)
from lossrev.tables import Table


@record
class Periods:
    """Ages as plain numbers pick rows out of the triangles; as figures they pick factors."""

    year_name: str
    names: Mapping[int, str]
    latest: Mapping[int, int]  # each year's age in the triangles when the data was valued
    maturity: Mapping[int, int]  # the age of a full year that is as mature
    unfinished: Sequence[int]  # years that were still running at the reserve date
    left_out: Sequence[int]  # years that started after it
    lag: int  # months from the reserve date to the valuation date
    reserve_date: Figure
    valuation_date: Figure
    reserve_day: date
    age: Column
    full_year_age: Formulas[Expr]
    development_age: Column
    table: Table  # years.csv
    payroll: Column | None
    premium: Column | None

    @property
    def last_year_end(self) -> int:
        """Future years are counted from this one."""
        return self.reserve_day.year

    def by_year(self, book: Ledger) -> Book:
        return Book(book, self.names)

    @property
    def factor_bounds(self) -> dict[int, Bounds]:
        """For each year's factor to ultimate."""
        return {year: development_from(age).warned for year, age in self.maturity.items()}


def calculate(book: Ledger, folder: Folder, settings: Settings) -> Periods:
    triangles = folder.table(TRIANGLES).needed()
    if not triangles.rows:
        raise InputError(folder.problems)
    valued = settings.valuation_date or settings.reserve_date
    lag = months_later(folder, settings.reserve_date, valued)
    valued_at = latest_ages(triangles)
    straddles = months_after_january(folder, valued_at, valued) % 12
    latest = {year: age for year, age in valued_at.items() if age > lag}
    if not latest:
        folder.problems.add(settings.reserve_date.source, "every year starts after this date")
        raise InputError(folder.problems)
    names = {y: f"{y}-{(y + 1) % 100:02}" if straddles else str(y) for y in latest}
    dates = book.within("study")
    reserve_date = dates.input(settings.reserve_date)
    valuation_date = dates.input(settings.valuation_date) or dates.date(
        "valuation_date", "Data valued at", reserve_date
    )

    table = of_years(folder, YEARS, names)
    months = dict.fromkeys(names, 12) | short_years(table)
    # A short year's accidents are older on average, by half the months that it lacks.
    shift = {year: (12 - months[year]) // 2 for year in names}
    years = Book(book, names).within("years")
    ages = {y: triangles.one(origin=y, age=latest[y])["age"] for y in names}
    age = years.column("age", "Age in months", ages, Unit.NUMBER, 0)
    full_year_age = Formulas({y: age[y] + shift[y] if shift[y] else age[y] for y in names})
    payrolls = where_filled(table, "payroll_hundreds")
    payroll = years.input(table, "payroll_hundreds", payrolls) if payrolls else None
    premium = None
    if is_filled(table, "premium"):
        premium = years.input(table, "premium", label=settings.premium_name)
    return Periods(
        year_name=settings.year_name,
        names=names,
        latest=latest,
        maturity={year: latest[year] + shift[year] for year in names},
        unfinished=[year for year in names if latest[year] - lag < months[year]],
        left_out=sorted(valued_at.keys() - latest.keys()),
        lag=lag,
        reserve_date=reserve_date,
        valuation_date=valuation_date,
        reserve_day=settings.reserve_date.day,
        age=age,
        full_year_age=full_year_age,
        development_age=years.column(
            "development_age", "Age for development", full_year_age, Unit.NUMBER, 0
        ),
        table=table,
        payroll=payroll,
        premium=premium,
    )
