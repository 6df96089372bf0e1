"""A polars or pandas frame, given in place of a file.

polars is imported only when a frame is given, and pandas never.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from lossrev.calendar import POSSIBLE_YEARS
from lossrev.figures import Problem, Source, record, refusal
from lossrev.figures.problems import ABOVE_THE_ROWS, FrameName
from lossrev.tables.ages import is_age
from lossrev.tables.csv_rows import Line
from lossrev.tables.spellings import Stored

if TYPE_CHECKING:
    import polars

_EXACT_IN_A_FLOAT = 2**53
_CENTS_IN_32_BITS = 2**17  # from here on, such floats are more than a cent apart
FEW_DIGITS = "32-bit floats hold about seven digits, so amounts this large may have lost some"


@record
class UserFrame:
    """`cells` has its columns under their places, "0", "1" and so on. An empty cell is null."""

    name: FrameName
    headings: list[str]
    cells: polars.DataFrame
    warnings: list[Problem]
    first_row: int = 0

    def __str__(self) -> str:
        return self.name

    def lines(self) -> Iterator[Line]:
        """As a workbook gives its rows, with the headings first."""
        yield ABOVE_THE_ROWS, self.headings
        for position, row in enumerate(self.cells.iter_rows(), self.first_row):
            yield position, list(map(_text, row))


PathOrFrame: TypeAlias = str | Path | UserFrame


def is_frame(given: object) -> bool:
    return _is_of("polars", given, "DataFrame", "LazyFrame") or _is_of("pandas", given, "DataFrame")


def user_frame(given: Any, name: str) -> UserFrame:
    import polars as pl

    if _is_of("pandas", given, "DataFrame"):
        headings, columns = _of_pandas(given, name)
    else:
        try:
            frame = given.lazy().collect()
        except (pl.exceptions.PolarsError, OSError) as error:
            cause = str(error).strip().partition("\n")[0]
            raise refusal(Source(name), f"polars cannot collect it: {cause}") from error
        headings, columns = frame.columns, frame.get_columns()
    cells = pl.DataFrame({str(at): _typed(column) for at, column in enumerate(columns)})
    warnings = [
        Problem(Source(name, key=heading), FEW_DIGITS)
        for heading, column in zip(headings, columns, strict=True)
        if column.dtype == pl.Float32 and column.to_frame().select(lacks_cents(pl.first())).item()
    ]
    return UserFrame(FrameName(name), [heading.strip() for heading in headings], cells, warnings)


def lacks_cents(floats: polars.Expr) -> polars.Expr:
    """Of a column of 32 bits."""
    return (floats.fill_nan(None).abs() >= _CENTS_IN_32_BITS).any()


def plain_column(column: polars.Expr, kind: polars.DataType) -> polars.Expr:
    """As numbers, dates or text, which are all that the readers know."""
    import polars as pl

    if kind == pl.Datetime:
        return column.dt.date()
    if kind.is_float() and kind != pl.Float64:
        # A fraction goes by its digits, or 1234.56 would be 1234.56005859375. A whole number does
        # not, or 123456792 would be 123456790.
        exact, by_digits = column.cast(pl.Float64), column.cast(pl.String).cast(pl.Float64)
        return pl.when(exact == exact.round()).then(exact).otherwise(by_digits)
    if kind.is_numeric() or kind == pl.Date:
        return column
    if kind.is_nested() or kind in (pl.Duration, pl.Binary):
        return column.is_null().cast(pl.String).str.replace(".*", "not text")
    return column.cast(pl.String)


def _is_of(library: str, given: object, *classes: str) -> bool:
    module = sys.modules.get(library)
    return bool(module) and isinstance(given, tuple(getattr(module, name) for name in classes))


def _typed(column: polars.Series) -> polars.Series:
    import polars as pl

    if column.dtype == pl.Object:
        column = _of_objects(column.to_list())
    column = column.to_frame().select(plain_column(pl.first(), column.dtype)).to_series()
    if column.dtype == pl.String:
        return column.replace("", None)
    if not column.dtype.is_float():
        return column
    column = column.fill_nan(None)
    # One empty cell turns years and claim numbers into floats, and 2019.0 is not how they are met.
    if ((column == column.round()) & (column.abs() < _EXACT_IN_A_FLOAT)).all():
        return column.cast(pl.Int64)
    return column


def _of_pandas(frame: Any, name: str) -> tuple[list[str], list[polars.Series]]:
    """The index comes first, where it holds more than the numbers of the rows."""
    every = [frame.columns.get_level_values(at) for at in range(frame.columns.nlevels)]
    # A pivot keeps the name of its amounts above every age.
    levels = [level for level in every if level.nunique() > 1] or every[-1:]
    if levels[1:]:
        raise refusal(Source(name), "the columns have several levels; choose one, or flatten them")
    headings = list(map(_text, levels[0]))
    starts_with_ages = any(map(is_age, headings[:1]))
    only_ages = starts_with_ages and all(any(map(str.isdigit, heading)) for heading in headings)
    index = [frame.index.get_level_values(at) for at in range(frame.index.nlevels)]
    kept = [
        ("" if level.name is None else str(level.name), level.to_series())
        for level in index
        if str(level.name) not in headings
        and (level.name is not None or only_ages or not _numbers_rows(level))
    ]
    columns = [*kept, *zip(headings, (column for _, column in frame.items()), strict=True)]
    found = [(heading, _of_series(column)) for heading, column in columns]
    names = [_text(level[0]) for level in every if level.name is None and level.nunique() == 1]
    if every[1:] and names and starts_with_ages and "measure" not in dict(found):
        found.append(("measure", _of_objects(names[-1:] * len(frame))))
    return [heading for heading, _ in found], [column for _, column in found]


def _numbers_rows(index: Any) -> bool:
    """A filter or a sort leaves them in any order, so only years are told from them."""
    return index.dtype.kind in "iu" and not all(number in POSSIBLE_YEARS for number in index)


def _of_series(column: Any) -> polars.Series:
    """By way of numpy, since polars would ask for pyarrow."""
    import numpy
    import polars as pl

    kind = column.dtype.kind
    if kind == "M":
        days = column.dt.tz_localize(None) if column.dt.tz else column
        return pl.Series(days.to_numpy(dtype="datetime64[us]"))
    if kind in "iuf":
        empty = numpy.flatnonzero(column.isna())
        return pl.Series(column.fillna(0).to_numpy(copy=True)).scatter(empty, None)
    return _of_objects(column.astype(object).where(column.notna(), None).tolist())


def _of_objects(values: list[Any]) -> polars.Series:
    """Numbers among text are spelt with no decimal mark, since the text may use the other one."""
    import polars as pl

    def text(value: Any) -> str:
        spelt = _text(value)
        whole, point, fraction = spelt.partition(".")
        unmarked = point and isinstance(spelt, Stored)
        return f"{whole}{fraction}e-{len(fraction)}" if unmarked else str(spelt)

    return pl.Series(
        [each if type(each) is str else text(each) for each in values], dtype=pl.String
    )


def _text(value: Any) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        return "" if value is None else str(value).strip()
    if not isinstance(value, int | float | Decimal) and float(value).is_integer():
        value = math.floor(value)  # numpy would spell a large float32 with too few digits
    # A float is taken to Excel's fifteen digits, beyond which it holds only noise.
    return Stored(f"{Decimal(f'{value:.15g}' if isinstance(value, float) else str(value)):f}")
