"""Footnotes that send the reader to the sheet on which a figure is worked out.

Sheets have no numbers until the exhibits are put together. So a topic writes `see(column)`, and
`with_references` makes it "Table 7, sheet 2" or "above". A column that is brought from
another table, or copies one, needs no footnote from its topic: it is given one here.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from lossrev.exhibits import Exhibit, Sheet, Table, exhibit_caption, listed
from lossrev.exhibits.footnotes import Numbered, footnotes, numbered
from lossrev.exhibits.phrases import mid_sentence
from lossrev.figures import Figure
from lossrev.reserves.columns import Column

_SEEN = re.compile("\0(.+?)\0(.*?)\0")
_NO_MARKUP = str.maketrans("<>", "‹›")  # noqa: RUF001


def see(figures: Figure | Mapping[int, Figure]) -> str:
    figure = figures if isinstance(figures, Figure) else next(iter(figures.values()))
    return f"\0{figure.id}\0{figure.exhibit}\0"


def cited(column: Column) -> str:
    """As in "retained paid (Table 8)", for a column of another table. It may start a note."""
    return f"{mid_sentence(column.label)} ({see(column)})"


class _Place(NamedTuple):
    caption: str  # of the sheet
    at: int  # among its tables
    table: Table
    part: Numbered | None = None


def with_references(exhibits: Sequence[Exhibit]) -> list[Exhibit]:
    homes = _homes(exhibits)

    def completed(caption: str, sheet: Sheet) -> Sheet:
        tables = (_completed(_Place(caption, *each), homes) for each in enumerate(sheet.tables))
        blocks = [next(tables) if isinstance(block, Table) else block for block in sheet.blocks]
        return replace(sheet, blocks=blocks)

    return [
        replace(exhibit, sheets=[completed(*each) for each in exhibit.captioned_sheets()])
        for exhibit in exhibits
    ]


def _homes(exhibits: Sequence[Exhibit]) -> dict[str, _Place]:
    """On a figure's own exhibit: the first column that explains it, or else a grid, or any."""
    explained: dict[str, _Place] = {}
    in_grids: dict[str, _Place] = {}
    shown: dict[str, _Place] = {}
    for name, place in _places(exhibits):
        table = place.table
        noted = {note.split()[0] for note in footnotes(table, name)}
        for part in numbered(table) if table.numbered else [None]:
            found = in_grids if not part else explained if part.number in noted else shown
            there = place._replace(part=part)
            for figure in (part or table).figures:
                if figure.exhibit == name:
                    found.setdefault(figure.id, there)
    return shown | in_grids | explained


def _places(exhibits: Sequence[Exhibit]) -> Iterator[tuple[str, _Place]]:
    for exhibit in exhibits:
        for caption, sheet in exhibit.captioned_sheets():
            yield from ((exhibit.name, _Place(caption, *each)) for each in enumerate(sheet.tables))


def _completed(here: _Place, homes: Mapping[str, _Place]) -> Table:
    table = here.table
    parts = numbered(table) if table.numbered else []

    def place(seen: re.Match[str]) -> str:
        if not (home := homes.get(seen[1])):
            return exhibit_caption(seen[2]).translate(_NO_MARKUP)
        if home.caption != here.caption:
            return home.caption.translate(_NO_MARKUP)
        return "above" if home.at <= here.at else "below"

    def sentence(words: str) -> str:
        return _SEEN.sub(place, words[:1].upper() + words[1:])

    written = dict(table.footnotes)
    for part in parts:
        if words := _brought(here, part, homes):
            written.setdefault(part.headings[0], words)
    return replace(
        table,
        footnotes={name: sentence(words) for name, words in written.items()},
        notes=[sentence(note) if isinstance(note, str) else note for note in table.notes],
    )


def _brought(here: _Place, part: Numbered, homes: Mapping[str, _Place]) -> str:
    """Where a column comes from, if it is worked out in another."""
    sources: dict[str, None] = {}
    has_given = False
    for figure in part.figures:
        home = homes.get(figure.id)
        if not home or home.table is here.table:
            has_given |= bool(figure.source)
            home = homes.get(figure.formula.id) if isinstance(figure.formula, Figure) else None
        if home and not (home.table is here.table and home.part == part):
            sources[_source(here, part, home)] = None
    words = listed(sources) + ", except where it is given" * has_given
    return (words + "." * (words[0] != "=")).translate(_NO_MARKUP) if sources else ""


def _source(here: _Place, part: Numbered, home: _Place) -> str:
    if home.table is here.table and home.part:
        return f"= {home.part.number}"
    if home.caption != here.caption:
        name = (home.part or part).headings[0]
        return home.caption if name in part.headings else f"{name}, from {home.caption}"
    beside = {here.at - 1: "the table above", here.at + 1: "the table below"}
    table = beside.get(home.at) or f"the table “{home.table.title}”"
    return f"column {home.part.number} of {table}" if home.part else f"from {table}"
