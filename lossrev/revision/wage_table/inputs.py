"""What a folder gives for the wage distribution."""

from lossrev.folder.declaring import KEPT, Factor, data_table
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import NOT_NEGATIVE

_SHARE = NOT_NEGATIVE.in_files

WAGE_DISTRIBUTION = data_table(
    "wage_distribution",
    "For benefit changes and construction: the workers who earn up to a ratio of the average wage, "
    "and their wages. Both are cumulative, from 0 to 100.",
    by={"ratio": Factor("Ratio to the average wage", _SHARE, example="1.25")},
    columns={
        "workers": Factor("A, percent of workers", _SHARE, example="74.10"),
        "wages": Factor("B, percent of wages", _SHARE, example="52.35"),
    },
    also_headed={name: (f"cumulative {name}", f"cum {name}") for name in ("workers", "wages")},
    out_of_100=("workers", "wages"),
    optional=True,
    next_year=KEPT,
)

TOPIC = Topic(title="Wage distribution", filed=[])
