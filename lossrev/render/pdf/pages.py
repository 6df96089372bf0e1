"""The narrative and the sheets as the frame takes them, each block measured."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from lossrev.exhibits import Chart, Document, Exhibit, Sheet, Table
from lossrev.render.pdf.columns import strips
from lossrev.render.pdf.notes import Marks, own_notes
from lossrev.render.pdf.packing import Piece, Shape, packed
from lossrev.render.pdf.prose import picture, prose
from lossrev.render.pdf.tables import SIZES, Measured
from lossrev.render.pdf.typesetter import Area, Data, faces

# In points, as frame.typ sets them.
_SHEET_TEXT, _BRIEF_TEXT, NARRATIVE_TEXT = 9.5, 10.5, 11
_EXHIBIT_TITLE, _SHEET_TITLE, _SUBTITLE, _SHEET_NAME = 18, 13, 10, 130
_NARRATIVE_CHART = 0.85  # of its full size, so that two share a page with the words
_SMALLEST = 8  # a sheet whose type would be smaller is turned on its side, or takes another page


def narrative(document: Document, area: Area) -> list[Data]:
    found, marks = [], Marks(document)
    for block in document.narrative:
        if isinstance(block, Table):
            notes = [*own_notes(block, ""), *marks.key(block)]
            found += Measured(block, strips(block, marks.in_narrative), notes).fitted(area)
        elif isinstance(block, Chart):
            found.append(picture(block, area, _NARRATIVE_CHART) | {"floats": True})
        else:
            found.append(prose(block, area, NARRATIVE_TEXT) | {"listed": True})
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
        drafts = [draft for exhibit in exhibits for draft in self._drafts(exhibit)]
        shapes = [draft.shape(self.upright, self.landscape) for draft in drafts]
        placings = packed(shapes, self.upright.height, self.landscape.height)
        runs: list[Data] = []
        for draft, (landscape, size, starts_page, whole) in zip(drafts, placings, strict=True):
            area = self.landscape if landscape else self.upright
            if starts_page:
                runs.append({"landscape": landscape, "sheets": []})
            (data, titles), blocks = draft.titles(area), draft.blocks(area, size)
            # Typst breaks the pages itself, and would clip what is kept whole and does not fit.
            whole = whole and titles + sum(block["height"] for block in blocks) < area.height
            runs[-1]["sheets"].append(data | {"whole": whole, "blocks": _tied(blocks, area)})
        return runs

    def _drafts(self, exhibit: Exhibit) -> Iterator["_Draft"]:
        marks = Marks(self.document)
        for number, (name, sheet) in enumerate(exhibit.captioned_sheets(), 1):
            measured = [strips(table, marks.on) for table in sheet.tables]
            keys = [marks.notes(table) for table in sheet.tables]
            tables = []
            for at, table in enumerate(sheet.tables):
                later = {note for notes in keys[at + 1 :] for note in notes}
                own = [note for note in keys[at] if note not in later]  # each is said once
                tables.append(Measured(table, measured[at], own_notes(table, exhibit.name) + own))
            yield _Draft(exhibit, number, name, sheet, tables)


@dataclass(frozen=True)
class _Draft:
    exhibit: Exhibit
    number: int
    name: str
    sheet: Sheet
    tables: Sequence[Measured]
    _set: dict[tuple[Area, float], list[Data]] = field(default_factory=dict)

    def titles(self, area: Area) -> tuple[Data, float]:
        """What stands above the blocks, and its height."""
        plain, strong = faces()
        exhibit, sheet = self.exhibit, self.sheet
        several = len(exhibit.sheets) > 1
        opening = f"{exhibit.caption}   {exhibit.title}" if self.number == 1 else ""
        title = "" if opening and sheet.title == exhibit.title else sheet.title
        room = area.width - _SHEET_NAME
        title = strong.breakable(title, room / _SHEET_TITLE)
        is_told = sheet.subtitle.lower() in exhibit.title.lower()
        subtitle = plain.breakable("" if is_told else sheet.subtitle, area.width / _SUBTITLE)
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
        if (area, size) not in self._set:
            tables, blocks = iter(self.tables), []
            for block in self.sheet.blocks:
                if isinstance(block, Table):
                    blocks += next(tables).fitted(area, size)
                elif isinstance(block, Chart):
                    blocks.append(picture(block, area, size / SIZES[0]))
                else:
                    blocks.append(prose(block, area, _SHEET_TEXT))
            self._set[area, size] = blocks
        return self._set[area, size]

    def shape(self, upright: Area, landscape: Area) -> Shape:
        is_wide = any((table.size_in(upright) or 0) < _SMALLEST for table in self.tables)
        area = landscape if is_wide else upright
        widest = min((table.size_in(area) or SIZES[0] for table in self.tables), default=SIZES[0])
        sizes = [size for size in SIZES if _SMALLEST <= size <= max(widest, _SMALLEST)]
        pieces, above = [], 0.0
        for block in _tied(self.blocks(area, sizes[0]), area):
            height = block["height"]
            if block.get("sticky") and block["kind"] == "paragraph":
                above += height
                continue
            fixed = block.get("fixed") or height
            pieces.append(Piece(above + height, above + fixed, block.get("whole", False)))
            above = 0
        titles = self.titles(area)[1]
        return Shape(
            titles=titles,
            pieces=pieces or [Piece(0, 0, True)],
            sizes=sizes,
            is_wide=is_wide,
            opens=self.number == 1,
            runs_on=not self.exhibit.filed,
        )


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
