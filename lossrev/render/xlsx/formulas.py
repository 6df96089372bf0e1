"""Formulas written over the cells where figures stand, a column at a time.

Lines that have the same formula are arranged together, so that one can be filled down the rest.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from decimal import Decimal
from functools import reduce
from itertools import pairwise
from typing import NamedTuple, cast

from lossrev.figures import Condition, Expr, Figure, sum_product, total, where
from lossrev.figures.expressions import Add, Cells, Multiply, Values, Wording
from lossrev.figures.functions import Function, Sum, Where
from lossrev.figures.lookups import LookUp
from lossrev.render.xlsx.floats import Guards
from lossrev.render.xlsx.places import DOWN, Places, Range
from lossrev.render.xlsx.rewriting import interpolation_in, parts, rebuilt, shape, simplified
from lossrev.render.xlsx.steps import Steps
from lossrev.render.xlsx.tabs import Spot

_LONGEST_FORMULA = 300
_LONGEST_LIST = 200  # characters of a function's arguments
_MOST_TERMS = 8  # written out as a + b + c
_FEW = 2  # arguments, which are read by name; more are read as ranges
# An address, but not a tab's name or a text that looks like one.
_ADDRESS = re.compile(r"""('(?:[^']|'')*'|"[^"]*")|\b([A-Z]{1,3})(\d+)\b""")


class Wanted(NamedTuple):
    """A formula that a cell needs, and what to call it if it takes steps."""

    formula: Expr
    at: Spot
    title: str


class Formulas:
    def __init__(
        self, places: Places, names: Mapping[Figure, str], guards: Guards, steps: Steps
    ) -> None:
        self.places, self.steps, self._names, self._guards = places, steps, names, guards

    def reference(self, figure: Figure, at: Spot) -> str:
        """To a figure's home, from another cell that shows it."""
        home = self.places.homes[figure]
        return self._names.get(figure) or _range((home, home), at)

    def column(self, wanted: Sequence[Wanted]) -> list[str]:
        plain = [simplified(each.formula) for each in wanted]
        guarded = self._guards.guarded(
            [where(x, 1, 0) if type(x) is Condition else x for x in plain]
        )
        alike: dict[Hashable, list[int]] = {}
        for at, formula in enumerate(guarded):
            alike.setdefault(shape(formula), []).append(at)
        texts = [""] * len(wanted)
        for members in alike.values():
            views = [_CellsFrom(self, wanted[at]) for at in members]
            formulas = self._arranged([guarded[at] for at in members], views)
            written = _written(formulas, views)
            if not all(map(_fits, written)):
                written = _written(self._shortened(formulas, views), views)
            for at, text in zip(members, written, strict=True):
                texts[at] = text
        return texts

    def _arranged(self, formulas: Sequence[Expr], views: Sequence[_CellsFrom]) -> Sequence[Expr]:
        """Formulas of one shape, with their names, their sums and their interpolations."""
        first = formulas[0]
        if isinstance(first, Figure):
            return self._cited(cast("Sequence[Figure]", formulas), views)
        if line := interpolation_in(first):
            titles, place = [view.title for view in views], views[0].at.tab.name
            return self.steps.interpolate(cast("Sequence[LookUp]", formulas), line, titles, place)
        if isinstance(first, Sum) and any(term.args for term in first.args):
            return self._sums(formulas, views)
        if not (inner := parts(first)):
            return formulas
        in_ranges = _is_a_list(first) and len(inner) > _FEW
        columns = [
            column if in_ranges and not column[0].args else self._arranged(column, views)
            for column in zip(*map(parts, formulas), strict=True)
        ]
        return list(map(rebuilt, formulas, zip(*columns, strict=True)))

    def _cited(self, figures: Sequence[Figure], views: Sequence[_CellsFrom]) -> Sequence[Expr]:
        """Each as the cell that filling down would read, or else by name, or else the nearest."""
        names, users = self._names, [view.at for view in views]
        has_choice = figures[1:] and any(map(self.places.is_shown_twice, figures))
        if not has_choice and names.keys().isdisjoint(figures):
            return figures
        spots = self.places.in_step(figures, users)
        ways = ((f, spot or names.get(f)) for f, spot in zip(figures, spots, strict=True))
        return [_Cited(figure, way) if way else figure for figure, way in ways]

    def _sums(self, sums: Sequence[Expr], views: Sequence[_CellsFrom]) -> Sequence[Expr]:
        """A sum of more than cells: SUMPRODUCT, or a + b, or the SUM of a column of steps."""
        terms = sums[0].args
        if len(terms) > _FEW and all(type(term) is Multiply for term in terms):
            sides = [list(zip(*(term.args for term in each.args), strict=True)) for each in sums]
            if all(self.places.ranges_of(s, view.at) for s, view in zip(sides, views, strict=True)):
                return [sum_product(*each) for each in sides]
        cells = [at for at, term in enumerate(terms) if isinstance(term, Figure)]
        if len(cells) > _FEW:
            others = [at for at in range(len(terms)) if at not in cells]
            lists = [
                [Sum(x.args[at] for at in cells), *(x.args[at] for at in others)] for x in sums
            ]
        else:
            lists = [list(each.args) for each in sums]
        if len(lists[0]) > _MOST_TERMS:
            return [total(view.gathered(each)) for each, view in zip(lists, views, strict=True)]
        return self._arranged([reduce(Add, each) for each in lists], views)

    def _shortened(self, formulas: Sequence[Expr], views: Sequence[_CellsFrom]) -> Sequence[Expr]:
        """The formulas with their longest parts moved to cells of their own."""
        if all(map(_fits, _written(formulas, views))):
            return formulas
        if _is_a_list(formulas[0]) and len(formulas[0].args) > _FEW:
            return [rebuilt(x, v.gathered(x.args)) for x, v in zip(formulas, views, strict=True)]
        columns = [self._shortened(each, views) for each in zip(*map(parts, formulas), strict=True)]
        lengths = [max(map(len, _written(column, views))) for column in columns]
        for at in sorted(range(len(columns)), key=lambda at: -lengths[at]):
            formulas = list(map(rebuilt, formulas, zip(*columns, strict=True)))
            if all(map(_fits, _written(formulas, views))):
                return formulas
            columns[at] = views[0].gathered(columns[at])
        return list(map(rebuilt, formulas, zip(*columns, strict=True))) or formulas


