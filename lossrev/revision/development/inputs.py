"""What a folder gives for development."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator

from lossrev.folder import Name, Number, Section
from lossrev.folder.declaring import (
    ASKED,
    Choice,
    Dollars,
    Factor,
    Keys,
    Text,
    Whole,
    by_topic,
    data_table,
)
from lossrev.folder.reasons import Reasoned, why
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, DEVELOPMENT, FACTOR, NOT_NEGATIVE
from lossrev.revision.scope.inputs import (
    BASIS,
    PREMIUM_AND_MEASURES,
    SEGMENT,
    Average,
    Basis,
    Count,
    Year,
)


def _report(key: Any) -> int:
    if not str(key).isdecimal() or int(key) < 1:
        raise ValueError(f"expected the report from which the average is used, found '{key}'")
    return int(key)


class Exclusion(Section):
    year: Year = Whole("Year of the link", example=2019)
    report: Count = Whole("Report that it starts from", example=2)
    reason: str = Text("Why it is left out", example='"One very large claim."')


class Borrowing(Section):
    segment: Name = Choice("The segment that lends its links and tail", example='"voluntary"')
    from_report: Annotated[int, Field(ge=2, le=99)] = Whole("First report borrowed", example=4)


def _from_the_first(written: Any) -> Any:
    return dict(enumerate(written, 1)) if isinstance(written, list) else written


Report = Annotated[int, PlainValidator(_report)]
ByReport = Annotated[dict[Report, Number], BeforeValidator(_from_the_first)]
PAID = "paid_"  # begins the measure of a paid pattern
DEVELOPED = (*PREMIUM_AND_MEASURES, *(PAID + each for each in PREMIUM_AND_MEASURES[1:]))


class PatternSettings(Stating, Reasoned):
    to_ultimate: ByReport = Factor(
        "Factor to ultimate",
        DEVELOPMENT,
        stated=True,
        example="[2.70, 1.80, 1.20]",
        meaning="From the first report on, or by report, as in `{ 2 = 1.80 }`.",
        next_year=ASKED,
    )
    links: ByReport = Factor(
        "Selected link ratio",
        DEVELOPMENT,
        id="selected",
        stated=True,
        unless="to_ultimate",
        example="[1.90, 1.30, 1.12]",
        meaning="From the first report on, or by report for those that the data lacks.",
        next_year=ASKED,
    )
    use: dict[Report, Average] = Choice(
        "The average selected, from each report on",
        optional=True,
        unless="to_ultimate",
        example='{ 1 = "middle_3_of_5", 10 = "latest_3" }',
        meaning="The names are `all_years`, `latest_N`, `middle_K_of_N`, `weighted_all_years` and "
        "`weighted_latest_N`. It is needed unless every link is stated.",
    )
    averages: list[Average] = Choice(
        "Other averages to show", optional=True, unless="to_ultimate", example='["latest_5"]'
    )
    exclude: list[Exclusion] = Keys(
        "Links left out of the averages", optional=True, unless="to_ultimate"
    )
    borrow: Borrowing | None = Keys(
        "Later links from another segment", optional=True, unless="to_ultimate"
    )
    tail: Number | None = Factor(
        "Tail factor",
        FACTOR,
        optional=True,
        example="1.060",
        meaning="Losses need this, `borrow`, or rows in `tail`. Premium's is 1 without it.",
    )
    year_behind_from: Count | None = Whole(
        "Report from which the pairs lack the latest year", optional=True, example=9
    )
    reason: str = why("Why these averages", "The early links vary most.")
    exhibit: str = Text("Another exhibit for its sheets", default="", example='"Appendix F"')


class SegmentDevelopment(Section):
    premium: PatternSettings | None = Keys("Pattern of premium", optional=True)
    losses: PatternSettings | None = Keys(
        "Pattern of whichever of the next two is not given", optional=True
    )
    indemnity: PatternSettings | None = Keys("Pattern of indemnity", optional=True)
    medical: PatternSettings | None = Keys("Pattern of medical", optional=True)
    paid_losses: PatternSettings | None = Keys("The same for paid losses", optional=True)
    paid_indemnity: PatternSettings | None = Keys("Pattern of paid indemnity", optional=True)
    paid_medical: PatternSettings | None = Keys("Pattern of paid medical", optional=True)

    def of(self, measure: str) -> PatternSettings | None:
        if measure == "premium":
            return self.premium
        either = self.paid_losses if measure.startswith(PAID) else self.losses
        return getattr(self, measure) or either


Settings = dict[Basis, dict[Name, SegmentDevelopment]]

_PATTERN = {
    "basis": BASIS,
    "segment": SEGMENT,
    "measure": Choice("Measure", example="indemnity", one_of=DEVELOPED),
}
_YEAR = Whole("Policy or accident year", example=2021)
_REPORT = Whole(
    "Report",
    example=1,
    meaning="A policy year's first is a year after its end, and an accident year's at its end.",
)
_AMOUNT = NOT_NEGATIVE.in_files

TRIANGLES = data_table(
    "triangles",
    "Amounts by year and report, long or wide. Each pattern is here or in `development`. Only the "
    "oldest years may lack their early reports.",
    by={**_PATTERN, "year": _YEAR, "report": _REPORT},
    columns={"amount": Dollars("Amount", _AMOUNT, example=48250000)},
    ages="reports",
    optional=True,
    next_year=by_topic("Kept, and gains a diagonal"),
)
PAIRS = data_table(
    "development",
    "Pairs of amounts from one `report` to the next, each for the same carriers. Every year that "
    "an average needs must be there.",
    by={**_PATTERN, "year": _YEAR, "report": _REPORT},
    columns={
        "earlier": Dollars("Earlier amount", _AMOUNT, example=48250000),
        "later": Dollars("Later amount", _AMOUNT, example=61900000),
        "link": Factor(
            "Link ratio",
            DEVELOPMENT,
            optional=True,
            example="1.283",
            meaning="Only where an amount is lost.",
        ),
    },
    optional=True,
    next_year=by_topic("Kept, and gains a diagonal"),
)
TAIL = data_table(
    "tail",
    "What a tail is computed from: windows of years at the last report.",
    by={**_PATTERN, "window": Whole("Number of the window", example=1), "year": _YEAR},
    columns={
        "case": Dollars("Case incurred", ABOVE_ZERO, example=310000000),
        "total": Dollars("Total incurred", ABOVE_ZERO, example=322000000),
        "older_change": Dollars("Change in older years", example=-1400000),
    },
    optional=True,
    next_year=by_topic("Each window moves on a year"),
)
PRIOR_TAILS = data_table(
    "prior_tails",
    "Last year's tail factors. Needed with `tail`.",
    by=_PATTERN,
    columns={"factor": Factor("Last year's tail factor", FACTOR, id="prior", example="1.085")},
    optional=True,
    next_year=by_topic("Taken from this year's tails"),
)

TOPIC = Topic(
    title="Development",
    section=Settings,
    optional=True,
    each="BASIS.SEGMENT",
    exhibits={"policy_development": "BB", "accident_development": "CC"},
    supporting=True,
    of_one_year=["development.*.tail.window_*"],
    filed=[],
)
