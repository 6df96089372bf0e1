"""Invented loss runs as administrators lay them out: headers, bands, lines, titles and tabs."""

from decimal import Decimal

import pytest
import xlsxwriter
from support import CASES

RUNS = CASES / "loss-runs"
VALUED = ("--valued", "2023-12-31")
ALL = "paid incurred reported_count closed_count"
HEADER = "Claim,Date of Loss,Paid,Incurred\n"
TWO = "A1,2023-03-15,10,30\nB2,2023-04-20,5,6\n"
PARTS = "Claim,Date of Loss,Type,Paid,Incurred\nA1,2023-03-15,Indemnity,10,30\n"


def totals(cells):
    return [sum(Decimal(cell.split()[at]) for cell in cells.values()) for at in (0, 1)]


def test_the_clean_case(triangle):
    cells = triangle(RUNS / "clean.csv", *VALUED, show=ALL)
    assert totals(cells) == [Decimal("29202.75"), Decimal("51602.75")]
    assert "warning" not in triangle.said


@pytest.mark.parametrize(
    "name",
    [
        "merged_header.xlsx",
        "stacked_header.xlsx",
        "year_bands.xlsx",
        "footer.xlsx",
        "a_line_for_each_part.xlsx",
        "parts_only.csv",
        "zero_dates.csv",
        "paid_and_total_paid.csv",
        "LossRun_2024-01-22.xlsx",
    ],
)
def test_each_case_reads_as_the_clean_one(triangle, name):
    clean = triangle(RUNS / "clean.csv", *VALUED, show=ALL)
    assert triangle(RUNS / name, *VALUED, show=ALL) == clean


def test_indemnity_over_paid_is_only_a_part(triangle):
    path = RUNS / "indemnity_over_paid.xlsx"
    assert "'Total Incurred', which closed claims show to hold more" in triangle.refusal(path)
    cells = triangle(path, "--column", "paid=Indemnity Paid + Medical Payments", show=ALL)
    assert totals(cells)[0] == Decimal("18362.25") + Decimal("9040.50")
    assert "only one of them may hold every part" in triangle.said


def test_a_continuation_is_no_total(triangle):
    cells = triangle(RUNS / "continuation_line.csv", *VALUED, show=ALL)
    assert cells == {(2023, 12): "0.00 10000.00 1 0"}


def test_an_accident_year_needs_no_date(triangle):
    assert triangle(RUNS / "accident_year.csv") == {
        (2022, 12): "100.00", (2022, 24): "450.00", (2023, 12): "80.00",
    }  # fmt: skip
    fiscal = "claim,AY,paid,incurred\nA,2022-23,1,2\n"
    assert triangle(fiscal, *VALUED, "--year-start", "07-01") == {(2022, 18): "1.00"}


