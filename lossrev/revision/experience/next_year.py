"""Next year's periods."""

from lossrev.folder.draft import NEEDED, Draft
from lossrev.revision.experience.inputs import EXPERIENCE
from lossrev.revision.scope.calculation import Scope


def roll(draft: Draft, scope: Scope) -> None:
    """Every amount is as of the valuation, so none is kept, even for a year that is used again."""
    used = {(period.basis, period.year) for period in scope.settings.periods.values()}
    rows = draft.rows(EXPERIENCE)
    rows[:] = [
        row | {"year": row["year"] + 1} for row in rows if (row["basis"], row["year"]) in used
    ]
    draft.clear(EXPERIENCE, *EXPERIENCE.optional.keys() - {"source"}, mark=NEEDED)
