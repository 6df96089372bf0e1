"""What a folder gives for the construction payroll limitation."""

from lossrev.folder import Number, Section
from lossrev.folder.declaring import (
    ASKED,
    KEPT,
    Choice,
    Dollars,
    Percent,
    Text,
    data_table,
    taken_from,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, LOADING, SHARE


class Settings(Section):
    cap: Number = Dollars("Weekly payroll cap", ABOVE_ZERO, example=825)
    indicated: Number = Percent(
        "Payroll above the cap",
        SHARE,
        example='"31.0%"',
        meaning="Statewide, as reported.",
        next_year=ASKED,
    )
    offset: Number = Percent(
        "Effect of caps already in the data",
        SHARE,
        example='"28.4%"',
        meaning="Statewide, as reported.",
        next_year=ASKED,
    )
    present: Number = Percent(
        "Present off-balance",
        LOADING,
        example='"6.8%"',
        next_year=taken_from("construction.statewide.proposed"),
    )


TERRITORIES = data_table(
    "territories",
    "The territories, each with an off-balance of its own.",
    by={"territory": Choice("Territory", example="territory_1")},
    columns={
        "wage": Dollars("Average weekly wage", ABOVE_ZERO, example=1210, next_year=ASKED),
        "present": Percent(
            "Present off-balance",
            LOADING,
            example="8.5%",
            next_year=taken_from("construction.{territory}.proposed"),
        ),
        "description": Text("Description", optional=True, example="The city"),
    },
    next_year=KEPT,
)

TOPIC = Topic(
    title="Construction payroll limitation",
    section=Settings,
    optional=True,
    exhibits={"construction": "Appendix E"},
)
