"""What a row of a large table may be, other than a record in full."""

from enum import StrEnum

import polars as pl


class Kind(StrEnum):
    NOTHING = "nothing"  # empty, or the top of a page again
    REMARK = "remark"  # or a band over a group of rows
    HEADER = "header"  # but not this table's
    CONTINUED = "continued"  # a further line of the record above
    TOTAL = "total"
    SUBTOTAL = "subtotal"  # among the lines of one record, or of one total
    UNLABELLED = "unlabelled"  # amounts and no key: a total, if it adds up
    UNDATED = "undated"  # amounts, a key and no date: a band's total, if it adds up


TOTALS = [Kind.TOTAL, Kind.SUBTOTAL, Kind.UNLABELLED, Kind.UNDATED]


def as_text(column: str) -> pl.Expr:
    """In which an empty cell is null."""
    return pl.col(column).cast(pl.String).str.strip_chars().replace("", None)
