"""Every table here is invented."""

import csv
import io
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from lossrev.figures import InputError, Problems, Source
from lossrev.tables import DATE, NAME, NUMBER, NUMERAL, TEXT, WHOLE, Layout, Reading
from lossrev.tables.limits import MOST_BYTES, MOST_ROWS
from lossrev.tables.reader import parse_table, read_table

WAGES = Layout("wages", {"year": WHOLE}, {"wage": NUMBER}, {"trend": NUMBER, "date": DATE})
CLAIMS = Layout("claims", {"type": NAME, "year": WHOLE}, {"total": NUMBER})
CLASSES = Layout("classes", {"class": TEXT}, {"rate": NUMBER}, {"date": DATE})
PRINTED = Layout("printed", {}, {"id": TEXT, "printed": NUMERAL})


def read(content, layout=WAGES, **settings):
    problems = Problems()
    content = content.encode() if isinstance(content, str) else content
    table = parse_table(content, "t.csv", layout, Reading(**settings), problems)
    problems.raise_any()
    return table


def values(content, column="wage", layout=WAGES, **settings):
    return [row.key(column) for row in read(content, layout, **settings)]


def refused(content, layout=WAGES, **settings):
    with pytest.raises(InputError) as error:
        read(content, layout, **settings)
    return str(error.value)


