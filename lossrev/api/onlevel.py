"""lossrev.onlevel: on-level factors for a history of rate changes."""

import re
from collections.abc import Iterable
from typing import Literal, Unpack

from lossrev.api.flags import Several, choice, flag, texts, whole
from lossrev.api.rate_history import read_changes, year_levels
from lossrev.api.reading import Data, FileFlags, path_or_frame, reading_of
from lossrev.api.result import Listing, Output, Result
from lossrev.calendar import CALENDAR_YEARS
from lossrev.figures import Unit, show
from lossrev.render.csv_files import digits

Basis = Literal["calendar", "policy"]

_BASES: tuple[Basis, ...] = ("calendar", "policy")
_HEADINGS = ("Year", "Average level", "Current level", "On-level factor")
_MOST_YEARS = 100
_LONGEST_TERM = 120


def onlevel(
    changes: Data, *, year: Several, basis: Basis, term: int = 12, **flags: Unpack[FileFlags]
) -> Result:
    """The parallelogram on-level factors, as `lossrev onlevel` gives them.

    `changes` is a path, or a polars or pandas frame, with the columns date, change and perhaps
    applies_to. The keywords are the command's flags, and a repeatable one takes a list too.

    >>> lossrev.onlevel("changes.csv", year="2010-2014", basis="calendar").to_frame()
    """
    reading = reading_of(onlevel, flags, FileFlags)
    with flag("--year"):
        years = _years(texts(year))
    with flag("--basis"):
        basis = choice(basis, _BASES)
    with flag("--term"):
        term = whole(term, 1, _LONGEST_TERM)

    warnings: list[str] = []
    history = read_changes(path_or_frame(changes), reading, warnings)
    levels = year_levels(history, years, basis, term, reading.years)

    rows = [(str(y.year), y.average_level, y.current_level, y.factor) for y in levels]
    shown = [(label, *(show(v, Unit.FACTOR, 4) for v in values)) for label, *values in rows]
    start = "" if reading.years == CALENDAR_YEARS else f" from {reading.years.first_day}"
    title = f"{basis.capitalize()} years{start}, {term}-month policies"
    output = Output(
        columns={"year": int, "average_level": float, "current_level": float, "factor": float},
        rows=[(label, *map(digits, values)) for label, *values in rows],
        listings=[Listing(title, _HEADINGS, shown)],
    )
    return Result(output, warnings)


def _years(spans: Iterable[str]) -> list[int]:
    years: set[int] = set()
    for text in ",".join(spans).split(","):
        found = re.fullmatch(r" *((?:19|20|21)\d\d)(?: *- *((?:19|20|21)\d\d))? *", text, re.ASCII)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else ()
        if not span:
            raise ValueError(f"expected a year such as 2012 or a span, 2010-2014, found '{text}'")
        years.update(span)
    if len(years) > _MOST_YEARS:
        raise ValueError(f"ask for at most {_MOST_YEARS} years")
    return sorted(years)
