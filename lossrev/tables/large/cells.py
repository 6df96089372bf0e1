"""Columns of cells that know their lines, and each spelling of which is parsed once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import polars as pl

from lossrev.figures import Source
from lossrev.tables.large.problems import RowProblems
from lossrev.tables.sniffing import Locate

T = TypeVar("T")


@dataclass(frozen=True)
class ColumnCells:
    """One column of some rows, with their lines."""

    values: pl.Series
    lines: pl.Series
    heading: str
    file: int
    problems: RowProblems
    is_plain: bool = False  # known to hold only capitals, digits, and marks such as a hyphen

    @property
    def texts(self) -> pl.Series:
        return trimmed(self.values)

    def where(self, chosen: pl.Series) -> pl.DataFrame:
        return pl.DataFrame({"line": self.lines.filter(chosen)}).with_columns(file=self.file)

    def refuse(self, chosen: pl.Series, cause: str | pl.Series) -> None:
        if chosen.any():
            causes = pl.lit(cause) if isinstance(cause, str) else cause.filter(chosen)
            rows = self.where(chosen).with_columns(cause=causes)
            self.problems.refuse(rows, "{cause}", self.heading)

    def find(self, text: str) -> Source | None:
        lines = self.lines.filter(self.texts == text)
        return (
            Source(self.problems.files[self.file], lines[0], self.heading) if len(lines) else None
        )

    def parsed(self, parse: Callable[[str], T | None], dtype: pl.DataType) -> pl.Series:
        """Each spelling is parsed once. An empty cell is parsed too, as ""."""
        values, answers = self.values, []
        causes: list[str | None] = []
        spellings = spellings_of(values)
        for text in spellings.cast(pl.String):
            try:
                answers.append(parse((text or "").strip()))
                causes.append(None)
            except ValueError as error:
                answers.append(None)
                causes.append(str(error))
        if any(causes):
            found = looked_up(values, spellings, pl.Series(causes, dtype=pl.String))
            self.refuse(found.is_not_null(), found)
        return looked_up(values, spellings, pl.Series(answers, dtype=dtype))


def locator(columns: Sequence[ColumnCells]) -> Locate:
    return lambda text: next(filter(None, (cells.find(text) for cells in columns)))


def spellings_of(values: pl.Series) -> pl.Series:
    """A categorical column must have its categories to itself. An empty cell comes after them."""
    if not isinstance(values.dtype, pl.Categorical):
        return values.unique()
    return values.dtype.categories.to_series().extend_constant(None, int(values.has_nulls()))


def looked_up(values: pl.Series, spellings: pl.Series, answers: pl.Series) -> pl.Series:
    if not isinstance(values.dtype, pl.Categorical):
        return values.replace_strict(spellings, answers, return_dtype=answers.dtype)
    # Chunk by chunk: a column in other chunks than its frame's makes polars copy the whole frame.
    codes = values.to_physical().fill_null(len(answers) - 1)
    return pl.concat(map(answers.gather, codes.get_chunks()))


def trimmed(values: pl.Series) -> pl.Series:
    """As text, in which an empty cell is null."""
    texts = values.cast(pl.String).str.strip_chars()
    return texts.replace("", None) if (texts == "").any() else texts
