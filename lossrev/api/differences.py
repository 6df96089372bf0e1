"""How two folders differ in what is not a figure: reasons, titles, choices and other files."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from lossrev.api.computing import ERRATA, Computed
from lossrev.audit.acknowledgements import FILE as ACKNOWLEDGEMENTS
from lossrev.folder.folder import SETTINGS
from lossrev.folder.own_lines import LINES
from lossrev.folder.pending import SELECTIONS

_FIGURES = "figures"  # of a selection or erratum, which are compared as figures


class Reworded(NamedTuple):
    file: str
    key: str
    before: str
    after: str


def reworded(before: Computed, after: Computed) -> list[Reworded]:
    old, new = _tables(before), _tables(after)
    found = [Reworded(file, *each) for file in new for each in _texts(old[file], new[file], "")]
    files = [each.own_template or ("", "") for each in (before, after)]
    lines = [text.splitlines() for _, text in files]
    if lines[0] != lines[1]:
        only = (
            " ".join(line for line in own if line not in other)
            for own, other in (lines, lines[::-1])
        )
        found.append(Reworded(files[1][0] or files[0][0], "", *only))
    return found


def files_that_differ(before: Computed, after: Computed) -> list[str]:
    old, new = _lines(before), _lines(after)
    return [file for file in sorted(old | new) if old.get(file) != new.get(file)]


def _tables(computed: Computed) -> dict[str, Mapping[str, Any]]:
    folder, optional = computed.folder, (SELECTIONS, ERRATA, LINES)
    return {SETTINGS: computed.settings.as_written} | {
        file: folder.toml(file) if folder.has(file) else {} for file in optional
    }


def _lines(computed: Computed) -> dict[str, list[bytes]]:
    folder = computed.folder
    files = [SETTINGS, SELECTIONS, ERRATA, LINES, ACKNOWLEDGEMENTS, "printed.csv"]
    files += [table.file for table in folder.tables]
    return {file: folder.content(file).splitlines() for file in files if folder.has(file)}


def _texts(old: Mapping[str, Any], new: Mapping[str, Any], start: str) -> Iterator[tuple[str, ...]]:
    """Within the tables that both have. A table on one side only shows in its figures."""
    for key in dict.fromkeys([*new, *old]):
        was, now = _as_table(old.get(key, "")), _as_table(new.get(key, ""))
        if isinstance(was, Mapping) and isinstance(now, Mapping) and key != _FIGURES:
            yield from _texts(was, now, f"{start}{key}.")
        elif isinstance(was, str) and isinstance(now, str) and was.split() != now.split():
            yield start + key, " ".join(was.split()), " ".join(now.split())


def _as_table(value: Any) -> Any:
    """A list of tables has no keys to match by, so each key's texts are taken together."""
    if not (isinstance(value, list) and all(isinstance(each, Mapping) for each in value)):
        return value
    texts: dict[str, list[str]] = {}
    for key, text in (item for each in value for item in each.items()):
        if isinstance(text, str):
            texts.setdefault(key, []).append(text)
    return {key: "; ".join(each) for key, each in texts.items()}
