"""A period's name is also a line of the summary."""

from lossrev.figures import Ledger
from lossrev.revision.scope.calculation import Scope

_SUMMARY_LINES = (
    "experience",
    "trend",
    "legislation",
    "indicated_change",
    "catastrophe",
    "total_change",
)


def guard(book: Ledger, scope: Scope) -> None:
    for key, period in scope.periods.items():
        if key in _SUMMARY_LINES:
            book.problems.add(period.settings.source, f"'{key}' is taken by a line of the summary")
