"""The reserves at the central estimate and at each end of the range, on the exhibit `summary`."""

from collections.abc import Sequence

from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.folder.own_lines import OwnLines
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.expenses.calculation import ExpenseBasis
from lossrev.reserves.findings.ends import End, estimate_ends
from lossrev.reserves.findings.estimate import Basis, Estimate, estimate
from lossrev.reserves.findings.funding import Funding, measure_funding
from lossrev.reserves.findings.inputs import Settings
from lossrev.reserves.findings.totals import Range, round_off, summarise
from lossrev.reserves.findings.variability import Variability, measure_variability
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Ultimates


@record
class Findings:
    basis: Basis
    central: Estimate
    ends: Sequence[End]  # those that are worked out by year
    totals: Range
    funding: Funding
    rounded: Range | None
    variability: Variability | None


def calculate(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    development: Factors,
    ultimates: Ultimates,
    cover: Cover,
    payout: PayoutBasis,
    expenses: ExpenseBasis,
    own_lines: OwnLines,
) -> Findings:
    years = periods.by_year(book)
    basis = Basis(
        salvage=payout.salvage,
        fund=payout.fund,
        timing=payout.timing,
        discounting=payout.discounting,
        split=expenses.split,
        ulae=expenses.ulae,
        assessments=expenses.assessments,
    )
    central = estimate(years, basis, cover.position)
    ends = estimate_ends(
        years, folder, settings, development, ultimates, cover.terms, basis, central
    )
    totals = summarise(years, settings, central, ends, own_lines)
    return Findings(
        basis=basis,
        central=central,
        ends=ends,
        totals=totals,
        funding=measure_funding(years, settings, totals),
        rounded=round_off(years, totals, settings.findings_rounded_to),
        variability=measure_variability(
            years, settings.variability, development.triangles.paid, totals
        ),
    )
