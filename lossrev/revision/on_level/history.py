"""Adding to next year's history of changes, which the summary does once it knows them all."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from lossrev.exhibits import listed
from lossrev.figures import Constant, Figure, Kind, to_date
from lossrev.folder.draft import Draft
from lossrev.methods.reach import usual_reach
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.on_level.inputs import LEVEL_CHANGES


def follow_selections(draft: Draft, on_level: Mapping[str, Levels]) -> None:
    """The history has grown and the periods have moved, so no typed factor still holds."""
    for measure, levels in on_level.items():
        days = sorted(r["date"] for r in draft.rows(LEVEL_CHANGES) if r["measure"] == measure)
        for old, change in enumerate(levels.history.changes, 1):
            new = days.index(to_date(change.date.own_value or change.date.value)) + 1
            start = f"on_level.{measure}.change_"
            draft.new_ids[f"{start}{old}."] = f"{start}{new}."
        present = levels.history.current
        for each in levels.periods.values():
            draft.outdated.append(each.factor.id)
            if _typed_as(each.factor, present):
                draft.formulas[each.factor.id] = present.id
    if draft.formulas:
        draft.review(
            "on_level",
            f"Last year's value for {listed(list(draft.formulas))} was the present level, so the "
            "selection now follows the present level. Confirm that it should.",
        )


def _typed_as(factor: Figure, level: Figure) -> bool:
    """Whether the value selected is this level, to the last place. A plain 1 means no change."""
    selected = factor.override if factor.kind is Kind.SELECTED else None
    if not selected or not isinstance(selected.replacement, Constant) or factor.value == 1:
        return False
    return abs(factor.value - level.value) < Decimal(1).scaleb(-factor.places)


def record_change(draft: Draft, measure: str, day: date, factor: Decimal, applies_to: str) -> None:
    """A day has one row, so a second change on it is multiplied in."""
    for row in draft.rows(LEVEL_CHANGES):
        if (row["measure"], row["date"]) == (measure, day):
            to_all = row.get("applies_to", usual_reach(measure)) == "all"
            in_force = row.pop("in_force_factor", row["factor"] if to_all else Decimal(1))
            in_force *= factor if applies_to == "all" else 1
            row["factor"] *= factor
            row["applies_to"] = "renewals" if in_force == 1 else "all"
            if in_force not in (1, row["factor"]):
                row["in_force_factor"] = in_force
            return
    line = {"measure": measure, "date": day, "factor": factor, "applies_to": applies_to}
    draft.add(LEVEL_CHANGES, [line])
