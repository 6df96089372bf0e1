"""What a folder gives for benefit changes."""

from collections.abc import Callable
from typing import Annotated

from pydantic import WrapValidator

from lossrev.folder import Day, Name, Number, Section
from lossrev.folder.declaring import (
    ASKED,
    Choice,
    Date,
    Dollars,
    Factor,
    Keys,
    UsedWith,
    by_topic,
    data_table,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, NOT_NEGATIVE, RATIO, SHARE

NO_MAXIMUM = "none"


def _or_none(value: object, as_number: Callable[[object], object]) -> object:
    is_none = isinstance(value, str) and value.strip().lower() in (NO_MAXIMUM, "unlimited")
    return NO_MAXIMUM if is_none else as_number(value)


class TermSettings(Section):
    rate: Number | None = Factor("Benefit as a share of wage", RATIO, optional=True, example="0.70")
    minimum: Number | None = Dollars(
        "Minimum weekly benefit", NOT_NEGATIVE, optional=True, example=150
    )
    minimum_or_wage: bool | None = Choice(
        "Whether the minimum is the worker's own wage, if that is less",
        optional=True,
        example="true",
    )
    maximum: Annotated[Number, WrapValidator(_or_none)] | None = Dollars(
        "Maximum weekly benefit",
        ABOVE_ZERO,
        optional=True,
        example=900,
        meaning=f'Or `"{NO_MAXIMUM}"`.',
    )
    maximum_share: Number | None = Factor(
        "Maximum as a share of the average wage",
        RATIO,
        optional=True,
        example="0.667",
        meaning="Only in a change, and in place of `maximum`.",
    )


class PresentBenefits(TermSettings):
    injury_types: dict[Name, TermSettings] = Keys(
        "One type's own terms", optional=True, each="TYPE"
    )


class ChangeSettings(PresentBenefits):
    date: Day = Date(
        "Date of the change",
        example="2025-01-01",
        next_year=by_topic("A change made by the new valuation moves to `level_changes`"),
    )
    wage: Number = Dollars(
        "Average weekly wage", ABOVE_ZERO, example=1135, meaning="By that date.", next_year=ASKED
    )
    indemnity_share: Number = Factor(
        "Indemnity share of losses", SHARE, example="0.42", next_year=ASKED
    )
    other_wages: dict[Name, Number] = Dollars(
        "Average weekly wage",
        ABOVE_ZERO,
        optional=True,
        example="{ partial = 640 }",
        meaning="By name, for the injury types that ask for another.",
        next_year=ASKED,
    )
    premium_effect: Number | None = Dollars(
        "Effect on premium",
        optional=True,
        example=98000000,
        meaning="As reported.",
        next_year=ASKED,
    )


class Settings(Section):
    present: PresentBenefits = Keys(
        "Present benefits", meaning="`rate`, `minimum` and `maximum` are all needed here."
    )
    changes: list[ChangeSettings] = Keys(
        "Benefit changes",
        optional=True,
        meaning="In order of date. Each states only the terms that it changes.",
    )


INJURY_TYPES = data_table(
    "injury_types",
    "The weights of the injury types, for benefit changes.",
    by={"injury_type": Choice("Injury type", example="death")},
    columns={
        "losses": Dollars("Losses at present benefits", NOT_NEGATIVE, example=6400000),
        "wage": Choice("One of `other_wages`", optional=True, example="partial"),
    },
    used_with=UsedWith("", lambda _: True),  # it may wait for a year that has a change
    next_year=by_topic("Asked for again, if there are changes"),
)

TOPIC = Topic(
    title="Benefit changes",
    section=Settings,
    optional=True,
    exhibits={"benefits": "G"},
    of_one_year=["benefits.change_*.weight"],
    filed=[],
)
