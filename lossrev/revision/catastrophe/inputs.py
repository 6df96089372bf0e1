"""What a folder gives for the catastrophe provision."""

from lossrev.figures import Bounds
from lossrev.folder import Name, Number
from lossrev.folder.declaring import (
    ASKED,
    Dollars,
    Factor,
    Percent,
    Text,
    Whole,
    by_topic,
    data_table,
    taken_from,
)
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE, SHARE

_MOST = Bounds("a share above a half, such as 0.976", lambda x: 2 * x > 1)


class Settings(Stating):
    change: Number | None = Factor(
        "Change in the catastrophe provision",
        NOT_NEGATIVE.usually(FACTOR),
        stated=True,
        example="1.050",
        next_year=ASKED,
    )
    other_weight: Number = Factor(
        "Weight of loss costs other than catastrophe",
        SHARE.usually(_MOST),
        example="0.976",
        next_year=ASKED,
    )
    terrorism_rate: Number = Dollars(
        "Present terrorism rate",
        NOT_NEGATIVE,
        id="terrorism.present",
        example="0.034",
        meaning="Per $100 of payroll.",
        next_year=taken_from("catastrophe.terrorism.proposed"),
        unless="change",
    )
    disaster_rate: Number = Dollars(
        "Present disaster rate",
        NOT_NEGATIVE,
        id="disaster.present",
        example="0.01",
        next_year=by_topic("Taken from `catastrophe.disaster.proposed`, unrounded"),
        unless="change",
    )
    terrorism_share: Number = Factor(
        "Share of the disaster rate that is for terrorism",
        SHARE,
        example="0.5",
        meaning="It is added to the terrorism rate.",
        next_year=by_topic("Asked for again, unless it is 0"),
        unless="change",
    )
    net_premium: Number = Dollars(
        "Annual net premium", NOT_NEGATIVE, example=4000000000, next_year=ASKED, unless="change"
    )
    terrorism_premiums: dict[Name, Number] = Dollars(
        "Annual terrorism premium, by source",
        NOT_NEGATIVE,
        optional=True,
        example="{ private = 90000000 }",
        next_year=ASKED,
        unless="change",
    )
    event_loss: Number | None = Dollars(
        "Losses from an assumed attack",
        NOT_NEGATIVE,
        optional=True,
        example=2000000000,
        unless="change",
    )


RETENTIONS = data_table(
    "retentions",
    "Carriers' retention under the federal backstop, from the year that the present rate is for.",
    by={"year": Whole("Year", example=2008)},
    columns={
        "retention": Percent("Carrier retention", SHARE, example="20%"),
        "law": Text("Law", optional=True, example="TRIPRA"),
    },
    next_year=by_topic("Keeps its last year, and gains one"),
)

TOPIC = Topic(
    title="Catastrophe provision", section=Settings, optional=True, exhibits={"catastrophe": "H"}
)
