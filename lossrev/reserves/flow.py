"""The topics of a reserve study in order, each with the earlier ones that it takes."""

from lossrev.folder.topics import Flow

FLOW = Flow(
    "lossrev.reserves",
    periods=[],
    development=[],
    losses=["development"],
    ultimates=["development", "losses"],
    cover=["losses", "ultimates"],
    payout=["development", "losses", "ultimates", "cover"],
    expenses=["development", "losses", "payout"],
    findings=["development", "losses", "ultimates", "cover", "payout", "expenses"],
    history=["development", "losses", "ultimates", "cover", "payout", "findings"],
)
