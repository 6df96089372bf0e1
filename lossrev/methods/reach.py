"""Which policies a change of level reaches, in the words that histories use for it."""

import re

from lossrev.figures import unknown
from lossrev.tables.spellings import brief, heading_key

RENEWALS, ALL = REACHES = ("renewals", "all")
LOSSES = ("indemnity", "medical", "losses")
NONE_IN_FORCE = "a change to renewals alone has no factor for policies in force"

ALSO_HEADED = {
    "date": (
        "effective date", "effective", "eff date", "date effective", "change date",
        "date of change", "rate change date", "rate effective date",
    ),
    "applies_to": (
        "applicable to", "applied to", "apply to", "applies", "applicability", "policies reached",
        "policies affected", "affected policies",
    ),
    "in_force_factor": ("outstanding factor", "factor in force"),
}  # fmt: skip

_IDLE = "all|and|polic(?:y|ies)|business|new|renew(?:als?|ed|ing)|including"
_IN_FORCE = "inforce|outstanding|existing|unexpired|midterm"
_TO_RENEWALS = re.compile(rf"(?=.*(renew|written))({_IDLE}|written|at|on|upon|only)+|n(and)?r")
_TO_ALL = re.compile(rf"all(policies|business)?|(?=.*({_IN_FORCE}))({_IDLE}|{_IN_FORCE})+")


def parse_reach(text: str) -> str:
    """New business alone, or policies in force alone, is neither, and is refused."""
    for reach, words in (RENEWALS, _TO_RENEWALS), (ALL, _TO_ALL):
        if words.fullmatch(heading_key(text[:100])):
            return reach
    raise ValueError(unknown("applies_to", brief(text), REACHES))


def usual_reach(measure: str) -> str:
    """Rates usually change at renewal, and benefits for every accident from the day."""
    return ALL if measure in LOSSES else RENEWALS
