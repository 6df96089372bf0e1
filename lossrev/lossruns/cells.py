"""Columns of cells as claim numbers, dates, statuses and codes."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import polars as pl

from lossrev.calendar import POSSIBLE_YEARS
from lossrev.figures import Source
from lossrev.lossruns.findings import Findings
from lossrev.lossruns.rules import Rules
from lossrev.tables.blanks import date_text, value_text
from lossrev.tables.spellings import brief, heading_key, parse_date

T = TypeVar("T")

_PLAIN_IN_CLAIMS = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./"
_OPEN = ("o", "op", "open", "opened", "r", "ro", "reopen", "reopened", "pending", "active")
_CLOSED = ("c", "cl", "close", "f", "final", "rc", "reclosed")


@dataclass(frozen=True)
class Cells:
    """One column of some rows, with their lines."""

    values: pl.Series
    lines: pl.Series
    heading: str
    file: int
    findings: Findings

    @property
    def texts(self) -> pl.Series:
        return trimmed(self.values)

    def where(self, chosen: pl.Series) -> pl.DataFrame:
        return pl.DataFrame({"line": self.lines.filter(chosen)}).with_columns(file=self.file)

    def refuse(self, chosen: pl.Series, cause: str | pl.Series) -> None:
        if chosen.any():
            causes = pl.lit(cause) if isinstance(cause, str) else cause.filter(chosen)
            rows = self.where(chosen).with_columns(cause=causes)
            self.findings.refuse(rows, "{cause}", self.heading)

    def find(self, text: str) -> Source | None:
        lines = self.lines.filter(self.texts == text)
        return (
            Source(self.findings.files[self.file], lines[0], self.heading) if len(lines) else None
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
            found = _looked_up(values, spellings, pl.Series(causes, dtype=pl.String))
            self.refuse(found.is_not_null(), found)
        return _looked_up(values, spellings, pl.Series(answers, dtype=dtype))


def spellings_of(values: pl.Series) -> pl.Series:
    """A categorical column must have its categories to itself. An empty cell comes after them."""
    if not isinstance(values.dtype, pl.Categorical):
        return values.unique()
    return values.dtype.categories.to_series().extend_constant(None, int(values.has_nulls()))


def _looked_up(values: pl.Series, spellings: pl.Series, answers: pl.Series) -> pl.Series:
    if not isinstance(values.dtype, pl.Categorical):
        return values.replace_strict(spellings, answers, return_dtype=answers.dtype)
    # Chunk by chunk: a column in other chunks than its frame's makes polars copy the whole frame.
    codes = values.to_physical().fill_null(len(answers) - 1)
    return pl.concat(map(answers.gather, codes.get_chunks()))


def trimmed(values: pl.Series) -> pl.Series:
    """As text, in which an empty cell is null."""
    texts = values.cast(pl.String).str.strip_chars()
    return texts.replace("", None) if (texts == "").any() else texts


def claim_numbers(cells: Cells) -> pl.Series:
    """In capitals, and without the spaces or the ="0042" that exports put around them."""
    names = cells.values.cast(pl.String)
    every = names.str.join("").item()  # one look at them all is much quicker than mending each
    if every.encode().translate(None, _PLAIN_IN_CLAIMS):
        names = trimmed(names).str.to_uppercase()
        if "=" in every or "'" in every:
            names = names.str.replace(r"""^="(.*)"$|^'(.*)""", "$1$2")
        if "#" in every or "+" in every:
            cause = "Excel has spoilt this claim number; format the column as text and export again"
            cells.refuse(names.str.contains(r"^\d(\.\d+)?E\+\d+$|^#([A-Z/0]+[!?]|N/A)$"), cause)
    cause = "a claim number is needed here, but the cell has none"
    cells.refuse(names.is_null() | (names == ""), cause)
    return names


def to_dates(cells: Cells, order: str, needed: bool, rules: Rules) -> pl.Series:
    def parse(text: str) -> date | None:
        if not (text := date_text(text, rules.reading)):
            if needed:
                raise ValueError("a date is needed here, but the cell has none")
            return None
        day = _iso_date(text) or parse_date(text, order)
        if day.year == 9999 and not needed:  # how claim systems say "not yet"
            return None
        if day.year not in POSSIBLE_YEARS:
            raise ValueError(f"{day} is not a possible date for a claim")
        return day

    days = cells.values
    if days.dtype == pl.Date and not (needed and days.has_nulls()):
        first, last = (pl.date(year, 1, 1) for year in (POSSIBLE_YEARS.start, POSSIBLE_YEARS.stop))
        if days.is_between(first, last, "left").all():
            return days
    return cells.parsed(parse, pl.Date())


def _iso_date(text: str) -> date | None:
    with suppress(ValueError):
        return date.fromisoformat(text) if len(text) == 10 and "W" not in text else None
    return None


def to_closed(cells: Cells, rules: Rules) -> pl.Series:
    def parse(text: str) -> bool:
        word = heading_key(text)
        if word in _OPEN or word in _CLOSED or word.startswith("closed"):
            return word not in _OPEN
        advice = rules.reading.advice("ignore_columns", cells.heading)
        raise ValueError(f"expected open or closed, found '{brief(text)}'; correct it, or {advice}")

    return cells.parsed(parse, pl.Boolean())


def has_code(cells: Cells, codes: Sequence[str], rules: Rules) -> pl.Series:
    wanted = set(map(code_key, codes))

    def is_wanted(text: str) -> bool:
        code = code_key(value_text(text, rules.reading))
        if code in wanted:
            cells.findings.codes_met.add((heading_key(cells.heading), code))
        return code in wanted

    return cells.parsed(is_wanted, pl.Boolean())


def code_key(text: str) -> str:
    """Excel turns the code 048 into 48, and a data frame into 48.0."""
    number = re.fullmatch(r"0*(\d+)(\.0*)?", text)
    return number[1] if number else text.casefold()
