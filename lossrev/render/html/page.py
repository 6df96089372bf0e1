"""The page: the document's parts in their frame, with the styles and the script inlined."""

import base64
import hashlib
import re
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from lossrev.bundled import TEMPLATES
from lossrev.exhibits import Block, Document, Exhibit, Heading, Sheet
from lossrev.exhibits.notes import KIND_NAMES, MARKS, mark_notes, source_note
from lossrev.figures import Kind
from lossrev.render.charts import svg
from lossrev.render.html.explanations import explanations
from lossrev.render.html.markup import table_html, text_html
from lossrev.render.html.tie_out import tallies

_FOLDER = TEMPLATES / "html"
_STYLES = ("document.css", "frame.css", "panel.css", "print.css")
_SCRIPTS = (
    "figures.js", "references.js", "cells.js", "panel.js", "moved.js", "lines.js", "sorting.js",
    "copying.js", "printing.js", "edges.js", "focus.js", "matching.js", "passages.js",
    "charts.js", "navigation.js", "search.js", "keyboard.js", "frame.js",
)  # fmt: skip
_FIXED_ADDRESSES = ("overview", "narrative", "tie-out", "what-moved")


class _Page(NamedTuple):
    address: str
    caption: str
    sheet: Sheet


class _Part(NamedTuple):
    address: str
    exhibit: Exhibit
    pages: list[_Page]


class _Addresses:
    """Gives each section an address of its own. None has a dot, so none is a figure's id."""

    def __init__(self) -> None:
        self._taken = set(_FIXED_ADDRESSES)

    def __call__(self, name: str) -> str:
        address = stem = "-".join(re.findall(r"[a-z0-9]+", name.lower())) or "section"
        count = 1
        while address in self._taken:
            count += 1
            address = f"{stem}-{count}"
        self._taken.add(address)
        return address


def render(document: Document) -> bytes:
    address = _Addresses()
    parts = [_part(exhibit, address) for exhibit in document.exhibits]
    narrative = [
        (block, address(f"on {block.text}") if isinstance(block, Heading) else "")
        for block in document.narrative
    ]
    script = _joined(_SCRIPTS)
    page = (
        _environment(address)
        .get_template("page.html.j2")
        .render(
            document=document,
            parts=parts,
            narrative=narrative,
            tallies=tallies(document.ties, _errata_address(parts)),
            moved=sum(map(document.base.moved, document.graph)) if document.base else 0,
            legend=_legend(document),
            explanations=explanations(document),
            style=_joined(_STYLES),
            script=script,
            script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        )
    )
    return page.encode(errors="replace")


def _part(exhibit: Exhibit, address: _Addresses) -> _Part:
    own = address(exhibit.caption)
    pages = [
        _Page(address(f"{own} sheet {number}"), caption, sheet)
        for number, (caption, sheet) in enumerate(exhibit.captioned_sheets(), 1)
    ]
    return _Part(own, exhibit, pages)


def _errata_address(parts: Sequence[_Part]) -> str:
    pages = (page for part in parts if not part.exhibit.filed for page in part.pages)
    return next((page.address for page in pages if "errata" in page.sheet.title.lower()), "")


def _legend(document: Document) -> list[tuple[str, str, str]]:
    """The marks that this document uses: each one's style, letter and meaning."""
    kinds = {figure.kind for figure in document.graph}
    marks = [(str(kind), MARKS[kind], KIND_NAMES[kind]) for kind in MARKS if kind in kinds]
    if any(figure.reported for figure in document.graph):
        states = any(figure.stated for figure in document.graph)
        marks.append(
            (Kind.INPUT, "R", "Stated or reported result" if states else "Reported result")
        )
    if base := document.base:
        marks.append(("moved", "", "Moved by the what-if"))
        if any(figure not in base.figures for figure in document.graph):
            marks.append(("unmatched", "", "Only in the what-if"))
    return [(kind, "", KIND_NAMES[kind]) for kind in (Kind.COMPUTED, Kind.INPUT)] + marks


def _joined(names: Sequence[str]) -> str:
    return "\n".join((_FOLDER / name).read_text("utf-8") for name in names)


def _block_kind(block: Block) -> str:
    return type(block).__name__


def _environment(address: _Addresses) -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        kind=_block_kind,
        linked=text_html,
        table=partial(table_html, address=address),
        svg=svg,
        mark_notes=mark_notes,
        source_note=source_note,
    )
    return environment
