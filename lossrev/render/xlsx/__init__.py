"""The workbook: assumptions, the exhibits, and every computed figure a live formula.

Tabs are planned first, so that each figure has a home cell. Then formulas are written over those
cells, a column at a time, and last the file.
"""

from lossrev.exhibits import Document
from lossrev.render.xlsx.assumptions import Assumptions, typed_in_settings
from lossrev.render.xlsx.exhibits import ExhibitTabs, narrative_tab
from lossrev.render.xlsx.filling import fill
from lossrev.render.xlsx.finder import write_finder
from lossrev.render.xlsx.floats import Guards
from lossrev.render.xlsx.formulas import Formulas
from lossrev.render.xlsx.listings import lay_workings
from lossrev.render.xlsx.overview import lay_answer, lay_contents, lay_key
from lossrev.render.xlsx.places import Places
from lossrev.render.xlsx.steps import Steps
from lossrev.render.xlsx.tabs import FIRST, Book, Link, Live, Spot, Tab
from lossrev.render.xlsx.writing import Writer

__all__ = ["Live", "render"]

_ABOUT = {
    "Assumptions": "Named inputs, and a switch for each selection and erratum",
    "Workings": "Figures that no exhibit shows",
    "Interpolation": "Factors read at an age, step by step",
    "Steps": "Parts of long formulas, and ranges that functions need",
    "Chart data": "What the charts draw",
    "Figures": "Every figure by id, with a link to its home cell",
}


def render(document: Document) -> bytes:
    book, graph = Book(document.banner), document.graph
    overview, contents = book.tab("Overview", document.title), book.tab("Contents", "Contents")
    own = [book.tab(name, f"{name}. {about}") for name, about in _ABOUT.items()]
    assumed, workings, interpolation, parts, chart_data, finder = own
    chart_data.widen(FIRST, 34)

    exhibits = [ExhibitTabs(book, exhibit, chart_data) for exhibit in document.exhibits]
    exhibit_tabs = {tab: each.exhibit.name for each in exhibits for tab in each.tabs}
    seen = {figure for tab in exhibit_tabs for figure, _ in tab.figures()}
    if unseen := [f for f in graph if f not in seen and not typed_in_settings(f)]:
        lay_workings(workings, unseen)
    places = Places(exhibit_tabs | {workings: ""})
    checked = [tab for tab in (*exhibit_tabs, workings) if tab.checks]
    assumptions = Assumptions(book, assumed, document, places, checked)
    narrative = [narrative_tab(book, document, chart_data)] if document.narrative else []
    lay_answer(overview, document, assumptions.notices, chart_data)
    lay_key(overview, document, solved=bool(checked))

    front = [assumed, *narrative, *exhibit_tabs]
    steps = Steps(parts, interpolation, places)
    formulas = Formulas(places, assumptions.names, Guards(graph, assumptions.rules), steps)
    fill([overview, *front, workings, chart_data], formulas, assumptions)

    behind = [
        tab for tab in (workings, interpolation, parts, chart_data) if tab.blocks or tab.tables
    ]
    entries = [
        *map(_entry, [overview, assumed, *narrative]),
        *(entry for exhibit in exhibits for entry in exhibit.contents),
        *map(_entry, [*behind, finder]),
    ]
    lay_contents(contents, entries, [overview, *front, *behind])
    writer = Writer(document)
    for tab in (overview, contents, *front, *behind):
        writer.write(tab)
    write_finder(writer, finder, document, places.homes)
    return writer.close()


def _entry(tab: Tab) -> tuple[Link, str, int]:
    return Link(tab.name, Spot(tab, 0, 0)), _ABOUT.get(tab.name, ""), 0
