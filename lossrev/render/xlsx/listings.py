"""The tabs that no exhibit gives: the workings, and the departures from formulas."""

from collections.abc import Sequence
from itertools import groupby

from lossrev.exhibits import Column, exhibit_caption
from lossrev.exhibits.departures import departed
from lossrev.exhibits.notes import KIND_NAMES, MARKS, own_value_text
from lossrev.figures import Expr, Figure, Graph, current, evaluate, solving
from lossrev.figures.expressions import Cells
from lossrev.render.xlsx.looks import number_format
from lossrev.render.xlsx.tables import Row, lay_rows
from lossrev.render.xlsx.tabs import FIRST, Content, Live, Tab

NO_VALUE = "no value"
_ID_COLUMN = FIRST + 1


def lay_workings(tab: Tab, figures: Sequence[Figure]) -> None:
    rows = []
    for (exhibit, context), members in groupby(figures, lambda f: (f.exhibit, f.context)):
        heading = ", ".join(filter(None, [exhibit and exhibit_caption(exhibit), *context]))
        rows.append(Row([heading or "General"], "heading"))
        rows += [Row([figure.label, figure.id, figure]) for figure in members]
    lay_rows(tab, [Column("Figure"), Column("Id"), Column("Value")], rows, stub=2, frozen=True)
    tab.widen(_ID_COLUMN, max(len(figure.id) for figure in figures))


def lay_departures(tab: Tab, graph: Graph) -> None:
    """Each override beside what the figure's own formula gives, live, under its reason."""
    columns = [Column(name) for name in ("Figure", "Id", "Used", "Its own formula or input")]
    for departure, members in departed(graph, *MARKS).items():
        tab.start_block()
        title = f"{KIND_NAMES[departure.kind]}: {departure.title}"
        tab.prose(title, "caption", MARKS[departure.kind])
        tab.prose(departure.reason)
        rows = []
        for member in members:
            figure = member.figure
            used = f"{member.value}, superseded" if member.superseded else figure
            rows.append(Row([figure.title, figure.id, used, _own(figure)]))
            tab.widen(_ID_COLUMN, len(figure.id))
        lay_rows(tab, columns, rows, stub=2)
        tab.prose(f"From {departure.source}.", "note")
        tab.row += 1


def _own(figure: Figure) -> Content:
    rule, number = figure.own_rule, number_format(figure.unit, figure.places)
    if solving(rule):
        return f"{own_value_text(figure)}, as solved"
    if not evaluate(rule, current).is_finite():
        return Live(_OrNoValue(rule), number, NO_VALUE)
    return Live(rule, number)


class _OrNoValue(Expr):
    __slots__ = ()

    def __init__(self, formula: Expr) -> None:
        self.args = (formula,)

    def excel(self, cells: Cells) -> str:
        return f'IFERROR({self.args[0].excel(cells)},"{NO_VALUE}")'
