"""The tie-out as the page shows it: a count for each status, and the figures that are not exact."""

from collections.abc import Sequence
from typing import NamedTuple

from lossrev.exhibits import Cell, Status, Table, Tie, heading_line, line

_MEANINGS = {
    Status.EXACT: "Recomputed to the last printed digit.",
    Status.CLOSE: "Differs by no more than rounding explains.",
    Status.ERRATUM: "The print does not follow from its own data or method, for a known cause.",
    Status.FITTED: "Ties only because a number that was not printed in full was inferred.",
    Status.UNEXPLAINED: "Differs from the print, and no cause is recorded.",
    Status.DIFFERS: "Differs from the print, which is not expected to match a what-if.",
}


class Tally(NamedTuple):
    status: Status
    meaning: str
    total: int
    table: Table | None  # exact figures are too many to list, and errata have their own sheet
    address: str  # where to see which, and why


def tallies(ties: Sequence[Tie], errata: str) -> list[Tally]:
    """`errata` is the address of the sheet that lists them."""
    found = []
    for status in Status:
        if own := [tie for tie in ties if tie.status is status]:
            table = None if status in (Status.EXACT, Status.ERRATUM) else _table(own)
            address = f"tie_{status}" if table else errata * (status is Status.ERRATUM)
            found.append(Tally(status, _MEANINGS[status], len(own), table, address))
    return found


def _table(ties: Sequence[Tie]) -> Table:
    """The figures under their reasons. A fitted figure's reason is its own, so has a column."""
    headings = ["Figure", "Printed", "Here", "Printed in"]
    rows: dict[str, list[list[Cell]]] = {}
    for tie in ties:
        reason = tie.note[:1].upper() + tie.note[1:]
        rows.setdefault(reason, []).append([tie.figure.title, tie.shown, tie.figure, tie.where])
    lines = []
    if ties[0].status is Status.FITTED:
        headings.append("Why")
        lines = [line(*row, reason) for reason, own in rows.items() for row in own]
    else:
        for reason, own in rows.items():
            lines += [heading_line(reason)] * bool(reason) + [line(*row) for row in own]
    return Table("", headings, lines)
