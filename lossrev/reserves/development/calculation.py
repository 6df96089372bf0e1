"""The development factors of a study's losses, and of any other groups shown beside them."""

from collections.abc import Sequence

from lossrev.figures import Unit, record
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.case_adequacy import CaseAdequacy, restate
from lossrev.reserves.development.diagnostics import (
    Diagnostic,
    Diagnostics,
    case_and_ratios,
    paid_to_ultimate,
)
from lossrev.reserves.development.links import Developer, Development
from lossrev.reserves.development.triangles import Triangles, read_triangle
from lossrev.reserves.tables import PEER_TRIANGLES, where_filled
from lossrev.reserves.topics import Topic


@record
class Factors:
    incurred: Development
    paid: Development
    adequacy: CaseAdequacy | None
    restated: Development | None

    @property
    def central_incurred(self) -> Development:
        """Restated factors, where there are any, are applied to the losses as reported."""
        return self.restated or self.incurred


@record
class Peers:
    developments: Sequence[Development]
    diagnostics: Sequence[Diagnostic]
    ultimate: Column


def develop_losses(
    book: Book, developer: Developer, triangles: Triangles, diagnostics: Diagnostics
) -> Factors:
    incurred = developer.develop(book.on(Topic.INCURRED_FACTORS), "incurred", triangles.incurred)
    paid = developer.develop(book.on(Topic.PAID_FACTORS), "paid", triangles.paid)
    trend = developer.settings.case_adequacy_trend
    if trend is None:
        return Factors(incurred=incurred, paid=paid, adequacy=None, restated=None)
    if not (triangles.open and diagnostics.average_case):
        cause = "restating case reserves needs a triangle of open, or reported and closed, claims"
        book.ledger.problems.add(trend.source, cause)
        return Factors(incurred=incurred, paid=paid, adequacy=None, restated=None)
    adequacy = restate(book, trend, triangles.paid, triangles.open, diagnostics.average_case)
    part = book.on(Topic.CASE_ADEQUACY)
    restated = developer.develop(part, "restated_incurred", adequacy.incurred)
    return Factors(incurred=incurred, paid=paid, adequacy=adequacy, restated=restated)


def develop_peers(book: Book, developer: Developer) -> Peers | None:
    table = developer.folder.table(PEER_TRIANGLES, needed=False)
    if not table.rows:
        return None
    book = book.by({year: str(year) for year in table.span("origin")}).on(Topic.PEERS)
    paid, incurred = (
        read_triangle(
            book.within(f"triangle.peer_{name}"), table, name,
            f"{name.capitalize()} losses of other groups", Unit.DOLLARS,
        )
        for name in ("paid", "incurred")
    )  # fmt: skip
    developments = [
        developer.develop(book, "peer_paid", paid),
        developer.develop(book, "peer_incurred", incurred),
    ]
    book = book.within("peers", "other groups")
    diagnostics = list(case_and_ratios(book, paid, incurred, ()))
    ultimate = book.dollars("ultimate", "Ultimate", where_filled(table, "ultimate"), foot=False)
    NOT_NEGATIVE.warn(*ultimate.values())
    if ultimate:
        part, averages = book.within("paid_to_ultimate"), developer.settings.ratio_averages
        diagnostics.append(paid_to_ultimate(part, developments[0], ultimate, averages))
    return Peers(developments=developments, diagnostics=diagnostics, ultimate=ultimate)
