"""What is reasonable in the methods' inputs and weights."""

from itertools import pairwise
from typing import get_args

from lossrev.figures import Figure, Ledger, OnceSettled, absolute
from lossrev.folder import Folder
from lossrev.folder.description import Approach, Neighbours, Point, Relations
from lossrev.methods.bounds import FACTOR
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Column
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.checks import ESTIMATE, one_for_each_year, warn_if_idle
from lossrev.reserves.periods.inputs import of_years
from lossrev.reserves.ultimates.calculation import Selection, Ultimates
from lossrev.reserves.ultimates.inputs import PRIOR_ULTIMATES, WEIGHTS, Method


def guard(
    book: Ledger, folder: Folder, periods: Periods, losses: Losses, ultimates: Ultimates
) -> None:
    for day, rows in of_years(folder, PRIOR_ULTIMATES, periods.names).by("as_of").items():
        if day >= periods.reserve_day:
            cause = "a prior study must be as of a date before the reserve date"
            book.problems.add(rows.rows[0].at("as_of"), cause)
    if ultimates.basic_limit and losses.retention and not is_filled(periods.table, "limits_factor"):
        _warn_of_a_gap(ultimates.basic_limit, losses.retention)
    if ultimates.expected and ultimates.expected.trended:
        for index in ultimates.expected.trended.indexes:
            for earlier, later in pairwise(index.values()):
                _warn_of_a_leap(earlier, later)
    guard_weights(book, folder, periods, "central", ultimates.selection)
    for year in periods.unfinished:
        _warn_of_later_accidents(periods.names[year], ultimates.selection.ultimate[year])
    choices = ultimates.settings
    warn_if_idle(
        book, choices, "expected", ultimates.expected, "a Bornhuetter-Ferguson or Benktander method"
    )
    warn_if_idle(book, choices, "cape_cod_exposure", ultimates.exposure, "a Cape Cod method")
    warn_if_idle(book, choices, "paid_floor", ultimates.selection.floored, "a paid method")


def guard_weights(
    book: Ledger, folder: Folder, periods: Periods, estimate: str, selection: Selection
) -> None:
    for row in of_years(folder, WEIGHTS, periods.names).where(estimate=estimate):
        for method in get_args(Method):
            if row.has(method) and method not in selection.weights:
                book.problems.add(row.at(method), "this method is not among projection.methods")
        year = row.whole("origin")
        book.require_whole([column[year] for column in selection.weights.values()], "the weights")


def _warn_of_a_gap(basic_limit: Column, retention: Column) -> None:
    for year, limit in basic_limit.items():
        remark = (
            f"{limit.id} is below the retention, and data/years.csv has no limits_factor: "
            "the losses between the two are left out of the ultimate."
        )
        limit.flag(limit < retention[year], remark, warns=True)


def _warn_of_a_leap(earlier: Figure, later: Figure) -> None:
    """An index may have any base, but the same one in every year."""

    def text() -> str:
        return (
            f"{later.typed_at}: {later.id} is {later.shown} after {earlier.shown} "
            f"({earlier.typed_at}); expected every year's index on one base."
        )

    later.flag(OnceSettled(lambda: not FACTOR.holds(later.value / earlier.value)), text, warns=True)


def _warn_of_later_accidents(year: str, ultimate: Figure) -> None:
    """The methods project a whole year. The warning stands until another amount is selected."""
    remark = (
        f"{year} had not ended at the reserve date, so its projection takes in later accidents. "
        f"Select the part that had occurred as {ultimate.id}, or give the year's months in "
        "data/years.csv if it closed early."
    )
    ultimate.flag(absolute(ultimate - ultimate.formula) < 1, remark, warns=True)


def relations(ultimates: Ultimates, found: Relations) -> None:
    selected = ultimates.selection.ultimate
    averaged = {year: each for year, each in selected.items() if not each.override}
    results = ultimates.selection.results
    if averaged and results[1:]:
        alone = {f"{r.label} alone": {f: r[year] for year, f in averaged.items()} for r in results}
        used = f"{'Weighted average' if ultimates.selection.weights else 'Average'} of the methods"
        is_part = len(averaged) < len(selected)
        subject = "Weights of the methods" + ", in the years that blend them" * is_part
        found.approaches.append(
            Approach(
                subject,
                used,
                ultimates.settings.standing_reason,
                next(iter(averaged.values())),
                alone,
            )
        )
    estimates = list(ultimates.priors[::-1])
    for prior in estimates:
        one_for_each_year(prior, found)
    if ultimates.expected:
        estimates.append(ultimates.expected.losses)
    for column in estimates:
        points = [Point(amount, over=selected[year]) for year, amount in column.items()]
        found.neighbours.append(Neighbours(points, ESTIMATE, yearly=False))
