"""The glossary, as terms.toml has it and as the manual prints it."""

import tomllib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PAGE = """\
# Glossary

The page's search, `lossrev figures` and `lossrev explain` take any of these names, alone or with
other words: `lossrev explain 2008 LAE`, or `lossrev figures 2008 "medical LDF"`. Case, hyphens and
plurals do not matter. `make reference` writes this page from `lossrev/glossary/terms.toml`.

| Term | Also called | Meaning |
|---|---|---|
"""


class Term(NamedTuple):
    name: str
    means: str
    also: Sequence[str] = ()
    ids: Sequence[str] = ()  # patterns, the best first
    table: bool = False  # it names a whole table, so the page offers the sheet first

    @property
    def definition(self) -> str:
        return f"{self.name}: {self.means}"


@cache
def terms() -> list[Term]:
    entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    return [Term(name, **entry) for name, entry in entries.items()]


def manual_page() -> str:
    listed = sorted(terms(), key=lambda term: term.name.lower())
    return _PAGE + "".join(f"| {t.name} | {', '.join(t.also)} | {t.means} |\n" for t in listed)
