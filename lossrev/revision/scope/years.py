"""Which years a table must have, and which it cannot have."""

from lossrev.tables import Table

_LONGEST_GAP = 10  # a year further than this before the others is a slip, and not a gap to fill


def latest_years(latest: int, count: int) -> range:
    return range(latest - count + 1, latest + 1)


def refuse_later(rows: Table, latest: int, set_by: str) -> None:
    for row in rows:
        if row.whole("year") > latest:
            rows.problems.add(row.at("year"), f"too recent: by {set_by}, the latest is {latest}")


def years_through(rows: Table, latest: int, set_by: str, at_least: int = 1) -> range:
    """Every year from the table's first to the latest, so that a missing one is asked for."""
    refuse_later(rows, latest, set_by)
    first = latest - at_least + 1
    for row in sorted(rows, key=lambda row: row.whole("year"), reverse=True):
        year = row.whole("year")
        if first - year > _LONGEST_GAP:
            rows.problems.add(row.at("year"), f"{year} is too far from the next year, {first}")
        else:
            first = min(first, year)
    return range(first, latest + 1)
