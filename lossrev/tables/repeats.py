"""What becomes of two rows with the same keys."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from lossrev.figures import Source
from lossrev.tables.reading import Reading
from lossrev.tables.table import BAD, EMPTY_CELL, Frame, Layout

_MOST_REPEATS = 5  # that are reported one by one


def without_repeats(
    frame: Frame, rows: list[int], layout: Layout, reading: Reading, why: Callable[[], str] = str
) -> list[int]:
    """One of these rows for each key. A row whose key is empty or unreadable is a problem.

    `why` gives the cause of the repeats with its remedy, if it can find one.
    """
    if not layout.keys:
        return rows
    columns = [frame.columns[key] for key in layout.keys]
    keys = list(zip(*columns, strict=True))
    if len(set(keys)) == len(keys) and all({None, BAD}.isdisjoint(values) for values in columns):
        return rows

    kept: dict[tuple[Any, ...], int] = {}
    repeats: dict[int, int | None] = {}
    for row in rows:
        key = keys[row]
        if None in key or BAD in key:
            for column, value in zip(layout.keys, key, strict=True):
                if value is None:
                    frame.problems.add(frame.at(row, column), EMPTY_CELL)
        elif (first := kept.setdefault(key, row)) != row:
            # A wide triangle has a line for each measure, and these make one row between them.
            amounts = [
                c for c in frame.columns if (row, c) in frame.places and c not in layout.keys
            ]
            if amounts and frame.columns[amounts[0]][first] is None:
                _merge(frame, layout, first, row, "refuse")
            elif cause := _valued_apart(frame, first, row, reading):
                frame.problems.add(frame.at(row, list(layout.keys)[-1]), cause)
            elif reading.repeated_rows == "refuse":
                repeats.setdefault(frame.lines[row], frame.at(first, "".join(amounts)).line)
            elif reading.repeated_rows == "add" or amounts:
                _merge(frame, layout, first, row, reading.repeated_rows)
            elif reading.repeated_rows == "last":
                kept[key] = row
    if repeats and (cause := why()):
        line, first_line = next(iter(repeats.items()))
        repeat = (
            f"repeats the {', '.join(layout.keys)} of {Source(frame.file, first_line).position}"
        )
        frame.problems.add(Source(frame.file, line), f"{repeat}; {cause}")
    else:
        _report(frame, repeats, layout, reading)
    return list(kept.values())


def _valued_apart(frame: Frame, first: int, second: int, reading: Reading) -> str:
    """Amounts to two dates are not added, but for such as December 31 and January 1."""
    one, other = frame.valuations.get(first), frame.valuations.get(second)
    if not one or not other or one == other or reading.repeated_rows in ("first", "last"):
        return ""
    if reading.repeated_rows == "add" and abs(one - other).days == 1:
        return ""
    earlier = f"{one} ({Source(frame.file, frame.lines[first]).position})"
    advice = reading.advice("repeated_rows", "first", "last")
    return f"the valuations {earlier} and {other} round to the same age; remove one, or {advice}"


def _merge(frame: Frame, layout: Layout, first: int, second: int, how: str) -> None:
    for column, values in frame.columns.items():
        earlier, later = values[first], values[second]
        if column in layout.keys or later is None or earlier is BAD:
            continue
        if earlier is None or later is BAD or how == "last":
            values[first], frame.places[first, column] = later, frame.at(second, column)
        elif how == "add" and isinstance(later, Decimal):
            place, other = frame.at(first, column), Source(frame.file, frame.lines[second])
            name = place.key.partition(" plus ")[0]
            more = other.position if name == place.key else f"rows to {other.position}"
            values[first] += later
            frame.places[first, column] = place._replace(key=f"{name} plus {more}")
        elif how != "first" and earlier != later:
            kept = Source(frame.file, frame.lines[first])
            cause = f"differs from {kept.position}, which has the same keys"
            frame.problems.add(frame.at(second, column), cause)


def _report(frame: Frame, repeats: dict[int, int | None], layout: Layout, reading: Reading) -> None:
    keys, advice = ", ".join(layout.keys), reading.advice("repeated_rows")
    for line in list(repeats)[:_MOST_REPEATS]:
        first = Source(frame.file, repeats[line])
        cause = f"repeats the {keys} of {first.position}; remove one, or {advice}"
        frame.problems.add(Source(frame.file, line), cause)
    if len(repeats) > _MOST_REPEATS:
        cause = f"{len(repeats) - _MOST_REPEATS:,} more rows repeat an earlier one"
        if layout.ages and not reading.table:
            cause += "; if a column tells several triangles apart, name it with --by"
        frame.problems.add(Source(frame.file), cause)