@pytest.mark.usefixtures("pieces")
class TestRows:
    @pytest.mark.parametrize(
        "rows",
        [
            f"Policy period:,01/02/2023,to,12/31/2023\n{TWO}",
            f"Location,Albany\n{TWO}Albany,,15,36\n",
            f"2023,,15,36\n{TWO}",
            f"{TWO}Total for 2023,2023-12-31,15,36\n",
            f"{TWO}Total,2023-12-31,15,36\n",
            f"{TWO}Albany,2,15,36\n",
            f"{TWO}-----,-----,-----,-----\nTotal claims,,2,\nAverage,,7.50,18\n",
            f"{TWO}Total,,15,36\nSummary\nYear,Claims,Paid,Incurred\n2023,2,15,36\n",
            f"{TWO}Run date,1/22/2024,,Page 1\n",
        ],
    )
    def test_what_is_no_claim_is_left_out(self, triangle, rows):
        assert triangle(HEADER + rows, *VALUED, show=ALL) == {(2023, 12): "15.00 36.00 2 0"}

    def test_totals_by_status_need_not_be_beside_their_rows(self, triangle):
        text = "Claim,DOL,Status,Paid,Incurred\nA,2023-03-15,O,1,9\nB,2023-03-15,C,2,2\n"
        text += "C,2023-03-15,O,4,9\nTotal open,,,5,18\nTotal closed,,,2,2\n"
        assert triangle(text, *VALUED) == {(2023, 12): "7.00"}
        assert "the total is 6.00" in triangle.refusal(text.replace(",5,18", ",6,18"), *VALUED)

    @pytest.mark.parametrize(
        "lines",
        [
            ",,Medical,5,6\n",
            "A1,,Medical,5,6\n",
            "A1,2023-03-15,Medical,5,6\nA1,2023-03-15,Total,15,36\n",
            "Page total,,,10,30\nClaim,Date of Loss,Type,Paid,Incurred\n,,Medical,5,6\n",
            ",,Medical,5,6\nGrand total,,Indemnity,10,30\n,,Medical,5,6\n,,Total,15,36\n",
        ],
    )
    def test_the_lines_of_a_claim_are_added(self, triangle, lines):
        assert triangle(PARTS + lines, *VALUED, show=ALL) == {(2023, 12): "15.00 36.00 1 0"}

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            (f"{HEADER}{TWO}C3,,7,7\n", "line 4, Date of Loss: a date is needed"),
            (f"{HEADER}{TWO},,7,7\n", "if the row is no total, give it its claim number"),
            (f"{HEADER}{TWO}Claim,DOL,Incurred,Paid\nC3,2023-05-01,9,1\n", "line 4: this header"),
            (PARTS + "A1,2023-03-15,Total,11,30\n", "11.00 on this line, but its parts add up"),
            (PARTS + ",,Medical,5,6\n,,Total,16,36\n", "the total is 16.00"),
            (PARTS + ",,Medical,5,6\n,,Recovery,2,2\n", "a line for 'recovery'"),
            (PARTS + ",,Medical,5,6\n,,Indemnity,10,30\n", "a second line for 'indemnity'"),
            (PARTS.replace("Indemnity", "TD") + ",,PD,10,30\n", "--column part=HEADING"),
        ],
    )
    def test_a_doubt_is_refused_without_advice_to_skip(self, triangle, text, cause):
        said = triangle.refusal(text, *VALUED)
        assert cause in said
        assert "--totals skip" not in said

    def test_a_claim_with_no_date_is_not_skipped_as_a_total(self, triangle):
        said = triangle.refusal(f"{HEADER}{TWO}C3,,7,7\n", *VALUED, "--totals", "skip")
        assert "a date is needed" in said

    def test_any_part_can_be_named(self, triangle):
        text = PARTS + ",,Pharmacy,5,6\n,,Recovery,2,2\n"
        flags = ("--column", "part=Type", "--means", "pharmacy=part", "--means", "Recovery=nothing")
        assert triangle(text, *VALUED, *flags) == {(2023, 12): "15.00"}


def test_parts_may_be_initials_under_no_heading(triangle):
    text = "Claim,DOL,,Paid,Incurred\n" + "A,2023-03-15,{},10,30\nA,2023-03-15,{},5,6\n"
    text += "A,2023-03-15,{},15,36\n"
    assert triangle(text.format(*"IMT"), *VALUED) == {(2023, 12): "15.00"}
    triangle(text.format(*"XYZ"), *VALUED, "--repeated-rows", "add")
    assert "line 4: a row is the sum of its claim's others" in triangle.said


def test_a_type_of_claim_does_not_hide_a_duplicate(triangle):
    text = PARTS.replace("Type", "Claim Type") + "B2,2023-03-15,Medical,1,1\n"
    assert "is a duplicate" in triangle.refusal(text + "A1,2023-03-15,Medical,10,30\n", *VALUED)


