"""What every estimate shares on the way to its net and discounted reserves.

Each step has its own module, which names its exhibit. One that filing.toml lacks gives None.
"""

from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.discount import Discounting, read_discounting
from lossrev.reserves.payout.fund import Fund, project_fund
from lossrev.reserves.payout.inputs import Settings
from lossrev.reserves.payout.pattern import Pattern, read_pattern
from lossrev.reserves.payout.salvage import SalvageRatios, salvage_ratios
from lossrev.reserves.payout.schedules import Timing, time_payments
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Ultimates


@record
class PayoutBasis:
    pattern: Pattern
    salvage: SalvageRatios | None
    fund: Fund | None
    timing: Timing
    discounting: Discounting


def calculate(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    development: Factors,
    losses: Losses,
    ultimates: Ultimates,
    cover: Cover,
) -> PayoutBasis:
    years = periods.by_year(book)
    pattern = read_pattern(years, folder, settings.payout, development.paid)
    salvage = salvage_ratios(years, folder, settings.salvage, cover.terms.retained)
    fund = project_fund(
        years, folder, settings.fund, periods, ultimates, cover.position, development, pattern
    )
    timing = time_payments(years, settings, periods, pattern, losses)
    # A later topic's table: its discount factors stand beside the others.
    assessments = dict(settings)["assessments"]
    discounting = read_discounting(years, settings, timing, assessments and assessments.lag_years)
    return PayoutBasis(
        pattern=pattern, salvage=salvage, fund=fund, timing=timing, discounting=discounting
    )
