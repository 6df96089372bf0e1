"""Next year's title and, unless the group is in run-off, its new year."""

from lossrev.folder.declaring import DataTable
from lossrev.folder.draft import NEEDED, Draft, like
from lossrev.methods.triangle import YEAR
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import GAINS_AN_ORIGIN, Settings
from lossrev.tables import Layout

_NOT_ASKED = ("months", "expected")  # of a new year, though the year before has them


def roll(draft: Draft, settings: Settings, periods: Periods) -> None:
    days = settings.reserve_date, settings.valuation_date
    draft.move_title(*(given.day.year for given in days if given))
    if year := new_year(periods):
        for table in draft.layouts:
            if isinstance(table, DataTable) and table.next_year == GAINS_AN_ORIGIN:
                _add_origin(draft, table, year)
        note = f"The tables have rows for a new year, {year}. Delete them if the group wrote none."
        draft.review("new_year", note)


def new_year(periods: Periods) -> int | None:
    """None for a group in run-off: one whose last year is short, or ended before the study's."""
    last = max(periods.latest)
    age = periods.latest[last]
    return last + 1 if age - periods.lag <= YEAR and periods.maturity[last] == age else None


def _add_origin(draft: Draft, table: Layout, year: int) -> None:
    """A row for each that the year before has, which asks for the same columns."""
    for row in [row for row in draft.rows(table) if row["origin"] == year - 1]:
        asked = {c: NEEDED for c in table.optional if c in row and c not in _NOT_ASKED}
        draft.add(table, [like(table, row, origin=year) | asked])
