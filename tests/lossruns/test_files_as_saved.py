"""One invented loss run in the forms that people save. Each must give the same triangle."""

from decimal import Decimal

import polars as pl
import pytest
import xlsxwriter
from corpus import CLEAN, DOUBTS, FORMS, HEADER, REMARKS, TYPED, changed
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.usefixtures("pieces")

ANSWER = {(2020, 12): "1234.75", (2020, 24): "2940.00", (2021, 12): "7.10"}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_reads_as_the_clean_file(triangle, form):
    assert triangle(FORMS[form]) == ANSWER
    assert ("warning" in triangle.said) == (form in REMARKS)


@pytest.mark.parametrize("doubt", DOUBTS)
def test_each_doubt_is_refused_with_its_cause(triangle, doubt):
    text, cause = DOUBTS[doubt]
    assert cause in triangle.refusal(text)


@pytest.mark.parametrize(
    ("doubt", "flags", "cell", "paid"),
    [
        ("empty amount", "--blank-as-zero", (2021, 12), "0.00"),
        ("dash", "--dashes zero", (2021, 12), "0.00"),
        ("error cell", "--error-cells empty --blank-as-zero", (2021, 12), "0.00"),
        ("wrong total", "--totals skip", (2021, 12), "7.10"),
        ("day or month", "--date-order dmy", (2020, 12), "1.00"),
        ("point or comma", "--decimal-mark comma", (2020, 12), "1500.00"),
        ("no column", "--column incurred=incured", (2021, 12), "7.10"),
    ],
)
def test_a_flag_settles_the_doubt(triangle, doubt, flags, cell, paid):
    assert triangle(DOUBTS[doubt][0], *flags.split())[cell] == paid


@pytest.mark.parametrize(
    ("text", "paid"),
    [("1.005", "1.01"), ("-0.125", "-0.13"), ("1.0049", "1.00"), ("2.007", "2.01")],
)
def test_a_fraction_of_a_cent_rounds_half_up_and_is_reported(triangle, text, paid):
    assert triangle(changed(("7.10", text)))[2021, 12] == paid
    assert "line 6: an amount has a fraction of a cent" in triangle.said


@pytest.mark.parametrize("total", ["4182,14140", "4181.85,14142"])
def test_a_total_off_by_rounding_to_dollars_is_only_warned_of(triangle, total):
    assert triangle(f"{CLEAN}Total,,,{total}\n") == ANSWER
    assert "taken for rounding" in triangle.said


@pytest.mark.parametrize("total", ["4183,14140", "4181.85,14143"])
def test_a_total_off_by_more_is_refused(triangle, total):
    assert "--totals skip" in triangle.refusal(f"{CLEAN}Total,,,{total}\n")


def test_columns_can_have_parts(triangle):
    text = """No,Suffix,Hurt,As of,Med paid,Ind paid,Outstanding
    7,1,2020-03-01,2020-12-31,1,20,300
    7,2,2020-03-01,2020-12-31,2,40,0
    """
    mapped = ["claim=No+Suffix", "accident_date=hurt", "valuation_date=as of"]
    flags = [f"--column={each}" for each in (*mapped, "paid=Med paid + Ind paid")]
    cells = triangle(text, *flags, show="paid incurred reported_count")
    assert cells == {(2020, 12): "63.00 363.00 2"}


@pytest.mark.parametrize(
    ("days", "amounts"),
    [(pl.Date, pl.Float64), (pl.Datetime, pl.Decimal(12, 2)), (pl.String, pl.String)],
)
def test_parquet(triangle, tmp_path, days, amounts):
    frame = pl.DataFrame(TYPED, HEADER, orient="row").with_columns(tags=[1, 2])
    frame = frame.with_columns(pl.col(HEADER[1:3]).cast(days), pl.col(HEADER[3:]).cast(amounts))
    frame.write_parquet(tmp_path / "run [1].parquet")
    assert triangle(tmp_path / "run [1].parquet") == ANSWER


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line, 1, row)
    return path


def test_a_workbook_with_a_cover_sheet(triangle, tmp_path):
    total = ["Total", None, None, Decimal("4181.85")]
    rows = [["Loss run"], [], HEADER, *TYPED, total]
    assert triangle(workbook(tmp_path / "run.xlsx", Cover=[["Paid"]], Claims=rows)) == ANSWER
    rows[4] = (*TYPED[1][:3], "#N/A", 1)
    said = triangle.refusal(workbook(tmp_path / "run.xlsx", Cover=[["Paid"]], Claims=rows))
    assert "sheet Claims line 5, paid: the cell holds Excel's error #N/A" in said


def test_a_sheet_for_each_valuation(triangle, tmp_path):
    path = workbook(tmp_path / "run.xlsx", Old=[HEADER, *TYPED[:2]], New=[HEADER, *TYPED[2:]])
    assert "2 sheets look like loss runs" in triangle.refusal(path)
    assert triangle(path, "--sheet", "old") == {(2020, 12): "1234.75"}
    assert triangle(path, "--sheet", "*") == ANSWER


def test_a_missing_file_or_a_folder(triangle, tmp_path):
    assert "no such file" in triangle.refusal(tmp_path / "none.csv")
    assert "is not a file" in triangle.refusal(tmp_path)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(FORMS)), st.integers(0, 400), st.integers(0, 30), st.binary(max_size=4))
def test_a_damaged_file_gives_a_result_or_a_message(triangle, form, at, cut, added):
    content = FORMS[form] if isinstance(FORMS[form], bytes) else FORMS[form].encode()
    done = triangle.run(content[:at] + added + content[at + cut :])
    assert done.out.startswith("origin,age") if done.status == 0 else "error: " in done.err
