"""The reason for a choice of method, which lapses when a scenario makes another choice."""

from typing import Any, ClassVar

from lossrev.folder.declaring import Text
from lossrev.folder.folder import SETTINGS
from lossrev.folder.sections import Section
from lossrev.folder.toml import Placed, PlacedTable


def why(label: str, example: str) -> Any:
    """Declares the key `reason` of a `Reasoned` table."""
    meaning = "The documents give it, unless a scenario changes the choice and not the reason."
    return Text(label, default="", example=f'"{example}"', meaning=meaning)


class Reasoned(Section):
    chooses: ClassVar[str] = "use"  # the key that its `reason` is for

    @property
    def reason_superseded(self) -> bool:
        written = self.as_written
        files = _files(written.get(self.chooses))
        return bool(written.get("reason")) and bool(files) and self.at("reason").file not in files

    @property
    def standing_reason(self) -> str:
        return "" if self.reason_superseded else str(self.as_written.get("reason", ""))


def _files(value: object) -> set[str]:
    """Where a choice is written. Part of it in a scenario outweighs the rest."""
    parts = value.values() if isinstance(value, PlacedTable) and value else [value]
    found = {part.source.file for part in parts if isinstance(part, Placed)}
    return found - {SETTINGS} or found
