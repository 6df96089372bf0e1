"""A memorandum or report, from a Jinja template.

The template's own text may use `# heading`, `- bullet` and `| cell | cell |` lines (the first is
the table's headings), with a blank line between blocks. What `{{ }}` writes is never markup: a
figure stays a figure, a table or chart stays one, and a user's text comes out as typed.

A bundled template places a topic's paragraph with `{# topic: trend #}`. The rest go where it says.
"""

import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from jinja2 import DictLoader, StrictUndefined, Template, TemplateSyntaxError, nodes

from lossrev.bundled import TEMPLATES
from lossrev.exhibits import phrases
from lossrev.exhibits.departures import Untold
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
from lossrev.exhibits.notes import fit_to_file, own_value_text, replaced_text
from lossrev.exhibits.sandbox import Sandbox
from lossrev.exhibits.written import Written, tokens_of
from lossrev.figures import Figure, Problems, Source, refusal, unknown

_TOPICS = "{# The topics' own paragraphs go here. #}"
_PHRASES: dict[str, Callable[[Figure], Any]] = {
    "change": phrases.change,
    "movement": phrases.movement,
    "moves": phrases.moves,
    "percent": phrases.percent,
    "points": phrases.points,
    "indicated": lambda figure: phrases.as_quoted(figure, own_value_text(figure)),
    "replaced": lambda figure: phrases.as_quoted(figure, replaced_text(figure)),
}
_FILTERS: dict[str, Callable[..., Any]] = {
    "follows": phrases.follows,
    "is_indicated": phrases.is_indicated,
    "moved": phrases.moved,
    "change_at": phrases.change_at,
    "mid_sentence": phrases.mid_sentence,
    "sentence": phrases.sentence,
    "fit_to_file": fit_to_file,
    "untold": Untold,
    "flat": lambda groups: [
        each for group in groups for each in (group.values() if isinstance(group, dict) else group)
    ],
    "ordinal": phrases.ordinal,
    "listed": phrases.listed,
    "long_date": phrases.long_date,
    "caption": exhibit_caption,
}
_ON_TEXT = (
    "capitalize", "center", "format", "indent", "join", "listed", "lower", "replace", "string",
    "title", "trim", "truncate", "upper", "wordwrap",
)  # fmt: skip


class Narrator:
    """Fills the bundled template of a `name`, or a folder's own, which may extend "standard"."""

    def __init__(
        self, name: str, variables: Mapping[str, Any], paragraphs: Mapping[str, str]
    ) -> None:
        self._name, self._variables = name, variables
        self._written = written = Written()
        templates = {path.name: path.read_text("utf-8") for path in TEMPLATES.glob("*.md.j2")}
        templates["standard"] = templates[name] = _with_topics(templates[name], paragraphs)
        self._jinja = Sandbox(
            loader=DictLoader(templates), undefined=StrictUndefined, finalize=written.keep
        )
        self._jinja.concat = written.joined  # type: ignore[method-assign]
        filters: dict[str, Any] = self._jinja.filters
        filters |= _FILTERS | {name: written.phrase(each) for name, each in _PHRASES.items()}
        filters |= {name: written.on_text(filters[name]) for name in _ON_TEXT}

    def standard(self) -> list[Block]:
        return self._filled(self._jinja.get_template(self._name))

    def own(self, file: str, text: str, problems: Problems) -> list[Block]:
        """Warns of any of the folder's words that do not reach the page."""
        try:
            tree = self._jinja.parse(text)
            for joining in list(tree.find_all(nodes.Concat)):  # `~` must take a figure's words
                joining.nodes = [
                    nodes.Filter(each, "string", [], [], None, None, lineno=each.lineno)
                    for each in joining.nodes
                ]
            template = self._jinja.from_string(tree.set_environment(self._jinja))  # type: ignore[arg-type]
            shown = _watch_blocks(template)
            blocks = self._filled(template)
        except TemplateSyntaxError as error:
            raise refusal(Source(file, error.lineno), str(error.message)) from None
        except Exception as error:  # a user's template can fail in any way that Python can
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == "<template>"]
            raise refusal(Source(file, lines[0] if lines else None), str(error)) from None
        if extends := tree.find(nodes.Extends):
            for line, cause in self._unused(tree, extends, shown):
                problems.warn(Source(file, line), cause)
        return blocks

    def _unused(
        self, tree: nodes.Template, extends: nodes.Extends, shown: set[str]
    ) -> Iterator[tuple[int, str]]:
        for node in _outside_blocks(tree):
            if node.lineno >= extends.lineno:
                yield node.lineno, "this is not shown, since it is in no block"
        known = self._jinja.get_template(self._name).blocks
        for block in _outermost_blocks(tree):
            if block.name not in known and block.name not in shown:
                yield (
                    block.lineno,
                    f"this block is not shown: {unknown('block', block.name, known)}",
                )
            elif block.name not in shown:
                cause = (
                    f"the block '{block.name}' is not shown, since there is no such section here"
                )
                yield block.lineno, cause

    def _filled(self, template: Template) -> list[Block]:
        return list(self._blocks(tokens_of(template.render(self._variables))))

    def _text(self, source: str) -> list[str | Quote]:
        """A `{{ }}` that writes nothing leaves no space either."""
        words = (word for word in source.split() if as_string(self._written.text(word)))
        return self._written.text(" ".join(words))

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

    def _blocks(self, rendered: str) -> Iterator[Block]:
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
                yield from (p for p in self._written.parts(chunk) if isinstance(p, Table | Chart))


def _with_topics(template: str, paragraphs: Mapping[str, str]) -> str:
    left = dict(paragraphs)
    placed = re.sub(r"\{# topic: (\w+) #\}", lambda found: left.pop(found[1]), template)
    return placed.replace(_TOPICS, "".join(left.values()))


def _watch_blocks(template: Template) -> set[str]:
    """A set that gains each block's name as it is filled."""
    shown: set[str] = set()

    def watched(name: str, fill: Callable[[Any], Iterator[str]]) -> Callable[[Any], Iterator[str]]:
        def filled(context: Any) -> Iterator[str]:
            shown.add(name)
            context.blocks[name] = [fill if f is filled else f for f in context.blocks[name]]
            return fill(context)  # super() looks for `fill` itself in that list

        return filled

    template.blocks = {name: watched(name, fill) for name, fill in template.blocks.items()}
    return shown


def _outermost_blocks(node: nodes.Node) -> Iterator[nodes.Block]:
    for child in node.iter_child_nodes():
        yield from [child] if isinstance(child, nodes.Block) else _outermost_blocks(child)


def _outside_blocks(node: nodes.Node) -> Iterator[nodes.Node]:
    """The first of each run of words that stands in no block, macro or variable."""
    for child in node.iter_child_nodes():
        if isinstance(child, nodes.Output):
            for each in child.nodes:
                text = each.data if isinstance(each, nodes.TemplateData) else "{{ }}"
                if text.strip():
                    blank_lines = text[: -len(text.lstrip())].count("\n")
                    yield each.set_lineno(each.lineno + blank_lines, override=True)
                    break
        elif isinstance(child, nodes.If | nodes.For | nodes.With):
            yield from _outside_blocks(child)
