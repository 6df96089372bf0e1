"""What is reasonable in the large claims and the loss run."""

from collections.abc import Hashable

from lossrev.figures import Figure, Ledger, absolute, greatest, total
from lossrev.folder import Folder
from lossrev.folder.description import Neighbours, Point, Relations
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.columns import Column
from lossrev.reserves.development.checks import warn_of_negative_case
from lossrev.reserves.losses.calculation import Limited, Losses
from lossrev.reserves.losses.inputs import LARGE_CLAIMS
from lossrev.reserves.losses.loss_run import Control, LossRun
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.checks import ESTIMATE, VOLUME, alike, warn_above, warn_if_idle

SAME_SUM = 5  # dollars by which two sums of the same cents may differ


def guard(book: Ledger, folder: Folder, periods: Periods, losses: Losses) -> None:
    choices, unlimited = losses.settings, losses.settings.triangles == "unlimited"
    for incurred, paid in dict.fromkeys((losses.latest, losses.at_reserve_date)):
        for year, claims in paid.claims.items():
            warn_of_negative_case(claims.amount, incurred.claims[year].amount)
        if unlimited:
            _refuse_more_than_all(book, periods, "incurred", incurred)
            _refuse_more_than_all(book, periods, "paid", paid)
    for run in filter(None, (losses.run, losses.run_at_reserve_date)):
        _warn_of_large_recoveries(run)
    if losses.retention and unlimited and not folder.has_table(LARGE_CLAIMS):
        _warn_of_no_claims(losses.retention, losses.latest.incurred.unlimited)
    if losses.controls:
        _warn_of_differences(losses.controls.paid)
        _warn_of_differences(losses.controls.incurred)
    needs = "claims in data/large_claims.csv"
    for key in ("incurred_large_claims", "paid_large_claims"):
        warn_if_idle(
            book, choices, key, losses.terms or getattr(choices, key) == "developed", needs
        )
    warn_if_idle(book, choices, "unlimited_ultimate", losses.terms or losses.run, needs)


def _refuse_more_than_all(book: Ledger, periods: Periods, measure: str, losses: Limited) -> None:
    for year, claims in losses.claims.items():
        cause = f"the large claims of {periods.names[year]} exceed all its {measure} losses"
        within = losses.excess[year] <= greatest(losses.unlimited[year], 0)
        book.require(within, claims.amount.total, cause)


def _warn_of_large_recoveries(run: LossRun) -> None:
    for year, net_paid in run.net_paid.items():
        NOT_NEGATIVE.warn_of_result(net_paid, run.received[year], run.receivable[year])
        if run.recoverable[year].source:
            warn_above(run.recoverable[year], run.case[year], "a negative case reserve")


def _warn_of_no_claims(retention: Column, incurred: Column) -> None:
    """A year whose losses are all within the retention can have no claim above it."""
    first = next(iter(retention.values()))
    remark = (
        f"{first.source}: the triangles are unlimited and no large claims are listed, so nothing "
        "is limited to the retention and the reserves are before specific excess cover. List them "
        "in data/large_claims.csv; if there are none, give that file its header alone."
    )
    above = total(incurred[year] > retention[year] for year in retention)
    first.flag(above > 0, remark, warns=True)


def _warn_of_differences(control: Control) -> None:
    for year, figure in control.difference.items():
        remark = f"{control.used[year].id} differs from its control total by more than ${SAME_SUM}."
        figure.flag(absolute(figure) > SAME_SUM, remark, warns=True)


def relations(periods: Periods, losses: Losses, found: Relations) -> None:
    if periods.lag:
        for now, then in zip(losses.latest, losses.at_reserve_date, strict=True):
            growth = [Point(now.recorded[year], over=then.recorded[year]) for year in now.recorded]
            found.neighbours.append(Neighbours(growth, ESTIMATE, yearly=False))
    if controls := losses.controls:
        for used, control, _ in (controls.paid, controls.incurred):
            found.totals += [(used[year], control[year]) for year in control]
    if losses.retention:
        found.neighbours.append(alike(losses.retention.values(), VOLUME))
    _relate_large_claims(losses, found)


def _relate_large_claims(losses: Losses, found: Relations) -> None:
    incurred, paid = losses.latest
    amounts: dict[Figure, Hashable] = {}
    for year, claims in incurred.claims.items():
        for serial, amount in claims.amount.items():
            so_far = paid.claims[year].amount[serial]
            found.ceilings.append((so_far, amount))
            amounts |= dict.fromkeys((so_far, amount), (year, serial))
        if losses.settings.triangles == "unlimited":
            found.ceilings.append((claims.amount.total, incurred.recorded[year]))
    found.distinct.append(amounts)
