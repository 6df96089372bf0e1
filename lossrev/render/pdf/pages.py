"""Sheets on pages: which way each lies, in what size of type, and what stays together."""

import functools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from lossrev.exhibits import Chart, Document, Exhibit, Sheet, Table
from lossrev.render.pdf.columns import strips
from lossrev.render.pdf.notes import Marks, own_notes
from lossrev.render.pdf.prose import picture, prose
from lossrev.render.pdf.tables import SIZES, Measured
from lossrev.render.pdf.typesetter import Area, Data, faces

# In points, as frame.typ sets them.
_SHEET_TEXT, _BRIEF_TEXT, _NARRATIVE_TEXT = 9.5, 10.5, 11
_EXHIBIT_TITLE, _SHEET_TITLE, _SUBTITLE, _SHEET_NAME = 18, 13, 10, 130
_BETWEEN_SHEETS = 22
_FIRST_ROWS = 110  # the least of a table that is worth starting on a page
_WELL_FILLED = 0.6  # of a page
_SMALLEST = 8  # a sheet whose type would be smaller is turned on its side, or takes another page
_SMALLEST_SHARING = 9  # a page that is already well filled is not worth smaller type


def narrative(document: Document, area: Area) -> list[Data]:
    found, marks = [], Marks(document)
    for block in document.narrative:
        if isinstance(block, Table):
            notes = [*own_notes(block, ""), *marks.key(block)]
            found += Measured(block, strips(block, marks.in_narrative), notes).fitted(area)
        elif isinstance(block, Chart):
            found.append(picture(block, area))
        else:
            found.append(prose(block, area, _NARRATIVE_TEXT) | {"listed": True})
    return _tied(found, area)


def blocks_of(sheet: Sheet, area: Area) -> list[Data]:
    """The words and tables of a sheet that shares its page with the result."""
    found = []
    for block in sheet.blocks:
        if isinstance(block, Table):
            found += Measured(block, strips(block, lambda _: ""), own_notes(block, "")).fitted(area)
        elif not isinstance(block, Chart):
            found.append(prose(block, area, _BRIEF_TEXT))
    return found


@dataclass(frozen=True)
class Pages:
    document: Document
    upright: Area
    landscape: Area

    def runs(self, exhibits: Iterable[Exhibit]) -> list[Data]:
        """Sheets that share pages. Each run starts a page, and all its pages lie the same way."""
        runs: list[_Run] = []
        for draft in (draft for exhibit in exhibits for draft in self._drafts(exhibit)):
            is_wide = any((table.size_in(self.upright) or 0) < _SMALLEST for table in draft.tables)
            if not (runs and runs[-1].takes(draft, is_wide)):
                runs.append(_Run(self.landscape if is_wide else self.upright))
            runs[-1].add(draft)
        return [{"landscape": run.is_landscape, "sheets": run.sheets} for run in runs]

    def _drafts(self, exhibit: Exhibit) -> Iterator["_Draft"]:
        marks = Marks(self.document)
        for number, (name, sheet) in enumerate(exhibit.captioned_sheets(), 1):
            tables = [
                Measured(t, strips(t, marks.on), own_notes(t, exhibit.name) + marks.notes(t))
                for t in sheet.tables
            ]
            yield _Draft(exhibit, number, name, sheet, tables)


