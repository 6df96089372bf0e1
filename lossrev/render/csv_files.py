"""Figures and tables as CSV: plain numbers, and text that no spreadsheet will run."""

import re
from collections.abc import Iterable, Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from textwrap import shorten

from lossrev.exhibits import Cell, Quote, Table, cell_text
from lossrev.figures import Figure, Unit, plain, show
from lossrev.figures.wording import formula_of, in_ids

FIGURE_COLUMNS = ("id", "label", "value", "shown", "kind", "exhibit", "formula", "source")
_NUMBER = re.compile(r"[-+]?[\d,.]+%?")
_LONGEST_MARK = 200
_EXCEL = Context(prec=15, rounding=ROUND_HALF_UP)


def as_csv(rows: Iterable[Sequence[str]]) -> str:
    # The csv module would take a sixth of the time of `lossrev figures`.
    return "".join([",".join(map(_cell, row)) + "\n" for row in rows])


def _cell(text: str) -> str:
    if not text[:1].isalnum():
        runs = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
        text = f"'{text}" if runs else text
    if "," in text or '"' in text or "\n" in text or "\r" in text:
        return '"' + text.replace('"', '""').replace("\r", "\n") + '"'
    return text


def digits(value: Decimal) -> str:
    """The fifteen significant digits that a spreadsheet holds; nothing if there is no value."""
    if not value.is_finite():
        return ""
    return f"{value.normalize(_EXCEL):f}" if value else "0"


def figure_row(figure: Figure) -> tuple[str, ...]:
    formula = formula_of(figure)
    text = in_ids(formula) if formula else ""
    if text and figure.carried:
        text = f"round({text}, {figure.places})"
    return (
        figure.id, figure.title, plain(figure.value, figure.unit), figure.shown,
        figure.kind, figure.exhibit, text, str(figure.typed_at or ""),
    )  # fmt: skip


def figures_csv(figures: Iterable[Figure], banner: str = "") -> str:
    return _marked(FIGURE_COLUMNS, map(figure_row, figures), banner)


def table_csv(table: Table, banner: str = "") -> str:
    """Numbers as the page rounds them, with a percentage as a fraction."""

    def text(cell: Cell) -> str:
        cell = cell.figure if isinstance(cell, Quote) else cell
        if not isinstance(cell, Figure):
            return cell_text(cell)
        if cell.unit is Unit.DATE:
            return plain(cell.value, cell.unit)
        return show(cell.value, Unit.FACTOR, cell.shown_places)

    header = ["_".join(f"{c.group} {c.heading}".lower().split()) for c in table.columns]
    lines = [line for line in table.lines if line.style != "heading"]
    return _marked(header, ([text(cell) for cell in table.cells(line)] for line in lines), banner)


def _marked(header: Sequence[str], rows: Iterable[Sequence[str]], banner: str) -> str:
    """A what-if says so in a last column, which stays with any rows that are copied out."""
    if not banner:
        return as_csv([header, *rows])
    mark = shorten(banner, _LONGEST_MARK, placeholder=" ...")
    return as_csv([(*header, "what_if"), *((*row, mark) for row in rows)])
