"""Claim counts at ultimate, and the frequency and severity that they give."""

from collections.abc import Sequence

from lossrev.figures import record
from lossrev.methods.bounds import development_from
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.development import Developer, Development
from lossrev.reserves.diagnostics import Diagnostic, ratios_to_ultimate
from lossrev.reserves.periods import Periods
from lossrev.reserves.position import Position
from lossrev.reserves.topics import Topic
from lossrev.reserves.triangles import Triangle, Triangles

_HUNDREDS_IN_A_MILLION = 10_000


@record
class UltimateCounts:
    development: Development
    reported: Column
    to_ultimate: Column
    ultimate: Column
    unreported: Column
    closed: Column | None
    open: Column | None
    disposal: Diagnostic | None


@record
class Frequency:
    triangles: Triangles
    counts: UltimateCounts
    workings: Sequence[Column]


def count_claims(
    book: Book,
    developer: Developer,
    periods: Periods,
    kind: str,
    reported_triangle: Triangle,
    closed_triangle: Triangle | None,
) -> UltimateCounts:
    """For all claims, or for one `kind` of them."""
    prefix = f"{kind}_" if kind else ""
    development = developer.develop(
        book, f"{prefix}reported_count", reported_triangle, needs_tail=False
    )
    book = book.within(f"{prefix}counts", kind.replace("_", " "))
    reported = book.gathered("reported", "Reported", reported_triangle.diagonal(periods.latest))
    factors = development.by_year(periods.full_year_age)
    to_ultimate = book.factors("to_ultimate", "Count factor to ultimate", factors, carried=True)
    for year, factor in to_ultimate.items():
        development_from(periods.maturity[year]).warn(factor)
    ultimate = book.counts("ultimate", "Ultimate claims", reported * to_ultimate)
    unreported = book.counts("unreported", "Unreported claims", ultimate - reported)
    closed = still_open = disposal = None
    if closed_triangle:
        closed = book.gathered("closed", "Closed", closed_triangle.diagonal(periods.latest))
        still_open = book.counts("open", "Open claims", reported - closed)
        if closed_triangle.has_history:
            part, averages = book.within("disposal"), developer.settings.ratio_averages
            label = f"{closed_triangle.label} to ultimate claims"
            disposal = ratios_to_ultimate(part, label, closed_triangle, ultimate, averages)
    return UltimateCounts(
        development=development,
        reported=reported,
        to_ultimate=to_ultimate,
        ultimate=ultimate,
        unreported=unreported,
        closed=closed,
        open=still_open,
        disposal=disposal,
    )


def frequency_and_severity(
    book: Book, developer: Developer, periods: Periods, triangles: Triangles, position: Position
) -> Frequency | None:
    if not triangles.reported:
        return None
    book = book.on(Topic.COUNTS)
    counts = count_claims(book, developer, periods, "", triangles.reported, triangles.closed)
    book, claims, unlimited = book.within("counts"), counts.ultimate, position.unlimited.ultimate
    severity = book.dollars(
        "severity",
        "Average severity",
        each(quotient, unlimited, claims),
        foot=quotient(unlimited.total, claims.total),
    )
    workings = [unlimited, claims, severity]
    if periods.payroll:
        per_million = each(quotient, claims * _HUNDREDS_IN_A_MILLION, periods.payroll)
        label = "Claims per $1 million of payroll"
        workings += [periods.payroll, book.factors("frequency", label, per_million)]
    return Frequency(triangles=triangles, counts=counts, workings=workings)
