"""Tables of data: the columns each must have, and rows that know where they came from."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal, TypeAlias

from lossrev.figures import Given, Problems, Source, record, to_serial, unknown
from lossrev.figures.units import places_in
from lossrev.tables.spellings import in_percent, parse_date, parse_name, parse_number, parse_whole

Parser: TypeAlias = Callable[[str], Any]

NAME: Parser = parse_name
WHOLE: Parser = parse_whole
NUMBER: Parser = parse_number
DATE: Parser = parse_date
TEXT: Parser = str
NUMERAL: Parser = str.strip  # a number kept as text, but with a decimal point

EMPTY_CELL = "a value is needed here, but the cell is empty"
BAD = object()  # a cell whose problem is already reported
_MOST_TYPED = 5  # places; a number with more was calculated, and says nothing of its column


@record
class Layout:
    """A table's columns. `keys` tell its rows apart; `optional` columns may be left out.

    With `ages`, the table is a triangle: its last two keys are the origin and the age in that unit.
    """

    name: str
    keys: Mapping[str, Parser]
    columns: Mapping[str, Parser]
    optional: Mapping[str, Parser] = field(default_factory=dict)
    ages: Literal["months", "reports"] | None = None
    also_headed: Mapping[str, Sequence[str]] = field(default_factory=dict)  # by column
    spare_column_means: str = ""  # if given, a column that is passed over is a warning
    declared: Mapping[str, Any] = field(default_factory=dict)  # by column; its values carry it
    ratios: Mapping[str, Decimal] = field(default_factory=dict)  # may be in percent: usual sizes
    short_origins: bool = False  # whether a triangle's origins may be quarters and the like
    only: Mapping[str, str] = field(default_factory=dict)  # of a triangle's rows, by other keys
    out_of_100: Collection[str] = ()  # the columns in which 5% is 5

    def headings(self, column: str) -> list[str]:
        """All that it may go by, the likeliest first."""
        names = [column, *self.also_headed.get(column, ())]
        if column in self.ratios:
            names += [heading for name in names for heading in in_percent(name)]
        return names


@dataclass
class Frame:
    """A file's values by column, with None for an empty cell."""

    file: str
    problems: Problems
    lines: list[int]
    columns: dict[str, list[Any]]
    places: dict[tuple[int, str], Source] = field(default_factory=dict)  # if not by line and name
    headings: Mapping[str, str] = field(default_factory=dict)  # where a message has another name
    valuations: Mapping[int, date] = field(default_factory=dict)  # by row, if its age was a date
    texts: Mapping[str, Sequence[str]] = field(default_factory=dict)  # but for a wide triangle
    _decimals: dict[str, tuple[int, bool]] = field(default_factory=dict)

    def decimals(self, column: str) -> tuple[int, bool]:
        """The places of a column of numbers, and whether any ends in a zero, as 1.050 does."""
        if column not in self._decimals:
            numbers = [cell for cell in self.columns[column] if isinstance(cell, Decimal)]
            typed = [number for number in numbers if 0 < places_in(number) <= _MOST_TYPED]
            has_zeros = any(str(number).endswith("0") for number in typed)
            self._decimals[column] = max(map(places_in, typed), default=0), has_zeros
        return self._decimals[column]

    declared: Mapping[str, Any] = field(default_factory=dict)

    def add_row(self, cells: Mapping[str, Any], beside: int) -> int:
        """One that the file lacks, on another's line. Gives its index."""
        self.lines = [*self.lines, self.lines[beside]]
        for column, values in self.columns.items():
            values.append(cells.get(column))
        return len(self.lines) - 1

    def is_filled(self, column: str) -> bool:
        return any(cell is not None for cell in self.columns.get(column, ()))

    def at(self, index: int, column: str) -> Source:
        heading = self.headings.get(column, column)
        return self.places.get((index, column)) or Source(self.file, self.lines[index], heading)


class Row:
    """`row[column]` is a number or date with its source; an empty cell is then a problem."""

    __slots__ = ("_frame", "_index")

    def __init__(self, frame: Frame, index: int | None) -> None:
        self._frame = frame
        self._index = index  # None for a missing row, whose problem is already reported

    @property
    def source(self) -> Source:
        frame = self._frame
        return Source(frame.file, None if self._index is None else frame.lines[self._index])

    def at(self, column: str) -> Source:
        if self._index is None:
            return Source(self._frame.file, None, column)
        return self._frame.at(self._index, column)

    def key(self, column: str) -> Any:
        values = self._frame.columns.get(column)
        return None if values is None or self._index is None else values[self._index]

    def rewrite(self, column: str, value: Any) -> None:
        if self._index is not None:
            self._frame.columns[column][self._index] = value

    def has(self, column: str) -> bool:
        return self.key(column) is not None

    def is_percentage(self, column: str) -> bool:
        """Whether it was shown as one, in whatever way."""
        return self._index is not None and "%" in self._frame.texts[column][self._index]

    def _cell(self, column: str) -> Any:
        cell = self.key(column)
        if cell is None and self._index is not None:
            self._frame.problems.add(self.at(column), EMPTY_CELL)
        return BAD if cell is None else cell

    def __getitem__(self, column: str) -> Given:
        cell, at, declared = self._cell(column), self.at(column), self._frame.declared.get(column)
        if cell is BAD:
            return Given(None, at, declared)
        if isinstance(cell, Decimal):
            places, has_zeros = self._frame.decimals(column)
            cited = self.key("source") or "" if declared and declared.stated else ""
            return Given(
                cell, at, declared, None if has_zeros and places_in(cell) else places, cited
            )
        return Given(to_serial(cell) if isinstance(cell, date) else Decimal(cell), at, declared)

    def get(self, column: str) -> Given | None:
        """An optional cell. In a column for every row or none, an empty one is a problem."""
        declared = self._frame.declared.get(column)
        if declared and declared.all_or_none and self._frame.is_filled(column):
            return self[column]
        return self[column] if self.has(column) else None

    def text(self, column: str) -> str:
        cell = self._cell(column)
        return "" if cell is BAD else str(cell)

    def whole(self, column: str) -> int:
        cell = self._cell(column)
        return 0 if cell is BAD else int(cell)


