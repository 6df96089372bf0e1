"""The keys of a reserve study's filing.toml."""

from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, Field, model_validator

from lossrev.figures import Given, unknown
from lossrev.folder import Day, FolderSettings, Name, Number, Section
from lossrev.methods.development import Averaging
from lossrev.methods.off_age import Interpolation
from lossrev.reserves.topics import Topic

OLDEST_AGE = 1200  # months
NO_SUCH_AGE = f"an age must be from 1 to {OLDEST_AGE} months"

Method: TypeAlias = Literal[
    "incurred_development",
    "paid_development",
    "incurred_bornhuetter_ferguson",
    "paid_bornhuetter_ferguson",
    "incurred_cape_cod",
    "paid_cape_cod",
    "incurred_benktander",
    "paid_benktander",
]
Treatment: TypeAlias = Literal["developed", "held_at_retention", "set_to_basic_limit"]


def _average(name: str) -> str:
    return Averaging.named(name).name


def _topic(name: str) -> str:
    topics = [topic.name.lower() for topic in Topic]
    if name not in topics:
        raise ValueError(unknown("topic", name, topics))
    return name


Average = Annotated[str, AfterValidator(_average)]
Months = Annotated[int, Field(gt=0, le=OLDEST_AGE)]
Years = Annotated[int, Field(ge=0, le=50)]


class LossSettings(Section):
    triangles: Literal["unlimited", "limited"]
    deduct_recoveries: bool = False
    incurred_large_claims: Treatment = "held_at_retention"
    paid_large_claims: Treatment = "held_at_retention"
    unlimited_ultimate: Literal["in_proportion", "plus_known_excess"] = "in_proportion"


class DevelopmentSettings(Section):
    average: Average
    shown: list[Average] = Field(default_factory=list)
    ratio_averages: list[Average] = Field(default_factory=lambda: ["all_years", "latest_3"])
    off_age: Interpolation = "share_developed"
    case_adequacy_trend: Number | None = None


class ProjectionSettings(Section):
    methods: list[Method] = Field(min_length=1)
    expected: Literal["prior_ultimates", "trended_payroll"] = "prior_ultimates"
    cape_cod_exposure: Literal["premium", "payroll_hundreds"] = "premium"
    paid_floor: Literal["none", "incurred_losses", "incurred_method"] = "none"

    @model_validator(mode="after")
    def _each_method_once(self) -> "ProjectionSettings":
        if len(set(self.methods)) < len(self.methods):
            raise ValueError("a method is listed twice")
        return self


class Ranged(Section):
    """Factors on the central figure, where it has a range of its own."""

    low: Number | None = None
    high: Number | None = None

    def at_end(self, end: str) -> Given | None:
        return {"low": self.low, "high": self.high}.get(end)


class Blended(Section):
    """A blend of a paid and an incurred basis."""

    paid_weight: Number


class FundSettings(Ranged, Blended):
    reimbursed_after_months: Number
    lag_years: Years = 0


class PayoutSettings(Section):
    complete_at_months: Months | None = None
    aggregate_pays_last: bool = False


class DiscountSettings(Section):
    rate: Number
    by: Literal["payments", "year_factors"] = "payments"


class SplitSettings(Section):
    medical: Number
    indemnity: Number
    alae: Number
    remainder: Literal["medical", "indemnity", "alae"] | None = None


class UlaeSettings(Ranged):
    ratio: Number | None = None
    fees: dict[Name, Annotated[list[Number], Field(min_length=1)]] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _one_method(self) -> "UlaeSettings":
        if (self.ratio is None) == (not self.fees):
            raise ValueError("give either a ratio to reserves or fees for open claims")
        return self


class AssessmentSettings(Ranged):
    rate: Number
    base: Literal["unlimited", "limited", "retained"] = "unlimited"
    lag_years: Years = 0


class EndSettings(Section):
    """One end of the range."""

    method: Literal["scaled", "loaded", "reprojected", "mirrored", "given"]
    factor: Number | None = None
    reserves: Number | None = None

    @property
    def by_year(self) -> bool:
        """A given or mirrored end has totals only."""
        return self.method not in ("given", "mirrored")

    @model_validator(mode="after")
    def _keys_fit_the_method(self) -> "EndSettings":
        if (self.reserves is None) == (self.method == "given"):
            raise ValueError("`reserves` goes with the method 'given', and with no other")
        if self.factor is None and self.method == "scaled":
            raise ValueError("the method 'scaled' needs a `factor`")
        if self.factor is not None and not self.by_year:
            raise ValueError(f"the method '{self.method}' takes no `factor`")
        return self


class VariabilitySettings(Section):
    runs: Annotated[int, Field(ge=100, le=100_000)] = 10_000
    seed: Annotated[int, Field(ge=0)] = 1


class ProfitabilitySettings(Section):
    runoff_income: Number | None = None


class Settings(FolderSettings):
    reserve_date: Day
    valuation_date: Day | None = None
    year_name: str = "Accident year"
    findings_rounded_to: Literal[1000, 10000, 100000] | None = None
    losses: LossSettings
    development: DevelopmentSettings
    projection: ProjectionSettings
    salvage: Blended | None = None
    fund: FundSettings | None = None
    payout: PayoutSettings | None = None
    discount: DiscountSettings | None = None
    split: SplitSettings | None = None
    ulae: UlaeSettings
    assessments: AssessmentSettings | None = None
    low: EndSettings | None = None
    high: EndSettings | None = None
    variability: VariabilitySettings | None = None
    profitability: ProfitabilitySettings | None = None
    exhibits: dict[Annotated[str, AfterValidator(_topic)], str] = Field(default_factory=dict)
    exhibit_titles: dict[str, str] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _titles_have_exhibits(self) -> "Settings":
        for name in self.exhibit_titles.keys() - self.exhibits.values():
            raise ValueError(f"[exhibit_titles] has '{name}', which is no name under [exhibits]")
        return self

    @model_validator(mode="after")
    def _a_mirror_has_an_image(self) -> "Settings":
        methods = [end.method if end else "mirrored" for end in (self.low, self.high)]
        if (self.low or self.high) and methods == ["mirrored", "mirrored"]:
            raise ValueError("a mirrored end of the range needs the other end, by another method")
        return self
