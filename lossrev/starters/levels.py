"""The rate change that was filed, and the benefit changes since made, become history."""

from datetime import date
from decimal import Decimal

from lossrev.calendar import year_after
from lossrev.exhibits.phrases import listed
from lossrev.figures import Constant, Figure, Kind, round_half_up, to_date
from lossrev.folder.draft import Draft, as_shown
from lossrev.revision import tables
from lossrev.revision.benefits import BenefitChange
from lossrev.revision.flow import Revision
from lossrev.revision.on_level import usual_reach

_PRESENT = ("benefits", "present")
_CHANGES = ("benefits", "changes")
_TERMS = ("rate", "minimum", "maximum")


def roll_levels(draft: Draft, filing: Revision) -> None:
    # Catastrophe charges are outside standard premium, so its level moves without them.
    effective, change = (
        filing.scope.settings.effective.day,
        as_shown(filing.summary.indicated_change),
    )
    _record(draft, "premium", effective, change, "renewals")
    added = [f"last year's indicated change as filed ({change} on {effective})"]
    added += _benefits(draft, filing)
    _selections(draft, filing)
    draft.review(
        "level_changes",
        f"data/level_changes.csv now has {listed(added)}. "
        "Correct what was approved otherwise, and add any other change in rates or benefits.",
    )


def _selections(draft: Draft, filing: Revision) -> None:
    """The history has grown and the periods have moved, so no typed factor still holds."""
    draft.outdated += ["on_level.*.parallelogram", "on_level.*_level", "on_level.*.level_*"]
    for measure, levels in filing.levels.items():
        days = sorted(
            r["date"] for r in draft.rows(tables.LEVEL_CHANGES) if r["measure"] == measure
        )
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


def _record(draft: Draft, measure: str, day: date, factor: Decimal, applies_to: str) -> None:
    """A day has one row, so a second change on it is multiplied in."""
    for row in draft.rows(tables.LEVEL_CHANGES):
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
    draft.add(tables.LEVEL_CHANGES, [line])


def _benefits(draft: Draft, filing: Revision) -> list[str]:
    """A change made by the new valuation is in the data, and so is history. The rest are priced."""
    if not (benefits := filing.benefits):
        return []
    toml, valued = draft.settings, year_after(filing.scope.settings.valuation.day)
    changes = [weighted.change for weighted in benefits.changes]
    made = [change for change in changes if to_date(change.date.value) <= valued]
    added = []
    for change in made:
        day = to_date(change.date.value)
        factor = round_half_up(1 + change.indemnity_change.value * benefits.utilization.value, 3)
        _record(draft, "indemnity", day, factor, "all")
        added.append(f"the benefit change as it was priced ({factor} on {day})")
    if made:
        _present_terms(draft, made[-1])
    for at in reversed(range(len(changes))):
        if at < len(made):
            toml.remove([*_CHANGES, at])
        else:
            toml.ask([*_CHANGES, at], "wage", "indemnity_share", "premium_effect")
            toml.ask([*_CHANGES, at, "other_wages"])
        number = at + 1 - len(made)
        draft.new_ids[f"benefits.change_{at + 1}."] = (
            f"benefits.change_{number}." if number > 0 else None
        )
    draft.clear(tables.INJURY_TYPES)
    return added


def _present_terms(draft: Draft, last: BenefitChange) -> None:
    """The terms that most injury types have, and then each type's own where they differ."""
    toml = draft.settings
    own: dict[str, dict[str, Decimal]] = {}
    for term in _TERMS:
        values = {
            name: as_shown(getattr(each.proposed.terms, term))
            for name, each in last.injury_types.items()
        }
        usual = max(values.values(), key=list(values.values()).count)
        toml.set([*_PRESENT, term], usual)
        for name, value in values.items():
            if value != usual:
                own.setdefault(name, {})[term] = value
    toml.remove([*_PRESENT, "injury_types"])
    if own:
        toml.set([*_PRESENT, "injury_types"], own)
