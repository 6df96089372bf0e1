"""Next year's large claims."""

from lossrev.folder.draft import Draft
from lossrev.reserves.losses.calculation import Losses


def roll(draft: Draft, losses: Losses) -> None:
    if losses.retention:
        note = "Add to data/large_claims.csv the claims that have become large since last year."
        draft.review("large_claims", note)
