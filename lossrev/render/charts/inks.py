"""One colour for one thing, in every chart of every folder, on the page and in the workbook."""

import re
from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple, TypeVar

from lossrev.exhibits import Series

T = TypeVar("T")


class Ink(NamedTuple):
    colour: str
    tint: str


BLUE, ORANGE = Ink("#1f66ad", "#bcd5ee"), Ink("#c0571a", "#f2cfb6")
GOLD, PURPLE = Ink("#b08300", "#ece0b4"), Ink("#7b4b94", "#dfd0e8")
GREEN, RED = Ink("#2a7f62", "#d3eae1"), Ink("#a82f4d", "#eec9d2")
NAVY, GREY = Ink("#233a54", "#dbe2ea"), Ink("#6b7482", "#e9ebee")
TEAL, OLIVE, BROWN = Ink("#0d8fa3", "#c5e8ed"), Ink("#6f8a1c", "#dfe9bd"), Ink("#80553c", "#e3d3c9")
RISE, FALL, RESULT = RED, GREEN, NAVY

_CHOSEN = r"\bused\b|^selected|^this study|^change$"
# By the words of a series' name; the first that fits. A method takes its measure's colour.
_THINGS = {
    _CHOSEN: RESULT,
    r"^paid\b|^payments": BLUE,
    r"^incurred\b|^restated incurred": ORANGE,
    r"\bcase reserves": GOLD,
    r"\bibnr": PURPLE,
    r"^(net )?reserves|^ultimate|^retained": NAVY,
    r"^actual|^each year|^prior": GREY,
    r"^increase|^upper": RISE,
    r"^decrease|^lower": FALL,
    r"^present value|^discounted|exponential": TEAL,
    r"retention|linear": OLIVE,
    r"expense|\bulae|assessment": BROWN,
    r"^premium": GREEN,
}
_OTHERS = (NAVY, TEAL, OLIVE, RED, BROWN, GREEN, GREY)  # never those of paid, incurred and reserves
# Which fill a bar has, or which shape a marker. Each is the same wherever the thing is drawn.
_METHODS = {r"\w development": 0, "bornhuetter": 1, "cape cod": 2, "benktander": 3}
_FILLS = {r"^paid\b|^payments|^prior": 1, r"\bcase reserves|^selected": 0, r"\bibnr": 2}


def _first(table: dict[str, T], name: str) -> T | None:
    return next((table[words] for words in table if re.search(words, name.lower())), None)


def inks(series: Sequence[Series]) -> list[Ink]:
    """Other series, such as years, take in turn the colours that the chart has not used."""
    own = [_first(_THINGS, each.name) for each in series]
    spare = cycle([ink for ink in _OTHERS if ink not in own] or _OTHERS)
    return [ink or next(spare) for ink in own]


def is_chosen(series: Series) -> bool:
    """What was selected or used, among what it was chosen from."""
    return bool(re.search(_CHOSEN, series.name.lower()))


def own_variant(series: Series) -> int | None:
    return _first(_METHODS | _FILLS if series.style in ("bars", "stack") else _METHODS, series.name)
