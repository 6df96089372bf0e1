"""What a folder gives for its dates and years."""

from collections.abc import Collection, Iterator
from typing import Any

from pydantic import model_validator

from lossrev.folder import Day, Folder, FolderSettings
from lossrev.folder.declaring import (
    ASKED,
    MOVES_ON,
    Date,
    Dollars,
    Factor,
    Percent,
    Quantity,
    Text,
    Whole,
    by_topic,
    data_table,
)
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import ABOVE_ZERO, DISCOUNT, FACTOR, LOADING, NOT_NEGATIVE, SHARE
from lossrev.tables import Layout, Row, Table

OLDEST_AGE = 1200  # months
NO_SUCH_AGE = f"an age must be from 1 to {OLDEST_AGE} months"

ORIGIN = Whole("Year of losses", example=2023, meaning="The year in which the period starts.")
AGE = Whole("Age in months", example=24, meaning=f"From 1 to {OLDEST_AGE}.")
AMOUNT = NOT_NEGATIVE.warned
POSITIVE_FACTOR = ABOVE_ZERO.usually(FACTOR)

# next_year.py does this for any topic's table that has the column `origin`.
GAINS_AN_ORIGIN = by_topic("Kept, and gains a year unless the group is in run-off")

GAINS_A_DIAGONAL = by_topic("Kept, and gains a diagonal")  # by the topic `development`


class Settings(FolderSettings):
    reserve_date: Day = Date("Reserve date", example="2023-12-31", next_year=MOVES_ON)
    valuation_date: Day | None = Date(
        "Data valued at",
        optional=True,
        example="2024-03-31",
        next_year=MOVES_ON,
        meaning="The reserve date, unless the data is whole months later, up to 11.",
    )
    year_name: str = Text(
        "What the years are called", default="Accident year", example='"Fund year"'
    )
    premium_name: str = Text(
        "What the column `premium` is called", default="Premium", example='"Contributions"'
    )
    exhibit_titles: dict[str, str] = Text(
        "Titles for the names under [exhibits]",
        optional=True,
        example='{ "Table 7" = "Ultimate losses" }',
        meaning="For a name that several exhibits share.",
    )

    @model_validator(mode="after")
    def _titles_have_exhibits(self: Any) -> Any:
        names = [getattr(self.exhibits, key) for key in self.exhibits.declared]
        for name in self.exhibit_titles.keys() - names:
            raise ValueError(f"[exhibit_titles] has '{name}', which is no name under [exhibits]")
        return self


TRIANGLES = data_table(
    "triangles",
    "Cumulative losses and ALAE, and claim counts. Only the latest diagonal, and that of the "
    "reserve date, must be filled. `lossrev triangle` writes it.",
    by={"origin": ORIGIN, "age": AGE},
    columns={
        "paid": Dollars("Paid losses", AMOUNT, example=1250000),
        "incurred": Dollars(
            "Incurred losses", AMOUNT, example=2100000, meaning="Paid, plus case reserves."
        ),
        "recoveries": Dollars(
            "Recoveries received",
            AMOUNT,
            id="received",
            optional=True,
            example=18000,
            meaning="Other than from excess cover, for `deduct_recoveries`.",
        ),
        "reported_count": Quantity("Reported claims", AMOUNT, optional=True, example=310),
        "closed_count": Quantity("Closed claims", AMOUNT, optional=True, example=255),
        "open_count": Quantity(
            "Open claims",
            AMOUNT,
            optional=True,
            example=55,
            meaning="Reported less closed, unless it is given.",
        ),
    },
    ages="months",
    next_year=GAINS_A_DIAGONAL,
)

