"""What is reasonable in the split, the closure patterns and the assessments."""

from collections.abc import Sequence
from itertools import pairwise

from lossrev.figures import Figure, Ledger, unknown
from lossrev.folder import Folder
from lossrev.methods.bounds import SHARE
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.expenses.calculation import ExpenseBasis
from lossrev.reserves.expenses.inputs import CLOSURE, Settings, UlaeSettings
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.periods.checks import warn_above, warn_if_idle


def guard(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    development: Factors,
    payout: PayoutBasis,
    expenses: ExpenseBasis,
) -> None:
    if split := expenses.split:
        book.require_whole(
            [split.medical, split.indemnity, split.alae], "the medical, indemnity and ALAE shares"
        )
    if settings.ulae.fees:
        _match_fees(
            folder, settings.ulae, [kind.name for kind in development.triangles.claim_types]
        )
    for kind in expenses.ulae.open_claims:
        _guard_closure(book, list(kind.closed.values()))
    if (levy := expenses.assessments) and levy.workings:
        indemnity, _, shares = levy.workings
        for year, share in shares.items():
            SHARE.warn_of_result(share, indemnity[year])
    elif levy and not split:
        cause = "assessments need a [split], or the column indemnity_incurred in data/years.csv"
        book.problems.add(levy.settings.source, cause)
    warn_if_idle(
        book,
        settings.assessments,
        "lag_years",
        payout.discounting.interest,
        "a rate under [discount]",
    )


def _match_fees(folder: Folder, settings: UlaeSettings, names: Sequence[str]) -> None:
    folder.table(CLOSURE, needed=False).allow("type", names)
    for name in settings.fees.keys() - names:
        cause = unknown("claim type", name, names) + " (data/claim_types.csv names them)"
        folder.problems.add(settings.at("fees"), cause)
    for name in names - settings.fees.keys():
        folder.problems.add(settings.at("fees"), f"there is no fee for {name} claims")


def _guard_closure(book: Ledger, closed: Sequence[Figure]) -> None:
    for earlier, later in pairwise(closed):
        warn_above(earlier, later, "more claims open at the later age")
    for last in closed[-1:]:
        book.require(last.equals(1), last, "the closure pattern must end at 1, or 100%")
