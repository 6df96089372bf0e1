"""Finding a table on a working tab. Every file here is invented."""

import csv
import io

import pytest
import xlsxwriter
from pytest import approx
from support import CASES, copy_of, run
from tables.working_tabs import working_tab

import lossrev
from lossrev.figures import InputError, Problems
from lossrev.tables import DATE, NAME, NUMBER, WHOLE, Layout, Reading
from lossrev.tables.cell_range import CellRange
from lossrev.tables.headers import SOLE
from lossrev.tables.reader import parse_table

CELL = {"origin": WHOLE, "age": WHOLE}
WAGES = Layout("wages", {"year": WHOLE}, {"wage": NUMBER})
GROUPS = Layout("groups", {"group": NAME, "year": WHOLE}, {"payroll": NUMBER})
PAID = "Year,12,24\n2005,100,150\n2006,110\n"
INCURRED = "Year,12,24\n2005,200,240\n2006,210\n"


def reserve(result):
    assert result.status == 0, result.err
    return float(list(csv.DictReader(io.StringIO(result.out)))[-1]["reserve"])


@pytest.mark.parametrize(
    ("command", "right", "said"),
    [
        ("links_below.xlsx", 4276.57, "read A5:E9 ('Paid losses ($000s)'); left out A13:E18"),
        ("notes_below.xlsx", 4276.57, "read A1:E5"),
        ("transposed.xlsx", 4276.57, ""),
        ("schedule_p.xlsx", 4276.57, ""),
        ("paid_above_incurred.xlsx --measure paid", 4276.57, "left out A9:E13 ('Incurred')"),
        ("paid_above_incurred.xlsx --measure incurred", 3990.74, "left out A2:E6 ('Paid')"),
        ("paid_above_incurred.xlsx --range A9:E13", 3990.74, "read A9:E13"),
        ("prior_row.csv", 3307.86, "line 2: the row 'Prior' is left out"),
        ("side_by_side.xlsx --measure paid", 2591.62, "read G2:K6 ('Paid')"),
        ("scratch_above.xlsx", 39789.28, "left out C2:E2"),
        ("last_age_current.csv", 3169.61, "warning: "),
    ],
)
def test_a_working_tab_gives_its_reserve_and_says_what_it_read(command, right, said):
    file, *flags = command.split()
    result = run("develop", CASES / "triangles" / file, *flags, "--csv")
    assert reserve(result) == approx(right, abs=0.005)
    assert said in result.err if said else not result.err


def read(content, layout, **settings):
    problems = Problems()
    content = content.encode() if isinstance(content, str) else content
    table = parse_table(content, "t", layout, Reading(**settings), problems)
    problems.raise_any()
    return table


def amounts(content, *measures, **settings):
    layout = Layout("triangles", CELL, dict.fromkeys(measures, NUMBER), ages="months")
    table = read(content, layout, **settings)
    return [{(r.key("origin"), r.key("age")): r.key(m) for r in table} for m in measures]


def said(table):
    return "\n".join(map(str, [*table.problems.notes, *table.problems.warnings]))


def test_any_layout_gives_the_clean_triangle_or_a_refusal():
    refused = 0
    for seed in (*range(300), 20622, 21098, 22699):
        tab = working_tab(seed)
        try:
            found = amounts(tab.content, *(tab.amounts if len(tab.amounts) > 1 else [SOLE]))
        except InputError:
            refused += 1
        else:
            assert found == list(tab.amounts.values()), (seed, tab.layout)
    assert refused < 15


BOTH = [
    {(2005, 12): 100, (2005, 24): 150, (2006, 12): 110},
    {(2005, 12): 200, (2005, 24): 240, (2006, 12): 210},
]


