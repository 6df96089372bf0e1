"""A tab as it is planned: what stands in each cell, before any formula is written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from textwrap import shorten
from typing import NamedTuple, TypeAlias

from xlsxwriter.utility import xl_col_to_name

from lossrev.figures import Expr, Figure
from lossrev.figures.expressions import Cells
from lossrev.render.xlsx.looks import Look

MARGIN, FIRST = 0, 1  # the column for line numbers and marks, and the one where all else starts
_LONGEST_NAME = 31
_LONGEST_CELL_NAME = 100
LONGEST_BANNER = 400  # it is frozen on the screen; the overview has the rest

column_name = cache(xl_col_to_name)


class Live(NamedTuple):
    """A formula that is no figure's own. `text` is what it shows, if that is not a number."""

    formula: Expr
    number: str = ""
    text: str = ""


class Verbatim(Expr):
    """A formula that is about the workbook itself, and uses no figure."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.args, self.text = (), text

    def excel(self, cells: Cells) -> str:
        return self.text


class Link(NamedTuple):
    text: str
    to: Spot


class Formula(NamedTuple):
    text: str
    stored: float | str


Content: TypeAlias = str | Figure | Live | Link | Formula | float | None


class Spot(NamedTuple):
    tab: Tab
    row: int
    column: int

    @property
    def cell(self) -> str:
        return f"{column_name(self.column)}{self.row + 1}"

    @property
    def absolute(self) -> str:
        return f"{self.tab.prefix}${column_name(self.column)}${self.row + 1}"


@dataclass(frozen=True)
class Drawing:
    """A chart, in XlsxWriter's terms: its series by type of chart, and its axes."""

    series: dict[tuple[str, str], list[dict[str, object]]]
    x_axis: dict[str, object]
    y_axis: dict[str, object]
    legend: bool


class Tab:
    """Filled from the top: `row` is the next free one."""

    def __init__(self, name: str, title: str, banner: str) -> None:
        self.name, self.title, self.banner = name, title, banner
        self.prefix = "'" + name.replace("'", "''") + "'!"
        self.row = 0
        self.is_prose = False  # it is read as text, so it keeps to short lines
        self.cells: dict[tuple[int, int], tuple[Content, Look]] = {}
        self.widths: dict[int, float] = {MARGIN: 2}  # in characters
        self.text_widths: dict[int, float] = {}  # what text would like; it can wrap instead
        self.spans: dict[tuple[int, int], int | None] = {}  # last column; None for a line of prose
        self.tables: list[range] = []  # the rows of each table's lines
        self.pages: list[int] = []  # rows that start a printed page
        self.blocks: list[int] = []  # rows where a page may start
        self.drawings: dict[int, Drawing] = {}
        self.checks: list[tuple[Spot, Spot]] = []  # a check, and a cell that shows its failure
        self.names: dict[str, Spot] = {}
        self.switches: list[Spot] = []
        self.restyled: list[tuple[Spot, str, str]] = []  # while a formula holds, a number format
        self.prose(title, "title")
        if banner:
            self.prose(shorten(banner, LONGEST_BANNER, placeholder=" …"), "banner")
        self.top = self.row  # how many rows are frozen, and repeated on each printed page
        self.row += 1

    def put(self, column: int, content: Content, look: Look, width: float = 0) -> None:
        self.cells[self.row, column] = content, look
        self.widen(column, width)

    def widen(self, column: int, width: float) -> None:
        if width > self.widths.get(column, 0):
            self.widths[column] = width

    def prose(self, text: str, style: str = "plain", mark: str = "") -> None:
        """Text across the page. A row can be only so tall, so a very long text takes several."""
        if mark:
            self.put(MARGIN, mark, Look(style, "center"), len(mark) + 2)
        for part in re.findall(r"(?s).{1,1500}(?:\s|\Z)|.{1500}", text):
            self.put(FIRST, part, Look(style, wrap=True))
            self.spans[self.row, FIRST] = None
            self.row += 1

    def spot(self, column: int) -> Spot:
        return Spot(self, self.row, column)

    def start_block(self) -> None:
        self.blocks.append(self.row)

    def figures(self) -> Iterator[tuple[Figure, Spot]]:
        for (row, column), (content, _) in self.cells.items():
            if isinstance(content, Figure):
                yield content, Spot(self, row, column)

    def holds(self, row: int, column: int, figure: Expr) -> bool:
        return self.cells.get((row, column), (None,))[0] is figure


class Book:
    """Opens tabs, and names cells, in words that Excel accepts."""

    def __init__(self, banner: str) -> None:
        self.banner = banner
        self._taken = {"history"}  # Excel keeps this name for itself
        self._names: set[str] = set()

    def name(self, wanted: str, spot: Spot) -> str:
        """Of two or more words, so that it cannot be taken for an address."""
        stem = name = re.sub(r"[^a-z0-9]+", "_", wanted.lower())[:_LONGEST_CELL_NAME]
        count = 1
        while name in self._names:
            count += 1
            name = f"{stem}_{count}"
        self._names.add(name)
        spot.tab.names[name] = spot
        return name

    def tab(self, wanted: str, title: str) -> Tab:
        plain = " ".join(re.sub(r"[\[\]:*?/\\\"\x00-\x1f]", " ", wanted).split())
        name, count = plain[:_LONGEST_NAME].strip("' ") or "Tab", 1
        stem = name[: _LONGEST_NAME - 6]
        while name.lower() in self._taken:
            count += 1
            name = f"{stem} ({count})"
        self._taken.add(name.lower())
        return Tab(name, title, self.banner)
