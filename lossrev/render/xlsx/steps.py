"""Cells that no figure has: the steps of an interpolation, and the parts of long formulas."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import repeat
from textwrap import shorten

from lossrev.exhibits import Column
from lossrev.figures import Constant, Expr, Figure, Unit, current, entry, evaluate, row_of, where
from lossrev.figures.lookups import LookUp
from lossrev.figures.wording import Naming
from lossrev.methods.off_age import Interpolated, between
from lossrev.render.xlsx.looks import Look
from lossrev.render.xlsx.places import Places
from lossrev.render.xlsx.tables import lay_rows
from lossrev.render.xlsx.tabs import FIRST, Spot, Tab

_BY_TITLE = Naming(lambda figure: figure.title, longest=4)
_STEPS = "Age", "Row", "Earlier age", "Later age", "Earlier factor", "Later factor", "Factor"
_LISTED = FIRST + len(_STEPS) + 2  # the column where the table that they read starts


def step(label: str, formula: Expr, unit: Unit = Unit.NUMBER, places: int = 0) -> Figure:
    """A figure of the workbook's own. It has no id."""
    made = Figure("", label, (), "", unit, places, False, formula, None)
    made.rule, made.value = formula, evaluate(formula, current)
    return made


def _column(labels: Iterable[str], items: Sequence[Expr]) -> list[Figure]:
    """A figure keeps its own look, a year has no comma, and small fractions show four places."""
    steps = list(map(step, labels, items))
    values = [each.value for each in steps if each.value.is_finite()]
    whole = all(v == int(v) for v in values) or any(abs(v) > 1000 for v in values)
    for made, item in zip(steps, items, strict=True):
        if isinstance(item, Figure):
            made.unit, made.places = item.unit, item.shown_places
        else:
            made.unit = Unit.FACTOR if isinstance(item, Constant) else Unit.NUMBER
            made.places = 0 if whole else 4
    return steps


class Steps:
    """Lays steps down as formulas ask for them. `unwritten` are their columns, yet to be filled."""

    def __init__(self, parts: Tab, interpolation: Tab, places: Places) -> None:
        self._parts, self._interpolation, self._homes = parts, interpolation, places.homes
        self._gathered: dict[tuple[Hashable, ...], list[Figure]] = {}
        self.unwritten: list[list[Spot]] = []
        parts.widths |= {FIRST: 90}

    def _lay(self, tab: Tab, column: int, figures: Sequence[Figure]) -> None:
        spots = [Spot(tab, row, column) for row in range(tab.row, tab.row + len(figures))]
        for spot, figure in zip(spots, figures, strict=True):
            tab.cells[spot.row, column] = figure, Look(align="right")
            self._homes[figure] = spot
        self.unwritten.append(spots)

    def gather(self, lists: Sequence[Sequence[Expr]], purpose: str) -> list[list[Figure]]:
        """Lists of one length as columns side by side, or as they were laid before."""
        keys = [tuple(x.number if isinstance(x, Constant) else x for x in each) for each in lists]
        new = {
            key: each for key, each in zip(keys, lists, strict=True) if key not in self._gathered
        }
        if new:
            tab = self._parts
            tab.start_block()
            tab.prose(f"For {purpose}", "caption")
            labels = [_label(items) for items in zip(*lists, strict=True)]
            for column, (key, items) in enumerate(new.items(), FIRST + 1):
                self._gathered[key] = _column(labels, items)
                self._lay(tab, column, self._gathered[key])
            for label in labels:
                tab.put(FIRST, label, Look(wrap=True))
                tab.row += 1
            tab.row += 1
        return [self._gathered[key] for key in keys]

    def interpolate(
        self, look_ups: Sequence[LookUp], line: Interpolated, labels: Sequence[str], place: str
    ) -> list[Expr]:
        """A line of steps for each look-up in one table of factors, which stands beside them."""
        tab = self._interpolation
        if not tab.tables:
            headings = [Column(name, "Steps") for name in _STEPS]
            listed = [Column(name, "Listed") for name in ("Age", "Factor")]
            lay_rows(tab, [Column("Figure"), *headings, Column(""), *listed], [])
            tab.top = tab.row
            tab.widen(FIRST, 64)
        tab.start_block()
        tab.prose(f"{place}: between two listed ages, {line.line}", "caption")
        ages = _column(repeat("Age"), look_ups[0].keys)
        factors = _column(repeat("Factor"), look_ups[0].column)
        self._lay(tab, _LISTED, ages)
        self._lay(tab, _LISTED + 1, factors)
        lines = [_interpolated(each.key, ages, factors, line) for each in look_ups]
        for column, figures in enumerate(zip(*lines, strict=True), FIRST + 1):
            self._lay(tab, column, figures)
        for row, label in enumerate(labels, tab.row):
            tab.cells[row, FIRST] = label, Look(wrap=True)
        tab.row += max(len(lines), len(ages)) + 1
        return [steps[-1] for steps in lines]


def _interpolated(
    key: Expr, ages: Sequence[Figure], factors: Sequence[Figure], line: Interpolated
) -> list[Figure]:
    age = step("Age", key, places=1)
    row = step("Row", row_of(age, ages, "the table"))
    a, b = (step("Age", entry(ages, at)) for at in (row, row + 1))
    places = max(factor.places for factor in factors)
    at_a, at_b = (step("Factor", entry(factors, at), Unit.FACTOR, places) for at in (row, row + 1))
    off_age = between(age, (a, at_a), (b, at_b), line.how)
    factor = where(age.equals(a), at_a, where(age.equals(b), at_b, off_age))
    return [age, row, a, b, at_a, at_b, step("Factor", factor, Unit.FACTOR, places + 1)]


def _label(items: Sequence[Expr]) -> str:
    words = (item.words(_BY_TITLE) for item in items if not isinstance(item, Constant))
    return shorten("; ".join(words), 250, placeholder=" …") or "Fixed by the method"
