"""A treaty for the new year, if the latest year has one."""

from lossrev.folder.draft import NEEDED, Draft, like
from lossrev.reserves.cover.inputs import TREATIES, TREATY_LOSSES
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.next_year import new_year


def roll(draft: Draft, periods: Periods) -> None:
    if not (year := new_year(periods)):
        return
    treaties = draft.rows(TREATIES)
    cut = {row["treaty"] for row in draft.rows(TREATY_LOSSES) if row["origin"] == year - 1}
    current = [
        row
        for row in treaties
        if row["treaty"] in cut or row.get("last_origin", row.get("first_origin")) == year - 1
    ]
    if current:
        treaty = like(TREATIES, {"treaty": max(row["treaty"] for row in treaties) + 1})
        treaty |= {"first_origin": year, "last_origin": year}
        draft.add(TREATIES, [treaty | ({"limit": NEEDED} if "limit" in current[-1] else {})])
