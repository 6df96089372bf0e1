"""The summary of all elements."""

from dataclasses import replace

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
)
from lossrev.exhibits.referring import at, by_figure, sources, span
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


def _table(summary: Summary, title: str) -> Table:
    def with_judgment(result: Figure) -> list[Line]:
        if not (step := summary.judgment_on(result)):
            return []
        return [labelled(step.before), line(_named(step), step.factor)]

    above = [*summary.periods.values(), summary.experience, summary.trend]
    above += summary.credibility.lines if summary.credibility else ()
    above += [summary.legislation, *summary.own.values()]
    lines = [*map(labelled, above), *with_judgment(summary.indicated_change)]
    lines += [labelled(f) for f in (summary.indicated_change, summary.catastrophe) if f]
    lines += [*with_judgment(summary.total_change), labelled(summary.total_change, style="result")]
    return Table(title, ["Element", "Factor"], lines, "lines", footnotes=_footnotes(summary))


def _footnotes(summary: Summary) -> dict[str, str]:
    periods, indicated = list(summary.periods.values()), summary.indicated_change
    brought = (*periods, summary.trend, summary.legislation, *summary.own.values())
    notes: dict[Figure | None, str] = {
        each: f"{sources([each])}."
        for each in (*brought, summary.catastrophe)
        if each and sources([each])
    }
    notes[summary.experience] = (
        f"The weighted average of {span(periods)}." if periods[1:] else f"= {span(periods)}"
    )
    trended = f"{at(summary.experience)} × {at(summary.trend)}"
    if blend := summary.credibility:
        weight = at(blend.weight)
        notes[blend.trended] = f"= {trended}"
        notes[blend.weight] = (
            "The square root of the claims over the standard for full credibility, up to 1."
        )
        notes[blend.result] = (
            f"= {weight} × {at(blend.trended)} + [[1 − {weight}]] × {at(blend.complement)}"
        )
        trended = at(blend.result)
    notes[indicated] = " × ".join(
        [f"= {trended}", *map(at, (summary.legislation, *summary.own.values()))]
    )
    notes[summary.total_change] = (
        f"The weighted average of {at(indicated)} and {at(summary.catastrophe)}."
        if summary.catastrophe
        else f"= {at(indicated)}"
    )
    for step in summary.judgments.values():
        if step.made:
            notes[step.before] = notes[step.result]
            notes[step.factor] = f"= {at(step.result)} / {at(step.before)}"
            how = "Selected in place of" if step.result.override else "Rounded from"
            notes[step.result] = f"{how} {at(step.before)}."
    return by_figure(notes)


def _waterfall(summary: Summary) -> Chart:
    points = [*_points(summary), (summary.whole.label, summary.whole)]
    return Chart("What makes up the change", "", "Points of change", [Series("", "steps", points)])


def headline(scope: Scope, summary: Summary) -> Headline:
    overall = summary.total_change
    return Headline(
        overall,
        "Total loss cost change",
        (change(overall),),
        _table(summary, f"{exhibit_caption(scope.exhibit('summary'))}: summary of all elements"),
        _waterfall(summary),
    )


def exhibits(
    scope: Scope, summary: Summary, credibility: Credibility | None, catastrophe: Catastrophe | None
) -> list[Exhibit]:
    points = Table(
        "What makes up the change",
        ["Element", "Points"],
        [*(line(*each) for each in _points(summary)), labelled(summary.whole, style="total")],
        notes=["Each element's points are taken on top of those above it."],
    )
    terms = scope.future.start, scope.future.term, scope.future.months, scope.loss_ratio
    basis = [labelled(each) for each in terms if isinstance(each, Figure)]
    basis += [line(f"Weight of {period.label}", period.weight) for period in summary.periods]
    if credibility:
        basis += (labelled(each) for each in (credibility.claims, credibility.standard) if each)
    if catastrophe:
        basis.append(labelled(catastrophe.other_weight))
    elements = _table(summary, "")
    if getattr(scope.settings, "classes", None):
        note = (
            "Each class's loss cost is limited and rounded to the cent, so together they may give "
            f"a different change. {exhibit_caption(scope.exhibit('level_test'))} "
            "compares the two."
        )
        elements = replace(elements, notes=[note])
    blocks = [elements, Table("Basis and weights", ["Item", "Value"], basis), points]
    title = "Summary of all elements"
    return [Exhibit(scope.exhibit("summary"), title, [Sheet(title, blocks)])]
