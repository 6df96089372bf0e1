"""A table fitted to the page: its type size, its rows' heights, and which rows stay together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

from lossrev.exhibits import Table, cell_text
from lossrev.render.pdf.columns import Entry, Strip, groups, needed, panels, widths
from lossrev.render.pdf.notes import Note, laid_out
from lossrev.render.pdf.typesetter import Area, Data, faces

SIZES = (9.5, 9, 8.5, 8, 7.5)
# As blocks.typ sets them: the first three in ems, the others in points.
_ROW, _WRAPPED, _HEADING = 1.36, 1.13, 1.8
_TITLE, _TITLE_LINE, _ABOVE, _OVER_NOTES = 10, 13.6, 12, 4
_NOTE, _UNDER_NOTE = 0.9, 0.4  # in ems: a line's note
_PANEL_SIZE = 8.5
_SHORT_TABLE = 350  # in points: it goes to the next page rather than be split
_MOST_WHOLE = 0.9  # of a page, which may have a title too
_TOGETHER = 3  # rows at a long table's start and end

_Cell: TypeAlias = str | tuple[str, float, str]


class _Row(NamedTuple):
    style: str
    cells: list[_Cell]
    height: float  # in ems
    wraps: bool


@dataclass(frozen=True)
class Measured:
    table: Table
    strips: Sequence[Strip]
    notes: Sequence[Note]

    def size_in(self, area: Area) -> float | None:
        """The largest type in which every column fits. The very largest is not worth a wrap."""
        wraps = sum(strip.full for strip in self.strips) * SIZES[0] > area.width
        return next(
            (size for size in SIZES[wraps:] if needed(self.strips) * size <= area.width), None
        )

    def fitted(self, area: Area, largest: float = SIZES[0]) -> list[Data]:
        """One block, or several panels of a table that is too wide in any type."""
        table, size = self.table, min(self.size_in(area) or _PANEL_SIZE, largest)
        parts = panels(self.strips, table.stub + (table.numbered == "lines"), area.width / size)
        more = replace(table, title=f"{table.title}, continued" if table.title else "Continued")
        each = [
            Measured(more if at else table, part, self.notes if part is parts[-1] else ())
            for at, part in enumerate(parts)
        ]
        return [panel._block(area, size) for panel in each]

    def _block(self, area: Area, size: float) -> Data:
        _, strong = faces()
        strips = widths(self.strips, area.width / size)
        headings = [strong.breakable(strip.column.heading, strip.room) for strip in strips]
        spans = list(_spans(strips))
        title = strong.breakable(self.table.title, area.width / _TITLE)
        head = [
            strong.lines(title, area.width / _TITLE) * _TITLE_LINE / size if title else 0,
            max((_height(lines) for _, _, lines in spans), default=0),
            _height(max(map(strong.lines, headings, (strip.room for strip in strips)))),
            _ROW * any(strip.number for strip in strips),
        ]
        notes, below = laid_out(self.notes, area.width)
        rows = list(_rows(self.table, strips))
        heights = [*(row.height * size for row in rows), below + _OVER_NOTES * bool(notes)]
        height = sum(head) * size + sum(heights)
        held = _held([row.style for row in rows], heights, area.height / 2)
        # A table is read with its selections and its notes, unless each line has its own.
        styles = {row.style for row in rows}
        is_worked = "note" not in styles and ("result" in styles or bool(notes))
        return {
            "kind": "table", "title": title, "size": size, "notes": notes,
            "columns": [
                {
                    "heading": heading, "number": strip.number, "right": strip.right,
                    "width": strip.full, "before": strip.before, "after": strip.after,
                }
                for heading, strip in zip(headings, strips, strict=True)
            ],
            "groups": [span[:2] for span in spans],
            "head-rows": sum(map(bool, head)),
            # Typst sets a row twice as fast when it is told the height.
            "rows": [
                (row.style, row.cells, None if row.wraps else row.height, span)
                for row, span in zip(rows, held, strict=False)
            ],
            "height": height + _ABOVE,
            "fixed": heights[-1] + head[0] * size + _ABOVE,  # whatever the type
            "whole": height < _SHORT_TABLE or (is_worked and height < area.height * _MOST_WHOLE),
        }  # fmt: skip


def _height(lines: int) -> float:
    return _ROW + _WRAPPED * (lines - 1)


def _spans(strips: Sequence[Strip]) -> Iterator[tuple[str, int, int]]:
    """Each heading over neighbouring columns, with how many columns and lines it takes."""
    _, strong = faces()
    for members in groups(strips) if any(strip.column.group for strip in strips) else ():
        room = sum(strip.full for strip in members) - 0.5
        text = strong.breakable(members[0].column.group, room)
        yield text, len(members), strong.lines(text, room)


def _rows(table: Table, strips: Sequence[Strip]) -> Iterator[_Row]:
    plain, strong = faces()
    across = sum(strip.full for strip in strips) - 1
    rooms = [strip.room for strip in strips]
    entries = zip(*(strip.entries for strip in strips), strict=True)
    for line in table.lines:
        if line.style == "heading":
            text = strong.breakable(cell_text(line.cells[0]), across)
            count = strong.lines(text, across)
            yield _Row(line.style, [text], _HEADING + _WRAPPED * (count - 1), count > 1)
            continue
        face, count, cells = plain if line.style == "plain" else strong, 1, []
        for entry, strip, room in zip(next(entries), strips, rooms, strict=True):
            text = entry.text
            if entry.width > room or not text.isprintable():
                text = face.breakable(text, room)
                count = max(count, face.lines(text, room))
            cells.append(_cell(text, entry, strip))
        yield _Row(line.style, cells, _height(count), count > 1)
        if line.note:
            text = plain.breakable(line.note, across / _NOTE)
            count = plain.lines(text, across / _NOTE)
            yield _Row("note", [text], _height(count) * _NOTE + _UNDER_NOTE, True)


def _cell(text: str, entry: Entry, strip: Strip) -> _Cell:
    padding = round(strip.padding(entry), 3)
    return (text, padding, entry.mark) if padding or entry.mark else text


def _held(styles: Sequence[str], heights: Sequence[float], most: float) -> list[int]:
    """For each row, how many it keeps on its page: 0 if it is itself kept, -1 if it may be split.

    The last of `heights` is that of the notes. The frame keeps a heading with the row below.
    """
    spans, first, height = [0] * len(heights), 0, 0.0
    for at, own in enumerate(heights):
        near = styles[max(at - 1, 0) : at + 1]
        at_an_end = at < _TOGETHER or at > len(styles) - _TOGETHER
        joins = (
            at and "heading" not in near and (at_an_end or near[-1] in ("total", "result", "note"))
        )
        if not joins or height + own > most:
            first, height = at, 0
        height += own
        spans[first] = spans[first] + 1 if own <= most else -1
    return spans
