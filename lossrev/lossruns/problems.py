"""What is wrong or worth a look in a loss run, with the claims that it is about."""

from datetime import date
from typing import Any

import polars as pl

from lossrev.tables.large.problems import RowProblems

_MOST_NAMED = 1_000_000


class ClaimProblems(RowProblems):
    """A cause may also hold {name}, for the row's claim."""

    def __init__(self) -> None:
        super().__init__("triangle")
        self.codes_met: set[tuple[str, str]] = set()  # of --exclude: heading and code, as keys
        self.rows_read = 0
        self.titled: date | None = None  # the last valuation of transactions, by their title
        self.may_be_snapshots = False  # though they are read as transactions
        self._names: list[pl.DataFrame] = []

    def remember(self, claims: pl.Series, fingerprints: pl.Series) -> None:
        """Claim numbers serve only messages, so those of a very long run are not all kept."""
        if sum(map(len, self._names)) < _MOST_NAMED:
            self._names.append(pl.DataFrame({"name": claims, "claim": fingerprints}))

    @property
    def names(self) -> pl.DataFrame:
        """Each remembered `claim` with its `name`."""
        return pl.concat(self._names)

    def _described(self, row: dict[str, Any]) -> dict[str, Any]:
        if isinstance(row.get("claim"), int):
            found = (names.filter(claim=row["claim"])["name"] for names in self._names)
            row["name"] = next((f"claim {name[0]}" for name in found if len(name)), "this claim")
        return super()._described(row)
