"""Fractions of a cent, which are kept until the amounts of one record have been added."""

from contextlib import suppress

import polars as pl

from lossrev.tables.large.amounts import ROUNDED, parse_amount, to_cents
from lossrev.tables.large.cells import ColumnCells
from lossrev.tables.reading import Reading


def unrounded_cents(cells: ColumnCells, decimal_mark: str, reading: Reading) -> pl.Series:
    """Whole numbers, unless some amount has a fraction of a cent."""
    before = cells.problems.times_warned(ROUNDED)
    cents = to_cents(cells, decimal_mark, reading)
    if cells.problems.times_warned(ROUNDED) == before:
        return cents

    def parse(text: str) -> float:
        with suppress(ValueError):  # which has been refused already
            return float(parse_amount(text, decimal_mark, reading))
        return 0

    if cells.values.dtype.is_numeric():
        return (cells.values.cast(pl.Float64) * 100).fill_null(0)
    return cells.parsed(parse, pl.Float64())


def rounded(cents: pl.Expr) -> pl.Expr:
    """Half up, once a float's own error is gone."""
    return cents.round(5).round(0, "half_away_from_zero").cast(pl.Int64, strict=False)
