"""Laying out the exhibits and the narrative."""

from lossrev.exhibits import (
    Block,
    Chart,
    Document,
    Exhibit,
    Heading,
    Paragraph,
    Sheet,
    Table,
    as_string,
)
from lossrev.exhibits.notes import mark_notes, source_note
from lossrev.render.xlsx.charts import CHART_ROWS, lay_chart
from lossrev.render.xlsx.tables import lay_table
from lossrev.render.xlsx.tabs import FIRST, Book, Link, Spot, Tab

WORDS_STAND_STILL = (
    "These words, and the numbers in them, were written when the workbook was built. They do not "
    "follow edits. A number in a table follows them where its cell holds a formula."
)
_LONG_TABLE = 32  # lines: a screen holds no more under their headings
_LONG_TAB = 100  # rows
_AROUND_A_TABLE = 8  # rows of title, headings and notes, as a rule
_MOST_FROZEN = 8  # rows above a table's headings


def _is_long(block: Block) -> bool:
    return isinstance(block, Table) and len(block.lines) > _LONG_TABLE


def _rows(block: Block) -> int:
    if isinstance(block, Table):
        return len(block.lines) + _AROUND_A_TABLE
    return CHART_ROWS + 2 if isinstance(block, Chart) else 2


class ExhibitTabs:
    """A short exhibit has one tab, and a long one a tab for each sheet.

    Headings are frozen only over the one table of a tab, so a long table stands alone.
    """

    def __init__(self, book: Book, exhibit: Exhibit, chart_data: Tab) -> None:
        self.exhibit, self._book, self._chart_data = exhibit, book, chart_data
        self.tabs: list[Tab] = []
        self.contents: list[tuple[Link, str, int]] = []  # with how far each is set in
        blocks = [block for sheet in exhibit.sheets for block in sheet.blocks]
        several = len(exhibit.sheets) > 1
        apart = several and (sum(map(_rows, blocks)) > _LONG_TAB or any(map(_is_long, blocks)))
        self._open_tab(f"{exhibit.caption}-1" if apart else exhibit.caption)
        self.contents.append((Link(exhibit.caption, Spot(self._tab, 0, 0)), exhibit.title, 0))
        for number, sheet in enumerate(exhibit.sheets, 1):
            if number > 1 and apart:
                self._close_tab()
                self._open_tab(f"{exhibit.caption}-{number}")
            elif number > 1:
                self._tab.pages.append(self._tab.row)
            if several:
                link = Link(f"Sheet {number}", self._tab.spot(FIRST))
                self.contents.append((link, sheet.title, 1))
            title = f"Sheet {number}. {sheet.title}" if several else sheet.title
            self._lay_sheet(sheet, title, alone=apart or not several)
        self._close_tab()

    def _open_tab(self, name: str) -> None:
        caption, title = self.exhibit.caption, self.exhibit.title
        whole = title if title.startswith(caption) else f"{caption}. {title}"
        self._tab, self._name = self._book.tab(name, whole), name
        self._taken = False  # by a long table
        self.tabs.append(self._tab)

    def _close_tab(self) -> None:
        tab = self._tab
        if len(tab.tables) == 1 and self._table_row < _MOST_FROZEN:
            tab.top = tab.tables[0].start

    def _needs_a_tab(self, table: Table) -> bool:
        tab = self._tab
        if _is_long(table):
            return bool(tab.tables) or tab.row >= _MOST_FROZEN
        return self._taken or (bool(tab.tables) and tab.row + len(table.lines) > _LONG_TAB)

    def _lay_sheet(self, sheet: Sheet, title: str, *, alone: bool) -> None:
        self._lay_title(title, sheet.subtitle, frozen=alone)
        for at, block in enumerate(sheet.blocks):
            if isinstance(block, Table) and alone and self._needs_a_tab(block):
                self._close_tab()
                self._open_tab(self._name)
                self._lay_title(f"{title}, continued", sheet.subtitle, frozen=True)
                link = Link(self._tab.name, Spot(self._tab, 0, 0))
                self.contents.append((link, block.title or f"{sheet.title}, continued", 2))
            elif at and not isinstance(sheet.blocks[at - 1], Heading):
                self._tab.start_block()
            if isinstance(block, Table):
                self._taken, self._table_row = _is_long(block), self._tab.row
                lay_table(self._tab, block, self.exhibit.name)
                self._tab.row += 1
            else:
                lay_block(self._tab, block, self._chart_data)
        for mark, note in mark_notes(sheet):
            self._tab.prose(note, "note", mark)
        self._tab.prose(source_note(sheet), "note")
        self._tab.row += 1

    def _lay_title(self, title: str, subtitle: str, *, frozen: bool) -> None:
        before = self._tab.row
        if title != self.exhibit.title:
            self._tab.prose(title, "sheet")
            if frozen:
                self._tab.top = self._tab.row
        self._tab.prose(subtitle, "note")
        self._tab.row += self._tab.row > before


def lay_block(tab: Tab, block: Block, chart_data: Tab) -> None:
    if isinstance(block, Heading):
        tab.prose(block.text, "sheet")
    elif isinstance(block, Table):
        lay_table(tab, block)
    elif isinstance(block, Chart):
        lay_chart(tab, block, chart_data)
    elif isinstance(block, Paragraph):
        tab.prose(as_string(block.text))
    else:
        for item in block.items:
            tab.prose(as_string(item), mark="•")
    tab.row += 1


def narrative_tab(book: Book, document: Document, chart_data: Tab) -> Tab:
    tab = book.tab(document.narrative_title, document.narrative_title)
    tab.is_prose = True
    tab.prose(WORDS_STAND_STILL, "notice")
    tab.row += 1
    previous = None
    for block in document.narrative:
        if not isinstance(previous, Heading):
            tab.start_block()
        lay_block(tab, block, chart_data)
        previous = block
    return tab
