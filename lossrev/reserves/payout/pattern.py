"""The payout pattern: the share of ultimate losses that is paid by each age."""

from collections.abc import Mapping
from dataclasses import field
from decimal import Decimal
from itertools import pairwise
from math import ceil

from lossrev.figures import Constant, Expr, Figure, Source, record
from lossrev.folder import Folder
from lossrev.methods.bounds import SHARE
from lossrev.methods.discounting import share_of_unpaid
from lossrev.methods.off_age import share_before_first_age
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.diagnostics import Diagnostic, paid_to_ultimate
from lossrev.reserves.development.links import ByAge, Developer, Development, at_age
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import NO_SUCH_AGE, OLDEST_AGE, Settings
from lossrev.reserves.tables import PAYOUT
from lossrev.reserves.topics import Topic

_LABEL = "Share paid"
Shares = Mapping[int, Column]  # for each year, a column of future years


@record
class Pattern:
    book: Book
    listed: ByAge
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
                "paid", _LABEL, self.at(before) + rise, carried=True
            )
            SHARE.warn(self.interpolated[age])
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
            part = in_future_years(book, periods, count).within(year, periods.names[year])
            shares[year] = part.factors("share", "Share of unpaid losses", entries)
            SHARE.warn(*shares[year].values())
        return shares


def in_future_years(book: Book, periods: Periods, count: int) -> Book:
    """Rows for the years after the reserve date, from 1."""
    return book.by({n: f"year to {periods.last_year_end + n}" for n in range(1, count + 1)})


def read_pattern(book: Book, folder: Folder, study: Settings, paid: Development) -> Pattern:
    """As payout.csv gives it, or else as the paid factors imply."""
    book = book.within("pattern", topic=Topic.PATTERN)
    rows = {row.whole("age"): row for row in folder.table(PAYOUT, needed=False)}
    settings = study.payout
    complete_at = settings.complete_at_months if settings else None
    for age in [age for age in rows if not 0 < age <= OLDEST_AGE]:
        folder.problems.add(rows.pop(age).at("age"), NO_SUCH_AGE)
    if rows and settings and complete_at:
        cause = "data/payout.csv already says when the payout is complete"
        folder.problems.add(settings.at("complete_at_months"), cause)
    if rows:
        listed = {a: at_age(book, a).factor("paid", _LABEL, rows[a]["paid"]) for a in sorted(rows)}
        book.ledger.hold(SHARE, *listed.values())
        for earlier, later in pairwise(listed.values()):
            remark = f"{later.id} is below the share before it, which makes a payment negative."
            later.flag(later < earlier, remark, warns=True)
    else:
        listed = {
            age: at_age(book, age).factor("paid", _LABEL, share, carried=True)
            for age, share in _implied(paid, complete_at).items()
        }
        SHARE.warn(*listed.values())
    last = listed[max(listed)]
    book.ledger.require(last.equals(1), last, "the payout pattern must end at 1, or 100%")
    pattern = Pattern(
        book=book, listed=listed, tail_in_one_year=None if rows or complete_at else paid.tail
    )
    if pattern.tail_in_one_year and (timed := study.discount or study.fund):
        remark = (
            f"{timed.source}: nothing says how long the paid tail takes, so all of it is taken "
            f"as paid by {max(listed)} months, which is likely too early. "
            "Give complete_at_months under [payout], or data/payout.csv."
        )
        last.flag(paid.tail > 1, remark, warns=True)
    elif place := settings.at("complete_at_months") if settings and complete_at else last.source:
        _warn_of_an_early_end(place, max(listed), last, paid)
    return pattern


def _warn_of_an_early_end(place: Source, end: int, last: Figure, paid: Development) -> None:
    """As when the ages are typed in years."""
    if later := [factor for age, factor in paid.to_ultimate.items() if age >= end]:
        remark = (
            f"{place}: the payout is complete at {end} months, but {later[0].id} has more than "
            "5% still to be paid, so the reserves are paid too early."
        )
        last.flag(1 / later[0] < Decimal("0.95"), remark, warns=True)


def payout_history(
    book: Book, developer: Developer, paid: Development, ultimate: Column
) -> Diagnostic | None:
    """What a payout pattern is chosen from."""
    if not paid.links:
        return None
    book = book.within("diagnostics.paid_to_ultimate", topic=Topic.PATTERN)
    found = paid_to_ultimate(book, paid, ultimate, developer.settings.ratio_averages)
    benchmarks = developer.benchmarks(book, "payout")
    for row in benchmarks:
        SHARE.warn(*row.values())
    return Diagnostic(found.triangle, [*found.rows, *benchmarks])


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
