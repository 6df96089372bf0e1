"""The tables on a sheet: the rows under each header, with their titles."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from lossrev.tables.ages import is_age
from lossrev.tables.cell_range import CellRange
from lossrev.tables.grids import Grid
from lossrev.tables.headers import MEASURE, Headings
from lossrev.tables.heads import Head, cell, find_heads, is_origin, is_period
from lossrev.tables.labels import FOOTNOTE, WORDS
from lossrev.tables.spellings import PLACEHOLDER, date_readings, heading_key
from lossrev.tables.table import DATE, WHOLE
from lossrev.tables.titles import (
    RATIOS,
    is_band,
    is_number,
    is_prior,
    is_summary,
    is_title,
    is_total,
    kind_of,
    without_numbers,
)

_MOST_TITLES = 6
_LARGEST_USUAL_LINK = 3
_DIGIT = re.compile(r"\d")


@dataclass(eq=False)
class Block:
    """A header and rows that follow it, as indexes in the grid."""

    grid: Grid
    head: Head
    titles: list[str]  # the nearest first
    rows: list[int] = field(default_factory=list)
    pages: list["Block"] = field(default_factory=list)  # on which it goes on
    remarks: list[int] = field(default_factory=list)  # words that might have been a row
    is_band: bool = False
    below: list[str] = field(default_factory=list)  # the words after its last row
    stops_at: int | None = None  # the header of what is taken for another table

    @property
    def parts(self) -> list["Block"]:
        return [self, *self.pages]

    @property
    def names(self) -> list[str]:
        """Its sheet's name counts as its furthest title."""
        return [*self.titles, self.grid.sheet]

    def cells(self) -> Iterator[list[str]]:
        return (self.head.of(self.grid.rows[index]) for index in self.rows)

    @property
    def range(self) -> CellRange:
        """With its header, unless that is the one of a table above it."""
        named = [at for p in self.parts for at, t in enumerate(p.head.headings) if t]
        first = self.grid.lines[self.rows[0] if self.is_band else self.head.top.first]
        last = max(self.grid.lines[[p.head.top.last, *p.rows][-1]] for p in self.parts)
        own = [at for at in (self.head.label, *named) if at >= self.head.own_from]
        return CellRange(first, last, min(own), max(own))

    @property
    def stands_alone(self) -> bool:
        """Whether its range holds its own header and origins, and nothing of another table."""
        return not (self.is_band or self.head.name or self.head.label < self.head.own_from)

    @property
    def is_ratios(self) -> bool:
        """Worked out from a triangle, by its title or else by the size of its numbers."""
        return kind_of(self.titles[:1]) == RATIOS or are_ratios(
            [cell(row, at) for row in self.cells() for at in self.head.values]
        )

    @property
    def develops(self) -> bool:
        filled = (sum(bool(cell(row, at)) for at in self.head.values) for row in self.cells())
        return not self.head.wide or any(count > 1 for count in filled)


def amount_columns(head: Head, headings: Headings) -> list[int]:
    """Of a long triangle."""
    if head.wide or not headings.age:
        return []
    positions = headings.positions(head.headings)
    keys = [at for column, at in positions.items() if column in headings.layout.keys]
    return [at for at in head.values if at not in keys]


def are_ratios(texts: Sequence[str]) -> bool:
    numbers = [text for text in texts if is_number(text)]
    small = [float(t.replace(",", ".")) for t in numbers if re.fullmatch(r"\d?\d?[.,]?\d{,17}", t)]
    if numbers and all("%" in text for text in numbers):
        return True
    has_fractions = any(re.search(r"\.\d*[1-9]|,\d(\d|\d{3,})?$", text) for text in numbers)
    return has_fractions and len(small) == len(numbers) and median(small) < _LARGEST_USUAL_LINK


def find_blocks(grid: Grid, headings: Headings) -> list[Block]:
    heads = find_heads(grid, headings) if grid.rows else []
    blocks: list[Block] = []
    for nth, head in enumerate(heads):
        lower = (h for h in heads[nth + 1 :] if h.top.first > head.top.last and h.is_over(head))
        stop = next((each.top.first for each in lower), len(grid.rows))
        for block in _Rows(grid, head, headings).blocks(stop):
            earlier = next((b for b in reversed(blocks) if b.head.is_over(head)), None)
            if not earlier and blocks and blocks[-1].head.top.first == head.top.first:
                is_later = head.wide and not (block.titles or meet(blocks[-1], block, headings))
                earlier = blocks[-1] if is_later else None
            if earlier and _goes_on(earlier, block, headings):
                earlier.pages.append(block)
            else:
                blocks.append(block)
    _complete_titles(blocks)
    return blocks


