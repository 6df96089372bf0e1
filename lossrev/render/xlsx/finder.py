"""The last tab: every figure by id, with its live value and a link to its home."""

from collections.abc import Mapping

from lossrev.exhibits import Document
from lossrev.figures import Figure
from lossrev.render.xlsx.looks import Look, number_format
from lossrev.render.xlsx.tabs import FIRST, Spot, Tab
from lossrev.render.xlsx.writing import Writer, hyperlink

_COLUMNS = {"Id": 58, "Label": 80, "Kind": 11, "Value": 18, "Home": 24}
_TIE_COLUMNS = {"Printed": 16, "Tie-out, as built": 18}


def write_finder(
    writer: Writer, tab: Tab, document: Document, homes: Mapping[Figure, Spot]
) -> None:
    """Its lines go straight to the file, since there may be several hundred thousand."""
    columns = _COLUMNS | (_TIE_COLUMNS if document.ties else {})
    tab.cells = {(row, 0): cell for (row, _), cell in tab.cells.items()}  # no margin here
    tab.spans = {(row, 0): FIRST for row, _ in tab.spans}
    for at, (name, width) in enumerate(columns.items()):
        tab.put(at, name, Look("column"), width)
    tab.top = tab.row + 1
    tab.row = tab.top + len(document.graph.order)
    sheet = writer.write(tab)
    sheet.autofilter(tab.top - 1, 0, tab.row - 1, len(columns) - 1)
    ties = {tie.figure: tie for tie in document.ties}
    looks = Look(), Look(align="right"), Look(indent=1), Look(ink="link", indent=1)
    text, right, set_in, link = map(writer.format, looks)
    write = sheet.write_string
    for row, figure in enumerate(document.graph, tab.top):
        home = homes[figure]
        write(row, 0, figure.id, text)
        write(row, 1, figure.title, text)
        write(row, 2, figure.kind.value, text)
        number = number_format(figure.unit, figure.shown_places)
        value = writer.format(Look("plain", "right", False, "reference", number))
        sheet.write_formula(row, 3, f"={home.absolute}", value, float(figure))
        jump = hyperlink(home, f"{home.tab.name}, {home.cell}")
        sheet.write_formula(row, 4, jump.text, link, jump.stored)
        if tie := ties.get(figure):
            write(row, 5, tie.printed, right)
            write(row, 6, tie.status.value, set_in)
