"""Finding a value in a table whose keys ascend."""

from bisect import bisect_right
from collections.abc import Sequence
from decimal import Decimal

from lossrev.figures.expressions import (
    ONE,
    Cells,
    Expr,
    Slopes,
    Undefined,
    Values,
    Wording,
    bracket,
    current,
)


class Row(Expr):
    """The row, from 1, that starts the interval holding a key. Refuses a key past the table."""

    __slots__ = ("key", "keys", "table")

    def __init__(self, key: Expr, keys: Sequence[Expr], table: str) -> None:
        self.key, self.keys, self.table = key, keys, table
        self.args = (key, *keys)

    def compute(self, value: Values) -> Decimal:
        key = self.key.compute(value)
        first, last = self.keys[0].compute(value), self.keys[-1].compute(value)
        if not first <= key <= last:
            cause = f"needs {key:.6g} from {self.table}, which runs from {first} to {last}"
            raise Undefined(cause, self.key)
        row = bisect_right(self.keys, key, key=lambda entry: entry.compute(value))
        return Decimal(min(row, len(self.keys) - 1))

    def named_args(self) -> Sequence[Expr]:
        return (self.key,)

    def words(self, wording: Wording) -> str:
        return f"row of {self.table} that starts the interval holding {self.key.words(wording)}"

    def excel(self, cells: Cells) -> str:
        key, (keys,) = self.key.excel(cells), cells.blocks(self.keys)
        return f"IF({key}>MAX({keys}),NA(),MIN(MATCH({key},{keys},1),{len(self.keys) - 1}))"

    def slopes(self, value: Values) -> Slopes:
        return ()


class Entry(Expr):
    __slots__ = ("column", "row")

    def __init__(self, column: Sequence[Expr], row: Expr) -> None:
        self.column, self.row = column, row
        self.args = (row, *column)

    def _found(self, value: Values) -> Expr:
        row = self.row.compute(value)
        if row % 1 or not 1 <= row <= len(self.column):
            raise Undefined(f"needs row {row} of a table of {len(self.column)}", self.row)
        return self.column[int(row) - 1]

    def compute(self, value: Values) -> Decimal:
        return self._found(value).compute(value)

    def named_args(self) -> Sequence[Expr]:
        return self._found(current), self.row

    def words(self, wording: Wording) -> str:
        found = self._found(current)
        return bracket(found.words(wording), found.binds < self.binds)

    def excel(self, cells: Cells) -> str:
        return f"INDEX({cells.blocks(self.column)[0]},{self.row.excel(cells)})"

    def slopes(self, value: Values) -> Slopes:
        return [(self._found(value), ONE)]


class LookUp(Expr):
    """A table's own entry where it lists the key, and an interpolant elsewhere."""

    __slots__ = ("between", "column", "key", "keys")

    def __init__(
        self, key: Expr, keys: Sequence[Expr], column: Sequence[Expr], between: Expr
    ) -> None:
        self.key, self.keys, self.column, self.between = key, keys, column, between
        self.args = (key, between, *keys, *column)

    def _listed(self, value: Values) -> Expr | None:
        key = self.key.compute(value)
        row = bisect_right(self.keys, key, key=lambda entry: entry.compute(value)) - 1
        return self.column[row] if self.keys[row].compute(value) == key else None

    def compute(self, value: Values) -> Decimal:
        return (self._listed(value) or self.between).compute(value)

    def named_args(self) -> Sequence[Expr]:
        listed = self._listed(current)
        return (listed, self.key) if listed else (self.between,)

    def words(self, wording: Wording) -> str:
        if listed := self._listed(current):
            return f"({listed.words(wording)}, looked up by {self.key.words(wording)})"
        return f"({self.between.words(wording)})"

    def excel(self, cells: Cells) -> str:
        keys, column = cells.blocks(self.keys, self.column)
        match = f"MATCH({self.key.excel(cells)},{keys},0)"
        return f"IFERROR(INDEX({column},{match}),{self.between.excel(cells)})"

    def slopes(self, value: Values) -> Slopes:
        # The interpolant passes through the listed entries, and only it has a slope in the key.
        return [(self.between, ONE)]


def row_of(key: Expr, keys: Sequence[Expr], table: str) -> Expr:
    return Row(key, keys, table)


def entry(column: Sequence[Expr], row: Expr) -> Expr:
    return Entry(column, row)


def look_up(key: Expr, keys: Sequence[Expr], column: Sequence[Expr], between: Expr) -> Expr:
    return LookUp(key, keys, column, between)
