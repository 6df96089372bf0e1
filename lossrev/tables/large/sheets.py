"""A file of any kind as a header and batches of cells."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import polars as pl

from lossrev.tables.cell_range import CellRange
from lossrev.tables.csv_rows import Line
from lossrev.tables.reading import Reading

Types: TypeAlias = Mapping[int, pl.DataType]
Batch: TypeAlias = tuple[pl.DataFrame, float | None]


@dataclass(frozen=True)
class Sheet:
    """`batches` gives frames, each with the share of the file then read, if that is known.

    A frame has `line` and the cells under their places, "0", "1" and so on. They are text, unless
    the file types them or they all fit the types that the caller, at that moment, hopes for.
    """

    name: str
    header: Sequence[str]
    header_line: int | None
    batches: Callable[[Types], Iterator[Batch]]
    delimiter: str = ""
    above: Sequence[Line] = ()  # the titles over the header
    header_rows: Sequence[Line] = ()  # as written, before they were joined
    notes: Sequence[str] = ()  # of what else its file holds
    warnings: Sequence[str] = ()

    def cells_to(self, last_line: int) -> CellRange:
        """From the header's first."""
        headed = [at for at, heading in enumerate(self.header) if heading]
        return CellRange(self.header_rows[0][0], last_line, headed[0], headed[-1])


def nothing_in(reading: Reading) -> str:
    return f"there is nothing in {reading.cells}" if reading.range else "the file is empty"


def within(frame: pl.DataFrame, cells: CellRange, width: int) -> pl.DataFrame:
    """As `CellRange.of` does to lines."""
    if cells == CellRange():
        return frame
    columns = (
        pl.lit("").alias(str(at)) if at < cells.first_column else str(at) for at in range(width)
    )
    inside = pl.col("line").is_between(cells.first_line, cells.last_line)
    return frame.filter(inside).select("line", *columns)


def frame_of(lines: Sequence[Line], width: int) -> pl.DataFrame:
    cells = {str(at): [row[at] if at < len(row) else "" for _, row in lines] for at in range(width)}
    numbers = pl.Series("line", [line for line, _ in lines], pl.UInt32)
    return pl.DataFrame(cells, schema=dict.fromkeys(cells, pl.String)).with_columns(numbers)


def numbered(frame: pl.DataFrame, first: int) -> pl.DataFrame:
    return frame.with_row_index("line", first)
