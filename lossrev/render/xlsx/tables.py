"""Laying a table out on a tab."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from lossrev.exhibits import Cell, Column, Quote, Table, as_string, change, quote
from lossrev.exhibits.footnotes import footnotes
from lossrev.exhibits.phrases import limit_side
from lossrev.figures import Figure, Unit, rounded, solving
from lossrev.render.xlsx.checks import HOLDS, Check, explanation
from lossrev.render.xlsx.looks import Look, number_format, width_of
from lossrev.render.xlsx.tabs import FIRST, MARGIN, Content, Link, Live, Spot, Tab

_NARROWEST = 9
_WIDEST_LABEL = 46
_WIDEST_TEXT = 70
_SHORT_TEXT = 14


class Row(NamedTuple):
    cells: Sequence[Content]
    style: str = "plain"
    number: str = ""
    note: str = ""


def live(cell: Cell) -> Content:
    """A quoted figure follows edits where a number format can word it."""
    if not isinstance(cell, Quote):
        return cell
    figure = cell.figure
    plain = number_format(figure.unit, figure.shown_places)
    if cell.text == figure.shown:
        return Live(figure, plain)
    if cell == quote(figure):
        return Live(figure, "mmmm d, yyyy" if figure.unit is Unit.DATE else f'"$"{plain}')
    if cell == change(figure):
        places = max(figure.shown_places, 2)
        percent = number_format(Unit.PERCENT, places)
        moved = figure if figure.unit is Unit.PERCENT else rounded(figure, places) - 1
        return Live(moved, f"+{percent};-{percent};{percent}")
    if cell == limit_side(figure):
        return Live(figure, '"Upper";"Lower";"No"')
    return cell.text


def lay_table(tab: Tab, table: Table, exhibit: str = "") -> None:
    """An exhibit's table, with a check beside any solved value, and its notes."""
    if table.title:
        tab.prose(table.title, "caption")
    rows = [
        Row([live(cell) for cell in table.cells(line)], line.style, number, line.note)
        for line, number in zip(table.lines, table.line_numbers, strict=True)
    ]
    checked = not table.sortable  # a list of classes only repeats each group's solved value
    numbers = table.column_numbers
    lay_rows(tab, table.columns, rows, table.stub, numbers, checked=checked)
    for note in [*footnotes(table, exhibit), *map(as_string, table.notes)]:
        tab.prose(note, "note")


def lay_rows(
    tab: Tab,
    columns: Sequence[Column],
    rows: Sequence[Row],
    stub: int = 1,
    numbers: Sequence[str] = (),
    *,
    checked: bool = True,
) -> None:
    lines = [row.cells for row in rows if row.style != "heading"]
    aligns = [_alignment([cells[at] for cells in lines], at < stub) for at in range(len(columns))]
    # Text that follows a column of numbers is set in, clear of them.
    looks = [
        Look(align=align, indent=int(align == "left" and at > 0 and aligns[at - 1] == "right"))
        for at, align in enumerate(aligns)
    ]
    top = tab.row
    _lay_headings(tab, columns, looks, numbers)
    first = tab.row
    for row in rows:
        if row.style == "heading":
            tab.put(FIRST, row.cells[0], Look("heading", wrap=True))
            tab.spans[tab.row, FIRST] = len(columns)
        else:
            if row.number:
                tab.put(MARGIN, row.number, Look("note", "center"), 4.5)
            for at, (content, look) in enumerate(zip(row.cells, looks, strict=True)):
                _lay_cell(tab, FIRST + at, content, look, row.style, at < stub)
        tab.row += 1
        if row.note:
            tab.put(FIRST, row.note, Look("note", wrap=True))
            tab.spans[tab.row, FIRST] = len(columns)
            tab.row += 1
    tab.tables.append(range(first, tab.row))
    if checked:
        _lay_checks(tab, rows, range(top, first), FIRST + len(columns))


def _alignment(cells: Sequence[Content], names_lines: bool) -> str:
    if any(isinstance(cell, Figure | Live) for cell in cells) and not names_lines:
        return "right"
    long = any(
        isinstance(cell, Link) or (isinstance(cell, str) and len(cell) > _SHORT_TEXT)
        for cell in cells
    )
    return "left" if long or names_lines else "right"


def _lay_headings(
    tab: Tab, columns: Sequence[Column], looks: Sequence[Look], numbers: Sequence[str]
) -> None:
    if any(column.group for column in columns):
        at = FIRST
        for group, members in groupby(columns, lambda column: column.group):
            count = len(list(members))
            tab.put(at, group, Look("group" if group else "column", "center", wrap=True))
            tab.spans[tab.row, at] = at + count - 1
            at += count
        tab.row += 1
    if any(column.heading for column in columns):
        for at, (column, look) in enumerate(zip(columns, looks, strict=True), FIRST):
            word = max(map(len, column.heading.split()), default=0)
            width = max(word + 2, min(len(column.heading) / 2.5, 24), _NARROWEST)
            tab.put(at, column.heading, look._replace(style="column", wrap=True), width)
        tab.row += 1
    if any(numbers):
        for at, (number, look) in enumerate(zip(numbers, looks, strict=True), FIRST):
            tab.put(at, number, look._replace(style="number"))
        tab.row += 1


def _lay_cell(tab: Tab, column: int, content: Content, look: Look, style: str, stub: bool) -> None:
    if style != "plain":
        look = look._replace(style=style)
    elif content is None:
        return
    if isinstance(content, str):
        look = look._replace(wrap=True)
        width = min(width_of(content, look) + 1, _WIDEST_LABEL if stub else _WIDEST_TEXT)
        tab.text_widths[column] = max(width, tab.text_widths.get(column, 0))
    elif isinstance(content, Link):
        tab.widen(column, width_of(content.text, look) + 1)
    tab.put(column, content, look, _NARROWEST)


def _lay_checks(tab: Tab, rows: Sequence[Row], headings: range, beyond: int) -> None:
    notes: dict[str, None] = {}
    for row, line in enumerate(rows, headings.stop):
        column = beyond
        for at, cell in enumerate(line.cells, FIRST):
            if isinstance(cell, Figure) and (solved := solving(cell.rule)):
                tab.cells[row, column] = Live(Check(solved.proof), text=HOLDS), Look(align="center")
                for above in headings:
                    text = "Check" if above == headings.start else ""
                    tab.cells[above, column] = text, Look("column", "center")
                tab.widen(column, _NARROWEST)
                check = Spot(tab, row, column)
                tab.checks += [(check, check), (check, Spot(tab, row, at))]
                notes[explanation(cell, solved)] = None
                column += 1
    for note in notes:
        tab.prose(note, "note")
