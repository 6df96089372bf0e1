"""SVG's few shapes, and the pens that tell series apart on a black and white page too."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple, TypeAlias
from urllib.parse import quote

from lossrev.figures import Figure
from lossrev.render.charts.inks import Ink

Spot: TypeAlias = tuple[float, float]

WIDTH = 660
LEADING = 14
INK, MUTED, GRID = "#1c2430", "#566070", "#dde1e7"
_DASHES = ("7 4", "2 3", "9 3 2 3", "13 4")
_SHAPES = (
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
    "m-2.7-2.7h5.4v5.4h-5.4z",
    "m0-3.6l3.4 6h-6.8z",
    "m0-3.8l3.8 3.8-3.8 3.8-3.8-3.8z",
    "m0 3.6l3.4-6h-6.8z",
    "m-3-3l6 6m0-6l-6 6",
    "m-4 0h8m-4-4v8",
)
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def inert(words: str) -> str:
    return escape(_NOT_IN_XML.sub(" ", words))


def width_of(words: str) -> float:
    """A generous guess, since the reader's font is not known."""
    return sum(3.9 if c in " .,:'-()iljtf" else 8.6 if c.isupper() else 6.9 for c in words)


def text(spot: Spot, words: str, anchor: str = "start", fill: str = MUTED, turn: int = 0) -> str:
    """One line of text, whose middle is level with the spot."""
    x, y = spot
    turned = f' transform="rotate({turn} {x:.1f} {y:.1f})"' if turn else ""
    place = f'x="{x:.1f}" y="{y + 4:.1f}" text-anchor="{anchor}"{turned}'
    return f'<text {place} fill="{fill}">{inert(words)}</text>' if words else ""


def stroke(spots: Sequence[Spot], colour: str, width: float = 1, dashes: str = "") -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in spots)
    style = f'stroke="{colour}" stroke-width="{width:.1f}"'
    style += f' stroke-dasharray="{dashes}"' if dashes else ""
    return f'<polyline points="{points}" fill="none" {style}/>'


def link(figure: Figure | None, drawn: str) -> str:
    return f'<a href="#{quote(figure.id)}">{drawn}</a>' if figure else drawn


def target(spot: Spot) -> str:
    """What a pointer hits at a point. The page's style leaves it unseen until then."""
    return f'<circle cx="{spot[0]:.1f}" cy="{spot[1]:.1f}" r="4.5"/>'


class Pen(NamedTuple):
    """`variant` picks a bar's fill, a marker's shape or a curve's dashes."""

    ink: Ink
    variant: int

    @property
    def colour(self) -> str:
        return self.ink.colour

    def markers(self, spots: Iterable[Spot], *, hollow: bool = False) -> str:
        shape = _SHAPES[self.variant % len(_SHAPES)]
        path = "".join(f"M{x:.1f} {y:.1f}{shape}" for x, y in spots)
        fill = 'fill="#fff" fill-opacity="0.7"' if hollow else f'fill="{self.colour}"'
        return f'<path d="{path}" {fill} stroke="{self.colour}" stroke-width="1.2"/>'

    def dashed(self, spots: Sequence[Spot]) -> str:
        return stroke(spots, self.colour, 1.6, _DASHES[self.variant % len(_DASHES)])

    def bar(self, corner: Spot, opposite: Spot) -> str:
        """Solid, pale, or striped one way or the other."""
        (left, right), (top, bottom) = map(sorted, zip(corner, opposite, strict=True))
        tint = self.ink.tint
        fill = (self.colour, tint, tint, "#fff")[self.variant % 4]
        box = f'x="{left:.1f}" y="{top:.1f}" width="{right - left:.1f}" height="{bottom - top:.1f}"'
        drawn = f'<rect {box} fill="{fill}" stroke="{self.colour}" stroke-width="0.8"/>'
        # A dashed line as wide as the bar makes stripes, where a pattern would need an id.
        x, y = (left + right) / 2, (top + bottom) / 2
        if self.variant % 4 == 2:
            drawn += stroke([(x, bottom), (x, top)], self.colour, right - left, "1 3")
        elif self.variant % 4 == 3:
            drawn += stroke([(left, y), (right, y)], self.colour, bottom - top, "1 3")
        return drawn
