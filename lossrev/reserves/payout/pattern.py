"""The share of ultimate losses that is paid by each age, on the exhibit `pattern`."""

from collections.abc import Mapping
from dataclasses import field
from math import ceil

from lossrev.figures import Constant, Expr, Figure, record
from lossrev.folder import Folder
from lossrev.methods.bounds import SHARE
from lossrev.methods.discounting import share_of_unpaid
from lossrev.methods.off_age import share_before_first_age
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.links import ByAge, Development, at_age
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.payout.inputs import PAYOUT, PayoutSettings
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import at_possible_ages

_LABEL = PAYOUT.declared["paid"].label
Shares = Mapping[int, Column]  # for each year, a column of future years


@record
class Pattern:
    book: Book
    listed: ByAge
    is_given: bool
    tail_in_one_year: Figure | None  # the paid tail, if nothing says how long it takes to pay
    interpolated: dict[int, Figure] = field(default_factory=dict)

    def at(self, age: int) -> Expr:
        """A straight line between listed ages, from nothing at age 0."""
        age = min(age, max(self.listed))
        if age <= 0:
            return Constant(0)
        if age in self.listed:
            return self.listed[age]
        if age not in self.interpolated:
            before = max((listed for listed in self.listed if listed < age), default=0)
            after = min(listed for listed in self.listed if listed > age)
            rise = (self.at(after) - self.at(before)) * (age - before) / (after - before)
            ledger = at_age(self.book, age)
            self.interpolated[age] = ledger.factor(
                "paid", _LABEL, self.at(before) + rise, SHARE.warned, carried=True
            )
        return self.interpolated[age]

    def shares(self, book: Book, periods: Periods, years_late: int = 0) -> Shares:
        """How what is unpaid at the valuation date falls into the years after the reserve date."""
        shares = {}
        for year, maturity in periods.maturity.items():
            age = maturity - STEP * years_late
            start = age - periods.lag
            count = max(ceil((max(self.listed) - start) / STEP), 1)
            paid = [self.at(age), *(self.at(start + STEP * n) for n in range(1, count + 1))]
            entries = {
                n: share_of_unpaid(paid[0], paid[n - 1], paid[n], first=n == 1)
                for n in range(1, count + 1)
            }
            shares[year] = _enter_shares(book, periods, year, entries)
        return shares


def delayed(book: Book, periods: Periods, shares: Shares, years: int) -> Shares:
    """The same shares, each so many years later."""
    before: dict[int, Expr] = {n: Constant(0) for n in range(1, years + 1)}
    return {
        year: _enter_shares(book, periods, year, before | {n + years: own[n] for n in own})
        for year, own in shares.items()
    }


def _enter_shares(book: Book, periods: Periods, year: int, shares: Mapping[int, Expr]) -> Column:
    part = in_future_years(book, periods, len(shares)).within(year, periods.names[year])
    return part.factors("share", "Share of unpaid losses", shares, SHARE.warned)


def in_future_years(book: Book, periods: Periods, count: int) -> Book:
    """Rows for the years after the reserve date, from 1."""
    return book.by({n: f"year to {periods.last_year_end + n}" for n in range(1, count + 1)})


def read_pattern(
    book: Book, folder: Folder, settings: PayoutSettings | None, paid: Development
) -> Pattern:
    """As payout.csv gives it, or else as the paid factors imply."""
    book = book.within("pattern", exhibit="pattern")
    rows = {row.whole("age"): row for row in at_possible_ages(folder.table(PAYOUT, needed=False))}
    complete_at = settings.complete_at_months if settings else None
    if rows:
        listed = {age: at_age(book, age).input(rows[age]["paid"]) for age in sorted(rows)}
    else:
        listed = {
            age: at_age(book, age).factor("paid", _LABEL, share, SHARE.warned, carried=True)
            for age, share in _implied(paid, complete_at).items()
        }
    tail = None if rows or complete_at else paid.tail
    return Pattern(book=book, listed=listed, is_given=bool(rows), tail_in_one_year=tail)


def _implied(paid: Development, complete_at: int | None) -> dict[int, Expr]:
    """One over the factor to ultimate, and in straight lines before and after the factors."""
    first, last = min(paid.to_ultimate), max(paid.to_ultimate)
    end = complete_at or STEP * (last // STEP + 1)
    at_last = 1 / paid.to_ultimate[last]

    def share(age: int) -> Expr:
        if age < first:
            return share_before_first_age(age, paid.to_ultimate)
        if age > last:
            return at_last + (1 - at_last) * (age - last) / (end - last)
        return 1 / (paid.to_ultimate.get(age) or paid.at(Constant(age)))

    return {age: share(age) for age in range(STEP, end, STEP)} | {end: Constant(1)}
