"""Each triangle of a table, as amounts by origin and age."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import field, replace
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from lossrev.calendar import PERIODS, YEAR, first_month, is_dated
from lossrev.figures import Source, record
from lossrev.tables.spellings import in_words
from lossrev.tables.table import BAD, NUMBER, Frame, Layout

_BALANCE = re.compile(
    r"\b(open|pending|outstanding|os|o s|unpaid|ibnr|bulk|ultimate|severity|average|avg)\b"
    r"|^(?!.*\b(paid|inc|rep)).*\b(case|reserves?)\b"
)


class Amount(NamedTuple):
    value: Decimal
    source: Source


@record
class Amounts:
    rows: Mapping[int, Mapping[int, Amount]]  # by origin, then by age, both in order
    heading: str  # all that the file says of what they are
    months: int = 1  # to a unit of age: 12 where ages are reports
    name: str = ""  # such as "paid", where the table has others
    keys: tuple[Any, ...] = ()  # its rows' other keys
    column: str = ""
    indexes: dict[int, dict[int, int]] = field(default_factory=dict)  # of its rows in the frame

    @property
    def named(self) -> str:
        return f" of {self.name}" if self.name else ""

    @property
    def cells(self) -> list[tuple[int, int]]:
        return [(origin, age) for origin, row in self.rows.items() for age in row]

    def without(self, cells: Iterable[tuple[int, int]]) -> "Amounts":
        gone = set(cells)
        rows = {
            origin: {age: cell for age, cell in row.items() if (origin, age) not in gone}
            for origin, row in self.rows.items()
        }
        return replace(self, rows={origin: row for origin, row in rows.items() if row})

    def at(self, age: int) -> str:
        return f"{age} months" if self.months == 1 else f"report {age}"

    def valued(self, origin: int, age: int) -> int:
        """A count of months that is the same all along a diagonal."""
        start = first_month(origin) if self.is_dated else origin * self._numbered_length
        return start + age * self.months

    @cached_property
    def is_dated(self) -> bool:
        return is_dated(min(self.rows))

    @cached_property
    def steps(self) -> Counter[int]:
        """By how many months each origin's latest amount is older than the next one's."""
        latest = [max(row) * self.months for row in self.rows.values()]
        return Counter(older - newer for older, newer in pairwise(latest))

    @cached_property
    def _numbered_length(self) -> int:
        """Origins 1, 2, 3 may be years or quarters."""
        step = next((step for step, _ in self.steps.most_common() if step > 0), YEAR)
        return step if step in PERIODS else YEAR


def triangles_in(frame: Frame, rows: Sequence[int], layout: Layout) -> Iterator[Amounts]:
    """One for each column of numbers and each set of other keys, unless a cell is unreadable."""
    *others, origins, ages = (frame.columns[key] for key in layout.keys)
    groups: dict[tuple[Any, ...], list[int]] = {}
    for row in sorted(rows, key=lambda row: (origins[row], ages[row])):
        groups.setdefault(tuple(key[row] for key in others), []).append(row)
    parsers = {**layout.columns, **layout.optional}
    columns = [name for name in parsers if parsers[name] is NUMBER and name in frame.columns]
    for keys, own in groups.items():
        for column in columns:
            values = frame.columns[column]
            if any(values[row] is BAD for row in own):
                continue
            indexes: dict[int, dict[int, int]] = {}
            for row in (row for row in own if values[row] is not None):
                indexes.setdefault(origins[row], {})[ages[row]] = row
            names = [*map(str, keys), *[column] * (len(columns) > 1)]
            if indexes:
                yield Amounts(
                    rows={
                        origin: {a: Amount(values[r], frame.at(r, column)) for a, r in at.items()}
                        for origin, at in indexes.items()
                    },
                    heading=" ".join([*map(str, keys), column]),
                    months=1 if layout.ages == "months" else YEAR,
                    name=" ".join(names),
                    keys=keys,
                    column=column,
                    indexes=indexes,
                )


def is_balance(heading: str) -> bool:
    """Such as open claims or case reserves, which fall as claims close and are never added up."""
    return bool(_BALANCE.search(in_words(heading)))


def is_incurred(heading: str) -> bool:
    return any(word in heading.lower() for word in ("incurred", "reported"))


def first_few(items: Sequence[object], most: int = 12) -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return ", ".join(map(str, items[:most])) + more
