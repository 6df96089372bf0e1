"""The parallelogram: how a year's exposure falls about a date, with policies written evenly.

Times are in months from the start of the year.
"""

from typing import Literal

from lossrev.figures import Expr, Figure, clamp, greatest, record

YEAR = 12


@record
class ExposureYear:
    """The policies written in a year, or what is earned in a calendar (or accident) year."""

    basis: Literal["policy", "calendar"]
    start: Figure
    term: Figure  # of a policy, in months
    months: Figure | int = YEAR  # its own length, which is 3 for a quarter

    def share(self, *, written: Expr | None = None, earned: Expr | None = None) -> Expr:
        """The share of the exposure that is written after one time and earned after another."""
        bound = written if self.basis == "policy" else earned
        first: Expr | int = 0 if bound is None else clamp(bound, 0, self.months)
        if self.basis == "policy" and earned is not None:
            return self._ramp(first, earned - self.term)
        if self.basis == "calendar" and written is not None:
            return self._ramp(first, written)
        assert isinstance(first, Expr), "give a time of writing, of earning, or both"
        return 1 - first / self.months

    def _ramp(self, first: Expr | int, onset: Expr) -> Expr:
        """From `first` to the year's end, the area under a share that rises to 1 over one term."""

        def swept(months: Expr) -> Expr:
            return greatest(months, 0) ** 2 - greatest(months - self.term, 0) ** 2

        return (swept(self.months - onset) - swept(first - onset)) / (2 * self.months * self.term)
