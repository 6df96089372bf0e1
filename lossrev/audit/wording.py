"""How the reviewer's tools write values, changes and lists of figures."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from lossrev.exhibits import Quote
from lossrev.exhibits.phrases import mid_sentence
from lossrev.figures import Figure, Unit, show

_MOST_LISTED = 6


def linked(figure: Figure) -> Quote:
    """A cell that follows a figure, which keeps its formula and its notes on its own sheet."""
    return Quote(figure, figure.shown)


def as_value(value: Decimal, like: Figure) -> str:
    return show(value, like.unit, like.places)


def fine_places(like: Figure) -> int:
    """A change in a factor is shown to one more place than the factor, or most would vanish."""
    return like.places + (like.unit in (Unit.FACTOR, Unit.PERCENT))


def as_change(change: Decimal, like: Figure, places: int | None = None) -> str:
    """With its sign. A date changes by days."""
    unit = Unit.NUMBER if like.unit is Unit.DATE else like.unit
    text = show(change, unit, fine_places(like) if places is None else places)
    return f"+{text}" if change.is_finite() and change > 0 and text.strip("0.%") else text


class Names:
    """Names several figures in a sentence that says only once what they have in common."""

    def __init__(self, figures: Sequence[Figure]) -> None:
        self._shared = [c for c in figures[0].context if all(c in f.context for f in figures)]

    def __call__(self, figure: Figure) -> str:
        label = mid_sentence(figure.label)
        own = ", ".join(part for part in figure.context if part not in self._shared)
        return f"{label} ({own})" if own else label

    def sentence(self, text: str) -> str:
        whole = f"{', '.join(self._shared)}: {text}." if self._shared else f"{text}."
        return whole[0].upper() + whole[1:]


def several(texts: Iterable[str], separator: str = "; ") -> str:
    listed = list(texts)
    more = len(listed) - _MOST_LISTED
    return separator.join(listed[:_MOST_LISTED] + [f"and {more:,} more"] * (more > 0))