def workbook(sheets, **options):
    """A cell is a value, or a value with its number format."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, **options}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                for column, cell in enumerate(row):
                    value, code, *result = cell if isinstance(cell, tuple) else (cell, "General")
                    sheet.write(line, column, value, book.add_format({"num_format": code}), *result)
    return content.getvalue()


SAVED = Layout("saved", {"group": NAME, "year": WHOLE}, {"paid": NUMBER, "on": DATE, "note": TEXT})
rows_of_data = st.lists(
    st.tuples(
        st.sampled_from(["all_carriers", "calendar", "permanent_total", "large_deductible"]),
        st.integers(1980, 2030),
        st.decimals(-(10**10), 10**10, places=2),
        st.dates(date(1950, 1, 1), date(2049, 12, 31)),
        st.sampled_from(["café", 'a "b"; c', "x, y", "0031", "total", "two\nlines"]),
    ),
    min_size=2,
    max_size=6,
    unique_by=lambda row: row[:2],
)


@settings(max_examples=200)
@given(rows_of_data, st.data())
def test_however_a_table_is_saved_it_reads_the_same(rows, data):
    def pick(*choices):
        return data.draw(st.sampled_from(choices))

    delimiter = pick(",", ";", "\t", "xlsx")
    marks = str.maketrans(",.", pick(",.", ".,") if delimiter in ";\t" else ",.")
    style = pick("{:f}", "{:,f}", "${:,f}")
    negative = pick("-{}", "({})")
    day = pick("%Y-%m-%d", "%d-%b-%y", "%B %d, %Y")
    case = pick(str.lower, str.upper, lambda text: f" {text.replace('_', ' ').title()} ")

    def amount(number):
        if delimiter == "xlsx":
            return float(number), "#,##0.00"
        text = style.format(abs(number)).translate(marks)
        return negative.format(text) if number < 0 else text

    lines = [list(map(case, ["group", "year", "paid", "on", "note", "remarks"]))]
    for group, year, paid, on, note in rows:
        written = (on, "m/d/yy") if delimiter == "xlsx" else on.strftime(day)
        lines.append([case(group), year, amount(paid), written, note, "checked"])
    if pick(False, True):
        lines.append(["Total", "", amount(sum(row[2] for row in rows)), "", "", ""])
    order = data.draw(st.permutations(range(6)))
    lines = [[line[at] for at in order] for line in lines]
    lines.insert(data.draw(st.integers(0, len(lines))), pick([], [""] * 6))
    lines[:0] = pick([], [["Exhibit 1, sheet 2; draft"]], [["Valued:", "12/31/2007"], []])
    if delimiter == "xlsx":
        content = workbook({"Data": lines})
    else:
        text = io.StringIO()
        quoting = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
        csv.writer(text, delimiter=delimiter, quoting=quoting).writerows(lines)
        saved = text.getvalue().replace("\r\n", pick("\r\n", "\n", "\r"))
        content = saved.encode(pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"))
    # A decimal comma needs two numbers to vouch for it, and these may all be equal.
    mark = "comma" if "1.0".translate(marks) == "1,0" and len({r[2] for r in rows}) < 2 else ""
    table = read(content, SAVED, decimal_mark=mark)
    assert [tuple(map(row.key, ("group", "year", "paid", "on", "note"))) for row in table] == rows


@settings(max_examples=300)
@given(st.data())
def test_a_damaged_file_is_read_or_refused_without_a_crash(data):
    text = (
        b'Title\nyear,wage,trend,date\n2002,"$1,890.92",5%,1/31/2008\n2003,(9),,\nTotal,1881.92,,\n'
    )
    content = bytearray(data.draw(st.sampled_from([text, SMALL_WORKBOOK])))
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(content) - 1))
        content[at : at + 1] = data.draw(st.binary(min_size=1, max_size=2))
    try:
        assert len(read(bytes(content))) <= 4
    except InputError as error:
        assert all(problem.source.file == "t.csv" for problem in error.problems)


SMALL_WORKBOOK = workbook({"Wages": [["year", "wage"], [2002, 890.92]]})


def test_a_cell_knows_its_line_below_titles_and_empty_rows():
    (row,) = read("Wages\n\nYear,Wage\n,\n2002,890.92\nSource: invented\n")
    assert (row["wage"].value, row["wage"].source) == (
        Decimal("890.92"),
        Source("t.csv", 5, "wage"),
    )


def test_zero_is_not_missing_and_missing_is_not_zero():
    table = read("year,wage\n2002,0\n2003,\n2004,NA\n")
    assert [row["wage"].value for row in table] == [0, None, None]
    assert [problem.source.line for problem in table.problems] == [3, 4]


@pytest.mark.parametrize(
    ("text", "place", "advice", "settings", "wages"),
    [
        (
            "year;wage\n2002;1.234\n",
            "line 2, wage",
            "--decimal-mark",
            {"decimal_mark": "comma"},
            [1234],
        ),
        (
            "year\twage\n2002\t1,234\n",
            "line 2, wage",
            "--decimal-mark",
            {"decimal_mark": "point"},
            [1234],
        ),
        (
            'year,wage\n1,"1,500"\n2,"1,25"\n',
            "line 3, wage",
            "--decimal-mark",
            {"decimal_mark": "comma"},
            [1.5, 1.25],
        ),
        ("year,wage\n1,5\n1,7\n", "line 3", "--repeated-rows", {"repeated_rows": "add"}, [12]),
        ("year,wage\n1,5\n1,7\n", "of line 2", "--repeated-rows", {"repeated_rows": "first"}, [5]),
        ("year,wage\n1,5\n1,7\n", "repeats", "--repeated-rows", {"repeated_rows": "last"}, [7]),
        (
            "year,wage\n1,#DIV/0!\n",
            "line 2, wage",
            "--error-cells",
            {"error_cells": "empty"},
            [None],
        ),
        ("year,wage\n1,-\n", "line 2, wage", "--dashes", {"dashes": "zero"}, [0]),
        (
            "year,wage\n1,5\n2,7\nTotal,13\n",
            "add to 12",
            "--totals skip",
            {"totals": "skip"},
            [5, 7],
        ),
        (
            "year,wage,trned\n1,5,1\n",
            "'trend'",
            "--ignore-column trned",
            {"ignore_columns": ("Trned",)},
            [5],
        ),
        (
            "year,pay\n1,5\n",
            "no column 'wage'",
            "--column wage=",
            {"columns": {"wage": "Pay"}},
            [5],
        ),
    ],
)
def test_a_doubt_is_refused_with_the_setting_that_settles_it(text, place, advice, settings, wages):
    message = refused(text)
    assert place in message
    assert advice in message
    assert values(text, **settings) == wages


def test_other_numbers_in_the_file_settle_the_decimal_mark():
    assert values("year;wage\n1;1.234\n2;0.5\n") == [Decimal("1.234"), 0.5]
    assert values("year;wage\n1;1.234\n2;0,5\n") == [1234, 0.5]
    assert "different decimal marks" in refused("year;wage\n1;1.5\n2;2,5\n")


def test_the_order_of_day_and_month_is_settled_by_another_date_or_by_the_setting():
    text = "year,wage,date\n1,5,1/2/2008\n"
    assert "line 2, date" in refused(text)
    assert "--date-order mdy or dmy" in refused(text)
    assert values(text, "date", date_order="mdy") == [date(2008, 1, 2)]
    assert values(f"{text}2,5,31/12/2008\n", "date")[0] == date(2008, 2, 1)
    assert "has the month first" in refused(f"{text}2,5,31/12/2008\n3,5,12/31/2008\n")


def test_three_firsts_of_a_month_settle_the_order():
    def dated(*days):
        return "year,wage,date\n" + "".join(f"{n},5,{day}\n" for n, day in enumerate(days))

    octobers = [date(year, 10, 1) for year in (2005, 2006, 2007)]
    assert values(dated("10/1/2005", "10/1/2006", "10/1/2007"), "date") == octobers
    assert values(dated("01.10.2005", "01.10.2006", "01.10.2007"), "date") == octobers
    assert "--date-order" in refused(dated("10/1/2005", "10/1/2006"))
    assert "--date-order" in refused(dated("10/1/2005", "10/1/2006", "10/2/2007"))
    assert "--date-order" in refused(dated("1/2/2005", "1/2/2006", "1/2/2007"))


@pytest.mark.parametrize(
    ("wages", "total", "passes"),
    [
        (["1000", "2000", "3000"], "6001", True),  # as 1000.4 + 2000.4 + 3000.4
        (["1000", "2000", "3000"], "6002", False),
        (["33.3%"] * 3, "100.0%", True),
        (["1000.25", "2000", "3000"], "6001.25", False),
        (["1000"] * 1200, "1200040", True),  # the errors' standard deviation is 10
        (["1000"] * 1200, "1200041", False),
    ],
)
def test_a_total_may_be_off_by_the_rounding_of_its_rows(wages, total, passes):
    rows = "".join(f"{year},{wage}\n" for year, wage in enumerate(wages))
    text = f"year,wage\n{rows}Total,{total}\n"
    assert len(read(text)) == len(wages) if passes else "its rows add to" in refused(text)


@pytest.mark.parametrize("footer", ["Prepared 3/1/2008", "(1) Net of recoveries", "Page 1 of 1"])
def test_a_reports_footer_is_not_a_row(footer):
    assert values(f"year,wage\n2002,5\n\n{footer}\n") == [5]


def test_a_workbooks_month_is_its_end_as_a_valuation_and_its_start_as_a_date():
    decembers = [(date(year, 12, 1), "mmm-yy") for year in (2005, 2006)]
    paid = Layout("paid", {"origin": WHOLE, "age": WHOLE}, {"paid": NUMBER}, ages="months")
    wide = [["origin", *decembers], [2005, 1, 2]]
    long = [["origin", "valuation", "paid"], *([2005, month, 1] for month in decembers)]
    for rows in (wide, long):
        assert values(workbook({"S": rows}), "age", paid) == [12, 24]
    dated = workbook({"S": [["year", "wage", "date"], [1, 5, decembers[0]]]})
    assert values(dated, "date") == [date(2005, 12, 1)]


def test_added_rows_name_both_lines():
    (row,) = read("year,wage\n1,5\n1,7\n", repeated_rows="add")
    assert str(row["wage"].source) == "t.csv line 2, wage plus line 3"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("year,wage,Wage\n1,2,3\n", "appears twice"),
        ("year,wage\n2002,1,234\n", "quote a number with commas"),
        ("year,wage,trend\n2001,5,\n2002,1,234,\n", "line 3: 4 cells"),
        ('year,wage,note\n1,5,"\n2,6,x\n3,7,"\n', "takes the next rows"),
        ('year,wage\n1,"5\n2,6\n', "line 2: a quotation mark is never closed"),
        ("2001,5\nyear,wage\n2002,6\n", "line 1: this looks like data"),
        ("year,wage\n2001,5\n,6\n", "line 3, year: a value is needed"),
        ("year,wage\n2001,5\n2002,6\nCurrent,5.5\n", "found 'Current'"),
        (b"\xd0\xcf\x11\xe0rest", "damaged"),
        ("year,wage,café,née\n".encode() + b"1,5,\xe9,\n", "line 2: this is not text in utf-8"),
        ("year,wage\n1,'\n", "expected a number"),
        (b"PK\x03\x04rest", "damaged"),
        (b"year,wage\n1,\x005\n" + b" " * 50, "line 2: this is not text"),
    ],
)
def test_nothing_is_dropped_or_shifted_in_silence(text, cause):
    assert cause in refused(text)


@pytest.mark.parametrize("heading", ["trends", "tend", "trnd", "Trend factor", "tremd"])
def test_a_misspelt_optional_column_is_not_taken_as_an_extra_one(heading):
    assert "meant to be the column 'trend'" in refused(f"year,wage,{heading}\n1,5,1.1\n")
    assert values(f"year,wage,trend,{heading}\n1,5,1.1,2\n", "trend") == [Decimal("1.1")]


@pytest.mark.parametrize(
    "totals",
    [
        "Total,,12",
        "Grand Total,4003,12",
        ",,12",
        "All years,,12",
        "Total all types,4003,12",
        "a total,,5",
    ],
)
def test_a_totals_row_is_left_out(totals):
    text = f"type,year,total\na,2001,5\nPermanent Total,2002,7\n{totals}\n"
    assert values(text, "type", CLAIMS) == ["a", "permanent_total"]


def test_subtotals_are_checked_against_their_own_rows():
    text = "type,year,total\na,1,5\na,2,6\na,Total,11\nb,1,1\nb,2,2\nSubtotal,,{}\nTotal,,14\n"
    assert values(text.format(3), "total", CLAIMS) == [5, 6, 1, 2]
    assert "line 7, total: the total is 4" in refused(text.format(4), CLAIMS)


def test_a_totals_row_may_average_a_ratio_but_must_add_an_amount():
    text = "year,wage,trend\n1,500,1.02\n2,700,1.06\nTotal,{},1.045\n"
    assert values(text.format(1200)) == [500, 700]
    assert "add to 1,200" in refused(text.format(650))


def test_a_row_is_not_taken_for_a_total_on_the_strength_of_a_word():
    text = "type,year,total\na,1,1.5\nb,1,2.5\nTemporary Total,{},{}\n"
    assert len(read(text.format(1, "4.0"), CLAIMS)) == 3
    assert "line 4, year: a value is needed" in refused(text.format("", "2.0"), CLAIMS)
    assert "line 4, year: a value is needed" in refused("year,wage\n1,1.5\n2,2.5\n,2.0\n")


def test_a_row_named_total_can_be_kept():
    assert values("type,year,total\na,1,5\ntotal,1,9\n", "total", CLAIMS, totals="keep") == [5, 9]


def test_class_codes_keep_their_zeros():
    text = 'class,rate\n0031,1\n"=""0005""",2\n\'0908,3\n'
    assert values(text, "class", CLASSES) == ["0031", "0005", "0908"]
    book = workbook({"S": [["class", "rate"], ["0031", 1], [(5, "0000"), 2], [8810, 3]]})
    assert values(book, "class", CLASSES) == ["0031", "0005", "8810"]


