"""A memorandum or report, from a Jinja template.

The template's own text may use `# heading`, `- bullet` and `| cell | cell |` lines (the first is
the table's headings), with a blank line between blocks. What `{{ }}` writes is never markup: a
figure stays a figure, a table or chart stays one, and a user's text comes out as typed.
"""

import re
import secrets
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from jinja2 import DictLoader, StrictUndefined, TemplateSyntaxError, Undefined

from lossrev.bundled import TEMPLATES
from lossrev.exhibits import phrases
from lossrev.exhibits.model import (
    Block,
    Bullets,
    Cell,
    Chart,
    Heading,
    Line,
    Paragraph,
    Quote,
    Table,
    as_string,
    exhibit_caption,
)
from lossrev.exhibits.notes import own_value_text, replaced_text
from lossrev.exhibits.sandbox import Sandbox
from lossrev.figures import Figure, Source, refusal

_FILTERS: dict[str, Callable[..., Any]] = {
    "change": phrases.change,
    "movement": phrases.movement,
    "ordinal": phrases.ordinal,
    "listed": phrases.listed,
    "long_date": phrases.long_date,
    "caption": exhibit_caption,
    "indicated": lambda figure: Quote(figure, own_value_text(figure)),
    "replaced": lambda figure: Quote(figure, replaced_text(figure)),
}


def write_narrative(name: str, variables: Mapping[str, Any], own: str | None) -> list[Block]:
    """Fill the bundled template, or a folder's `own`, which may extend "standard"."""
    written = _Written()
    templates = {path.name: path.read_text("utf-8") for path in TEMPLATES.glob("*.md.j2")}
    templates["standard"] = templates[name]
    environment = Sandbox(
        loader=DictLoader(templates), undefined=StrictUndefined, finalize=written.keep
    )
    environment.filters.update(_FILTERS)
    if own is None:
        return list(written.blocks(environment.get_template(name).render(variables)))
    try:
        return list(written.blocks(environment.from_string(own).render(variables)))
    except TemplateSyntaxError as error:
        raise refusal(Source(name, error.lineno), str(error.message)) from None
    except Exception as error:  # a user's template can fail in any way that Python can
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == "<template>"]
        raise refusal(Source(name, lines[0] if lines else None), str(error)) from None


class _Written:
    """Holds what the template writes, leaving in the text a token that no user can forge."""

    def __init__(self) -> None:
        self._kept: list[Any] = []
        self._nonce = secrets.token_hex(8)

    def keep(self, value: Any) -> str:
        self._kept.append(str(value) if isinstance(value, Undefined) else value)
        return f"<{self._nonce}:{len(self._kept) - 1}>"

    def _parts(self, value: Any) -> Iterator[str | Quote | Table | Chart]:
        if isinstance(value, Figure):
            yield phrases.quote(value)
        elif isinstance(value, Quote | Table | Chart):
            yield value
        elif isinstance(value, tuple | list):
            for part in value:
                yield from self._parts(part)
        elif value is not None:
            # A macro's result is text that holds tokens of its own.
            for at, piece in enumerate(re.split(rf"<{self._nonce}:(\d+)>", str(value))):
                yield from self._parts(self._kept[int(piece)]) if at % 2 else filter(None, [piece])

    def _text(self, source: str) -> list[str | Quote]:
        parts = self._parts(" ".join(source.split()))
        return [part for part in parts if isinstance(part, str | Quote)]

    def _cell(self, source: str) -> Cell:
        text = self._text(source)
        if len(text) == 1 and isinstance(only := text[0], Quote):
            return only.figure if only == phrases.quote(only.figure) else only
        return as_string(text)

    def _table(self, source: str) -> Table:
        rows = [row.strip().strip("|").split("|") for row in source.splitlines()]
        headings = [as_string(self._text(cell)) for cell in rows[0]]
        lines = [Line([self._cell(cell) for cell in row[: len(headings)]]) for row in rows[1:]]
        return Table("", headings, lines)

    def blocks(self, rendered: str) -> Iterator[Block]:
        spaced = re.sub(r"(?m)^[ \t]*(# .*)$", r"\n\1\n", rendered)
        for chunk in filter(None, map(str.strip, re.split(r"\n\s*\n", spaced))):
            if chunk.startswith("# "):
                yield Heading(as_string(self._text(chunk[2:])))
            elif chunk.startswith("- "):
                yield Bullets([self._text(item) for item in re.split(r"(?m)^\s*- ", chunk)[1:]])
            elif chunk.startswith("|"):
                yield self._table(chunk)
            else:
                if as_string(text := self._text(chunk)).strip():
                    yield Paragraph(text)
                yield from (p for p in self._parts(chunk) if isinstance(p, Table | Chart))
