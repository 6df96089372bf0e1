"""What a folder gives for the experience periods."""

from typing import Any

from lossrev.folder import Number, Section
from lossrev.folder.declaring import (
    ASKED,
    Dollars,
    Factor,
    Percent,
    Text,
    Whole,
    by_topic,
    data_table,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import AVERAGE_MOD, EXPENSE, NOT_NEGATIVE, SHARE
from lossrev.revision.scope.inputs import BASIS, SEGMENT


def _amount(label: str, example: int, meaning: str = "") -> Any:
    return Dollars(label, NOT_NEGATIVE, optional=True, example=example, meaning=meaning)


def _ultimate(label: str, example: int) -> Any:
    meaning = (
        "In place of the amounts that would be developed. It is still brought to present benefits."
    )
    return Dollars(
        label, NOT_NEGATIVE, id="ultimate", stated=True, example=example, meaning=meaning
    )


class Settings(Section):
    paid_weight: Number | None = Factor(
        "Weight of the paid ultimate",
        SHARE,
        optional=True,
        example="0.5",
        meaning="A blend needs it.",
    )
    excess_ratio: Number | None = Percent(
        "Excess ratio",
        EXPENSE,
        optional=True,
        example='"2.5%"',
        meaning="Where losses are limited, the share of all losses that lies above the limit.",
    )
    expected_mod: Number | None = Factor(
        "Average experience modification of the new policies",
        AVERAGE_MOD,
        optional=True,
        example="0.98",
        meaning="Premium moves to it from each row's `average_mod`.",
        next_year=ASKED,
    )


EXPERIENCE = data_table(
    "experience",
    "Premium and losses, with a row for each segment of each period. An empty amount comes from "
    "`segment_history`, or else from the triangle.",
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
        "premium": _amount(
            "Premium", 503400000, "Where `premium` in filing.toml is not `standard`."
        ),
        "average_mod": Factor(
            "Average experience modification", AVERAGE_MOD, optional=True, example="0.97"
        ),
        "indemnity": _amount("Paid and case indemnity", 52000000),
        "medical": _amount("Paid and case medical", 71000000),
        "losses": _amount("Paid and case losses", 123000000, "Where `split` is false."),
        "paid_indemnity": _amount("Paid indemnity", 24000000),
        "paid_medical": _amount("Paid medical", 43000000),
        "paid_losses": _amount("Paid losses", 67000000),
        "ultimate_indemnity": _ultimate("Ultimate indemnity", 81000000),
        "ultimate_medical": _ultimate("Ultimate medical", 84000000),
        "ultimate_losses": _ultimate("Ultimate losses", 165000000),
        "source": Text("Source of the row's stated amounts", optional=True, example="Call 3"),
    },
    next_year=by_topic("Moves on a year, and its amounts are asked for again"),
)

TOPIC = Topic(title="Experience", top_level=Settings, of_one_year=["experience.*"], filed=[])
