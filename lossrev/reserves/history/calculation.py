"""What the central estimate says about the years behind it. No reserve rests on this.

Each step has its own module, which names its exhibit.
"""

from collections.abc import Sequence
from dataclasses import replace

from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.methods.bounds import SHARE
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.diagnostics import Diagnostic, paid_to_ultimate
from lossrev.reserves.development.links import Developer, Development
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.history.comparison import Comparison, UltimateLosses, compare, ultimate_losses
from lossrev.reserves.history.frequency import Frequency, frequency_and_severity
from lossrev.reserves.history.inputs import Settings
from lossrev.reserves.history.peers import Peers, develop_peers
from lossrev.reserves.history.profitability import Profitability, loss_ratios, measure_profit
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Ultimates


@record
class History:
    ultimate: UltimateLosses
    comparison: Comparison | None
    paid_to_ultimate: Diagnostic | None
    frequency: Frequency | None
    profit: Profitability | None
    loss_ratios: Sequence[Column]
    peers: Peers | None


def calculate(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    development: Factors,
    losses: Losses,
    ultimates: Ultimates,
    cover: Cover,
    findings: Findings,
) -> History:
    years, developer = periods.by_year(book), development.developer
    ultimate = ultimate_losses(years, losses, cover.terms, findings.central)
    comparison = compare(years, ultimate.compared, ultimates.priors)
    paid_shares = _payout_history(years, developer, development.paid, ultimate.as_in_triangles)
    frequency = frequency_and_severity(
        years, developer, periods, development.triangles, cover.position
    )
    profit = measure_profit(years, folder, settings.profitability, periods, ultimate.net, findings)
    return History(
        ultimate=ultimate,
        comparison=comparison,
        paid_to_ultimate=paid_shares,
        frequency=frequency,
        profit=profit,
        loss_ratios=loss_ratios(years, periods.premium, cover.position.retained, profit),
        peers=develop_peers(years, developer),
    )


def _payout_history(
    book: Book, developer: Developer, paid: Development, ultimate: Column
) -> Diagnostic | None:
    """What a payout pattern is chosen from, on the exhibit `pattern`."""
    if not paid.links:
        return None
    book = book.within("diagnostics.paid_to_ultimate", exhibit="pattern")
    found = paid_to_ultimate(book, paid, ultimate, developer.settings.ratio_averages)
    benchmarks = developer.benchmarks(book, "payout", SHARE.warned)
    return replace(found, rows=[*found.rows, *benchmarks])
