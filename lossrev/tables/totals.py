"""Rows of totals: each is checked against the rows it adds up, and then left out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from lossrev.figures import Problems, round_half_up
from lossrev.figures.units import places_in
from lossrev.tables.body import Body
from lossrev.tables.cells import Cells, Column
from lossrev.tables.labels import TOTAL_ALONE, TOTAL_IN_A_KEY
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.table import BAD, NUMBER

_LABEL, _WORD = re.compile(TOTAL_ALONE), re.compile(TOTAL_IN_A_KEY)
_RATIOS_BELOW = 100
_MOST_WORK = 5_000_000  # totals times rows


def totals_rows(
    body: Body,
    cells: Cells,
    columns: Mapping[str, Column],
    keys: Sequence[str],
    reading: Reading,
    problems: Problems,
) -> set[int]:
    """Their indexes. One that does not agree with its rows is a problem."""
    if reading.totals == "keep":
        return set()
    marked, possible = _candidates(body, cells, keys)
    checked = marked if reading.totals == "check" else set()
    advice = reading.advice("totals", "skip")
    if len(checked | possible) * len(body.rows) > _MOST_WORK:
        if checked:
            problems.add(body.source(min(checked)), f"too many rows of totals to check; {advice}")
        return marked
    amounts = [key for key, c in columns.items() if c.parser is NUMBER and key not in keys]
    found = set(marked)
    for index in sorted(checked | possible):
        stated = {key: total for key in amounts if (total := cells.values[key][index]) is not None}
        misses: list[dict[str, Decimal]] = []
        for rows in _covered(index, cells, keys, marked | possible):
            parts = {key: _filled(cells.values[key], rows) for key in stated}
            adds = [key for key in stated if _is_sum(stated[key], parts[key])]
            wrong = [k for k in stated if k not in adds and not _is_average(stated[k], parts[k])]
            shown = any(stated[key] for key in adds) and (len(rows) > 1 or _has_word(body, index))
            if not wrong and (index in marked or shown):
                found.add(index)
                break
            misses.append(
                {key: sum(parts[key], Decimal(0)) for key in wrong if BAD not in parts[key]}
            )
        else:
            for key, added in min(misses, key=len).items() if index in marked else ():
                cause = (
                    f"the total is {brief(cells.texts[key][index])}, but its rows add to {added:,f}"
                )
                problems.add(
                    body.source(index, columns[key].name), f"{cause}; correct them, or {advice}"
                )
    return found


def _has_word(body: Body, index: int) -> bool:
    return any(map(_WORD.search, body.rows[index]))


def _candidates(body: Body, cells: Cells, keys: Sequence[str]) -> tuple[set[int], set[int]]:
    """The rows that are plainly marked as totals, and those that are totals only if they add up.

    A name can hold the word too, as Permanent Total does.
    """
    marked: set[int] = set()
    unkeyed: set[int] = set()
    for key in keys or list(cells.texts)[:1]:
        texts, values = cells.texts[key], cells.values[key]
        if labels := set(filter(_LABEL.fullmatch, set(texts))):
            marked.update(index for index, text in enumerate(texts) if text in labels)
        if keys and not {None, BAD}.isdisjoint(values):
            failed = [index for index, value in enumerate(values) if value is None or value is BAD]
            marked.update(index for index in failed if _WORD.search(texts[index]))
            unkeyed.update(failed)
    marked.update(i for i in unkeyed if _LABEL.fullmatch(next(filter(None, body.rows[i]))))
    possible = {index for index in unkeyed if _has_word(body, index)}
    if keys and body.rows:
        last = [cells.texts[key][-1] for key in keys]
        if not any(last) or any(re.match(r"(?i)(grand )?totals? |all years", t) for t in last):
            possible.add(len(body.rows) - 1)
    return marked, possible - marked


def _covered(
    index: int, cells: Cells, keys: Sequence[str], totals: set[int]
) -> Iterator[list[int]]:
    """What a total may be of: the rows that share its other keys, the block above it, or all."""
    count = len(next(iter(cells.values.values())))
    alike = every = [row for row in range(count) if row not in totals]
    for key in keys:
        texts = cells.texts[key]
        if name := heading_key(_WORD.sub("", texts[index])):  # Food Total is the total of Food
            same = {text for text in set(texts) if heading_key(text) == name}
            alike = [row for row in alike if texts[row] in same] or alike
    yield alike
    start = max((row for row in totals if row < index), default=-1) + 1
    yield from filter(None, [list(range(start, index)), every])


def _filled(values: list[Any], rows: list[int]) -> list[Any]:
    return [value for row in rows if (value := values[row]) is not None]


def _is_sum(total: Any, parts: list[Any]) -> bool:
    if total is BAD or BAD in parts:
        return False
    added = sum(parts, Decimal(0))
    if abs(added - total) <= abs(added).scaleb(-13):  # Excel's floats
        return True
    row_unit = Decimal(1).scaleb(-max(map(places_in, parts), default=0))
    total_unit = Decimal(1).scaleb(-places_in(total))
    return is_off_by_rounding(total, added, len(parts), total_unit=total_unit, row_unit=row_unit)


def is_off_by_rounding(
    total: Decimal, added: Decimal, rows: int, *, total_unit: Decimal, row_unit: Decimal
) -> bool:
    """Whether rounding the total, or each row, can explain the gap. A unit of zero means exact.

    Half a unit a row is the most, but over many rows the errors cancel, so more than four standard
    deviations is a fault. So is more than 1% of the total, as in a short column of counts.
    """
    units = min(Decimal(rows) / 2, 4 * (Decimal(rows) / 12).sqrt())
    of_rows = min(units * row_unit, abs(total) / 100)
    return abs(added - total) <= max(total_unit / 2, of_rows)


def _is_average(total: Any, parts: list[Any]) -> bool:
    """Under a column of fractions, a totals row may hold their average or a ratio among them."""
    if total is BAD or BAD in parts or not places_in(total) or not any(part % 1 for part in parts):
        return False
    is_ratio = max(map(abs, parts)) < _RATIOS_BELOW and min(parts) <= total <= max(parts)
    return bool(
        is_ratio or round_half_up(sum(parts, Decimal(0)) / len(parts), places_in(total)) == total
    )
