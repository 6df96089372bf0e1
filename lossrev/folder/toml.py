"""TOML files whose every value knows its line and key."""

import re
import tomllib
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from lossrev.figures import Source, refusal
from lossrev.tables.limits import MOST_TOML_CHARACTERS, too_large

_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_PATH = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADER = re.compile(rf"\s*(\[\[?)\s*({_PATH})\s*\]")
_ASSIGNMENT = re.compile(rf"\s*({_PATH})\s*=")
_SLIPS = (
    (r"=\s*-?\.\d", "TOML needs a zero before the decimal point"),
    (r"=\s*[\u201c\u201d\u2018\u2019]", 'TOML needs straight quotes, as in "text"'),
    (r"=\s*\d\d?[/.]\d\d?[/.]\d", "write a date as 2008-10-01"),
    (r"=\s*[-(]?(\$|[\d.]+%|\d+,\d)", "write plain digits with a decimal point, or use quotes"),
    (r'=\s*"[^"]*\\', "write a path with / and not \\"),
    (r"=\s*\{[^}]*$", "what is in braces must stand on one line"),
    ("\xa0", "the line has a no-break space; type it again"),
)


class Placed:
    source: Source


class PlacedTable(dict[str, Any], Placed):
    def at(self, key: str) -> Source:
        """Where a key is; for a missing key, the line of the table that lacks it."""
        value = self.get(key)
        if isinstance(value, Placed):
            return value.source
        return self.source._replace(key=f"{self.source.key}.{key}".lstrip("."))


class PlacedList(list[Any], Placed): ...


class PlacedDecimal(Decimal, Placed): ...


class PlacedInt(int, Placed): ...


class PlacedText(str, Placed): ...


class PlacedDate(date, Placed): ...


def parse_toml(text: str, file: str) -> PlacedTable:
    if len(text) > MOST_TOML_CHARACTERS:
        raise too_large(file, f"has more than {MOST_TOML_CHARACTERS:,} characters")
    text = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    try:
        content = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, ArithmeticError, RecursionError) as error:
        cause, line = str(error), None
        if found := re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", cause):
            cause, line = found[1], int(found[2])
            written = text.split("\n")[line - 1]
            cause += next((f"; {fix}" for slip, fix in _SLIPS if re.search(slip, written)), "")
        raise refusal(Source(file, line), f"not valid TOML: {cause}") from None
    lines = _key_lines(text)

    def place(value: Any, path: tuple[str | int, ...], line: int | None) -> Any:
        line = lines.get(path, line)
        placed: Placed
        match value:
            case bool() | datetime():
                return value
            case dict():
                placed = PlacedTable({k: place(v, (*path, k), line) for k, v in value.items()})
            case list():
                placed = PlacedList(place(v, (*path, n), line) for n, v in enumerate(value, 1))
            case Decimal():
                placed = PlacedDecimal(value)
            case int():
                placed = PlacedInt(value)
            case str():
                placed = PlacedText(value)
            case date():
                placed = PlacedDate(value.year, value.month, value.day)
            case _:
                return value
        placed.source = Source(file, line, ".".join(map(str, path)))
        return placed

    try:
        table: PlacedTable = place(content, (), None)
    except RecursionError:
        raise refusal(Source(file), "its tables are nested too deeply") from None
    return table


def _key_lines(text: str) -> dict[tuple[str | int, ...], int]:
    """The line on which each key first stands, which tomllib does not keep."""
    lines: dict[tuple[str | int, ...], int] = {}
    counts: dict[tuple[str | int, ...], int] = {}
    table: tuple[str | int, ...] = ()
    in_string = False

    def extend(path: tuple[str | int, ...], keys: str, number: int) -> tuple[str | int, ...]:
        for key in re.findall(_KEY, keys):
            path = (*path, counts[path]) if path in counts else path
            path = (*path, key.strip("\"'"))
            lines.setdefault(path, number)
        return path

    for number, line in enumerate(text.split("\n"), 1):
        if not in_string and (header := _HEADER.match(line)):
            table = extend((), header[2], number)
            if header[1] == "[[":
                counts[table] = counts.get(table, 0) + 1
                table = (*table, counts[table])
            lines[table] = number
        elif not in_string and (assignment := _ASSIGNMENT.match(line)):
            extend(table, assignment[1], number)
        if (line.count('"""') + line.count("'''")) % 2:
            in_string = not in_string
    return lines
