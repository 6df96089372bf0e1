"""Frequency and severity, on the exhibit `counts`."""

from collections.abc import Sequence

from lossrev.figures import record
from lossrev.methods.guards import quotient
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.development.counts import UltimateCounts, count_claims
from lossrev.reserves.development.links import Developer
from lossrev.reserves.development.triangles import Triangles
from lossrev.reserves.periods.calculation import Periods

_HUNDREDS_IN_A_MILLION = 10_000


@record
class Frequency:
    triangles: Triangles
    counts: UltimateCounts
    workings: Sequence[Column]


def frequency_and_severity(
    book: Book, developer: Developer, periods: Periods, triangles: Triangles, position: Position
) -> Frequency | None:
    if not triangles.reported:
        return None
    book = book.on("counts")
    counts = count_claims(book, developer, periods, "", triangles.reported, triangles.closed)
    book, claims, unlimited = book.within("counts"), counts.ultimate, position.unlimited.ultimate
    severity = book.dollars(
        "severity",
        "Average severity",
        each(quotient, unlimited, claims),
        foot=quotient(unlimited.total, claims.total),
        carried=True,
    )
    workings = [unlimited, claims, severity]
    if periods.payroll:
        per_million = each(quotient, claims * _HUNDREDS_IN_A_MILLION, periods.payroll)
        label = "Claims per $1 million of payroll"
        workings += [periods.payroll, book.factors("frequency", label, per_million)]
    return Frequency(triangles=triangles, counts=counts, workings=workings)
