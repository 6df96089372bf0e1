"""What a folder gives for minimum premiums."""

from lossrev.folder import Number, Section
from lossrev.folder.declaring import Dollars, Factor, Quantity
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE


class Settings(Section):
    constant: Number = Quantity("Constant, in hundreds of payroll", NOT_NEGATIVE, example=125)
    expense_constant: Number = Dollars("Expense constant", NOT_NEGATIVE, example=180)
    maximum: Number = Dollars("Highest minimum premium", NOT_NEGATIVE, example=1000)
    loss_cost_multiplier: Number | None = Factor(
        "Loss cost multiplier",
        FACTOR,
        id="multiplier",
        optional=True,
        example="1.40",
        meaning="With it, the formula is applied to each class.",
    )


TOPIC = Topic(
    title="Minimum premium",
    section=Settings,
    optional=True,
    exhibits={"minimum_premium": "Appendix B"},
)
