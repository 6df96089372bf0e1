"""The development of other groups' losses, on the exhibit `peers`."""

from collections.abc import Sequence

from lossrev.figures import record
from lossrev.reserves.cells import where_filled
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.diagnostics import Diagnostic, case_and_ratios, paid_to_ultimate
from lossrev.reserves.development.links import Developer, Development
from lossrev.reserves.development.triangles import read_triangle
from lossrev.reserves.history.inputs import PEER_TRIANGLES


@record
class Peers:
    developments: Sequence[Development]
    diagnostics: Sequence[Diagnostic]
    ultimate: Column


def develop_peers(book: Book, developer: Developer) -> Peers | None:
    table = developer.folder.table(PEER_TRIANGLES, needed=False)
    if not table.rows:
        return None
    book = book.by({year: str(year) for year in table.span("origin")}).on("peers")
    paid = read_triangle(book.within("triangle.peer_paid"), table, "paid")
    incurred = read_triangle(book.within("triangle.peer_incurred"), table, "incurred")
    developments = [
        developer.develop(book, "peer_paid", paid),
        developer.develop(book, "peer_incurred", incurred),
    ]
    book = book.within("peers", "other groups")
    diagnostics = list(case_and_ratios(book, paid, incurred, ()))
    ultimate = book.input(table, "ultimate", where_filled(table, "ultimate"), foot=False)
    if ultimate:
        part, averages = book.within("paid_to_ultimate"), developer.settings.ratio_averages
        diagnostics.append(paid_to_ultimate(part, developments[0], ultimate, averages))
    return Peers(developments=developments, diagnostics=diagnostics, ultimate=ultimate)
