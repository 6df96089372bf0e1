"""What the reader of a large table must be told of its columns."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple

import polars as pl

from lossrev.figures import record


class Comparison(NamedTuple):
    """Amounts that should add up to those beside them, and the warning for a row that does not."""

    read: Sequence[int]
    beside: Sequence[int]
    warning: str
    matters: Callable[[pl.Expr], pl.Expr] | None = (
        None  # by the gap, read less beside, if not all do
    )
    refuses: bool = False


@record
class Places:
    """Places in the header. A row of data has both its `key` and the date that it is `dated_by`.

    A row with a label, such as Medical, may leave those to the row above, which it then continues.
    """

    key: Sequence[int]  # its parts, of which only the first is needed
    dated_by: int
    by_year: bool  # whether that column has only years
    dates: Mapping[str, int]  # by the name that each is to have
    optional_dates: Collection[str]
    entry_date: int | None  # in a ledger, a row with this date continues another as if labelled
    labels: Sequence[int]
    amounts: Sequence[int]
    optional_amounts: Collection[int]  # in which an empty cell is zero
    alternatives: Sequence[int]  # amounts of which a row need fill only one
    comparisons: Sequence[Comparison]
    used: Sequence[int]
