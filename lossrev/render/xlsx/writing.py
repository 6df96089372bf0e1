"""Writing the planned tabs with XlsxWriter."""

import io
from datetime import UTC, datetime
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from lossrev.exhibits import Document
from lossrev.figures import Source, refusal
from lossrev.render.xlsx.charts import CHART_ROWS, draw
from lossrev.render.xlsx.checks import STALE
from lossrev.render.xlsx.looks import ALARM, FONT, THROWN, Look
from lossrev.render.xlsx.pages import MARGINS, ROW_HEIGHT, Page, pixels
from lossrev.render.xlsx.switches import OFF, ON
from lossrev.render.xlsx.tabs import FIRST, Content, Formula, Link, Spot, Tab

_MOST_ROWS = 1_048_576
_LONGEST_TEXT = 32_767
_LONGEST_LINK = 100
_WIDEST_CHART = 760  # pixels
_WIDEST_FROZEN = 60  # characters
_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # so that the same inputs give the same bytes


class _Sheet(Worksheet):  # type: ignore[misc]
    """Spares XlsxWriter two searches that it makes for every cell."""

    def _escape_attributes(self, attribute: Any) -> Any:
        plain = type(attribute) is int or (type(attribute) is str and attribute.isalnum())
        return attribute if plain else super()._escape_attributes(attribute)

    def _prepare_formula(self, formula: str, *_: object) -> str:
        """No function of ours is one of those, newer than Excel 2007, that need a prefix."""
        return formula.removeprefix("=")


class Writer:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._file = io.BytesIO()
        self._book = Workbook(self._file, {"in_memory": True, "default_format_properties": FONT})
        self._book.set_properties({"title": _one_line(document.title, 250), "created": _NO_DATE})
        self._book.set_size(1360, 820)
        self._book.set_tab_ratio(80)
        self._formats: dict[Look, Any] = {}
        self._alarm = self._book.add_format(ALARM)

    def close(self) -> bytes:
        self._book.close()
        return self._file.getvalue()

    def format(self, look: Look) -> Any:
        if look not in self._formats:
            self._formats[look] = self._book.add_format(look.properties)
        return self._formats[look]

    def write(self, tab: Tab) -> Any:
        """Add the tab, and return XlsxWriter's worksheet."""
        if tab.row > _MOST_ROWS:
            cause = f"the tab {tab.name} needs {tab.row:,} rows, and Excel has {_MOST_ROWS:,}"
            raise refusal(Source("filing.xlsx"), f"{cause}; build with --format html,pdf")
        sheet, page = self._book.add_worksheet(tab.name, _Sheet), Page(tab)
        for column, width in enumerate(page.widths):
            sheet.set_column_pixels(column, column, pixels(width))
        sheet.set_default_row(ROW_HEIGHT)
        for row, height in page.heights.items():
            sheet.set_row(row, height)
        for row, column in tab.spans:
            if (last := page.last_column(row, column)) > column:
                sheet.merge_range(
                    row, column, row, last, "", self.format(tab.cells[row, column][1])
                )
        for (row, column), (content, look) in tab.cells.items():
            self.write_cell(sheet, row, column, content, look)
        width = min(sum(map(pixels, page.widths[FIRST:])) - 4, _WIDEST_CHART)
        for row, drawing in tab.drawings.items():
            chart = draw(self._book, drawing, width, int(CHART_ROWS * ROW_HEIGHT * 4 / 3) - 4)
            sheet.insert_chart(row, FIRST, chart, {"object_position": 2})
        for check, shown in tab.checks:
            rule = f'=LEFT({check.cell},{len(STALE)})="{STALE}"'
            options = {"type": "formula", "criteria": rule, "format": self._alarm}
            sheet.conditional_format(shown.cell, options)
        self._add_switches(sheet, tab)
        self._set_up(sheet, tab, page)
        return sheet

    def _add_switches(self, sheet: Any, tab: Tab) -> None:
        for name, spot in tab.names.items():
            self._book.define_name(name, f"={spot.absolute}")
        for spot in tab.switches:
            choice = {"validate": "list", "source": [ON, OFF], "ignore_blank": False}
            sheet.data_validation(spot.cell, choice | {"error_message": f"Choose {ON} or {OFF}."})
        for spot, rule, number in tab.restyled:
            style = self._book.add_format(THROWN | ({"num_format": number} if number else {}))
            options = {"type": "formula", "criteria": rule, "format": style, "stop_if_true": True}
            sheet.conditional_format(spot.cell, options)

    def write_cell(self, sheet: Any, row: int, column: int, content: Content, look: Look) -> None:
        if isinstance(content, Link):
            content, look = hyperlink(content.to, content.text), look._replace(ink="link")
        style = self.format(look)
        if isinstance(content, Formula):
            sheet.write_formula(row, column, content.text, style, content.stored)
        elif isinstance(content, float):
            sheet.write_number(row, column, content, style)
        elif not isinstance(content, str) or not content:
            sheet.write_blank(row, column, None, style)
        else:
            sheet.write_string(row, column, content[:_LONGEST_TEXT], style)

    def _set_up(self, sheet: Any, tab: Tab, page: Page) -> None:
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})  # years and class codes
        labels_stay = page.landscape and sum(page.widths[: FIRST + 1]) < _WIDEST_FROZEN
        sheet.freeze_panes(tab.top, FIRST + 1 if labels_stay else 0)
        sheet.set_paper(1)
        if page.landscape:
            sheet.set_landscape()
        sheet.set_margins(**MARGINS)
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0, tab.top - 1)  # the banner is among them
        sheet.set_h_pagebreaks(page.breaks())
        title, banner = _in_margin(self._document.title), _in_margin(self._document.banner)
        sheet.set_header(f"&C&8&B{banner}" if banner else f'&L&8&"Arial,Regular"{title}&R&8&A')
        version = f"Version of the inputs: {self._document.version}"
        sheet.set_footer(f"&L&8{version}&R&8Page &P of &N")


def hyperlink(to: Spot, text: str) -> Formula:
    """As a formula, since a tab holds only 65,530 links of the other kind."""
    label = text[:_LONGEST_LINK].replace('"', '""')
    return Formula(f'=HYPERLINK("#{to.tab.prefix}{to.cell}","{label}")', text[:_LONGEST_LINK])


def _in_margin(text: str) -> str:
    """A page header holds 255 characters, and & starts a code in it."""
    return _one_line(text, 110).replace("&", "&&")


def _one_line(text: str, longest: int) -> str:
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return line if len(line) <= longest else f"{line[: longest - 1]}…"