def _complete_titles(blocks: list[Block]) -> None:
    """Captions may stand below their tables, and one heading, such as a state, over several."""
    if blocks[1:] and not kind_of(blocks[0].titles) and kind_of(blocks[-1].parts[-1].below[:1]):
        for block in blocks:
            block.titles = block.parts[-1].below[:1]
        return
    for earlier, block in pairwise(blocks):
        if block.titles and kind_of(block.titles[:1]) and kind_of(earlier.titles[:1]):
            block.titles += [t for t in earlier.titles[len(block.titles) :] if not kind_of([t])]


class _Rows:
    """Sorts what is under one header."""

    def __init__(self, grid: Grid, head: Head, headings: Headings) -> None:
        self._grid, self._head, self._headings = grid, head, headings
        parser = headings.parser_of(cell(head.top.headings, head.label))
        self._in_time = head.wide or parser in (WHOLE, DATE)  # so that no words can be a key

    def blocks(self, stop: int) -> list[Block]:
        """Several, where titles part the rows or a triangle's origins start again."""
        grid, head = self._grid, self._head
        blocks = [Block(grid, head, self._titles())]
        words: list[int] = []  # since the last row of numbers
        last_line, has_ended = grid.lines[head.top.last], False
        for index in range(head.top.last + 1, stop):
            if not any(row := head.of(grid.rows[index])):
                continue
            is_apart = bool(words) or grid.lines[index] > last_line + 1
            last_line, block, label = grid.lines[index], blocks[-1], cell(row, head.label)
            if not (is_apart or has_ended) and label[:1].isdigit() and label[-1].isdigit():
                block.rows.append(index)
            elif self._is_words(row, is_apart or has_ended or (self._in_time and not block.rows)):
                if block.rows and self._is_header(row, index, stop):
                    block.stops_at = index
                    break
                words.append(index)
            elif self._is_working(row, is_apart or has_ended, block):
                has_ended = True
            else:
                if words or ((is_apart or has_ended) and self._starts_again(label, block)):
                    blocks += self._after(words, block)
                blocks[-1].rows.append(index)
                words, has_ended = [], False
        else:
            blocks[-1].below = self._texts(words)
            if stop == len(grid.rows) and not (has_ended or head.wide):
                blocks[-1].remarks += self._unannounced(words)
        return blocks

    def _after(self, words: list[int], block: Block) -> list[Block]:
        titles = self._texts(reversed(words))
        if not self._in_time:
            block.remarks += self._unannounced(words)
        if not block.rows:
            block.titles[:0] = titles
            return []
        return [Block(self._grid, self._head, titles, is_band=True)]

    def _unannounced(self, words: list[int]) -> list[int]:
        """Those above any that begins with Notes or the like."""
        texts = [next(filter(None, self._head.of(self._grid.rows[index]))) for index in words]
        notes = next((n for n, text in enumerate(texts) if re.match(FOOTNOTE, text)), len(words))
        return words[:notes]

    def _is_words(self, row: list[str], is_apart: bool) -> bool:
        """Where a name is the key, words alone may be a row cut short, unless they stand apart."""
        filled = [text for text in row if text]
        label = cell(row, self._head.label)
        if any(is_number(cell(row, at)) for at in self._head.values):
            return is_apart and is_band(row)
        if re.match(FOOTNOTE, filled[0]) and (self._in_time or len(filled) == 1):
            return True
        if not (any(re.search(WORDS, text) for text in filled) if label else is_apart):
            return False
        if any(text.lower().startswith(PLACEHOLDER) for text in filled):
            return False
        if self._in_time:
            is_alone = len(filled) == 1 and not (self._head.wide or date_readings(filled[0]))
            is_note = is_apart and len(filled) == 2 and " " in filled[1] and len(filled[0]) < 4
            is_row = self._is_key(label) or is_total(label) or is_prior(label)
            return is_alone or is_note or not is_row
        if len(filled) == 1:
            return is_apart and self._headings.needs_numbers
        has_words = any(len(cell(row, at)) > len("n/a") for at in self._head.values)
        return is_apart and has_words and not any(map(_DIGIT.search, filled))

    def _is_key(self, label: str) -> bool:
        """Or meant for one: 2O21 and 2021 est. are faults to be named, and Exhibit 12 is not."""
        if is_origin(label, self._headings) or (self._head.turned and is_age(label)):
            return True
        return bool(re.match(r"\W*[A-Za-z]{,3}\W*\d", label)) and len(label) < 25

    def _is_header(self, row: list[str], index: int, stop: int) -> bool:
        """Of some other table: several words, with numbers under one of them."""
        filled = [at for at, text in enumerate(row) if text]
        if len(filled) < 2 or re.match(FOOTNOTE, row[filled[0]]) or index + 1 == stop:
            return False
        below = self._grid.rows[index + 1]
        is_dated = any(row[at].endswith(":") or ": " in row[at] for at in filled)
        return not is_dated and any(is_number(cell(below, at)) for at in filled[1:])

    def _is_working(self, row: list[str], is_apart: bool, block: Block) -> bool:
        """Numbers that are worked out from the table, or jotted under it."""
        head, label = self._head, cell(row, self._head.label)
        if not self._in_time or is_prior(label) or is_period(label, self._headings):
            return False
        if not label and not head.wide:
            return False
        if not label and any(is_total(cell(row, at)) for at in head.values):
            return True  # of one column, as under a Schedule P or an annual report's table
        first = label or next(filter(None, row))
        if is_summary(first) and not is_origin(first, self._headings):
            return True
        if not head.wide or not block.rows or self._is_key(label):
            return False
        if are_ratios([cell(row, at) for at in head.values]) and not block.is_ratios:
            return True
        return is_apart and not is_total(first)

    def _starts_again(self, label: str, block: Block) -> bool:
        labels = (cell(row, self._head.label) for row in block.cells())
        return self._head.wide and bool(label) and label in labels

    def _titles(self) -> list[str]:
        """The words above its own columns, up to the table before it, and those in its corner."""
        head, above = self._head, []
        for index in reversed(range(max(head.top.first - _MOST_TITLES, 0), head.top.first)):
            filled = [text for text in self._grid.rows[index][head.own_from : head.end] if text]
            label = cell(self._grid.rows[index], head.label)
            numbers = sum(map(is_number, filled))
            is_row = 2 * numbers > len(filled) or numbers * is_total(label)
            if label and (is_row or is_origin(label, self._headings)):
                break
            if numbers < 2 or 2 * numbers <= len(filled):
                above.append(index)
        corner = cell(head.top.headings, head.label) if head.label >= head.own_from else ""
        names_it = head.wide and not re.search(r"(?i)year|\b[ap]y\b|origin", corner)
        first = next(iter(self._grid.rows[head.top.last + 1 :]), [])
        unheaded = (at for at in range(head.own_from, head.label) if not head.top.headings[at])
        side = [text for at in unheaded if kind_of([text := cell(first, at)])]
        own = [text for text in (head.name, corner * names_it, *side) if is_title(text)]
        amounts = [head.top.headings[at] for at in amount_columns(head, self._headings)]
        headed = amounts if len(amounts) == 1 and kind_of(amounts) else []
        return [*own, *self._texts(above), *headed]

    def _texts(self, indexes: Iterator[int] | list[int]) -> list[str]:
        head = self._head
        rows = (self._grid.rows[index][head.own_from : head.end] for index in indexes)
        texts = (" ".join(text for text in row if text and is_title(text)) for row in rows)
        return [text for text in texts if text]


