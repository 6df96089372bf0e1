"""A reserve study from its data to its findings."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Ledger, record
from lossrev.folder import Folder
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import Cover, apply_cover, take_position
from lossrev.reserves.development.calculation import Factors, Peers, develop_losses, develop_peers
from lossrev.reserves.development.diagnostics import Diagnostic, Diagnostics, diagnose
from lossrev.reserves.development.links import Developer
from lossrev.reserves.development.triangles import read_triangles
from lossrev.reserves.expenses import calculation as expenses
from lossrev.reserves.findings.ends import End, estimate_ends
from lossrev.reserves.findings.estimate import Basis, Estimate, estimate
from lossrev.reserves.findings.totals import (
    Findings,
    rounded_findings,
    summarise,
    warn_of_a_set_total,
    warn_of_negative_reserves,
)
from lossrev.reserves.findings.variability import Variability, measure_variability
from lossrev.reserves.history import comparison
from lossrev.reserves.history.frequency import Frequency, frequency_and_severity
from lossrev.reserves.history.profitability import Profitability, loss_ratios, measure_profit
from lossrev.reserves.idle_choices import warn_of_idle_choices
from lossrev.reserves.losses.calculation import Losses, limit_losses
from lossrev.reserves.payout.discount import read_discounting
from lossrev.reserves.payout.fund import project_fund
from lossrev.reserves.payout.pattern import Pattern, payout_history, read_pattern
from lossrev.reserves.payout.salvage import salvage_ratios
from lossrev.reserves.payout.schedules import time_payments
from lossrev.reserves.periods.calculation import Periods, read_periods
from lossrev.reserves.settings import Settings
from lossrev.reserves.tables import refuse_unused
from lossrev.reserves.topics import Topic, name_exhibits
from lossrev.reserves.ultimates.calculation import Ultimates, project


@record
class Study:
    settings: Settings
    names: Mapping[Topic, str]
    periods: Periods
    factors: Factors
    losses: Losses
    ultimates: Ultimates
    cover: Cover
    pattern: Pattern
    basis: Basis
    central: Estimate
    ends: Sequence[End]
    findings: Findings
    rounded: Findings | None
    ultimate: comparison.UltimateLosses
    comparison: comparison.Comparison | None
    diagnostics: Diagnostics
    paid_to_ultimate: Diagnostic | None
    frequency: Frequency | None
    profit: Profitability | None
    loss_ratios: Sequence[Column]
    peers: Peers | None
    variability: Variability | None


def study_reserves(ledger: Ledger, folder: Folder, settings: Settings) -> Study:
    # The data, and how it develops.
    refuse_unused(folder, settings)
    book, periods = read_periods(ledger, folder, settings)
    triangles = read_triangles(book, folder, periods)
    developer = Developer(folder, settings.development)
    diagnostics = diagnose(book, triangles, settings.development.ratio_averages)
    factors = develop_losses(book, developer, triangles, diagnostics)
    losses = limit_losses(book, folder, settings.losses, periods, triangles)
    priors = comparison.read_prior_ultimates(book, folder, settings.reserve_date.day)

    # Ultimate losses, and the part of them that the excess cover leaves.
    ultimates = project(book, folder, settings, periods, losses, factors, priors)
    cover = apply_cover(book, folder, settings.losses, periods, losses.at_reserve_date)
    position = take_position(book, cover, ultimates.selection.ultimate)

    # Recoveries, timing and expenses. A step that filing.toml does not ask for gives None.
    pattern = read_pattern(book, folder, settings, factors.paid)
    salvage = salvage_ratios(book, folder, settings.salvage, cover.retained)
    fund = project_fund(book, folder, settings.fund, periods, ultimates, position, factors, pattern)
    timing = time_payments(book, settings, periods, pattern, losses)
    discounting = read_discounting(book, settings, timing)
    split = expenses.split_shares(book, settings.split)
    ulae = expenses.ulae_basis(book, developer, settings.ulae, periods, triangles, discounting)
    assessments = expenses.assessment_basis(book, settings.assessments, periods, losses, split)
    basis = Basis(
        salvage=salvage,
        fund=fund,
        timing=timing,
        discounting=discounting,
        split=split,
        ulae=ulae,
        assessments=assessments,
    )

    # The reserves at the central estimate and at each end of the range.
    central = estimate(book, basis, position)
    warn_of_negative_reserves(central, ultimates, losses)
    ends = estimate_ends(book, folder, settings, factors, ultimates, cover, basis, central)
    findings = summarise(book, settings, central, ends)
    warn_of_a_set_total(central, findings)
    rounded = rounded_findings(book, findings, settings.findings_rounded_to)
    variability = measure_variability(book, settings.variability, triangles.paid, findings)

    # What the estimate says about the years behind it.
    ultimate = comparison.ultimate_losses(book, losses, cover, central)
    compared = comparison.compare(book, ultimate.compared, priors)
    paid_to_ultimate = payout_history(book, developer, factors.paid, ultimate.as_in_triangles)
    frequency = frequency_and_severity(book, developer, periods, triangles, position)
    profit = measure_profit(book, folder, settings.profitability, periods, ultimate.net)
    ratios = loss_ratios(book, periods.premium, position.retained, profit)
    peers = develop_peers(book, developer)
    developer.refuse_unused_rows()
    names = name_exhibits(ledger, settings.exhibits)
    warn_of_idle_choices(folder, settings, losses, ultimates, cover)
    return Study(
        settings=settings,
        names=names,
        periods=periods,
        factors=factors,
        losses=losses,
        ultimates=ultimates,
        cover=cover,
        pattern=pattern,
        basis=basis,
        central=central,
        ends=ends,
        findings=findings,
        rounded=rounded,
        ultimate=ultimate,
        comparison=compared,
        diagnostics=diagnostics,
        paid_to_ultimate=paid_to_ultimate,
        frequency=frequency,
        profit=profit,
        loss_ratios=ratios,
        peers=peers,
        variability=variability,
    )
