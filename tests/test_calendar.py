"""One calendar serves every command. The amounts are invented."""

from datetime import date

import pytest
from support import run

from lossrev.calendar import CALENDAR_YEARS, Years, months_before, report_at, year_after


@pytest.mark.parametrize(
    ("start", "day", "age", "is_whole"),
    [
        ("01-01", "2020-12-31", 12, True),
        ("01-01", "2021-01-01", 12, True),
        ("01-01", "2020-12-30", 12, False),
        ("01-01", "2020-12-16", 12, False),
        ("01-01", "2020-12-15", 11, False),
        ("01-01", "2020-02-29", 2, True),
        ("7/1", "2021-06-30", 12, True),
        ("07-15", "2021-07-14", 12, True),
        ("07-20", "2021-06-30", 11, False),
    ],
)
def test_an_age_is_to_the_nearest_month(start, day, age, is_whole):
    years, valued = Years.starting(start), date.fromisoformat(day)
    assert (years.age(2020, valued), years.is_whole_months(valued)) == (age, is_whole)


def test_the_last_day_that_there_is_has_an_age():
    assert CALENDAR_YEARS.age(9999, date.max) == 12


def test_a_day_is_its_share_of_its_month():
    assert months_before(date(2021, 4, 16)) - months_before(date(2020, 1, 1)) == 15.5


@pytest.mark.parametrize(
    ("day", "later"),
    [("2023-02-28", "2024-02-29"), ("2024-02-29", "2025-02-28"), ("2024-02-28", "2025-02-28")],
)
def test_a_month_end_stays_one(day, later):
    assert year_after(date.fromisoformat(day)).isoformat() == later


@pytest.mark.parametrize(("basis", "report"), [("accident", 3), ("policy", 2)])
def test_a_policy_year_is_a_report_behind(basis, report):
    assert report_at(date(2007, 12, 31), basis, 2005) == report


@pytest.mark.parametrize(
    ("start", "first", "second", "rounded"),
    [("01-01", "2020-12-31", "2021-12-30", True), ("7/15", "2021-07-14", "2022-07-14", False)],
)
def test_triangle_and_develop_give_one_age(tmp_path, start, first, second, rounded):
    rows = [(2020, first, 100), (2020, second, 150), (2021, second, 200)]
    lines = "".join(f"{y},{y}-08-01,{day},{paid},{paid}\n" for y, day, paid in rows)
    claims, wide = tmp_path / "run.csv", tmp_path / "t.csv"
    claims.write_text(f"claim,doi,as of,paid,incurred\n{lines}", "utf-8")
    wide.write_text(f"origin,{first},{second}\n2020,100,150\n2021,,200\n", "utf-8")
    made = run("triangle", claims, "--year-start", start, "--csv")
    assert "\n2020,12,100.00" in made.out and "\n2020,24,150.00" in made.out
    developed = run("develop", wide, "--year-start", start)
    assert "12-24" in developed.out
    for said in (made.err, developed.err):
        assert (f"ages at {second} are rounded to the nearest month" in said) == rounded


def test_onlevel_takes_a_year_that_starts_within_a_month(tmp_path):
    """A change half way through a policy year gives it an average level of 1.1."""
    (path := tmp_path / "changes.csv").write_text("date,change\n2021-01-15,20%\n", "utf-8")
    done = run("onlevel", path, "--year", 2020, "--basis", "policy", "--year-start", "07-15")
    assert "from July 15" in done.out and "1.1000" in done.out
