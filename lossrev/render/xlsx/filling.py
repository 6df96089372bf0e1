"""Turning the figures on the planned tabs into constants and formulas."""

import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from lossrev.exhibits.notes import mark
from lossrev.figures import Constant, Figure, Unit, current, evaluate, solving
from lossrev.render.xlsx.assumptions import Assumptions
from lossrev.render.xlsx.formulas import Formulas, Wanted, anchored
from lossrev.render.xlsx.looks import Look, number_format
from lossrev.render.xlsx.tabs import FIRST, Content, Formula, Live, Spot, Tab

_ROOM = 2.5  # characters beside a number, so that an edit does not turn it into ####
_ROOM_TO_TYPE = {
    Unit.PERCENT: 4,
    Unit.FACTOR: 3,
}  # places, so that 4.25% over 5% is not shown as 4%
_NUMBER = re.compile(r"[\d.]+|\(-[\d.]+\)")

_Filled = tuple[Spot, Content, Look]


def fill(tabs: Iterable[Tab], formulas: Formulas, assumptions: Assumptions) -> None:
    # No cell changes until all are written: formulas look for the figures that they need.
    filled: list[_Filled] = []
    for tab in tabs:
        for column in _columns(tab):
            filled += _filled(column, formulas, assumptions)
    for column in formulas.steps.unwritten:  # which grows, since a step may need steps
        filled += _filled(column, formulas, assumptions)
    for (tab, row, at), content, look in filled:
        tab.cells[row, at] = content, look


def _columns(tab: Tab) -> Iterable[list[Spot]]:
    """The cells to fill in each column of each table. Any other stands alone."""
    tops = {row: rows.start for rows in tab.tables for row in rows}
    columns: dict[tuple[int, int], list[Spot]] = {}
    for (row, column), (content, _) in tab.cells.items():
        if isinstance(content, Figure | Live):
            columns.setdefault((tops.get(row, row), column), []).append(Spot(tab, row, column))
    return columns.values()


def _filled(
    spots: Sequence[Spot], formulas: Formulas, assumptions: Assumptions
) -> Iterator[_Filled]:
    tab, _, column = spots[0]
    cells = [(spot, *tab.cells[spot.row, column]) for spot in spots]
    wanted: list[Wanted] = []
    texts: dict[Spot, str] = {}
    for spot, content, _ in cells:
        if isinstance(content, Live):
            label = tab.cells.get((spot.row, FIRST), ("",))[0]
            wanted.append(Wanted(content.formula, spot, label if isinstance(label, str) else ""))
        elif isinstance(content, Figure):
            rule = assumptions.rules.get(content, content.rule)
            if spot != formulas.places.homes[content]:
                texts[spot] = formulas.reference(content, spot)
            elif type(rule) is not Constant and not solving(rule):
                wanted.append(Wanted(rule, spot, content.title))
    if wanted:
        texts.update(zip((each.at for each in wanted), formulas.column(wanted), strict=True))
    in_order = [spot for spot in spots if spot in texts and not _NUMBER.fullmatch(texts[spot])]
    texts = dict(zip(in_order, anchored([texts[spot] for spot in in_order]), strict=True))

    widest = 0.0
    for spot, content, look in cells:
        if isinstance(content, Figure):
            letters = mark(content)
            value, ink = (
                _stored(content.value),
                _ink(content, spot == formulas.places.homes[content]),
            )
            places = content.shown_places
            if content.source and spot.tab is assumptions.tab:
                places = max(places, _ROOM_TO_TYPE.get(content.unit, 0))
            number = number_format(content.unit, places, letters)
            width = len(content.shown) + 2.5 * len(letters)
            if content.overrides:
                tab.restyled += [(spot, *state) for state in assumptions.when_off(content)]
        else:
            assert isinstance(content, Live)
            value = content.text or _stored(evaluate(content.formula, current))
            number, ink = content.number, "reference" if isinstance(content.formula, Figure) else ""
            width = _width(value, number)
        written = Formula(f"={texts[spot]}", value) if spot in texts else value
        yield spot, written, Look(look.style, look.align, False, ink, number)
        widest = max(widest, width * look.scale + _ROOM)
    tab.widen(column, widest)


def _ink(figure: Figure, at_home: bool) -> str:
    if not at_home or (not figure.id and isinstance(figure.rule, Figure)):
        return "reference"
    if figure.overrides:
        return "switched"
    return "solved" if solving(figure.rule) else "input" if figure.source else ""


def _stored(value: Decimal) -> float | str:
    return float(value) if value.is_finite() else "#N/A"


def _width(value: float | str, number: str) -> float:
    if isinstance(value, str):
        return 0
    if "yyyy" in number:
        return 18
    return len(f"{value:,.0f}") + len(number.split(";")[0].removeprefix("#,##"))