@pytest.mark.parametrize(
    "text",
    [
        "Year,12,24\nPaid\n2005,100,150\n2006,110\nIncurred\n2005,200,240\n2006,210\n",
        ",Paid,,Reported,\nYear,12,24,12,24\n2005,100,150,200,240\n2006,110,,210,\n",
        ",12,,24,\nYear,Paid,Incurred,Paid,Incurred\n2005,100,200,150,240\n2006,110,210,,\n",
        "Paid,12,24\n2005,100,150\n2006,110\n\nIncurred,12,24\n2005,200,240\n2006,210\n",
        f"Paid and incurred losses\nPaid\n{PAID}\nPaid to incurred\nYear,12,24\n2005,50%,63%\n"
        f"2006,52%\n\nIncremental paid\nYear,12,24\n2005,100,50\n2006,110\n\nIncurred\n{INCURRED}",
        "year,measure,12,24\n2005,paid,100,150\n,incurred,200,240\n2006,paid,110\n,incurred,210\n",
        "Accident,Age in,Losses,\nyear,months,Paid,Incurred\n(1),(2),(3),(4)\n2005,12,100,200\n"
        "2005,24,150,240\n2006,12,110,210\n",
    ],
)  # fmt: skip
def test_the_ways_a_sheet_holds_paid_and_incurred(text):
    assert amounts(text, "paid", "incurred") == BOTH


def workbook(hidden=(), **sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "strings_to_numbers": True}) as book:
        for name, text in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(csv.reader(io.StringIO(text))):
                sheet.write_row(line, 0, row)
            if name in hidden:
                sheet.hide()
    return content.getvalue()


def test_a_sheets_name_is_its_title_and_no_sheet_is_passed_over_in_silence():
    content = workbook(["Old"], Cover="Trust", Paid=PAID, Incurred=INCURRED, Old=PAID)
    assert amounts(content, "paid", "incurred") == BOTH
    table = read(content, Layout("t", CELL, {"incurred": NUMBER}, ages="months"))
    assert str(table.rows[1]["incurred"].source) == "t [Incurred] line 2, column 24"
    assert "left out the sheets 'Paid', 'Old' (hidden)" in said(table)


def test_a_cell_of_a_transposed_triangle_is_traced_to_its_own_line():
    layout = Layout("t", CELL, {"paid": NUMBER}, ages="months")
    table = read("Age,2005,2006\n12,100,110\n24,150\n", layout)
    assert str(table.one(origin=2005, age=24)["paid"].source) == "t line 3, column 2005"


def test_valuations_down_the_side_are_told_from_origins_by_the_shape():
    assert amounts(",2005,2006\n2005,100\n2006,150,110\n", "paid") == BOTH[:1]
    assert amounts(",2005,2006\n2005,100,150\n2006,0,110\n", "paid") == BOTH[:1]


@pytest.fixture
def develop(tmp_path):
    def command(text, *flags):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return run("develop", tmp_path / "t.csv", *flags, "--csv")

    return command


def test_each_way_that_a_refusal_advises_gives_the_right_table(develop):
    text = f"Paid medical\n{PAID}\nPaid indemnity\n{INCURRED}"
    message = develop(text, "--measure", "paid").err
    assert '--measure "Paid medical" or "Paid indemnity"' in message
    assert "--range A2:C4 or A7:C9" in message
    assert reserve(develop(text, "--measure", "paid indemnity")) == approx(210 * 0.2)
    assert reserve(develop(text, "--range", "A2:C4")) == approx(110 * 0.5)
    rows = list(csv.DictReader(io.StringIO(develop(text, "--by", "part").out)))
    totals = {row["part"]: float(row["reserve"]) for row in rows if row["origin"] == "total"}
    assert totals == approx({"Paid medical": 55, "Paid indemnity": 42})


SCHEDULE_P = """\
SCHEDULE P - PART 3D
Years in Which Losses Were Incurred,CUMULATIVE PAID NET LOSSES REPORTED AT YEAR END,,11,12
,1,2
,2005,2006,Claims Closed With Payment,Without
1. Prior,000,70,9,9
2. 2005,100,150,4,1
3. 2006,XXX,110,3,2
,,12. Totals,16,12
"""


