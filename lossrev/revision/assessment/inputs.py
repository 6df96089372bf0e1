"""What a folder gives for the state assessment."""

from lossrev.folder import Name, Number, Section
from lossrev.folder.declaring import ASKED, Choice, Factor, Percent, data_table, taken_from
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import MODEST_CHANGE, RATIO, SHARE


class Settings(Section):
    period: Name = Choice("The period whose losses give indemnity's share", example='"policy_year"')
    loss_ratio: Number = Factor("Expected loss and LAE ratio", RATIO, example="0.720")
    tax: Number = Factor("Premium tax, which the charge bears too", SHARE, example="0.025")
    premium_level: Number | None = Factor(
        "Change in premium since the charges were set",
        MODEST_CHANGE,
        optional=True,
        example="0.850",
        next_year=ASKED,
    )
    present: Number | None = Percent(
        "Present assessment",
        SHARE,
        optional=True,
        example='"1.8%"',
        next_year=taken_from("assessment.total"),
    )


ASSESSMENTS = data_table(
    "assessments",
    "What the state charges carriers.",
    by={"charge": Choice("Charge", example="second_injury")},
    columns={"rate": Percent("Share of indemnity losses", SHARE, example="4.2%")},
    next_year=ASKED,
)

TOPIC = Topic(
    title="State assessment", section=Settings, optional=True, exhibits={"assessment": "Appendix A"}
)
