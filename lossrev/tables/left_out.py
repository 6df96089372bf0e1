"""Saying which cells of a file were read, and what was not."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from lossrev.figures import Problems, Source
from lossrev.tables.amounts import first_few
from lossrev.tables.blocks import Block, are_ratios
from lossrev.tables.cell_range import CellRange, column_letters
from lossrev.tables.choosing import described, name_of
from lossrev.tables.grids import Grid, Sheets
from lossrev.tables.headers import Header, Headings
from lossrev.tables.heads import cell, is_period
from lossrev.tables.labels import REMARK_LEFT_OUT
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief
from lossrev.tables.titles import is_band, is_number, is_summary, is_title

_MOST_LISTED = 8


def say_what_was_read(
    taken: Sequence[tuple[Block, Header]],
    blocks: list[Block],
    headings: Headings,
    problems: Problems,
) -> None:
    """Of one sheet. Nothing is said of a table that is all of its file."""
    grid, reading = blocks[0].grid, headings.reading
    own_blocks = [block for block, _ in taken]
    others = [block for block in blocks if block not in own_blocks]
    columns = (name for block, header in taken for name in _unread_columns(block, header))
    loose = list(_loose_numbers(grid, blocks))
    left_out = [*map(described, others), *(words for _, words in loose), *dict.fromkeys(columns)]
    # A folder's notes are in none of its documents, so rows like the table's own are warned of.
    own = own_blocks[0].range
    for cells, words in loose if reading.table and not headings.age else ():
        is_in_line = cells.first_column <= own.last_column and cells.last_column >= own.first_column
        if is_in_line and not is_summary(words) and own_blocks[0].stops_at is None:
            advice = f"if it is no part of the table, {reading.advice('range', str(own))}"
            problems.warn(Source(grid.file, cells.first_line), f"{words} is left out; {advice}")
    rows = sum(len(part.rows) + 1 for block in own_blocks for part in block.parts)
    if left_out or reading.range or rows != len(grid.rows):
        read = first_few(list(map(described, own_blocks)), _MOST_LISTED)
        rest = f"; left out {first_few(left_out, _MOST_LISTED)}" if left_out else ""
        problems.note(Source(grid.file), f"read {read}{rest}")
    for block in own_blocks:
        _warn_of_rows_that_may_belong(block, blocks, headings, problems)
        for part in block.parts:
            for index in part.remarks:
                problems.warn(Source(grid.file, grid.lines[index]), REMARK_LEFT_OUT)
            if part.stops_at is not None and not part.head.wide:
                cause = "this is taken for the header of another table, which is left out"
                advice = f"if it is, {reading.advice('range', str(block.range))}"
                problems.warn(Source(grid.file, grid.lines[part.stops_at]), f"{cause}; {advice}")


def _warn_of_rows_that_may_belong(
    block: Block, blocks: list[Block], headings: Headings, problems: Problems
) -> None:
    """Rows near a triangle, in its columns, with origins that it lacks and no other title."""
    grid, head = block.grid, block.head
    if not headings.age or head.turned:
        return
    named = (b for b in blocks if b is block or name_of(b) not in ("", name_of(block)))
    placed = {index for each in named for part in each.parts for index in part.rows}
    own = {cell(row, head.label) for part in block.parts for row in part.cells()}
    for index in sorted(set(range(len(grid.rows))) - placed):
        row = grid.rows[index]
        label, texts = cell(row, head.label), [cell(row, at) for at in head.values]
        is_new = label not in own and is_period(label, headings) and any(map(is_number, texts))
        if is_new and not are_ratios(texts):
            cause = f"{brief(label)} is left out, as no part of {block.range}"
            advice = headings.reading.advice("range", str(block.range))
            problems.warn(
                Source(grid.file, grid.lines[index]), f"{cause}; move it there, or {advice}"
            )
            return


def _unread_columns(block: Block, header: Header) -> Iterator[str]:
    for at, heading in header.spare.items():
        is_read = at in header.positions.values()
        if not is_read and any(is_number(cell(row, at)) for row in block.cells()):
            yield f"the column '{brief(heading)}'" if heading else f"column {column_letters(at)}"


def _loose_numbers(grid: Grid, blocks: list[Block]) -> Iterator[tuple[CellRange, str]]:
    """Those in no table, as a range for each run of rows."""
    inside: dict[int, list[range]] = {}
    for part in (part for block in blocks for part in block.parts):
        head = part.head
        own = range(min(head.own_from, head.label), len(head.headings))
        for index in (*range(head.top.first, head.top.last + 1), *part.rows):
            inside.setdefault(index, []).append(own)
    loose: dict[int, list[int]] = {}
    for index, row in enumerate(grid.rows):
        spans = inside.get(index, [])
        if not any(span.start == 0 and span.stop >= len(row) for span in spans):
            places = [at for at, t in enumerate(row) if t and not any(at in s for s in spans)]
            if any(is_number(row[at]) for at in places) and not is_band(row):
                loose[index] = places
    for _, run in groupby(enumerate(loose), lambda each: each[1] - each[0]):
        indexes = [index for _, index in run]
        places = [at for index in indexes for at in loose[index]]
        cells = CellRange(grid.lines[indexes[0]], grid.lines[indexes[-1]], min(places), max(places))
        above = [n for n in range(indexes[0], max(indexes[0] - 3, -1), -1) if n not in inside]
        labels = (cell(grid.rows[index], min(places)) for index in above)
        label = next((text for text in labels if text[:1].isalpha() and is_title(text)), "")
        yield cells, f"{cells} ('{brief(label)}')" if label else str(cells)


def say_of_other_sheets(
    sheets: Sheets, taken: Collection[str], file: str, reading: Reading, problems: Problems
) -> None:
    """Those with numbers, unless a setting or the table's own name has picked the sheet."""
    if reading.sheet or any(map(reading.is_own_sheet, taken)):
        return
    others = [
        f"'{brief(name)}'"
        for name, top in sheets.tops.items()
        if name not in taken and any(is_number(text) for row in top.rows for text in row)
    ]
    others += [f"'{brief(name)}' (hidden)" for name in sheets.hidden]
    if others:
        which = "sheets" if others[1:] else "sheet"
        problems.note(Source(file), f"left out the {which} {first_few(others, _MOST_LISTED)}")
