"""The figure: a named number that remembers its formula or its source."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from html import escape
from typing import Any, NamedTuple, Protocol

from lossrev.figures.expressions import (
    ONE,
    ZERO,
    Cells,
    Condition,
    Constant,
    Expr,
    Slopes,
    Values,
    Wording,
    current,
)
from lossrev.figures.functions import Round
from lossrev.figures.problems import Source
from lossrev.figures.records import record
from lossrev.figures.units import Unit, places_in, show, to_date


class Kind(StrEnum):
    """In rising precedence: of two overrides on one figure, the later kind wins."""

    INPUT = "input"
    COMPUTED = "computed"
    INFERRED = "inferred"
    CARRIED = "carried"
    SELECTED = "selected"
    SET = "set"


class Declared(Protocol):
    """What the ledger takes from the declaration of a key or a column."""

    @property
    def name(self) -> str: ...
    @property
    def label(self) -> str: ...
    @property
    def unit(self) -> Unit | None: ...
    @property
    def bounds(self) -> Any: ...
    @property
    def stated(self) -> bool: ...


class Given(NamedTuple):
    """A value as read from a file. None stands for one whose problem is already reported."""

    value: Decimal | None
    source: Source
    declared: Declared | None = None
    column_places: int | None = None  # for a table's number whose last zeros Excel may have dropped
    cited: str = ""  # where a stated value comes from

    @property
    def day(self) -> date:
        return date.min if self.value is None else to_date(self.value)


@record
class Departure:
    """A named reason for leaving a formula: a selection, an erratum or a what-if."""

    kind: Kind
    name: str
    title: str
    reason: str
    source: Source
    called: str = ""  # an erratum, by its cause


@record
class Override:
    """One figure's part in a departure."""

    departure: Departure
    replacement: Expr
    source: Source
    replaces: Decimal | None = None  # what the figure's own formula gave when this was written


class Flag(NamedTuple):
    """A remark that applies while its condition holds. A warning is also told to the user."""

    condition: Condition
    wording: str | Callable[[], str]  # a function can quote settled values
    warns: bool

    @property
    def text(self) -> str:
        return self.wording if isinstance(self.wording, str) else self.wording()


