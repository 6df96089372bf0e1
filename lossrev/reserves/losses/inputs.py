"""What a folder gives for its losses and large claims."""

from typing import Literal, TypeAlias

from lossrev.folder import Section
from lossrev.folder.declaring import ASKED, Choice, Dollars, Keys, Quantity, Whole, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, NOT_NEGATIVE
from lossrev.reserves.periods.inputs import AMOUNT, ORIGIN

Treatment: TypeAlias = Literal["developed", "held_at_retention", "set_to_basic_limit"]


class LossSettings(Section):
    triangles: Literal["unlimited", "limited"] = Choice(
        "Whether the triangles are limited to the specific retention", example='"unlimited"'
    )
    deduct_recoveries: bool = Choice(
        "Take recoveries off the losses before development",
        default=False,
        example="true",
        meaning="The columns `recoveries` of the triangles, and "
        "`receivable` and `recoverable` of the years.",
    )
    incurred_large_claims: Treatment = Choice(
        "Large claims in the incurred methods", default="held_at_retention", example='"developed"'
    )
    paid_large_claims: Treatment = Choice(
        "Large claims in the paid methods", default="held_at_retention", example='"developed"'
    )
    unlimited_ultimate: Literal["in_proportion", "plus_known_excess"] = Choice(
        "How limited ultimate losses are taken to unlimited",
        default="in_proportion",
        example='"plus_known_excess"',
    )


class Settings(Section):
    losses: LossSettings = Keys("The basis of the losses")


_IF_LATER = "Needed if the data is valued after the reserve date."
LARGE_CLAIMS = data_table(
    "large_claims",
    "Claims that are above the retention, or near it. If there are none, give the header alone. "
    "`lossrev triangle` writes it.",
    by={"origin": ORIGIN, "serial": Whole("Number of the claim within its year", example=1)},
    columns={
        "paid": Dollars("Paid", AMOUNT, example=420000),
        "incurred": Dollars("Incurred", AMOUNT, example=810000),
        "claims": Quantity(
            "Claims",
            ABOVE_ZERO,
            optional=True,
            example=3,
            meaning="The row is the total of so many.",
            next_year=ASKED,
        ),
        "retention": Dollars(
            "Own retention",
            ABOVE_ZERO,
            optional=True,
            example=350000,
            meaning="In place of the year's.",
        ),
        "cover": Dollars(
            "Limit on this claim",
            NOT_NEGATIVE,
            optional=True,
            example=2000000,
            meaning="The most that the specific cover pays, above the retention.",
        ),
        "paid_at_reserve_date": Dollars(
            "Paid at the reserve date",
            AMOUNT,
            all_or_none=True,
            example=395000,
            meaning=_IF_LATER,
            next_year=ASKED,
        ),
        "incurred_at_reserve_date": Dollars(
            "Incurred at the reserve date",
            AMOUNT,
            all_or_none=True,
            example=790000,
            meaning=_IF_LATER,
            next_year=ASKED,
        ),
    },
    optional=True,
    next_year=ASKED,
)

TOPIC = Topic(
    title="Losses to date",
    top_level=Settings,
    filed=[],
    numbered={"large_claims": "Large claims", "reconciliation": "Reconciliation to the loss run"},
)
