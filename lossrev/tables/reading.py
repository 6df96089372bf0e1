"""The settings that say how to read a file, where the file itself does not."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from lossrev.calendar import CALENDAR_YEARS, Years
from lossrev.figures import unknown
from lossrev.tables.cell_range import CellRange
from lossrev.tables.spellings import heading_key

CHOICES = {
    "decimal_mark": ("point", "comma"),
    "date_order": ("mdy", "dmy", "ymd"),
    "repeated_rows": ("refuse", "add", "first", "last"),
    "error_cells": ("refuse", "empty"),
    "dashes": ("refuse", "zero", "empty"),
    "totals": ("check", "skip", "keep"),
    "ages": ("months", "years", "quarters", "halves", "reports"),
}
_NOT_SETTINGS = ("blank_as_zero", "table")
_FLAGS = {"columns": "--column", "ignore_columns": "--ignore-column"}


@dataclass(frozen=True)
class Reading:
    """An empty setting is worked out from the file, which is refused if that leaves a doubt."""

    file: str = ""
    sheet: str = ""
    range: str = ""
    encoding: str = ""
    decimal_mark: str = ""
    date_order: str = ""
    repeated_rows: str = "refuse"
    error_cells: str = "refuse"
    dashes: str = "refuse"
    totals: str = "check"
    ages: str = ""
    incremental: bool | None = None
    year_start: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # our name: the file's heading
    ignore_columns: tuple[str, ...] = ()
    blank_as_zero: bool = False  # only for the amounts of a loss run, and so not a setting
    table: str = ""  # whose [reading.TABLE] these are; empty where they are a command's flags

    @property
    def years(self) -> Years:
        return Years.starting(self.year_start) if self.year_start else CALENDAR_YEARS

    @property
    def cells(self) -> CellRange:
        return CellRange.named(self.range) if self.range else CellRange()

    def is_own_sheet(self, sheet: str) -> bool:
        """Whether a sheet is named after a folder's table."""
        return bool(self.table) and heading_key(sheet) == heading_key(self.table)

    def changed(self, setting: str, value: Any) -> Reading:
        """With one setting as the user wrote it. Raises ValueError with the cause."""
        return replace(self, **{setting: _checked(setting, value)})

    def advice(self, setting: str, *values: str) -> str:
        """How this user would give a setting: the words that end a message about a doubt."""
        if setting == "incremental":
            return self._advice_of_increments(*values)
        values = values or tuple(value for value in CHOICES[setting] if value != "refuse")
        if not self.table:
            quoted = (f'"{value}"' if " " in value else value for value in values)
            return f"pass {flag_of(setting)} {' or '.join(quoted)}"
        written = " or ".join(f'"{value}"' for value in values)
        if setting == "ignore_columns":
            written = f"[{written}]"
        elif setting == "columns":
            name, _, heading = values[0].partition("=")
            setting, written = f"columns.{name}", f'"{heading}"'
        return f"set {setting} = {written} under [reading.{self.table}] in filing.toml"

    def _advice_of_increments(self, value: str) -> str:
        if self.table:
            return f"set incremental = {value} under [reading.{self.table}] in filing.toml"
        return "pass --incremental" if value == "true" else "pass --cumulative"


SETTINGS = tuple(each.name for each in fields(Reading) if each.name not in _NOT_SETTINGS)


def flag_of(setting: str) -> str:
    return _FLAGS.get(setting, f"--{setting.replace('_', '-')}")


def _checked(setting: str, value: Any) -> Any:
    if setting not in SETTINGS:
        raise ValueError(unknown("setting", setting, SETTINGS))
    if setting == "columns":
        if not isinstance(value, Mapping) or not all(isinstance(v, str) for v in value.values()):
            raise ValueError('expected names and their headings, such as { year = "Policy Yr" }')
        return dict(value)
    if setting == "ignore_columns":
        if not isinstance(value, list | tuple) or not all(isinstance(v, str) for v in value):
            raise ValueError('expected a list of headings, such as ["Notes"]')
        return tuple(value)
    if setting == "incremental":
        if not isinstance(value, bool):
            raise ValueError(f"expected true or false, without quotes, found {value}")
        return value
    if not isinstance(value, str):
        raise ValueError(f"expected text in quotes, found {value}")
    if setting in CHOICES:
        choice = {".": "point", ",": "comma"}.get(value, value.strip().lower())
        if choice not in CHOICES[setting]:
            raise ValueError(unknown("choice", value, CHOICES[setting]))
        return choice
    if setting == "year_start":
        Years.starting(value)
    if setting == "range":
        CellRange.named(value)
    if setting == "file":
        if not value.isprintable():
            raise ValueError("expected a file's path; write it with / and not \\")
        return value.replace("\\", "/")
    if setting == "encoding":
        try:
            "a".encode(value)
        except (LookupError, ValueError):
            raise ValueError(f"unknown encoding '{value}'; one example is cp1252") from None
    return str(value)
