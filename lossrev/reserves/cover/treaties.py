"""The treaties' terms, and the years or parts of years that each covers: exhibit `aggregate`."""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Constant, Figure, record
from lossrev.folder import Folder
from lossrev.reserves.cells import by_year, filled_over
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.inputs import TREATIES, TREATY_LOSSES
from lossrev.reserves.periods.inputs import TRIANGLES, of_years
from lossrev.tables import Row, Table

Parts = Mapping[int, Column]  # for each treaty, a column of years


class Division(NamedTuple):
    """How the losses of years that treaties cut across divide among them."""

    unlimited: Parts
    excess: Parts
    limited: Parts


@record
class Treaties:
    names: Mapping[int, str]
    years: Mapping[int, list[int]]
    attachment: Column
    limit: Column
    paid: Division
    incurred: Division

    def divides_a_year(self, treaty: int) -> bool:
        """Whether it shares any of its years with another treaty."""
        return any(len(parts_of(self.incurred.limited, year)) > 1 for year in self.years[treaty])

    def is_shared(self, treaty: int) -> bool:
        return treaty in self.paid.limited or len(self.years[treaty]) > 1


def read_treaties(book: Book, folder: Folder) -> Treaties | None:
    # A treaty that starts with a year left out of the study is left out too.
    later = folder.table(TRIANGLES).by("origin").keys() - book.rows.keys()
    listed = folder.table(TREATIES, needed=False)
    rows = {row.whole("treaty"): row for row in listed if row.key("first_origin") not in later}
    cut = of_years(folder, TREATY_LOSSES, book.rows).by("treaty")
    for treaty in cut.keys() - rows.keys():
        cause = f"there is no treaty {treaty} in data/treaties.csv"
        folder.problems.add(cut.pop(treaty).rows[0].at("treaty"), cause)
    if not rows:
        return None
    years = {treaty: sorted(cut[treaty].by("origin")) for treaty in cut}
    for treaty, row in rows.items():
        if treaty not in cut:
            years[treaty] = _whole_years(book, row, {y for found in years.values() for y in found})
        elif row.has("first_origin") or row.has("last_origin"):
            cause = "data/treaty_losses.csv gives this treaty's years, so leave its origins empty"
            folder.problems.add(row.source, cause)

    def name(treaty: int) -> str:
        ends = [book.rows[year] for year in years[treaty][:1] + years[treaty][-1:]]
        return rows[treaty].key("period") or " to ".join(dict.fromkeys(ends))

    names = {treaty: name(treaty) for treaty in sorted(rows)}
    book = book.within("treaties", exhibit="aggregate")
    terms = book.by(names)
    limits = {treaty: rows[treaty]["limit"] for treaty in names if rows[treaty].has("limit")}
    points = {treaty: rows[treaty]["attachment"] for treaty in names}
    attachment = terms.input(listed, "attachment", points)
    limit = terms.input(listed, "limit", limits, foot=len(limits) == len(names))
    paid, incurred = (_divide(book, names, cut, measure) for measure in ("paid", "incurred"))
    return Treaties(
        names=names, years=years, attachment=attachment, limit=limit, paid=paid, incurred=incurred
    )


def parts_of(division: Parts, year: int) -> list[Figure]:
    return [column[year] for column in division.values() if year in column]


def _divide(
    book: Book, names: Mapping[int, str], cut: Mapping[int, Table], measure: str
) -> Division:
    unlimited, excess, limited = {}, {}, {}
    for treaty, rows in cut.items():
        part, years = book.within(treaty, names[treaty]), sorted(rows.by("origin"))
        over = filled_over(rows, f"{measure}_excess", dict.fromkeys(years, Constant(0)))
        unlimited[treaty] = part.input(rows, measure, by_year(rows, measure, years))
        excess[treaty] = part.input(rows, f"{measure}_excess", over)
        within = unlimited[treaty] - excess[treaty]
        limited[treaty] = part.dollars(f"{measure}_limited", f"Limited {measure}", within)
    return Division(unlimited, excess, limited)


def _whole_years(book: Book, row: Row, covered: set[int]) -> list[int]:
    first = row.whole("first_origin")
    last = row.whole("last_origin") if row.has("last_origin") else first
    if first in book.rows and last in book.rows and first <= last:
        years = [year for year in book.rows if first <= year <= last]
        if covered.isdisjoint(years):
            return years
        cause = "another treaty covers one of these years; divide it in data/treaty_losses.csv"
        book.ledger.problems.add(row.source, cause)
    elif row.has("first_origin"):
        book.ledger.problems.add(row.source, f"the study has no years from {first} to {last}")
    return []
