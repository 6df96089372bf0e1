"""A development triangle, and the ages that its links run between."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise
from math import gcd
from typing import Generic, TypeVar

from lossrev.calendar import YEAR as YEAR
from lossrev.calendar import first_month, length_of
from lossrev.figures import record

Cell = TypeVar("Cell", covariant=True)
Other = TypeVar("Other")


class Spacing(Enum):
    """Which ages are regular. Those of a last valuation in mid-year fall between them."""

    YEARLY = auto()  # twelve months apart, on the months that hold the most amounts
    COMMON_STEP = auto()  # on the longest step that joins every age an origin has passed
    EVERY_AGE = auto()  # as with numbered reports


@record
class Triangle(Generic[Cell]):
    """Any cell may be empty. Ages and origins are in order."""

    label: str
    columns: Mapping[int, Mapping[int, Cell]]  # by age, then by origin
    spacing: Spacing
    idle_through: int | None = None  # no link runs from this age or any before it

    @staticmethod
    def of_rows(
        label: str, rows: Mapping[int, Mapping[int, Other]], spacing: Spacing
    ) -> Triangle[Other]:
        return Triangle(label=label, columns=_turned(rows), spacing=spacing)

    @cached_property
    def rows(self) -> Mapping[int, Mapping[int, Cell]]:
        """By origin, then by age."""
        return _turned(self.columns)

    def latest_age(self, origin: int) -> int:
        return max(self.rows[origin])

    def latest(self, origin: int) -> Cell:
        return self.rows[origin][self.latest_age(origin)]

    def diagonal(self, ages: Mapping[int, int], months_back: int = 0) -> dict[int, Cell]:
        return {origin: self.columns[age - months_back][origin] for origin, age in ages.items()}

    @cached_property
    def ages(self) -> list[int]:
        """The regular ones."""
        ages = list(self.columns)
        if ages and self.spacing is not Spacing.EVERY_AGE:
            ages = self._yearly() if self.spacing is Spacing.YEARLY else self._on_a_common_step()
        return [age for age in ages if self.idle_through is None or age > self.idle_through]

    @property
    def regular(self) -> Mapping[int, Mapping[int, Cell]]:
        return {age: self.columns[age] for age in self.ages if age in self.columns}

    @cached_property
    def off_age(self) -> list[int]:
        """The origins whose latest amount is at no regular age."""
        return [origin for origin in self.rows if self.latest_age(origin) not in self.ages]

    @cached_property
    def pairs(self) -> Mapping[int, Mapping[int, tuple[Cell, Cell]]]:
        """From each regular age to the next, both amounts of each origin that has them."""
        pairs = {}
        for age, next_age in pairwise(self.ages):
            earlier, later = self.columns.get(age, {}), self.columns.get(next_age, {})
            pairs[age] = {o: (earlier[o], later[o]) for o in earlier if o in later}
        return pairs

    @property
    def has_history(self) -> bool:
        return any(self.pairs.values())

    def each(self, change: Callable[[Cell], Other]) -> Triangle[Other]:
        columns = {
            age: {origin: change(cell) for origin, cell in column.items()}
            for age, column in self.columns.items()
        }
        return Triangle(
            label=self.label, columns=columns, spacing=self.spacing, idle_through=self.idle_through
        )

    def _yearly(self) -> list[int]:
        cells = Counter(age % YEAR for age, column in self.columns.items() for _ in column)
        month = max(cells, key=lambda month: (cells[month], -month))
        ages = [age for age in self.columns if age % YEAR == month]
        return list(range(min(ages), max(ages) + 1, YEAR))

    def _on_a_common_step(self) -> list[int]:
        passed = sorted({age for row in self.rows.values() for age in list(row)[:-1]})
        latest = sorted(set(map(self.latest_age, self.rows)))
        if not passed:
            return latest
        step = gcd(*(age - passed[0] for age in passed))
        if not step:
            step = YEAR if passed[0] + YEAR in latest else min(passed[0], YEAR)
        regular = [age for age in latest if not (age - passed[0]) % step]
        return sorted({*passed, *(age for age in regular if not passed[0] <= age <= passed[-1])})


def sporadic(rows: Mapping[int, Collection[int]]) -> list[tuple[int, int]]:
    """The origins and ages of valuations at a time of year that only some years have.

    One June among year ends is such. An origin's latest amount never is.
    """
    length = min(map(length_of, rows))
    seasons = Counter(age % length for row in rows.values() for age in row)
    usual = max(seasons, key=lambda season: (seasons[season], -season))
    ages = {age for row in rows.values() for age in row}
    valuations = {first_month(origin) + age for origin, row in rows.items() for age in row}
    first = min(valuations)
    lacking = Counter(
        age % length
        for origin, row in rows.items()
        for age in ages
        if first - first_month(origin) < age < max(row)
        and first_month(origin) + age not in valuations
    )
    # Among many quarters, one that was missed leaves enough links.
    odd = {season for season in seasons if 8 * lacking[season] >= seasons[season]} - {usual}
    passed = ((origin, age) for origin, row in rows.items() for age in sorted(row)[:-1])
    return [(origin, age) for origin, age in passed if age % length in odd]


def _turned(cells: Mapping[int, Mapping[int, Other]]) -> dict[int, dict[int, Other]]:
    """Rows as columns, or columns as rows."""
    turned: dict[int, dict[int, Other]] = {}
    for outer in sorted(cells):
        for inner, cell in cells[outer].items():
            turned.setdefault(inner, {})[outer] = cell
    return dict(sorted(turned.items()))
