"""The summary of all elements."""

from lossrev.exhibits import (
    Chart,
    Exhibit,
    Headline,
    Line,
    Series,
    Sheet,
    Table,
    change,
    exhibit_caption,
    labelled,
    line,
    result_line,
)
from lossrev.figures import Figure
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.credibility.calculation import Credibility
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.summary.calculation import Judgment, Summary


def _named(step: Judgment) -> str:
    label = step.factor.label
    return label if step.result.override else label.replace("Judgment on", "Rounding of")


def _points(summary: Summary) -> list[tuple[str, Figure]]:
    names = {step.points: _named(step) for step in summary.judgments.values()}
    labels = [part.label for part in (*summary.steps, summary.whole)]
    for own in summary.own:  # two bars of one name would be drawn as one
        if labels.count(own.label) > 1:
            names[summary.parts[own.id]] = f"{own.label} ({own.id.removeprefix('own.')})"
    return [(names.get(part, part.label), part) for part in summary.steps]


def _table(scope: Scope, summary: Summary) -> Table:
    def with_judgment(result: Figure) -> list[Line]:
        if not (step := summary.judgment_on(result)):
            return []
        return [line(*row(step.before)), line(_named(step), step.factor, "")]

    def row(figure: Figure) -> tuple[str, Figure, str]:
        sources = {operand.exhibit for operand in figure.operands} - {figure.exhibit}
        return figure.label, figure, ", ".join(map(exhibit_caption, sorted(sources)))

    above = [*summary.periods.values(), summary.experience, summary.trend]
    above += summary.credibility.lines if summary.credibility else ()
    above += [summary.legislation, *summary.own.values()]
    lines = [line(*row(figure)) for figure in above] + with_judgment(summary.indicated_change)
    lines += [line(*row(f)) for f in (summary.indicated_change, summary.catastrophe) if f]
    lines += with_judgment(summary.total_change)
    return Table(
        f"{exhibit_caption(scope.exhibit('summary'))}: summary of all elements",
        ["Element", "Factor", "From"],
        [*lines, result_line(*row(summary.total_change))],
        numbered="lines",
    )


def _waterfall(summary: Summary) -> Chart:
    points = [*_points(summary), (summary.whole.label, summary.whole)]
    return Chart("What makes up the change", "", "Points of change", [Series("", "steps", points)])


def headline(scope: Scope, summary: Summary) -> Headline:
    overall = summary.total_change
    return Headline(
        overall,
        "Total loss cost change",
        (change(overall),),
        _table(scope, summary),
        _waterfall(summary),
    )


def exhibits(
    scope: Scope, summary: Summary, credibility: Credibility | None, catastrophe: Catastrophe | None
) -> list[Exhibit]:
    points = Table(
        "Points of change, each taken on top of those above it",
        ["Element", "Points"],
        [*(line(*each) for each in _points(summary)), labelled(summary.whole, style="total")],
    )
    terms = scope.future.start, scope.future.term, scope.future.months, scope.loss_ratio
    basis = [labelled(each) for each in terms if isinstance(each, Figure)]
    basis += [line(f"Weight of {period.label}", period.weight) for period in summary.periods]
    if credibility:
        basis += (labelled(each) for each in (credibility.claims, credibility.standard) if each)
    if catastrophe:
        basis.append(labelled(catastrophe.other_weight))
    elements = Table("", ["Element", "Factor", "From"], _table(scope, summary).lines, "lines")
    blocks = [elements, points, Table("Basis", ["Item", "Value"], basis)]
    return [
        Exhibit(scope.exhibit("summary"), "Summary", [Sheet("Summary of all elements", blocks)])
    ]
