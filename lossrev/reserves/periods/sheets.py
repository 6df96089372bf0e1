"""The terms of each year. They stand on the page of findings."""

from lossrev.exhibits import Table
from lossrev.reserves.columns import Column
from lossrev.reserves.pages import Page, Stub
from lossrev.reserves.periods.calculation import Periods


def terms_table(periods: Periods, stub: Stub, *limits: Column | None) -> Table:
    ages = periods.age, periods.development_age
    return stub.table("Terms by year", *ages, *limits, periods.payroll, periods.premium)


def exhibits() -> list[Page]:
    return []
