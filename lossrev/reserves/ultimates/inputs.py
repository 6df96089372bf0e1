"""What a folder gives for projecting ultimate losses."""

from typing import Annotated, Literal, TypeAlias, get_args

from pydantic import model_validator

from lossrev.figures import Bounds
from lossrev.folder import Section
from lossrev.folder.declaring import (
    Choice,
    Date,
    Dollars,
    Factor,
    Keys,
    UsedWith,
    by_topic,
    data_table,
)
from lossrev.folder.reasons import Reasoned, why
from lossrev.folder.sections import NOT_EMPTY
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, SHARE
from lossrev.reserves.periods.inputs import AMOUNT, GAINS_AN_ORIGIN, ORIGIN, POSITIVE_FACTOR

Method: TypeAlias = Literal[
    "incurred_development",
    "paid_development",
    "incurred_bornhuetter_ferguson",
    "paid_bornhuetter_ferguson",
    "incurred_cape_cod",
    "paid_cape_cod",
    "incurred_benktander",
    "paid_benktander",
]


class ProjectionSettings(Reasoned):
    chooses = "methods"

    methods: Annotated[list[Method], NOT_EMPTY] = Choice(
        "The methods that are averaged", example='["incurred_development", "paid_development"]'
    )
    reason: str = why("Why those methods", "Paid losses are too few to develop alone.")
    expected: Literal["prior_ultimates", "trended_payroll"] = Choice(
        "Where expected losses come from",
        default="prior_ultimates",
        example='"trended_payroll"',
        meaning="A year's own `expected` comes first.",
    )
    cape_cod_exposure: Literal["premium", "payroll_hundreds"] = Choice(
        "The exposure for Cape Cod",
        default="premium",
        example='"payroll_hundreds"',
        meaning="A column of the years, taken as given: put it on level first.",
    )
    paid_floor: Literal["none", "incurred_losses", "incurred_method"] = Choice(
        "What takes the place of a paid result below incurred losses",
        default="none",
        example='"incurred_losses"',
    )

    @model_validator(mode="after")
    def _each_method_once(self) -> "ProjectionSettings":
        if len(set(self.methods)) < len(self.methods):
            raise ValueError("a method is listed twice")
        return self


class Settings(Section):
    projection: ProjectionSettings = Keys("The methods")


PRIOR_ULTIMATES = data_table(
    "prior_ultimates",
    "The results of earlier studies, for expected losses and for comparison.",
    by={"as_of": Date("That study's reserve date", example="2022-12-31"), "origin": ORIGIN},
    columns={
        "ultimate": Dollars(
            "Ultimate losses",
            AMOUNT,
            example=2550000,
            meaning="Net of excess cover and salvage, as `ultimate.YEAR.compared` is.",
        )
    },
    optional=True,
    next_year=by_topic("Kept, and gains this study"),
)
_ONE_BASE = "On any base, but there is a warning unless it is 0.3 to 3 times the year before's."
TREND = data_table(
    "trend",
    "What brings each year's losses and payroll to the latest year's level.",
    by={"origin": ORIGIN},
    columns={
        "loss_index": Factor("Loss index", ABOVE_ZERO, example="139.3", meaning=_ONE_BASE),
        "wage_index": Factor("Wage index", ABOVE_ZERO, example="121.8", meaning=_ONE_BASE),
        "benefit_factor": Factor(
            "Benefit factor",
            POSITIVE_FACTOR,
            example="1.020",
            meaning="To the latest year's benefits.",
        ),
        "retention_factor": Factor(
            "Retention factor",
            POSITIVE_FACTOR,
            example="1.035",
            meaning="To the latest year's retention.",
        ),
    },
    used_with=UsedWith(
        'expected = "trended_payroll" under [projection]',
        lambda settings: settings.projection.expected == "trended_payroll",
    ),
    next_year=GAINS_AN_ORIGIN,
    review="The benefit and retention factors in data/trend.csv lead to last year's level. "
    "Restate them if either has changed.",
)
WEIGHTS = data_table(
    "weights",
    "A weight for each of the study's methods; a row adds to 1. A year with no row takes the plain "
    "average, and an end of the range takes the central weights.",
    by={
        "estimate": Choice(
            "Estimate",
            example="central",
            one_of=("central", "low", "high"),
            meaning="An end must be `reprojected`.",
        ),
        "origin": ORIGIN,
    },
    columns={
        method: Factor("Weight", SHARE.in_files, optional=True, example="0.50")
        for method in get_args(Method)
    },
    optional=True,
    next_year=GAINS_AN_ORIGIN,
    review="data/weights.csv is last year's, and each year is now 12 months older. Confirm it.",
)

TOPIC = Topic(
    title="Ultimate losses",
    top_level=Settings,
    filed=[],
    numbered={
        "incurred_development": "Incurred development method",
        "paid_development": "Paid development method",
        "expected": "Expected losses",
        "incurred_emergence": "Incurred methods that use expected losses",
        "paid_emergence": "Paid methods that use expected losses",
        "selection": "Selected ultimate losses",
    },
)


# For computed figures that can be set.
TO_COME = Bounds("a share between -1 and 1, such as 0.25 for 25%", lambda x: -1 < x <= 1).warned
LOSS_RATE = Bounds("losses of 0 to 30 for a unit of exposure", lambda x: 0 <= x < 30).warned
