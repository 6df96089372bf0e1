"""A table's footnotes: the topic's own words, with the numbers of its columns or lines filled in.

    footnotes={"adjusted": "= <reported>[ × <on_level>] × <to_ultimate>", "on_level": "<from>."}

A name is a column's heading, a line's label, or the end of its figures' ids, in which * is any
text. `<from>` is the exhibits that the column is brought from, and is all that such a column
needs. A part in square brackets drops out of a table that lacks a column which it names.
"""

import re
from collections.abc import Sequence
from fnmatch import translate
from functools import cache
from typing import NamedTuple

from lossrev.exhibits.model import Table, cell_text, exhibit_caption
from lossrev.exhibits.phrases import listed
from lossrev.figures import Figure

_NAME = re.compile(r"<([^<>]+)>")
_OPTIONAL = re.compile(r"\[([^][]*<[^][]*)]")


class Numbered(NamedTuple):
    """A column or a line that footnotes can refer to."""

    number: str
    headings: tuple[str, ...]
    figures: Sequence[Figure]


def numbered(table: Table) -> list[Numbered]:
    rows = [table.cells(line) for line in table.lines]
    if table.numbered == "lines":
        numbers, strands = table.line_numbers, rows
        headings: list[tuple[str, ...]] = [(cell_text(row[0]),) for row in rows]
    else:
        numbers, strands = table.column_numbers, [list(each) for each in zip(*rows, strict=True)]
        headings = [(c.heading, f"{c.group}: {c.heading}") for c in table.columns]
    return [
        Numbered(number, names, [cell for cell in cells if isinstance(cell, Figure)])
        for number, names, cells in zip(numbers, headings, strands, strict=False)
        if number
    ]


def footnotes(table: Table, exhibit: str) -> list[str]:
    """As in "(4) = (1) × (2)", in the order of the numbers. Outside any exhibit, pass no name."""
    if not table.numbered:
        return []
    parts = numbered(table)
    written: dict[str, str] = {}
    for name, words in table.footnotes.items():
        for part in _named(parts, name):
            written.setdefault(part.number, words)
    home = exhibit or next((figure.exhibit for figure in reversed(table.figures)), "")
    notes = ((p.number, _filled(written.get(p.number, "<from>."), p, parts, home)) for p in parts)
    return [f"{number} {text}" for number, text in notes if text]


def _filled(words: str, part: Numbered, parts: Sequence[Numbered], home: str) -> str:
    """Empty if the table lacks what the words need."""

    def meaning(name: str) -> str:
        if name == "from":
            away = dict.fromkeys(f.exhibit for f in part.figures if f.exhibit not in ("", home))
            return listed(map(exhibit_caption, away))
        return next((each.number for each in _named(parts, name)), "")

    def whole(text: str) -> str:
        return text if all(map(meaning, _NAME.findall(text))) else ""

    kept = whole(_OPTIONAL.sub(lambda optional: whole(optional[1]), words))
    return _NAME.sub(lambda name: meaning(name[1]), kept)


def _named(parts: Sequence[Numbered], name: str) -> list[Numbered]:
    fits = _ending(name).match
    return [part for part in parts if name in part.headings] or [
        part for part in parts if any(fits(f".{figure.id}") for figure in part.figures)
    ]


@cache
def _ending(name: str) -> re.Pattern[str]:
    return re.compile(translate(f"*.{name}"))
