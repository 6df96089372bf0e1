"""Taking a column of a table by year."""

from collections.abc import Iterable, Mapping

from lossrev.figures import Expr, Given
from lossrev.figures.ledger import Entry
from lossrev.tables import Table


def is_filled(table: Table, column: str) -> bool:
    return any(row.has(column) for row in table)


def by_year(table: Table, column: str, years: Iterable[int]) -> dict[int, Given]:
    """A column that every year must have."""
    return {year: table.one(origin=year)[column] for year in years}


def filled_over(table: Table, column: str, otherwise: Mapping[int, Expr]) -> dict[int, Entry]:
    """A column whose empty cells take other values."""
    entries: dict[int, Entry] = dict(otherwise)
    entries.update(where_filled(table, column))
    return entries


def where_filled(table: Table, column: str) -> dict[int, Given]:
    """A column that any year may leave empty."""
    rows = sorted(table, key=lambda row: row.whole("origin"))
    return {row.whole("origin"): row[column] for row in rows if row.has(column)}
