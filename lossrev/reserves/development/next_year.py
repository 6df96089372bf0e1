"""Next year's diagonals, and factors that reach a year further."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from lossrev.figures import Figure
from lossrev.folder.draft import BLANK, NEEDED, Draft, Line, grouped
from lossrev.methods.triangle import Triangle
from lossrev.reserves.development.inputs import CLAIM_TYPES, FACTORS, Settings
from lossrev.reserves.development.triangles import SPACING, STEP
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import TRIANGLES
from lossrev.reserves.periods.next_year import new_year
from lossrev.tables import Layout

_COUNTS = ("reported_count", "closed_count", "open_count")
_TO_ULTIMATE = re.compile(r"development\.(\w+)\.(\d+)\.to_ultimate")


def roll(draft: Draft, figures: Mapping[str, Figure], settings: Settings, periods: Periods) -> None:
    _diagonals(draft, periods, dict(settings)["losses"].deduct_recoveries)  # a later topic's key
    _factors(draft, periods)
    # A selected tail would pass for a link ratio too.
    for (measure, old), new in moved_tails(draft, figures).items():
        for name in "selected", "to_ultimate":
            tail = f"development.{measure}.{old}.{name}"
            draft.new_ids[tail] = f"development.{measure}.{new}.{name}"
            draft.outdated.append(tail)


def _diagonals(draft: Draft, periods: Periods, with_recoveries: bool) -> None:
    latest = {year: age + STEP for year, age in periods.latest.items()}
    if new := new_year(periods):
        latest[new] = periods.latest[new - 1]

    def extend(layout: Layout, rows: list[Line], losses: Iterable[str], **keys: Any) -> None:
        counts = [column for column in _COUNTS if any(column in row for row in rows)]
        offsets = {age % STEP for age in _regular_ages(rows, next(iter(layout.columns)))}
        lines = []
        for year, age in latest.items():
            cells = {age: dict.fromkeys([*losses, *counts], BLANK)}
            if losses:
                cells.setdefault(age - periods.lag, dict.fromkeys(losses, BLANK))
            # After a part-year valuation, the year end that has passed gives the newest links.
            for passed in range(max(age - STEP + 1, 1), age):
                if passed % STEP in offsets and passed not in cells:
                    cells[passed] = dict.fromkeys([*layout.columns, *counts], NEEDED)
            lines += [
                {**keys, "origin": year, "age": n, **cells[n]} for n in sorted(cells) if n > 0
            ]
        draft.add(layout, lines)

    losses = ["paid", "incurred", *["recoveries"] * with_recoveries]
    extend(TRIANGLES, draft.rows(TRIANGLES), losses)
    for (name,), rows in grouped(draft.rows(CLAIM_TYPES), "type").items():
        extend(CLAIM_TYPES, rows, [], type=name)


def _regular_ages(rows: Iterable[Line], column: str) -> list[int]:
    """The ages that a triangle's links run between."""
    cells: dict[int, dict[int, Line]] = {}
    for row in rows:
        if column in row:
            cells.setdefault(row["origin"], {})[row["age"]] = row
    return list(Triangle.of_rows(column, cells, SPACING).regular)


def _ages(draft: Draft, measure: str) -> list[int]:
    """The regular ages of a measure's triangle next year; none for other groups' triangles."""
    column = "reported_count" if measure.endswith("_count") else measure.rpartition("_")[2]
    types = [
        row for row in draft.rows(CLAIM_TYPES) if measure in (column, f"{row['type']}_{column}")
    ]
    of_all_claims = draft.rows(TRIANGLES) if measure in (column, "restated_incurred") else []
    return _regular_ages(of_all_claims, column) or _regular_ages(types, column)


def moved_tails(draft: Draft, ids: Iterable[str]) -> dict[tuple[str, int], int]:
    """By measure and age, each tail that the triangle grows past, with the age it now starts at."""
    last: dict[str, int] = {}
    for found in filter(None, map(_TO_ULTIMATE.fullmatch, ids)):
        last[found[1]] = max(int(found[2]), last.get(found[1], 0))
    reach = {measure: max(_ages(draft, measure), default=0) for measure in last}
    return {(measure, age): reach[measure] for measure, age in last.items() if reach[measure] > age}


def _factors(draft: Draft, periods: Periods) -> None:
    """Factors must reach a year further. Left in place, a tail would pass for a link ratio."""
    rows = draft.rows(FACTORS)
    oldest, standing = max(periods.maturity.values()) + STEP, False
    for (measure,), own in grouped(rows, "measure").items():
        ages = _ages(draft, measure)
        last = max(own, key=lambda row: row["age"])
        if len(own) >= len(ages) - 1 and all("to_ultimate" in row for row in own):
            # A whole pattern from elsewhere. At an age it lacks, the group's own links would enter.
            wanted = [*ages, oldest] if ages and oldest > last["age"] else ages
            lines = ({"measure": measure, "age": age, "to_ultimate": NEEDED} for age in wanted)
            draft.add(FACTORS, lines)
        elif ages and ages[-1] - STEP <= last["age"] < ages[-1]:
            last |= {"age": ages[-1], ("factor" if "factor" in last else "to_ultimate"): NEEDED}
            own.remove(last)
        standing |= bool(own)
    if standing:
        draft.review(
            "factors",
            "The filled rows of data/factors.csv are last year's, and stand in place of the "
            "triangles' own links at those ages. Confirm them.",
        )
