"""What a folder gives for the summary: only the elements among its own lines."""

from decimal import Decimal

from lossrev.figures import Bounds, Unit
from lossrev.folder.own_lines import Element
from lossrev.folder.topics import Topic
from lossrev.methods.bounds import FACTOR

_MODEST = Bounds(
    "a factor within 50% of 1, such as 1.025 for 2.5%", lambda x: abs(x - 1) <= Decimal("0.5")
)
ELEMENT = Element("a factor of the indicated change", Unit.FACTOR, FACTOR.usually(_MODEST))

TOPIC = Topic(
    title="Summary",
    exhibits={"summary": "A"},
    of_one_year=["summary.*"],
    filed=["summary.total_change"],
)
