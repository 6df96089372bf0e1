"""A period's name is also a line of the summary, and an own element must reach the change."""

from lossrev.figures import Ledger
from lossrev.folder.own_lines import warn_if_cut_off
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.summary.calculation import Summary

_SUMMARY_LINES = (
    "experience",
    "trend",
    "legislation",
    "indicated_change",
    "catastrophe",
    "total_change",
)


def guard(book: Ledger, scope: Scope, summary: Summary) -> None:
    for result in summary.indicated_change, summary.total_change:
        warn_if_cut_off(result, summary.own)
    for key, period in scope.periods.items():
        if key in _SUMMARY_LINES:
            book.problems.add(period.settings.source, f"'{key}' is taken by a line of the summary")