def test_a_workbook_gives_every_digit_and_the_places_it_shows():
    cells = [
        (1.02, "0.000"),
        (1.0234, "0.00"),
        (0.05, "0.0%"),
        0.1 + 0.2,
        (-1234, "$#,##0_);($#,##0)"),
    ]
    book = workbook({"S": [["id", "printed"], *(["x", cell] for cell in cells)]})
    assert values(book, "printed", PRINTED) == ["1.020", "1.0234", "5.0%", "0.3", "-1234"]


def test_a_numeral_keeps_its_places_and_takes_a_decimal_point():
    assert values("id;printed\na;1,020\na;-6,4%\nb;0,50\n", "printed", PRINTED) == [
        "1.020",
        "-6.4%",
        "0.50",
    ]


@pytest.mark.parametrize("from_1904", [False, True])
def test_a_workbooks_dates_need_no_order(from_1904):
    rows = [["class", "rate", "date"], ["a", 1, (date(2008, 1, 2), "d/m/yy")]]
    book = workbook({"S": rows}, date_1904=from_1904)
    assert values(book, "date", CLASSES) == [date(2008, 1, 2)]


def test_a_formula_gives_its_result_and_an_error_is_not_an_empty_cell():
    def with_result(result):
        return workbook({"S": [["year", "wage"], [1, ("=1/B9", "General", result)]]})

    assert values(with_result(2.5)) == [2.5]
    assert "line 2, wage: the cell holds Excel's error #DIV/0!" in refused(with_result("#DIV/0!"))
    assert "has no result yet" in refused(with_result(""))
    assert "has no result yet" in refused(with_result(0))


