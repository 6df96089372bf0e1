"""lossrev onlevel"""

import re
from calendar import month_name
from typing import Annotated, Literal

import typer

from lossrev.cli.options import AsCsv
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import digits, flag, warn
from lossrev.cli.terminal import print_rows
from lossrev.figures import Unit, show
from lossrev.render import csv_files
from lossrev.tables import Reading

_COLUMNS = ("year", "average_level", "current_level", "factor")
_HEADINGS = ("Year", "Average level", "Current level", "On-level factor")
_MOST_YEARS = 100


@with_reading_flags(without=("ages", "repeated_rows"))
def onlevel(
    changes: Annotated[
        str, typer.Argument(metavar="CHANGES", help="CSV or xlsx: date, change[, applies_to].")
    ],
    year: Annotated[
        list[str],
        typer.Option(metavar="Y", help="A year, or a span such as 2010-2014. Repeatable."),
    ],
    basis: Annotated[
        Literal["calendar", "policy"],
        typer.Option(help="What a year holds: the premium earned in it, or the policies written."),
    ],
    term: Annotated[
        int, typer.Option(min=1, max=120, metavar="MONTHS", help="The term of a policy.")
    ] = 12,
    as_csv: AsCsv = False,
    *,
    reading: Reading,
) -> None:
    """Give the parallelogram on-level factors for a history of rate changes.

    A change is 0.05 or 5%. It applies to renewals, or with applies_to = all to every policy in
    force.

    Example: lossrev onlevel changes.csv --year 2010-2014 --basis calendar
    """
    from lossrev.standalone.rate_history import read_changes, year_levels

    with flag("--year"):
        years = _years(year)
    warnings: list[str] = []
    history = read_changes(changes, reading, warnings)
    levels = year_levels(history, years, basis, term, reading.first_month)
    warn(warnings)
    rows = [(str(y.year), y.average_level, y.current_level, y.factor) for y in levels]
    if as_csv:
        plain = [(label, *map(digits, values)) for label, *values in rows]
        print(csv_files.as_csv([_COLUMNS, *plain]), end="")
    else:
        shown = [(label, *(show(v, Unit.FACTOR, 4) for v in values)) for label, *values in rows]
        start = f" from {month_name[reading.first_month]} 1" if reading.first_month > 1 else ""
        print_rows(f"{basis.capitalize()} years{start}, {term}-month policies", _HEADINGS, shown)


def _years(texts: list[str]) -> list[int]:
    years: set[int] = set()
    for text in ",".join(texts).split(","):
        found = re.fullmatch(r" *((?:19|20|21)\d\d)(?: *- *((?:19|20|21)\d\d))? *", text, re.ASCII)
        span = range(int(found[1]), int(found[2] or found[1]) + 1) if found else ()
        if not span:
            raise ValueError(f"expected a year such as 2012 or a span, 2010-2014, found '{text}'")
        years.update(span)
    if len(years) > _MOST_YEARS:
        raise ValueError(f"ask for at most {_MOST_YEARS} years")
    return sorted(years)
