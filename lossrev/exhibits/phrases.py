"""Figures as sentences word them, so that the words follow the numbers."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from lossrev.exhibits.model import Quote, Text
from lossrev.figures import Figure, Unit, figures_in, reach, round_half_up, show, to_date


def long_date(day: date) -> str:
    return f"{day:%B} {day.day}, {day.year}"


def quote(figure: Figure) -> Quote:
    if figure.unit is Unit.DATE:
        return Quote(figure, long_date(to_date(figure.value)))
    if figure.unit is Unit.DOLLARS:
        return Quote(figure, f"{'-' * figure.shown.startswith('-')}${figure.shown.lstrip('-')}")
    return Quote(figure, figure.shown)


def _movement(figure: Figure) -> tuple[Decimal, str]:
    """The change that a factor or percentage stands for, from its value as shown."""
    places = max(figure.shown_places, 2)
    moved = round_half_up(figure.value, places) - (figure.unit is not Unit.PERCENT)
    return moved, show(abs(moved), Unit.PERCENT, places)


def change(figure: Figure) -> Quote:
    """The factor 0.936 as "-6.4%"."""
    moved, size = _movement(figure)
    return Quote(figure, ("+" if moved > 0 else "-" if moved < 0 else "") + size)


def movement(figure: Figure) -> Text:
    """The factor 0.936 as "a decrease of 6.4%"."""
    moved, size = _movement(figure)
    if not moved:
        return (Quote(figure, "no change"),)
    return ("an increase of " if moved > 0 else "a decrease of ", Quote(figure, size))


def limit_side(figure: Figure) -> Quote:
    """Which limit binds, from a figure that is 1, -1 or 0."""
    return Quote(figure, "Upper" if figure.value > 0 else "Lower" if figure.value < 0 else "No")


def follows(result: Figure, *premises: Figure) -> bool:
    """Whether a sentence may derive one figure from others: no override lies on the way."""

    given = set(premises)

    def behind(figure: Figure) -> tuple[Figure, ...]:
        return () if figure in given else figures_in(figure.formula)

    overridden = (f for f in reach([result], behind) if f.override and f not in given)
    return not any(f is result or reach([f], behind) & given for f in overridden)


def ordinal(number: int) -> str:
    suffix = "th" if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(number % 10)
    return f"{number}{suffix or 'th'}"


def listed(items: Iterable[object]) -> str:
    """As in "a, b and c"."""
    *most, last = [str(item) for item in items] or [""]
    return f"{', '.join(most)} and {last}" if most else last
