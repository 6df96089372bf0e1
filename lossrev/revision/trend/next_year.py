"""The periods move on a year, so the earliest known change is behind them all."""

from lossrev.folder.draft import Draft
from lossrev.revision.trend.calculation import Trend


def roll(draft: Draft, trend: Trend) -> None:
    for name, course in trend.by_period.courses.items() if trend.by_period else ():
        if course.known:
            draft.settings.remove(["trend", name, "changes", str(min(course.known))])
            draft.review("known_changes", "Add the new year's known changes under [trend].")
