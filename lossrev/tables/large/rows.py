"""Telling data from the other rows: empty ones, repeated headers, remarks and totals."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import polars as pl

from lossrev.tables.labels import (
    FOOTNOTE,
    NUMBER_ALONE,
    TOTAL_IN_A_KEY,
    TOTAL_IN_ANY_CELL,
    TOTAL_THOUGH_DATED,
    WORDS,
)
from lossrev.tables.large.places import Places
from lossrev.tables.reading import Reading


class Sorted(NamedTuple):
    data: pl.DataFrame
    totals: pl.DataFrame
    remarks: pl.DataFrame


def sort_rows(
    batch: pl.DataFrame, header: Sequence[str], places: Places, reading: Reading
) -> Sorted:
    odd = _odd_rows(batch, places)
    if odd.is_empty():
        return Sorted(data=batch, totals=odd, remarks=odd)
    cells = [name for name in batch.columns if name != "line"]
    is_empty = pl.all_horizontal(pl.col(cells).is_null())
    is_header = pl.all_horizontal(pl.col(str(at)) == header[at] for at in places.used)
    odd = odd.with_columns(map(_text, cells)).with_columns(
        kind=pl.when(is_empty | is_header).then(pl.lit("nothing"))
        .when(_is_remark(cells, places)).then(pl.lit("remark"))
        .when(_is_total(cells, places) & (reading.totals != "keep")).then(pl.lit("total"))
    )  # fmt: skip
    data = batch.filter(~pl.col("line").is_in(odd.drop_nulls("kind")["line"].implode()))
    return Sorted(data=data, totals=odd.filter(kind="total"), remarks=odd.filter(kind="remark"))


def _odd_rows(batch: pl.DataFrame, places: Places) -> pl.DataFrame:
    """The few that need a closer look. A row with a key and a date is data, even TOTAL-17."""
    key, day = str(places.key[0]), str(places.dated_by)
    is_text = all(batch.schema[str(at)] == pl.String for at in (day, *places.amounts))
    lacks_amounts = all(batch[str(at)].has_nulls() for at in places.amounts)
    if not (is_text or lacks_amounts or batch[key].has_nulls() or batch[day].has_nulls()):
        return batch.clear()
    odd = pl.col(key).is_null() | pl.col(day).is_null()
    if is_text:
        odd |= ~pl.col(day).str.contains(r"\d") | pl.col(day).str.contains(TOTAL_IN_ANY_CELL)
        odd |= _text(key).is_null() | _text(key).str.contains(TOTAL_THOUGH_DATED)
    if footers := _footers(batch, places):
        odd |= pl.col("line").is_in(footers)
    return batch.filter(odd)


def _footers(batch: pl.DataFrame, places: Places) -> list[int]:
    """The lines of those that fill the key and the date, as Printed 1/2/2024 and Page 1 may."""
    for at in places.amounts:
        cells = batch[str(at)]
        is_empty = cells.is_null() | (cells == "") if cells.dtype == pl.String else cells.is_null()
        if not is_empty.any():
            return []
        batch = batch.filter(is_empty)
    key, day = (_text(str(at)).str.contains(FOOTNOTE) for at in (places.key[0], places.dated_by))
    needed = (at for name, at in places.dates.items() if name not in places.optional_dates)
    lacks_a_date = pl.any_horizontal(_text(str(at)).is_null() for at in needed)
    return batch.filter(day | (key & lacks_a_date))["line"].to_list()


def _is_remark(cells: list[str], places: Places) -> pl.Expr:
    is_alone = pl.sum_horizontal(pl.col(cells).is_not_null()) == 1
    has_number = pl.any_horizontal(pl.col(cells).str.contains(NUMBER_ALONE).fill_null(False))
    is_footnote = pl.coalesce(cells).str.contains(FOOTNOTE) & ~has_number
    return is_footnote | (is_alone & (~_filled(places.amounts) | pl.col("0").str.contains(WORDS)))


def _is_total(cells: list[str], places: Places) -> pl.Expr:
    keys = {places.key[0], places.dated_by}
    labelled = pl.any_horizontal(pl.col(cells).str.contains(TOTAL_IN_ANY_CELL))
    undated = ~_filled(places.dates.values())
    return (
        pl.any_horizontal(pl.col(str(at)).str.contains(TOTAL_IN_A_KEY) for at in keys)
        | (labelled & (undated | ~_filled(keys)))
        | (~_filled(places.key[:1]) & undated & _filled(places.amounts))
    )


def _filled(places: Iterable[int]) -> pl.Expr:
    return pl.any_horizontal(pl.col(str(at)).is_not_null() for at in places)


def _text(column: str) -> pl.Expr:
    return pl.col(column).cast(pl.String).str.strip_chars().replace("", None)
