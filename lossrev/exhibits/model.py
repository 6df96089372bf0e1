"""What a page is: sheets of tables, notes and charts whose numbers are figures."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal, NamedTuple, TypeAlias

from lossrev.figures import Figure, record


class Quote(NamedTuple):
    """A figure as a sentence words it: the factor 0.936 as "6.4%"."""

    figure: Figure
    text: str


Text: TypeAlias = Sequence[str | Quote]  # a plain str is a Text too
Cell: TypeAlias = Figure | Quote | str | None
RowStyle: TypeAlias = Literal["plain", "heading", "total", "result"]


def runs(text: Text) -> Sequence[str | Quote]:
    return (text,) if isinstance(text, str) else text


def as_string(text: Text) -> str:
    return "".join(run if isinstance(run, str) else run.text for run in runs(text))


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Figure):
        return cell.shown
    return cell.text if isinstance(cell, Quote) else cell or ""


class Column(NamedTuple):
    heading: str
    group: str = ""  # a heading that spans neighbouring columns


@record
class Line:
    """A table's row. A heading has one cell, across the table; a result is an emphasised line."""

    cells: Sequence[Cell]
    style: RowStyle = "plain"
    about: Sequence[Figure] = ()  # figures whose explanations lead here, as to an erratum's line
    note: str = ""  # small print across the table, under the line
    title: str = ""  # what those explanations call it, where its first cell would not say enough
    keywords: str = ""  # not shown, but the page's filter finds the line by them


def line(*cells: Cell) -> Line:
    return Line(cells)


def heading_line(text: str) -> Line:
    return Line((text,), "heading")


def total_line(*cells: Cell) -> Line:
    return Line(cells, "total")


def result_line(*cells: Cell) -> Line:
    return Line(cells, "result")


def labelled(*figures: Figure | None, style: RowStyle = "plain") -> Line:
    """A line of like figures, named by their label."""
    return Line((next(figure.label for figure in figures if figure), *figures), style)


@record
class Table:
    """The first `stub` columns name the lines. A short line is padded with empty cells.

    `numbered` says what the `footnotes` refer to, and `footnotes.py` how they are written.
    """

    title: str
    headings: Sequence[str | Column]
    lines: Sequence[Line]
    numbered: Literal["columns", "lines"] | None = None
    stub: int = 1
    notes: Sequence[Text] = ()
    file: str = ""  # also written as a CSV file of this name
    footnotes: Mapping[str, str] = field(default_factory=dict)
    sortable: bool = False  # its lines are alike and in no order of calculation, as classes are

    @property
    def columns(self) -> list[Column]:
        return [Column(h) if isinstance(h, str) else h for h in self.headings]

    def cells(self, line: Line) -> list[Cell]:
        return [*line.cells, *[None] * (len(self.headings) - len(line.cells))]

    @property
    def column_numbers(self) -> list[str]:
        """For each column, "(1)" and so on, or "" where it has no number."""
        first = self.stub if self.numbered == "columns" else len(self.headings)
        return [f"({at - first + 1})" if at >= first else "" for at in range(len(self.headings))]

    @property
    def line_numbers(self) -> list[str]:
        numbers, count = [], 0
        for line in self.lines:
            counted = self.numbered == "lines" and line.style != "heading"
            count += counted
            numbers.append(f"({count})" if counted else "")
        return numbers

    @property
    def figures(self) -> list[Figure]:
        return [cell for line in self.lines for cell in line.cells if isinstance(cell, Figure)]


Coordinate: TypeAlias = Figure | Decimal | int


@record
class Series:
    """Points are (x, y), and a str for x is a category. By `style`:

    dots, line, curve (dashed: a fit or a limit); bars (side by side); stack (bars on one another);
    marks (an upright line at each x, named by the series); steps (a waterfall whose last point is
    the sum); swings (level bars either side of zero, as in a tornado chart).
    """

    name: str
    style: Literal["dots", "line", "curve", "bars", "stack", "marks", "steps", "swings"]
    points: Sequence[tuple[Coordinate | str, Coordinate]]


@record
class Chart:
    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    note: Text = ""  # what it leaves out, or its basis where that is not the headline's


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Heading:
    text: str


@record
class Bullets:
    items: Sequence[Text]


Block: TypeAlias = Table | Chart | Paragraph | Heading | Bullets


@record
class Sheet:
    title: str
    blocks: Sequence[Block]
    subtitle: str = ""

    @property
    def tables(self) -> list[Table]:
        return [block for block in self.blocks if isinstance(block, Table)]

    @property
    def figures(self) -> list[Figure]:
        return list(dict.fromkeys(figure for table in self.tables for figure in table.figures))


def exhibit_caption(name: str) -> str:
    """B is "Exhibit B"; "Appendix A", "Table 8" and "Review" already say what they are."""
    return name if name[:4].isalpha() and len(name) > 4 else f"Exhibit {name}"


@record
class Exhibit:
    name: str  # as in a figure's `exhibit`
    title: str
    sheets: Sequence[Sheet]
    filed: bool = True  # or else it is for the reviewer

    @property
    def caption(self) -> str:
        return exhibit_caption(self.name)

    def captioned_sheets(self) -> Iterator[tuple[str, Sheet]]:
        for number, sheet in enumerate(self.sheets, 1):
            yield f"{self.caption}, sheet {number}" if self.sheets[1:] else self.caption, sheet


def merged(exhibits: Iterable[Exhibit]) -> list[Exhibit]:
    """Parts that share a name become one exhibit, under the first part's title."""
    whole: dict[str, Exhibit] = {}
    for part in exhibits:
        first = whole.get(part.name)
        whole[part.name] = replace(first, sheets=[*first.sheets, *part.sheets]) if first else part
    return list(whole.values())