@dataclass(frozen=True)
class _Draft:
    exhibit: Exhibit
    number: int
    name: str
    sheet: Sheet
    tables: Sequence[Measured]

    def titles(self, area: Area) -> tuple[Data, float]:
        """What stands above the blocks, and its height."""
        plain, strong = faces()
        exhibit, sheet = self.exhibit, self.sheet
        several = len(exhibit.sheets) > 1
        opening = f"{exhibit.caption}   {exhibit.title}" if self.number == 1 else ""
        title = "" if opening and sheet.title == exhibit.title else sheet.title
        room = area.width - _SHEET_NAME
        title = strong.breakable(title, room / _SHEET_TITLE)
        subtitle = plain.breakable(sheet.subtitle, area.width / _SUBTITLE)
        lines = [
            (opening, _EXHIBIT_TITLE, area.width, 8),
            (title, _SHEET_TITLE, room, 0),
            (subtitle, _SUBTITLE, area.width, 1),
        ]
        height = sum(
            size * 1.25 * strong.lines(text, width / size) + gap
            for text, size, width, gap in lines
            if text
        )
        return {
            "exhibit": exhibit.caption,
            "exhibit-title": plain.breakable(exhibit.title, area.width / _EXHIBIT_TITLE),
            "short-title": plain.shortened(exhibit.title, area.width / 15),
            "number": self.number, "name": self.name, "title": title, "subtitle": subtitle,
            "listed": _listing(sheet, exhibit.sheets) if several else "",
        }, height  # fmt: skip

    def blocks(self, area: Area, size: float) -> list[Data]:
        tables, blocks = iter(self.tables), []
        for block in self.sheet.blocks:
            if isinstance(block, Table):
                blocks += next(tables).fitted(area, size)
            elif isinstance(block, Chart):
                blocks.append(picture(block, area, size / SIZES[0]))
            else:
                blocks.append(prose(block, area, _SHEET_TEXT))
        return blocks

    def fitted(self, area: Area, rooms: Iterable[tuple[float, float]]) -> list[Data]:
        """In the largest type that puts it all in the first room that can take it, if any can.

        Each room is a height, and the smallest type that is worth using to fit it.
        """
        widest = min((table.size_in(area) or SIZES[0] for table in self.tables), default=SIZES[0])
        largest = max(widest, _SMALLEST)
        at = functools.cache(functools.partial(self.blocks, area))
        for room, smallest in rooms:
            for size in (size for size in SIZES if smallest <= size <= largest):
                hopeful = _height(at(largest)) * size / largest < room
                if hopeful and _height(at(size)) < room:
                    return at(size)
        return at(largest)


class _Run:
    """Typst breaks the pages itself: the heights here choose the type and what is kept whole."""

    def __init__(self, area: Area) -> None:
        self.area = area
        self.sheets: list[Data] = []
        self._used = 0.0  # of its last page

    @property
    def is_landscape(self) -> bool:
        return self.area.width > self.area.height

    def takes(self, draft: _Draft, is_wide: bool) -> bool:
        """An exhibit starts a page, unless that would leave the last one much too empty."""
        if is_wide and not self.is_landscape:
            return False
        lies_alike = is_wide == self.is_landscape
        if lies_alike and draft.number > 1:
            return True
        if self._used > self.area.height * _WELL_FILLED:
            return False
        blocks, left = self._fitted(draft)
        return _height(blocks) < left or (lies_alike and _unbroken(blocks[0]) < left)

    def _fitted(self, draft: _Draft) -> tuple[list[Data], float]:
        """Its blocks, and the room that is left for them under its titles."""
        area, used = self.area, self._used
        page = area.height - draft.titles(area)[1]
        left = page - used - _BETWEEN_SHEETS * bool(used)
        sharing = _SMALLEST if used < area.height / 2 else _SMALLEST_SHARING
        return draft.fitted(area, [(left, sharing), (page, _SMALLEST)]), left

    def add(self, draft: _Draft) -> None:
        """A sheet that fits a page is split only to fill one that would be much too empty."""
        area, (data, titles), (blocks, left) = (
            self.area,
            draft.titles(self.area),
            self._fitted(draft),
        )
        height = _height(blocks)
        first = _unbroken(blocks[0]) if blocks else 0
        fills = self._used < area.height * _WELL_FILLED and first < left <= height
        whole = height < area.height - titles and not fills
        self.sheets.append(data | {"whole": whole, "blocks": _tied(blocks, area)})
        used = titles if (height if whole else first) >= left else area.height - left
        for block in blocks:
            moves = used + _unbroken(block) > area.height
            used = block["height"] if moves else (used + block["height"]) % area.height
        self._used = used


def _unbroken(block: Data) -> float:
    return float(block["height"]) if block.get("whole") else min(block["height"], _FIRST_ROWS)


def _height(blocks: Sequence[Data]) -> float:
    return float(sum(block["height"] for block in blocks))


def _tied(blocks: list[Data], area: Area) -> list[Data]:
    """A short paragraph stays with what it introduces, or with what it closes."""

    def short(block: Data) -> bool:
        return bool(block["kind"] == "paragraph" and block["height"] < area.height / 6)

    for block, following in pairwise(blocks):
        leads = short(block) and following["kind"] in ("table", "bullets")
        closed = block.get("whole", False) and following is blocks[-1] and short(following)
        block["sticky"] = leads or (closed and block["height"] < area.height / 2)
    return blocks


def _listing(sheet: Sheet, siblings: Sequence[Sheet]) -> str:
    """A sheet's line in the contents, with its subtitle where only that tells it apart."""
    twins = any(s.title == sheet.title and s.subtitle != sheet.subtitle for s in siblings)
    return f"{sheet.title}. {sheet.subtitle}" if twins and sheet.subtitle else sheet.title
