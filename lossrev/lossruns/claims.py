"""What a row says of its claim: its number, its status, and the codes that exclude it."""

import re
from collections.abc import Sequence

import polars as pl

from lossrev.lossruns.meanings import Meanings, advice
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.tables.blanks import EXCEL_ERROR, value_text
from lossrev.tables.large.cells import ColumnCells, trimmed
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import QUOTED, brief, heading_key


def claim_numbers(cells: ColumnCells) -> pl.Series:
    """In capitals, and without the spaces or the ="0042" that exports put around them."""
    names = cells.values.cast(pl.String)
    if not cells.is_plain:
        every = names.str.join("").item()  # one look at them all is much quicker than mending each
        names = trimmed(names).str.to_uppercase()
        if "=" in every or "'" in every:
            names = names.str.replace(QUOTED, "$1$2")
        if any(mark in every for mark in "#+:"):
            cause = "Excel has spoilt this claim number; format the column as text and export again"
            cells.refuse(names.str.contains(rf"(?i)^\d(\.\d+)?E\+\d+$|{EXCEL_ERROR}"), cause)
    cause = "a claim number is needed here, but the cell has none"
    cells.refuse(names.is_null() | (names == ""), cause)
    return names


def to_closed(
    cells: ColumnCells, rules: Rules, meanings: Meanings, problems: ClaimProblems
) -> pl.Series:
    def parse(text: str) -> bool | None:
        if not text and rules.transactions:  # as it was
            return None
        if not (status := meanings.status(text)):
            ignore = rules.reading.advice("ignore_columns", cells.heading)
            cure = advice(text, "status") if text else f"correct it, or {ignore}"
            raise ValueError(f"expected open or closed, found '{brief(text)}'; {cure}")
        if status == "incident":
            problems.notes.append(
                f"the status '{text}' is an incident, which counts as reported and closed; "
                f'--exclude "{cells.heading}={text}" leaves such claims out'
            )
        return status != "open"

    return cells.parsed(parse, pl.Boolean())


def to_measure(cells: ColumnCells, meanings: Meanings) -> pl.Series:
    def parse(text: str) -> str:
        if not text:
            raise ValueError("a type is needed here, but the cell has none")
        if not (measure := meanings.type(text)):
            raise ValueError(f"unknown type '{brief(text)}'; {advice(text, 'type')}")
        return measure

    return cells.parsed(parse, pl.String())


def has_code(
    cells: ColumnCells, codes: Sequence[str], reading: Reading, problems: ClaimProblems
) -> pl.Series:
    wanted = set(map(code_key, codes))

    def is_wanted(text: str) -> bool:
        code = code_key(value_text(text, reading))
        if code in wanted:
            problems.codes_met.add((heading_key(cells.heading), code))
        return code in wanted

    return cells.parsed(is_wanted, pl.Boolean())


def code_key(text: str) -> str:
    """Excel turns the code 048 into 48, and a data frame into 48.0."""
    number = re.fullmatch(r"0*(\d+)(\.0*)?", text)
    return number[1] if number else text.casefold()