def _goes_on(earlier: Block, block: Block, headings: Headings) -> bool:
    """Whether a block is more of the one above: its next page, its later ages, or its next band."""
    titles = {without_numbers(title) for part in earlier.parts for title in part.titles}
    is_retitled = any(without_numbers(title) not in titles for title in block.titles)
    one, other = (_named(each.head) for each in (earlier, block))
    is_beside = earlier.head.top.first == block.head.top.first and not block.is_band
    is_in_line = earlier.head.label == block.head.label and earlier.stops_at is None
    if not (is_beside or is_in_line) or earlier.head.turned != block.head.turned:
        return False
    if block.head.wide and earlier.is_ratios != block.is_ratios:
        return False
    if one != other:
        return block.head.wide and not is_retitled and not meet(earlier, block, headings)
    if not headings.layout.keys:
        return not is_retitled
    if not meet(earlier, block, headings):
        return not headings.age or kind_of(block.titles) in ("", kind_of(earlier.titles))
    # Rows that repeat are a fault of one table, unless a header or a title sets them apart.
    is_one = block.is_band and not block.titles
    return is_one or (headings.reading.repeated_rows != "refuse" and not is_retitled)


def _named(head: Head) -> list[str]:
    return [heading_key(text) for text in head.headings[head.label + 1 :] if text]


def meet(earlier: Block, block: Block, headings: Headings) -> bool:
    """Whether the two have an amount for the same keys."""
    one, other = ({k for part in b.parts for k in _keys(part, headings)} for b in (earlier, block))
    return not one.isdisjoint(other)


def _keys(block: Block, headings: Headings) -> set[tuple[str, ...]]:
    head = block.head
    positions = headings.positions(head.headings)
    named = [at for c, at in positions.items() if c in headings.layout.keys or c == MEASURE]
    columns = dict.fromkeys([head.label, *named])
    across = [head.top.headings[at] for at in head.values] if head.wide else [""]
    return {
        (*(cell(row, at) for at in columns), age)
        for row in block.cells()
        if cell(row, head.label) and not any(is_total(cell(row, at)) for at in columns)
        for age in across
    }
