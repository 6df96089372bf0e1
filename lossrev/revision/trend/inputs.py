"""What a folder gives for trend."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from lossrev.folder import Name, Number, Section
from lossrev.folder.declaring import (
    ASKED,
    MOVES_ON,
    Choice,
    Dollars,
    Factor,
    Keys,
    Percent,
    Quantity,
    Text,
    Whole,
    data_table,
    gains_a_year,
)
from lossrev.folder.reasons import Reasoned, why
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, ANNUAL_TREND, FACTOR, NOT_NEGATIVE, RATIO, TREND_RATE
from lossrev.methods.trend import Curve, LinearBase
from lossrev.revision.scope.inputs import MEASURES, UNDIVIDED, Year

Window = Annotated[int, Field(ge=2, le=99)]
CalendarYear = Annotated[
    Year, BeforeValidator(lambda key: int(key) if str(key).isdecimal() else key)
]
Fit = Annotated[Curve, PlainValidator(lambda name: Curve.named(str(name)))]


_WHOLE = ("net", "factor")


def _fit(of: str, example: str) -> Any:
    return Choice(f"Fit of {of}", optional=True, example=f'"{example}"')


def _annual(label: str, example: str, meaning: str = "") -> Any:
    return Factor(
        label, ANNUAL_TREND, stated=True, example=example, meaning=meaning, next_year=ASKED
    )


def _changes() -> Any:
    return Percent(
        "Known change from the year before",
        TREND_RATE,
        optional=True,
        example='{ 2022 = "2%", 2023 = "1%" }',
        meaning="The annual trend applies only after the last of them. They need `each_period`.",
    )


class Fits(Section):
    indemnity_severity: Fit | None = _fit("indemnity claim cost", "exponential_5")
    indemnity_frequency: Fit | None = _fit("indemnity frequency", "exponential_5")
    medical_severity: Fit | None = _fit("medical claim cost", "exponential_8")
    medical_frequency: Fit | None = _fit("medical frequency", "linear_8")
    indemnity_loss_ratio: Fit | None = _fit("indemnity loss ratios", "exponential_8")
    medical_loss_ratio: Fit | None = _fit("medical loss ratios", "exponential_8")
    loss_ratio: Fit | None = _fit("loss ratios that are not split", "exponential_8")
    wages: Fit | None = _fit("wages", "linear_5")


class LossSettings(Stating):
    loss_ratio: Number | None = _annual("Loss ratio trend", "0.945", "It is net of payroll.")
    annual: Number | None = _annual("Loss trend", "1.020", "It is before payroll.")
    severity: Number | None = _annual("Claim cost trend", "1.045")
    frequency: Number | None = _annual("Claim frequency trend", "0.965")
    changes: dict[CalendarYear, Number] = _changes()


class PayrollSettings(Stating):
    annual: Number | None = _annual("Annual wage trend", "1.015", "1 means none.")
    changes: dict[CalendarYear, Number] = _changes()


class Settings(Stating, Reasoned):
    factor: Number | None = Factor(
        "Trend factor", FACTOR, stated=True, example="0.930", next_year=ASKED
    )
    net: Number | None = Factor(
        "Annual loss trend net of wages",
        ANNUAL_TREND,
        stated=True,
        unless="factor",
        example="0.975",
        next_year=ASKED,
    )
    over: Literal["average_period", "each_period"] = Choice(
        "The length of trend",
        default="average_period",
        unless=_WHOLE,
        example='"each_period"',
        meaning="One net trend over the periods' average length, or each measure's own over each "
        "period's.",
    )
    reason: str = why("Why the fits under `use`", "Five years leave out an older reform.")
    carriers: Name | None = Choice(
        "The rows of `claims` to fit", optional=True, unless=_WHOLE, example='"all_carriers"'
    )
    period: Name | None = Choice(
        "The period whose losses weight indemnity and medical",
        optional=True,
        unless=_WHOLE,
        example='"policy_year"',
        meaning="Without it, the first.",
    )
    latest_year: Year | None = Whole(
        "Latest year of claims or loss ratios", optional=True, example=2021, next_year=MOVES_ON
    )
    latest_wage_year: Year | None = Whole(
        "Latest year of wages", optional=True, example=2022, next_year=MOVES_ON
    )
    use: Fits | None = Keys(
        "The fits that are selected",
        optional=True,
        meaning="Each is a shape and a number of years. A measure needs its loss ratio's trend, or "
        "those of its claim cost, its frequency and wages, each fitted here or stated below.",
    )
    windows: list[Window] = Whole("Years of other fits to show", optional=True, example="[5, 8]")
    wage_windows: list[Window] = Whole("The same for wages", optional=True, example="[5]")
    frequency_linear_base: LinearBase = Choice(
        "What a linear frequency trend is a share of", default="mean", example='"next_to_last"'
    )
    exposure_base: str = Text(
        "What claim frequency is measured against",
        optional=True,
        example='"payroll at present wages"',
        meaning="The trend study says so.",
    )
    indemnity: LossSettings | None = Keys("Stated trend of indemnity", optional=True, unless=_WHOLE)
    medical: LossSettings | None = Keys("Stated trend of medical", optional=True, unless=_WHOLE)
    losses: LossSettings | None = Keys(
        "The same, where `split` is false", optional=True, unless=_WHOLE
    )
    payroll: PayrollSettings | None = Keys("Stated trend of wages or payroll", optional=True)


CLAIMS = data_table(
    "claims",
    "Frequency and cost, for every type of claim in every year. Their fits need it.",
    by={
        "carriers": Choice("Set of carriers", example="all_carriers"),
        "year": Whole("Year", example=2021),
        "measure": Choice("Measure", example="indemnity", one_of=MEASURES),
        "claim_type": Choice("Type of claim", example="temporary"),
    },
    columns={
        "frequency": Quantity("Claim frequency", NOT_NEGATIVE, example="11.42"),
        "average_cost": Dollars("Average claim cost", NOT_NEGATIVE, example=8900),
    },
    optional=True,
    next_year=gains_a_year("trend.latest_year"),
    review="The earlier years of data/claims.csv are as last year valued them. "
    "Restate them on the basis of the new year.",
)
LOSS_RATIOS = data_table(
    "loss_ratios",
    "Ultimate loss ratios at present rates and benefits. Their fits need it.",
    by={
        "measure": Choice("Measure", example="indemnity", one_of=(*MEASURES, UNDIVIDED)),
        "year": Whole("Year", example=2021),
    },
    columns={"loss_ratio": Factor("Loss ratio", RATIO, example="0.352")},
    optional=True,
    next_year=gains_a_year("trend.latest_year"),
    review="The earlier years of data/loss_ratios.csv are as last year valued them. "
    "Restate them at the new year's valuation, rates and benefits.",
)
WAGES = data_table(
    "wages",
    "The state's wages. Their fit needs it.",
    optional=True,
    by={"year": Whole("Year", example=2022)},
    columns={"wage": Dollars("Average weekly wage", ABOVE_ZERO, example="1058.20")},
    next_year=gains_a_year("trend.latest_wage_year"),
)

TOPIC = Topic(
    title="Trend", section=Settings, exhibits={"trend": "D", "trend_study": "DD"}, filed=[]
)
