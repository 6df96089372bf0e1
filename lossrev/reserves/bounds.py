"""Warnings of a typed amount that is greater than the whole of which it is a part."""

from collections.abc import Mapping
from decimal import Decimal

from lossrev.figures import Figure, OnceSettled
from lossrev.methods.bounds import NOT_NEGATIVE

_RECOVERABLE = Decimal("0.05")  # of paid losses, by which incurred may be less on that account


def warn_above(part: Figure, whole: Figure, leaves: str, leeway: Decimal | int = 0) -> None:
    """A negative whole has a warning of its own."""

    def above() -> bool:
        typed = part.typed_at or whole.typed_at
        return bool(typed) and 0 <= whole.value < part.value * (1 - leeway)

    def text() -> str:
        place = whole.typed_at if whole.override else part.typed_at or whole.typed_at
        return (
            f"{place}: {part.id} is {part.shown}, more than the {whole.shown} of {whole.id}, "
            f"which leaves {leaves}."
        )

    part.flag(OnceSettled(above), text, warns=True)


def warn_of_negative_case(paid: Figure, incurred: Figure) -> None:
    """Case reserves net of recoveries to come may be a little below zero."""
    warn_above(paid, incurred, "a negative case reserve", _RECOVERABLE)


def warn_of_paid_and_incurred(paid: Mapping[int, Figure], incurred: Mapping[int, Figure]) -> None:
    NOT_NEGATIVE.warn(*paid.values(), *incurred.values())
    for row in paid:
        warn_of_negative_case(paid[row], incurred[row])
