"""The tab that the workbook opens on: the answer, how to read the rest, and the contents."""

from collections.abc import Sequence
from dataclasses import replace

from lossrev.exhibits import Document, Quote, as_string, runs
from lossrev.exhibits.notes import KIND_NAMES, MARKS, REPORTED, mark
from lossrev.render.xlsx.charts import lay_chart
from lossrev.render.xlsx.checks import ALL_HOLD, AllChecks
from lossrev.render.xlsx.looks import Look
from lossrev.render.xlsx.tables import lay_table, live
from lossrev.render.xlsx.tabs import FIRST, LONGEST_BANNER, Content, Link, Live, Spot, Tab

_INKS = {
    "input": ("Blue", "An input. Type over it, and every figure that depends on it follows."),
    "": ("Black", "A formula. It has ROUND where the rounded value is carried to the next step."),
    "reference": ("Green", "A reference to a figure whose home is another cell. Edit it there."),
    "override": ("Blue on yellow", "A value in place of the figure's own: Departures has both."),
    "overriding formula": ("Black on yellow", "A formula in place of the figure's own."),
    "solved": ("Blue on lilac", "A value found by search, with a live check beside it."),
}
_NOTES = (
    "Figures follow edits. Sentences, notes, marks and the tie-out do not: they are as built. Nor "
    "does the workbook check that an edited input is sensible.",
    "In ROUND(ROUND(x,10),3), the inner ROUND only clears the error of binary arithmetic, so that "
    "an exact half rounds up.",
)


def lay_answer(tab: Tab, document: Document, checked: list[Tab], chart_data: Tab) -> None:
    headline = document.headline
    if len(document.banner) > LONGEST_BANNER:
        tab.prose(document.banner, "banner")
    tab.prose(document.notice, "notice")
    tab.row += bool(document.notice)
    built = as_string(headline.value)
    first, *rest = runs(headline.value) or [""]
    answer = live(first) if isinstance(first, Quote) and not rest else headline.result
    tab.put(FIRST, headline.label, Look("answer", wrap=True), 40)
    tab.put(
        FIRST + 1, headline.result if isinstance(answer, str) else answer, Look("answer", "right")
    )
    tab.row += 1
    tab.put(FIRST, "As built, before any edit", Look("note"))
    tab.put(FIRST + 1, built, Look("note", "right"), len(built))
    tab.row += 1
    if checked:
        tab.put(FIRST, Live(AllChecks(checked), text=ALL_HOLD), Look())
        tab.spans[tab.row, FIRST] = None
        tab.checks.append((Spot(tab, tab.row, FIRST),) * 2)
        tab.row += 1
    tab.row += 1
    for name, fact in [*document.cover, ("Tie-out", document.tie_out)]:
        if fact:
            _lay_pair(tab, name, fact, Look("caption"))
    for warning in document.warnings:
        tab.prose(warning, "notice", "!")
    tab.row += 1
    tab.start_block()
    lay_table(tab, replace(headline.summary, numbered=None))  # its exhibit has the footnotes
    tab.row += 1
    tab.start_block()
    lay_chart(tab, headline.chart, chart_data)


def lay_key(tab: Tab, document: Document, *, solved: bool) -> None:
    _lay_heading(tab, "How to read this workbook")
    for ink, (name, meaning) in _INKS.items():
        if solved or ink != "solved":
            _lay_pair(tab, name, meaning, Look(ink=ink))
    meanings = {letter: f"{KIND_NAMES[kind]}." for kind, letter in MARKS.items()}
    meanings |= {"R": f"{REPORTED}.", "†": "See the remark under the sheet."}
    if any(figure.stated for figure in document.graph):
        meanings["R"] = "Stated or reported, and not derived here. The note under the sheet says."
    used = {letter for figure in document.graph for letter in mark(figure)}
    for letter, meaning in meanings.items():
        if letter in used:
            _lay_pair(tab, f"{letter} before a number", meaning, Look())
    for note in _NOTES:
        tab.prose(note, "note")


def lay_contents(tab: Tab, contents: Sequence[tuple[Link, str]]) -> None:
    _lay_heading(tab, "Contents")
    for link, title in contents:
        _lay_pair(tab, link, title, Look(indent=2) if link.to.row else Look("caption"))


def _lay_heading(tab: Tab, text: str) -> None:
    tab.row += 1
    tab.start_block()
    tab.prose(text, "sheet")


def _lay_pair(tab: Tab, name: Content, text: str, look: Look) -> None:
    tab.put(FIRST, name, look)
    tab.put(FIRST + 1, text, Look(wrap=True))
    tab.spans[tab.row, FIRST + 1] = None
    tab.row += 1
