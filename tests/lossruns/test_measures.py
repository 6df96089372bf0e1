"""Which columns of an invented claim are its paid and incurred, and whether it is closed."""

import pytest
from support import CASES

VALUED = ("--valued", "2023-12-31")


def one_claim(columns):
    """From HEADING=CELL, HEADING=CELL."""
    headings, cells = zip(*(each.split("=") for each in columns.split(", ")), strict=True)
    return f"Clm Nbr,DOI,{','.join(headings)}\nA,2023-03-15,{','.join(cells)}\n"


@pytest.mark.parametrize(
    ("columns", "amounts", "warning"),
    [
        ("Amount Paid=3, Total Inc=9", "3 9", ""),
        ("IND_PD=1, MedPaid=2, Paid - ALAE=4, Ind O/S=8, Res Med=16, ALAE Rsv=32", "7 63", ""),
        ("Loss Paid=1, Expense Paid=2, Loss Reserve=4, Expense Reserve=8", "3 15", ""),
        ("Ind Paid=1, Med Paid=2, Loss Paid=3, Exp Paid=4, Total Incurred=9", "7 9", ""),
        ("Paid Loss=1, Paid ALAE=2, Total Incurred=9", "3 9", ""),
        (
            "Paid Loss=1, Paid ALAE=2, Incurred Loss=4, Incurred ALAE=8",
            "1 4",
            "without 'Paid ALAE'",
        ),
        ("Ind Paid=1, Med Paid=2, Total Paid=3, Incurred=9", "3 9", ""),
        ("Ind Paid=1, Med Paid=2, Total Paid=7, Incurred=9", "7 9", "is not the sum of"),
        ("Ind Paid=, Med Paid=3, Total Paid=3, Incurred=9", "3 9", ""),
        ("Paid=3, Expense Paid=20, Incurred=9", "3 9", "is not the sum of 'Expense Paid'"),
        ("Paid=3, Pharmacy Paid=20, Incurred=9", "3 9", "'Pharmacy Paid' is not read"),
        ("Paid=1, Paid to Date=3, Incurred=9", "3 9", "'Paid' is not used"),
        ("Paid This Period=1, Paid=3, Prior Paid=2, Date Paid=2023-05-01, Incurred=9", "3 9", ""),
        ("Net Paid=1, Gross Paid=3, Net Incurred=7, Gross Incurred=9", "3 9", "'Net Paid' is not"),
        ("Paid=3, Outstanding=6, Net Incurred=7", "3 9", ""),
        ("Paid=3, Outstanding=6, Medical Incurred=7", "3 9", ""),
        ("Paid=3, Total Reserve=9, Outstanding Reserve=6", "3 9", "'Total Reserve' is not used"),
        ("Inc #=5501, Rec #=1, PD=2, Paid=3, Case=6", "3 9", ""),
        ("Paid=3, Reported Losses=9, Stat=, Valued=", "3 9", ""),
        ("Paid=3, Reserve=6, Incurred=5", "3 5", "is not paid plus 'Reserve'"),
        ("Ind Paid=1, Med Paid=2, Exp Paid=4, Ind Res=8, Med Res=16", "7 31", "other parts"),
        ("Ind Paid=1, Med Paid=2, Exp Paid=4, Fees=8, Incurred=9", "7 9", "'Fees' holds amounts"),
        ("Ind Paid=0.004, Med Paid=0.004, Exp Paid=0.992, Incurred=9", "1 9", "fraction of a cent"),
    ],
)
def test_paid_and_incurred(triangle, columns, amounts, warning):
    cells = triangle(one_claim(columns), *VALUED, show="paid incurred")
    assert cells[2023, 12].replace(".00", "") == amounts
    assert warning in triangle.said
    assert ("warning" in triangle.said) == bool(warning)


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("Indemnity Paid=1, Total Incurred=9", "'Indemnity Paid' is only a part of paid"),
        ("Paid=1, Med Reserve=2, Exp Reserve=2", "is only a part of case_reserve"),
        ("Paid This Period=1, Incurred=9", "no column 'paid'"),
        ("Ind Paid=1, Med Paid=2, PPD Paid=4, Incurred=9", "is 'PPD Paid' a part of paid"),
        ("Ind Paid=1, Med Paid=2, Legal=4, Incurred=9", "is 'Legal' a part of paid"),
        ("Ind Paid=1, Med Paid=2, ALAE Paid=4, Exp Paid=4, Incurred=9", "the same part of paid"),
        ("Ind Pd=1, Med Pd=2, Legal Pd=1, Total Exp Pd=4, Incurred=9", "the same part of paid"),
        ("Ind Paid=1, Med Paid=2, Ind Inc=1, Med Inc=2, Exp Inc=4", "other parts"),
        ("Total Paid=3, Net Incurred=7", "only one is net"),
    ],
)
def test_an_ambiguous_amount_is_refused(triangle, columns, cause):
    assert cause in triangle.refusal(one_claim(columns), *VALUED)


