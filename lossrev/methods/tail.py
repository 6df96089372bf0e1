"""The tail: from the last report on a case basis to ultimate, by what older years still moved."""

from collections.abc import Sequence

from lossrev.figures import Figure, Ledger, average, record


@record
class TailYear:
    """A year at the last report, and the change meanwhile in all the years before it."""

    year: int
    case: Figure
    total: Figure
    older_change: Figure


@record
class TailWindow:
    years: Sequence[TailYear]
    average_case: Figure
    case_ratio: Figure
    average_total: Figure
    to_total: Figure
    average_change: Figure
    factor: Figure


@record
class Tail:
    windows: Sequence[TailWindow]
    indicated: Figure
    prior: Figure
    factor: Figure


def tail_window(book: Ledger, years: Sequence[TailYear]) -> TailWindow:
    latest = years[-1].case
    case = book.dollars("average_case", "Average case incurred", average(y.case for y in years))
    case_ratio = book.factor(
        "case_ratio", "Ratio of the average to the latest year", case / latest, carried=True
    )
    whole = book.dollars("average_total", "Average total incurred", average(y.total for y in years))
    to_total = book.factor("to_total", "Factor from case to total incurred", whole / case)
    change = book.dollars(
        "average_change", "Average change in older years", average(y.older_change for y in years)
    )
    factor = book.factor("factor", "Factor to ultimate", to_total + change / (latest * case_ratio))
    return TailWindow(
        years=years,
        average_case=case,
        case_ratio=case_ratio,
        average_total=whole,
        to_total=to_total,
        average_change=change,
        factor=factor,
    )


def tail(book: Ledger, windows: Sequence[TailWindow], prior: Figure) -> Tail:
    indicated = book.factor(
        "indicated", "Indicated tail factor", average(window.factor for window in windows)
    )
    factor = book.factor("factor", "Tail factor", average([indicated, prior]), carried=True)
    return Tail(windows=windows, indicated=indicated, prior=prior, factor=factor)
