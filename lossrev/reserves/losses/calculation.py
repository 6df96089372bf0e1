"""Each year's losses to date: net of recoveries, and limited to the specific retention."""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Constant, Expr, Figure, greatest, record, total, where
from lossrev.folder import Folder
from lossrev.methods.bounds import ABOVE_ZERO, NOT_NEGATIVE
from lossrev.methods.reinsurance import in_layer
from lossrev.methods.triangle import Triangle
from lossrev.reserves.bounds import warn_of_paid_and_incurred
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.triangles import Triangles
from lossrev.reserves.losses.loss_run import Controls, LossRun, against_controls, deduct_recoveries
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import LossSettings
from lossrev.reserves.tables import LARGE_CLAIMS, TRIANGLES, is_filled, of_years
from lossrev.reserves.topics import Topic
from lossrev.tables import Table

_EARLIER = "the reserve date"


@record
class ClaimTerms:
    """One year's large claims, by serial number. A row may stand for several `claims`."""

    book: Book
    rows: Table
    claims: Column
    own_retention: Column
    cover: Column
    retention: Mapping[int, Figure]  # the claim's own, or else the year's

    def count(self, serial: int) -> Expr:
        return self.claims.get(serial) or Constant(1)

    def retained(self, serial: int) -> Expr:
        retention = self.retention[serial]
        return self.claims[serial] * retention if serial in self.claims else retention


@record
class ClaimAmounts:
    amount: Column
    excess: Column
    count_over: Column


@record
class Limited:
    """Paid or incurred losses at one date."""

    recorded: Column  # as in the triangle
    unlimited: Column
    claims_over: Column
    excess: Column
    limited: Column
    claims: Mapping[int, ClaimAmounts]


class Valuation(NamedTuple):
    incurred: Limited
    paid: Limited


@record
class Losses:
    retention: Column | None
    terms: Mapping[int, ClaimTerms]
    run: LossRun | None
    controls: Controls | None
    latest: Valuation
    at_reserve_date: Valuation


def limit_losses(
    book: Book, folder: Folder, settings: LossSettings, periods: Periods, triangles: Triangles
) -> Losses:
    listed = of_years(folder, LARGE_CLAIMS, periods.names).by("origin")
    retention = None
    if listed or is_filled(periods.table, "retention"):
        years = book.within("years", topic=Topic.SUMMARY)
        retention = years.dollars("retention", "Retention", periods.given("retention"), foot=False)
        book.ledger.hold(ABOVE_ZERO, *retention.values())
    terms = {
        year: _claim_terms(book, year, listed[year], retention[year])
        for year in sorted(listed)
        if retention
    }

    def recorded(part: Book, name: str, triangle: Triangle[Figure], months_back: int) -> Column:
        diagonal = triangle.diagonal(periods.latest, months_back)
        if settings.deduct_recoveries and not months_back:
            part = part.on(Topic.RECONCILIATION)
        return part.gathered("recorded", f"{name.capitalize()} per loss run", diagonal)

    def valuation(earlier: bool) -> tuple[Valuation, LossRun | None]:
        whole = book.within("at_reserve_date", _EARLIER) if earlier else book
        of_incurred = whole.within("incurred", topic=Topic.INCURRED_DEVELOPMENT)
        of_paid = whole.within("paid", topic=Topic.PAID_DEVELOPMENT)
        back = periods.lag if earlier else 0
        incurred = recorded(of_incurred, "incurred", triangles.incurred, back)
        paid = recorded(of_paid, "paid", triangles.paid, back)
        run = None
        if settings.deduct_recoveries:
            run = deduct_recoveries(whole, folder.table(TRIANGLES), periods, back, incurred, paid)
        net_incurred, net_paid = (run.net_incurred, run.net_paid) if run else (incurred, paid)
        found = Valuation(
            _limit(of_incurred, "incurred", earlier, incurred, net_incurred, terms, settings),
            _limit(of_paid, "paid", earlier, paid, net_paid, terms, settings),
        )
        for year, claims in found.paid.claims.items():
            warn_of_paid_and_incurred(claims.amount, found.incurred.claims[year].amount)
        return found, run

    latest, run = valuation(earlier=False)
    at_reserve_date = valuation(earlier=True)[0] if periods.lag else latest
    if retention and settings.triangles == "unlimited" and not folder.has_table(LARGE_CLAIMS):
        _warn_of_no_claims(retention, latest.incurred.unlimited)
    controls = against_controls(book, periods, latest.paid.unlimited, latest.incurred.unlimited)
    return Losses(
        retention=retention,
        terms=terms,
        run=run,
        controls=controls,
        latest=latest,
        at_reserve_date=at_reserve_date,
    )


