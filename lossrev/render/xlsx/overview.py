"""The tabs that the workbook opens on: the answer, how to read the rest, and the contents."""

from collections.abc import Sequence
from dataclasses import replace

from lossrev.exhibits import Document, Headline, Quote, as_string, runs
from lossrev.exhibits.notes import KIND_NAMES, MARKS, REPORTED, mark
from lossrev.render.xlsx.charts import lay_chart
from lossrev.render.xlsx.checks import ALL_HOLD
from lossrev.render.xlsx.looks import Look
from lossrev.render.xlsx.tables import lay_table, live
from lossrev.render.xlsx.tabs import FIRST, LONGEST_BANNER, MARGIN, Content, Link, Live, Spot, Tab

_INKS = {
    "input": ("Blue", "An input. Type over it, and every figure that depends on it follows."),
    "": (
        "Black",
        "A formula, with ROUND where the rounded value is carried to the next step. Or a number "
        "that the method fixes.",
    ),
    "reference": ("Green", "A reference to a figure whose home is another cell. Edit it there."),
    "switched": (
        "Black on yellow",
        "A selection or an erratum in place of the figure's own formula. Its value and its switch "
        "are on Assumptions, and it turns red while that is off.",
    ),
    "solved": ("Blue on lilac", "A value found by search, with a live check beside it."),
}
_BACK = "«"
_NOTES = (
    "Figures follow edits. Sentences, notes and the tie-out do not: they are as built. Nor "
    "does the workbook check that an edited input is sensible.",
    "In ROUND(ROUND(x,10),3), the inner ROUND only clears the error of binary arithmetic, so that "
    "an exact half rounds up.",
)


def lay_result(tab: Tab, headline: Headline, notices: Sequence[Live]) -> None:
    """The live answer beside the one as built, and whether switches and solved values stand."""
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
    for notice in notices:
        spot = tab.spot(FIRST)
        tab.put(FIRST, notice, Look())
        tab.spans[tab.row, FIRST] = None
        if notice.text == ALL_HOLD:
            tab.checks.append((spot, spot))
        else:
            tab.restyled.append((spot, f'={spot.cell}<>"{notice.text}"', ""))
        tab.row += 1


def lay_answer(tab: Tab, document: Document, notices: Sequence[Live], chart_data: Tab) -> None:
    headline = document.headline
    if len(document.banner) > LONGEST_BANNER:
        tab.prose(document.banner, "banner")
    tab.prose(document.notice, "notice")
    tab.row += bool(document.notice)
    lay_result(tab, headline, notices)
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


def lay_contents(
    tab: Tab, contents: Sequence[tuple[Link, str, int]], others: Sequence[Tab]
) -> None:
    """Each link is set in by its depth. The `others` get a link back."""
    tab.prose(f"The {_BACK} at the top left of a tab leads back here.", "note")
    tab.widen(FIRST, 30)
    for link, title, depth in contents:
        _lay_pair(tab, link, title, Look(indent=2 * depth) if depth else Look("caption"))
    for other in others:
        other.cells[0, MARGIN] = Link(_BACK, Spot(tab, 0, 0)), Look("title", "center")


def _lay_heading(tab: Tab, text: str) -> None:
    tab.row += 1
    tab.start_block()
    tab.prose(text, "sheet")


def _lay_pair(tab: Tab, name: Content, text: str, look: Look) -> None:
    tab.put(FIRST, name, look)
    tab.put(FIRST + 1, text, Look(wrap=True))
    tab.spans[tab.row, FIRST + 1] = None
    tab.row += 1
