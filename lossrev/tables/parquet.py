"""A Parquet file. Its rows are counted from 1."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import polars as pl

from lossrev.calendar import POSSIBLE_YEARS
from lossrev.figures import Source, refusal
from lossrev.tables.data_frames import UserFrame, user_frame
from lossrev.tables.limits import (
    MOST_CELLS,
    MOST_COLUMNS,
    MOST_ROWS,
    MOST_UNPACKED_BYTES,
    too_large,
)

_INDEX = "__index_level_0__"  # where pandas keeps an index that has no name


@contextmanager
def reading_parquet(file: str) -> Iterator[None]:
    try:
        yield
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise refusal(Source(file), f"not readable as Parquet: {cause}") from None


def small_parquet(content: bytes, file: str) -> UserFrame:
    with reading_parquet(file):
        scan = pl.scan_parquet(io.BytesIO(content))
        rows, width = scan.select(pl.len()).collect().item(), len(scan.collect_schema())
        for count, most, what in (
            (rows, MOST_ROWS, "rows"),
            (width, MOST_COLUMNS, "columns"),
            (rows * width, MOST_CELLS, "cells"),
        ):
            if count > most:
                raise too_large(file, f"has more than {most:,} {what}")
        frame = scan.collect()
    if _INDEX in frame.columns and "" not in frame.columns:
        index = frame.drop_in_place(_INDEX)
        if not index.dtype.is_integer() or all(each in POSSIBLE_YEARS for each in index):
            frame.insert_column(0, index.alias(""))
    found = user_frame(frame, file)
    texts = (column for column in found.cells if column.dtype == pl.String)
    if sum(column.str.len_bytes().cast(pl.Int64).sum() for column in texts) > MOST_UNPACKED_BYTES:
        raise too_large(file, f"unpacks to more than {MOST_UNPACKED_BYTES // 10**6} MB")
    return replace(found, first_row=1)
