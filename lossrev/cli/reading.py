"""The flags that say how to read a file, for the commands that take no folder."""

import functools
import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from lossrev.figures import Problems, Source
from lossrev.tables.reading import CHOICES, Reading, flag_of

# Each setting's help, and what its value stands for where it is not one of a few choices.
_HELP = {
    "sheet": ("The workbook's sheet.", "NAME"),
    "columns": ("The file's own heading for a column. Repeatable.", "NAME=HEADING"),
    "ignore_columns": ("A column that is not to be read. Repeatable.", "HEADING"),
    "encoding": ("If it is not Unicode or Windows-1252.", "NAME"),
    "decimal_mark": ("Is 1.234 a fraction (point) or thousands (comma)?", ""),
    "date_order": ("Is 7/1/2010 in July (mdy) or January (dmy)?", ""),
    "ages": ("The unit of ages that are bare numbers.", ""),
    "year_start": ("The day on which a year starts, if not 01-01.", "MM-DD"),
    "repeated_rows": ("What to do with rows that have the same keys.", ""),
    "error_cells": ("What to do with Excel's errors, such as #N/A.", ""),
    "dashes": ("What a dash in place of a number means.", ""),
    "totals": ("Check totals rows, skip them, or keep them as data.", ""),
}
_REPEATABLE = ("columns", "ignore_columns")

Command = Callable[..., None]


def with_reading_flags(*, without: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Turn a command's `reading: Reading` parameter into a flag for each setting."""
    settings = [setting for setting in _HELP if setting not in without]

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def flagged(**given: Any) -> None:
            reading = _reading({setting: given.pop(setting) for setting in settings})
            command(**given, reading=reading)

        signature = inspect.signature(command)
        own = [each for each in signature.parameters.values() if each.name != "reading"]
        parameters = [*own, *map(_parameter, settings)]
        flagged.__dict__["__signature__"] = signature.replace(parameters=parameters)
        flagged.__annotations__ = {each.name: each.annotation for each in parameters}
        return flagged

    return decorate


def _parameter(setting: str) -> inspect.Parameter:
    help, metavar = _HELP[setting]
    option = typer.Option(
        flag_of(setting), metavar=metavar or "|".join(CHOICES[setting]), help=help
    )
    repeatable, single = Annotated[list[str] | None, option], Annotated[str | None, option]
    annotation = repeatable if setting in _REPEATABLE else single
    return inspect.Parameter(
        setting, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


def _reading(flags: dict[str, Any]) -> Reading:
    reading, problems = Reading(), Problems()
    for setting, value in flags.items():
        try:
            if value:
                reading = reading.changed(setting, pairs(value) if setting == "columns" else value)
        except ValueError as error:
            problems.add(Source(flag_of(setting)), str(error))
    problems.raise_any()
    return reading


def pairs(texts: list[str]) -> dict[str, str]:
    """Each NAME=VALUE of a repeatable flag. Raises ValueError with the cause."""
    found: dict[str, str] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise ValueError(f"expected a name, = and a value, found '{text}'")
        if found.setdefault(name, value) != value:
            raise ValueError(f"'{name}' is given twice")
    return found
