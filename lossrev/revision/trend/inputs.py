"""What a folder gives for trend."""

from typing import Annotated

from pydantic import Field, PlainValidator

from lossrev.folder import Name, Section
from lossrev.folder.declaring import (
    MOVES_ON,
    Choice,
    Dollars,
    Keys,
    Quantity,
    Whole,
    data_table,
    gains_a_year,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, NOT_NEGATIVE
from lossrev.methods.trend import Curve, LinearBase
from lossrev.revision.scope.inputs import MEASURES, Year

Window = Annotated[int, Field(ge=2, le=99)]
Fit = Annotated[Curve, PlainValidator(lambda name: Curve.named(str(name)))]


class Fits(Section):
    indemnity_severity: Fit = Choice("Fit of indemnity claim cost", example='"exponential_5"')
    indemnity_frequency: Fit = Choice("Fit of indemnity frequency", example='"exponential_5"')
    medical_severity: Fit = Choice("Fit of medical claim cost", example='"exponential_8"')
    medical_frequency: Fit = Choice("Fit of medical frequency", example='"linear_8"')
    wages: Fit = Choice("Fit of wages", example='"linear_5"')


class Settings(Section):
    carriers: Name = Choice("The rows of `claims` to fit", example='"all_carriers"')
    period: Name = Choice(
        "The period whose losses weight indemnity and medical", example='"policy_year"'
    )
    latest_year: Year = Whole("Latest year of claims", example=2021, next_year=MOVES_ON)
    latest_wage_year: Year = Whole("Latest year of wages", example=2022, next_year=MOVES_ON)
    use: Fits = Keys("The fits that are selected", meaning="Each is a shape and a number of years.")
    windows: list[Window] = Whole("Years of other fits to show", optional=True, example="[5, 8]")
    wage_windows: list[Window] = Whole("The same for wages", optional=True, example="[5]")
    frequency_linear_base: LinearBase = Choice(
        "What a linear frequency trend is a share of", default="mean", example='"next_to_last"'
    )


CLAIMS = data_table(
    "claims",
    "Frequency and cost, for every type of claim in every year.",
    by={
        "carriers": Choice("Set of carriers", example="all_carriers"),
        "year": Whole("Year", example=2021),
        "measure": Choice("Measure", example="indemnity", one_of=MEASURES),
        "claim_type": Choice("Type of claim", example="temporary"),
    },
    columns={
        "frequency": Quantity("Claim frequency", NOT_NEGATIVE, example="11.42"),
        "average_cost": Dollars("Average claim cost", NOT_NEGATIVE, example=8900),
    },
    next_year=gains_a_year("trend.latest_year"),
    review="The earlier years of data/claims.csv are as last year valued them. "
    "Restate them on the basis of the new year.",
)
WAGES = data_table(
    "wages",
    "The state's wages.",
    by={"year": Whole("Year", example=2022)},
    columns={"wage": Dollars("Average weekly wage", ABOVE_ZERO, example="1058.20")},
    next_year=gains_a_year("trend.latest_wage_year"),
)

TOPIC = Topic(
    title="Trend", section=Settings, exhibits={"trend": "D", "trend_study": "DD"}, filed=[]
)
