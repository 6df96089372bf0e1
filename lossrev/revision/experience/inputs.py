"""What a folder gives for the experience periods."""

from typing import Any

from lossrev.folder.declaring import Dollars, Factor, Whole, by_topic, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import NOT_NEGATIVE, SHARE
from lossrev.revision.scope.inputs import BASIS, SEGMENT


def _amount(label: str, example: int, meaning: str = "") -> Any:
    return Dollars(label, NOT_NEGATIVE, optional=True, example=example, meaning=meaning)


EXPERIENCE = data_table(
    "experience",
    "A row for each segment of each period. An empty amount comes from `segment_history`, or else "
    "from the triangle.",
    by={"basis": BASIS, "year": Whole("Year", example=2022), "segment": SEGMENT},
    columns={
        "standard_premium": _amount("Standard premium", 290000000),
        "expense_constant": _amount(
            "Expense constant", 4100000, "This or its share is needed, even if 0."
        ),
        "expense_constant_share": Factor(
            "Expense constant share", SHARE, optional=True, example="0.015"
        ),
        "expected_losses": _amount(
            "Expected losses", 205000000, "As reported, in place of the three columns above."
        ),
        "indemnity": _amount("Paid and case indemnity", 52000000),
        "medical": _amount("Paid and case medical", 71000000),
    },
    next_year=by_topic("Moves on a year, and its amounts are asked for again"),
)

TOPIC = Topic(title="Experience", of_one_year=["experience.*"], filed=[])
