"""On-level factors (Exhibit E) for each period's premium, indemnity and medical."""

from collections.abc import Mapping

from lossrev.figures import Ledger, record
from lossrev.methods.on_level import LevelChange, LevelHistory, OnLevel, level_history, on_level
from lossrev.methods.reach import NONE_IN_FORCE, usual_reach
from lossrev.revision.on_level.inputs import LEVEL_CHANGES
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.tables import Row


@record
class Levels:
    history: LevelHistory
    periods: Mapping[Period, OnLevel]


def calculate(book: Ledger, scope: Scope) -> Mapping[str, Levels]:
    """By measure. Stated premium has none, and its folder need have no changes in benefits."""
    is_stated = scope.settings.premium == "present_level"
    table = scope.table(LEVEL_CHANGES, needed=not is_stated)
    table = table.allow("measure", ("premium", *scope.measures))
    measures = [m for m in scope.measures if table.where(measure=m)]
    found = {}
    for measure in measures if is_stated else ("premium", *scope.measures):
        part = book.within(f"on_level.{measure}", measure)
        rows = sorted(table.where(measure=measure), key=lambda row: row["date"].day)
        changes = [
            _change(part.within(f"change_{n}", f"change {n}"), row, measure)
            for n, row in enumerate(rows, 1)
        ]
        history = level_history(part, changes, scope.future)
        periods = {
            period: on_level(part.within(key, period.label), history, period.exposure)
            for key, period in scope.periods.items()
        }
        found[measure] = Levels(history, periods)
    return found


def _change(book: Ledger, row: Row, measure: str) -> LevelChange:
    date, factor = book.input(row["date"]), book.input(row["factor"])
    applies_to = row.key("applies_to") or usual_reach(measure)
    if not row.has("in_force_factor"):
        return LevelChange(
            date=date, factor=factor, in_force=factor if applies_to == "all" else None
        )
    if row.key("applies_to") == "renewals":
        book.problems.add(row.at("in_force_factor"), NONE_IN_FORCE)
    in_force = book.input(row["in_force_factor"])
    return LevelChange(date=date, factor=factor, in_force=in_force)
