"""A table's cells, parsed a column at a time."""

import re
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from lossrev.figures import Problems, Source, record
from lossrev.tables.blanks import date_text, number_text, plain_text, value_text
from lossrev.tables.body import Body
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_date_order, find_decimal_mark
from lossrev.tables.spellings import VALUE_NEEDED, Stored, as_typed
from lossrev.tables.table import BAD, DATE, NUMBER, NUMERAL, WHOLE, Parser

_MOST_PROBLEMS = 100  # of one kind
_TEXT_OF = {NUMBER: number_text, NUMERAL: number_text, WHOLE: value_text, DATE: date_text}
_OTHER_MARK = str.maketrans(",.", ".,")
_PLAIN_NUMBERS = re.compile(r"(?:(?:-?[0-9]{1,18}+(?:\.[0-9]{1,18}+)?+)?+\0)*+")


@record
class Column:
    name: str  # for messages
    position: int
    parser: Parser


class Cells:
    """Each column's values: None where a cell is empty, and BAD where it cannot be read."""

    def __init__(
        self, body: Body, columns: Mapping[str, Column], delimiter: str, reading: Reading
    ) -> None:
        self._body, self._columns, self._reading = body, columns, reading
        down = list(zip(*body.rows, strict=True))
        self.texts: dict[str, Sequence[str]] = {
            key: down[column.position] if down else () for key, column in columns.items()
        }
        # Columns of plain digits, which is nearly all of them, need no closer look.
        plain = {
            key
            for key, column in columns.items()
            if column.parser is NUMBER and delimiter in (",", "") and _are_plain(self.texts[key])
        }
        numbers = [key for key, column in columns.items() if column.parser in (NUMBER, NUMERAL)]
        looked_at = numbers if len(plain) < len(numbers) else []
        typed = (t for key in looked_at for t in self.texts[key] if not isinstance(t, Stored))
        self._mark = find_decimal_mark(typed, delimiter, reading, self._locate)
        dates = (t for key, c in columns.items() if c.parser is DATE for t in self.texts[key])
        self._order = find_date_order(dates, reading, self._locate)
        self._causes: dict[tuple[str, str], str] = {}
        self.values: dict[str, list[Any]] = {
            key: [Decimal(text) if text else None for text in texts]
            if key in plain and self._mark == "point"
            else self._parse(key)
            for key, texts in self.texts.items()
        }

    def _locate(self, text: str) -> Source:
        key = next(key for key, texts in self.texts.items() if text in texts)
        return self._body.source(self.texts[key].index(text), self._columns[key].name)

    def _parse(self, key: str) -> list[Any]:
        parser = self._columns[key].parser
        parse: Callable[[str], Any] = parser
        if parser in (NUMBER, WHOLE):
            parse = partial(parser, decimal_mark=self._mark)  # type: ignore[call-arg]
            if self._mark == "comma":
                self.texts[key] = [as_typed(text, self._mark) for text in self.texts[key]]
        elif parser is NUMERAL and self._mark == "comma":
            self.texts[key] = [
                t if isinstance(t, Stored) else t.translate(_OTHER_MARK) for t in self.texts[key]
            ]
        elif parser is DATE:
            parse = partial(parser, date_order=self._order)  # type: ignore[call-arg]
        values: dict[str, Any] = {"": None}
        for text in set(self.texts[key]) - {""}:
            try:
                values[text] = self._value(text, parser, parse)
            except ValueError as error:
                values[text], self._causes[key, text] = BAD, str(error)
        return list(map(values.__getitem__, self.texts[key]))

    def _value(self, text: str, parser: Parser, parse: Callable[[str], Any]) -> Any:
        text = _TEXT_OF.get(parser, plain_text)(text, self._reading)
        return parse(text) if text else None

    def report(self, left_out: set[int], problems: Problems) -> None:
        """Report the cells that could not be read, but for those of rows that are left out."""
        failed = {key for key, _ in self._causes}
        bad = sorted(
            (index, self._columns[key].position, key)
            for key in failed
            for index, value in enumerate(self.values[key])
            if value is BAD and index not in left_out
        )
        unreadable = 0
        for index, _, key in bad:
            cause = self._causes[key, self.texts[key][index]]
            unreadable += cause != VALUE_NEEDED
            if unreadable <= _MOST_PROBLEMS:
                problems.add(self._body.source(index, self._columns[key].name), cause)
        if unreadable > _MOST_PROBLEMS:
            more = f"{unreadable - _MOST_PROBLEMS:,} more cells cannot be read"
            problems.add(Source(self._body.file), more)


def _are_plain(texts: Sequence[str]) -> bool:
    return bool(_PLAIN_NUMBERS.fullmatch("\0".join([*texts, ""])))
