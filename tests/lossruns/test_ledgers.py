"""Invented transactions with types, balances, reopenings and fractions of a cent."""

import pytest
from support import CASES

import lossrev

RUNS = CASES / "loss-runs"
LEDGER = "--transactions"
TYPED = (RUNS / "typed_transactions.csv").read_text("utf-8")
DAYS = ("2021-03-10", "2021-09-10", "2022-05-10", "2022-12-10")


def ledger(**columns):
    rows = zip(DAYS, *columns.values(), strict=False)
    lines = "".join(f"A,2021-03-01,{','.join(map(str, row))}\n" for row in rows)
    return f"claim,accident_date,transaction_date,{','.join(columns)}\n{lines}"


def test_types_split_the_amounts(triangle):
    cells = triangle(TYPED, LEDGER, show="paid incurred recoveries")
    assert cells == {(2021, 12): "800.00 1000.00 0.00", (2021, 24): "800.00 1000.00 300.00"}
    assert "warning" not in triangle.said
    assert "pass --transactions" in triangle.refusal(TYPED, "--valued", "2022-12-31")


def test_a_column_headed_paid_is_split_too(triangle):
    assert triangle(TYPED.replace("amount", "Payment Amount"), LEDGER)[2021, 24] == "800.00"


def test_recoveries_among_payments_are_warned_of(triangle):
    text = ledger(type=("Payment", "Recovery"), paid=(9, -2))
    assert triangle(text, LEDGER)[2021, 9] == "7.00"
    assert 'pass --means "Recovery=recoveries"' in triangle.said
    assert triangle(text, LEDGER, "--means", "Recovery=recoveries")[2021, 9] == "9.00"
    assert triangle(text, LEDGER, "--column", "type=type")[2021, 9] == "9.00"


@pytest.mark.parametrize(("meaning", "paid"), [("paid", 850), ("-paid", 750), ("nothing", 800)])
def test_an_unknown_type_must_be_mapped(triangle, meaning, paid):
    text = TYPED + "A,2021-03-01,2021-10-01,Void,50\n"
    assert "line 6, type: unknown type 'Void'; pass --means" in triangle.refusal(text, LEDGER)
    assert triangle(text, LEDGER, "--means", f"Void={meaning}")[2021, 12] == f"{paid}.00"


def test_reserves_that_no_payment_takes_down_are_warned_of(triangle):
    text = TYPED.replace("A,2021-03-01,2021-09-10,Reserve,-800\n", "")
    assert triangle(text, LEDGER, show="incurred")[2021, 12] == "1800.00"
    assert "--means reserve=incurred" in triangle.said
    cells = triangle(text, LEDGER, "--means", "Reserve=incurred", show="incurred")
    assert cells[2021, 12] == "1000.00"


def test_a_running_balance_is_warned_of_with_its_flag(triangle):
    triangle(RUNS / "running_balance.csv", LEDGER)
    assert "'outstanding' looks like a balance" in triangle.said
    assert triangle.said.count("warning") == 1
    assert "pass --balance outstanding\n" in triangle.said
    made = lossrev.triangle(RUNS / "running_balance.csv", transactions=True, balance="outstanding")
    assert (made.to_frame()["incurred"].to_list(), made.warnings) == ([1000, 1000], [])


@pytest.mark.parametrize(
    ("columns", "flags"),
    [
        ({"paid": (0, 300, 700, 1000), "reserve": (1000, -300, -400, -300)}, "paid"),
        ({"paid": (0, 300, 700, 1000), "reserve": (1000, 700, 300, 0)}, "reserve paid"),
        ({"paid": (0, 300, 400, 300), "incurred": (1000,) * 4}, "incurred"),
        ({"paid_to_date": (0, 300, 700, 1000), "reserve_balance": (1000, 700, 300, 0)}, ""),
        ({"paid": (0, 300, 400, 300), "paid_itd": (0, 300, 700, 1000),
          "reserve": (1000, -300, -400, -300)}, ""),
    ],
)  # fmt: skip
def test_any_amount_may_be_to_date(triangle, columns, flags):
    flags = [word for name in flags.split() for word in ("--balance", name)]
    triangle(ledger(**columns), LEDGER)
    assert f"pass {' '.join(flags)}\n" in triangle.said if flags else "warning" not in triangle.said
    cells = triangle(ledger(**columns), LEDGER, *flags, show="paid incurred")
    assert cells == {(2021, 12): "300.00 1000.00", (2021, 24): "1000.00 1000.00"}


def test_a_balance_is_of_its_part_and_the_days_last(triangle):
    newest_first = """claim,accident_date,transaction_date,coverage,paid,reserve
    A,2021-03-01,2021-12-10,Medical,0,20
    A,2021-03-01,2021-12-10,Medical,0,50
    A,2021-03-01,2021-04-10,Indemnity,0,300
    """
    cells = triangle(newest_first, LEDGER, "--balance", "reserve", show="incurred")
    assert cells == {(2021, 12): "320.00"}


def test_a_bad_balance_is_named(triangle):
    assert "error: --balance: " in triangle.refusal(TYPED, "--balance", "paid")
    assert "error: --balance: " in triangle.refusal(TYPED, LEDGER, "--balance", "fees")


def test_fractions_of_a_cent_are_added_before_rounding(triangle):
    cells = triangle(RUNS / "part_cents.csv", LEDGER, show="paid closed_count open_count")
    assert cells == {(2023, 12): "1500.01 1 1"}
    assert "balance" not in triangle.said


def test_a_later_reopening_beats_the_date_of_closing(triangle):
    cells = triangle(RUNS / "reopened.csv", LEDGER, show="open_count")
    assert list(cells.values()) == ["0", "1", "1"]


@pytest.mark.parametrize(
    ("columns", "open_at_year_ends"),
    [
        ({"status": ("closed",) * 3, "close_date": ("2022-05-10",) * 3}, "10"),
        ({"status": ("open", "closed", "reopened"), "close_date": ("", "2021-09-10", "")}, "01"),
        ({"close_date": ("2021-09-10", "2021-09-10", "2023-01-05")}, "01"),
        ({"close_date": ("2021-09-10",) * 3, "reopen_date": ("2022-04-01",) * 3}, "01"),
        ({"close_date": ("", "2021-09-10", ""), "reserve": (9, -9, 5)}, "01"),
        ({"close_date": ("", "2021-09-10", ""), "reserve": (9, -9, 0)}, "00"),
        ({"status": ("open", "closed", "")}, "00"),
    ],
)
def test_the_last_word_on_a_status_holds(triangle, columns, open_at_year_ends):
    text = ledger(paid=(0, 9, 1), **columns)
    cells = triangle(text, LEDGER, "--valued", "2022-12-31", show="open_count")
    assert "".join(cells.values()) == open_at_year_ends


def test_a_title_gives_the_last_valuation(triangle):
    text = "Valued as of 12/31/2021\n" + ledger(paid=(5, 1))
    assert triangle(text, LEDGER) == {(2021, 12): "6.00"}
