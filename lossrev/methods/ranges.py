"""What a typed number may be, so that a stray sign, or 25 for 25%, is refused and never priced."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from lossrev.figures import (
    Condition,
    Constant,
    Figure,
    Ledger,
    Missing,
    Source,
    Values,
    absolute,
    record,
)


@record
class Range:
    expected: str
    holds: Callable[[Decimal], bool]

    def require(self, book: Ledger, *figures: Figure | None) -> None:
        """Refuse a value outside the range, be it an input, a selection or a what-if."""
        self.require_of_inputs(book, *figures)
        for figure in filter(None, figures):
            typed = _Typed(figure, self)
            book.require(typed, figure, typed.cause)

    def require_of_inputs(self, book: Ledger, *figures: Figure | None) -> None:
        """The quicker part of `require`, for amounts that come by the thousand."""
        for figure in filter(None, figures):
            given = figure.formula
            if figure.source and isinstance(given, Constant) and not self.holds(given.number):
                book.problems.add(figure.source, self.cause(given.number))
                figure.formula = Missing()  # so that nothing later fails on its account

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


class _Typed(Condition):
    """Fails only for a typed value: a computed one that is out of range has its cause elsewhere."""

    __slots__ = ("allowed", "figure")

    def __init__(self, figure: Figure, allowed: Range) -> None:
        self.figure, self.allowed = figure, allowed

    def compute(self, value: Values) -> Decimal:
        computed = not isinstance(self.figure.rule, Constant)
        return Decimal(computed or self.allowed.holds(value(self.figure)))

    def cause(self) -> str:
        return self.allowed.cause(self.figure.value)


NOT_NEGATIVE = Range("zero or more", lambda x: x >= 0)
ABOVE_ZERO = Range("a number above zero", lambda x: x > 0)
SHARE = Range("a share from 0 to 1, such as 0.25 for 25%", lambda x: 0 <= x <= 1)
LOADING = Range("a fraction between -1 and 1, such as 0.025 for 2.5%", lambda x: -1 < x < 1)
RATIO = Range("a ratio above 0 and up to 2, such as 0.7 for 70%", lambda x: 0 < x <= 2)
EXPONENT = Range("an exponent above 0 and up to 1", lambda x: 0 < x <= 1)
POLICY_TERM = Range("a term of 3 to 60 months", lambda x: 3 <= x <= 60)
FACTOR = Range(
    "a factor between 0.3 and 3, such as 1.05 for a rise of 5%", lambda x: Decimal("0.3") < x < 3
)
DEVELOPMENT = Range(
    "a factor between 0.3 and 100, such as 1.05 for a rise of 5%",
    lambda x: Decimal("0.3") < x < 100,
)
INTEREST = Range(
    "a yearly rate from 0 to 0.2, such as 0.04 for 4%", lambda x: 0 <= x <= Decimal("0.2")
)
TREND_RATE = Range(
    "a yearly change of less than 0.25, such as 0.05 for 5%", lambda x: abs(x) < Decimal("0.25")
)
EXPENSE = Range(
    "a ratio from 0 to under 0.5, such as 0.06 for 6%", lambda x: 0 <= x < Decimal("0.5")
)
DISCOUNT = Range(
    "a discount factor above 0.3 and up to 1, such as 0.85", lambda x: Decimal("0.3") < x <= 1
)


def development_from(months: int) -> Range:
    """For a link or a factor to ultimate: below 20 from 12 months, 10 from 24, and 3 from 80."""
    most = min(max(240 // max(months, 1), 3), 100)
    return Range(
        f"a factor between 0.5 and {most} from {months} months, such as 1.05 for a rise of 5%",
        lambda x: Decimal("0.5") < x < most,
    )


def require_modest_change(book: Ledger, *factors: Figure | None) -> None:
    """Each is a FACTOR, and one that moves by more than half is likelier a slip than meant."""
    FACTOR.require(book, *factors)
    for factor in filter(None, factors):
        text = f"{factor.id} is a change of more than 50%: check that this is meant."
        factor.flag(absolute(factor - 1) > Decimal("0.5"), text, warns=True)
