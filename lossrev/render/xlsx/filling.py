"""Turning the figures on the planned tabs into constants and formulas."""

from collections.abc import Iterable

from lossrev.exhibits.notes import mark
from lossrev.figures import Constant, Figure, current, evaluate, solving
from lossrev.render.xlsx.formulas import Formulas, stored
from lossrev.render.xlsx.looks import Look, number_format
from lossrev.render.xlsx.tabs import Content, Formula, Live, Spot, Tab

_ROOM = 2.5  # characters beside a number, so that an edit does not turn it into ####


def fill(tabs: Iterable[Tab], formulas: Formulas) -> None:
    # No cell changes until all are written: formulas look for the figures that they need.
    filled = [(tab, _filled(tab, formulas)) for tab in tabs]
    for tab, cells in filled:
        tab.cells.update(cells)


def _filled(tab: Tab, formulas: Formulas) -> dict[tuple[int, int], tuple[Content, Look]]:
    cells: dict[tuple[int, int], tuple[Content, Look]] = {}
    for (row, column), (content, look) in tab.cells.items():
        if isinstance(content, Figure):
            written, ink = _figure(content, Spot(tab, row, column), formulas)
            letters = mark(content)
            number = number_format(content.unit, content.shown_places, letters)
            width = len(content.shown) + 2.5 * len(letters)
        elif isinstance(content, Live):
            text = formulas.write(content.formula, Spot(tab, row, column), f"the tab {tab.name}")
            value = content.text or stored(evaluate(content.formula, current))
            written, number = Formula(text, value), content.number
            ink = "reference" if isinstance(content.formula, Figure) else ""
            width = _width(value, number)
        else:
            continue
        cells[row, column] = written, Look(look.style, look.align, False, ink, number)
        tab.widen(column, width * look.scale + _ROOM)
    return cells


def _figure(figure: Figure, spot: Spot, formulas: Formulas) -> tuple[Formula | float, str]:
    """What a figure's cell holds, and its ink."""
    value, home = float(figure), formulas.places.homes[figure]
    if spot != home:
        prefix = "" if home.tab is spot.tab else home.tab.prefix
        return Formula(f"={prefix}{home.cell}", value), "reference"
    if solving(figure.rule):
        return value, "solved"
    if isinstance(figure.rule, Constant) and (figure.override or figure.source):
        return value, "override" if figure.override else "input"
    formula = Formula(formulas.write(figure.rule, spot, figure.title), value)
    return formula, "overriding formula" if figure.override else ""


def _width(value: float | str, number: str) -> float:
    if isinstance(value, str):
        return 0
    if "yyyy" in number:
        return 18
    return len(f"{value:,.0f}") + len(number.split(";")[0].removeprefix("#,##"))
