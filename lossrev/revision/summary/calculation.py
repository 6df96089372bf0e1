"""The summary (Exhibit A): the overall change, and the points that each element adds to it."""

from collections.abc import Mapping
from itertools import accumulate
from operator import mul

from lossrev.figures import Expr, Figure, Ledger, record, total
from lossrev.folder.own_lines import OwnLines
from lossrev.methods.bounds import FACTOR, MODEST_CHANGE, NOT_NEGATIVE
from lossrev.methods.credibility import credibility_weighted
from lossrev.methods.guards import quotient, unless
from lossrev.revision.benefits.calculation import Benefits
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.credibility.calculation import Credibility
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.scope.calculation import Period
from lossrev.revision.trend.calculation import Trend


@record
class Judgment:
    """The step from what the lines above give to a result that is selected, set or rounded."""

    before: Figure
    factor: Figure
    points: Figure
    result: Figure

    @property
    def made(self) -> bool:
        return self.result.value != self.before.value


@record
class Blend:
    """Experience times trend, weighted against the complement of credibility."""

    trended: Figure
    weight: Figure
    complement: Figure
    result: Figure

    @property
    def lines(self) -> list[Figure]:
        return [self.trended, self.weight, self.complement, self.result]


@record
class Summary:
    periods: Mapping[Period, Figure]
    experience: Figure
    trend: Figure
    credibility: Blend | None
    legislation: Figure
    own: Mapping[Figure, Figure]  # by the folder's own line that each brings in
    indicated_change: Figure
    catastrophe: Figure | None
    total_change: Figure
    judgments: Mapping[str, Judgment]  # by the name of their points
    loss_cost_change: Expr  # what the classes must give, for the total to be as filed
    parts: Mapping[str, Figure]
    whole: Figure

    @property
    def steps(self) -> list[Figure]:
        """The points of change, less a judgment that was not made."""
        idle = [each.points for each in self.judgments.values() if not each.made]
        return [part for part in self.parts.values() if part not in idle]

    def judgment_on(self, result: Figure) -> Judgment | None:
        return next((j for j in self.judgments.values() if j.result is result and j.made), None)


def with_catastrophe(
    change: Expr, provision: Catastrophe | None, its_change: Figure | None
) -> Expr:
    if not provision or not its_change:
        return change
    return change * provision.other_weight + its_change * (1 - provision.other_weight)


def _without_catastrophe(
    overall: Figure, indicated: Figure, provision: Catastrophe | None, its_change: Figure | None
) -> Expr:
    """`with_catastrophe` backwards, so that a selected total reaches the classes."""
    if not provision or not its_change:
        return overall
    weight = provision.other_weight
    rest = (overall - its_change * (1 - weight)) / weight
    return unless(weight.equals(0), indicated, usually=rest)


def _blend(book: Ledger, change: Expr, credibility: Credibility) -> Blend:
    weight, complement = credibility.weight, credibility.complement
    trended = book.factor("trended", "Change indicated by experience and trend", change, FACTOR)
    weighted = credibility_weighted(weight, trended, complement)
    result = book.factor("credibility_weighted", "Credibility-weighted change", weighted, FACTOR)
    return Blend(trended=trended, weight=weight, complement=complement, result=result)


def calculate(
    book: Ledger,
    experience: Experiences,
    trend: Trend,
    credibility: Credibility | None,
    benefits: Benefits | None,
    catastrophe: Catastrophe | None,
    own_lines: OwnLines,
) -> Summary:
    points, judged = book.within("points", "points of change"), book.within("judgment")
    book = book.within("summary")
    untrended = ", before trend" if trend.by_period else ""
    periods = {
        period: book.factor(
            period.key, f"Change indicated by {period.label}{untrended}", each.indication, FACTOR
        )
        for period, each in experience.items()
    }
    weighted = total(change * period.weight for period, change in periods.items())
    average = book.factor("experience", "Average change indicated by experience", weighted, FACTOR)
    projected = book.factor("trend", "Trend in losses, net of wages", trend.factor, FACTOR)
    blend = _blend(book, average * projected, credibility) if credibility else None
    before_law = blend.result if blend else average * projected
    legislation = book.factor(
        "legislation", "Change due to legislation", 1 + benefits.impact if benefits else 1, FACTOR
    )
    own = own_lines.elements_in(book)
    running = list(accumulate(own.values(), mul, initial=before_law * legislation))
    indicated = book.factor(
        "indicated_change",
        "Indicated loss cost change",
        running[-1],
        MODEST_CHANGE,
    )
    provision = None
    if catastrophe:
        provision = book.factor(
            "catastrophe", "Change in the catastrophe provision", catastrophe.change, NOT_NEGATIVE
        )
    overall = book.factor(
        "total_change",
        "Total loss cost change",
        with_catastrophe(indicated, catastrophe, provision),
        FACTOR,
    )

    parts: dict[str, Figure] = {}

    def step(name: str, label: str, formula: Expr) -> Figure:
        return parts.setdefault(name, points.percent(name, label, formula))

    def judgment(name: str, result: Figure, before: Figure) -> Judgment:
        label = f"Judgment on the {name} change"
        factor = judged.factor(f"{name}.factor", label, quotient(result, before))
        moved = step(f"{name}_judgment", label, result - before)
        return Judgment(before=before, factor=factor, points=moved, result=result)

    elements = judged.factor("indicated.before", "Change that the elements give", indicated.formula)
    total_before = judged.factor("total.before", "Total change before judgment", overall.formula)
    step("experience", "Experience", average - 1)
    step("trend", "Trend", average * (projected - 1))
    if blend:
        step("credibility", "Credibility", blend.result - average * projected)
    step("legislation", "Legislation", (running[0] if own else elements) - before_law)
    for (line, factor), above in zip(own.items(), running, strict=False):
        step(line.id, line.label, above * (factor - 1))
    judgments = {"indicated_judgment": judgment("indicated", indicated, elements)}
    if provision:
        step("catastrophe", "Catastrophe", total_before - indicated)
    judgments["total_judgment"] = judgment("total", overall, total_before)
    return Summary(
        periods=periods,
        experience=average,
        trend=projected,
        credibility=blend,
        legislation=legislation,
        own=own,
        indicated_change=indicated,
        catastrophe=provision,
        total_change=overall,
        judgments=judgments,
        loss_cost_change=_without_catastrophe(overall, indicated, catastrophe, provision),
        parts=parts,
        whole=points.percent("total", "Total", overall - 1),
    )
