"""What a folder gives for loss adjustment expense."""

from typing import Annotated

from pydantic import AfterValidator

from lossrev.figures import Bounds
from lossrev.folder import Number
from lossrev.folder.declaring import (
    ASKED,
    MOVES_ON,
    Choice,
    Dollars,
    Factor,
    Whole,
    data_table,
    gains_a_year,
    taken_from,
)
from lossrev.folder.reasons import Reasoned, why
from lossrev.folder.sections import Stating
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import (
    ABOVE_ZERO,
    DEVELOPMENT,
    LOADING,
    MODEST_CHANGE,
    NOT_NEGATIVE,
    RATIO,
)
from lossrev.methods.development import Averaging
from lossrev.revision.scope.inputs import BASIS, Average, Year


def _unweighted(averaging: Averaging) -> Averaging:
    if averaging.weighted:
        raise ValueError("expense ratios take simple averages, not weighted ones")
    return averaging


SimpleAverage = Annotated[Average, AfterValidator(_unweighted)]


_A_LOAD = Bounds("a factor of 1 or more, such as 1.19 for 19% of losses", lambda x: x >= 1)


class Settings(Stating, Reasoned):
    factor: Number | None = Factor(
        "Loss adjustment expense factor",
        MODEST_CHANGE.usually(_A_LOAD),
        stated=True,
        example="1.190",
        meaning="1 makes no provision.",
        next_year=ASKED,
    )
    latest_year: Year = Whole(
        "Latest calendar year",
        example=2023,
        meaning="Policy years end a year earlier.",
        next_year=MOVES_ON,
        unless="factor",
    )
    use: SimpleAverage = Choice(
        "The simple average that is selected", example='"latest_3"', unless="factor"
    )
    reason: str = why("Why that average", "Older years had other claim practices.")
    averages: list[SimpleAverage] = Choice(
        "Others to show", optional=True, example='["all_years"]', unless="factor"
    )
    benefit_level: Number | None = Factor(
        "Factor to bring losses to present benefits",
        MODEST_CHANGE,
        optional=True,
        example="0.950",
        next_year=ASKED,
        unless="factor",
    )
    present_factor: Number | None = Factor(
        "Present loss adjustment expense factor",
        MODEST_CHANGE,
        optional=True,
        example="1.163",
        next_year=taken_from("expense.factor"),
    )


DEFENSE = data_table(
    "defense_expense",
    "Defense and cost containment expense.",
    by={"basis": BASIS, "year": Whole("Policy or accident year", example=2022)},
    columns={
        "paid": Dollars("Paid expense", NOT_NEGATIVE, example=4100000),
        "to_ultimate": Factor("Factor to ultimate", DEVELOPMENT, example="3.250"),
        "ultimate_losses": Dollars("Ultimate losses", ABOVE_ZERO, id="losses", example=141000000),
    },
    next_year=MOVES_ON,
)
ADJUSTING = data_table(
    "adjusting_expense",
    "Adjusting and other expense. The last two columns are for large deductibles.",
    by={"year": Whole("Calendar year", example=2023)},
    columns={
        "losses": Dollars("Incurred losses", ABOVE_ZERO, example=150000000),
        "expense": Dollars("Incurred expense", NOT_NEGATIVE, example=9800000),
        "addition": Factor("Addition to the ratio", LOADING, all_or_none=True, example="0.012"),
        "loss_adjustment": Factor("Adjustment to losses", RATIO, all_or_none=True, example="0.85"),
    },
    next_year=gains_a_year("expense.latest_year"),
)

TOPIC = Topic(
    title="Loss adjustment expense", section=Settings, exhibits={"expense": "F"}, filed=[]
)
