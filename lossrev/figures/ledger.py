"""The ledger, where a calculation enters its figures."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple, TypeAlias, overload

from lossrev.figures.bounds import Bounds, Within
from lossrev.figures.expressions import Cells, Condition, Constant, Expr, Values, Wording, as_expr
from lossrev.figures.figure import Figure, Given
from lossrev.figures.functions import Round
from lossrev.figures.problems import Problems, Source
from lossrev.figures.units import Unit, places_in

Entry: TypeAlias = Expr | Given | Decimal | int

_AMOUNT = 10_000  # from here up it is no rate or wage, and its neighbours' cents mean nothing


class Blocked(Exception):
    """A value is missing because of a problem that is already reported."""


class Missing(Expr):
    """Stands in for what bad input left out, so that the rest can still be checked."""

    __slots__ = ()

    def __init__(self) -> None:
        self.args = ()

    def compute(self, value: Values) -> Decimal:
        raise Blocked

    def words(self, wording: Wording) -> str:
        return "missing"

    def excel(self, cells: Cells) -> str:
        return "NA()"


class Requirement(NamedTuple):
    condition: Condition
    blamed: Expr
    cause: str | Callable[[], str]


class Ledger:
    """Enters figures under a common id prefix, context and exhibit.

    An entry that is a `Given` makes an input; anything else, a computed figure. `places` is the
    rounding on the page, and later steps use the rounded value only if it is `carried`. An input
    is held to the bounds that it is declared with, and any other figure to those it is made with.
    """

    def __init__(self, problems: Problems | None = None) -> None:
        self.figures: dict[str, Figure] = {}
        self.requirements: list[Requirement] = []
        self.problems = Problems() if problems is None else problems
        self.prefix = ""
        self.context: tuple[str, ...] = ()
        self.exhibit = ""

    def within(self, name: str | int, context: str = "", *, exhibit: str = "") -> Ledger:
        """A part of this ledger. `name` extends the ids and `context` the titles."""
        part = object.__new__(Ledger)
        part.__dict__.update(self.__dict__)
        part.prefix = f"{self.prefix}{name}." if name != "" else self.prefix
        part.context = (*self.context, context) if context else self.context
        part.exhibit = exhibit or self.exhibit
        return part

    @overload
    def input(self, given: Given, name: str = "", label: str = "") -> Figure: ...
    @overload
    def input(self, given: Given | None, name: str = "", label: str = "") -> Figure | None: ...
    def input(self, given: Given | None, name: str = "", label: str = "") -> Figure | None:
        """A key or a cell, as it is declared. One that the folder does not give stays None."""
        if given is None:
            return None
        own = given.declared
        assert own and own.unit, f"{given.source} is not declared as a number or a date"
        places = 3 if own.unit in (Unit.FACTOR, Unit.PERCENT) else 0
        return self.enter(name or own.name, label or own.label, given, own.unit, places)

    def factor(
        self,
        name: str,
        label: str,
        entry: Entry,
        bounds: Bounds | None = None,
        *,
        places: int = 3,
        carried: bool = False,
    ) -> Figure:
        return self.enter(name, label, entry, Unit.FACTOR, places, carried, bounds)

    def percent(
        self,
        name: str,
        label: str,
        entry: Entry,
        bounds: Bounds | None = None,
        *,
        places: int = 3,
        carried: bool = False,
    ) -> Figure:
        """A fraction shown as a percentage: 3 places is a tenth of a percent."""
        return self.enter(name, label, entry, Unit.PERCENT, places, carried, bounds)

    def dollars(
        self,
        name: str,
        label: str,
        entry: Entry,
        bounds: Bounds | None = None,
        *,
        places: int = 0,
        carried: bool = False,
    ) -> Figure:
        return self.enter(name, label, entry, Unit.DOLLARS, places, carried, bounds)

    def number(
        self,
        name: str,
        label: str,
        entry: Entry,
        bounds: Bounds | None = None,
        *,
        places: int = 0,
        carried: bool = False,
    ) -> Figure:
        return self.enter(name, label, entry, Unit.NUMBER, places, carried, bounds)

    def date(self, name: str, label: str, entry: Entry) -> Figure:
        return self.enter(name, label, entry, Unit.DATE, 0, False)

    def enter(
        self,
        name: str,
        label: str,
        entry: Entry,
        unit: Unit,
        places: int,
        carried: bool = False,
        bounds: Bounds | None = None,
    ) -> Figure:
        source = None
        formula: Expr
        if isinstance(entry, Given):
            source = entry.source
            formula = Missing() if entry.value is None else Constant(entry.value)
            if entry.value is not None:
                least = _least_places(entry.value, entry.column_places, unit, places, carried)
                places = max(places_in(entry.value), least)
            carried = False
            bounds = (entry.declared and entry.declared.bounds) or bounds
        else:
            formula = as_expr(entry)
        figure = Figure(
            self.prefix + name, label, self.context, self.exhibit,
            unit, places, carried, formula, source,
        )  # fmt: skip
        if isinstance(entry, Given) and entry.declared and entry.declared.stated:
            figure.as_stated(entry.cited)
        if self.figures.setdefault(figure.id, figure) is not figure:
            self.problems.add(
                source or Source("filing.toml"),
                f"two figures would have the id {figure.id}; choose another name for one",
            )
        if bounds:
            self.hold(bounds, figure)
        return figure

    def hold(self, bounds: Bounds, *figures: Figure | None) -> None:
        """Refuse a typed value outside the bounds, or warn of it, as they say."""
        for figure in filter(None, figures):
            if bounds.also:
                bounds.also(figure)
            if bounds.usual:
                bounds.usual.warn(figure)
            if bounds.refuses == "nothing":
                bounds.warn(figure)
                continue
            value = figure.as_read
            if figure.source and value is not None and not bounds.holds(value):
                self.problems.add(figure.source, bounds.cause(value))
                figure.formula = Missing()  # so that nothing later fails on its account
            if bounds.refuses in ("typed", "any"):
                within = Within(figure, bounds)
                self.require(within, figure, within.cause)

    def require(self, condition: Condition, blamed: Expr, cause: str | Callable[[], str]) -> None:
        """Refuse the input under `blamed` unless the condition holds once all is computed."""
        self.requirements.append(Requirement(condition, blamed, cause))

    def require_whole(self, weights: list[Figure], what: str, *, computed: bool = False) -> None:
        """Refuse weights that are negative or do not add to one, to 15 places if `computed`."""
        whole = sum(weights[1:], start=as_expr(weights[0]))

        def cause() -> str:
            parts = " + ".join(weight.shown for weight in weights)
            added = sum((weight.value for weight in weights), Decimal(0))
            return f"{what} must add to 1, but {parts} = {round(added, 6) if computed else added:f}"

        self.require((Round(whole, 15) if computed else whole).equals(1), whole, cause)
        for weight in weights:
            self.require(weight >= 0, weight, f"{what} cannot be negative")


def _least_places(value: Decimal, column: int | None, unit: Unit, usual: int, carried: bool) -> int:
    """An input shows the places it was typed with, and any that Excel dropped from 1.000."""
    if unit is Unit.PERCENT:
        return max(column or 0, 2)
    if unit is Unit.FACTOR and column is not None:
        # A factor that would be carried if computed, such as a tail, stands among such factors.
        return max(column, usual) if carried or not column else column
    return (column or 0) if abs(value) < _AMOUNT else 0
