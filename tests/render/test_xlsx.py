"""What the workbook holds, read without recalculating it."""

import functools
import io
import re
import zipfile
from decimal import Decimal
from xml.etree import ElementTree

import pytest
from support import bundled, given
from workbooks import differences, homes, invented_document, named, opened, values

from lossrev.exhibits import (
    Bullets,
    Chart,
    Column,
    Exhibit,
    Heading,
    Paragraph,
    Series,
    Sheet,
    Table,
    change,
    labelled,
    line,
)
from lossrev.figures import (
    Constant,
    Departure,
    InputError,
    Kind,
    Ledger,
    Override,
    Solved,
    Source,
    average,
    settle,
)
from lossrev.render.xlsx import render, writing

BLUE = "FF0000FF"


@functools.cache
def built(name):
    content = render(bundled(name)._document)
    return content, opened(content)


def rows(tab):
    filled = ([cell for cell in row if cell is not None] for row in tab.iter_rows(values_only=True))
    return [row for row in filled if row]


def listing(*figures):
    return Table("", ["Item", "Value"], [labelled(figure) for figure in figures])


def select(figure, replacement, kind=Kind.SELECTED, reason="Judgment."):
    departure = Departure(kind, "choice", "A choice", reason, Source("selections.toml"))
    figure.overrides += (Override(departure, replacement, departure.source),)


@pytest.mark.parametrize("name", ["2008", "example"])
def test_only_inputs_and_solved_values_are_constants(name):
    cells = homes(built(name)[1])
    assert list(cells) == list(bundled(name))
    for figure in bundled(name).values():
        cell = cells[figure.id]
        typed = figure.kind is Kind.INPUT or isinstance(figure.rule, Solved)
        fixed = figure.kind is Kind.COMPUTED and not figure.operands
        assert (cell.data_type != "f") == typed or fixed, figure.id
        assert (cell.font.color is not None and cell.font.color.rgb == BLUE) == typed, figure.id
        if figure.carried and figure.operands and not figure.override:
            assert re.fullmatch(rf"=ROUND\(.*,{figure.places}\)", cell.value), figure.id


def test_formulas_store_their_values_for_previews():
    assert differences(values(built("example")[0]), bundled("example").values()) == {}


def test_it_opens_on_the_answer_and_has_a_tab_for_each_exhibit():
    book, document = built("2008")[1], bundled("2008")._document
    captions = [exhibit.caption for exhibit in document.exhibits]
    stems = list(dict.fromkeys(name.split("-")[0] for name in book.sheetnames if "(" not in name))
    front = ["Overview", "Contents", "Assumptions", document.narrative_title]
    assert stems[: len(front) + len(captions)] == front + captions
    assert (book.active.title, book.sheetnames[-1]) == ("Overview", "Figures")
    assert [document.notice] in rows(book.active)
    assert "do not follow edits" in rows(book[document.narrative_title])[1][0]
    assert homes(book)["summary.total_change"].parent.title == "Exhibit A"
    assert all(tab.freeze_panes and tab.sheet_properties.pageSetUpPr.fitToPage for tab in book)
    assert book["Exhibit BB-4"].page_setup.orientation == "landscape"


def test_the_same_inputs_give_the_same_bytes():
    content = built("example")[0]
    assert render(bundled("example")._document) == content
    with zipfile.ZipFile(io.BytesIO(content)) as package:  # and on any day
        assert {entry.date_time[0] for entry in package.infolist()} == {1980}
        assert set(re.findall(rb">(\d{4})-", package.read("docProps/core.xml"))) == {b"2000"}


