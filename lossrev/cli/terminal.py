"""Tables and paragraphs on the terminal."""

import sys
from collections.abc import Iterable, Sequence

from lossrev.api.result import Listing
from lossrev.exhibits import Table, as_string, cell_text

_WIDTH_WHEN_PIPED = 160
_MOST_BOXED = 300


def print_rows(title: str, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """A column of numbers is set to the right. Ids and numbers are never cut or wrapped."""
    from rich import box
    from rich.console import Console
    from rich.table import Table as RichTable

    listing = Listing(title, headings, list(rows))
    if title:
        print(f"\n{title}")
    if len(listing.rows) > _MOST_BOXED:  # rich takes seconds over thousands of rows
        print(listing.aligned())
        return
    table = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading, column, right in zip(headings, listing.columns, listing.numeric, strict=True):
        longest_word = max((len(w) for text in (heading, *column) for w in text.split()), default=0)
        table.add_column(heading, justify="right" if right else "left", min_width=longest_word)
    for row in listing.rows:
        table.add_row(*row)
    width = None if sys.stdout.isatty() else _WIDTH_WHEN_PIPED
    Console(width=width, markup=False, highlight=False, emoji=False).print(table, crop=False)


def print_table(table: Table) -> None:
    headings = [f"{column.group} {column.heading}".strip() for column in table.columns]
    rows = [[cell_text(cell) for cell in table.cells(line)] for line in table.lines]
    if table.numbered == "lines":
        headings = ["", *headings]
        rows = [[number, *row] for number, row in zip(table.line_numbers, rows, strict=True)]
    print_rows(table.title, headings, rows)
    for note in table.notes:
        print_paragraph(as_string(note))


def print_paragraph(*texts: str, indent: str = "") -> None:
    import textwrap

    for text in texts:
        print(textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=indent,
                            break_long_words=False, break_on_hyphens=False))  # fmt: skip
