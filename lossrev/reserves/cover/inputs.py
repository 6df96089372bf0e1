"""What a folder gives for its aggregate excess cover."""

from lossrev.folder.declaring import ASKED, Dollars, Text, Whole, by_topic, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.periods.inputs import AMOUNT, ORIGIN

_TREATY = Whole("Number of the treaty", example=1)
TREATIES = data_table(
    "treaties",
    "The aggregate excess treaties.",
    by={"treaty": _TREATY},
    columns={
        "attachment": Dollars("Attachment point", NOT_NEGATIVE, example=4500000),
        "limit": Dollars(
            "Limit",
            NOT_NEGATIVE,
            optional=True,
            example=2000000,
            meaning="Above the attachment point. Without it there is none.",
        ),
        "first_origin": Whole(
            "First year covered",
            optional=True,
            example=2022,
            meaning="Needed unless `treaty_losses` gives the treaty's years.",
        ),
        "last_origin": Whole(
            "Last year covered",
            optional=True,
            example=2023,
            meaning="The first, unless it is given.",
        ),
        "period": Text("Name on the page", optional=True, example="7/2022 to 6/2023"),
    },
    optional=True,
    next_year=by_topic("Kept, and gains a treaty if the latest year has one"),
)
TREATY_LOSSES = data_table(
    "treaty_losses",
    "For treaties that cut across years: each one's part of a year's losses, at the reserve date.",
    by={"treaty": _TREATY, "origin": ORIGIN},
    columns={
        "paid": Dollars("Unlimited paid", AMOUNT, example=640000),
        "incurred": Dollars("Unlimited incurred", AMOUNT, example=1020000),
        "paid_excess": Dollars(
            "Excess paid",
            AMOUNT,
            optional=True,
            example=0,
            meaning="Above the specific retention.",
            next_year=ASKED,
        ),
        "incurred_excess": Dollars(
            "Excess incurred",
            AMOUNT,
            optional=True,
            example=310000,
            meaning="Above the specific retention.",
            next_year=ASKED,
        ),
    },
    optional=True,
    next_year=ASKED,
)

TOPIC = Topic(
    title="Excess cover",
    filed=[],
    numbered={
        "aggregate": "Aggregate excess cover",
        "reserves": "Retained reserves",
        "unlimited": "Unlimited and recoverable reserves",
    },
)