class TestValuation:
    def test_a_title_beats_the_name(self, triangle):
        assert [age for _, age in triangle(RUNS / "LossRun_2024-01-22.xlsx")] == [36, 24, 12]
        assert "2023-12-31, is used, but its name has 2024-01-22" in triangle.said

    def test_the_flag_beats_the_title(self, triangle):
        assert (2023, 18) in triangle(RUNS / "footer.xlsx", "--valued", "2024-06-30")
        assert "line 4: the title's valuation date is 12/31/2023, but --valued" in triangle.said

    @pytest.mark.parametrize(
        "title",
        [
            "Valued as of 6/30/24",
            "Run date: 07/22/2024,Valuation Date:,2024-06-30",
            '"Printed as of July 22, 2024; losses as of June 30, 2024"',
            "Report as of 7/22/2024\nEvaluated through 30-Jun-2024",
            "Prior valuation 12/31/2023,Current valuation 06/30/2024",
            "As of June 2024",
        ],
    )
    def test_a_title_gives_it(self, triangle, title):
        assert triangle(f"{title}\n{HEADER}{TWO}") == {(2023, 18): "15.00"}

    @pytest.mark.parametrize("title", ["Run date: 07/22/2024", "Printed as of 7/22/2024"])
    def test_a_printing_does_not(self, triangle, title):
        assert "no column 'valuation_date'" in triangle.refusal(f"{title}\n{HEADER}{TWO}")

    def test_a_titles_date_is_in_the_order_of_the_others(self, triangle):
        text = f"Valued 07/01/2024\n{HEADER}{TWO}"
        assert "could be 2024-01-07 or 2024-07-01" in triangle.refusal(text)
        assert triangle(triangle.file(text, "run 2024-06-30.csv")) == {(2023, 18): "15.00"}
        assert "warning" in triangle.said
        assert triangle(text.replace("2023-03-15", "3/15/2023")) == {(2023, 18): "15.00"}

    def test_runs_one_below_another(self, triangle):
        runs = f"Valued 12/31/2023\n{HEADER}{TWO}Valued 12/31/2024\n{HEADER}{TWO}"
        assert triangle(runs) == {(2023, 12): "15.00", (2023, 24): "15.00"}
        below = f"{HEADER}{TWO}Valued 12/31/2023\n{TWO}Valued 12/31/2024\n"
        assert "not clear which rows" in triangle.refusal(below)

    @pytest.mark.parametrize(
        "name",
        ["6-30-2024", "30.06.2024", "06302024", "20240630", "Jun 30, 2024", "30JUN24", "06_30_24",
         "063024", "12 run 2024-06-30 v2", "June30_2024"],
    )  # fmt: skip
    def test_a_name_gives_it(self, triangle, name):
        assert triangle(triangle.file(HEADER + TWO, f"WC {name}.csv")) == {(2023, 18): "15.00"}

    @pytest.mark.parametrize("name", ["07-01-2024", "24-06-30"])
    def test_a_name_in_doubt_is_refused(self, triangle, name):
        assert "could be" in triangle.refusal(triangle.file(HEADER + TWO, f"{name}.csv"))


class TestTabs:
    def book(self, folder, hidden=False, **others):
        with xlsxwriter.Workbook(folder / "run.xlsx") as book:
            for name, text in {"Claims": HEADER + TWO, **others}.items():
                sheet = book.add_worksheet(name)
                for line, row in enumerate(text.splitlines()):
                    sheet.write_row(line, 0, row.split(","))
            if hidden:
                sheet.hide()
        return folder / "run.xlsx"

    def test_tabs_with_other_headings_are_read_together(self, triangle):
        path = RUNS / "second_tab.xlsx"
        assert triangle(path, *VALUED, "--sheet", "*", show=ALL)[2021, 36] == "300.00 700.00 2 1"
        assert "--sheet Open or Closed" in triangle.refusal(path, *VALUED)
        assert triangle(path, *VALUED, "--sheet", "Open")[2021, 36] == "100.00"
        assert "sheets not read: 'Closed'" in triangle.said

    def test_a_tab_of_unknown_headings_is_not_passed_over(self, triangle, tmp_path):
        path = self.book(tmp_path, Old="Ref,Hurt,Spent,Cost\nZ9,2021-03-15,1,1\n")
        assert triangle(path, *VALUED) == {(2023, 12): "15.00"}
        assert "warning: " + f"{path}: the sheet 'Old' is not read" in triangle.said
        assert "sheet Old line 1: no column" in triangle.refusal(path, *VALUED, "--sheet", "*")

    @pytest.mark.parametrize("flags", [(), ("--sheet", "*")])
    def test_nor_is_a_hidden_one(self, triangle, tmp_path, flags):
        path = self.book(tmp_path, hidden=True, Old=HEADER + "Z9,2021-03-15,1,1\n")
        assert triangle(path, *VALUED, *flags) == {(2023, 12): "15.00"}
        assert "the sheet 'Old' is hidden" in triangle.said

    def test_a_summary_is_only_noted(self, triangle, tmp_path):
        path = self.book(tmp_path, Summary="Accident Year,Paid,Reserve,Incurred\n2023,15,21,36\n")
        assert triangle(path, *VALUED, "--sheet", "*") == {(2023, 12): "15.00"}
        assert "sheets not read: 'Summary'" in triangle.said
        assert "warning" not in triangle.said
