"""Next year's history gains a valuation."""

from lossrev.calendar import year_after
from lossrev.folder.draft import Draft, grouped, like
from lossrev.revision.history.inputs import HISTORY
from lossrev.revision.scope.calculation import Scope


def roll(draft: Draft, scope: Scope) -> None:
    valued = scope.settings.valuation.day
    latest = [row for row in draft.rows(HISTORY) if row["valuation"] == valued]
    for own in grouped(latest, "basis", "segment").values():
        years = sorted(int(row["year"]) for row in own if row["year"].isdecimal())
        names = [*map(str, [*years, *(year + 1 for year in years[-1:])])]
        names += [row["year"] for row in own if not row["year"].isdecimal()]
        rows = (like(HISTORY, own[0], valuation=year_after(valued), year=name) for name in names)
        draft.add(HISTORY, rows)
