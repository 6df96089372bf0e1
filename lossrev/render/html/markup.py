"""Numbers, sentences and tables as HTML. Written here, as a template is slow over many cells."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from itertools import groupby
from urllib.parse import quote

from markupsafe import Markup

from lossrev.exhibits import Cell, Table, Text, cell_text, runs
from lossrev.exhibits.footnotes import footnotes
from lossrev.exhibits.notes import mark, own_value_text, replaced_text
from lossrev.figures import Figure, Kind

_UNBROKEN = 16  # text of up to this many characters stays on one line
_PROSE = 48  # and text of more than this is a sentence, which needs a wide column
_PROSE_COLUMN = 28  # its least width, in characters
_CHARACTER, _PADDING = 0.56, 1.4  # in ems
_SHORT = 18  # a table of no more lines is printed on one page, with its notes
_LONG = 24  # one of more keeps its headings in view
_PORTRAIT = 66  # the widest table, in ems, that an upright page holds in readable type
_COPY = '<button class="copy quiet" type="button">Copy</button>'
_FILTER = (
    '<input class="filter" type="search" aria-label="Filter the lines" autocomplete="off" '
    'placeholder="Filter by code or word"><output></output>'
)


def figure_link(figure: Figure, text: str, attributes: str = "") -> str:
    """Every number is a link to its own address."""
    kind, letters = figure.kind, mark(figure)
    if figure.overrides and figure.shown != text in (own_value_text(figure), replaced_text(figure)):
        kind, letters = Kind.COMPUTED, ""  # this is the value that the override replaced
    if kind is not Kind.COMPUTED:
        attributes += f' class="{kind}"'
    raised = f"<sup>{letters}</sup>" if letters else ""
    return f'<a href="#{quote(figure.id)}"{attributes}>{escape(text)}{raised}</a>'


def text_html(text: Text) -> Markup:
    return Markup(
        "".join(escape(run) if isinstance(run, str) else figure_link(*run) for run in runs(text))
    )


def table_html(table: Table, exhibit: str = "", *, address: Callable[[str], str]) -> Markup:
    """A table with its title, footnotes and notes. One outside any exhibit passes no name."""
    layout = _Layout(table, address)
    title = f"<figcaption>{escape(table.title)}</figcaption>" if table.title else ""
    notes = [*map(escape, footnotes(table, exhibit)), *map(text_html, table.notes)]
    items = "".join(f"<li>{note}</li>" for note in notes)
    shape = " long" * (len(table.lines) > _LONG) + " wide" * (layout.ems > _PORTRAIT)
    shape += " short" * (len(table.lines) <= _SHORT) + " sortable" * table.sortable
    tools = f'<div class="table-tools">{_COPY}{_FILTER * table.sortable}</div>'
    rows = sum(2 if line.note else 1 for line in table.lines)
    size = f"--ems:{layout.ems:.0f};--lines:{rows}"
    return Markup(
        f'<figure class="table{shape}" style="{size}">{title}{tools}'
        '<div class="scroll"><table>'
        f"<thead>{''.join(layout.head())}</thead>\n<tbody>{''.join(layout.body())}</tbody>"
        "</table></div>" + (f'<ul class="notes">{items}</ul>' if items else "") + "</figure>"
    )


class _Layout:
    def __init__(self, table: Table, address: Callable[[str], str]) -> None:
        self._table = table
        self._address = address
        self._texts = [list(map(cell_text, table.cells(line))) for line in table.lines]
        self._styles: list[str] = []
        self._entered = False
        self.ems = 3.0 * (table.numbered == "lines")  # about the least width that it can take
        for at, column in enumerate(table.columns):
            self._measure(at, column.heading)

    def _measure(self, at: int, heading: str) -> None:
        """Finds a column's width and its class: none for numbers, which are set to the right."""
        lines = zip(self._table.lines, self._texts, strict=True)
        cells = [
            (line.cells[at], texts[at])
            for line, texts in lines
            if line.style != "heading" and texts[at]
        ]
        longest = max((len(text) for _, text in cells), default=0)
        numeric = at >= self._table.stub and (
            any(not isinstance(cell, str) for cell, _ in cells)
            or not any(char.isalpha() for _, text in cells for char in text)
        )
        style = "word" if longest <= _UNBROKEN else "text" if longest <= _PROSE else "prose"
        self._styles.append("" if numeric else style)
        unbroken = min(longest, _PROSE_COLUMN if style == "prose" else _UNBROKEN)
        self.ems += max([unbroken, *map(len, heading.split())]) * _CHARACTER + _PADDING

    def head(self) -> Iterator[str]:
        columns = self._table.columns
        corner = '<td class="number"></td>' * (self._table.numbered == "lines")
        if any(column.group for column in columns):
            yield f'<tr class="groups">{corner}'
            for group, members in groupby(column.group for column in columns):
                span = f'colspan="{len(list(members))}"'
                yield (
                    f"<th {span}><div>{escape(group)}</div></th>" if group else f"<td {span}></td>"
                )
            yield "</tr>"
        yield f"<tr>{corner}"
        for column, number, style in zip(
            columns, self._table.column_numbers, self._styles, strict=True
        ):
            under = f"<small>{number}</small>" if number else ""
            heading = f"<span>{escape(column.heading)}</span>"
            if self._table.sortable:  # beside the words, since no drag can start in a button
                label = f"Sort by {escape(column.heading)}"
                heading += f'<button type="button" aria-label="{label}"></button>'
            yield f'<th scope="col"{_class(style)}>{heading}{under}</th>'
        yield "</tr>"

    def body(self) -> Iterator[str]:
        table, numbered = self._table, self._table.numbered == "lines"
        for line, number, texts in zip(table.lines, table.line_numbers, self._texts, strict=True):
            own = self._address(f"line {line.title or texts[0]}") if line.about else ""
            about = " ".join(quote(figure.id) for figure in line.about)
            attributes = f' id="{own}" data-about="{about}"' if own else ""
            for name, words in ("title", line.title), ("keywords", line.keywords):
                attributes += f' data-{name}="{escape(words)}"' if words else ""
            yield f"<tr{_class('' if line.style == 'plain' else line.style)}{attributes}>"
            if line.style == "heading":
                span = len(self._styles) + numbered
                yield f'<th colspan="{span}">{self._content(line.cells[0], texts[0], own)}</th>'
            else:
                yield f'<td class="number">{number}</td>' * numbered
                yield from self._line(table.cells(line), texts, own)
            yield "</tr>\n"
            if line.note:
                span = len(self._styles) + numbered
                note = f"<div>{escape(line.note)}</div>"
                yield f'<tr class="note"><td colspan="{span}">{note}</td></tr>\n'

    def _line(self, cells: Sequence[Cell], texts: Sequence[str], address: str) -> Iterator[str]:
        for at, (cell, text, style) in enumerate(zip(cells, texts, self._styles, strict=False)):
            if not style and isinstance(cell, str) and len(text) > _UNBROKEN:
                style = "remark"
            content = self._content(cell, text, "" if at else address)
            if at < self._table.stub:
                yield f'<th scope="row"{_class(style)}>{content}</th>'
            else:
                yield f"<td{_class(style)}>{content}</td>"

    def _content(self, cell: Cell, text: str, address: str) -> str:
        """The name of a line that is about some figures is a link to the line's `address`."""
        if cell is None or (isinstance(cell, str) and not address):
            return escape(text)
        # A table is one stop for the Tab key; the arrow keys move within it.
        stop = ' tabindex="-1"' * self._entered
        self._entered = True
        if isinstance(cell, str):
            return f'<a class="reference line" href="#{address}"{stop}>{escape(text)}</a>'
        return figure_link(cell if isinstance(cell, Figure) else cell.figure, text, stop)


def _class(name: str) -> str:
    return f' class="{name}"' if name else ""
