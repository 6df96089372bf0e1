"""The workbook reads as a person's: names, short formulas, one down a column, headings in view."""

import functools
import re
import subprocess
import sys
from datetime import date
from itertools import pairwise

import pytest
from openpyxl.formula.translate import Translator
from support import FOLDERS, ROOT, bundled, copy_of, edit, given
from workbooks import formulas, homes, invented_document, named, opened

import lossrev
from lossrev import figures as fx
from lossrev.exhibits import Table, line
from lossrev.figures import Constant, Figure, Ledger
from lossrev.methods.off_age import factor_at
from lossrev.render.xlsx import render

ADDRESS = r"(?:'[^']+'!)?\$?[A-Z]{1,3}\$?\d+"
FUNCTIONS_OF_2016 = (
    "ABS AND AVERAGE COUNTIF DAY EOMONTH EXP HYPERLINK IF IFERROR INDEX INTERCEPT LN MATCH MAX MIN "
    "MONTH NA PRODUCT ROUND ROUNDDOWN ROUNDUP RSQ SLOPE SUM SUMPRODUCT TRIMMEAN YEAR"
)


def forty_years(scratch):
    """An invented study of forty years, with every optional range."""
    folder, years = copy_of("trusts/example", scratch), range(1985, 2025)
    for name in "large_claims", "treaties":
        (folder / "data" / f"{name}.csv").unlink()
    (folder / "selections.toml").unlink()
    edit(folder / "filing.toml", "# [variability]", "[variability]")
    edit(folder / "filing.toml", '"all_years", "latest_3"', '"all_years", "middle_8_of_10"')

    def cell(year, n):
        size = 3e6 * (1 + (year * 7 + n * 3) % 5 / 1000)
        return f"{year},{12 * n},{size * (1 - 0.85**n):.0f},{size * (1 - 0.6**n):.0f}"

    tables = {
        "triangles": ["origin,age,paid,incurred"]
        + [cell(year, n) for year in years for n in range(1, 2026 - year)],
        "years": ["origin,retention,expected,high_load,payroll_hundreds,premium"]
        + [f"{year},9000000,3000000,5%,1900000,4370000" for year in years],
        "factors": ["measure,age,factor", "incurred,480,1.001", "paid,480,1.010"],
        "payout": ["age,paid", *(f"{12 * n},{1 - 0.85**n:.4f}" for n in range(1, 45)), "540,1"],
        "prior_ultimates": ["as_of,origin,ultimate"]
        + [f"2023-12-31,{year},3000000" for year in years[:-1]],
    }
    for name, rows in tables.items():
        (folder / "data" / f"{name}.csv").write_text("\n".join(rows))
    return folder


def many_classes(scratch):
    script = ROOT / "benchmarks" / "class_filing.py"
    subprocess.run([sys.executable, script, "600", scratch / "classes"], check=True)
    return scratch / "classes"


LARGE = {"40 years": forty_years, "600 classes": many_classes}


@pytest.fixture(scope="module", params=[*FOLDERS, *LARGE])
def built(request, tmp_path_factory):
    """A document, and its workbook's formulas."""
    if request.param in LARGE:
        document = lossrev.load(LARGE[request.param](tmp_path_factory.mktemp("large")))._document
    else:
        document = bundled(request.param)._document
    return document, formulas(render(document))


def test_every_formula_is_one_that_a_person_would_type(built):
    faults = {
        "long": r"^.{301}",
        "a number": r"^=\(?-?[\d.]+\)?$",
        "a cell less itself": rf"(?<![\w$!*/^:])({ADDRESS}|[a-z]\w+)-\1(?![\w*/^])",
        "a SUM of products": r"SUM\([^()]*\*",
    }
    texts = {text for tab in built[1].values() for text in tab.values()}
    assert [
        (f, text) for f, sign in faults.items() for text in texts if re.search(sign, text)
    ] == []
    unquoted = re.sub(r"\"[^\"]*\"|'[^']*'", "", " ".join(texts))
    assert set(re.findall(r"([\w.]+)\(", unquoted)) <= set(FUNCTIONS_OF_2016.split())


