"""What a folder gives for class loss costs."""

from typing import Literal

from lossrev.folder import Name, Number, Section
from lossrev.folder.declaring import (
    ASKED,
    KEPT,
    MOVES_ON,
    Choice,
    Dollars,
    Factor,
    Keys,
    Percent,
    Quantity,
    Text,
    UsedWith,
    Whole,
    by_topic,
    data_table,
    gains_a_year,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import (
    ABOVE_ZERO,
    DEVELOPMENT,
    FACTOR,
    MODEST_CHANGE,
    NOT_NEGATIVE,
    SHARE,
)
from lossrev.revision.groups.inputs import CREDIBILITY_EXPONENT, GROUP
from lossrev.revision.scope.inputs import Count, Exponent, Year

RATINGS = ("payroll", "per_capita", "federal", "construction")
LOSS_TYPES = {"serious": "serious", "non_serious": "non-serious", "medical": "medical"}  # in words


class ExperienceSettings(Section):
    latest_year: Year = Whole("Latest policy year", example=2021, next_year=MOVES_ON)
    years: Count = Whole("Number of years", example=5)
    full_credibility: dict[Literal["serious", "non_serious", "medical"], Number] = Dollars(
        "Expected losses for full credibility",
        ABOVE_ZERO,
        id="standard",
        example="{ serious = 30e6, non_serious = 8e6, medical = 25e6 }",
    )
    credibility_exponent: Exponent = CREDIBILITY_EXPONENT
    claim_limits: dict[Name, Number] = Dollars(
        "Limit per claim",
        ABOVE_ZERO,
        optional=True,
        example="{ state = 1000000 }",
        meaning="By act.",
    )


class Settings(Section):
    swing: Number = Percent("Swing either side of the target", SHARE, example='"20%"')
    experience: ExperienceSettings | None = Keys(
        "Class experience",
        optional=True,
        meaning="Without it, the classes' results are taken as reported.",
    )
    level_adjustment: Number | None = Factor(
        "Level adjustment", MODEST_CHANGE, optional=True, example="1.002", next_year=ASKED
    )
    construction_factor: Number | None = Factor(
        "Construction program off-balance",
        MODEST_CHANGE,
        optional=True,
        example="1.020",
        next_year=ASKED,
    )
    federal_assessment: Number | None = Factor(
        "Federal assessment factor", FACTOR, optional=True, example="1.150", next_year=ASKED
    )
    state_assessment: Number | None = Factor(
        "State assessment factor",
        FACTOR,
        optional=True,
        example="1.070",
        meaning="It goes with the federal one, which replaces it.",
        next_year=ASKED,
    )


_WITH_DATA = UsedWith("a [classes.experience] table", lambda own: own and own.experience)
_WITHOUT = UsedWith(
    "a [classes] table without [classes.experience]", lambda own: own and not own.experience
)
_CLASS = Text("Class code", example="0031")
_YEAR = Whole("Policy year", example=2021)
_LOSSES = {
    kind: Dollars(f"{words.capitalize()} losses", NOT_NEGATIVE, example=640000)
    for kind, words in LOSS_TYPES.items()
}
_AMOUNTS = {
    "payroll": Dollars(
        "Payroll", NOT_NEGATIVE, example=85000000, meaning="Persons, in a per-capita class."
    ),
    **_LOSSES,
}

CLASSES = data_table(
    "classes",
    "The classes. The last three columns are for all loss types of a class, or for none.",
    by={"class": _CLASS},
    columns={
        "group": GROUP,
        "loss_cost": Dollars("Present loss cost", ABOVE_ZERO, id="present", example="2.95"),
        "description": Text("Description", optional=True, example="Market gardens"),
        "rating": Choice("Kind of class", optional=True, example="payroll", one_of=RATINGS),
        **dict.fromkeys(
            LOSS_TYPES,
            Dollars(
                "Present pure premium", NOT_NEGATIVE, id="present", optional=True, example="0.982"
            ),
        ),
    },
    used_with=_WITH_DATA,
    next_year=by_topic("Taken from this year's proposed loss costs"),
)
CLASS_EXPERIENCE = data_table(
    "class_experience",
    "Each class's payroll and losses, in every year. Zero is allowed.",
    by={"class": _CLASS, "year": _YEAR},
    columns=_AMOUNTS,
    used_with=_WITH_DATA,
    next_year=gains_a_year("classes.experience.latest_year"),
)
SELF_RATED = data_table(
    "self_rated",
    "The part of `class_experience` to leave out.",
    by={"class": _CLASS, "year": _YEAR},
    columns=_AMOUNTS,
    optional=True,
    used_with=_WITH_DATA,
    next_year=gains_a_year("classes.experience.latest_year"),
)
LARGE_CLAIMS = data_table(
    "large_claims",
    "Claims within `class_experience`, of risks that are not self-rated.",
    by={
        "class": _CLASS,
        "year": _YEAR,
        "serial": Whole("A number of your own for the claim", example=1),
    },
    columns={
        "act": Choice("One of `claim_limits`", example="state"),
        "serious": _LOSSES["serious"],
        "medical": _LOSSES["medical"],
    },
    optional=True,
    used_with=_WITH_DATA,
    next_year=KEPT,
)
CLASS_FACTORS = data_table(
    "class_factors",
    "Factors that bring class losses to the level of the present loss costs: ultimate, at present "
    "benefits, with LAE. Without them, the losses must be at that level already.",
    by={"year": _YEAR},
    columns=dict.fromkeys(
        LOSS_TYPES, Factor("Factor to ultimate at present level", DEVELOPMENT, example="1.420")
    ),
    optional=True,
    used_with=_WITH_DATA,
    next_year=by_topic("Asked for again, for the new years"),
)

PROVISIONS = data_table(
    "provisions",
    "The totals of all classes, as reported.",
    by={"loss_type": Choice("Loss type", example="serious", one_of=tuple(LOSS_TYPES))},
    columns={
        "present": Dollars("Provision for losses at present", NOT_NEGATIVE, example=1250000000),
        "latest_losses": Dollars(
            "Basis of the split by loss type",
            NOT_NEGATIVE,
            example=1190000000,
            meaning="The latest year's losses, or any amounts in their proportions.",
        ),
        "extension": Dollars(
            "Losses expected at final pure premiums",
            NOT_NEGATIVE,
            example=1310000000,
            meaning="The latest payroll times the final pure premiums.",
        ),
    },
    used_with=_WITHOUT,
    next_year=ASKED,
)
GROUP_RESULTS = data_table(
    "group_results",
    "Each group's results, as reported.",
    by={"group": GROUP},
    columns={
        "off_balance": Factor("Off-balance", FACTOR, example="1.0040"),
        "present_premium": Dollars("Premium at present loss costs", ABOVE_ZERO, example=410000000),
        "proposed_premium": Dollars(
            "Premium at proposed loss costs", ABOVE_ZERO, example=382000000
        ),
        **{
            move: Quantity(f"Classes {move}", NOT_NEGATIVE, example=20)
            for move in ("decreased", "unchanged", "increased")
        },
        "differential": Factor(
            "The differential that they were made for",
            optional=True,
            example="0.9789",
            next_year=ASKED,
        ),
    },
    used_with=_WITHOUT,
    next_year=ASKED,
)
LIMITED_CLASSES = data_table(
    "limited_classes",
    "The classes at a swing limit, as reported.",
    by={"class": _CLASS},
    columns={"limit": Choice("Limit", example="upper", one_of=("upper", "lower"))},
    optional=True,
    used_with=_WITHOUT,
    next_year=by_topic("Emptied"),
    review="data/limited_classes.csv is emptied. List the classes that are limited this year.",
)

TOPIC = Topic(
    title="Class loss costs",
    section=Settings,
    optional=True,
    exhibits={
        "classes": "M",
        "multipliers": "J",
        "group_changes": "K",
        "swing_limits": "L",
        "level_test": "AA",
    },
    of_one_year=["classes.*.proposed", "classes.*.present"],
    filed=[
        "classes.*.proposed",
        "groups.*_limit",
        "multipliers.*.multiplier",
        "multipliers.*.per_capita",
        "multipliers.*.federal",
    ],
)
