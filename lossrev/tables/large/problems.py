"""What is wrong or worth a look in large tables, with the rows where it is."""

from collections import Counter, defaultdict
from typing import Any

import polars as pl

from lossrev.figures import Problems, Source
from lossrev.figures.problems import line_word

_MOST_REFUSED = 25
_MOST_WARNED = 5


class RowProblems:
    """Takes frames of rows, each with its `file` (a place in `files`) and `line`.

    A fault can be in millions of rows, so the first few are named and the rest are counted.
    """

    def __init__(self, command: str) -> None:
        self._command = command
        self.files: list[str] = []
        self.notes: list[str] = []
        self._problems = Problems()
        self._refused: Counter[str] = Counter()
        self._warned: Counter[str] = Counter()
        self._places: defaultdict[str, list[tuple[int, int]]] = defaultdict(list)
        self._cautions: list[str] = []

    def refuse(self, rows: pl.DataFrame, cause: str, key: str = "") -> None:
        """`cause` may name the row's columns in braces, and also {other}."""
        if rows.is_empty():
            return
        room = max(0, _MOST_REFUSED - self._refused[cause])
        self._refused[cause] += len(rows)
        for row in _first(rows, room).iter_rows(named=True):
            source = Source(self.files[row["file"]], row["line"], key)
            self._problems.add(source, cause.format_map(self._described(row)))

    def refuse_at(self, source: Source, cause: str) -> None:
        self._problems.add(source, cause)

    @property
    def has_refused(self) -> bool:
        return bool(self._problems)

    def _described(self, row: dict[str, Any]) -> dict[str, Any]:
        if "other_line" in row:
            other = Source(self.files[row["other_file"]], row["other_line"])
            row["other"] = other.position if row["other_file"] == row["file"] else str(other)
        return row

    def raise_any(self) -> None:
        if more := sum(max(0, count - _MOST_REFUSED) for count in self._refused.values()):
            self._problems.add(Source(self._command), f"{more:,} more rows have the same faults")
        self._problems.raise_any()

    def warn(self, rows: pl.DataFrame, cause: str) -> None:
        if len(rows):
            self._warned[cause] += len(rows)
            self._places[cause] += _first(rows.select("file", "line"), _MOST_WARNED).rows()

    def times_warned(self, cause: str) -> int:
        return self._warned[cause]

    def caution(self, warning: str) -> None:
        """A warning about no row in particular."""
        self._cautions.append(warning)

    @property
    def warnings(self) -> list[str]:
        return [*(f"{self._where(cause)}: {cause}" for cause in self._warned), *self._cautions]

    def _where(self, cause: str) -> str:
        lines = defaultdict(list)
        places = sorted(set(self._places[cause]))  # a row may have the fault in several cells
        for file, line in places[:_MOST_WARNED]:
            lines[self.files[file]].append(str(line))
        text = "; ".join(
            f"{file} {line_word(file)}{'s' * (len(each) > 1)} {', '.join(each)}"
            for file, each in lines.items()
        )
        more = self._warned[cause] - len(self._places[cause]) + len(places[_MOST_WARNED:])
        return f"{text} and {more:,} more" if more > 0 else text


def _first(rows: pl.DataFrame, count: int) -> pl.DataFrame:
    return rows.bottom_k(count, by=["file", "line"]).sort("file", "line")
