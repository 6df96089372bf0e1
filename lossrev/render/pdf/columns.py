"""How wide a table's columns need to be, and how a page's width is shared among them."""

import functools
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from lossrev.exhibits import Cell, Column, Table, cell_text
from lossrev.exhibits.model import Line
from lossrev.figures import Figure
from lossrev.render.pdf.typesetter import faces

# Lengths are in ems.
_EDGE = 0.3  # inside a table's first and last column
_GAP = 0.75
_MARK = 0.45  # for each letter
_EASY_TEXT = 14  # text wraps to this width before the type gets smaller
_LONGEST_NUMBER = 24
_A_WORD = 8  # such as "none", which may stand among numbers
_STRETCHES = ((0.25, 0.42), (0.55, 0.62))  # a table under this share of the page takes that one
_SLACK = 0.05  # against rounding
_NUMBER = re.compile(r"[-+−$(]*[\d,]*(?=\.?\d|(?<=\d))(\.\d+)?(%?\)?| points)")


class Entry(NamedTuple):
    text: str
    mark: str
    width: float
    tail: float | None  # a number's width from its point on; None for words


@dataclass
class Strip:
    """A column, measured. It is cramped below `easy`, and nothing in it wraps at `full`."""

    column: Column
    number: str
    entries: Sequence[Entry]
    right: bool
    tail: float = 0  # the longest of its numbers' tails
    amounts_flush: bool = False
    before: float = 0
    after: float = 0
    easy: float = 0
    full: float = 0

    @property
    def room(self) -> float:
        return self.full - self.before - self.after

    def padding(self, entry: Entry) -> float:
        """What brings a number's point into line with the others."""
        if not self.right or entry.tail is None or self.amounts_flush:
            return 0
        return self.tail - entry.tail


def strips(table: Table, mark: Callable[[Figure], str]) -> list[Strip]:
    """One for each column, after one for the lines' numbers if they have them."""
    lines = [line for line in table.lines if line.style != "heading"]
    rows = [table.cells(line) for line in lines]
    found = []
    if table.numbered == "lines":
        numbers = [number for number in table.line_numbers if number]
        found.append(_strip(Column(""), "", _entries(numbers, lines, mark), right=False))
    for at, (column, number) in enumerate(zip(table.columns, table.column_numbers, strict=True)):
        cells = [row[at] for row in rows]
        entries = _entries(cells, lines, mark)
        kinds = [entry.tail is not None for entry in entries if entry.text]
        numbers_only = all(kinds) or (any(kinds) and all(e.width < _A_WORD for e in entries))
        figures = any(isinstance(cell, Figure) for cell in cells)
        found.append(
            _strip(column, number, entries, at >= table.stub and (figures or numbers_only))
        )
    found[0].before = _EDGE
    for previous, strip in pairwise(found):
        # A wider gap parts words from the numbers before them, and one group from the next.
        apart = (previous.right and not strip.right) or previous.column.group != strip.column.group
        strip.before = _GAP * (1.6 if apart else 1) - min(previous.after, _MARK)
    found[-1].after = max(found[-1].after, _EDGE)
    for strip in found:
        strip.easy += strip.before + strip.after
        strip.full += strip.before + strip.after
    _make_room_for_groups(found)
    return found


def _entries(
    cells: Sequence[Cell], lines: Sequence[Line], mark: Callable[[Figure], str]
) -> list[Entry]:
    plain, strong = faces()
    entries = []
    for cell, line in zip(cells, lines, strict=True):
        text = cell_text(cell)
        width = (plain if line.style == "plain" else strong).width(text)
        number = _NUMBER.fullmatch(text) if width < _LONGEST_NUMBER else None
        tail = plain.advance((number[1] or "") + number[2]) if number else None
        entries.append(Entry(text, mark(cell) if isinstance(cell, Figure) else "", width, tail))
    return entries


