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
    return as_quoted(figure, figure.shown)


def as_quoted(figure: Figure, shown: str) -> Quote:
    """One of a figure's values, with a dollar sign if it takes one."""
    if figure.unit is Unit.DOLLARS and shown[-1].isdigit():
        return Quote(figure, f"{'-' * shown.startswith('-')}${shown.lstrip('-')}")
    return Quote(figure, shown)


def _places(figure: Figure) -> int:
    return max(figure.shown_places, 2)


def moved(figure: Figure, value: Decimal | None = None) -> Decimal:
    """The change that a factor or percentage stands for, from its value as shown."""
    shown = round_half_up(figure.value if value is None else value, _places(figure))
    return shown - (figure.unit is not Unit.PERCENT)


def _size(figure: Figure, value: Decimal | None = None) -> str:
    return show(abs(moved(figure, value)), Unit.PERCENT, _places(figure))


def change_at(figure: Figure, value: Decimal) -> str:
    """What `change` would say if the figure had another value."""
    by = moved(figure, value)
    return ("+" if by > 0 else "-" if by < 0 else "") + _size(figure, value)


def change(figure: Figure) -> Quote:
    """The factor 0.936 as "-6.4%"."""
    return Quote(figure, change_at(figure, figure.value))


def _by_direction(figure: Figure, up: str, down: str, neither: str) -> Text:
    if not (by := moved(figure)):
        return (Quote(figure, neither),)
    return (up if by > 0 else down, Quote(figure, _size(figure)))


def movement(figure: Figure) -> Text:
    """The factor 0.936 as "a decrease of 6.4%"."""
    return _by_direction(figure, "an increase of ", "a decrease of ", "no change")


def moves(figure: Figure) -> Text:
    """The factor 0.936 as "falls by 6.4%"."""
    return _by_direction(figure, "rises by ", "falls by ", "does not change")


def points(figure: Figure) -> Quote:
    """-8.7% as "8.7 points"."""
    size = _size(figure).removesuffix("%")
    return Quote(figure, f"{size} point{'s' * (size != '1')}")


def percent(figure: Figure) -> Quote:
    """The share 0.524 as "52.4%"."""
    return Quote(figure, show(figure.value, Unit.PERCENT, _places(figure)))


def is_indicated(figure: Figure) -> bool:
    """Whether other figures give its own value. Nothing indicates a neutral default or an input."""
    return bool(figures_in(figure.formula))


def mid_sentence(label: str) -> str:
    """Without its first capital, unless it opens with an abbreviation."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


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


def sentence(text: str) -> str:
    """With a full stop if it has none, as a user's words may not."""
    text = text.strip()
    return text + "." * (bool(text) and text.rstrip("\"'”)")[-1:] not in (".", "?", "!"))
