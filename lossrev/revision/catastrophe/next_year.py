"""Next year's present charges are those proposed now."""

from lossrev.folder.draft import Draft
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.catastrophe.inputs import RETENTIONS


def roll(draft: Draft, catastrophe: Catastrophe) -> None:
    if not catastrophe.disaster or not catastrophe.terrorism_share:
        return
    draft.settings.set(["catastrophe", "disaster_rate"], catastrophe.disaster.proposed.value)
    if catastrophe.terrorism_share.value:
        draft.settings.ask(["catastrophe"], "terrorism_share")
    # The charge follows the retention from the table's first year, and now holds the rise so far.
    latest, rows = max(catastrophe.retentions), draft.rows(RETENTIONS)
    rows[:] = [row for row in rows if row["year"] == latest]
    draft.add_year(RETENTIONS, latest)
    draft.review(
        "catastrophe",
        "The present catastrophe rates are those proposed last year: correct them if others were "
        "approved. terrorism_rate now holds last year's terrorism_share of the disaster rate, "
        "so a share given again is added again.",
    )
