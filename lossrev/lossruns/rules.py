"""What the user decides about a loss run."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from lossrev.calendar import Years
from lossrev.tables.reading import Reading

LARGE_CENTS = 100_000_00

# What --means can say of the words in each of these columns.
MEANINGS = {
    "status": ("open", "closed"),
    "type": ("paid", "reserve", "incurred", "recoveries", "-paid", "-reserve", "nothing"),
    "mark": ("paid", "-paid", "recoveries", "nothing"),  # beside a payment, such as Void
    "part": ("part", "total", "nothing"),
}


class Dropped(StrEnum):
    """What becomes of a claim that a later run no longer lists."""

    CARRY = "carry"
    REMOVE = "remove"


@dataclass(frozen=True)
class Rules:
    """Amounts are in cents. `excluded` gives, for a heading, the codes that exclude a claim."""

    reading: Reading = field(default_factory=Reading)
    transactions: bool = False
    valued: Sequence[date] = ()
    excluded: Mapping[str, Sequence[str]] = field(default_factory=dict)
    means: Mapping[str, Sequence[str]] = field(default_factory=dict)  # of a cell's words
    balances: Sequence[str] = ()  # the amounts of transactions that are totals to date
    dropped: Dropped = Dropped.CARRY
    net: bool = False
    limit: int | None = None
    large: int = LARGE_CENTS

    @property
    def years(self) -> Years:
        return self.reading.years
