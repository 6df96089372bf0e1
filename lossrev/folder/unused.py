"""What a folder holds that no figure comes from. Changing it would change nothing."""

import re
from collections.abc import Collection, Iterable, Iterator
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from lossrev.figures import Figure, Given, Problem, Source, Unit
from lossrev.folder.folder import Folder
from lossrev.folder.own_lines import LINES
from lossrev.folder.sections import Section
from lossrev.tables.table import Layout, Row, Table

_BESIDE_SETTINGS = ("selections.toml", "errata.toml", "acknowledgements.toml", "printed.csv", LINES)
_MOST_NAMED = 6


def unused(
    folder: Folder, settings: Section, layouts: Iterable[Layout], figures: Collection[Figure]
) -> Iterator[Problem]:
    used = {figure.source for figure in figures}
    used |= {figure.control.source for figure in figures if figure.control}
    for number in dict.fromkeys(_numbers(settings)):
        if number.source not in used:
            yield Problem(number.source, "this is unused: no figure comes from it")
    for table in folder.tables:
        yield from _in_table(table, used)
    yield from _misplaced(folder, layouts)


def _numbers(value: Any) -> Iterator[Given]:
    if isinstance(value, Given):
        # A date may shape a calculation without being a figure.
        yield from () if value.declared and value.declared.unit is Unit.DATE else (value,)
    elif isinstance(value, Section):
        yield from _numbers([each for key, each in value if key != "as_written"])
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _numbers(each)


def _in_table(table: Table, used: Collection[Source | None]) -> Iterator[Problem]:
    """Whole numbers, such as a year, choose rows or shape a formula, and are no figures."""
    columns = [*table.layout.columns, *table.layout.optional]
    idle_rows: list[Row] = []
    idle_cells: dict[str, list[Row]] = {}
    for row in table:
        numbers = [column for column in columns if isinstance(row.key(column), Decimal)]
        idle = [column for column in numbers if row.at(column) not in used]
        if idle and idle == numbers and table.layout.keys:
            idle_rows.append(row)
        else:
            for column in idle:
                idle_cells.setdefault(column, []).append(row)
    if idle_rows:
        yield Problem(idle_rows[0].source, _rows_in_words(table, idle_rows))
    for column, rows in idle_cells.items():
        more = f", nor from {len(rows) - 1} more in its column" * (len(rows) > 1)
        yield Problem(rows[0].at(column), f"this is unused: no figure comes from it{more}")


def _rows_in_words(table: Table, idle: list[Row]) -> str:
    """By the key that sets them apart, where one does: "the 24 rows for year 2016"."""
    rest, count = set(table) - set(idle), len(idle)
    for column in table.layout.keys if rest else ():
        keys = list(dict.fromkeys(row.key(column) for row in idle))
        if len(keys) <= _MOST_NAMED and not any(row.key(column) in keys for row in rest):
            rows = f"the {count} rows" if count > 1 else "the row"
            return f"no figure comes from {rows} for {column} {', '.join(map(str, keys))}: unused"
    if count == 1:
        keys = [f"{column} {idle[0].key(column)}" for column in table.layout.keys]
        return f"no figure comes from the row for {', '.join(keys)}: unused"
    lines = list(dict.fromkeys(str(row.source.line) for row in idle))
    where = ", ".join(lines[:_MOST_NAMED]) + " and more" * (len(lines) > _MOST_NAMED)
    return f"no figure comes from {count} entries, on line{'s' * (len(lines) > 1)} {where}: unused"


def _misplaced(folder: Folder, layouts: Iterable[Layout]) -> Iterator[Problem]:
    """A file beside filing.toml that is nearly named as one which the folder lacks."""
    read = {table.layout.name: table.file for table in folder.tables}
    lacking = {name: name for name in _BESIDE_SETTINGS if not folder.has(name)}
    lacking |= {f"{t.name}.csv": f"data/{t.name}.csv" for t in layouts if t.name not in read}
    for name in folder.unread():
        meant = re.sub(
            r"\.(xls[xm]?|ods|parquet|csv\.gz)$", ".csv", name.lower().removesuffix(".txt")
        )
        if not name.lower().startswith("printed."):  # it is read later, in any format
            for near in get_close_matches(meant, lacking, n=1, cutoff=0.9):
                yield Problem(Source(name), f"this file is unused; did you mean {lacking[near]}?")
