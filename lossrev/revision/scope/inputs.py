"""What a folder gives for the revision as a whole."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from lossrev.figures import Given
from lossrev.folder import Day, FolderSettings, Name, Number, Section
from lossrev.folder.declaring import (
    MOVES_ON,
    Choice,
    Date,
    Factor,
    Keys,
    Quantity,
    Text,
    Whole,
    by_topic,
)
from lossrev.folder.sections import NOT_EMPTY, Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import POLICY_TERM, RATE_PERIOD, RATIO
from lossrev.methods.development import Averaging

Basis = Literal["policy", "accident"]
MEASURES = ("indemnity", "medical")
UNDIVIDED = "losses"  # the one measure of a folder that does not split them
PREMIUM_AND_MEASURES = ("premium", *MEASURES, UNDIVIDED)

BASIS = Choice("Basis of the year", example="policy", one_of=("policy", "accident"))
SEGMENT = Choice("Segment", example="voluntary")


def _as_list(written: Any) -> Any:
    return written if isinstance(written, list) else [written]


Year = Annotated[int, Field(ge=1900, le=2200)]
Count = Annotated[int, Field(ge=1, le=99)]
Average = Annotated[Averaging, PlainValidator(lambda name: Averaging.named(str(name)))]
# A number, or a fraction that no decimal gives exactly: [2, 3] is two thirds.
Exponent = Annotated[list[Number], Field(min_length=1, max_length=2), BeforeValidator(_as_list)]


class PeriodSettings(Section):
    basis: Basis = Choice("Basis of the year", example='"policy"')
    year: Year = Whole("Year", example=2022, next_year=MOVES_ON)
    weight: Number | None = Factor(
        "Weight",
        optional=True,
        example="0.6",
        meaning="The periods' weights add to 1. Needed unless they are pooled, or there is one.",
    )
    pools: dict[Name, Number] = Factor(
        "Weight of each pool",
        optional=True,
        example="{ all_markets = 1 }",
        meaning="They add to 1. Needed if there are several pools.",
        next_year=by_topic("Asked for again, if there are several"),
    )
    exhibit: str = Text("Exhibit", default="B", example='"C"')

    @property
    def label(self) -> str:
        return f"{self.basis} year {self.year}"


class Settings(FolderSettings, Stating):
    effective: Day = Date("Effective date", example="2024-07-01", next_year=MOVES_ON)
    valuation: Day = Date(
        "Valuation date of the data",
        example="2023-12-31",
        meaning="A December 31.",
        next_year=MOVES_ON,
    )
    policy_term: Number = Quantity("Policy term in months", POLICY_TERM, example=12)
    rate_period: Number | None = Quantity(
        "Months for which the new loss costs will be written",
        RATE_PERIOD,
        optional=True,
        example=18,
        meaning="Without it, 12.",
    )
    premium: Literal["standard", "reported", "present_level"] = Choice(
        "The premium in data/experience.csv",
        default="standard",
        example='"present_level"',
        meaning="Standard premium loses its expense constant. It and reported premium are then "
        "developed and brought to the present level. Premium at `present_level` is stated.",
    )
    loss_ratio: Number | None = Factor(
        "Loss and LAE ratio",
        RATIO,
        optional=True,
        example="0.720",
        meaning="The provision for them in present premium. Standard premium needs it. Other "
        "premium without it is taken to be at loss cost level.",
    )
    losses: Literal["paid_and_case", "paid", "blend"] = Choice(
        "The losses that are developed",
        default="paid_and_case",
        example='"blend"',
        meaning="A blend weights the ultimates of the other two.",
    )
    split: bool = Choice(
        "Whether losses are split into indemnity and medical",
        default=True,
        example="false",
        meaning="If not, their one measure is `losses`.",
    )
    pool_periods: bool = Choice(
        "Whether the periods are pooled in dollars, in place of weights",
        default=False,
        example="true",
    )
    pools: Annotated[dict[Name, Annotated[list[Name], NOT_EMPTY]], NOT_EMPTY] = Choice(
        "Each pool's segments",
        example='{ all_markets = ["voluntary", "assigned_risk"] }',
        meaning="They are added in dollars. A segment in no pool may only lend its links.",
    )
    periods: Annotated[dict[Name, PeriodSettings], NOT_EMPTY] = Keys(
        "Experience periods", each="NAME", meaning="NAME gives the id `summary.NAME`."
    )
    names: dict[str, str] = Text(
        "How the pages call a segment, pool, type, group or charge",
        optional=True,
        example='{ sif = "State Insurance Fund" }',
    )
    notes: dict[str, str] = Text(
        "What an exhibit covers and where its data is from, by the exhibit's name",
        optional=True,
        example='{ F = "Private carriers only.", "Appendix D" = "Gross of deductibles." }',
        meaning="It stands at the head of the exhibit.",
        next_year=by_topic("Kept for review, unless there is a `publication`"),
    )
    exhibits: Any = None  # the flow declares it, from every topic's exhibits

    @property
    def segments(self) -> list[str]:
        return list(dict.fromkeys(segment for pool in self.pools.values() for segment in pool))

    @property
    def measures(self) -> tuple[str, ...]:
        return MEASURES if self.split else (UNDIVIDED,)

    def pools_of(self, period: PeriodSettings) -> Mapping[str, Given | None]:
        """With their weights. The only pool needs none."""
        return period.pools or dict.fromkeys(self.pools)


TOPIC = Topic(title="Dates, pools and periods", top_level=Settings)