def anchored(column: Sequence[str]) -> list[str]:
    """With $ in each address that a formula shares with the like one above or below it."""
    if len(column) < 2:
        return list(column)
    split = [_ADDRESS.split(text) for text in column]  # text, quoted, letters, row, text ...
    alike: dict[Hashable, list[list[str]]] = {}
    for pieces in split:
        alike.setdefault((*pieces[::4], *pieces[1::4]), []).append(pieces)
    for members in alike.values():
        for at in range(2, len(members[0]), 4):
            if members[0][at]:
                shared = [(a, b) for a, b in pairwise(members) if a[at : at + 2] == b[at : at + 2]]
                for pair in shared:
                    for pieces in pair:
                        pieces[at] = f"${pieces[at].strip('$')}$"
    return ["".join(filter(None, pieces)) for pieces in split]


def _is_a_list(formula: Expr) -> bool:
    return isinstance(formula, Function) and not isinstance(formula, Where)


def _written(formulas: Sequence[Expr], views: Sequence[_CellsFrom]) -> list[str]:
    return [formula.excel(view) for formula, view in zip(formulas, views, strict=True)]


def _fits(text: str) -> bool:
    """Even with its equals sign, and with every address anchored."""
    if len(text) < _LONGEST_FORMULA / 2:
        return True
    return len(text) + 2 * sum(bool(row) for *_, row in _ADDRESS.findall(text)) < _LONGEST_FORMULA


class _Cited(Expr):
    """A figure by its name, or by the address that is chosen for it."""

    __slots__ = ("figure", "way")

    def __init__(self, figure: Figure, way: str | Spot) -> None:
        self.args, self.figure, self.way = (), figure, way

    def compute(self, value: Values) -> Decimal:
        return value(self.figure)

    def words(self, wording: Wording) -> str:
        return wording.name(self.figure)

    def excel(self, cells: Cells) -> str:
        assert isinstance(cells, _CellsFrom)
        return self.way if isinstance(self.way, str) else _range((self.way, self.way), cells.at)


class _CellsFrom:
    """The workbook as one cell's formula sees it."""

    def __init__(self, formulas: Formulas, wanted: Wanted) -> None:
        self._steps, self._places = formulas.steps, formulas.places
        self.at, self.title = wanted.at, wanted.title

    def address(self, figure: Figure) -> str:
        spot = self._places.nearest(figure, self.at)
        return spot.cell if spot.tab is self.at.tab else spot.tab.prefix + spot.cell

    def arguments(self, items: Sequence[Expr]) -> str:
        pieces: list[Expr | list[Spot]] = []
        for item in items:
            if not isinstance(item, Figure):
                pieces.append(item)
                continue
            spot = self._places.nearest(item, self.at)
            if pieces and isinstance(run := pieces[-1], list) and _continues(run, spot):
                run.append(spot)
            else:
                pieces.append([spot])
        text = ",".join(
            piece.excel(self) if isinstance(piece, Expr) else _range((piece[0], piece[-1]), self.at)
            for piece in pieces
        )
        is_long = len(text) > _LONGEST_LIST and len(items) > _FEW
        return self.blocks(items)[0] if is_long else text

    def blocks(self, *lists: Sequence[Expr]) -> list[str]:
        if not (ranges := self._places.ranges_of(lists, self.at)):
            found = [self._places.range_of(items, self.at, DOWN) for items in lists]
            missing = [items for items, ends in zip(lists, found, strict=True) if not ends]
            homes = self._places.homes
            new = ((homes[x[0]], homes[x[-1]]) for x in self._steps.gather(missing, self._purpose))
            ranges = [ends or next(new) for ends in found]
        return [_range(ends, self.at) for ends in ranges]

    def gathered(self, items: Sequence[Expr]) -> Sequence[Expr]:
        return self._steps.gather([items], self._purpose)[0]

    @property
    def _purpose(self) -> str:
        return f"{self.at.tab.name}, {self.at.cell}: {self.title}".removesuffix(": ")


def _range(ends: Range, at: Spot) -> str:
    one, other = ends
    prefix = "" if one.tab is at.tab else one.tab.prefix
    return prefix + (one.cell if one == other else f"{min(ends).cell}:{max(ends).cell}")


def _continues(run: list[Spot], spot: Spot) -> bool:
    last = run[-1]
    step = spot.row - last.row, spot.column - last.column
    if spot.tab is not last.tab or abs(step[0]) + abs(step[1]) != 1:
        return False
    return len(run) == 1 or step == (last.row - run[-2].row, last.column - run[-2].column)
