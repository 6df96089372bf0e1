"""The data checks. They see figures alone: never the print, and no erratum's words."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from lossrev.audit.effects import Effects, size
from lossrev.audit.findings import Finding
from lossrev.audit.outliers import odd_links, odd_points, unlike_twins
from lossrev.audit.repeats import repeats
from lossrev.audit.wording import Names, as_value, several
from lossrev.exhibits.notes import own_value_text
from lossrev.figures import Figure, Unit, round_half_up, show
from lossrev.figures.units import places_in
from lossrev.folder.description import Blend, Consecutive, Relations

_DOLLARS_OF_ROUNDING = 5
_FAR_SELECTION = Decimal("0.10")  # of the indicated value
_WEIGHTY_SELECTION = Decimal("0.02")  # of the result


class Ranked(NamedTuple):
    finding: Finding
    change: Decimal  # in the result, by its weightiest trial

    @property
    def effect(self) -> Decimal:
        return abs(self.change)


def check_data(relations: Relations, effects: Effects, *, what_if: bool = False) -> list[Ranked]:
    """Every finding, those that could move the result most coming first."""
    found = {finding.mark: finding for finding in _findings(relations, effects, what_if)}
    ranked = [Ranked(finding, _effect(finding, effects)) for finding in found.values()]
    return sorted(ranked, key=lambda each: size(each.effect), reverse=True)


def _findings(relations: Relations, effects: Effects, what_if: bool) -> Iterator[Finding]:
    for subjects in relations.distinct:
        yield from repeats(subjects)
    for links in relations.links:
        yield from odd_links(links)
    for neighbours in relations.neighbours:
        yield from odd_points(neighbours)
    for twins in relations.twins:
        yield from unlike_twins(twins)
    yield from _totals(relations, effects, what_if)
    for blend in relations.blends:
        yield from _blend(blend, effects)
    for part, whole in relations.ceilings:
        if part.value > whole.value:
            yield _above(part, whole)
    for series in relations.consecutive:
        yield from _gaps(series)
    yield from _selections(effects)
    for what, reason, source, figure in relations.choices:
        if not reason.strip():
            yield Finding(
                check="reason", text=f"{what} has no reason.", figures=[figure], source=source
            )


def _effect(finding: Finding, effects: Effects) -> Decimal:
    return max(map(effects.of, finding.trials), key=size, default=finding.effect)


def _above(part: Figure, whole: Figure) -> Finding:
    name = Names([part, whole])
    text = name.sentence(f"{name(part)} of {part.shown} exceed {name(whole)} of {whole.shown}")
    trials = [{part: whole.value}, {whole: part.value}]
    return Finding(
        check="ceiling",
        text=text,
        figures=[part, whole],
        trials=trials,
        supposing="If the two were equal",
    )


def _totals(relations: Relations, effects: Effects, what_if: bool) -> Iterator[Finding]:
    """One finding for each row that states totals."""
    stated = [
        (used, control.value, control.source, [control]) for used, control in relations.totals
    ]
    stated += [
        (figure, figure.control.value, figure.control.source, [])
        for figure in effects.graph
        if figure.control
        and figure.control.value is not None
        # A what-if rightly moves a result off what a file says of it, but no plain total.
        and (not what_if or all(operand.source for operand in figure.operands))
    ]
    rows: dict[object, list[tuple[Figure, Decimal, list[Figure]]]] = {}
    for figure, value, source, own in stated:
        places = places_in(value)
        rounding = Decimal(1).scaleb(-places)
        if figure.unit is Unit.DOLLARS and not places:
            rounding = Decimal(_DOLLARS_OF_ROUNDING)
        if abs(round_half_up(figure.value, places) - value) > rounding:
            rows.setdefault(source and source[:2], []).append((figure, value, own))
    for row in rows.values():
        trial = {figure: value for figure, value, _ in row}
        name = Names(list(trial))
        text = several(
            f"{name(figure)} is stated as {show(value, figure.unit, places_in(value))}, but its "
            f"parts give {figure.shown}"
            for figure, value in trial.items()
        )
        figures = [each for figure, _, own in row for each in (figure, *own)]
        yield Finding(
            check="total",
            text=name.sentence(text),
            figures=figures,
            trials=[trial],
            supposing="With the stated total",
        )


def _blend(blend: Blend, effects: Effects) -> Iterator[Finding]:
    average, parts = blend
    values = [part.value for part in parts]
    nearest = min(max(average.value, min(values)), max(values))
    if abs(average.value - nearest) > Decimal(1).scaleb(-average.places):
        name = Names([average, *parts])
        text = name.sentence(
            f"{name(average)} is {average.shown}, outside the range of its parts: "
            + several(f"{name(part)} is {part.shown}" for part in parts)
        )
        figures = [average, *parts]
        if average.override:  # what put it out of range is in doubt wherever else it was done
            departure = average.override.departure
            result = effects.without(lambda override: override.departure is departure)
            count = sum(any(o.departure is departure for o in f.overrides) for f in effects.graph)
            which = f"it and the {count - 1} overridden with it" if count > 1 else "it"
            effect = result - effects.target.value
            yield Finding(
                check="average",
                text=text,
                figures=figures,
                trials=(),
                supposing=f"If {which} were as computed",
                effect=effect,
            )
        else:
            supposing = f"If it were {as_value(nearest, average)}"
            yield Finding(
                check="average",
                text=text,
                figures=figures,
                trials=[{average: nearest}],
                supposing=supposing,
            )


def _gaps(series: Consecutive) -> Iterator[Finding]:
    for before, after in pairwise(sorted(series.figures)):
        if missing := range(before + series.step, after, series.step):
            ends = [series.figures[before], series.figures[after]]
            name = Names(ends)
            span = str(missing[0]) + f" to {missing[-1]}" * (len(missing) > 1)
            text = f"there is no {series.unit} {span} between {name(ends[0])} and {name(ends[1])}"
            yield Finding(check="gap", text=name.sentence(text), figures=ends)


def _selections(effects: Effects) -> Iterator[Finding]:
    for selection, figures, _, effect in effects.judgments:
        own = {f: f.own_value for f in figures if f.own_value is not None}
        gaps = {figure: abs(figure.value - value) for figure, value in own.items()}
        far = [f for f, gap in gaps.items() if gap and gap >= _FAR_SELECTION * abs(own[f])]
        why = f"is {_FAR_SELECTION:.0%} or more from what it replaces"
        if effect.is_finite() and abs(effect) > _WEIGHTY_SELECTION * abs(effects.target.value):
            far = [figure for figure, gap in gaps.items() if gap]
            why = f"moves the result by more than {_WEIGHTY_SELECTION:.0%}"
        found = []
        if not selection.reason.strip():
            found.append(("reason", "has no reason.", figures))
        if far:
            name = Names(far)
            values = several(f"{name(f)} is {f.shown} in place of {own_value_text(f)}" for f in far)
            found.append(("selection", f"{why}. {name.sentence(values)}", far))
        for check, fault, doubted in found:
            yield Finding(
                check=check,
                text=f"The selection '{selection.title}' {fault}",
                figures=doubted,
                supposing="Without the selection",
                effect=effect,
                source=selection.source,
            )