def _warn_of_no_claims(retention: Column, incurred: Column) -> None:
    """A year whose losses are all within the retention can have no claim above it."""
    first = next(iter(retention.values()))
    remark = (
        f"{first.source}: the triangles are unlimited and no large claims are listed, so nothing "
        "is limited to the retention and the reserves are before specific excess cover. List them "
        "in data/large_claims.csv; if there are none, give that file its header alone."
    )
    above = total(incurred[year] > retention[year] for year in retention)
    first.flag(above > 0, remark, warns=True)


def _claim_terms(book: Book, year: int, rows: Table, retention: Figure) -> ClaimTerms:
    by_serial = {row.whole("serial"): row for row in sorted(rows, key=lambda r: r.whole("serial"))}
    book = book.within(f"claims.{year}", book.rows[year], Topic.LARGE_CLAIMS)
    book = book.by({serial: f"claim {serial}" for serial in by_serial})
    claims, own, cover = (
        {serial: row[column] for serial, row in by_serial.items() if row.has(column)}
        for column in ("claims", "retention", "cover")
    )
    count = book.counts("claims", "Claims", claims, foot=False)
    own_retention = book.dollars("retention", "Own retention", own, foot=False)
    retentions = {serial: own_retention.get(serial, retention) for serial in by_serial}
    limit = book.dollars("cover", "Limit of cover", cover, foot=False)
    book.ledger.hold(ABOVE_ZERO, *count.values(), *own_retention.values())
    book.ledger.hold(NOT_NEGATIVE, *limit.values())
    return ClaimTerms(
        book=book,
        rows=rows,
        claims=count,
        own_retention=own_retention,
        cover=limit,
        retention=retentions,
    )


def _claim_amounts(terms: ClaimTerms, measure: str, earlier: bool) -> ClaimAmounts:
    name = f"{measure}_at_reserve_date" if earlier else measure
    book = terms.book.within("", _EARLIER) if earlier else terms.book
    given = {serial: terms.rows.one(serial=serial)[name] for serial in terms.retention}
    amount = book.dollars(name, measure.capitalize(), given)
    over = {s: in_layer(amount[s], terms.retained(s), terms.cover.get(s)) for s in amount}
    grouped = bool(terms.claims)  # a row of several claims multiplies its retention
    excess = book.dollars(f"{name}_excess", f"Excess {measure}", over, carried=grouped)
    counts = {s: where(amount[s] > terms.retained(s), terms.count(s), 0) for s in amount}
    count_over = book.counts(f"{name}_over", f"Number over, {measure}", counts, carried=grouped)
    return ClaimAmounts(amount=amount, excess=excess, count_over=count_over)


def _limit(
    book: Book,
    measure: str,
    earlier: bool,
    recorded: Column,
    net: Column,
    terms: Mapping[int, ClaimTerms],
    settings: LossSettings,
) -> Limited:
    claims = {year: _claim_amounts(terms[year], measure, earlier) for year in terms}
    counts: dict[int, Expr] = dict.fromkeys(net, Constant(0))
    amounts = dict(counts)
    for year, found in claims.items():
        amounts[year] = found.excess.total
        counts[year] = found.count_over.total
    claims_over = book.within("", measure).counts("claims_over", "Claims over retention", counts)
    excess = book.dollars("excess", f"Excess {measure}", amounts)
    if settings.triangles == "limited":
        limited = book.dollars("limited", f"Limited {measure}", net)
        unlimited = book.dollars("unlimited", f"Unlimited {measure}", limited + excess)
    else:
        unlimited = book.dollars("unlimited", f"Unlimited {measure}", net)
        limited = book.dollars("limited", f"Limited {measure}", unlimited - excess)
        for year, found in claims.items():
            cause = f"the large claims of {book.rows[year]} exceed all its {measure} losses"
            within = excess[year] <= greatest(unlimited[year], 0)
            book.ledger.require(within, found.amount.total, cause)
    NOT_NEGATIVE.warn(*unlimited.values(), *excess.values(), *limited.values())
    return Limited(
        recorded=recorded,
        unlimited=unlimited,
        claims_over=claims_over,
        excess=excess,
        limited=limited,
        claims=claims,
    )
