"""Editing a TOML file so that its comments stay."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, TypeAlias

import tomlkit
from tomlkit.items import AoT, Table

from lossrev.folder.publication import trim_reasons, without_source_comments
from lossrev.tables.spellings import PLACEHOLDER

Keys: TypeAlias = Sequence[str | int]

_GONE = "lossrev: this table is removed"


class TomlDraft:
    def __init__(self, text: str, *, published: bool) -> None:
        """A `published` folder recomputes a publication. Its remarks on that are left out."""
        lines = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n").rstrip("\n") + "\n"
        self._document = tomlkit.parse(without_source_comments(lines) if published else lines)
        if published:
            trim_reasons(self._document)
        self.changed: set[str] = set()  # dotted, as a figure's source names its key

    def get(self, keys: Keys) -> Any:
        found: Any = self._document
        for key in keys:
            if found is None:
                break
            found = found[key] if isinstance(key, int) else found.get(key)
        return found

    def set(self, keys: Keys, value: Decimal | date | Mapping[str, Any] | int | str) -> None:
        self.get(keys[:-1])[keys[-1]] = _item(value)
        self.changed.add(".".join(str(k + 1) if isinstance(k, int) else k for k in keys))

    def ask(self, keys: Keys, *names: str) -> None:
        """Put a placeholder for each of these values of a table, or for all, where it has them."""
        table = self.get(keys) or {}
        every = range(len(table)) if isinstance(table, list) else list(table)
        for name in names or every:
            if name in every:
                old = table[name]
                was = old if isinstance(old, str) else old.as_string()
                self.set((*keys, name), f"{PLACEHOLDER} (was {was})")

    def remove(self, keys: Keys) -> None:
        parent, item = self.get(keys[:-1]), self.get(keys)
        if item is None:
            return
        if not _has_header(item):
            del parent[keys[-1]]
            return
        # The comments above the next table belong to this one, so only its lines are taken out.
        for key in range(len(item)) if isinstance(item, AoT) else list(item):
            self.remove((*keys, key))
        if isinstance(item, Table):
            item.comment(_GONE)

    def text(self) -> str:
        lines: list[str] = []
        after_gap = False
        for line in self._document.as_string().split("\n"):
            if line.endswith(_GONE):
                after_gap = True
            elif line or not (after_gap and lines[-1:] in ([], [""])):
                lines.append(line)
                after_gap = False
        return "\n".join(lines).rstrip("\n") + "\n"


def _has_header(item: Any) -> bool:
    return isinstance(item, AoT) or (isinstance(item, Table) and not item.is_super_table())


def _item(value: Any) -> Any:
    if isinstance(value, Decimal):
        return tomlkit.value(f"{value:f}")
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _item(each) for key, each in value.items()})
        return table
    return value
