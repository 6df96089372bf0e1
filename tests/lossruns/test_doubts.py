"""Invented files that could be misread: each is right, or its advice makes it so."""

import re
import shlex

import pytest

LEDGER = ("--transactions", "--valued", "2022-12-31")
VALUED = ("--valued", "2021-12-31")
DAYS = ("2021-03-10", "2021-09-10", "2022-05-10", "2022-12-10", "2022-12-20")
# A reserve of 1,000, of which 300 is paid in the first year and 400 in the second.
TRUE = {(2021, 12): "300.00 1000.00", (2021, 24): "700.00 1000.00"}


def ledger(header, rows):
    lines = (f"A,2021-03-01,{day},{row}\n" for day, row in zip(DAYS, rows.split("|"), strict=False))
    return f"claim,accident_date,transaction_date,{header}\n{''.join(lines)}"


def snapshot(header, rows):
    lines = (f"C{n},2021-03-15,{row}\n" for n, row in enumerate(rows.split("|")))
    return f"claim,accident_date,{header}\n{''.join(lines)}"


def followed(triangle, text, flags, advice, show="paid incurred"):
    """The cells, once this advice has been given and taken. Nothing more is then warned of."""
    triangle.run(text, *flags)
    assert re.search(f"(warning|error): .*pass {re.escape(advice)}", triangle.said) or not advice
    cells = triangle(text, *flags, *shlex.split(advice), show=show)
    assert "warning" not in triangle.said
    return cells


@pytest.mark.parametrize(
    ("header", "rows", "advice"),
    [
        ("Payment,Reserve Amount", "0,1000|300,0|400,0", '--column "incurred=Reserve Amount"'),
        ("Type,Amount", "Med Reserve,1000|Payment,300|Payment,400", "--means reserve=incurred"),
        ("Paid,Incurred Change", ",1000|300,|400,", ""),
        ("Part,Paid,Reserve Balance", "Medical,0,1000|Indemnity,300,700|Medical,400,300", ""),
        ("Paid,Incurred,Check Status", "0,1000,|300,0,Cleared|400,0,|55,0,Voided",
         '--means "Voided=nothing"'),
        ("Paid,Incurred,Void", "0,1000,N|300,0,N|400,0,|55,0,Y", '--means "Void=nothing"'),
        ("Paid,Incurred,Void Date", "0,1000,|300,0,|400,0,|55,0,2022-12-15",
         '--means "Void Date=nothing"'),
        ("Paid,Incurred,Type", "0,1000,Reserve|300,0,Payment|455,0,Payment|55,0,Void",
         '--means "Void=-paid"'),
        ("Paid,Incurred,Type", "0,1000,Reserve|300,0,Payment|455,0,Payment|-55,0,Void", ""),
        ("Paid,Incurred,Type", "0,1000,Reserve|300,0,Payment|400,0,Payment|55,0,Subrogation",
         '--means "Subrogation=recoveries"'),
        ("Type,Amount,Dr/Cr", "Incurred,1000,DR|Paid,300,DR|Paid,455,DR|Paid,55,CR", ""),
    ],
)  # fmt: skip
def test_a_ledger(triangle, header, rows, advice):
    assert followed(triangle, ledger(header, rows), LEDGER, advice) == TRUE


def test_a_reserve_that_ends_at_paid_is_incurred(triangle):
    text = ledger("Type,Amount", "Ind Reserve,900|Payment,300|Reserve decrease,600")
    cells = followed(triangle, text, LEDGER, "--means reserve=incurred")
    assert cells == {(2021, 12): "300.00 900.00", (2021, 24): "300.00 300.00"}


@pytest.mark.parametrize("rows", ["0,1000|-300,-300|-400,-400", "0,-1000|-300,300|-400,400"])
def test_payments_below_zero(triangle, rows):
    assert triangle(ledger("Paid,Reserve", rows), *LEDGER, show="paid incurred") == TRUE
    assert "warning: 'Paid' starts and stays below zero" in triangle.said


def test_what_may_be_refunds_keeps_its_sign(triangle):
    cells = triangle(ledger("Paid,Incurred", "0,1000|-300,0|-400,0"), *LEDGER, show="paid")
    assert cells[2021, 24] == "-700.00"
    assert "paid adds up to less than zero" in triangle.said


def test_a_balance_that_no_payment_explains_is_warned_of(triangle):
    text = ledger("Part,Paid,Reserve Balance", "Medical,0,400|Indemnity,0,1000")
    cells = followed(triangle, text, LEDGER, "--ignore-column Part", show="incurred")
    assert cells[2021, 12] == "1000.00"


def test_a_blank_balance_or_a_blank_row_is_no_zero(triangle):
    for header, rows in (("Paid,Reserve Balance", "0,9|3,"), ("Paid,Reserve", "0,9|,")):
        assert "the cell has no amount" in triangle.refusal(ledger(header, rows), *LEDGER)