@record
class Table:
    """Rows in file order. A `broken` table has been reported once and asks for nothing more."""

    layout: Layout
    file: str
    rows: list[Row]
    problems: Problems
    broken: bool = False
    chosen: Mapping[str, Any] = field(default_factory=dict)
    headings: Mapping[str, str] = field(default_factory=dict)  # by column, as the file has them
    spare: Mapping[str, Sequence[str]] = field(default_factory=dict)  # if they are warned of
    about: Mapping[str, str] = field(default_factory=dict)  # a triangle's amounts: heading or title
    summed: bool = False  # whether the file's amounts were incremental, and have been added up

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def _part(self, rows: list[Row], keys: Mapping[str, Any]) -> Table:
        chosen = {**self.chosen, **keys}
        return Table(
            self.layout, self.file, rows, self.problems, self.broken, chosen, summed=self.summed
        )

    def where(self, **keys: Any) -> Table:
        columns = tuple(keys)
        if columns not in self._groups:
            groups = self._groups[columns] = {}
            for row in self.rows:
                groups.setdefault(tuple(map(row.key, columns)), []).append(row)
        return self._part(self._groups[columns].get(tuple(keys.values()), []), keys)

    @cached_property
    def _groups(self) -> dict[tuple[str, ...], dict[tuple[Any, ...], list[Row]]]:
        """The rows by each set of columns that `where` has been asked for."""
        return {}

    def by(self, column: str) -> dict[Any, Table]:
        """The rows grouped by one column, in order of first appearance."""
        groups: dict[Any, list[Row]] = {}
        for row in self.rows:
            groups.setdefault(row.key(column), []).append(row)
        return {key: self._part(rows, {column: key}) for key, rows in groups.items()}

    @cached_property
    def _index(self) -> dict[tuple[Any, ...], Row]:
        return {tuple(map(row.key, self.layout.keys)): row for row in self.rows}

    def find(self, **keys: Any) -> Row | None:
        """The row with these keys, counting those already chosen by `where` or `by`."""
        wanted = {**self.chosen, **keys}
        return self._index.get(tuple(wanted[column] for column in self.layout.keys))

    def one(self, **keys: Any) -> Row:
        """As `find`, but a missing row is a problem."""
        row = self.find(**keys)
        if row is None:
            self.report_missing(**keys)
        return row or Row(
            Frame(self.file, self.problems, [], {}, declared=self.layout.declared), None
        )

    def report_missing(self, **keys: Any) -> None:
        if not self.broken:
            wanted = ", ".join(f"{c} {key}" for c, key in {**self.chosen, **keys}.items())
            self.problems.add(Source(self.file), f"no row for {wanted}" if wanted else "no rows")

    def needed(self) -> Table:
        """This table, for which having no rows is a problem."""
        if not self.rows:
            self.report_missing()
        return self

    def span(self, column: str = "year") -> list[int]:
        """Every whole number from a column's least to its greatest, so that gaps are asked for."""
        rows = sorted(self.rows, key=lambda row: row.whole(column))
        if not rows:
            return []
        first, last = rows[0].whole(column), rows[-1].whole(column)
        if last - first > 200:
            middle = rows[len(rows) // 2].whole(column)
            stray = rows[0] if middle - first > last - middle else rows[-1]
            cause = f"{stray.whole(column)} is too far from the others, such as {middle}"
            self.problems.add(stray.at(column), cause)
            return sorted({row.whole(column) for row in rows})
        return list(range(first, last + 1))

    def respell(self, column: str, spellings: Mapping[str, str]) -> None:
        """Rewrite a column of keys, before any row is looked up by it."""
        if all(old == new for old, new in spellings.items()):
            return
        seen: dict[tuple[Any, ...], Row] = {}
        for row in self.rows:
            row.rewrite(column, spellings.get(row.key(column), row.key(column)))
            first = seen.setdefault(tuple(map(row.key, self.layout.keys)), row)
            if first is not row:
                cause = f"repeats the {', '.join(self.layout.keys)} of {first.source.position}"
                self.problems.add(row.source, f"{cause}, as both are {column} {row.key(column)}")

    def allow(self, column: str, known: Collection[str]) -> Table:
        """The rows whose name in a column is known. A misspelt one is a problem, never dropped."""
        allowed = []
        for row in self.rows:
            name = row.key(column)
            if name is None or name in known:
                allowed.append(row)
            elif name is not BAD:
                self.problems.add(row.at(column), unknown(column, str(name), known))
        return self._part(allowed, {})
