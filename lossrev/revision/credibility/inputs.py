"""What a folder gives for credibility."""

from dataclasses import replace

from lossrev.folder import Number
from lossrev.folder.declaring import ASKED, Factor, Quantity
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, MODEST_CHANGE, NOT_NEGATIVE, SHARE

_COMPLEMENT = Factor(
    "Complement of credibility",
    MODEST_CHANGE,
    stated=True,
    example="1.020",
    meaning="The factor that takes the rest of the weight, in place of experience times trend.",
    next_year=ASKED,
)


class Settings(Stating):
    complement: Number = replace(_COMPLEMENT, optional=False)  # no data could derive it
    weight: Number | None = Factor(
        "Credibility", SHARE, stated=True, example="0.60", next_year=ASKED
    )
    claims: Number = Quantity(
        "Claims in the experience", NOT_NEGATIVE, example=2500, next_year=ASKED, unless="weight"
    )
    full_credibility: Number = Quantity(
        "Claims for full credibility",
        ABOVE_ZERO,
        example=7000,
        meaning="Credibility is the square root of the share of these, up to 1.",
        unless="weight",
    )


TOPIC = Topic(
    title="Credibility",
    section=Settings,
    optional=True,
    of_one_year=["credibility.weight"],
    filed=[],
)
