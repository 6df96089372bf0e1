"""For footnotes that are put together from a table's figures, where its lines vary by folder."""

from collections.abc import Iterable, Mapping, Sequence

from lossrev.exhibits.model import exhibit_caption
from lossrev.exhibits.phrases import listed
from lossrev.figures import Figure, figures_in


def at(figure: Figure | None) -> str:
    """The number of a figure's line. Words that name a line which is not there drop out."""
    return f"<{figure.id if figure else 'nothing'}>"


def span(figures: Sequence[Figure]) -> str:
    """Neighbouring lines, as in "(1) and (2)" or "(1) to (5)"."""
    return f"{at(figures[0])} to {at(figures[-1])}" if figures[2:] else listed(map(at, figures))


def by_figure(notes: Mapping[Figure | None, str]) -> dict[str, str]:
    """Footnotes for those of the figures that the folder has, and does not state."""
    return {figure.id: words for figure, words in notes.items() if figure and not figure.source}


def sources(figures: Iterable[Figure]) -> str:
    """The other exhibits that these figures are worked from, even if others are selected."""
    away = (
        operand.exhibit
        for figure in figures
        for operand in figures_in(figure.formula)
        if operand.exhibit not in ("", figure.exhibit)
    )
    return listed(map(exhibit_caption, dict.fromkeys(away)))
