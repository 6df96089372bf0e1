"""Columns of amounts as whole cents.

polars reads the common spellings. Each other spelling goes once to the parser that tables use.
"""

import sys
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import polars as pl

from lossrev.tables.blanks import number_text
from lossrev.tables.large.cells import ColumnCells, locator
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_decimal_mark
from lossrev.tables.spellings import MARKS, brief, digits_pattern, parse_number

_LARGEST_CENTS = 10**13  # a binary float still tells every cent apart
_COMMON = {
    mark: rf"^-?\$?{digits_pattern(mark, thousands)}$" for mark, (_, thousands) in MARKS.items()
}
_SAMPLE = 1_000
_FLOAT_NOISE = 0.0001  # of a cent
_NO_FRACTIONS = 1.5 * 2**52  # so a float is rounded by adding it, five times faster than by round
ROUNDED = "an amount has a fraction of a cent, and is rounded to the cent"


def decimal_mark_of(columns: Sequence[ColumnCells], delimiter: str, reading: Reading) -> str:
    """Empty if no amount has a point or a comma."""
    typed = [cells for cells in columns if cells.values.dtype == pl.String]
    if not typed:
        return ""
    texts = pl.concat([cells.texts for cells in typed])
    marked = texts.filter(texts.str.contains("[.,]"))
    # One of each shape, such as 9,999.99, and then the first few as they come.
    shapes = marked.filter(marked.str.replace_all("[1-9]", "9").is_first_distinct())
    sample = [*marked.head(_SAMPLE), *shapes.head(_SAMPLE)]
    return find_decimal_mark(sample, delimiter, reading, locator(typed)) if sample else ""


def parse_amount(text: str, decimal_mark: str, reading: Reading) -> Decimal:
    """In cents, not yet rounded."""
    text = number_text(text, reading)
    if not text and not reading.blank_as_zero:
        raise ValueError("the cell has no amount; if that stands for zero, pass --blank-as-zero")
    if "%" in text:
        raise ValueError(f"expected an amount, found '{brief(text)}'")
    return parse_number(text or "0", decimal_mark) * 100


def to_cents(cells: ColumnCells, decimal_mark: str, reading: Reading) -> pl.Series:
    if cells.values.dtype.is_numeric():
        numbers, decimal_mark = cells.values, "point"
    else:
        texts = cells.texts
        digits = texts.str.replace_all(f"[${MARKS[decimal_mark][1]}]", "")
        if decimal_mark == "comma":
            digits = digits.str.replace(",", ".", literal=True)
        numbers = digits.cast(pl.Float64, strict=False)
        numbers = numbers.set(~texts.str.contains(_COMMON[decimal_mark]).fill_null(True), None)

    # A float settles the nearest cent, unless that is nearly a tie. Decimals settle the rest.
    near = numbers.cast(pl.Float64) * 100
    cents = near + _NO_FRACTIONS - _NO_FRACTIONS
    off, whole = near - cents, cents.cast(pl.Int64, wrap_numerical=True)
    if _are_under(off, _FLOAT_NOISE) and _are_under(cents, _LARGEST_CENTS):
        return whole

    off = off.abs()
    unsettled = (~(off < 0.49) | (cents.abs() >= _LARGEST_CENTS)).fill_null(True)
    fractional = (off > _FLOAT_NOISE + near.abs() * sys.float_info.epsilon) & ~unsettled
    cells.problems.warn(cells.where(fractional), ROUNDED)
    if not unsettled.any():
        return whole
    rest = replace(cells, values=cells.texts.filter(unsettled), lines=cells.lines.filter(unsettled))
    exact = _exact_cents(rest, decimal_mark, reading).fill_null(0)
    return whole.scatter(unsettled.arg_true(), exact)


def _are_under(numbers: pl.Series, size: float) -> bool:
    """Whatever their sign. An empty cell is not, nor what is no number."""
    return not numbers.has_nulls() and ((numbers > -size) & (numbers < size)).all()


def _exact_cents(cells: ColumnCells, decimal_mark: str, reading: Reading) -> pl.Series:
    rounded = []

    def parse(text: str) -> int:
        amount = parse_amount(text, decimal_mark, reading)
        if abs(amount) >= _LARGEST_CENTS:
            raise ValueError(f"{brief(text)} is too large for one claim")
        cents = int(amount.to_integral_value(ROUND_HALF_UP))
        if abs(cents - amount) > _FLOAT_NOISE:
            rounded.append(text)
        return cents

    cents = cells.parsed(parse, pl.Int64())
    if rounded:
        cells.problems.warn(cells.where(cells.values.is_in(rounded)), ROUNDED)
    return cents
