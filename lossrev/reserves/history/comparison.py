"""Ultimate losses net and gross, and how they have moved since the prior studies."""

from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from lossrev.figures import Expr, Unit, record, total
from lossrev.folder import Folder
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book, Column, Formulas, each
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.tables import PRIOR_ULTIMATES, of_years, where_filled
from lossrev.reserves.topics import Topic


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


def read_prior_ultimates(book: Book, folder: Folder, reserve_date: date) -> list[Column]:
    """The latest study first. Its ids are prior.1, the one before it prior.2, and so on."""
    studies = of_years(folder, PRIOR_ULTIMATES, book.rows).by("as_of")
    columns = []
    for number, day in enumerate(sorted(studies, reverse=True), 1):
        if day >= reserve_date:
            cause = "a prior study must be as of a date before the reserve date"
            folder.problems.add(studies[day].rows[0].at("as_of"), cause)
        part = book.within(f"prior.{number}", topic=Topic.COMPARISON)
        label = f"Ultimate at {day:%b} {day.day}, {day.year}"
        columns.append(part.dollars("ultimate", label, where_filled(studies[day], "ultimate")))
        NOT_NEGATIVE.warn(*columns[-1].values())
    return columns


def ultimate_losses(book: Book, losses: Losses, cover: Cover, central: Estimate) -> UltimateLosses:
    book = book.within("ultimate", topic=Topic.COMPARISON)
    position, net = central.position, central.net
    gross: Formulas[Expr] = position.unlimited.ultimate
    if losses.run:
        recoveries = losses.run.received + losses.run.receivable + losses.run.recoverable
        gross = cover.to_unlimited(position.limited.ultimate, cover.unlimited.incurred + recoveries)
    kept = position.retained.ultimate
    compared = book.dollars(
        "compared",
        f"Ultimate after excess cover{' and salvage' * bool(net.salvage)}",
        kept - net.salvage.ultimate if net.salvage else kept,
    )
    scaled = bool(losses.run) and cover.in_proportion
    gross = book.dollars("gross", "Gross ultimate", gross, carried=scaled)
    saved = net.fund_savings
    return UltimateLosses(
        gross=gross,
        compared=compared,
        net=book.dollars("net", "Net ultimate", compared - saved if saved else compared),
        as_in_triangles=position.limited.ultimate
        if cover.settings.triangles == "limited"
        else gross,
    )


def compare(book: Book, current: Column, priors: Sequence[Column]) -> Comparison | None:
    if not (priors and priors[0]):
        return None
    book = book.within("comparison", topic=Topic.COMPARISON)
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