@pytest.mark.parametrize(
    "text",
    [
        SCHEDULE_P,
        f"{INCURRED}Incurred\n\n{PAID}Paid\n",
        f"Incurred but not reported\n{PAID}\nReported\n{INCURRED}\nPayments\n{PAID}",
        ",Year,12,24\nPaid,2005,100,150\n,2006,110\n\n,Year,12,24\nIncurred,2005,2,3\n,2006,2\n",
        "From,To,12,24+\n2005-01-01,2005-12-31,100,150\n2006-01-01,2006-12-31,110\n",
        "AY,Months,,Ultimate\n,12,24 (a)\nAY05,100,150,150\nAY06 (b),110,,165\n",
        "Year,0-12,12-24\n2005,100,50\n2006,110\n",
        "Year,1-12 months,13-24 months\n2005,100,50\n2006,110\n",
        "Cumulative paid\nYear,0-12,12-24\n2005,100,150\n2006,110\n",
        "$000,2005,2006\n2005,100\n2006,150,110\n",
        "Accident year,2005,2006\nAt end of year,100,110\nOne year later,150\n",
    ],
)
def test_more_ways_that_paid_losses_are_set_out(text):
    assert amounts(text, "paid") == BOTH[:1]


def test_later_ages_may_stand_beside_the_earlier():
    text = "Year,12,24,,Year,36,48\n2005,1,2,,2005,3,4\n2006,1,2,,2006,3\n"
    assert len(amounts(text, "paid")[0]) == 7


def test_a_bare_title_is_not_preferred_to_a_fuller_one(develop):
    result = develop(f"Cumulative paid losses\n{PAID}\nPaid\n{INCURRED}", "--measure", "paid")
    assert result.status and "2 tables could be meant" in result.err
    assert '--measure "Cumulative paid losses",' in result.err


def test_the_rest_of_a_table_is_never_left_out_in_silence():
    later = "Year,36,48\n2005,160,170\n"
    paid = Layout("t", CELL, {"paid": NUMBER}, ages="months")
    assert "may be the rest" in said(read(workbook(Paid=PAID, More=later), paid))
    with pytest.raises(InputError, match=r"parts of one table: put those[^-]*$"):
        read(workbook(Paid=PAID, Paid2="Paid\n" + later), paid)
    sheets = workbook(Wages="year,wage\n2001,5\n", Page2="year,wage\n2002,6\n")
    assert "has the columns" in str(read(sheets, WAGES, table="wages").problems.warnings)


def test_each_state_may_have_a_sheet_or_a_heading_over_its_tables(tmp_path):
    both = f"Paid\n{PAID}\nIncurred\n{INCURRED}"
    for content in workbook(NY=both, NJ=both), f"NY\n{both}\nNJ\n{both}".encode():
        (tmp_path / "t").write_bytes(content)
        frame = lossrev.develop(tmp_path / "t", measure="incurred", by="state").to_frame()
        totals = frame.filter(origin="total").select("state", "reserve").rows()
        assert totals == [("NY", approx(42)), ("NJ", approx(42))]


def test_a_title_that_contradicts_the_measure_is_warned_of(develop):
    assert "is titled 'Incurred'" in develop(f"Incurred\n{PAID}", "--measure", "paid").err


@pytest.mark.parametrize("label", ["2O07", "2007 est.", "Current", ""])
def test_a_last_row_that_may_be_an_origin_is_never_left_out(develop, label):
    result = develop(f"{PAID}{label},120\n")
    assert result.status and "line 4" in result.err


def test_an_origin_that_lies_apart_from_its_triangle_is_warned_of(develop):
    result = develop(f"{PAID}\nFund,Amount\n2007,120\n")
    assert "warning: " in result.err and "line 6: 2007 is left out" in result.err


def test_a_total_may_include_the_prior_row(develop):
    text = "Year,12,24\n2004 & prior,7,9\n2005,100,150\n2006,110\nTotal,217,159\n"
    assert reserve(develop(text)) == approx(55)