def test_the_sheet_with_the_table_is_found_and_two_are_a_doubt():
    notes, old, new = [["Read me"]], [["year", "wage"], [1, 5]], [["year", "wage"], [1, 6]]
    assert values(workbook({"Notes": notes, "Data": old})) == [5]
    both = workbook({"Old": old, "New": new})
    assert "--sheet Old or New" in refused(both)
    (row,) = read(both, sheet="new")
    assert (row["wage"].value, row["wage"].source) == (6, Source("t.csv [New]", 2, "wage"))
    assert "unknown sheet 'Nwe'" in refused(both, sheet="Nwe")


def test_a_file_past_a_limit_is_refused(tmp_path):
    assert "more than 250,000 rows" in refused("year,wage\n" + "1,2\n" * MOST_ROWS)
    assert "more than 1,000 columns" in refused("year,wage" + ",x" * 1000)
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(InputError, match="larger than 25 MB"):
        read_table(tmp_path / "large.csv", WAGES)


def test_a_closing_remark_is_left_out_with_a_warning():
    table = read("year,wage\n2002,5\nAll figures are unaudited\n")
    assert [row.key("wage") for row in table] == [5]
    assert [str(each.source) for each in table.problems.warnings] == ["t.csv line 3"]


@pytest.mark.parametrize("last", ["2OO3", "needed", "Unaudited,6", ",none"])
def test_a_last_row_that_may_be_data_is_no_remark(last):
    assert "line 3" in refused(f"year,wage\n2002,5\n{last}\n")


def test_reading_csv_imports_no_heavy_library(tmp_path):
    (tmp_path / "t.csv").write_text("origin,age,paid\n1,12,1\n1,24,2\n2,12,1\n", "utf-8")
    code = (
        "import sys; from lossrev.cli import main\n"
        "try: main(['develop', 't.csv', '--csv'])\n"
        "finally: assert not {'polars', 'numpy'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=tmp_path, check=False).returncode == 0
