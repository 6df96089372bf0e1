"""What profitability needs, and what should hold in the triangles that are only shown."""

from lossrev.figures import Ledger
from lossrev.folder.description import Relations
from lossrev.reserves.development.checks import relate_losses, relate_triangle
from lossrev.reserves.history.calculation import History
from lossrev.reserves.history.inputs import Settings
from lossrev.reserves.periods.calculation import Periods


def guard(book: Ledger, settings: Settings, periods: Periods) -> None:
    if settings.profitability and not periods.premium:
        book.problems.add(
            settings.profitability.source, "this needs the column premium in data/years.csv"
        )


def relations(history: History, found: Relations) -> None:
    if history.peers:
        paid, incurred = history.peers.developments
        relate_losses(paid, incurred, None, found)
    if history.frequency:
        relate_triangle(history.frequency.counts.development, None, found)
