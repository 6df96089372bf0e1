"""What should hold among the dates and the exposures, and what other topics' checks share."""

from collections.abc import Iterable
from decimal import Decimal

from lossrev.figures import Figure, Ledger, OnceSettled, months_between, to_serial
from lossrev.folder import Section
from lossrev.folder.description import Consecutive, Neighbours, Point, Relations
from lossrev.reserves.columns import Column
from lossrev.reserves.periods.calculation import Periods

# The factor by which a point may stand off from its neighbours without remark.
ESTIMATE = 2.0
VOLUME = 4.0


def guard(book: Ledger, periods: Periods) -> None:
    reserve_date, valuation_date = periods.reserve_date, periods.valuation_date
    gap = months_between(reserve_date + 1, valuation_date + 1)
    cause = (
        "the dates pick rows of the triangles: they must be whole months apart, as in the folder"
    )
    book.require(gap.equals(periods.lag), gap, cause)
    remark = (
        f"{reserve_date.id} only changes what the pages say: the triangles are still read at "
        f"{periods.reserve_day}. Change the date in filing.toml."
    )
    reserve_date.flag(reserve_date.differs(to_serial(periods.reserve_day)), remark, warns=True)
    for year in periods.left_out:
        remark = f"The origin {year} starts after the reserve date, so it is left out of the study."
        valuation_date.flag(valuation_date > reserve_date, remark, warns=True)


def relations(periods: Periods, found: Relations) -> None:
    for column in filter(None, (periods.payroll, periods.premium)):
        found.neighbours.append(Neighbours([Point(each) for each in column.values()], VOLUME))
        one_for_each_year(column, found)


def one_for_each_year(column: Column, found: Relations) -> None:
    """No year is skipped, and none repeats another's amount."""
    found.consecutive.append(Consecutive("year", column))
    found.distinct.append({amount: year for year, amount in column.items()})


def alike(figures: Iterable[Figure], leeway: float) -> Neighbours:
    """For typed terms, a slip in which goes straight to the result."""
    return Neighbours([Point(figure) for figure in figures], leeway, yearly=False)


def warn_if_idle(book: Ledger, section: Section | None, key: str, used: object, needs: str) -> None:
    """Of a key that chooses how to do what the study does not do. Its default asks for nothing."""
    if section and not used and getattr(section, key) != section.declared[key].default:
        book.problems.warn(section.at(key), f"this changes nothing without {needs}")


def warn_above(part: Figure, whole: Figure, leaves: str, leeway: Decimal | int = 0) -> None:
    """A negative whole has a warning of its own."""

    def above() -> bool:
        typed = part.typed_at or whole.typed_at
        return bool(typed) and 0 <= whole.value < part.value * (1 - leeway)

    def text() -> str:
        place = whole.typed_at if whole.override else part.typed_at or whole.typed_at
        return (
            f"{place}: {part.id} is {part.shown}, more than the {whole.shown} of {whole.id}, "
            f"which leaves {leaves}."
        )

    part.flag(OnceSettled(above), text, warns=True)