def test_rate_histories_under_titles_are_never_compounded(tmp_path):
    path = tmp_path / "rates.csv"
    path.write_text("date,change\nEast\n2019-07-01,5%\nWest\n2019-10-01,10%\n", "utf-8")
    flags = ("onlevel", path, "--year", 2018, "--basis", "policy", "--csv")
    assert "--by NAME" in run(*flags).err
    rows = csv.DictReader(io.StringIO(run(*flags, "--by", "region").out))
    assert {row["region"]: row["factor"] for row in rows} == {"East": "1.05", "West": "1.1"}


@pytest.mark.parametrize(
    ("text", "remark"),
    [
        ("year,wage\n2001,5\n2002,6\nAverage,5.5\n", "left out A4:B4 ('Average')"),
        ("year,wage,,year,claims\n2001,5,,2001,70\n2002,6,,2002,80\n", "left out"),
        ("year,claims\n2001,70\n\nyear,wage\n2001,5\n2002,6\n", "read A4:B6; left out"),
        ("year,wage\n2001,5\n2002,6\n\nyear,claims\n2003,70\n", "header of another table"),
        ("year,wage\nActual\n2001,5\nEstimated\n2002,6\n", "read A1:B5"),
        ("Wages\nyear,wage\n2001,5\nPage 1\n\nWages (cont.)\nyear,wage\n2002,6\n", "read A2:B8"),
        ("Payroll\nyear,wage\n2001,50\n\nWages\nyear,wage\n2001,5\n2002,6\n", "left out A2:B3"),
        ("year,wage,claims\n2001,5,70\n2002,6,80\n", "left out the column 'claims'"),
    ],
)  # fmt: skip
def test_a_folders_table_is_found_among_others(text, remark):
    table = read(text, WAGES, table="wages")
    assert {row.key("year"): row.key("wage") for row in table} == {2001: 5, 2002: 6}
    assert remark in said(table)


@pytest.mark.parametrize(
    ("text", "layout"),
    [
        ("type,losses\ndeath,\npartial,5\n", Layout("t", {"type": NAME}, {"losses": NUMBER})),
        ("date,change\n1-Oct-08,\n1-Oct-09,5\n", Layout("t", {"date": DATE}, {"change": NUMBER})),
    ],
)
def test_a_row_that_lacks_its_number_is_no_band(text, layout):
    assert len(read(text, layout)) == 2


def test_a_key_that_is_written_once_stands_for_its_group_but_a_forgotten_one_does_not():
    once = "group,year,payroll\neast,2001,1\n,2002,2\nwest,2001,3\n,2002,4\n"
    assert [row.key("group") for row in read(once, GROUPS)] == ["east", "east", "west", "west"]
    with pytest.raises(InputError, match="line 4, group: a value is needed"):
        read("group,year,payroll\neast,2001,1\neast,2002,2\n,2003,3\n,2004,4\n", GROUPS)


@pytest.mark.parametrize(
    ("text", "cells"),
    [("A4:F20", (4, 20, 0, 5)), ("$f$20:$a$4", (4, 20, 0, 5)), ("AA1:AB2", (1, 2, 26, 27))],
)
def test_a_range_is_read_as_excel_writes_it(text, cells):
    assert CellRange.named(text) == cells


def test_a_bad_range_is_refused_by_name(develop):
    assert "--range: expected cells such as A4:F20" in develop(PAID, "--range", "Paid!A1").err
    assert "there is nothing in H1:K9" in develop(PAID, "--range", "H1:K9").err


def test_a_folder_takes_a_range_and_says_so(tmp_path):
    folder = copy_of("example", tmp_path)
    path = folder / "data" / "wages.csv"
    lines = path.read_text("utf-8").splitlines()
    path.write_text("\n".join([*lines, "1999,12345"]), "utf-8")
    with (folder / "filing.toml").open("a", encoding="utf-8") as settings:
        settings.write(f'\n[reading.wages]\nrange = "A1:B{len(lines)}"\n')
    id = "summary.indicated_change"
    assert lossrev.load(folder)[id].value == lossrev.load("example")[id].value
    assert f"note: data/wages.csv: read A1:B{len(lines)}" in run("figures", folder).err