_ALL_OR_NONE = "For every year or for none."
YEARS = data_table(
    "years",
    "Premium, retentions and whatever else has one value for a year of losses.",
    by={"origin": ORIGIN},
    columns={
        "months": Whole(
            "Months in a short year",
            optional=True,
            example=6,
            meaning="From 1 to 12.",
            next_year=by_topic("Kept, and not asked for the new year"),
        ),
        "retention": Dollars(
            "Retention",
            ABOVE_ZERO,
            all_or_none=True,
            example=500000,
            meaning="For each claim, under the specific excess cover.",
        ),
        "basic_limit": Dollars(
            "Basic limit",
            ABOVE_ZERO,
            all_or_none=True,
            example=250000,
            meaning="For the treatment `set_to_basic_limit`.",
        ),
        "limits_factor": Factor(
            "Increased limits factor",
            POSITIVE_FACTOR,
            all_or_none=True,
            example="1.080",
            meaning="From the basic limit to the retention.",
        ),
        "receivable": Dollars(
            "Receivable on paid",
            AMOUNT,
            optional=True,
            example=12000,
            meaning="For `deduct_recoveries`.",
            next_year=ASKED,
        ),
        "recoverable": Dollars(
            "Recoverable on case",
            AMOUNT,
            optional=True,
            example=40000,
            meaning="For `deduct_recoveries`.",
            next_year=ASKED,
        ),
        "control_paid": Dollars(
            "Control total, paid",
            optional=True,
            example=1250000,
            meaning="Unlimited losses, net of any `deduct_recoveries`, are reconciled to it, and "
            f"it feeds nothing. {_ALL_OR_NONE}",
            next_year=ASKED,
        ),
        "control_incurred": Dollars(
            "Control total, incurred",
            optional=True,
            example=2100000,
            meaning="Goes with `control_paid`.",
            next_year=ASKED,
        ),
        "expected": Dollars(
            "Expected losses",
            NOT_NEGATIVE,
            optional=True,
            example=2600000,
            meaning="In place of the prior study's ultimate, or of trended payroll.",
            next_year=by_topic(
                "With `prior_ultimates`, the selected ultimate; asked for the new year"
            ),
        ),
        "low_expected": Dollars(
            "Expected losses at the low end",
            AMOUNT,
            optional=True,
            example=2300000,
            meaning="For the method `reprojected`.",
            next_year=ASKED,
        ),
        "high_expected": Dollars(
            "Expected losses at the high end",
            AMOUNT,
            optional=True,
            example=2900000,
            meaning="For the method `reprojected`.",
            next_year=ASKED,
        ),
        "low_load": Percent(
            "Load at the low end",
            LOADING,
            optional=True,
            example="-5%",
            meaning="The method `loaded` needs it for every year.",
            next_year=ASKED,
        ),
        "high_load": Percent(
            "Load at the high end",
            LOADING,
            optional=True,
            example="10%",
            meaning="The method `loaded` needs it for every year.",
            next_year=ASKED,
        ),
        "payroll_hundreds": Dollars(
            "Payroll in hundreds", NOT_NEGATIVE, optional=True, example=1400000
        ),
        "premium": Dollars("Premium", NOT_NEGATIVE, all_or_none=True, example=3900000),
        "indemnity_incurred": Dollars(
            "Indemnity incurred",
            AMOUNT,
            optional=True,
            example=1150000,
            meaning=f"Gives the indemnity share for assessments. {_ALL_OR_NONE}",
            next_year=ASKED,
        ),
        "discount_factor": Factor(
            "Given discount factor",
            SHARE.usually(DISCOUNT),
            optional=True,
            example="0.850",
            meaning=f"Gives a second discounted figure. {_ALL_OR_NONE}",
            next_year=ASKED,
        ),
    },
    optional=True,
    next_year=GAINS_AN_ORIGIN,
)

TOPIC = Topic(
    title="Dates and years",
    top_level=Settings,
    filed=[],
    numbered={"summary": "Summary of reserves"},
    of_one_year=["years.*.development_age"],
)


def of_years(
    folder: Folder, layout: Layout, years: Collection[int], *, needed: bool = False
) -> Table:
    """The rows of the study's years. One for a year that the triangles lack is a problem."""
    table = folder.table(layout, needed=needed)
    known = {*years, *folder.table(TRIANGLES).by("origin")}
    for row in table:
        if row.whole("origin") not in known:
            cause = f"{row.whole('origin')} is not one of the years in the triangles"
            folder.problems.add(row.at("origin"), cause)
    rows = [row for row in table if row.whole("origin") in years]
    return Table(layout, table.file, rows, table.problems, table.broken)


def at_possible_ages(table: Table) -> Iterator[Row]:
    """A row at any other age is a problem."""
    for row in table:
        if 0 < row.whole("age") <= OLDEST_AGE:
            yield row
        else:
            table.problems.add(row.at("age"), NO_SUCH_AGE)
