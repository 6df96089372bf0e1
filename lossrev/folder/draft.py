"""Next year's folder while it is put together, starting as a copy of this year's inputs."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, TypeAlias

from lossrev.figures import Figure, round_half_up
from lossrev.folder import Folder
from lossrev.folder.folder import SETTINGS
from lossrev.folder.overrides import FIGURE_ID
from lossrev.folder.toml_draft import TomlDraft
from lossrev.tables import Layout
from lossrev.tables.spellings import PLACEHOLDER

Line: TypeAlias = dict[str, Any]  # a row's cells; it lacks those that are empty

BLANK = ""  # a cell that a build will ask for
NEEDED = PLACEHOLDER  # the same, where a build would take an empty cell to mean "none"

_YEAR = re.compile(r"(?<!^classes)\.(19|20)\d\d(\.|$)")  # in an id; 2003 is also a class


class Draft:
    def __init__(self, folder: Folder, layouts: Iterable[Layout]) -> None:
        self.published = bool(folder.settings().get("publication"))
        self.settings = TomlDraft(folder.text(SETTINGS), published=self.published)
        self.to_review: dict[str, str] = {}
        self.new_ids: dict[str, str | None] = {}  # by the start of an id; None if it is gone
        self.outdated: list[str] = []  # patterns of ids whose selected values cannot be kept
        self.formulas: dict[str, str] = {}  # by id: what a selected value stood for
        self._tables: dict[str, tuple[Layout, list[Line]]] = {}
        for layout in layouts:
            columns = _columns(layout)
            table = folder.table(layout, needed=False)
            lines = [{c: row.key(c) for c in columns if row.has(c)} for row in table]
            if lines or folder.has(table.file):
                self._tables[layout.name] = layout, lines

    @property
    def layouts(self) -> list[Layout]:
        """Of the tables that it has."""
        return [layout for layout, _ in self._tables.values()]

    def rows(self, layout: Layout) -> list[Line]:
        """To be changed in place. A table that the folder lacks has none, and is not written."""
        return self._tables[layout.name][1] if layout.name in self._tables else []

    def add(self, layout: Layout, lines: Iterable[Line]) -> None:
        """At the end, where a block of new figures can be pasted. Rows that it has are kept."""
        rows = self._tables.setdefault(layout.name, (layout, []))[1]
        known = {tuple(row[key] for key in layout.keys): row for row in rows}
        for line in list(lines):
            if known.setdefault(tuple(line[key] for key in layout.keys), line) is line:
                rows.append(line)

    def add_year(self, layout: Layout, latest: int) -> None:
        """A blank row for each row of the latest year."""
        rows = [row for row in self.rows(layout) if row["year"] == latest]
        self.add(layout, (like(layout, row, year=latest + 1) for row in rows))

    def clear(self, layout: Layout, *columns: str, mark: str = BLANK) -> None:
        """Ask again for these columns, or for the needed ones, wherever they are filled."""
        for row in self.rows(layout):
            row.update({c: mark for c in columns or layout.columns if c in row})

    def review(self, name: str, note: str, *, only_with: Layout | None = None) -> None:
        if only_with is None or self.rows(only_with):
            self.to_review[name] = note

    def new_id(self, id: str) -> str:
        """What next year calls a figure; "" if it is gone."""
        for old, new in self.new_ids.items():
            if id.startswith(old):
                return "" if new is None else new + id.removeprefix(old)
        return id

    def with_new_ids(self, formula: str) -> str:
        return FIGURE_ID.sub(lambda used: self.new_id(used[0]), formula)

    def move_title(self, *years: int) -> None:
        def later(found: re.Match[str]) -> str:
            return str(int(found[0]) + (int(found[0]) in years))

        title = re.sub(r"(?<!\d)\d{4}(?!\d)", later, self.settings.get(["title"]))
        self.settings.set(["title"], title)

    def table_files(self) -> dict[str, bytes]:
        return {f"data/{name}.csv": _csv(*table) for name, table in self._tables.items()}


def names_a_year(id: str) -> bool:
    return bool(_YEAR.search(id)) and not id.startswith("own.")


def like(layout: Layout, row: Line, **keys: Any) -> Line:
    """A new row with another's keys, but for those given, and its needed columns blank."""
    return {key: row[key] for key in layout.keys} | keys | dict.fromkeys(layout.columns, BLANK)


def grouped(rows: Iterable[Line], *columns: str) -> dict[tuple[Any, ...], list[Line]]:
    groups: dict[tuple[Any, ...], list[Line]] = {}
    for row in rows:
        groups.setdefault(tuple(row[column] for column in columns), []).append(row)
    return groups


def as_shown(figure: Figure) -> Decimal:
    """A result as its page has it, which is how the next year quotes it."""
    return round_half_up(figure.value, figure.shown_places)


def _columns(layout: Layout) -> list[str]:
    return [*layout.keys, *layout.columns, *layout.optional]


def _csv(layout: Layout, rows: Iterable[Mapping[str, Any]]) -> bytes:
    used = {*layout.keys, *layout.columns}.union(*rows)
    text = io.StringIO()
    writer = csv.DictWriter(text, [c for c in _columns(layout) if c in used], lineterminator="\n")
    writer.writeheader()
    for row in rows:
        writer.writerow({c: f"{v:f}" if isinstance(v, Decimal) else v for c, v in row.items()})
    # Excel takes a CSV file for UTF-8 only if it has the mark.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
