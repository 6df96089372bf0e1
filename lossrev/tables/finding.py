"""Where a table lies in its file."""

from lossrev.figures import Problems, Source
from lossrev.tables.cells import Column
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.grids import Grid, read_grid
from lossrev.tables.headers import Header, Headings
from lossrev.tables.table import NUMBER


def find_table(
    content: bytes | UserFrame, file: str, headings: Headings, problems: Problems
) -> tuple[Grid, Header]:
    grid = read_grid(content, file, headings.reading, headings.may_be_heading, headings.in_grid)
    return grid, headings.header(grid)


def refuse_data_above(
    grid: Grid, header: Header, columns: dict[str, Column], keys: list[str], problems: Problems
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
            problems.add(Source(grid.file, line), cause)
