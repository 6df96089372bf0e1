"""Findings that someone has looked into, from acknowledgements.toml."""

import re
from collections.abc import Mapping

from pydantic import Field, field_validator

from lossrev.folder import Folder, Section
from lossrev.folder.overrides import read_entries

FILE = "acknowledgements.toml"


class Acknowledgement(Section):
    reason: str
    findings: list[str] = Field(min_length=1)

    @field_validator("reason")
    @classmethod
    def _says_something(cls, reason: str) -> str:
        if not reason.strip():
            raise ValueError("say why the finding may stand")
        return " ".join(reason.split())

    @field_validator("findings")
    @classmethod
    def _are_marks(cls, marks: list[str]) -> list[str]:
        for mark in marks:
            if not re.fullmatch(r"[a-z]+-[0-9a-f]{8}", mark):
                raise ValueError(f"expected a finding's mark, as repeat-1a2b3c4d, found '{mark}'")
        return marks


def read_acknowledgements(folder: Folder) -> Mapping[str, Acknowledgement]:
    """By the mark of each finding."""
    by_mark: dict[str, Acknowledgement] = {}
    for entry in read_entries(folder, FILE, Acknowledgement).values():
        for mark in entry.findings:
            if (first := by_mark.setdefault(mark, entry)) is not entry:
                cause = f"{mark} is already acknowledged at {first.source}"
                folder.problems.add(entry.at("findings"), cause)
    folder.problems.raise_any()
    return by_mark


def to_paste(mark: str) -> str:
    return f'[{mark}]\nfindings = ["{mark}"]\nreason = ""'
