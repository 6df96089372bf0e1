"""Rolling a folder forward a year: what is the same for every kind of folder."""

import re
import tempfile
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType

import tomlkit

from lossrev.api.computing import KINDS, Computed
from lossrev.api.new.own_lines import roll_own_lines
from lossrev.api.new.selections import roll_selections
from lossrev.api.new.writing import write_folder
from lossrev.exhibits.phrases import listed
from lossrev.figures import Figure, Ledger, Problems, matching
from lossrev.folder import Folder, validate
from lossrev.folder.draft import Draft
from lossrev.folder.folder import SETTINGS
from lossrev.folder.own_lines import LINES
from lossrev.folder.pending import SELECTIONS
from lossrev.folder.readings import Readings

_TO_REVIEW = "\n[to_review]  # a build repeats each entry as a warning until you delete it\n"


@dataclass(frozen=True)
class Rolled:
    files: Mapping[str, bytes]
    left_behind: list[str]
    to_review: int


def roll_forward(source: Computed) -> Rolled:
    kind, folder = import_module(KINDS[source.settings.kind]), source.folder
    draft = Draft(folder, kind.TABLES)
    for key in ("publication", "notice", "caution", "to_review", "reading"):
        draft.settings.remove([key])
    source.calculation.roll(draft, source.graph.figures)
    _review_what_stands(draft, source)

    reading, files = _reading(folder, kind), draft.table_files()
    if folder.has(LINES):
        files[LINES] = folder.content(LINES)
    figures = _figures_of({**files, SETTINGS: (draft.settings.text() + reading).encode()}, kind)
    for section in ("rounding", "places"):
        for pattern in getattr(source.settings, section):
            if figures and not matching(figures, pattern):
                draft.settings.remove([section, pattern])
    if folder.has(LINES):
        files[LINES] = roll_own_lines(draft, folder, source.calculation.own_lines, figures).encode()
    selections = 0
    if folder.has(SELECTIONS):
        text, selections = roll_selections(draft, folder, figures)
        files[SELECTIONS] = text.encode()

    notes = _TO_REVIEW + tomlkit.dumps(draft.to_review)
    files[SETTINGS] = (draft.settings.text() + reading + notes).encode()
    used = {*files, *(table.file for table in folder.tables)}
    return Rolled(files, _others(folder.path, used), len(draft.to_review) + selections)


def _review_what_stands(draft: Draft, source: Computed) -> None:
    sources = [figure.source for figure in source.graph if figure.source]
    keys = [place.key for place in sources if place.file == SETTINGS]
    moved = ("benefits.changes.", *(f"{key}." for key in draft.settings.changed))
    # A list's members, such as a fee for each year, are named once.
    standing = [re.sub(r"\.\d+$", "", key) for key in keys if not f"{key}.".startswith(moved)]
    if summed := [table.layout.name for table in source.folder.tables if table.summed]:
        note = f"Last year's {listed(summed)} had increments. They are now added up"
        draft.review("cumulative", f"{note}: enter the new diagonal as cumulative amounts.")
    if standing := list(dict.fromkeys(standing)):
        draft.review("parameters", f"Confirm the values that are last year's: {listed(standing)}.")
    inferred = [
        each.figures[0].id + " and the like" * (len(each.figures) > 1)
        for each in source.errata
        if each.kind == "inferred"
    ]
    if inferred:
        draft.review(
            "inferred",
            f"Last year's results took values from outside the data for {listed(inferred)}. "
            "They are left behind: check whether this year needs its own.",
        )


def _reading(folder: Folder, kind: ModuleType) -> str:
    """Tables are written as plain CSV, so few of the old settings for reading them still apply."""
    readings, kept = Readings(folder.settings(), Problems()), {}
    for layout in kind.TABLES:
        reading, own = readings.of(layout.name), {}
        if reading.ages and layout.ages:
            own["ages"] = layout.ages
        if reading.totals == "keep":
            own["totals"] = "keep"
        if own and folder.table(layout, needed=False):
            kept[layout.name] = own
    return "\n" + tomlkit.dumps({"reading": kept}) if kept else ""


def _figures_of(files: Mapping[str, bytes], kind: ModuleType) -> Mapping[str, Figure]:
    """The figures that the new folder will have. They exist before their values do."""
    with tempfile.TemporaryDirectory() as scratch:
        write_folder(Path(scratch), files)
        folder, book = Folder(scratch), Ledger()
        if settings := validate(kind.Settings, folder.settings(), folder.problems):
            kind.compute(book, folder, settings)
        return book.figures


def _others(folder: Path, used: Collection[str]) -> list[str]:
    paths = sorted([*folder.glob("*"), *folder.glob("data/*")])
    names = [p.relative_to(folder).as_posix() + "/" * p.is_dir() for p in paths if p.name[0] != "."]
    return [name for name in names if name not in used and name != "data/"]
