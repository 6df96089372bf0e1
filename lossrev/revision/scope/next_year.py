"""Next year's title, and the weights that go by a year's premium."""

from lossrev.folder.draft import Draft
from lossrev.revision.scope.inputs import Settings


def roll(draft: Draft, settings: Settings) -> None:
    draft.move_title(settings.effective.day.year, settings.valuation.day.year)
    if settings.notes and draft.published:  # they speak of that publication's data
        draft.settings.remove(["notes"])
    elif settings.notes:
        draft.review("notes", "Check that the exhibits' [notes] hold for the new data.")
    for name, period in settings.periods.items():
        if len(period.pools) > 1:
            draft.settings.ask(["periods", name, "pools"])
        else:
            draft.settings.changed.add(f"periods.{name}.pools")
