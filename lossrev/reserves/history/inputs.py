"""What a folder gives for profitability, and for setting other groups beside its own."""

from lossrev.folder import Number, Section
from lossrev.folder.declaring import ASKED, REVIEWED, Dollars, Keys, UsedWith, data_table
from lossrev.folder.topics import Topic
from lossrev.reserves.periods.inputs import AGE, AMOUNT, GAINS_AN_ORIGIN, ORIGIN


class ProfitabilitySettings(Section):
    runoff_income: Number | None = Dollars(
        "Income in run-off",
        optional=True,
        example=250000,
        meaning="It is shared among the years by premium.",
        next_year=ASKED,
    )


class Settings(Section):
    profitability: ProfitabilitySettings | None = Keys(
        "Profitability", optional=True, meaning="It needs the years' `premium`."
    )


FINANCIALS = data_table(
    "financials",
    "Each year's other income and outgo, to date.",
    by={"origin": ORIGIN},
    columns={
        "expenses": Dollars("Expenses", AMOUNT, example=1100000, next_year=ASKED),
        "investment_income": Dollars("Investment income", example=140000, next_year=ASKED),
        "dividends": Dollars("Dividends", example=0, next_year=ASKED),
    },
    used_with=UsedWith("a [profitability] table", lambda settings: settings.profitability),
    next_year=GAINS_AN_ORIGIN,
)
PEER_TRIANGLES = data_table(
    "peer_triangles",
    "Other groups' losses, which are shown for comparison and feed nothing.",
    by={"origin": ORIGIN, "age": AGE},
    columns={
        "paid": Dollars("Paid losses of other groups", AMOUNT, example=15200000),
        "incurred": Dollars("Incurred losses of other groups", AMOUNT, example=24800000),
        "ultimate": Dollars(
            "Ultimate", AMOUNT, optional=True, example=31000000, meaning="In one row of the year."
        ),
    },
    ages="months",
    optional=True,
    next_year=REVIEWED,
    review="data/peer_triangles.csv is last year's. Confirm it, or bring it up to date.",
)

TOPIC = Topic(
    title="History",
    top_level=Settings,
    filed=["summary.*", "counts.*", "development.*.to_ultimate", "peers.*"],
    numbered={
        "comparison": "Summary of ultimate losses",
        "counts": "Claim counts, frequency and severity",
        "diagnostics": "Diagnostic triangles",
        "profitability": "Profitability",
        "loss_ratios": "Loss ratios",
        "peers": "Development of other groups",
    },
)
