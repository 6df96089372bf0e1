"""What a folder gives for benefit changes."""

from collections.abc import Callable
from decimal import Decimal
from typing import Annotated

from pydantic import WrapValidator

from lossrev.figures import Bounds
from lossrev.folder import Day, Name, Number, Section
from lossrev.folder.declaring import (
    ASKED,
    Choice,
    Date,
    Dollars,
    Factor,
    Keys,
    Percent,
    UsedWith,
    by_topic,
    data_table,
)
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, LOADING, NOT_NEGATIVE, RATIO, SHARE

NO_MAXIMUM = "none"

_CHANGE = LOADING.usually(
    Bounds(
        "a change of up to 30%, such as -0.02 for a fall of 2%", lambda x: abs(x) <= Decimal("0.3")
    )
)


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


class ChangeSettings(PresentBenefits, Stating):
    date: Day = Date(
        "Date of the change",
        example="2025-01-01",
        next_year=by_topic("A change made by the new valuation moves to `level_changes`"),
    )
    effect: Number | None = Percent(
        "Effect on all losses", _CHANGE, stated=True, example='"1.2%"', next_year=ASKED
    )
    indemnity_change: Number | None = Percent(
        "Change in indemnity",
        _CHANGE,
        stated=True,
        example='"3%"',
        next_year=ASKED,
        unless="effect",
    )
    medical_change: Number | None = Percent(
        "Change in medical",
        _CHANGE,
        stated=True,
        example='"-4%"',
        meaning="In fees or benefits. Any weekly benefits in the same entry are priced beside it.",
        next_year=ASKED,
        unless="effect",
    )
    wage: Number | None = Dollars(
        "Average weekly wage",
        ABOVE_ZERO,
        optional=True,
        example=1135,
        meaning="By that date. It is needed to price weekly benefits.",
        next_year=ASKED,
    )
    indemnity_share: Number = Factor(
        "Indemnity share of losses", SHARE, example="0.42", next_year=ASKED, unless="effect"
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

    @property
    def has_terms(self) -> bool:
        return any(key in self.as_written for key in PresentBenefits.declared)

    @property
    def states_indemnity(self) -> bool:
        return bool(self.effect or self.indemnity_change)

    @property
    def priced(self) -> bool:
        """Whether limit factors give its change in indemnity."""
        return not self.states_indemnity and (self.has_terms or not self.medical_change)


class Settings(Stating):
    present: PresentBenefits | None = Keys(
        "Present benefits",
        optional=True,
        meaning="To price a change, `rate`, `minimum` and `maximum` are all needed here.",
    )
    changes: list[ChangeSettings] = Keys(
        "Benefit changes",
        optional=True,
        meaning="In order of date. Each gives the terms that it changes, or states its effect.",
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
