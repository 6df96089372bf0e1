"""The change that was filed, and the benefit changes since made, become history."""

from collections.abc import Iterator, Mapping
from decimal import Decimal

from lossrev.exhibits import listed
from lossrev.figures import current, evaluate, round_half_up, to_date
from lossrev.folder.draft import BLANK, Draft, as_shown
from lossrev.revision.benefits.calculation import Benefits
from lossrev.revision.benefits.next_year import changes_made
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.on_level.history import follow_selections, record_change
from lossrev.revision.on_level.inputs import LEVEL_CHANGES
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES, UNDIVIDED
from lossrev.revision.summary.calculation import Summary


def roll(
    draft: Draft,
    scope: Scope,
    summary: Summary,
    on_level: Mapping[str, Levels],
    benefits: Benefits | None,
) -> None:
    effective, filed = scope.settings.effective.day, _filed(summary)
    added = []
    if "premium" in on_level:
        record_change(draft, "premium", effective, filed, "renewals")
        added.append(f"last year's indicated change as filed ({filed} on {effective})")
    added += _record_benefits(draft, scope, benefits) if benefits else ()
    follow_selections(draft, on_level)
    draft.review(
        "level_changes",
        f"data/level_changes.csv now has {listed(added)}. "
        "Correct what was approved otherwise, and add any other change in rates or benefits."
        if added
        else "Add any new change in benefits to data/level_changes.csv.",
    )


def _record_benefits(draft: Draft, scope: Scope, benefits: Benefits) -> Iterator[str]:
    made = changes_made(scope, benefits)
    if not scope.settings.split:
        for change in made:
            day, factor = to_date(change.date.value), 1 + as_shown(change.effect)
            record_change(draft, UNDIVIDED, day, factor, "all")
            yield f"the benefit change ({factor} on {day})"
        return
    utilization = benefits.utilization.value if benefits.utilization else 1
    for change in made:
        day = to_date(change.date.value)
        for measure, own in change.by_measure.items():
            factor = round_half_up(1 + own.value * utilization, max(own.places, 3))
            record_change(draft, measure, day, factor, "all")
            what = (
                f"{measure} change as it was stated"
                if own.stated
                else "benefit change as it was priced"
            )
            yield f"the {what} ({factor} on {day})"
    for change in (change for change in made if not change.by_measure):
        day = to_date(change.date.value)
        rows = ({"measure": m, "date": day, "factor": BLANK, "applies_to": "all"} for m in MEASURES)
        draft.add(LEVEL_CHANGES, rows)
        for row in draft.rows(LEVEL_CHANGES):  # a row that the day had must take this change too
            if row["date"] == day and row["measure"] in MEASURES:
                row["factor"] = BLANK
        yield (
            f"rows to fill in with all that changed on {day}, when a change of "
            f"{change.effect.shown} on all losses was made (1 for a measure that did not move)"
        )


def _filed(summary: Summary) -> Decimal:
    """Catastrophe charges are outside standard premium, so its level moves without them."""
    if not summary.total_change.override:
        return as_shown(summary.indicated_change)
    places = summary.total_change.shown_places
    return round_half_up(evaluate(summary.loss_cost_change, current), places)