class Figure(Expr):
    """Its `value` exists once the ledger is settled, so no calculation can branch on it."""

    __slots__ = (
        "carried",
        "cited",
        "context",
        "control",
        "exhibit",
        "flags",
        "formula",
        "id",
        "label",
        "note",
        "operands",
        "overrides",
        "own_value",
        "places",
        "reported",
        "rule",
        "source",
        "unit",
        "value",
        "written",
    )
    value: Decimal  # what later steps use
    own_value: Decimal | None  # what its own formula or source gives, overridden or not
    rule: Expr  # what gives `value`: the formula or override in force, with carried rounding
    operands: tuple[Figure, ...]  # the figures in `rule`

    def __init__(
        self,
        id: str,
        label: str,
        context: tuple[str, ...],
        exhibit: str,
        unit: Unit,
        places: int,
        carried: bool,
        formula: Expr,
        source: Source | None,
    ) -> None:
        self.args = ()
        self.id = id
        self.label = label
        self.context = context
        self.exhibit = exhibit
        self.unit = unit
        self.places = places
        self.carried = carried
        self.formula = formula
        self.source = source
        self.written: Source | None = None  # where its formula is, if that is a folder's own
        self.note = ""  # what an explanation adds on where it comes from
        self.reported = False
        self.cited: str | None = None  # the source of a result that is stated, and not derived
        self.control: Given | None = None  # the same total as a file states it; only checks read it
        self.overrides: tuple[Override, ...] = ()
        self.flags: tuple[Flag, ...] = ()

    @property
    def title(self) -> str:
        """The label with all that tells it from other figures."""
        return f"{self.label} ({', '.join(self.context)})" if self.context else self.label

    @property
    def override(self) -> Override | None:
        """The override in force. Any before it in `overrides` are superseded."""
        return self.overrides[-1] if self.overrides else None

    @property
    def typed_at(self) -> Source | None:
        """Where the override in force is written, or else the input or the folder's formula."""
        return self.override.source if self.override else self.source or self.written

    @property
    def as_read(self) -> Decimal | None:
        """An input's value in its file, which is known before the ledger is settled."""
        typed = self.source and isinstance(self.formula, Constant)
        return self.formula.compute(current) if typed else None

    @property
    def kind(self) -> Kind:
        if self.override:
            return self.override.departure.kind
        return Kind.INPUT if self.source else Kind.COMPUTED

    @property
    def shown_places(self) -> int:
        """A value typed with more places than the figure's own shows them all."""
        if self.override and isinstance(self.override.replacement, Constant):
            return max(self.places, places_in(self.value))
        return self.places

    @property
    def shown(self) -> str:
        return show(self.value, self.unit, self.shown_places)

    @property
    def remarks(self) -> list[str]:
        return [flag.text for flag in self.flags if flag.condition.compute(current)]

    def flag(
        self, condition: Condition, text: str | Callable[[], str], *, warns: bool = False
    ) -> Figure:
        self.flags += (Flag(condition, text, warns),)
        return self

    def as_reported(self) -> Figure:
        """Mark an input as a printed result whose own operands are not to be had."""
        self.reported = True
        return self

    def as_stated(self, cited: str) -> Figure:
        """The same, for a result that the folder gives in place of the data for it."""
        self.cited = cited
        return self.as_reported()

    @property
    def stated(self) -> bool:
        return self.cited is not None

    def rule_without(self, dropped: Callable[[Override], bool]) -> Expr:
        """The rule that would hold with some overrides dropped."""
        kept = self.overrides and [each for each in self.overrides if not dropped(each)]
        formula = kept[-1].replacement if kept else self.formula
        rounds = self.carried and not isinstance(formula, Constant)
        return Round(formula, self.places) if rounds else formula

    @property
    def own_rule(self) -> Expr:
        return self.rule_without(lambda _: True)

    def may_use(self) -> tuple[Figure, ...]:
        """The figures in its formula and in its overrides, in force or not."""
        formulas = (self.formula, *(override.replacement for override in self.overrides))
        return tuple(used for formula in formulas for used in figures_in(formula))

    def needs(self) -> tuple[Figure, ...]:
        """As `may_use`, and quicker, once its rule is fixed."""
        return self.may_use() if self.overrides else self.operands

    def compute(self, value: Values) -> Decimal:
        return value(self)

    def words(self, wording: Wording) -> str:
        return wording.name(self)

    def excel(self, cells: Cells) -> str:
        return cells.address(self)

    def slopes(self, value: Values) -> Slopes:
        return ()

    def __float__(self) -> float:
        return float(self.value)

    def __repr__(self) -> str:
        return f"{self.id} = {self.shown}" if hasattr(self, "value") else self.id

    def _repr_html_(self) -> str:
        note = escape(f"{self.id}, {self.kind}")
        return f"{escape(self.title)}: <b>{self.shown}</b> <small>({note})</small>"


def figures_in(expr: Expr, *, named: bool = False) -> tuple[Figure, ...]:
    """The figures a formula uses, in order; with `named`, only those its wording names."""
    if not expr.args:
        return (expr,) if isinstance(expr, Figure) else ()
    found: dict[Figure, None] = {}
    pending = [expr]
    while pending:
        node = pending.pop()
        if type(node) is Figure:
            found[node] = None
        elif node.args:
            pending += (node.named_args() if named else node.args)[::-1]
    return tuple(found)


def reach(start: Iterable[Figure], step: Callable[[Figure], Iterable[Figure]]) -> set[Figure]:
    """The figures, and all that any number of steps lead to."""
    found = set(start)
    pending = list(found)
    while pending:
        for figure in step(pending.pop()):
            if figure not in found:
                found.add(figure)
                pending.append(figure)
    return found


def gradient(expr: Expr, value: Values = current) -> dict[Figure, Decimal]:
    """The slope of a formula with respect to each of its figures."""
    slopes: dict[Figure, Decimal] = {}
    pending = [(expr, ONE)]
    while pending:
        node, weight = pending.pop()
        if isinstance(node, Figure):
            slopes[node] = slopes.get(node, ZERO) + weight
        else:
            pending.extend((arg, weight * slope) for arg, slope in node.slopes(value))
    return slopes
