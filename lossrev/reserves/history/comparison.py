"""Ultimate losses, gross and net, and how they have moved, on the exhibit `comparison`."""

from collections.abc import Sequence
from itertools import pairwise

from lossrev.figures import Expr, Unit, record, total
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.calculation import CoverTerms
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.losses.calculation import Losses


@record
class UltimateLosses:
    gross: Column  # before excess cover and every recovery that the study knows of
    compared: Column  # net of excess cover and salvage: what the next study compares with
    net: Column  # net of second-injury fund savings too
    as_in_triangles: Column  # gross, or limited if they are


@record
class Comparison:
    current: Column  # for the years that the prior study has
    change: Column
    percent: Column
    history: Sequence[Column]
    steps: Sequence[Column]


def ultimate_losses(
    book: Book, losses: Losses, cover: CoverTerms, central: Estimate
) -> UltimateLosses:
    book = book.within("ultimate", exhibit="comparison")
    position, net = central.position, central.net
    gross: Formulas[Expr] = position.unlimited.ultimate
    if losses.run:
        recoveries = losses.run.received + losses.run.receivable + losses.run.recoverable
        gross = cover.to_unlimited(position.limited.ultimate, cover.unlimited.incurred + recoveries)
    kept = position.retained.ultimate
    also = " and recoveries" if losses.run else " and salvage" * bool(net.salvage)
    compared = book.dollars(
        "compared",
        f"Ultimate after excess cover{also}",
        kept - net.salvage.ultimate if net.salvage else kept,
    )
    scaled = bool(losses.run) and cover.in_proportion
    gross = book.dollars("gross", "Gross ultimate", gross, carried=scaled)
    return UltimateLosses(
        gross=gross,
        compared=compared,
        net=book.dollars("net", "Net ultimate", compared - net.fund_savings),
        as_in_triangles=position.limited.ultimate
        if cover.settings.triangles == "limited"
        else gross,
    )


def compare(book: Book, current: Column, priors: Sequence[Column]) -> Comparison | None:
    if not (priors and priors[0]):
        return None
    book = book.within("comparison", exhibit="comparison")
    prior = priors[0]
    same_years = book.gathered("current", current.label, {year: current[year] for year in prior})
    change = book.dollars("change", "Change", same_years - prior)
    percent = book.column(
        "percent", "Percent change", each(quotient, change, prior), Unit.PERCENT, 3,
        foot=quotient(change.total, prior.total),
    )  # fmt: skip
    steps = [
        book.within(number).dollars(
            "change", later.label.replace("Ultimate at", "Change to"), later - earlier
        )
        for number, (later, earlier) in enumerate(pairwise(priors), 1)
    ][::-1]
    if steps:
        steps.append(change.titled("Change to now"))
        sums = {year: total(step[year] for step in steps if year in step) for year in prior}
        steps.append(book.dollars("whole_change", "Whole change", sums))
    return Comparison(
        current=same_years,
        change=change,
        percent=percent,
        history=[*priors[::-1], current],
        steps=steps,
    )
