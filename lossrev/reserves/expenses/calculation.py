"""What every estimate's expenses rest on. Each has its own module, which names its exhibit."""

from lossrev.figures import Ledger, record
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.expenses.assessments import AssessmentBasis, assessment_basis
from lossrev.reserves.expenses.inputs import Settings
from lossrev.reserves.expenses.split import SplitShares, split_shares
from lossrev.reserves.expenses.ulae import UlaeBasis, ulae_basis
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.periods.calculation import Periods


@record
class ExpenseBasis:
    split: SplitShares | None
    ulae: UlaeBasis
    assessments: AssessmentBasis | None


def calculate(
    book: Ledger,
    settings: Settings,
    periods: Periods,
    development: Factors,
    losses: Losses,
    payout: PayoutBasis,
) -> ExpenseBasis:
    years = periods.by_year(book)
    split = split_shares(years, settings.split)
    ulae = ulae_basis(
        years,
        development.developer,
        settings.ulae,
        periods,
        development.triangles,
        payout.discounting,
    )
    assessments = assessment_basis(years, settings.assessments, periods, losses, split)
    return ExpenseBasis(split=split, ulae=ulae, assessments=assessments)
