"""What a folder gives for small deductibles."""

from lossrev.folder.declaring import KEPT, Choice, Percent, Whole, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import SHARE

LOSS_ELIMINATION = data_table(
    "loss_elimination",
    "The share of losses that each deductible removes. They are shown as reported.",
    by={
        "deductible": Whole("Deductible", example=500),
        "hazard_group": Choice("Hazard group", example="A"),
    },
    columns={
        "ratio": Percent(
            "Loss elimination ratio", SHARE, example="1.6%", meaning="It may be empty."
        )
    },
    optional=True,
    next_year=KEPT,
    review="data/loss_elimination.csv is last year's. Confirm its ratios.",
    review_as="deductibles",
)

TOPIC = Topic(title="Small deductibles", exhibits={"deductibles": "Appendix C"})
