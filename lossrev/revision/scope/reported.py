"""A reported result has no formula, so it cannot follow a change in what it was computed from."""

from collections.abc import Iterable

from lossrev.figures import Condition, Figure, total


def any_overridden(basis: Iterable[Figure | None]) -> Condition:
    """Holds once a selection or what-if gives one of these another value than its own."""
    return total(each.differs(each.formula) for each in dict.fromkeys(basis) if each) > 0