def _strip(column: Column, number: str, entries: Sequence[Entry], right: bool) -> Strip:
    _, strong = faces()
    strip = Strip(column, number, entries, right)
    strip.tail = max((entry.tail or 0 for entry in entries), default=0)
    # Where whole numbers and factors share a column, no point is worth lining up on.
    strip.amounts_flush = any(entry.tail == 0 for entry in entries)
    strip.after = _MARK * max((len(entry.mark) for entry in entries), default=0)
    digits = max((e.width + strip.padding(e) for e in entries if e.tail is not None), default=0)
    words = max((entry.width for entry in entries if entry.tail is None), default=0)
    wrapped = min(max(words, _heading_width(column.heading, 3)), _EASY_TEXT)
    strip.easy = max(digits, strong.width(number), wrapped) + _SLACK
    heading = _heading_width(column.heading, 2 if right else 1)
    strip.full = max(strip.easy, max(words, heading) + _SLACK)
    return strip


@functools.lru_cache(4096)
def _heading_width(heading: str, lines: int) -> float:
    _, strong = faces()
    width = max(strong.widest_word(heading), strong.width(heading) / lines)
    while strong.lines(heading.replace("\n", " "), width) > lines:
        width += 0.25
    return width


def groups(found: Sequence[Strip]) -> list[list[Strip]]:
    return [list(each) for _, each in groupby(found, lambda strip: strip.column.group)]


def _make_room_for_groups(found: Sequence[Strip]) -> None:
    for members in groups(found):
        needed = min(_heading_width(members[0].column.group, 2), _EASY_TEXT) + _GAP
        short = max(needed - sum(strip.easy for strip in members), 0) / len(members)
        for strip in members:
            strip.easy += short
            strip.full = max(strip.full, strip.easy)


def needed(found: Sequence[Strip]) -> float:
    return sum(strip.easy for strip in found)


def panels(found: Sequence[Strip], stub: int, room: float) -> list[list[Strip]]:
    """Even runs of columns that each fit, with the first `stub` columns repeated."""
    if needed(found) <= room:
        return [list(found)]
    while stub and needed(found[:stub]) > room / 2:
        stub -= 1
    names, room = found[:stub], room - needed(found[:stub])
    units = [
        unit
        for members in groups(found[stub:])
        for unit in (
            [members] if members[0].column.group and needed(members) <= room
            else [[strip] for strip in members]
        )
    ]  # fmt: skip

    def packed(limit: float) -> list[list[Strip]]:
        runs: list[list[Strip]] = [[]]
        for unit in units:
            if runs[-1] and needed(runs[-1]) + needed(unit) > limit:
                runs.append([])
            runs[-1] += unit
        return runs

    fewest = len(packed(room))
    while room > 1 and len(packed(room - 1)) == fewest:
        room -= 1
    return [[*names, *run] for run in packed(room)]


def widths(found: Sequence[Strip], room: float) -> list[Strip]:
    """With `full` as it is on the page: spare room unwraps text, and then spaces columns out."""
    shares = _raised([strip.easy for strip in found], [strip.full for strip in found], room)
    # A small table is not stretched, for the eye would lose its line.
    room *= next((part for most, part in _STRETCHES if sum(shares) < room * most), 1)
    spaced = [at for at, strip in enumerate(found) if strip.right]
    most = [max(share, 10) if at in spaced else share for at, share in enumerate(shares)]
    shares = _raised(shares, most, room)
    wordy = [at for at, strip in enumerate(found) if strip.column.heading and at not in spaced]
    takers = wordy or spaced or [len(found) - 1]
    spare = max(room - sum(shares), 0) / len(takers)
    shares = [share + spare * (at in takers) for at, share in enumerate(shares)]
    return [
        replace(s, full=share, before=s.before + s.right * min(max(share - s.full, 0), _GAP))
        for s, share in zip(found, shares, strict=True)
    ]


def _raised(least: Sequence[float], most: Sequence[float], room: float) -> list[float]:
    """The narrowest columns grow first, as water fills a basin, until the room is used."""

    def at(level: float) -> list[float]:
        return [min(max(level, low), high) for low, high in zip(least, most, strict=True)]

    low, high = 0.0, room
    for _ in range(12):
        level = (low + high) / 2
        low, high = (level, high) if sum(at(level)) <= room else (low, level)
    return at(low)
