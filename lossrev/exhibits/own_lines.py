"""The exhibit of a group of a folder's own lines."""

from collections.abc import Mapping, Sequence
from typing import Protocol

from lossrev.exhibits.model import Exhibit, Line, Sheet, Table, exhibit_caption
from lossrev.figures import Figure
from lossrev.figures.wording import Naming

_NO_MARKUP = str.maketrans("<>[]", "‹›()")  # noqa: RUF001


class Group(Protocol):
    @property
    def title(self) -> str: ...
    @property
    def exhibit(self) -> str: ...
    @property
    def sources(self) -> Mapping[Figure, str]: ...
    @property
    def footnotes(self) -> Mapping[Figure, str]: ...
    @property
    def elements(self) -> Sequence[Figure]: ...


def own_exhibit(group: Group, meaning: str) -> Exhibit:
    """`meaning` says what an element is."""
    headings = ["Item", "Value", "Source"][: 2 + any(group.sources.values())]
    lines = [
        Line((f.label, f, source)[: len(headings)], "result" if f in group.elements else "plain")
        for f, source in group.sources.items()
    ]
    numbers = (at for at, figure in enumerate(group.sources, 1) if figure in group.elements)
    notes = [f"Line ({number}) is {meaning}." for number in numbers]
    table = Table("", headings, lines, "lines", notes=notes, footnotes=_formulas(group))
    return Exhibit(group.exhibit, group.title, [Sheet(group.title, [table])])


def _formulas(group: Group) -> dict[str, str]:
    """The folder's own words, or else its formulas with a number or a title for each id."""

    def name(figure: Figure) -> str:
        if figure in group.sources:
            return f"<{figure.id}>"
        title = figure.title.translate(_NO_MARKUP)
        return f"“{title}”" + f" of {exhibit_caption(figure.exhibit)}" * bool(figure.exhibit)

    naming = Naming(name, longest=20)
    return {
        figure.id: words.translate(_NO_MARKUP) or f"= {figure.formula.words(naming)}"
        for figure, words in group.footnotes.items()
        if words or not figure.source
    }
