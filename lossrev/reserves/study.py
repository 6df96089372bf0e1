"""A computed study, under the names that templates know as `filing.study`."""

from collections.abc import Mapping, Sequence
from typing import Any

from lossrev.figures import record
from lossrev.folder.topics import Results
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import CoverTerms
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.diagnostics import Diagnostic, Diagnostics
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.ends import End
from lossrev.reserves.findings.estimate import Basis, Estimate
from lossrev.reserves.findings.funding import Funding
from lossrev.reserves.findings.totals import Range
from lossrev.reserves.findings.variability import Variability
from lossrev.reserves.history.calculation import History
from lossrev.reserves.history.comparison import Comparison, UltimateLosses
from lossrev.reserves.history.frequency import Frequency
from lossrev.reserves.history.peers import Peers
from lossrev.reserves.history.profitability import Profitability
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.pattern import Pattern
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Ultimates


@record
class Study:
    settings: Any  # all of filing.toml
    names: Mapping[str, str]  # of the exhibits, by their keys
    periods: Periods
    factors: Factors
    losses: Losses
    ultimates: Ultimates
    cover: CoverTerms
    pattern: Pattern
    basis: Basis
    central: Estimate
    ends: Sequence[End]
    findings: Range
    funding: Funding
    rounded: Range | None
    ultimate: UltimateLosses
    comparison: Comparison | None
    diagnostics: Diagnostics
    paid_to_ultimate: Diagnostic | None
    frequency: Frequency | None
    profit: Profitability | None
    loss_ratios: Sequence[Column]
    peers: Peers | None
    variability: Variability | None


def study_of(results: Results, names: Mapping[str, str]) -> Study:
    topics = results.by_topic
    findings: Findings = topics["findings"]
    history: History = topics["history"]
    return Study(
        settings=results.settings,
        names=names,
        periods=topics["periods"],
        factors=topics["development"],
        losses=topics["losses"],
        ultimates=topics["ultimates"],
        cover=topics["cover"].terms,
        pattern=topics["payout"].pattern,
        basis=findings.basis,
        central=findings.central,
        ends=findings.ends,
        findings=findings.totals,
        funding=findings.funding,
        rounded=findings.rounded,
        ultimate=history.ultimate,
        comparison=history.comparison,
        diagnostics=topics["development"].diagnostics,
        paid_to_ultimate=history.paid_to_ultimate,
        frequency=history.frequency,
        profit=history.profit,
        loss_ratios=history.loss_ratios,
        peers=history.peers,
        variability=findings.variability,
    )
