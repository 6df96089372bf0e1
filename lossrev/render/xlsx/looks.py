"""How cells look: fonts, the colours that tell inputs from formulas, and number formats."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

from lossrev.figures import Unit

FONT = {"font_name": "Arial", "font_size": 10}
NAVY, GREY, RULE = "#1F3A5F", "#595959", "#BFC7D1"
ALARM = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#C00000"}
THROWN = {"font_color": "#9C0006", "bg_color": "#FFE1DE"}

_HEADING = {"bold": True, "font_color": NAVY, "bg_color": "#E8EDF3", "valign": "bottom"}
STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "title": {"bold": True, "font_size": 14, "font_color": NAVY},
    "answer": {"bold": True, "font_size": 14},
    "sheet": {"bold": True, "font_size": 12, "font_color": NAVY, "bottom": 2, "border_color": NAVY},
    "caption": {"bold": True, "font_color": NAVY},
    "banner": {"bold": True, "font_color": "#9C0006", "bg_color": "#FFE1DE"},
    "notice": {"italic": True, "bg_color": "#F2F5F8"},
    "note": {"font_size": 9, "font_color": GREY},
    "group": _HEADING | {"bottom": 1, "border_color": RULE},
    "column": _HEADING,
    "number": _HEADING | {"bold": False, "font_size": 9, "font_color": GREY},
    "heading": {"bold": True, "italic": True},
    "total": {"bold": True, "top": 1, "border_color": GREY},
    "result": {"bold": True, "bg_color": "#F2F5F8"},
}
INKS: dict[str, dict[str, Any]] = {
    "": {},
    "input": {"font_color": "#0000FF"},
    "reference": {"font_color": "#00703C"},
    "switch": {"font_color": "#0000FF", "bold": True, "border": 1, "border_color": GREY},
    "switched": {"bg_color": "#FFF2CC"},
    "solved": {"font_color": "#0000FF", "bg_color": "#E6DFF2"},
    "link": {"font_color": NAVY, "underline": 1},
}
_SCALES: dict[str, float] = {
    name: style.get("font_size", 10) / 10 * (1.07 if style.get("bold") else 1)
    for name, style in STYLES.items()
}


class Look(NamedTuple):
    style: str = "plain"
    align: str = "left"
    wrap: bool = False
    ink: str = ""
    number: str = ""
    indent: int = 0

    @property
    def scale(self) -> float:
        """The width of its characters against those of plain text."""
        return _SCALES[self.style]

    @property
    def properties(self) -> dict[str, Any]:
        placing = {"align": self.align, "valign": "top", "text_wrap": self.wrap}
        extras = {"indent": self.indent, "num_format": self.number}
        chosen = {name: value for name, value in extras.items() if value}
        return placing | chosen | STYLES[self.style] | INKS[self.ink]


@lru_cache(maxsize=1 << 12)
def width_of(text: str, look: Look) -> float:
    """In digits, as a column's width is. Words are narrower, and Excel draws them a little wide."""
    wide = len(text) - sum(map(text.count, " .,ijlftr()"))
    return (0.58 * len(text) + 0.5 * wide) * look.scale + 1.5 * look.indent


@cache
def number_format(unit: Unit, places: int, mark: str = "") -> str:
    """A mark is part of the format, so the cell stays a number. It leads, so digits align."""
    lead = f'"{mark}  "' if mark else ""
    if unit is Unit.DATE:
        return f"{lead}mmm d, yyyy"
    decimals = min(places - 2 * (unit is Unit.PERCENT), 15)
    digits = ("0" if unit is Unit.FACTOR else "#,##0") + ("." + "0" * decimals) * (decimals > 0)
    digits += "%" * (unit is Unit.PERCENT)
    return f"{lead}{digits};{lead}-{digits}" if mark else digits
