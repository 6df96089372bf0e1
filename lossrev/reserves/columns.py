"""Columns of figures, so that a calculation reads like a footnote: `case = incurred - paid`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeAlias, TypeVar

from lossrev.figures import Bounds, Expr, Figure, Ledger, Operand, Unit, record, total
from lossrev.figures.ledger import Entry
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.methods.guards import quotient
from lossrev.reserves.cells import by_year
from lossrev.tables import Table

E = TypeVar("E", bound=Expr, covariant=True)
Term: TypeAlias = "Mapping[int, Expr] | Operand | None"  # None drops out of the formula
RowBounds: TypeAlias = Bounds | Mapping[int, Bounds] | None

_COUNT = NOT_NEGATIVE.warned


class Formulas(Mapping[int, E]):
    """A formula for each row. Arithmetic goes row by row, over the rows that both sides have."""

    def __init__(self, rows: Mapping[int, E]) -> None:
        self._rows = rows

    def __getitem__(self, row: int) -> E:
        return self._rows[row]

    def __iter__(self) -> Iterator[int]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __add__(self, other: Term) -> Formulas[Expr]:
        return each(operator.add, self, other)

    def __sub__(self, other: Term) -> Formulas[Expr]:
        return each(operator.sub, self, other)

    def __mul__(self, other: Term) -> Formulas[Expr]:
        return each(operator.mul, self, other)

    def __truediv__(self, other: Term) -> Formulas[Expr]:
        return each(operator.truediv, self, other)


def each(formula: Callable[..., Expr], *terms: Term) -> Formulas[Expr]:
    """A formula applied row by row. A term that is no column is the same in every row."""
    columns = [term for term in terms if isinstance(term, Mapping)]

    def arguments(row: int) -> list[Any]:
        return [term[row] if isinstance(term, Mapping) else term for term in terms]

    shared = [row for row in columns[0] if all(row in column for column in columns)]
    return Formulas({row: formula(*arguments(row)) for row in shared})


class Column(Formulas[Figure]):
    """Figures of one kind, a row each, and perhaps one more at the foot."""

    def __init__(self, label: str, rows: Mapping[int, Figure], foot: Figure | None = None) -> None:
        super().__init__(rows)
        self.label = label
        self.foot = foot

    @property
    def total(self) -> Figure:
        assert self.foot is not None, f"{self.label} has no total"
        return self.foot

    def titled(self, label: str) -> Column:
        """The same figures under another heading."""
        return Column(label, self, self.foot)


def repeated(figure: Figure | None, rows: Iterable[int]) -> Column:
    """One assumption beside every row, so that a footnote can name it. Empty if there is none."""
    return Column(figure.label, dict.fromkeys(rows, figure)) if figure else Column("", {})


Grid: TypeAlias = Mapping[int, Mapping[int, Figure]]  # for each age, a column of years


@record
class Book:
    """Enters columns in a ledger, under the ids `<prefix>.<row>.<name>`.

    `rows` has each row's name on the page.
    """

    ledger: Ledger
    rows: Mapping[int, str]
    pinned: bool = False  # everything stays on one exhibit, whichever is named later

    def within(self, name: str | int, context: str = "", exhibit: str = "") -> Book:
        """`exhibit` is a key of [exhibits]."""
        part = self.ledger.within(name, context, exhibit="" if self.pinned else exhibit)
        return replace(self, ledger=part)

    def on(self, exhibit: str) -> Book:
        return self.within("", exhibit=exhibit)

    def pinned_to(self, exhibit: str) -> Book:
        return replace(self.on(exhibit), pinned=True)

    def by(self, rows: Mapping[int, str]) -> Book:
        """The same book with other rows: treaties, claims or future years."""
        return replace(self, rows=rows)

    def row(self, row: int) -> Ledger:
        return self.ledger.within(row, self.rows.get(row, str(row)))

    @property
    def foot(self) -> Ledger:
        return self.ledger.within("total", "total")

    def input(
        self,
        table: Table,
        column: str,
        entries: Mapping[int, Entry] | None = None,
        *,
        foot: bool = True,
        label: str = "",
    ) -> Column:
        """A table's column, as it is declared. Without `entries`, every year must have it."""
        own = table.layout.declared[column]
        label = label or own.label
        if entries is None:
            entries = by_year(table, column, self.rows)
        if own.unit in (Unit.FACTOR, Unit.PERCENT):
            return self.column(own.name, label, entries, own.unit, 3, own.bounds)
        return self.column(own.name, label, entries, own.unit, 0, own.bounds, foot=foot)

    def column(
        self,
        name: str | int,
        label: str,
        entries: Mapping[int, Entry],
        unit: Unit,
        places: int,
        bounds: RowBounds = None,
        *,
        carried: bool = False,
        foot: Expr | bool = False,
    ) -> Column:
        """`foot` is the formula for the total line, or True for the sum."""
        of_row = bounds if isinstance(bounds, Mapping) else dict.fromkeys(entries, bounds)
        figures = {
            row: self.row(row).enter(str(name), label, entry, unit, places, carried, of_row[row])
            for row, entry in entries.items()
        }
        if foot is False:
            return Column(label, figures)
        formula = total(figures.values()) if foot is True else foot
        return Column(label, figures, self.foot.enter(str(name), label, formula, unit, places))

    def dollars(
        self,
        name: str | int,
        label: str,
        entries: Mapping[int, Entry],
        bounds: RowBounds = None,
        *,
        places: int = 0,
        carried: bool = False,
        foot: Expr | bool = True,
    ) -> Column:
        return self.column(
            name, label, entries, Unit.DOLLARS, places, bounds, carried=carried, foot=foot
        )

    def counts(
        self,
        name: str | int,
        label: str,
        entries: Mapping[int, Entry],
        *,
        carried: bool = False,
        foot: bool = True,
    ) -> Column:
        return self.column(name, label, entries, Unit.NUMBER, 0, _COUNT, carried=carried, foot=foot)

    def factors(
        self,
        name: str | int,
        label: str,
        entries: Mapping[int, Entry],
        bounds: RowBounds = None,
        *,
        places: int = 3,
        carried: bool = False,
        foot: Expr | bool = False,
    ) -> Column:
        return self.column(
            name, label, entries, Unit.FACTOR, places, bounds, carried=carried, foot=foot
        )

    def ratios(
        self,
        name: str,
        label: str,
        part: Column,
        whole: Column,
        bounds: RowBounds = None,
        *,
        carried: bool = False,
    ) -> Column:
        """One column over another, and their totals likewise."""
        foot = quotient(part.total, whole.total)
        return self.factors(
            name, label, each(quotient, part, whole), bounds, carried=carried, foot=foot
        )

    def gathered(self, name: str, label: str, figures: Mapping[int, Figure]) -> Column:
        """Figures that are entered already, such as a triangle's diagonal, with their total."""
        unit = next(iter(figures.values())).unit
        return Column(
            label, figures, self.foot.enter(name, label, total(figures.values()), unit, 0)
        )
