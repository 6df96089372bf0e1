"""A scenario: a titled what-if that sets figures and lays other choices over filing.toml."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar, cast

from pydantic import Field, SkipValidation, StrictBool, model_validator

from lossrev.figures import (
    Departure,
    InputError,
    Kind,
    Ledger,
    Problems,
    Source,
    matching,
    record,
    refusal,
    unknown,
)
from lossrev.folder.folder import SETTINGS, Folder, FolderSettings
from lossrev.folder.overrides import FIGURE_ID, ErratumEntry, Replacement, Selection, Setting
from lossrev.folder.sections import Section, validate
from lossrev.folder.toml import PlacedTable, parse_toml
from lossrev.tables.files import read_bytes, text_of

_UNDER = "scenarios"
_NOT_METHOD = ("format", "kind", "reading")

E = TypeVar("E", bound=Selection | ErratumEntry)


class ScenarioSettings(Section):
    title: str
    reason: str = ""
    corrected: StrictBool = False
    keep_errata: list[str] = Field(default_factory=list)
    drop_selections: list[str] = Field(default_factory=list)
    set: SkipValidation[Any] = None
    filing: SkipValidation[Any] = None

    @model_validator(mode="after")
    def _changes_something(self) -> "ScenarioSettings":
        if not self.title.strip():
            raise ValueError("the title is blank, but every page of a what-if must carry it")
        if self.keep_errata and not self.corrected:
            raise ValueError("`keep_errata` goes with `corrected = true`")
        if not (self.corrected or self.drop_selections or self.set or self.filing):
            raise ValueError("a scenario needs [set], [filing], `corrected` or `drop_selections`")
        return self


@record
class Scenario:
    settings: ScenarioSettings
    text: str
    figures: Sequence[tuple[str, Setting, Source]]

    @property
    def departure(self) -> Departure:
        written = self.settings
        return Departure(Kind.SET, "scenario", written.title, written.reason, written.source)

    def names(self, key: str, what: str, known: Sequence[str], problems: Problems) -> list[str]:
        """The errata or selections that a key lists, which the folder must have."""
        names: list[str] = getattr(self.settings, key)
        for name in names:
            if name not in known:
                problems.add(self.settings.at(key), unknown(what, name, known))
        return names

    def laid_over(self, filing: PlacedTable, problems: Problems) -> PlacedTable:
        """Tables are merged key by key. A value, a list or a table in braces replaces the old."""
        lines = self.text.replace("\r\n", "\n").replace("\r", "\n").split("\n")

        def in_braces(key: str, table: PlacedTable) -> bool:
            written = lines[(table.source.line or 1) - 1]
            return bool(re.search(rf"""{re.escape(key)}["']?\s*=\s*\{{""", written))

        def merged(old: PlacedTable, new: PlacedTable) -> PlacedTable:
            both = PlacedTable(old)
            both.source = old.source
            for key, value in new.items():
                tables = isinstance(value, PlacedTable) and isinstance(old.get(key), PlacedTable)
                whole = not tables or in_braces(key, value)
                if whole and key in old and old[key] != value:
                    _warn_if_a_scenarios(old, key, new.at(key), problems)
                both[key] = value if whole else merged(old[key], value)
            return both

        return merged(filing, self.settings.filing) if self.settings.filing else filing


def _warn_if_a_scenarios(table: PlacedTable, key: str, by: Source, problems: Problems) -> None:
    """An earlier scenario keeps its title on every page, so what it loses must be said."""
    value, at = table[key], table.at(key)
    if at.file != SETTINGS:
        problems.warn(at, f"this is not used, since {by._replace(key='')} replaces it")
    elif isinstance(value, PlacedTable):
        for inner in value:
            _warn_if_a_scenarios(value, inner, by, problems)


def read_scenario(folder: Folder, name: str | Path) -> Scenario:
    """By its path, or by its name in the folder's scenarios/."""
    file, text = _find(folder, str(name))
    problems = Problems()
    settings = validate(ScenarioSettings, parse_toml(text, file), problems)
    if settings is None:
        raise InputError(problems)
    for key in ("set", "filing"):
        if key in settings.as_written and not isinstance(getattr(settings, key), PlacedTable):
            problems.add(settings.at(key), f"expected a table, headed [{key}]")
    problems.raise_any()
    for key in _NOT_METHOD:
        if key in (settings.filing or ()):
            problems.add(settings.filing.at(key), f"a scenario cannot change `{key}`")
    figures = list(_settings(settings.set, "", problems)) if settings.set else []
    seen: set[str] = set()
    for id, _, source in figures:
        if id in seen:
            problems.add(source, f"{id} is set twice")
        seen.add(id)
    problems.raise_any()
    return Scenario(settings, text, figures)


def without_lapsed(entries: Mapping[str, E], book: Ledger, warnings: list[str]) -> dict[str, E]:
    """Other methods make other figures, so selections and errata may name some that are gone."""
    kept = {}
    for name, entry in entries.items():
        figures: dict[str, Replacement] = {}
        gone: list[str] = []
        for id, written in entry.figures.items():
            if missing := _missing(id, written, book):
                gone.append(missing[0])
            else:
                figures[id] = written
        if gone:
            warnings.append(
                f"{entry.source}: {len(gone)} of its {len(entry.figures)} overrides left out, as "
                f"this scenario has no figure {gone[0]}{' and others' * (len(gone) > 1)}."
            )
        update: dict[str, object] = {"figures": figures}
        if isinstance(entry, ErratumEntry):
            update["concerns"] = [each for each in entry.concerns if matching(book.figures, each)]
        kept[name] = cast(E, entry.model_copy(update=update))
    return kept


def _missing(id: str, written: Replacement, book: Ledger) -> list[str]:
    named = [id, *FIGURE_ID.findall(written.formula or "")]
    return [each for each in named if each not in book.figures]


def without_lapsed_rounding(settings: FolderSettings, book: Ledger) -> FolderSettings:
    """A pattern of filing.toml may now fit nothing. One of the scenario's own still must fit."""
    update = {
        key: {
            pattern: value
            for pattern, value in getattr(settings, key).items()
            if settings.as_written[key].at(pattern).file != SETTINGS
            or matching(book.figures, pattern)
        }
        for key in ("rounding", "places")
    }
    return settings.model_copy(update=update)


def _settings(
    table: PlacedTable, prefix: str, problems: Problems
) -> Iterator[tuple[str, Setting, Source]]:
    """An id without quotes is a nest of tables to TOML."""
    for key, value in table.items():
        if isinstance(value, PlacedTable):
            yield from _settings(value, f"{prefix}{key}.", problems)
        elif isinstance(value, bool | datetime) or not isinstance(
            value, str | int | Decimal | date
        ):
            problems.add(table.at(key), "expected a number, a date or a formula in quotes")
        else:
            yield prefix + key, value, table.at(key)


def _find(folder: Folder, name: str) -> tuple[str, str]:
    if Path(name).is_file():
        return name, text_of(read_bytes(Path(name), name), name)
    own = sorted(path.stem for path in (folder.path / _UNDER).glob("*.toml"))
    short = name.replace("\\", "/").removeprefix(f"{_UNDER}/").removesuffix(".toml")
    if short in own:
        file = f"{_UNDER}/{short}.toml"
        return file, folder.text(file)
    if not own:
        cause = f"there is no file '{name}', and the folder has none in {_UNDER}/"
    else:
        cause = unknown("file or scenario", name, own)
    raise refusal(Source("--scenario"), cause)
