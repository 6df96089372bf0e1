"""The small print under a table, and the marks in its cells that point to it."""

import math
from collections.abc import Collection, Sequence
from string import ascii_lowercase
from typing import NamedTuple

from lossrev.exhibits import Document, Sheet, Table, as_filed, as_string
from lossrev.exhibits.footnotes import footnotes
from lossrev.exhibits.notes import KIND_NAMES, MARKS, fit_to_file, mark, mark_notes
from lossrev.figures import Departure, Figure
from lossrev.render.pdf.typesetter import faces

# In points, as blocks.typ sets them.
_SIZE, _KEY, _GAP, _LINE, _BETWEEN = 8, 16, 10, 9.2, 1.5
_STOPS = 4  # short footnotes share a line, each starting at one of these


class Note(NamedTuple):
    key: str  # its number or mark, if any
    text: str


class Marks:
    """The marks of one exhibit. An erratum that concerns a figure without changing it is a letter.

    Each table explains its own marks, but a reason is given only the first time.
    """

    def __init__(self, document: Document) -> None:
        self._differ = document.differing
        scanned = {figure for figure, tie in self._differ.items() if tie.is_scanned}
        self._noted = {f: notes for f, notes in document.figure_notes.items() if f not in scanned}
        self._letters: dict[str, str] = {}
        self._told: set[Departure] = set()

    def on(self, figure: Figure) -> str:
        letters = map(self._letter, self._noted.get(figure, ()))
        return self.in_narrative(figure) + ",".join(letters)

    def in_narrative(self, figure: Figure) -> str:
        return mark(figure) + as_filed.MARK * (figure in self._differ)

    def _letter(self, text: str) -> str:
        at = len(self._letters)
        return self._letters.setdefault(text, ascii_lowercase[at % 26] * (at // 26 + 1))

    def notes(self, table: Table) -> list[Note]:
        figures = table.figures
        texts = dict.fromkeys(text for f in figures for text in self._noted.get(f, ()))
        notes = [
            *_marks(table, self._told),
            (as_filed.MARK, as_filed.note(figures, self._differ)),
            *sorted((self._letter(text), text) for text in texts),
        ]
        self._told.update(figure.override.departure for figure in figures if figure.override)
        return [Note(key, text) for key, text in notes if text]

    def key(self, table: Table) -> list[Note]:
        """For a table in the narrative, which gives the reasons in its own words."""
        names = {MARKS[kind]: f"{KIND_NAMES[kind]}." for kind in MARKS}
        notes = [
            *_marks(table),
            (as_filed.MARK, as_filed.note(table.figures, self._differ)),
        ]
        return list(dict.fromkeys(Note(key, names.get(key, text)) for key, text in notes if text))


def _marks(table: Table, told: Collection[Departure] = ()) -> list[tuple[str, str]]:
    notes = mark_notes(Sheet("", [table]), told)
    return list(dict.fromkeys((key, fit_to_file(t) if key == "†" else t) for key, t in notes))


def own_notes(table: Table, exhibit: str) -> list[Note]:
    written = [Note(*note.split(" ", 1)) for note in footnotes(table, exhibit)]
    return written + [Note("", as_string(note)) for note in table.notes]


def laid_out(notes: Sequence[Note], width: float) -> tuple[list[list[tuple[str, str, int]]], float]:
    """The notes in lines, each with how many stops it spans, and the height of them all."""
    plain, _ = faces()
    room = (width - _KEY) / _SIZE
    lines: list[list[tuple[str, str, int]]] = []
    used, height = _STOPS, 0.0
    for key, text in notes:
        span = math.ceil((plain.width(text) * _SIZE + _KEY + _GAP) / width * _STOPS)
        if span >= _STOPS or not key.startswith("(") or "\n" in text:
            text, span = plain.breakable(text, room), _STOPS
        if used + span > _STOPS:
            lines.append([])
            used, height = 0, height + _BETWEEN + _LINE * plain.lines(text, room)
        lines[-1].append((key, text, span))
        used += span
    return lines, height
