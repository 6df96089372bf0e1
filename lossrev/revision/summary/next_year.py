"""The change that was filed, and the benefit changes since made, become history."""

from collections.abc import Mapping
from decimal import Decimal

from lossrev.exhibits import listed
from lossrev.figures import current, evaluate, round_half_up, to_date
from lossrev.folder.draft import Draft, as_shown
from lossrev.revision.benefits.calculation import Benefits
from lossrev.revision.benefits.next_year import changes_made
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.on_level.history import follow_selections, record_change
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.summary.calculation import Summary


def roll(
    draft: Draft,
    scope: Scope,
    summary: Summary,
    on_level: Mapping[str, Levels],
    benefits: Benefits | None,
) -> None:
    effective, filed = scope.settings.effective.day, _filed(summary)
    record_change(draft, "premium", effective, filed, "renewals")
    added = [f"last year's indicated change as filed ({filed} on {effective})"]
    for change in changes_made(scope, benefits) if benefits else ():
        assert benefits
        day = to_date(change.date.value)
        factor = round_half_up(1 + change.indemnity_change.value * benefits.utilization.value, 3)
        record_change(draft, "indemnity", day, factor, "all")
        added.append(f"the benefit change as it was priced ({factor} on {day})")
    follow_selections(draft, on_level)
    draft.review(
        "level_changes",
        f"data/level_changes.csv now has {listed(added)}. "
        "Correct what was approved otherwise, and add any other change in rates or benefits.",
    )


def _filed(summary: Summary) -> Decimal:
    """Catastrophe charges are outside standard premium, so its level moves without them."""
    if not summary.total_change.override:
        return as_shown(summary.indicated_change)
    places = summary.total_change.shown_places
    return round_half_up(evaluate(summary.loss_cost_change, current), places)
