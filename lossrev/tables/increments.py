"""A triangle of each period's amounts, added up to a cumulative one."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import accumulate

from lossrev.calendar import length_of
from lossrev.figures import Source
from lossrev.tables.amounts import Amounts, first_few, is_balance, triangles_in
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, in_words
from lossrev.tables.table import Frame, Layout

_INCREMENTAL = re.compile(
    r"increment|\b(non|not|de|un) ?cum|\bincr (paid|pd|pay|inc|rep|rpt)|\b(paid|pd) incr\b"
    r"|\b(paid|payments?) (in|during) (the |each )?(period|year|quarter|month)$"
)
_CUMULATIVE = re.compile(r"(?<!non )(?<!not )\b(ac)?cum|\b(non|not) ?increment|\bto date\b")


def add_up(
    frame: Frame,
    rows: list[int],
    layout: Layout,
    reading: Reading,
    words: Callable[[str], Sequence[str]],
) -> tuple[list[int], bool]:
    """Gives the rows, with one for each that was missing, and whether anything was added up.

    `words` gives what the file says of a column, the nearest first.
    """
    summed: dict[str, list[str]] = {}  # the names of the triangles, by the reason
    source = Source(frame.file)
    by_keys = {tuple(frame.columns[key][row] for key in layout.keys): row for row in rows}
    rows = list(rows)
    for each in triangles_in(frame, rows, layout):
        said = _said([*map(str, each.keys), *words(each.column)])
        if each.column in layout.optional and is_balance(each.column):
            continue
        if not (bool(said) if reading.incremental is None else reading.incremental):
            continue
        why = f"as '{brief(said)}' says" if reading.incremental is None else "as stated"
        summed.setdefault(why, []).append(each.name)
        if _never_fall(each):
            advice = reading.advice("incremental", "false")
            cause = f"the amounts{each.named} are added up as incremental, but they never fall"
            frame.problems.warn(source, f"{cause}; if they are cumulative already, {advice}")
        for origin, age in _missing(each, frame):
            keys = (*each.keys, origin, age)
            beside = next(iter(each.indexes[origin].values()))
            if keys not in by_keys:
                by_keys[keys] = frame.add_row(dict(zip(layout.keys, keys, strict=True)), beside)
                rows.append(by_keys[keys])
            row = each.indexes[origin][age] = by_keys[keys]
            frame.columns[each.column][row] = Decimal(0)
            frame.places[row, each.column] = Source(frame.file, frame.lines[row], each.at(age))
        for indexes in each.indexes.values():
            _accumulate(frame, each, dict(sorted(indexes.items())))
    for why, names in summed.items():
        of = f" of {first_few(names)}" if any(names) else ""
        frame.problems.note(source, f"the amounts{of} are incremental, {why}, and are added up")
    return rows, bool(summed)


def _said(texts: Sequence[str]) -> str:
    """The words that call amounts incremental, unless nearer ones call them cumulative."""
    for text in texts:
        if _CUMULATIVE.search(in_words(text)):
            return ""
        if _INCREMENTAL.search(in_words(text)):
            return text
    return ""


def _never_fall(triangle: Amounts) -> bool:
    """Increments may rise for a year or two, but not for as long as this."""
    rows = [[cell.value for cell in row.values()] for row in triangle.rows.values()]
    ages = sorted({age for row in triangle.rows.values() for age in row})
    is_long = len(ages) > 2 and triangle.months * (ages[-1] - ages[0]) >= 24
    return is_long and any(map(any, rows)) and all(row == sorted(row) for row in rows)


def _missing(triangle: Amounts, frame: Frame) -> list[tuple[int, int]]:
    """Empty cells before an origin's last. They count as zero, and are said to."""
    rows = triangle.rows
    origins_at = Counter(age for _, age in triangle.cells)
    valuations = {triangle.valued(*cell) for cell in triangle.cells}
    # The ages that every origin should have, which those of a part-year valuation are not.
    step = length_of(min(rows)) // triangle.months
    [(season, _)] = Counter(age % step for age in origins_at.elements()).most_common(1)
    usual = {age for age in range(min(origins_at), max(origins_at)) if age % step == season}
    missing = []
    for origin, row in rows.items():
        for age in sorted(age for age in {*origins_at, *usual} - {*row} if age < max(row)):
            valued = triangle.valued(origin, age)
            if valued < min(valuations) and (age in usual or origins_at[age] > 1):
                cause = f"the increments of {origin} start at {triangle.at(min(row))}, so its "
                cause += "cumulative amounts are unknown; give the earlier ones, or remove it"
                frame.problems.add(row[min(row)].source, cause)
            elif valued in valuations or age in usual:
                missing.append((origin, age))
    if missing:
        cells = first_few([f"{origin} at {triangle.at(age)}" for origin, age in missing])
        cause = f"no increment{triangle.named} is given for {cells}, so it is taken as zero"
        frame.problems.warn(Source(frame.file), f"{cause}; write 0 if that is right")
    return missing


def _accumulate(frame: Frame, triangle: Amounts, indexes: dict[int, int]) -> None:
    values, ages, rows = frame.columns[triangle.column], list(indexes), list(indexes.values())
    sums = list(accumulate(values[row] for row in rows))
    for nth, row in enumerate(rows[1:], 1):
        place = frame.at(row, triangle.column)
        first, last = triangle.at(ages[0]), triangle.at(ages[nth - 1])
        added = f"increment at {first}" if nth == 1 else f"increments from {first} to {last}"
        values[row] = sums[nth]
        frame.places[row, triangle.column] = place._replace(key=f"{place.key} plus the {added}")
