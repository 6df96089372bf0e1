"""What `develop`, `triangle` and `onlevel` read, and the flags that say how."""

from collections.abc import Callable, Mapping
from inspect import getfullargspec
from os import PathLike, fspath
from typing import Any, Protocol, TypeAlias, TypedDict

from lossrev.api.flags import Pairs, Several, check_switches, described, flag, pairs, text, texts
from lossrev.figures import InputError, Problems, unknown
from lossrev.tables.data_frames import PathOrFrame, is_frame, user_frame
from lossrev.tables.reading import CHOICES, Reading, flag_of


class _DataFrame(Protocol):
    @property
    def columns(self) -> Any: ...


Data: TypeAlias = str | PathLike[str] | _DataFrame  # a path, or a frame of polars or pandas


class FileFlags(TypedDict, total=False):
    sheet: str | None
    range: str | None
    column: Pairs
    ignore_column: Several
    encoding: str | None
    decimal_mark: str | None
    date_order: str | None
    year_start: str | None
    error_cells: str | None
    dashes: str | None
    totals: str | None


class LossRunFlags(FileFlags, total=False):
    repeated_rows: str | None


class TriangleFlags(LossRunFlags, total=False):
    ages: str | None
    incremental: bool
    cumulative: bool


SWITCHES = ("incremental", "cumulative")


def path_or_frame(given: object, frame_name: str = "the frame") -> PathOrFrame:
    if isinstance(given, str | PathLike):
        return str(fspath(given))
    if not is_frame(given):
        found = described(given)
        raise TypeError(f"expected a path, or a DataFrame of polars or pandas, found {found}")
    return user_frame(given, frame_name)


def reading_of(
    function: Callable[..., object], flags: Mapping[str, object], known: type[FileFlags]
) -> Reading:
    """`flags` are the keywords that `function` does not name itself."""
    reading, problems = Reading(), Problems()
    for keyword, value in flags.items():
        if keyword not in known.__annotations__:
            keywords = [*getfullargspec(function).kwonlyargs, *known.__annotations__]
            raise TypeError(f"{function.__name__}(): {unknown('keyword', keyword, keywords)}")
        try:
            reading = _changed(reading, keyword, value)
        except InputError as error:
            problems += error.problems
    problems.raise_any()
    return reading


def choices_of(keyword: str) -> tuple[str, ...]:
    return CHOICES[keyword]


def _changed(reading: Reading, keyword: str, value: object) -> Reading:
    with flag(flag_of(keyword)):
        if keyword == "column":
            return reading.changed("columns", pairs(value, "NAME=HEADING"))
        if keyword in SWITCHES:
            check_switches(**{keyword: value})
            if value and reading.incremental is not None:
                raise ValueError("give --incremental or --cumulative, and not both")
            return reading.changed("incremental", keyword == "incremental") if value else reading
        if keyword == "ignore_column":
            return reading.changed("ignore_columns", texts(value))
        return reading.changed(keyword, text(value)) if text(value) else reading
