"""On-level factors for each period's premium, indemnity and medical."""

from collections.abc import Mapping

from lossrev.figures import Ledger, record
from lossrev.methods.bounds import FACTOR, MODEST_CHANGE
from lossrev.methods.on_level import LevelChange, LevelHistory, OnLevel, level_history, on_level
from lossrev.revision import tables
from lossrev.revision.scope import Period, Scope
from lossrev.revision.settings import PREMIUM_AND_MEASURES
from lossrev.tables import Row


@record
class Levels:
    history: LevelHistory
    periods: Mapping[Period, OnLevel]


def levels(book: Ledger, scope: Scope) -> Mapping[str, Levels]:
    table = scope.table(tables.LEVEL_CHANGES).allow("measure", PREMIUM_AND_MEASURES)
    table = table.allow("applies_to", ("renewals", "all"))
    found = {}
    for measure in PREMIUM_AND_MEASURES:
        part = book.within(f"on_level.{measure}", measure, exhibit=scope.settings.exhibits.on_level)
        rows = sorted(table.where(measure=measure), key=lambda row: row["date"].day)
        changes = [
            _change(part.within(f"change_{n}", f"change {n}"), row, measure)
            for n, row in enumerate(rows, 1)
        ]
        for change in changes if measure == "premium" else ():
            late = (
                f"{change.date.id} is after the effective date. It counts in the present level of "
                "premium for the share of the new policies that it reaches."
            )
            change.date.flag(change.date > scope.future.start, late, warns=True)
        history = level_history(part, changes, scope.future)
        periods = {
            period: on_level(part.within(key, period.label), history, period.exposure)
            for key, period in scope.periods.items()
        }
        book.hold(FACTOR, *(each.factor for each in periods.values()))
        found[measure] = Levels(history, periods)
    return found


def usual_reach(measure: str) -> str:
    """Rates usually change at renewal, and benefits for every accident from the day."""
    return "renewals" if measure == "premium" else "all"


def _change(book: Ledger, row: Row, measure: str) -> LevelChange:
    date = book.date("date", "Date of the change", row["date"])
    factor = book.factor("factor", "Change of level", row["factor"])
    book.hold(MODEST_CHANGE, factor)
    applies_to = row.key("applies_to") or usual_reach(measure)
    if not row.has("in_force_factor"):
        return LevelChange(
            date=date, factor=factor, in_force=factor if applies_to == "all" else None
        )
    if row.key("applies_to") == "renewals":
        cause = "a change to renewals alone has no factor for policies in force"
        book.problems.add(row.at("in_force_factor"), cause)
    in_force = book.factor("in_force_factor", "Change to policies in force", row["in_force_factor"])
    book.hold(MODEST_CHANGE, in_force)
    return LevelChange(date=date, factor=factor, in_force=in_force)
