"""The one way from a file's bytes to a table, whether CSV or xlsx, long or wide."""

import re
import sys
from functools import partial
from pathlib import Path

from lossrev.figures import Problems, Source, refusal
from lossrev.tables.ages import parse_origin, valuation_text
from lossrev.tables.body import Body, body_of, prior_rows
from lossrev.tables.cells import Cells, Column
from lossrev.tables.csv_rows import without_collection
from lossrev.tables.data_frames import PathOrFrame, UserFrame
from lossrev.tables.files import GZIP, PARQUET, gunzipped, read_bytes, within_limit
from lossrev.tables.finding import find_table, refuse_data_above
from lossrev.tables.grids import Grid
from lossrev.tables.headers import MEASURE, SOLE, Header, Headings
from lossrev.tables.joining import joined
from lossrev.tables.labels import REMARK_LEFT_OUT, WORDS
from lossrev.tables.percentages import read_percentages
from lossrev.tables.reading import Reading
from lossrev.tables.repeats import without_repeats
from lossrev.tables.spellings import PLACEHOLDER
from lossrev.tables.table import BAD, NUMBER, TEXT, WHOLE, Frame, Layout, Row, Table
from lossrev.tables.totals import totals_rows
from lossrev.tables.triangles import as_triangles
from lossrev.tables.unused import Met

STANDARD_INPUT = "-"


def read_table(path: PathOrFrame, layout: Layout, reading: Reading | None = None) -> Table:
    """A table outside any folder. Raises InputError with every problem in the file.

    A row reports an empty cell only when asked for it, so call `problems.raise_any()` after use.
    """
    problems = Problems()
    content: bytes | UserFrame
    if isinstance(path, UserFrame):
        file: str = path.name
        content = path
        problems.warnings += path.warnings
    elif path == STANDARD_INPUT:
        file = "standard input"
        content = within_limit(sys.stdin.buffer, file)
    else:
        file = str(path)
        content = read_bytes(Path(path), file)
    table = parse_table(content, file, layout, reading or Reading(), problems)
    problems.raise_any()
    return table


def _unpacked(
    content: bytes | UserFrame, file: str, problems: Problems
) -> tuple[bytes | UserFrame, str]:
    if isinstance(content, bytes) and content.startswith(GZIP):
        content = gunzipped(content, file)
    if isinstance(content, bytes) and content.startswith(PARQUET):
        from lossrev.tables.parquet import small_parquet

        frame = small_parquet(content, file)
        problems.warnings += frame.warnings
        return frame, frame.name
    return content, file


@without_collection()
def parse_table(
    content: bytes | UserFrame, file: str, layout: Layout, reading: Reading, problems: Problems
) -> Table:
    """Bad cells and rows go to `problems`; a file that cannot be read at all raises InputError."""
    content, file = _unpacked(content, file, problems)
    parts = find_table(content, file, Headings(layout, reading), problems)
    return joined([_table(*part, file, problems) for part in parts], layout)


def _table(grid: Grid, header: Header, headings: Headings, file: str, problems: Problems) -> Table:
    layout, reading = headings.layout, headings.reading
    columns = _columns(layout, header, reading)
    keys = [key for key in layout.keys if key in columns]
    if header.ages and MEASURE in columns and MEASURE not in keys:
        keys.append(MEASURE)
    refuse_data_above(grid, header, columns, keys, reading, problems)

    source = Source(grid.file, grid.lines[header.index])
    for cause in headings.warnings(grid, header):
        problems.warn(source, cause)

    body = body_of(grid, header, problems)
    cells = Cells(body, columns, grid.delimiter, reading)
    written = {column: header.headings[at] for column, at in header.positions.items()}
    read_percentages(cells, written, grid.title, source, layout, reading, problems)
    if not reading.table:
        met = Met()
        names = [*header.headings, *set(cells.texts.get(MEASURE, ()))]
        met.add(grid.file, names, grid.delimiter, has_lines=True)
        problems.warnings += met.unused(reading)
    totals = totals_rows(body, cells, columns, keys, reading, problems)
    left_out = totals | _closing_remarks(body, cells, totals, problems)
    left_out |= prior_rows(body, cells.texts.get(headings.origin, ()), reading, problems)
    cells.report(left_out, problems)
    frame = Frame(grid.file, problems, body.lines, cells.values, texts=cells.texts)
    if SOLE in columns:
        frame.headings = {SOLE: columns[SOLE].name}
    rows = [row for row in range(len(body.lines)) if row not in left_out]
    if layout.ages:
        return as_triangles(file, frame, rows, grid, header, body, cells, layout, reading)
    if reading.incremental is not None:
        raise refusal(source, "incremental is a setting for triangles, and this table is not one")
    rows = without_repeats(frame, rows, layout, reading)
    frame.declared = layout.declared
    spare = {
        heading: [body.rows[row][at] for row in rows]
        for at, heading in header.spare.items()
        if heading and layout.spare_column_means
    }
    found = [Row(frame, row) for row in rows]
    return Table(layout, file, found, problems, headings=written, spare=spare)


def _columns(layout: Layout, header: Header, reading: Reading) -> dict[str, Column]:
    """A wide triangle's ages are keyed by their position."""
    parsers = {MEASURE: TEXT, **layout.keys, **layout.columns, **layout.optional}
    if layout.ages:
        origin, age = list(layout.keys)[-2:]
        if parsers[origin] is WHOLE:
            parsers[origin] = partial(parse_origin, years=reading.years)
        parsers[age] = valuation_text
    columns = {
        name: Column(header.headings[at] if name == SOLE else name, at, parsers[name])
        for name, at in header.positions.items()
    }
    return columns | {
        str(at): Column(f"column {header.headings[at]}", at, NUMBER) for at in header.ages
    }


def _closing_remarks(body: Body, cells: Cells, totals: set[int], problems: Problems) -> set[int]:
    """The last rows, where each is one cell of words that its column cannot hold."""
    remarks = set()
    for index in (index for index in reversed(range(len(body.rows))) if index not in totals):
        first, *others = body.rows[index]
        is_alone = others and not any(others)
        is_words = re.match(WORDS, first) and not first.lower().startswith(PLACEHOLDER)
        if not (is_alone and is_words and any(v[index] is BAD for v in cells.values.values())):
            break
        remarks.add(index)
    for index in sorted(remarks):
        problems.warn(body.source(index), REMARK_LEFT_OUT)
    return remarks
