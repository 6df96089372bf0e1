"""Sums by accident year and valuation, and the items from a file's totals to them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import StrEnum

import polars as pl

AMOUNTS = ("paid", "incurred", "recoveries")


class Item(StrEnum):
    """Of the reconciliation. At every valuation these add up to the triangle's diagonal."""

    LISTED = "In the files"
    EXCLUDED = "Excluded by code"
    DUPLICATES = "Duplicates"
    CARRIED = "Carried forward"
    RECOVERED = "Recoveries"
    LIMITED = "Above the limit"


def amounts_of(rows: pl.DataFrame) -> list[str]:
    return [name for name in AMOUNTS if name in rows.columns]


class Tally:
    """Takes rows that hold from valuation number `at` up to, but not at, `until`."""

    def __init__(self) -> None:
        self.cells: defaultdict[tuple[int, int], Counter[str]] = defaultdict(Counter)

    def add(self, rows: pl.DataFrame | pl.LazyFrame, sums: Sequence[pl.Expr]) -> None:
        spans = rows.lazy().group_by("origin", "at", "until").agg(sums).collect()
        for span in spans.iter_rows(named=True):
            origin, at, until = span.pop("origin"), span.pop("at"), span.pop("until")
            for valuation in range(at, until):
                self.cells[origin, valuation].update(span)

    def diagonal(self, valuation: int, measure: str) -> int:
        return sum(cell[measure] for (_, at), cell in self.cells.items() if at == valuation)