def test_a_figure_has_one_home_and_formulas_read_their_own_table():
    book = Ledger()
    factor = book.within("", exhibit="B").factor("factor", "Factor", given("1.250"))
    here = book.within("", exhibit="A")
    amounts = [here.dollars(f"amount_{n}", "Amount", given(n)) for n in (100, 300)]
    developed = here.dollars("developed", "Developed", average(amounts) * factor, carried=True)
    here.percent("unseen", "Unseen", developed / 1000)
    exhibits = [
        Exhibit("A", "First", [Sheet("First", [listing(*amounts, factor, developed)])]),
        Exhibit("B", "Second", [Sheet("Second", [listing(factor)])]),
    ]
    workbook = opened(render(invented_document(book, exhibits=exhibits)))
    assert rows(workbook["Exhibit A"])[2:6] == [
        ["Amount", 100],
        ["Amount", 300],
        ["Factor", "='Exhibit B'!C4"],
        ["Developed", "=ROUND(AVERAGE(C4:C5)*C6,0)"],
    ]
    assert ["Unseen", "unseen", "='Exhibit A'!C7/1000"] in rows(workbook["Workings"])
    formats = {id: cell.number_format for id, cell in homes(workbook).items()}
    assert [formats[id] for id in ("factor", "developed", "unseen")] == [
        "0.000",
        "#,##0",
        "#,##0.0%",
    ]


def test_an_override_is_marked_and_falls_back_through_its_switches():
    book = Ledger()
    base = book.factor("base", "Base", given("0"))
    trend = book.factor("trend", "Trend", base + 1)
    ratio = book.factor("ratio", "Ratio", 1 / base)
    select(trend, Constant(Decimal("1.035")))
    select(ratio, Constant(2), reason="Nothing to divide by.")
    select(ratio, trend * 3, Kind.SET)
    content = render(invented_document(book, listing(base, trend, ratio)))
    workbook = opened(content)
    cell = homes(workbook)["trend"]
    assert cell.value == '=IF(use_selection_choice="On",selected_trend,C4+1)'
    assert cell.number_format[:2] == '"S'
    assert homes(workbook)["ratio"].value == (
        '=IF(use_what_if_choice="On",what_if_ratio,'
        'IF(use_selection_choice_2="On",selected_ratio,1/C4))'
    )
    value = named(workbook, "selected_trend")
    assert (value.value, value.font.color.rgb) == (1.035, BLUE)
    assert named(workbook, "what_if_ratio").value == "='Exhibit A'!C5*3"
    stored = rows(opened(content, stored=True)["Assumptions"])
    assert ["Nothing to divide by."] in stored
    assert ["Ratio", 2, "no value", 3.105, "selected_ratio", "Exhibit A"] in stored
    assert ["Ratio", 3.105, 2, 3.105, "what_if_ratio", "Exhibit A"] in stored
    marks = {
        rule.formula[0]: rule.dxf.numFmt.formatCode[:2]
        for rule in workbook["Exhibit A"].conditional_formatting["C6"]
    }
    assert marks == {
        'AND(use_selection_choice_2<>"On",use_what_if_choice<>"On")': "0.",
        'use_what_if_choice<>"On"': '"S',
    }


def test_a_factor_worded_as_a_change_follows_edits():
    book = Ledger()
    factor = book.factor("factor", "Factor", given("0.936"))
    settle(book)
    table = Table("", ["Item", "Change"], [line("Change", change(factor))])
    cell = opened(render(invented_document(book, listing(factor), table)))["Exhibit A"]["C7"]
    assert (cell.value, cell.number_format[0]) == ("=ROUND(C4,3)-1", "+")


def test_a_long_table_has_a_tab_with_its_headings_frozen_and_repeated():
    book = Ledger()
    figures = [book.number(f"n{n}", f"Line {n}", given(n)) for n in range(100)]
    blocks = listing(figures[0]), listing(*figures[1:]), listing(figures[0])
    workbook = opened(render(invented_document(book, *blocks)))
    assert workbook.sheetnames[3:6] == ["Exhibit A", "Exhibit A (2)", "Exhibit A (3)"]
    tab, first = workbook["Exhibit A (2)"], homes(workbook)["n1"]
    assert first.parent is tab
    assert (tab.freeze_panes, tab.print_title_rows) == (f"A{first.row}", f"$1:${first.row - 1}")