def test_a_note_says_what_was_added(triangle):
    triangle(CASES / "loss-runs" / "parts_only.csv", *VALUED)
    assert "paid is 'Indemnity Paid' + 'Medical Paid' + 'Expense Paid'" in triangle.said


def test_recoveries_come_off_only_once(triangle):
    gross = one_claim("Paid=5, Incurred=9, Subrogation=2, Salvage=")
    assert triangle(gross, *VALUED, "--net") == {(2023, 12): "3.00"}
    net = one_claim("Net Paid=3, Net Incurred=7, Recoveries=2")
    assert triangle(net, *VALUED) == {(2023, 12): "3.00"}
    assert "is net already" in triangle.refusal(net, *VALUED, "--net")


def is_closed(triangle, column, *flags):
    cells = triangle(
        one_claim(f"Paid=1, Incurred=2, {column}"), *VALUED, *flags, show="closed_count"
    )
    return cells[2023, 12] == "1"


@pytest.mark.parametrize(
    ("statuses", "closed"),
    [
        ("Open - Litigated|Re-Open|REOPENED (medical)|O - Open|Open: pending closure", False),
        ("Closed w/o Pay|Denied - Closed|Re-closed|CWOP|Clsd|Record Only|Incident", True),
    ],
)
def test_the_usual_statuses(triangle, statuses, closed):
    assert {is_closed(triangle, f"Status={each}") for each in statuses.split("|")} == {closed}


@pytest.mark.parametrize("status", ["Denied", "Not closed", "Closed - Reopened", "7", "Settled"])
def test_any_other_status_must_be_mapped(triangle, status):
    text = one_claim(f"Paid=1, Incurred=2, Status={status}")
    assert f'--means "{status}=MEANING"' in triangle.refusal(text, *VALUED)
    assert is_closed(triangle, f"Status={status}", "--means", f"{status}=closed")
    assert not is_closed(triangle, f"Status={status}", "--means", f"{status}=Open")


def test_a_meaning_that_is_wrong_or_idle_is_named(triangle):
    is_closed(triangle, "Status=Open", "--means", "Denied=closed")
    assert "--means Denied=closed: no row has such a word" in triangle.said
    assert "error: --means: " in triangle.refusal(one_claim("Paid=1"), "--means", "Denied=shut")


def test_an_incident_is_reported_and_closed(triangle):
    path = CASES / "loss-runs" / "incident_status.csv"
    assert triangle(path, *VALUED, show="reported_count open_count") == {(2023, 12): "4 2"}
    assert "'I' is an incident, which counts as reported and closed" in triangle.said
    assert triangle(path, *VALUED, "--exclude", "status=I", show="reported_count")[2023, 12] == "3"


@pytest.mark.parametrize(
    "none",
    [
        "00/00/0000",
        "0",
        "00000000",
        "0000-00-00",
        "1/0/1900",
        "1900-01-01",
        "01/01/1900 12:00 AM",
        "1899-12-30",
        "00:00:00",
        "0001-01-01",
        "00-Jan-00",
        "01-Jan-1900",
        "9999-12-31",
        "99991231",
        "  /  /",
    ],
)
def test_a_zero_date_is_no_date(triangle, none):
    assert not is_closed(triangle, f"Date Closed={none}")


def test_a_later_reopening_beats_the_closing(triangle):
    assert not is_closed(triangle, "Date Closed=2023-05-01, Date Reopened=2023-06-01")
    assert is_closed(triangle, "Date Closed=2023-07-01, Date Reopened=2023-06-01")
