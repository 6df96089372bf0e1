"""What a figure's value may be, so that a stray sign, or 25 for 25%, is never priced in silence."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Context, Decimal
from functools import cached_property
from typing import Literal

from lossrev.figures.expressions import Condition, Constant, Values
from lossrev.figures.figure import Figure
from lossrev.figures.problems import Source
from lossrev.figures.records import record


@record
class Bounds:
    """They apply to a value that is typed: an input, a selection or a what-if.

    A computed value that is out of bounds has its cause elsewhere, unless its formula is the
    folder's own. There they refuse "any" value.
    """

    expected: str
    holds: Callable[[Decimal], bool]
    refuses: Literal["any", "typed", "inputs", "nothing"] = "typed"
    also: Callable[[Figure], object] | None = None  # flags what is allowed, but unlikely
    usual: Bounds | None = None

    def usually(self, usual: Bounds) -> Bounds:
        """With a warning outside narrower bounds."""
        return replace(self, usual=usual)

    @cached_property
    def warned(self) -> Bounds:
        """For a value that a released folder may hold: that folder must go on building."""
        return replace(self, refuses="nothing")

    @cached_property
    def in_files(self) -> Bounds:
        """Only an input is held to them, which is quicker for amounts that come by the thousand."""
        return replace(self, refuses="inputs")

    def warn(self, *figures: Figure | None) -> None:
        """Warn of a value outside the range, be it an input, a selection or a what-if."""
        for figure in filter(None, figures):
            self._warn(figure, ())

    def warn_of_result(self, figure: Figure, *suspects: Figure | None) -> None:
        """As `warn`, and of a computed value too, at the likeliest of the figures behind it."""
        self._warn(figure, list(filter(None, suspects)))

    def _warn(self, figure: Figure, suspects: Sequence[Figure]) -> None:
        def place() -> Source | None:
            likeliest = sorted(suspects, key=lambda suspect: not suspect.override)
            return next(filter(None, (each.typed_at for each in (figure, *likeliest))), None)

        def text() -> str:
            return f"{place()}: {figure.id} is {figure.shown}; expected {self.expected}."

        outside = OnceSettled(lambda: not self.holds(figure.value) and place() is not None)
        figure.flag(outside, text, warns=True)

    def cause(self, found: Decimal) -> str:
        return f"expected {self.expected}, found {found:f}"


class OnceSettled(Condition):
    """For a flag that asks how a figure was given, which no formula can."""

    __slots__ = ("holds",)

    def __init__(self, holds: Callable[[], object]) -> None:
        self.args, self.holds = (), holds

    def compute(self, value: Values) -> Decimal:
        return Decimal(bool(self.holds()))


class Within(Condition):
    """Fails only for a typed value, unless the bounds refuse any."""

    __slots__ = ("allowed", "figure")

    def __init__(self, figure: Figure, allowed: Bounds) -> None:
        self.figure, self.allowed = figure, allowed

    def compute(self, value: Values) -> Decimal:
        exempt = self.allowed.refuses != "any" and not isinstance(self.figure.rule, Constant)
        return Decimal(exempt or self.allowed.holds(value(self.figure)))

    def cause(self) -> str:
        value = self.figure.value
        if isinstance(self.figure.rule, Constant):
            return self.allowed.cause(value)
        return f"{self.allowed.cause(Context(prec=12).normalize(value))} for {self.figure.id}"
