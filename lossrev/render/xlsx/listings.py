"""The tab of figures that no exhibit shows."""

from collections.abc import Sequence
from itertools import groupby

from lossrev.exhibits import Column, exhibit_caption
from lossrev.figures import Figure
from lossrev.render.xlsx.tables import Row, lay_rows
from lossrev.render.xlsx.tabs import FIRST, Tab

_ID_COLUMN = FIRST + 1


def lay_workings(tab: Tab, figures: Sequence[Figure]) -> None:
    rows = []
    for (exhibit, context), members in groupby(figures, lambda f: (f.exhibit, f.context)):
        heading = ", ".join(filter(None, [exhibit and exhibit_caption(exhibit), *context]))
        rows.append(Row([heading or "General"], "heading"))
        rows += [Row([figure.label, figure.id, figure]) for figure in members]
    lay_rows(tab, [Column("Figure"), Column("Id"), Column("Value")], rows, stub=2)
    tab.top = tab.tables[0].start
    tab.widen(_ID_COLUMN, max(len(figure.id) for figure in figures))
