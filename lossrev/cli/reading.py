"""The flags that say how to read a file, for the commands that take no folder."""

import inspect
from collections.abc import Callable
from typing import Annotated

import typer

from lossrev.api.reading import SWITCHES, FileFlags, choices_of

# Each setting's help, and what its value stands for where it is not one of a few choices.
_HELP = {
    "sheet": ("The workbook's sheet.", "NAME"),
    "range": ("The table's cells, with its header, if they cannot be found.", "A4:F20"),
    "column": ("The file's own heading for a column. Repeatable.", "NAME=HEADING"),
    "ignore_column": ("A column that is not to be read. Repeatable.", "HEADING"),
    "encoding": ("If it is not Unicode or Windows-1252.", "NAME"),
    "decimal_mark": ("Is 1.234 a fraction (point) or thousands (comma)?", ""),
    "date_order": ("Is 7/1/2010 in July (mdy) or January (dmy)?", ""),
    "ages": ("The unit of ages that are bare numbers.", ""),
    "incremental": ("Each amount is of its own period alone, so add them up.", ""),
    "cumulative": ("The amounts are cumulative, whatever their heading says.", ""),
    "year_start": ("The day on which a year starts, if not 01-01.", "MM-DD"),
    "repeated_rows": ("What to do with rows that have the same keys.", ""),
    "error_cells": ("What to do with Excel's errors, such as #N/A.", ""),
    "dashes": ("What a dash in place of a number means.", ""),
    "totals": ("Check totals rows, skip them, or keep them as data.", ""),
}
_REPEATABLE = ("column", "ignore_column")

Command = Callable[..., None]


def with_reading_flags(flags: type[FileFlags]) -> Callable[[Command], Command]:
    """Turn a command's `**flags` into a flag for each of these that it does not have already."""

    def decorate(command: Command) -> Command:
        signature = inspect.signature(command)
        *own, _ = signature.parameters.values()
        added = [s for s in _HELP if s in flags.__annotations__ and s not in signature.parameters]
        parameters = [*own, *map(_parameter, added)]
        command.__dict__["__signature__"] = signature.replace(parameters=parameters)
        command.__annotations__ = {each.name: each.annotation for each in parameters}
        return command

    return decorate


def _parameter(setting: str) -> inspect.Parameter:
    help, metavar = _HELP[setting]
    if setting in SWITCHES:
        switch = Annotated[bool, typer.Option(f"--{setting}", help=help)]
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Parameter(setting, kind, default=False, annotation=switch)
    option = typer.Option(
        f"--{setting.replace('_', '-')}",
        metavar=metavar or "|".join(choices_of(setting)),
        help=help,
    )
    repeatable, single = Annotated[list[str] | None, option], Annotated[str | None, option]
    annotation = repeatable if setting in _REPEATABLE else single
    return inspect.Parameter(
        setting, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )
