"""What a folder gives for industry groups."""

from lossrev.folder import Number, Section
from lossrev.folder.declaring import (
    ASKED,
    MOVES_ON,
    Choice,
    Dollars,
    Factor,
    Quantity,
    Whole,
    by_topic,
    data_table,
    gains_a_year,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import MODEST_CHANGE, NOT_NEGATIVE
from lossrev.revision.scope.inputs import Count, Exponent, Year

GROUP = Choice("Industry group", example="manufacturing")
CREDIBILITY_EXPONENT = Factor(
    "Credibility exponent",
    example="0.5",
    meaning="Above 0 and up to 1. A fraction may be written as `[2, 3]`.",
)


class Settings(Section):
    latest_year: Year = Whole("Latest policy year", example=2021, next_year=MOVES_ON)
    years: Count = Whole("Number of years", example=3)
    credibility_exponent: Exponent = CREDIBILITY_EXPONENT
    wage_trend: Number | None = Factor(
        "Annual wage trend",
        MODEST_CHANGE,
        optional=True,
        example="1.041",
        meaning="The state's. With `trend_years`, it adjusts each group for its own.",
        next_year=ASKED,
    )
    trend_years: Number | None = Quantity(
        "Years of trend", NOT_NEGATIVE, optional=True, example="4.75"
    )


GROUPS = data_table(
    "groups",
    "The groups, in the order of the pages. The amounts are for the wage adjustment.",
    by={"group": GROUP},
    columns={
        "indemnity_losses": Dollars(
            "Indemnity losses", NOT_NEGATIVE, id="indemnity", optional=True, example=61000000
        ),
        "medical_losses": Dollars(
            "Medical losses", NOT_NEGATIVE, id="medical", optional=True, example=48000000
        ),
        "wage_trend": Factor("Annual wage trend", MODEST_CHANGE, optional=True, example="1.032"),
    },
    next_year=by_topic("Its amounts are asked for again, if they are used"),
)
GROUP_EXPERIENCE = data_table(
    "group_experience",
    "Each group's experience.",
    by={"group": GROUP, "year": Whole("Policy year", example=2021)},
    columns={
        "premium": Dollars("Premium at present level", NOT_NEGATIVE, example=74000000),
        "losses": Dollars("Losses at present level", NOT_NEGATIVE, example=52000000),
        "claims": Quantity("Compensable claims", NOT_NEGATIVE, example=1480),
    },
    next_year=gains_a_year("groups.latest_year"),
    review="The earlier years of data/group_experience.csv are at last year's level. "
    "Restate them at the present one.",
)

TOPIC = Topic(
    title="Industry groups",
    section=Settings,
    optional=True,
    exhibits={"groups": "I"},
    of_one_year=["groups.*.differential"],
    filed=["groups.*.differential"],
)
