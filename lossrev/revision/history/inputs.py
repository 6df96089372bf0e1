"""What a folder gives for a segment's history."""

from lossrev.folder.declaring import Choice, Date, Dollars, by_topic, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.revision.scope.inputs import BASIS, MEASURES, SEGMENT

STAGES = ("paid", "case", "incurred")
_TO_DATE = NOT_NEGATIVE.in_files

HISTORY = data_table(
    "segment_history",
    "A segment's premium and losses by year, at each valuation.",
    by={
        "basis": BASIS,
        "segment": SEGMENT,
        "valuation": Date("Valuation date", example="2023-12-31"),
        "year": Choice(
            "Year",
            example=2021,
            meaning="Or `calendar`, for a row of changes, which may be negative.",
        ),
    },
    columns={
        "standard_premium": Dollars("Standard premium", _TO_DATE, example=92000000),
        "net_premium": Dollars("Net premium", example=31000000),
        # A case reserve may await a recovery.
        **{
            f"{measure}_{stage}": Dollars(
                f"{measure.capitalize()} {stage}",
                None if stage == "case" else _TO_DATE,
                example=18000000,
            )
            for measure in MEASURES
            for stage in STAGES
        },
        **{
            f"total_{stage}": Dollars(
                f"Total {stage}", optional=True, example=36000000, meaning="A control total."
            )
            for stage in STAGES
        },
    },
    optional=True,
    next_year=by_topic("Kept, and gains a valuation"),
)

TOPIC = Topic(title="Segment history", exhibits={"history": "Appendix D"})
