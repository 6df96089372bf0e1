"""What a folder gives for recoveries, the payout pattern and discounting."""

from typing import Annotated, Any, Literal

from pydantic import Field

from lossrev.figures import Bounds, Given
from lossrev.folder import Number, Section
from lossrev.folder.declaring import (
    ASKED,
    REVIEWED,
    Choice,
    Dollars,
    Factor,
    Keys,
    Percent,
    Quantity,
    UsedWith,
    Whole,
    data_table,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import FACTOR, INTEREST, LOADING, NOT_NEGATIVE, SHARE
from lossrev.reserves.periods.inputs import AGE, AMOUNT, GAINS_AN_ORIGIN, OLDEST_AGE, ORIGIN

Lag = Annotated[int, Field(ge=0, le=50)]
_REPAID = NOT_NEGATIVE.usually(
    Bounds(f"0, or {FACTOR.expected}", lambda x: not x or FACTOR.holds(x))
)


def end_factor(label: str, bounds: Bounds, example: str) -> Any:
    meaning = "For an end of the range that is `scaled`, `loaded` or `reprojected`."
    return Factor(label, bounds, id="factor", optional=True, example=example, meaning=meaning)


class Ranged(Section):
    """A section with the keys `low` and `high`: factors on its own central figure."""

    def at_end(self, end: str) -> Given | None:
        return getattr(self, end) if end else None


class Blended(Section):
    paid_weight: Number = Factor(
        "Weight to the paid basis",
        SHARE,
        example="0.5",
        meaning="The rest goes to the incurred basis.",
    )


class FundSettings(Ranged, Blended):
    reimbursed_after_months: Number = Quantity("Months before the fund pays", id="wait", example=60)
    lag_years: Lag = Whole(
        "Years that the fund takes to repay", default=0, example=2, meaning="Up to 50."
    )
    low: Number | None = end_factor("Factor on the amount to be repaid", _REPAID, "1.10")
    high: Number | None = end_factor("Factor on the amount to be repaid", _REPAID, "0.80")


class PayoutSettings(Section):
    complete_at_months: Annotated[int, Field(gt=0, le=OLDEST_AGE)] | None = Whole(
        "Age by which all is paid",
        optional=True,
        example=240,
        meaning="For a pattern that follows the paid factors. "
        "Without it, a year after the last factor.",
    )
    aggregate_pays_last: bool = Choice(
        "A year pays as if it had no aggregate cover, until its reserve is used up",
        default=False,
        example="true",
    )


class DiscountSettings(Section):
    rate: Number = Percent("Discount rate", LOADING.usually(INTEREST), example="0.04")
    by: Literal["payments", "year_factors"] = Choice(
        "What is discounted",
        default="payments",
        example='"year_factors"',
        meaning="Each future payment, or each year's reserves by one factor.",
    )


class Settings(Section):
    salvage: Blended | None = Keys("Salvage and subrogation", optional=True)
    fund: FundSettings | None = Keys("Second-injury fund", optional=True)
    payout: PayoutSettings | None = Keys("Payout", optional=True)
    discount: DiscountSettings | None = Keys("Discounting", optional=True)


SALVAGE = data_table(
    "salvage",
    "Salvage and subrogation.",
    by={"origin": ORIGIN},
    columns={
        "received": Dollars("Salvage received", AMOUNT, example=45000, next_year=ASKED),
        "anticipated": Dollars("Received and anticipated", AMOUNT, example=72000, next_year=ASKED),
    },
    used_with=UsedWith("a [salvage] table", lambda settings: settings.salvage),
    next_year=GAINS_AN_ORIGIN,
)
FUND = data_table(
    "fund",
    "The claims that the second-injury fund has accepted.",
    by={"origin": ORIGIN},
    columns={
        "paid": Dollars("Fund claims paid", AMOUNT, example=180000, next_year=ASKED),
        "incurred": Dollars("Fund claims incurred", AMOUNT, example=460000, next_year=ASKED),
        "other_case": Dollars(
            "Other recoverable case reserves", AMOUNT, optional=True, example=25000, next_year=ASKED
        ),
    },
    used_with=UsedWith("a [fund] table", lambda settings: settings.fund),
    next_year=GAINS_AN_ORIGIN,
)
PAYOUT = data_table(
    "payout",
    "The payout pattern, in place of the one that the paid factors imply.",
    by={"age": AGE},
    columns={
        "paid": Factor("Share paid", SHARE, example="0.450", meaning="By that age. The last is 1.")
    },
    optional=True,
    next_year=REVIEWED,
    review="data/payout.csv is last year's. Confirm it, or bring it up to date.",
)

TOPIC = Topic(
    title="Recoveries, payout and discounting",
    top_level=Settings,
    filed=[],
    numbered={
        "salvage": "Salvage and subrogation",
        "fund": "Second-injury fund recoveries",
        "net": "Reserves net of recoveries",
        "pattern": "Payout pattern",
        "payout": "Payout of the reserves",
        "discount": "Discounted reserves",
    },
)
