"""On-level factors, a sheet for each measure."""

from collections.abc import Mapping

from lossrev.exhibits import (
    Exhibit,
    Line,
    Sheet,
    Table,
    heading_line,
    line,
    result_line,
    total_line,
)
from lossrev.methods.on_level import AverageLevel, Level, LevelHistory
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Scope

_BLANK = [None] * 4


def exhibits(scope: Scope, on_level: Mapping[str, Levels]) -> list[Exhibit]:
    sheets = [
        Sheet(measure.capitalize(), [_table(scope, measure, own)])
        for measure, own in on_level.items()
    ]
    return [Exhibit(scope.exhibit("on_level"), "On-level factors", sheets)] if sheets else []


def _reach(level: Level) -> str:
    if not level.cause:
        return "Base level"
    if level.in_force:
        return "Policies in force"
    if level.cause.in_force is not level.cause.factor:
        return "New and renewal"
    return "All policies"


def _table(scope: Scope, measure: str, own: Levels) -> Table:
    history, lines = own.history, []
    if history.new_policies and history.changes[-1].date.value > scope.future.start.value:
        lines.append(heading_line("New policies, whose average level is the present level"))
        lines += _levels(history, history.new_policies)
    for period, result in own.periods.items():
        lines += [
            heading_line(period.label.capitalize()),
            *_levels(history, result),
            total_line("Present level", *_BLANK, history.current),
            total_line("Present level over average level", *_BLANK, result.parallelogram),
            result_line("On-level factor", *_BLANK, result.factor),
        ]
    what = "premium" if measure == "premium" else "losses"
    return Table(
        "",
        ["Applies to", "Date", "Change", "Cumulative index", "Weight", "Weighted index"],
        lines,
        numbered="columns",
        stub=2,
        footnotes={
            "Cumulative index": "The product of the changes in <Change> that reach this level.",
            "Weight": f"Share of the {what} at each level, by the parallelogram method, with "
            "policies written evenly.",
            "Weighted index": "= <Cumulative index> × <Weight>. Their sum is the average level.",
        },
    )


def _levels(history: LevelHistory, own: AverageLevel) -> list[Line]:
    lines = [
        line(
            _reach(level),
            level.cause.date if level.cause else None,
            level.factor,
            level.index,
            weight,
            product,
        )
        for level, weight, product in zip(history.levels, own.weights, own.products, strict=True)
    ]
    return [*lines, total_line("Average level", *_BLANK, own.average)]
