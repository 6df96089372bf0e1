"""What a folder gives for the split of reserves, ULAE and assessments."""

from typing import Annotated, Literal

from pydantic import model_validator

from lossrev.figures import InputError
from lossrev.folder import Name, Number, Section
from lossrev.folder.declaring import (
    REVIEWED,
    Choice,
    Dollars,
    Factor,
    Keys,
    Percent,
    Whole,
    data_table,
)
from lossrev.folder.sections import NOT_EMPTY
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import EXPENSE, NOT_NEGATIVE, SHARE
from lossrev.methods.triangle import YEAR
from lossrev.reserves.development.inputs import CLAIM_TYPE, WITH_FEES
from lossrev.reserves.payout.inputs import Lag, Ranged, end_factor
from lossrev.reserves.periods.inputs import AGE, POSITIVE_FACTOR, at_possible_ages
from lossrev.tables import Table


class SplitSettings(Section):
    medical: Number = Percent(
        "Medical share",
        SHARE.in_files,
        id="medical_share",
        example="0.35",
        meaning="The three shares add to 1.",
    )
    indemnity: Number = Percent(
        "Indemnity share", SHARE.in_files, id="indemnity_share", example="0.58"
    )
    alae: Number = Percent("ALAE share", SHARE.in_files, id="alae_share", example="0.07")
    remainder: Literal["medical", "indemnity", "alae"] | None = Choice(
        "The part that takes up the rounding", optional=True, example='"alae"'
    )


class UlaeSettings(Ranged):
    ratio: Number | None = Percent(
        "ULAE ratio",
        SHARE.usually(EXPENSE),
        optional=True,
        example="0.05",
        meaning="To unlimited reserves. Give this or `fees`.",
    )
    fees: dict[Name, Annotated[list[Number], NOT_EMPTY]] = Dollars(
        "Yearly fee for an open claim",
        NOT_NEGATIVE,
        optional=True,
        example="{ medical = [150, 160] }",
        meaning="For each type of claim, a list by future year. The last goes on.",
    )
    low: Number | None = end_factor("Factor on central ULAE", POSITIVE_FACTOR, "0.90")
    high: Number | None = end_factor("Factor on central ULAE", POSITIVE_FACTOR, "1.15")

    @model_validator(mode="after")
    def _one_method(self) -> "UlaeSettings":
        if (self.ratio is None) == (not self.fees):
            raise ValueError("give either a ratio to reserves or fees for open claims")
        return self


class AssessmentSettings(Ranged):
    rate: Number = Percent(
        "Assessment rate on indemnity",
        SHARE,
        example="0.18",
        meaning="It needs `[split]`, or the years' `indemnity_incurred`.",
    )
    base: Literal["unlimited", "limited", "retained"] = Choice(
        "The reserves that are assessed", default="unlimited", example='"retained"'
    )
    lag_years: Lag = Whole(
        "Years from a payment to its assessment",
        default=0,
        example=1,
        meaning="Up to 50, for discounting.",
    )
    low: Number | None = end_factor("Factor on central assessments", POSITIVE_FACTOR, "0.90")
    high: Number | None = end_factor("Factor on central assessments", POSITIVE_FACTOR, "1.15")


class Settings(Section):
    split: SplitSettings | None = Keys("Medical, indemnity and ALAE shares", optional=True)
    ulae: UlaeSettings = Keys("Unallocated loss adjustment expense")
    assessments: AssessmentSettings | None = Keys("Assessments", optional=True)


CLOSURE = data_table(
    "closure",
    "How fast each type of claim closes. Ages are not interpolated: give each year's latest age, "
    "and every twelfth month after it.",
    by={"type": CLAIM_TYPE, "age": AGE},
    columns={
        "closed": Factor(
            "Share closed", SHARE, example="0.920", meaning="By that age. The last is 1."
        )
    },
    used_with=WITH_FEES,
    next_year=REVIEWED,
    review="data/closure.csv is last year's. Confirm it, or bring it up to date.",
)

TOPIC = Topic(
    title="Expenses",
    top_level=Settings,
    filed=["development.*.to_ultimate"],
    numbered={
        "split": "Medical, indemnity and ALAE reserves",
        "ulae": "Unallocated loss adjustment expense",
        "assessments": "Assessments",
    },
)


def closure_ages(rows: Table, youngest: int) -> list[int]:
    """A share closed is needed at every age that the youngest year will pass."""
    listed = [row.whole("age") for row in at_possible_ages(rows.needed())]
    if len(listed) < len(rows):
        raise InputError(rows.problems)
    return sorted({*listed, *range(youngest, max(listed, default=0), YEAR)})
