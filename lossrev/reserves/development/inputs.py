"""What a folder gives for development."""

from collections.abc import Iterator, Sequence
from typing import Annotated

from pydantic import AfterValidator

from lossrev.folder import Number, Section
from lossrev.folder.declaring import (
    Choice,
    Factor,
    Keys,
    Percent,
    Quantity,
    UsedWith,
    by_topic,
    data_table,
)
from lossrev.folder.reasons import Reasoned, why
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import LOADING, TREND_RATE
from lossrev.methods.development import Averaging
from lossrev.methods.off_age import Interpolation
from lossrev.methods.triangle import YEAR
from lossrev.reserves.periods.inputs import AGE, AMOUNT, GAINS_A_DIAGONAL, ORIGIN, at_possible_ages
from lossrev.tables import Row, Table

Average = Annotated[str, AfterValidator(lambda name: Averaging.named(name).name)]


class DevelopmentSettings(Reasoned):
    chooses = "average"

    average: Average = Choice(
        "The average of links that is selected",
        example='"weighted_latest_5"',
        meaning="`all_years`, `latest_N`, `middle_K_of_N`, `weighted_all_years` or "
        "`weighted_latest_N`.",
    )
    reason: str = why("Why that average", "Claims close faster than they did.")
    shown: list[Average] = Choice("Other averages to show", optional=True, example='["latest_3"]')
    ratio_averages: list[Average] = Choice(
        "Averages under the diagnostic triangles",
        default=["all_years", "latest_3"],
        example='["latest_5"]',
    )
    off_age: Interpolation = Choice(
        "How a factor is found between two ages", default="share_developed", example='"log_log"'
    )
    case_adequacy_trend: Number | None = Percent(
        "Yearly trend in average case reserves",
        LOADING.usually(TREND_RATE),
        id="trend",
        optional=True,
        example="0.05",
        meaning="The incurred factors then come from a restated triangle. It needs open claims.",
    )


class Settings(Section):
    development: DevelopmentSettings = Keys("Development factors")


_MEASURE = Choice(
    "Measure",
    example="paid",
    meaning="`paid`, `incurred`, `restated_incurred`, `reported_count`, `TYPE_reported_count`, "
    "`peer_paid` or `peer_incurred`.",
)
_BY_AGE = (
    "Above zero. There is a warning unless it is above 0.5, and below 240 / its age, rounded down "
    "and kept from 3 to 100."
)
FACTORS = data_table(
    "factors",
    "Factors in place of the triangle's own: in each row, one of the last two columns. The factor "
    "at the highest age is the tail. Losses need one, and a count's is 1 unless it is given.",
    by={"measure": _MEASURE, "age": AGE},
    columns={
        "factor": Factor("Factor to the next age", optional=True, example="1.050", meaning=_BY_AGE),
        "to_ultimate": Factor("To ultimate", optional=True, example="1.240", meaning=_BY_AGE),
    },
    next_year=by_topic("Kept, for review; the tail moves on a year, and is asked for again"),
)
BENCHMARKS = data_table(
    "benchmarks",
    "Rows that are shown beside a measure's factors, and feed nothing. The measures `payout` and "
    "`TYPE_closure` stand beside those patterns.",
    by={"measure": _MEASURE, "name": Choice("Name of the row", example="industry"), "age": AGE},
    columns={
        "value": Factor(
            "Factor or share",
            example="1.310",
            meaning="Warned of as the factors or shares beside it are.",
        )
    },
    optional=True,
    next_year=by_topic("Kept, for review; the rows named `prior` take this year's selections"),
)

CLAIM_TYPE = Choice("Type of claim", example="medical")
WITH_FEES = UsedWith("fees under [ulae]", lambda settings: settings.ulae.fees)
CLAIM_TYPES = data_table(
    "claim_types",
    "Triangles of claim counts, for each type that has a fee.",
    by={"type": CLAIM_TYPE, "origin": ORIGIN, "age": AGE},
    columns={
        "reported_count": Quantity("Reported claims", AMOUNT, example=210),
        "closed_count": Quantity("Closed claims", AMOUNT, example=195),
    },
    ages="months",
    used_with=WITH_FEES,
    next_year=GAINS_A_DIAGONAL,
)

TOPIC = Topic(
    title="Development",
    top_level=Settings,
    filed=[],
    numbered={
        "incurred_factors": "Incurred development factors",
        "paid_factors": "Paid development factors",
        "case_adequacy": "Case reserve adequacy",
    },
)


def usable_factors(rows: Table, ages: Sequence[int]) -> Iterator[Row]:
    """Those of a measure's rows that fit its triangle's `ages`. Any other is a problem."""
    for row in at_possible_ages(rows):
        age = row.whole("age")
        if row.has("to_ultimate") and row.has("factor"):
            rows.problems.add(row.source, "give a factor or a factor to ultimate, not both")
        if row.has("to_ultimate") or not ages or (age - ages[0]) % YEAR == 0:
            yield row
        else:
            cause = f"{age} is not a whole number of years from the triangle's age {ages[0]}"
            rows.problems.add(row.at("age"), cause)
