"""Where a table lies in its file."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from lossrev.figures import Problems, Source, refusal
from lossrev.tables.blocks import amount_columns, find_blocks
from lossrev.tables.cell_range import CellRange
from lossrev.tables.cells import Column
from lossrev.tables.choosing import Choice, choose
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.grids import Grid, Sheets, read_sheets
from lossrev.tables.headers import Header, Headings
from lossrev.tables.heads import cell
from lossrev.tables.left_out import say_of_other_sheets, say_what_was_read
from lossrev.tables.reading import Reading
from lossrev.tables.spans import with_spans_as_ages
from lossrev.tables.table import NUMBER
from lossrev.tables.tidying import grid_of

_DIGITS = re.compile(r"\d[-\d./]*")


class Found(NamedTuple):
    """The table, or one part of it, with the headings that this part is read by."""

    grid: Grid
    header: Header
    headings: Headings


def find_table(
    content: bytes | UserFrame, file: str, headings: Headings, problems: Problems
) -> list[Found]:
    """In several parts where each has a title of its own, as Paid and Incurred may."""
    reading = headings.reading
    sheets = read_sheets(content, file, reading, headings.may_be_heading)
    grids = [sheets.whole(name) for name in _likely(sheets, headings)]
    is_plain = isinstance(content, UserFrame) or (len(grids) == 1 and _is_plain(grids[0], headings))
    grids = [with_spans_as_ages(grid) for grid in grids] if headings.age and not is_plain else grids
    blocks = [] if is_plain else [b for grid in grids for b in find_blocks(grid, headings)]
    if not blocks:
        grids = [grid for grid in grids if reading.is_own_sheet(grid.sheet)] or grids
        if len(grids) > 1:
            advice = reading.advice("sheet", *(grid.sheet for grid in grids[:10]))
            cause = f"the table could be on any of {len(grids)} sheets"
            raise refusal(Source(file), f"{cause}; {advice}")
        grid = grids[0] if grids else Grid(file, "", [], [])
        if reading.range and not grid.rows:
            raise refusal(Source(grid.file), f"there is nothing in {reading.cells}")
        say_of_other_sheets(sheets, [grid.sheet], file, reading, problems)
        return [Found(grid, headings.header(grid), headings)]
    chosen = choose(blocks, file, headings, problems)
    found = list(_parts(chosen, headings, problems))
    read = [(choice.block, part.header) for choice, part in zip(chosen, found, strict=True)]
    for grid in grids:
        if taken := [(block, header) for block, header in read if block.grid is grid]:
            say_what_was_read(taken, [b for b in blocks if b.grid is grid], headings, problems)
    say_of_other_sheets(sheets, [c.block.grid.sheet for c in chosen], file, reading, problems)
    return found


def _is_plain(grid: Grid, headings: Headings) -> bool:
    """A header of known columns with a key on each row under it, as is usual, needs no search."""
    if headings.reading.range or not grid.rows or grid.lines[-1] != len(grid.rows):
        return False
    header, *rows = grid.rows
    positions = headings.positions(header)
    needed = [*headings.layout.keys, *headings.layout.columns]
    if len(positions) < len(header) or not positions.keys() >= {*needed}:
        return False
    for column in headings.layout.keys or needed[:1]:
        texts = {cell(row, positions[column]) for row in rows}
        is_name = column in headings.texts
        if not all(text[:1].isalnum() if is_name else _DIGITS.fullmatch(text) for text in texts):
            return False
    return all(len(row) == len(header) and row != header for row in rows)


def _likely(sheets: Sheets, headings: Headings) -> list[str]:
    """The sheets whose first rows have the table's columns, or else all of them."""
    names = list(sheets.tops)
    if len(names) > 1:
        tops = sheets.tops.items()
        holding = [n for n, top in tops if find_blocks(top, headings) or headings.in_grid(top)]
        names = holding or names
    return names


def _parts(chosen: list[Choice], headings: Headings, problems: Problems) -> Iterator[Found]:
    for block, measure, key, name in chosen:
        amounts = [block.head.top.headings[at] for at in amount_columns(block.head, headings)]
        own = headings.for_only(measure, *amounts) if measure else headings
        grid = grid_of(block, own, problems)
        if key:
            grid = _with_column(grid, headings.heading_of(key), name)
        yield Found(grid, own.header(grid), own)


def _with_column(grid: Grid, heading: str, text: str) -> Grid:
    start = grid.header or 0
    header, *rows = grid.rows[start:]
    rows = [[heading, *header], *([text, *row] for row in rows)]
    return replace(grid, lines=grid.lines[start:], rows=rows, header=0)


def refuse_data_above(
    grid: Grid,
    header: Header,
    columns: dict[str, Column],
    keys: list[str],
    reading: Reading,
    problems: Problems,
) -> None:
    """Sorting a sheet can move its header down, and the rows above it are not titles."""
    needed = [columns[key] for key in keys]
    amounts = [c for key, c in columns.items() if c.parser is NUMBER and key not in keys]

    def reads(row: list[str], column: Column) -> bool:
        try:
            column.parser(row[column.position])
        except (ValueError, IndexError):
            return False
        return bool(row[column.position])

    for line, row in zip(grid.lines, grid.rows[: header.index], strict=False):
        filled = [text.strip("()") for text in row if text]
        numbering = filled == [str(n) for n in range(1, len(filled) + 1)]
        as_full = len(filled) >= (2 if header.ages else len(columns) - 1)
        is_data = all(reads(row, c) for c in needed) and any(reads(row, c) for c in amounts)
        if is_data and as_full and not numbering and not any(text.endswith(":") for text in row):
            below = Source(grid.file, grid.lines[header.index])
            cause = f"this looks like data, but the header is on {below.position}"
            advice = reading.advice("range", str(CellRange(below.line or 1, grid.lines[-1])))
            problems.add(Source(grid.file, line), f"{cause}; move it, or {advice} to leave it out")
