"""On-level factors, a sheet for each measure."""

from collections.abc import Mapping

from lossrev.exhibits import Exhibit, Line, Sheet, Table, line, result_line, total_line
from lossrev.methods.on_level import AverageLevel, Level, LevelHistory
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Scope

_BLANK = [None] * 4


def exhibits(scope: Scope, on_level: Mapping[str, Levels]) -> list[Exhibit]:
    sheets = [
        Sheet(
            f"On-level factors for {measure}",
            _tables(scope, own),
            "A weight is the share of exposure at a level, with policies written evenly",
        )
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
    return "All, from the day"


def _tables(scope: Scope, own: Levels) -> list[Table]:
    history, tables = own.history, []
    if history.new_policies and history.changes[-1].date.value > scope.future.start.value:
        title = "New policies, whose average level is taken as the present level"
        tables.append(_table(title, history, history.new_policies, []))
    for period, result in own.periods.items():
        below = [
            total_line("Present level", *_BLANK, history.current),
            total_line("Present level over average level", *_BLANK, result.parallelogram),
            result_line("On-level factor", *_BLANK, result.factor),
        ]
        tables.append(_table(period.label.capitalize(), history, result, below))
    return tables


def _table(title: str, history: LevelHistory, own: AverageLevel, below: list[Line]) -> Table:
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
    return Table(
        title,
        ["Applies to", "Date", "Change", "Cumulative index", "Weight", "Index × weight"],
        [*lines, total_line("Average level", *_BLANK, own.average), *below],
        numbered="columns",
        stub=2,
    )
