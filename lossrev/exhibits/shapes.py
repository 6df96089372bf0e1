"""Shapes of table that several sheets share."""

from dataclasses import replace

from lossrev.exhibits import Table


def without_empty_columns(table: Table) -> Table:
    """For a table with columns that only some filings use."""
    rows = [table.cells(line) for line in table.lines]
    kept = [at for at in range(len(table.headings)) if any(row[at] for row in rows)]
    lines = [
        line if line.style == "heading" else replace(line, cells=[row[at] for at in kept])
        for row, line in zip(rows, table.lines, strict=True)
    ]
    return replace(table, headings=[table.headings[at] for at in kept], lines=lines)
