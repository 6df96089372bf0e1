"""How old each year is, as the dates and the triangles show. They must agree."""

from calendar import month_name
from collections import Counter
from collections.abc import Mapping

from lossrev.calendar import CALENDAR_YEARS, month_end, months_before
from lossrev.figures import Given, InputError
from lossrev.folder import Folder
from lossrev.reserves.periods.inputs import OLDEST_AGE
from lossrev.tables import Table


def months_later(folder: Folder, reserve_date: Given, valued: Given) -> int:
    months = CALENDAR_YEARS.age(0, valued.day) - CALENDAR_YEARS.age(0, reserve_date.day)
    if months in range(12):
        return months
    cause = "the data must be valued at the reserve date, or less than a year after it"
    folder.problems.add(valued.source, cause)
    return 0


def latest_ages(triangles: Table) -> dict[int, int]:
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


def months_after_january(folder: Folder, ages: Mapping[int, int], valued: Given) -> int:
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


def short_years(table: Table) -> dict[int, int]:
    months = {}
    for row in table:
        if row.has("months") and row.whole("months") in range(1, 13):
            months[row.whole("origin")] = row.whole("months")
        elif row.has("months"):
            table.problems.add(row.at("months"), "a year has from 1 to 12 months")
    return months
