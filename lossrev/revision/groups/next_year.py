"""Next year's wage adjustment."""

from lossrev.folder.draft import Draft
from lossrev.revision.groups.calculation import Groups
from lossrev.revision.groups.inputs import GROUPS


def roll(draft: Draft, groups: Groups) -> None:
    if groups.wages:
        draft.clear(GROUPS, *GROUPS.optional)
