"""Each year's losses to date, limited to the specific retention.

The claims are on the exhibit `large_claims`, and the years on `incurred_development` and
`paid_development`.
"""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Constant, Expr, Figure, Ledger, record, where
from lossrev.folder import Folder
from lossrev.methods.reinsurance import in_layer
from lossrev.methods.triangle import Triangle
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.losses.inputs import LARGE_CLAIMS, LossSettings, Settings
from lossrev.reserves.losses.loss_run import Controls, LossRun, against_controls, deduct_recoveries
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import AMOUNT, TRIANGLES, of_years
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
    settings: LossSettings
    retention: Column | None
    terms: Mapping[int, ClaimTerms]
    run: LossRun | None
    run_at_reserve_date: LossRun | None  # if the data is valued later
    controls: Controls | None
    latest: Valuation
    at_reserve_date: Valuation


def calculate(
    book: Ledger, folder: Folder, settings: Settings, periods: Periods, development: Factors
) -> Losses:
    years, choices, triangles = periods.by_year(book), settings.losses, development.triangles
    listed = of_years(folder, LARGE_CLAIMS, periods.names).by("origin")
    retention = None
    if listed or is_filled(periods.table, "retention"):
        retention = years.within("years", exhibit="summary").input(
            periods.table, "retention", foot=False
        )
    terms = {
        year: _claim_terms(years, year, listed[year], retention[year])
        for year in sorted(listed)
        if retention
    }

    def recorded(part: Book, name: str, triangle: Triangle[Figure], months_back: int) -> Column:
        diagonal = triangle.diagonal(periods.latest, months_back)
        if choices.deduct_recoveries:
            part = part.on("reconciliation")
        return part.gathered("recorded", f"{name.capitalize()} as recorded", diagonal)

    def valuation(earlier: bool) -> tuple[Valuation, LossRun | None]:
        whole = years.within("at_reserve_date", _EARLIER) if earlier else years
        of_incurred = whole.within("incurred", exhibit="incurred_development")
        of_paid = whole.within("paid", exhibit="paid_development")
        back = periods.lag if earlier else 0
        incurred = recorded(of_incurred, "incurred", triangles.incurred, back)
        paid = recorded(of_paid, "paid", triangles.paid, back)
        run = None
        if choices.deduct_recoveries:
            run = deduct_recoveries(whole, folder.table(TRIANGLES), periods, back, incurred, paid)
        net_incurred, net_paid = (run.net_incurred, run.net_paid) if run else (incurred, paid)
        found = Valuation(
            _limit(of_incurred, "incurred", earlier, incurred, net_incurred, terms, choices),
            _limit(of_paid, "paid", earlier, paid, net_paid, terms, choices),
        )
        return found, run

    latest, run = valuation(earlier=False)
    at_reserve_date, earlier_run = valuation(earlier=True) if periods.lag else (latest, None)
    controls = against_controls(years, periods, latest.paid.unlimited, latest.incurred.unlimited)
    return Losses(
        settings=choices,
        retention=retention,
        terms=terms,
        run=run,
        run_at_reserve_date=earlier_run,
        controls=controls,
        latest=latest,
        at_reserve_date=at_reserve_date,
    )


def _claim_terms(book: Book, year: int, rows: Table, retention: Figure) -> ClaimTerms:
    by_serial = {row.whole("serial"): row for row in sorted(rows, key=lambda r: r.whole("serial"))}
    book = book.within(f"claims.{year}", book.rows[year], "large_claims")
    book = book.by({serial: f"claim {serial}" for serial in by_serial})
    count, own_retention, limit = (
        book.input(
            rows,
            column,
            {n: row[column] for n, row in by_serial.items() if row.has(column)},
            foot=False,
        )
        for column in ("claims", "retention", "cover")
    )
    retentions = {serial: own_retention.get(serial, retention) for serial in by_serial}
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
    excess = book.dollars("excess", f"Excess {measure}", amounts, AMOUNT)
    if settings.triangles == "limited":
        limited = book.dollars("limited", f"Limited {measure}", net, AMOUNT)
        unlimited = book.dollars("unlimited", f"Unlimited {measure}", limited + excess, AMOUNT)
    else:
        unlimited = book.dollars("unlimited", f"Unlimited {measure}", net, AMOUNT)
        limited = book.dollars("limited", f"Limited {measure}", unlimited - excess, AMOUNT)
    return Limited(
        recorded=recorded,
        unlimited=unlimited,
        claims_over=claims_over,
        excess=excess,
        limited=limited,
        claims=claims,
    )
