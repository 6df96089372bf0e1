"""The tab of assumptions: named inputs, and each departure from a formula with its switch."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from lossrev.exhibits import Column, Document, exhibit_caption
from lossrev.exhibits.notes import MARKS, kind_name
from lossrev.figures import (
    Constant,
    Departure,
    Expr,
    Figure,
    Kind,
    Override,
    current,
    evaluate,
    solving,
)
from lossrev.figures.functions import Where
from lossrev.figures.units import places_in
from lossrev.render.xlsx.checks import HOLDS, STALE, all_checks
from lossrev.render.xlsx.looks import Look, number_format
from lossrev.render.xlsx.overview import lay_result
from lossrev.render.xlsx.places import Places
from lossrev.render.xlsx.rewriting import NO_VALUE, OrNoValue
from lossrev.render.xlsx.steps import step
from lossrev.render.xlsx.switches import ALL_ON, OFF, ON, Switch, all_off
from lossrev.render.xlsx.tables import Row, lay_rows
from lossrev.render.xlsx.tabs import FIRST, Book, Content, Link, Live, Spot, Tab, Verbatim

# By kind, in the tab's order: how the name of its switch starts, and the names of its values.
_PREFIXES = {
    Kind.SET: ("use_what_if", "what_if"),
    Kind.SELECTED: ("use_selection", "selected"),
    Kind.CARRIED: ("use_erratum", "filed"),
    Kind.INFERRED: ("use_erratum", "inferred"),
}
_WIDEST_NAME = 48
_VALUE = FIRST + 1
_VALUE_HEADINGS = "Figure", "Value", "In place of", "In use", "Name", "Shown in"


def typed_in_settings(figure: Figure) -> bool:
    """Whether it is an input that stands alone, and not in a table of data."""
    return bool(figure.source and figure.source.file.endswith(".toml"))


class Assumptions:
    """Lays the tab out, and makes it the home of the inputs and values that it lists."""

    def __init__(
        self, book: Book, tab: Tab, document: Document, places: Places, checked: list[Tab]
    ) -> None:
        """`checked` are the tabs that hold solved values."""
        self._book, self.tab, self._homes = book, tab, places.homes
        self.names: dict[Figure, str] = {}
        self.rules: dict[Figure, Expr] = {}  # of overridden figures, with their switches
        self._switches: dict[Departure, Switch] = {}
        self._values: dict[Override, Figure] = {}
        self._beneath: dict[Override, Expr] = {}
        members: dict[Departure, list[tuple[Figure, Override]]] = {}
        overridden = [figure for figure in document.graph if figure.overrides]
        for figure in _as_shown(overridden, places.homes):
            for override in figure.overrides:
                members.setdefault(override.departure, []).append((figure, override))
        departures = sorted(members, key=_order)
        solved = bool(document.graph.searches)

        # The result stays in view. It is laid last, when the cells that it watches are known.
        result_row = tab.top
        tab.top += 2 + bool(departures) + solved
        tab.row = tab.top + 1
        tab.widen(FIRST, 58)
        self._lay_switches(departures)
        self._lay_inputs([figure for figure in document.graph if typed_in_settings(figure)])
        for figure in overridden:
            self.rules[figure] = self._switched(figure)
        for departure, switch in zip(departures, tab.switches, strict=True):
            link = Link("Reason and values", Spot(tab, tab.row, FIRST))
            tab.cells[switch.row, switch.column + 4] = link, Look(indent=1)
            tab.widen(switch.column + 4, 20)
            self._lay_departure(departure, members[departure], switch)

        self.notices = [self._how_many_are_off()] if departures else []
        if solved:
            self.notices.append(all_checks(checked + [tab] * bool(tab.checks)))
        end, tab.row = tab.row, result_row
        lay_result(tab, document.headline, self.notices)
        tab.row = end

    def when_off(self, figure: Figure) -> Iterator[tuple[str, str]]:
        """Each state of a figure's switches but the first, with the number format of its mark."""
        switches = [self._switches[override.departure] for override in figure.overrides]
        marks = ["", *(MARKS[override.departure.kind] for override in figure.overrides)]
        for at in range(len(switches)):
            yield f"={all_off(switches[at:])}", number_format(figure.unit, figure.places, marks[at])

    def _lay_heading(self, title: str, note: str = "") -> None:
        self.tab.start_block()
        self.tab.prose(title, "sheet")
        self.tab.prose(note, "note")

    def _lay_table(self, headings: Sequence[str], rows: Sequence[Row]) -> range:
        tab, top = self.tab, self.tab.row
        lay_rows(tab, [Column(heading) for heading in headings], rows)
        for column, heading in enumerate(headings, FIRST):
            if heading in ("Kind", "Name", "See", "Shown in"):
                tab.cells[top, column] = heading, Look("column", indent=1)
        tab.row += 1
        return tab.tables[-1]

    def _lay_switches(self, departures: Sequence[Departure]) -> None:
        if not departures:
            return
        tab = self.tab
        note = f"Set a switch to {OFF}, and its figures go back to what they would be without it."
        self._lay_heading("Switches", note)
        rows = [Row([each.title, ON, None, None, "", ""]) for each in departures]
        lines = self._lay_table(["Selection or erratum", "Switch", "Kind", "", "Name", "See"], rows)
        for row, departure in zip(lines, departures, strict=True):
            spot = Spot(tab, row, _VALUE)
            name = self._name(f"{_PREFIXES[departure.kind][0]}_{departure.name}", spot)
            self._switches[departure] = switch = Switch(name)
            tab.cells[row, _VALUE] = ON, Look(align="right", ink="switch")
            tab.cells[row, _VALUE + 1] = kind_name(departure), Look(wrap=True, indent=1)
            tab.spans[row, _VALUE + 1] = _VALUE + 2
            tab.switches.append(spot)
            tab.restyled.append((spot, f"={all_off([switch])}", ""))

    def _name(self, wanted: str, spot: Spot) -> str:
        """Name a cell, and say so on its line."""
        name = self._book.name(wanted, spot)
        self.tab.cells[spot.row, _VALUE + 3] = name, Look("note", wrap=True, indent=1)
        self.tab.widen(_VALUE + 3, min(len(name) + 3, _WIDEST_NAME))
        return name

    def _shown_in(self, figure: Figure) -> Link | None:
        home = self._homes.get(figure)
        return Link(home.tab.name, home) if home and home.tab is not self.tab else None

    def _lay_inputs(self, inputs: Sequence[Figure]) -> None:
        if not inputs:
            return
        note = "Tables of data are in blue on their exhibits. No date here moves their years."
        self._lay_heading("Inputs", note)
        rows, first = [], {figure.exhibit: None for figure in inputs}
        in_order = sorted(inputs, key=lambda figure: list(first).index(figure.exhibit))
        for exhibit, figures in groupby(in_order, lambda figure: figure.exhibit):
            rows.append(Row([exhibit_caption(exhibit) if exhibit else "General"], "heading"))
            rows += [Row([f.title, f, None, None, "", self._shown_in(f)]) for f in figures]
        lines = self._lay_table(["Input", "Value", "", "", "Name", "Shown in"], rows)
        for row, line in zip(lines, rows, strict=True):
            if line.cells[1:] and isinstance(figure := line.cells[1], Figure):
                self._house(figure, Spot(self.tab, row, _VALUE), figure.id)

    def _house(self, figure: Figure, spot: Spot, name: str) -> None:
        self._homes[figure], self.names[figure] = spot, self._name(name, spot)

    def _switched(self, figure: Figure) -> Expr:
        """Its formula in the workbook: each override that is on, from the last to the first."""
        rule = figure.own_rule
        if solving(rule) or isinstance(rule, Constant):
            own = Constant(
                evaluate(rule, current) if figure.own_value is None else figure.own_value
            )
            rule = _typed(figure, own)
        for override in figure.overrides:
            alone = figure.rule_without(lambda other, kept=override: other is not kept)  # type: ignore[misc]
            self._values[override], self._beneath[override] = _typed(figure, alone), rule
            rule = Where([self._switches[override.departure], self._values[override], rule])
        return rule

    def _lay_departure(
        self, departure: Departure, members: Sequence[tuple[Figure, Override]], switch: Spot
    ) -> None:
        tab = self.tab
        self._lay_heading(f"{kind_name(departure)}: {departure.title}")
        tab.prose(departure.reason)
        rows = [
            Row([f.title, self._values[o], self._in_place_of(f, o), f, "", self._shown_in(f)])
            for f, o in members
        ]
        lines = self._lay_table(_VALUE_HEADINGS, rows)
        for row, (figure, override) in zip(lines, members, strict=True):
            name = f"{_PREFIXES[departure.kind][1]}_{figure.id.removesuffix('.selected')}"
            self._house(self._values[override], Spot(tab, row, _VALUE), name)
            if isinstance(own := self._beneath[override], Figure) and not own.id:
                self._homes[own] = Spot(tab, row, _VALUE + 1)
            if solving(figure.own_rule) and override is figure.overrides[0]:
                self._lay_check(figure, Spot(tab, row, FIRST + len(_VALUE_HEADINGS)))
        tab.row -= 1
        tab.put(FIRST, Link(f"Its switch is {switch.cell}.", switch), Look("note"))
        tab.row += 2

    def _in_place_of(self, figure: Figure, override: Override) -> Content:
        rule, number = self._beneath[override], number_format(figure.unit, figure.places)
        if isinstance(rule, Figure) and not rule.id:
            return rule
        if not evaluate(rule, current).is_finite():
            return Live(OrNoValue(rule), number, NO_VALUE)
        return Live(rule, number)

    def _lay_check(self, figure: Figure, spot: Spot) -> None:
        """Nothing proves a solved value that was overridden when the workbook was built."""
        off = all_off([self._switches[override.departure] for override in figure.overrides])
        check = Live(Verbatim(f'IF({off},"{STALE}","{HOLDS}")'), text=HOLDS)
        self.tab.cells[spot.row, spot.column] = check, Look(align="center")
        self.tab.widen(spot.column, 9)
        self.tab.checks.append((spot, spot))

    def _how_many_are_off(self) -> Live:
        switches = self.tab.switches
        area = f"{self.tab.prefix}{switches[0].cell}:{switches[-1].cell}"
        off = f'({len(switches)}-COUNTIF({area},"{ON}"))'
        some = f'"Switches that are off: "&{off}&" of {len(switches)}. The text is still as built."'
        return Live(Verbatim(f'IF({off}=0,"{ALL_ON}",{some})'), text=ALL_ON)


def _as_shown(figures: Sequence[Figure], homes: Mapping[Figure, Spot]) -> list[Figure]:
    """In their exhibits' order, so that a column there reads a column here."""
    tabs = list(dict.fromkeys(homes[figure].tab for figure in figures if figure in homes))

    def place(figure: Figure) -> tuple[int, ...]:
        home = homes.get(figure)
        return (tabs.index(home.tab), home.column, home.row) if home else ()

    return sorted(figures, key=place)


def _order(departure: Departure) -> tuple[int, int]:
    return list(_PREFIXES).index(departure.kind), departure.source.line or 0


def _typed(figure: Figure, rule: Expr) -> Figure:
    """A cell that can stand for the figure. A number in it is an input, with all its places."""
    if not isinstance(rule, Constant):
        return step(figure.title, rule, figure.unit, figure.places)
    made = step(figure.title, rule, figure.unit, max(figure.places, places_in(rule.number)))
    made.source = figure.typed_at
    return made
