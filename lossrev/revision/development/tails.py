"""A pattern's tail, from data/tail.csv and last year's factor."""

from lossrev.figures import Ledger
from lossrev.methods.tail import Tail, TailYear, tail, tail_window
from lossrev.tables import Table


def read_tail(book: Ledger, rows: Table, priors: Table) -> Tail:
    windows = []
    for number, own in sorted(rows.by("window").items()):
        window = book.within(f"window_{number}", f"window {number}")
        years = []
        for year in own.span():
            part, row = window.within(year, str(year)), own.one(year=year)
            case, whole, change = (part.input(row[c]) for c in ("case", "total", "older_change"))
            years.append(TailYear(year=year, case=case, total=whole, older_change=change))
        windows.append(tail_window(window, years))
    if len({len(window.years) for window in windows}) > 1:
        shortest = min(windows, key=lambda window: len(window.years)).years
        cause = f"the window of {shortest[0].year} to {shortest[-1].year} has too few years"
        book.problems.add(rows.rows[0].source, cause)
    return tail(book, windows, book.input(priors.one()["factor"]))
