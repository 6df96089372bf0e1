"""The aggregate treaties: their terms, and the years or parts of years that each covers."""

from collections.abc import Mapping
from typing import NamedTuple

from lossrev.figures import Constant, Figure, absolute, record, total
from lossrev.folder import Folder
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.reserves.bounds import warn_above
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.losses.loss_run import ROUNDING
from lossrev.reserves.tables import (
    TREATIES,
    TREATY_LOSSES,
    TRIANGLES,
    by_year,
    filled_over,
    of_years,
)
from lossrev.reserves.topics import Topic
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
    book = book.within("treaties", topic=Topic.AGGREGATE)
    terms = book.by(names)
    limits = {treaty: rows[treaty]["limit"] for treaty in names if rows[treaty].has("limit")}
    points = {treaty: rows[treaty]["attachment"] for treaty in names}
    attachment = terms.dollars("attachment", "Attachment point", points)
    limit = terms.dollars("limit", "Limit", limits, foot=len(limits) == len(names))
    book.ledger.hold(NOT_NEGATIVE, *attachment.values(), *limit.values())
    paid, incurred = (_divide(book, names, cut, measure) for measure in ("paid", "incurred"))
    return Treaties(
        names=names, years=years, attachment=attachment, limit=limit, paid=paid, incurred=incurred
    )


def warn_unless_whole(division: Parts, losses: Column) -> None:
    """A year is shared out in full, so a part that is missing would fall under another treaty."""
    for year, whole in losses.items():
        if parts := parts_of(division, year):
            remark = (
                f"{whole.id} is not the sum of that year's rows in data/treaty_losses.csv, less "
                "their excess. The whole year is shared among the treaties in proportion to them."
            )
            parts[0].flag(absolute(whole - total(parts)) > ROUNDING, remark, warns=True)


def parts_of(division: Parts, year: int) -> list[Figure]:
    return [column[year] for column in division.values() if year in column]


def _divide(
    book: Book, names: Mapping[int, str], cut: Mapping[int, Table], measure: str
) -> Division:
    unlimited, excess, limited = {}, {}, {}
    for treaty, rows in cut.items():
        part, years = book.within(treaty, names[treaty]), sorted(rows.by("origin"))
        over = filled_over(rows, f"{measure}_excess", dict.fromkeys(years, Constant(0)))
        unlimited[treaty] = part.dollars(
            measure, f"Unlimited {measure}", by_year(rows, measure, years)
        )
        excess[treaty] = part.dollars(f"{measure}_excess", f"Excess {measure}", over)
        NOT_NEGATIVE.warn(*unlimited[treaty].values(), *excess[treaty].values())
        for year in years:
            warn_above(excess[treaty][year], unlimited[treaty][year], "negative limited losses")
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