def outline(expr):
    if isinstance(expr, Figure | Constant):
        return getattr(expr, "number", None)
    return type(expr), getattr(expr, "places", None), *map(outline, expr.args)


def test_like_figures_in_a_column_have_one_formula(built):
    """It can be filled down wherever its operands stand still, or run down their own columns."""
    document, tabs = built
    links = (re.fullmatch(r"='(.+)'!\$(\w+)\$(\d+)", f) for f in tabs["Figures"].values())
    places = [(link[1], link[2], int(link[3])) for link in links if link]
    at = dict(zip(places, document.graph, strict=True))
    pairs = filled = 0
    for (tab, column, row), upper in at.items():
        lower = at.get((tab, column, row + 1))
        texts = [tabs[tab].get((column, each)) for each in (row, row + 1)]
        if not lower or not all(texts) or upper.overrides or lower.overrides:
            continue
        if upper.carried and lower.carried and upper.places == lower.places:
            guards = [re.search(r"^=ROUND\(ROUND\(.*,(\d+)\),\d+\)$", text) for text in texts]
            assert len({guard and guard[1] for guard in guards}) == 1, texts
        if upper.label != lower.label or outline(upper.rule) != outline(lower.rule):
            continue
        assert texts[0].count("ROUND(") == texts[1].count("ROUND("), texts
        cells = [re.findall(ADDRESS, text) for text in texts]
        if len({re.sub(r"\$?[A-Z]{1,3}\$?\d+", "", text) for text in texts}) == 1:
            assert all(a.count("$") == 2 for a, b in zip(*cells, strict=True) if a == b), texts
        pairs += 1
        filled += Translator(texts[0], "A1").translate_formula("A2") == texts[1]
    assert filled >= 0.7 * pairs > 0


def test_a_column_is_anchored_and_guarded_as_a_whole():
    book = Ledger()
    loads = [book.factor(f"load_{n}", "Load", given(n)) for n in ("1.001", "1.5")]
    amounts = [book.dollars(f"amount_{n}", "Amount", given(n)) for n in (400, 500, 600)]
    lines = [
        line(
            "Year",
            amount,
            book.dollars(f"loaded_{at}", "Loaded", amount * loads[0], carried=True),  # 500.5
            book.dollars(f"so_far_{at}", "So far", fx.total([loads[1], *amounts[: at + 1]])),
        )
        for at, amount in enumerate(amounts)
    ]
    table = Table("", ["", "A", "B", "C"], [line("Loads", *loads), *lines])
    tab = formulas(render(invented_document(book, table)))["Exhibit A"]
    assert [tab["D", row] for row in (5, 6, 7)] == [
        f"=ROUND(ROUND(C{row}*$C$4,7),0)" for row in (5, 6, 7)
    ]
    assert [tab["E", row] for row in (6, 7)] == ["=SUM($D$4,$C$5:C6)", "=SUM($D$4,$C$5:C7)"]


def test_a_comparison_of_factors_keeps_its_places_under_one_of_billions():
    book = Ledger()
    premium = book.dollars("premium", "Premium", given("25000000000.25"))
    factor = book.factor("factor", "Factor", given("1.0004"))
    for each in premium, factor:
        book.number(f"{each.id}_is_over", "Is over", fx.where(each - 1 > 0, 1, 0))
    cells = homes(opened(render(invented_document(book))))
    assert cells["premium_is_over"].value.endswith("-1,3)>0,1,0)")
    assert cells["factor_is_over"].value.endswith("-1,10)>0,1,0)")


def test_a_column_reads_down_another_even_where_a_figure_has_its_home_elsewhere():
    book = Ledger()
    counts = [book.number(f"count_{n}", "Count", given(n)) for n in (7, 8, 9)]
    doubles = [book.number(f"double_{at}", "Double", count * 2) for at, count in enumerate(counts)]
    tables = [
        Table("", ["Year", "Count"], [line("Year", each) for each in column])
        for column in (counts[-1:], counts, doubles)
    ]
    cells = homes(opened(render(invented_document(book, *tables))))
    assert [cells[each.id].coordinate for each in counts] == ["C7", "C8", "C4"]
    assert [cells[each.id].value for each in doubles] == ["=C7*2", "=C8*2", "=C9*2"]


