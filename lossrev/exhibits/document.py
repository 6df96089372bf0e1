"""The whole document, as every renderer receives it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import field
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from lossrev.exhibits.model import Block, Chart, Exhibit, Table, Text
from lossrev.figures import Figure, Graph, Unit, record, show
from lossrev.figures.units import places_in
from lossrev.glossary.finder import Finder
from lossrev.tables.spellings import parse_number


class Status(StrEnum):
    EXACT = "exact"
    CLOSE = "close"
    ERRATUM = "erratum"
    FITTED = "fitted"
    UNEXPLAINED = "unexplained"
    DIFFERS = "differs"  # under a what-if only, where it is no fault


class Tie(NamedTuple):
    """A printed number beside the figure that recomputes it."""

    figure: Figure
    printed: str
    where: str
    status: Status
    note: str = ""
    is_scanned: bool = False  # the copy is damaged here, so `printed` may not be what was filed

    @property
    def number(self) -> Decimal:
        return parse_number(self.printed)

    @property
    def shown(self) -> str:
        """What printed.csv holds in plain digits gets the commas or the % of its figure."""
        if self.figure.unit is Unit.PERCENT and "%" not in self.printed:
            return show(self.number, Unit.PERCENT, max(places_in(self.number), 2))
        digits = re.fullmatch(r"(-?[1-9]\d*)(\.\d+)?", self.printed)
        if digits and "," in self.figure.shown:
            return f"{int(digits[1]):,}{digits[2] or ''}"
        return self.printed


@record
class Headline:
    """The answer that a document opens on."""

    result: Figure
    label: str
    value: Text
    summary: Table
    chart: Chart
    meaning: Sequence[Text] = ()  # the answer in plain words, for one who reads no further


class Base(NamedTuple):
    """The folder's own run, beside a what-if."""

    label: str  # of its headline
    value: str
    figures: Mapping[Figure, Figure]  # the what-if's, each with its counterpart, if it has one

    def moved(self, figure: Figure) -> bool:
        """By enough to show."""
        old = self.figures.get(figure)
        return old is not None and old.value != figure.value and old.shown != figure.shown


@record
class Document:
    title: str
    cover: Sequence[tuple[str, str]]  # facts for the cover: (name, value)
    notice: str  # a statement for the cover
    banner: str  # if not empty, goes on every page: this is not the folder's own result
    warnings: Sequence[str]
    version: str
    publication: str
    headline: Headline
    narrative_title: str
    narrative: Sequence[Block]
    exhibits: Sequence[Exhibit]
    graph: Graph
    ties: Sequence[Tie]
    tie_out: str  # the state of the tie-out in a sentence; empty if there is no print to tie to
    figure_notes: Mapping[Figure, Sequence[str]]  # errata that concern a figure, not carried
    base: Base | None = None
    finder: Finder | None = None  # for the page's search
    differing: Mapping[Figure, Tie] = field(default_factory=dict)  # shown otherwise than filed
