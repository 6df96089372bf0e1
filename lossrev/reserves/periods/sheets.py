"""The terms of each year. They stand on the page of findings."""

from lossrev.exhibits import Table
from lossrev.reserves.columns import Column
from lossrev.reserves.pages import Page, Stub
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.reading import short_years


def terms_table(periods: Periods, stub: Stub, *limits: Column | None) -> Table:
    short = {y: n for y, n in short_years(periods.table).items() if n < 12}
    older = "Column <age>, plus half the months that a short year lacks, as its claims are older."
    return stub.table(
        "Terms by year",
        periods.age, periods.development_age, *limits, periods.payroll, periods.premium,
        footnotes={
            "age": "From the start of the year to the date at which the data is valued.",
            "development_age": "= <age>" if periods.maturity == periods.latest else older,
            "retention": "For each claim, under the specific excess cover.",
            "basic_limit": "The amount at which each large claim enters the methods.",
        },
        notes=[
            f"{stub.rows[year]} has only {months} month{'s' * (months > 1)}."
            for year, months in short.items()
        ],
    )  # fmt: skip


def exhibits() -> list[Page]:
    return []
