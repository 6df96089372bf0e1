"""The keys of a revision's filing.toml."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator

from lossrev.folder import Day, FolderSettings, Name, Number, Section
from lossrev.folder.declaring import Date
from lossrev.methods.development import Averaging
from lossrev.methods.trend import Curve, LinearBase

Basis = Literal["policy", "accident"]
BASES = ("policy", "accident")
MEASURES = ("indemnity", "medical")
PREMIUM_AND_MEASURES = ("premium", *MEASURES)
RATINGS = ("payroll", "per_capita", "federal", "construction")
LOSS_TYPES = {"serious": "serious", "non_serious": "non-serious", "medical": "medical"}  # in words


def _report(key: Any) -> int:
    if not str(key).isdecimal() or int(key) < 1:
        raise ValueError(f"expected the report from which the average is used, found '{key}'")
    return int(key)


def _as_list(written: Any) -> Any:
    return written if isinstance(written, list) else [written]


def _unweighted(averaging: Averaging) -> Averaging:
    if averaging.weighted:
        raise ValueError("expense ratios take simple averages, not weighted ones")
    return averaging


Year = Annotated[int, Field(ge=1900, le=2200)]
Count = Annotated[int, Field(ge=1, le=99)]
Window = Annotated[int, Field(ge=2, le=99)]
Average = Annotated[Averaging, PlainValidator(lambda name: Averaging.named(str(name)))]
SimpleAverage = Annotated[Average, AfterValidator(_unweighted)]
Fit = Annotated[Curve, PlainValidator(lambda name: Curve.named(str(name)))]

# A number, or a fraction that no decimal gives exactly: [2, 3] is two thirds.
Exponent = Annotated[list[Number], Field(min_length=1, max_length=2), BeforeValidator(_as_list)]


class PeriodSettings(Section):
    basis: Basis
    year: Year
    weight: Number
    pools: dict[Name, Number] = Field(min_length=1)
    exhibit: str = "B"

    @property
    def label(self) -> str:
        return f"{self.basis} year {self.year}"


class Exclusion(Section):
    year: Year
    report: Count
    reason: str


class Borrowing(Section):
    segment: Name
    from_report: Annotated[int, Field(ge=2, le=99)]


class PatternSettings(Section):
    use: dict[Annotated[int, PlainValidator(_report)], Average] = Field(min_length=1)
    averages: list[Average] = Field(default_factory=list)
    exclude: list[Exclusion] = Field(default_factory=list)
    borrow: Borrowing | None = None
    tail: Number | None = None
    year_behind_from: Count | None = None  # from this report on, the latest year is not there
    reason: str = ""
    exhibit: str = ""

    @property
    def reason_superseded(self) -> bool:
        """A scenario has chosen other averages than those that the reason was written for."""
        return bool(self.reason) and self.at("use").file != self.at("reason").file


class SegmentDevelopment(Section):
    premium: PatternSettings | None = None
    losses: PatternSettings | None = None  # for whichever of the next two is not given
    indemnity: PatternSettings | None = None
    medical: PatternSettings | None = None

    def of(self, measure: str) -> PatternSettings | None:
        if measure == "premium":
            return self.premium
        return (self.indemnity if measure == "indemnity" else self.medical) or self.losses


class ExpenseSettings(Section):
    use: SimpleAverage
    latest_year: Year
    averages: list[SimpleAverage] = Field(default_factory=list)
    benefit_level: Number | None = None
    present_factor: Number | None = None


class TrendFits(Section):
    indemnity_severity: Fit
    indemnity_frequency: Fit
    medical_severity: Fit
    medical_frequency: Fit
    wages: Fit


class TrendSettings(Section):
    carriers: Name
    period: Name
    latest_year: Year
    latest_wage_year: Year
    use: TrendFits
    windows: list[Window] = Field(default_factory=list)
    wage_windows: list[Window] = Field(default_factory=list)
    frequency_linear_base: LinearBase = "mean"


class TermSettings(Section):
    rate: Number | None = None
    minimum: Number | None = None
    maximum: Number | None = None
    maximum_share: Number | None = None


class PresentBenefits(TermSettings):
    injury_types: dict[Name, TermSettings] = Field(default_factory=dict)


class BenefitChangeSettings(PresentBenefits):
    date: Day
    wage: Number
    indemnity_share: Number
    other_wages: dict[Name, Number] = Field(default_factory=dict)
    premium_effect: Number | None = None


class BenefitSettings(Section):
    present: PresentBenefits
    changes: list[BenefitChangeSettings] = Field(default_factory=list)


class CatastropheSettings(Section):
    other_weight: Number
    terrorism_rate: Number
    disaster_rate: Number
    terrorism_share: Number
    net_premium: Number
    terrorism_premiums: dict[Name, Number] = Field(default_factory=dict)
    event_loss: Number | None = None


class GroupSettings(Section):
    latest_year: Year
    years: Count
    credibility_exponent: Exponent
    wage_trend: Number | None = None
    trend_years: Number | None = None


class ClassExperienceSettings(Section):
    latest_year: Year
    years: Count
    full_credibility: dict[Literal["serious", "non_serious", "medical"], Number]
    credibility_exponent: Exponent
    claim_limits: dict[Name, Number] = Field(default_factory=dict)


class ClassSettings(Section):
    swing: Number
    experience: ClassExperienceSettings | None = None
    level_adjustment: Number | None = None
    construction_factor: Number | None = None
    federal_assessment: Number | None = None
    state_assessment: Number | None = None


class AssessmentSettings(Section):
    period: Name
    loss_ratio: Number
    tax: Number
    premium_level: Number | None = None
    present: Number | None = None


class MinimumPremiumSettings(Section):
    constant: Number
    expense_constant: Number
    maximum: Number
    loss_cost_multiplier: Number | None = None


class ConstructionSettings(Section):
    cap: Number
    indicated: Number
    offset: Number
    present: Number


class ExhibitNames(Section):
    summary: str = "A"
    trend: str = "D"
    on_level: str = "E"
    expense: str = "F"
    benefits: str = "G"
    catastrophe: str = "H"
    groups: str = "I"
    multipliers: str = "J"
    group_changes: str = "K"
    swing_limits: str = "L"
    classes: str = "M"
    level_test: str = "AA"
    policy_development: str = "BB"
    accident_development: str = "CC"
    trend_study: str = "DD"
    assessment: str = "Appendix A"
    minimum_premium: str = "Appendix B"
    deductibles: str = "Appendix C"
    history: str = "Appendix D"
    construction: str = "Appendix E"


class Settings(FolderSettings):
    effective: Day
    valuation: Day = Date("Valuation date of the data", example="2023-12-31")
    policy_term: Number
    loss_ratio: Number
    pools: dict[Name, Annotated[list[Name], Field(min_length=1)]] = Field(min_length=1)
    periods: dict[Name, PeriodSettings] = Field(min_length=1)
    development: dict[Basis, dict[Name, SegmentDevelopment]]
    expense: ExpenseSettings
    trend: TrendSettings
    benefits: BenefitSettings | None = None
    catastrophe: CatastropheSettings | None = None
    groups: GroupSettings | None = None
    classes: ClassSettings | None = None
    assessment: AssessmentSettings | None = None
    minimum_premium: MinimumPremiumSettings | None = None
    construction: ConstructionSettings | None = None
    names: dict[str, str] = Field(default_factory=dict)
    exhibits: ExhibitNames = Field(default_factory=ExhibitNames.model_construct)

    @property
    def segments(self) -> list[str]:
        return list(dict.fromkeys(segment for pool in self.pools.values() for segment in pool))

    @property
    def lenders(self) -> list[str]:
        """The segments that others borrow from, which need be in no pool."""
        return [
            pattern.borrow.segment
            for segments in self.development.values()
            for written in segments.values()
            for pattern in map(written.of, PREMIUM_AND_MEASURES)
            if pattern and pattern.borrow
        ]

    def name(self, key: str) -> str:
        """How the pages call a segment, pool, group or the like."""
        return self.names.get(key) or key.replace("non_", "non-").replace("_", " ").capitalize()