@pytest.mark.parametrize(
    ("header", "rows", "advice"),
    [
        ("Paid,Paid Prior Years,O/S", "10,20,60", '--column "paid=Paid + Paid Prior Years"'),
        ("Payments,Paid All Years,O/S", "10,30,60", '--column "paid=Paid All Years"'),
        ("Paid,Reserve", "10,10|20,80", "--column incurred=Reserve"),
        ("Paid,Total Reserves,Balance", "30,90,60", "--column case_reserve=Balance"),
        ("Paid,Reserve,Recovery,Incurred", "30,60,5,85", "--column case_reserve=Reserve"),
        ("Ind Paid,Med Paid,Expense,Incurred", "5,10,15,90",
         '--column "paid=Ind Paid + Med Paid + Expense"'),
        ("Gross Paid,Recoveries,Net Paid,Gross Incurred,Net Incurred", "30,-5,25,90,85", ""),
        ("Paid,Initial Reserve,Current Reserve", "30,500,60", ""),
        ("Prior Paid,Current Paid,Prior Incurred,Current Incurred", "20,30,100,90", ""),
        ("Inception to Date Paid,Inception to Date Reserve", "30,60", ""),
        ("Ind/BI Paid,Med/PD Paid,Ind/BI Incurred,Med/PD Incurred", "10,20,40,50", ""),
        ("Incurred,Outstanding", "90,60", ""),
    ],
)  # fmt: skip
def test_a_snapshot(triangle, header, rows, advice):
    assert followed(triangle, snapshot(header, rows), VALUED, advice) == {(2021, 12): "30.00 90.00"}


def test_an_unread_amount_above_incurred_is_warned_of(triangle):
    triangle(snapshot("Paid,Incurred,Legal Fees,Weekly Benefit", "30,90,91,500"), *VALUED)
    assert "'Legal Fees' is not read, but is more than 'Incurred'" in triangle.said
    assert triangle.said.count("warning") == 1


@pytest.mark.parametrize(
    ("header", "rows", "advice"),
    [
        ("Paid,Reserve,Recovery,Incurred", "30,60,5,85", "--column case_reserve=Reserve"),
        ("Paid,Incurred,Subro,Second Injury Fund", "30,90,2,3",
         '--column "recoveries=Subro + Second Injury Fund"'),
    ],
)  # fmt: skip
def test_each_recovery_comes_off_once(triangle, header, rows, advice):
    cells = followed(triangle, snapshot(header, rows), (*VALUED, "--net"), advice)
    assert cells == {(2021, 12): "25.00 85.00"}


def test_todays_status_on_earlier_rows(triangle):
    text = ledger("Paid,Reserve,Status", "0,9,Closed|4,-4,Closed|5,-5,Closed")
    cells = followed(triangle, text, LEDGER, "--ignore-column Status", show="closed_count")
    assert list(cells.values()) == ["0", "1"]
    text = """claim,accident_date,as of,paid,incurred,status,date closed
    A,2021-03-01,2021-12-31,4,9,Reopened/Closed,2022-05-10
    A,2021-03-01,2022-12-31,9,9,Reopen - Closed,2022-05-10
    """
    assert list(triangle(text, show="closed_count").values()) == ["0", "1"]


@pytest.mark.parametrize(
    "title",
    [
        "Account,Valuation Date,Run Date\nExample,12/31/2021,01/15/2022",
        "Policy period ending 06/30/2022\nPeriod ending 12/31/2021",
        "Period ending 06/30/2021\nValued as of 12/31/2021",
    ],
)
def test_more_titles(triangle, title):
    assert triangle(f"{title}\n\n{snapshot('paid,incurred', '3,9')}") == {(2021, 12): "3.00"}


@pytest.mark.parametrize("title", ["Amounts in thousands", "($000s)", "000 omitted", "Over $5000"])
def test_a_title_of_thousands_is_warned_of(triangle, title):
    triangle(f"{title}\n{snapshot('paid,incurred', '3,9')}", *VALUED)
    assert ("amounts are read as they stand" in triangle.said) == ("Over" not in title)


def test_dates_with_the_year_last_and_no_marks(triangle):
    text = "claim,accident_date,paid,incurred\nA,4282021,1,9\nB,12012020,2,9\nC,20200105,4,9\n"
    assert triangle(text, *VALUED) == {(2020, 24): "6.00", (2021, 12): "1.00"}


def test_a_subtotal_by_status_is_no_remark(triangle):
    triangle(snapshot("paid,incurred", "3,9|1,2") + "Open claims,,4,11\n", *VALUED)
    assert "line 4: a row is taken for a subtotal" in triangle.said