def test_the_banner_is_on_every_tab_and_every_printed_page():
    book = Ledger()
    book.factor("factor", "Factor", given(1))
    banner = "What-if: factor set to 1"
    for tab in opened(render(invented_document(book, banner=banner))):
        assert rows(tab)[1] == [banner]
        assert int(tab.print_title_rows.split("$")[-1]) >= 2
        assert banner in tab.oddHeader.center.text


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "{=SUM(A1)}",
        "<r><t>x</t></r>",
        '<script> {{ 1 }} #read("x") $ _ &P',
        "https://example.com",
        "Sheet1!$A$1",
        "007",
    ],
)
def test_users_text_stays_text(text):
    book = Ledger()
    figure = book.within("", text).factor("factor", text, given(1))
    select(figure, Constant(2), reason=text)
    blocks = [
        Table(text, [Column(text, text), Column(text, text)], [line(text, figure)], notes=[text]),
        Chart(text, text, text, [Series(text, "bars", [(text, figure)])]),
        Heading(text),
        Paragraph(text),
        Bullets([text]),
    ]
    facts = {"title": text, "banner": text, "notice": text, "cover": [(text, text)]}
    content = render(invented_document(book, *blocks, **facts))
    cells = [cell for tab in opened(content) for row in tab.iter_rows() for cell in row]
    typed = [cell for cell in cells if cell.value == text]
    assert len(typed) > 20
    assert {(cell.data_type, cell.hyperlink) for cell in typed} == {("s", None)}
    assert not [cell for cell in cells if cell.data_type == "f" and text in cell.value]
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        sources = re.findall("<c:f>(.*?)</c:f>", package.read("xl/charts/chart1.xml").decode())
    assert {source.split("!")[0] for source in sources} == {"'Chart data'"}


def test_awkward_names_and_long_texts_stay_inside_excels_limits():
    book = Ledger()
    figure = book.factor("factor", "Bell \x07", given(1))
    words = "R&D \x0b" * 8000
    names = ["History", "Figures", "Table [1]: a/b, with a name that runs on", "Board's review'"]
    chart = Chart("\x07", "\x07", "\x07", [Series("\x07", "bars", [("\x07", figure)])])
    sheets = [Sheet("Long", [listing(figure), Paragraph(words), chart])]
    exhibits = [Exhibit(name, "Awkward", sheets) for name in names]
    content = render(invented_document(book, exhibits=exhibits, title="&" * 300, banner=words))
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        parts = [ElementTree.fromstring(package.read(name)) for name in package.namelist()]
    headers = [header.text for part in parts for header in part.findall(".//{*}oddHeader")]
    workbook = opened(content)
    assert len(headers) == len(workbook.sheetnames)
    assert max(map(len, headers)) <= 255
    assert workbook.sheetnames[3:7] == [
        "History (2)", "Figures (2)", "Table 1 a b, with a name that r", "Board's review",
    ]  # fmt: skip
    tab = workbook["Board's review"]
    assert max(row.height or 0 for row in tab.row_dimensions.values()) <= 409
    assert sum(str(row[0]).count("R&D") for row in rows(tab)[2:]) == 8000


def test_every_style_of_chart_is_drawn_from_live_cells():
    book = Ledger()
    up, down = book.percent("up", "Up", given("0.02")), book.percent("down", "Down", given("-0.05"))
    net = book.percent("net", "Net", up + down)
    named, placed = [("Up", up), ("Down", down), ("Net", net)], [(1, up), (2, down)]
    series = [Series("s", style, named) for style in ("steps", "bars", "stack", "swings", "line")]
    series += [Series("s", style, placed) for style in ("dots", "curve", "marks")]
    charts = [Chart("Chart", "x", "y", [each]) for each in series]
    content = render(invented_document(book, listing(up, down, net), *charts))
    assert len(opened(content)["Exhibit A"]._charts) == len(charts)
    assert ["Up", "='Exhibit A'!C4"] in rows(opened(content)["Chart data"])
    # The fall from 2% to -3% crosses zero: nothing clear, 2% above and 3% below.
    assert ["Down", 0, 0.02, -0.03] in rows(opened(content, stored=True)["Chart data"])


def test_more_rows_than_excel_has_are_refused(monkeypatch):
    monkeypatch.setattr(writing, "_MOST_ROWS", 50)
    book = Ledger()
    for n in range(60):
        book.number(f"n{n}", "Line", given(n))
    with pytest.raises(InputError, match=r"filing\.xlsx.*rows.*--format html,pdf"):
        render(invented_document(book))
