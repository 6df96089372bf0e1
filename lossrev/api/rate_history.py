"""On-level factors for a file of rate changes."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from lossrev.calendar import CALENDAR_YEARS, Years
from lossrev.figures import Given, Ledger, Source, refusal, settle, to_serial, unknown
from lossrev.methods.on_level import LevelChange, OnLevel, level_history, on_level
from lossrev.methods.parallelogram import ExposureYear
from lossrev.tables import DATE, NAME, NUMBER, NUMERAL, Layout, Reading, Row, read_table
from lossrev.tables.data_frames import PathOrFrame

CHANGES = Layout(
    "changes",
    {},
    {"date": DATE, "change": NUMERAL},
    {"applies_to": NAME},
    also_headed={"date": ("effective date", "effective"), "change": ("rate change",)},
    spare_column_means=(
        "all rows are one history, and a change applies to renewals unless applies_to says all"
    ),
)
MOST_CHANGES = 200

_TO_ALL = {
    "renewals": False, "renewal": False, "new_and_renewal": False,
    "all": True, "all_policies": True, "in_force": True,
}  # fmt: skip
_UNUSUAL = Decimal("0.5")


@dataclass(frozen=True)
class Change:
    day: date
    to_all: bool  # the policies in force, and not only renewals
    size: Decimal
    source: Source


@dataclass(frozen=True)
class YearLevel:
    year: int
    average_level: Decimal
    current_level: Decimal
    factor: Decimal


def read_changes(source: PathOrFrame, reading: Reading, warnings: list[str]) -> list[Change]:
    """In order of date."""
    table = read_table(source, CHANGES, reading).needed()
    if len(table) > MOST_CHANGES:
        raise refusal(Source(str(source)), f"a history may have up to {MOST_CHANGES} changes")
    changes: dict[tuple[date, bool], Change] = {}
    for row in table:
        try:
            change = _change(row, warnings)
        except ValueError as error:
            table.problems.add(row.source, str(error))
            continue
        first = changes.setdefault((change.day, change.to_all), change)
        if first is not change and row.has("date"):
            both = f"{(1 + first.size) * (1 + change.size) - 1:%}"
            cause = f"repeats the date of {first.source.position}; remove one"
            table.problems.add(row.source, f"{cause}, or if both apply write them as one: {both}")
    table.problems.raise_any()
    warnings += map(str, table.problems.warnings)
    return [changes[key] for key in sorted(changes)]


def _change(row: Row, warnings: list[str]) -> Change:
    text, applies_to = row.text("change") or "0", row.key("applies_to") or "renewals"
    size = NUMBER(text)
    if applies_to not in _TO_ALL:
        raise ValueError(unknown("applies_to", applies_to, ("renewals", "all")))
    if abs(size) >= 1 and "%" not in text:
        raise ValueError(f"a change of {text} would be {size:%}; write 5% or 0.05, not 5 or 1.05")
    if size <= -1:
        raise ValueError(f"a change of {text} would leave no rate at all")
    if abs(size) >= _UNUSUAL and ("%" not in text or size > _UNUSUAL):
        warnings.append(f"{row.at('change')}: {text} is read as a change of {size:%}")
    return Change(row["date"].day, _TO_ALL[applies_to], size, row.source)


def year_levels(
    changes: Sequence[Change],
    years: Sequence[int],
    basis: Literal["policy", "calendar"],
    term: int,
    calendar: Years = CALENDAR_YEARS,
) -> list[YearLevel]:
    book = Ledger()
    entered = []
    for number, change in enumerate(changes, 1):
        part = book.within(f"change_{number}")
        day = part.date("date", "Effective date", to_serial(change.day))
        factor = part.factor("factor", "Change of level", Given(1 + change.size, change.source))
        entered.append(
            LevelChange(date=day, factor=factor, in_force=factor if change.to_all else None)
        )
    history = level_history(book, entered)
    months = book.number("term", "Policy term in months", term)
    results: dict[int, OnLevel] = {}
    for year in years:
        part = book.within(year)
        start = part.date("start", "Start of the year", to_serial(calendar.start(year)))
        results[year] = on_level(part, history, ExposureYear(basis=basis, start=start, term=months))
    settle(book)
    return [
        YearLevel(year, result.average.value, history.current.value, result.parallelogram.value)
        for year, result in results.items()
    ]
