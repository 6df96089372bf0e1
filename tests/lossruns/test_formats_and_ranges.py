"""Loss runs in each kind of file, in a range of cells, and to their last row. All are invented."""

import gzip

import polars as pl
import pytest
from corpus import CLEAN, HEADER, ROWS, TYPED, in_a_workbook
from support import CASES

from lossrev.tables.large import delimited
from lossrev.tables.workbooks import xlsx

ANSWER = {(2020, 12): "1234.75", (2020, 24): "2940.00", (2021, 12): "7.10"}
RUNS = CASES / "loss-runs"
PLAIN = (
    ",".join(HEADER) + "\n" + "".join(f"C{n},2020-03-01,2020-12-31,1.50,2\n" for n in range(6000))
)


@pytest.mark.parametrize("name", ["uncalculated.xlsx", "uncalculated_again.xlsx"])
def test_a_formula_that_was_never_calculated(triangle, name):
    assert "paid: this formula has no result" in triangle.refusal(RUNS / name, "--blank-as-zero")


def test_an_old_workbook(triangle):
    assert list(triangle(RUNS / "old_excel.xls").values()) == ["1120.30", "5260.40", "7.25"]


@pytest.mark.parametrize("name", ["macro_sheet.xlsx", "line_break_in_heading.xlsx"])
def test_an_unusual_workbook(triangle, name):
    assert sum(map(float, triangle(RUNS / name, "--valued", "2023-12-31").values())) == 600


@pytest.mark.parametrize("packed", [bytes, gzip.compress], ids=["plain", "gzip"])
@pytest.mark.parametrize(
    ("amounts", "cause"),
    [
        ("1.23E+06,2\n", "has lost digits"),
        ("1.23E06,2\n", "has lost digits"),
        ("Infinity,2\n", "found 'Infinity'"),
        ("+NaN,2\n", "found '+NaN'"),
        ("1,234,2000", "6 cells under 5 headings"),
        ("1,234,", "6 cells under 5 headings"),
        ("1,234,\n", "6 cells under 5 headings"),
        ('"1"2"3",2\n', "a quotation mark is out of place"),
        ("1\r,2\n", "the cell has no amount"),
        ("1", "the cell has no amount"),
    ],
)
def test_a_rule_holds_on_the_last_row_as_on_the_first(triangle, packed, amounts, cause):
    assert len(PLAIN) > delimited.FIRST_PIECE
    path = triangle.folder / "run"
    path.write_bytes(packed(f"{PLAIN}Z,2020-03-01,2020-12-31,{amounts}".encode()))
    said = triangle.refusal(path)
    assert "line 6002" in said
    assert cause in said


def test_a_workbook_in_many_pieces(triangle, monkeypatch):
    monkeypatch.setattr(xlsx, "PIECE", 100)
    rows = [(f"C{n}", *TYPED[0][1:]) for n in range(200)]
    assert triangle(in_a_workbook(HEADER, *rows)) == {(2020, 12): "246900.00"}
    faulty = in_a_workbook(HEADER, *rows, (*TYPED[0][:3], "=1", 5))
    assert "line 202, paid: this formula has no result" in triangle.refusal(faulty)


@pytest.mark.parametrize("first", [7, 7.001, 10**14, 10**15])
def test_a_claim_number_is_the_same_in_every_piece(triangle, monkeypatch, first):
    monkeypatch.setattr(xlsx, "PIECE", 5000)
    claims = [first + 1000 * n for n in range(400)]
    rows = [(claim, *row[1:]) for row in (TYPED[0], TYPED[2]) for claim in claims]
    assert triangle(in_a_workbook(HEADER, *rows), show="reported_count")[2020, 24] == "400"
    assert "warning" not in triangle.said


@pytest.mark.usefixtures("pieces")
@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_a_range_leaves_out_all_around_it(triangle, kind):
    other = [["Z", "2020-01-01", "2020-12-31", "9", "9"]] * 150
    rows = [["Total", *row, "paid"] for row in (HEADER, *other, HEADER, *ROWS, *other)]
    text = "".join(f",{','.join(row)}\n" for row in rows)
    content = text if kind == "csv" else in_a_workbook(*rows)
    assert triangle(content, "--range", "C152:G157") == ANSWER
    assert "read C152:G157" in triangle.said
    assert "there is nothing in A900:F" in triangle.refusal(content, "--range", "A900:F")


def test_a_range_that_starts_far_down(triangle):
    assert triangle(PLAIN + CLEAN, "--range", "A6002:E") == ANSWER
    assert triangle(PLAIN + CLEAN, "--range", "1:5001") == {(2020, 12): "7500.00"}


def test_the_cells_are_named_when_the_header_is_not_first(triangle):
    triangle("Loss run\n\n" + CLEAN)
    assert "run.csv: read A3:E8" in triangle.said
    triangle(CLEAN)
    assert ": read " not in triangle.said


def test_parquet_has_no_range_and_its_short_floats_are_warned_of(triangle):
    path = triangle.folder / "run.parquet"
    frame = pl.DataFrame(TYPED, HEADER, orient="row").with_columns(incurred=2e5)
    frame.cast({pl.Float64: pl.Float32}).write_parquet(path)
    assert triangle(path) == ANSWER
    assert triangle.said.count("warning") == 1
    assert "incurred: 32-bit floats" in triangle.said
    assert "this is a Parquet file" in triangle.refusal(path, "--range", "A1:E4")
