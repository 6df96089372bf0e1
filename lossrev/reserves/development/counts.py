"""Claim counts at ultimate: on the exhibit `counts`, or for one type of claim on `ulae`."""

from lossrev.figures import Figure, record
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.diagnostics import Diagnostic, ratios_to_ultimate
from lossrev.reserves.development.links import Developer, Development
from lossrev.reserves.periods.calculation import Periods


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


def count_claims(
    book: Book,
    developer: Developer,
    periods: Periods,
    kind: str,
    reported_triangle: Triangle[Figure],
    closed_triangle: Triangle[Figure] | None,
) -> UltimateCounts:
    """For all claims, or for one `kind` of them."""
    prefix = f"{kind}_" if kind else ""
    development = developer.develop(
        book, f"{prefix}reported_count", reported_triangle, needs_tail=False
    )
    book = book.within(f"{prefix}counts", kind.replace("_", " "))
    reported = book.gathered("reported", "Reported", reported_triangle.diagonal(periods.latest))
    factors = development.by_year(periods.full_year_age)
    to_ultimate = book.factors(
        "to_ultimate", "Count factor to ultimate", factors, periods.factor_bounds, carried=True
    )
    ultimate = book.counts("ultimate", "Ultimate claims", reported * to_ultimate, carried=True)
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
