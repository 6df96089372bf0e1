"""A block of a sheet as a grid of its own, as it would be had it been saved alone."""

import re
from collections.abc import Iterator
from itertools import groupby, pairwise, takewhile

from lossrev.figures import Problems, Source
from lossrev.tables.ages import is_age
from lossrev.tables.blanks import DASH
from lossrev.tables.blocks import Block
from lossrev.tables.choosing import name_of
from lossrev.tables.csv_rows import Line
from lossrev.tables.grids import Grid
from lossrev.tables.headers import MEASURE, Headings
from lossrev.tables.heads import cell, is_period
from lossrev.tables.spans import SpanEnd
from lossrev.tables.titles import is_number, is_total

_FILLER = re.compile(r"(?i)x+|\.+|_+")


def grid_of(block: Block, headings: Headings, problems: Problems) -> Grid:
    sheet, head = block.grid, block.head
    header = list(head.of(head.top.headings))
    numbered = list(_rows(block, header, headings))
    if head.wide and any(page.head.headings != head.headings for page in block.pages):
        # An origin need not have amounts on every page.
        filled = {cell(row, head.label) for _, row in numbered if _has_amounts(row, header)}
        numbered = [
            (line, row)
            for line, row in numbered
            if _has_amounts(row, header) or cell(row, head.label) not in filled
        ]
    lines, rows = [line for line, _ in numbered], [row for _, row in numbered]
    if head.turned or (head.wide and not headings.is_key(header[head.label])):
        _name_corner(block, header, rows, headings)
    for at in _written_once(header, rows, headings):
        problems.note(
            Source(sheet.file, sheet.lines[head.top.last], header[at]),
            "an empty cell is taken to repeat the one above it",
        )
        rows = _filled_down(rows, at)
    above = _above(block)
    return Grid(
        file=sheet.file,
        delimiter=sheet.delimiter,
        lines=[*(sheet.lines[index] for index in above), sheet.lines[head.top.last], *lines],
        rows=[*(head.of(sheet.rows[index]) for index in above), header, *rows],
        sheet=sheet.sheet,
        title=_title(block),
        header=len(above),
        turned=head.turned,
    )


def _title(block: Block) -> str:
    said = (title for title in block.names if re.search(r"(?i)\b(incr|cum|running|to date)", title))
    is_by_span = any(isinstance(text, SpanEnd) for text in block.head.headings)
    return next(said, "Incremental, by its spans of age" if is_by_span else name_of(block))


def _rows(block: Block, header: list[str], headings: Headings) -> Iterator[Line]:
    """Those of later pages go under the same headings, to which their later ages are added."""
    label = block.head.label
    for own, same in groupby(block.parts, lambda part: part.head.headings):
        pages = list(same)
        head = pages[0].head
        lines = [block.grid.lines[index] for page in pages for index in page.rows]
        rows = [row for page in pages for row in page.cells()]
        if head.wide:
            rows = _without_filler(rows, range(head.values[0], head.values[-1] + 1), headings)
        if pages[0] is block or not head.wide:
            yield from zip(lines, rows, strict=True)
            continue
        while not header[-1]:
            header.pop()
        places = {at: text for at, text in enumerate(own) if text and at != head.label}
        header += [text for text in places.values() if text not in header]
        for line, row in zip(lines, rows, strict=True):
            moved = [""] * len(header)
            for at, text in places.items():
                moved[header.index(text)] = cell(row, at)
            moved[label] = cell(row, head.label)
            if any(moved):
                yield line, moved


def _has_amounts(row: list[str], header: list[str]) -> bool:
    return any(text and is_age(heading) for text, heading in zip(row, header, strict=False))


def _above(block: Block) -> list[int]:
    """The rows that sorting may have moved over the header: not those of another table."""
    sheet, head = block.grid, block.head
    rows = [head.of(row) for row in sheet.rows[: head.top.first]]
    has_header = any(sum(map(bool, row)) > 1 and not any(map(is_number, row)) for row in rows)
    if has_header or any(row == head.of(head.top.headings) for row in rows) or block.titles:
        touching = takewhile(
            lambda index: (
                any(map(is_number, rows[index]))
                and sheet.lines[index] + 1 == sheet.lines[index + 1]
            ),
            reversed(range(len(rows))),
        )
        above = sorted(touching)
        return [] if above and rows[above[0] - 1] == head.of(head.top.headings) else above
    return [index for index, row in enumerate(rows) if any(row)]


def _name_corner(
    block: Block, header: list[str], rows: list[list[str]], headings: Headings
) -> None:
    """Where it is plain what runs down the side, so that no line number is taken for it."""
    label = block.head.label
    if block.head.turned:
        header[label] = headings.heading_of(headings.age)
    elif any(is_period(cell(row, label), headings) for row in rows[:3]):
        is_unnamed = headings.heading_of(headings.origin) == headings.origin
        header[label] = headings.origin if is_unnamed else header[label]


def _without_filler(rows: list[list[str]], ages: range, headings: Headings) -> list[list[str]]:
    """XXX holds no amount. Nor do dashes that fill out a triangle, a step more on each row."""
    rows = [
        [
            "" if at >= ages.start and _FILLER.fullmatch(text) else text
            for at, text in enumerate(row)
        ]
        for row in rows
    ]
    own = [row for row in rows if not any(map(is_total, row[: ages.start]))]
    sides = (ages, ages[::-1]) if headings.reading.dashes == "refuse" else ()
    for dashes in [[list(_dashes(row, columns)) for row in own] for columns in sides]:
        counts = sorted(map(len, dashes))
        is_in_order = [*map(len, dashes)] in (counts, counts[::-1])
        steps = all(a < b or b in (0, len(ages)) for a, b in pairwise(counts))
        if is_in_order and steps and counts[:1] == [0]:
            for row, places in zip(own, dashes, strict=True):
                for at in places:
                    row[at] = ""
    return rows


def _dashes(row: list[str], columns: range) -> Iterator[int]:
    filled = (at for at in columns if cell(row, at))
    return takewhile(lambda at: DASH.fullmatch(row[at]), filled)


def _written_once(header: list[str], rows: list[list[str]], headings: Headings) -> Iterator[int]:
    """Keys that stand only on the first row of each group, as in merged cells and pivots."""
    positions = headings.positions(header)
    keys = [positions[key] for key in (MEASURE, *headings.layout.keys) if key in positions]
    for at in sorted(set(keys))[:-1]:
        texts = [cell(row, at) for row in rows]
        if "" in texts and texts[0]:
            inner = [cell(row, max(keys)) for row in rows]
            empty = sum(not text and bool(key) for text, key in zip(texts, inner, strict=True))
            if empty > 1 and not any(text and text == after for text, after in pairwise(texts)):
                yield at


def _filled_down(rows: list[list[str]], at: int) -> list[list[str]]:
    filled, last = [], ""
    for row in rows:
        last = cell(row, at) or last
        is_own = len(row) <= at or is_total(last)
        filled.append(row if is_own else [*row[:at], last, *row[at + 1 :]])
    return filled
