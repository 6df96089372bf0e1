"""What is reasonable in the reserves and their range."""

from lossrev.figures import Bounds, Ledger, OnceSettled, Source, total
from lossrev.folder import Folder
from lossrev.folder.own_lines import warn_if_cut_off
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.estimate import Basis, Estimate
from lossrev.reserves.findings.inputs import EndSettings, Settings
from lossrev.reserves.findings.totals import WITH_OWN, Item, Range, totals_of
from lossrev.reserves.findings.variability import Variability
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.payout.checks import warn_unless_they_add
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Ultimates
from lossrev.reserves.ultimates.checks import guard_weights
from lossrev.reserves.ultimates.inputs import WEIGHTS

_RESERVE = Bounds(
    "no negative reserve, but the year's ultimate losses are below its payments and recoveries",
    lambda x: x > -1,  # an ultimate is rounded to the dollar, and payments are not
)


def guard(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    losses: Losses,
    ultimates: Ultimates,
    findings: Findings,
) -> None:
    central, totals = findings.central, findings.totals
    _refuse_unread(folder, settings, findings.basis)
    for end in findings.ends:
        if end.ultimates:
            guard_weights(book, folder, periods, end.name, end.ultimates.selection)
    _warn_of_negative_reserves(central, ultimates, losses)
    for item, amount in totals_of(central).items():
        NOT_NEGATIVE.warn_of_result(totals.central[item], amount)
    for estimate in totals.low, totals.central, totals.high:
        for result in filter(None, map(estimate.get, WITH_OWN)):
            warn_if_cut_off(result, () if result.source else totals.own)
    for name, choice in settings.ends.items():
        _warn_of_an_odd_end(name, choice, totals)
    for found in (central, *(end.estimate for end in findings.ends)):
        _warn_of_lost_payments(found)
    if settings.variability:
        _guard_variability(book, settings.variability.source, findings.variability)


def _refuse_unread(folder: Folder, settings: Settings, basis: Basis) -> None:
    """What is given for an end that has no use for it would mislead whoever filled it in."""
    sections = [part.settings for part in (basis.ulae, basis.assessments, basis.fund) if part]
    for name in ("low", "high"):
        end, weights = (
            settings.ends.get(name),
            folder.table(WEIGHTS, needed=False).where(estimate=name),
        )
        if weights and not (end and end.method == "reprojected"):
            cause = f"these weights are used only if the {name} estimate is reprojected"
            folder.problems.add(weights.rows[0].at("estimate"), cause)
        for section in sections:
            if (factor := section.at_end(name)) and not (end and end.by_year):
                cause = f"this factor is used only if [{name}] is scaled, loaded or reprojected"
                folder.problems.add(factor.source, cause)


def _warn_of_an_odd_end(name: str, choice: EndSettings, totals: Range) -> None:
    central = totals.central[Item.RESERVES]
    end = (totals.low if name == "low" else totals.high)[Item.RESERVES]
    if choice.method == "mirrored":
        remark = f"{choice.at('method')}: mirroring the other end makes {end.id} negative."
        end.flag(end < 0, remark, warns=True)
    crossed = end > central if name == "low" else end < central
    end.flag(crossed, f"The central reserves are beyond the {name} estimate.", warns=True)
    if choice.method == "reprojected":
        remark = (
            f"{choice.at('method')}: the {name} estimate equals the central one. It needs its "
            f"own {name}_expected, weights or factor, or restated case reserves."
        )
        end.flag(end.equals(central), remark, warns=True)


def _guard_variability(book: Ledger, place: Source, found: Variability | None) -> None:
    if found is None:
        book.problems.add(place, "statistical ranges need a paid triangle")
        return
    unstable = OnceSettled(found.instability)
    found.spreads[-1].mean.flag(unstable, lambda: f"{place}: {found.instability()}.", warns=True)


def _warn_of_negative_reserves(found: Estimate, ultimates: Ultimates, losses: Losses) -> None:
    """Each is laid at a figure that was set on the way to it, or else at the year's payments."""
    retained, net = found.position.retained, found.net
    for year, reserve in net.reserves.items():
        _RESERVE.warn_of_result(
            reserve,
            losses.at_reserve_date.paid.recorded[year],
            retained.reserve[year],
            retained.ibnr[year],
            retained.ultimate[year],
            found.position.selected[year],
            *(result[year] for result in ultimates.selection.results),
            *(each.to_ultimate[year] for each in (ultimates.paid, ultimates.incurred)),
        )


def _warn_of_lost_payments(found: Estimate) -> None:
    if payout := found.payout:
        own = payout.parts[0] if payout.parts else payout.net
        for year, payments in own.years.items():
            warn_unless_they_add(payments, found.net.after_salvage[year])
        if payout.parts and (savings := found.net.savings):
            for year, repaid in payout.parts[1].years.items():
                warn_unless_they_add(repaid, savings.counted[year])
                net = found.net.after_salvage[year] - savings.counted[year]
                warn_unless_they_add(payout.net.years[year], net)
        years = total(payments.total for payments in payout.net.years.values())
        warn_unless_they_add(payout.net.all_years, years)