def test_an_interpolation_shows_its_steps_and_a_fixed_age_is_a_direct_reference():
    book = Ledger()
    listed = {12: "2.000", 24: "1.250", 36: "1.000"}
    factors = {age: book.factor(f"at_{age}", "Factor", given(f)) for age, f in listed.items()}
    age = book.number("age", "Age", given(18))
    for name, at in ("read", age), ("fixed", Constant(24)), ("past", Constant(48)):
        book.factor(name, name, factor_at(at, factors, "share_developed", "the factors"))
    content = render(invented_document(book))
    cells = homes(opened(content))
    assert cells["read"].value.startswith("='Interpolation'!")
    assert cells["fixed"].value == f"={cells['at_24'].coordinate}"
    assert cells["past"].value == f"={cells['at_36'].coordinate}"
    rows = opened(content, stored=True)["Interpolation"].iter_rows(min_col=2, values_only=True)
    halfway = pytest.approx(1 / 0.65)  # between 50% and 80% developed
    assert ("read", 18, 1, 12, 24, 2, 1.25, halfway, None, 12, 2) in rows


def test_the_months_between_a_date_and_itself_are_no_formula():
    book = Ledger()
    day = book.date("day", "Day", given(fx.to_serial(date(2024, 2, 29))))
    book.number("months", "Months", fx.months_between(day, day))
    assert homes(opened(render(invented_document(book))))["months"].value == 0


@functools.cache
def workbook(name):
    return opened(render(bundled(name)._document))


@pytest.mark.parametrize("name", FOLDERS)
def test_settings_and_switches_are_named_cells_that_formulas_use(name):
    book, graph = workbook(name), bundled(name)._document.graph
    tab, cells = book["Assumptions"], homes(book)
    texts = (cell.value for each in book for row in each for cell in row if cell.data_type == "f")
    used = set(re.findall(r"\w+", " ".join(texts)))
    assert all(re.fullmatch(r"[a-z]{3}[a-z0-9]*(_[a-z0-9]+)+", each) for each in book.defined_names)
    for figure in graph:
        if figure.source and figure.source.file == "filing.toml":
            assert named(book, figure.id.replace(".", "_")) is cells[figure.id]
            assert cells[figure.id].parent is tab
            assert figure.id.replace(".", "_") in used
    departures = {override.departure for figure in graph for override in figure.overrides}
    switches = [each for each in book.defined_names if each.startswith("use_")]
    checked = {str(v.sqref): v.formula1 for v in tab.data_validations.dataValidation}
    assert checked == {named(book, each).coordinate: '"On,Off"' for each in switches}
    assert len(switches) == len(departures)
    words = {cell.value for row in tab for cell in row}
    assert {text for each in departures for text in (each.title, each.reason)} <= words


@pytest.mark.parametrize("name", FOLDERS)
def test_a_long_tab_is_one_table_under_frozen_headings_and_the_contents_link_to_each(name):
    book, document = workbook(name), bundled(name)._document
    links = " ".join(str(cell.value) for cell in book["Contents"]["B"])
    assert set(re.findall("#'(.*?)'!", links)) == set(book.sheetnames) - {"Contents"}
    captions = tuple(exhibit.caption for exhibit in document.exhibits)
    for tab in (tab for tab in book if tab.title.startswith(captions)):
        rows = [cell.row for cell in tab["B"] if cell.fill.fgColor.rgb == "FFE8EDF3"]
        tables = [b for a, b in pairwise([0, *rows]) if b > a + 1]  # where headings start
        frozen = [row for row in tables if row < tab[tab.freeze_panes].row]
        assert not frozen or frozen == tables == tables[:1], tab.title
        assert frozen or tab.max_row < 150, tab.title
