"""The small histories are invented, and their answers worked out here."""

import csv
import io

import pytest
from pytest import approx
from support import needs_outside_data, outside_answers, run


@pytest.fixture
def onlevel(tmp_path):
    def onlevel(text, year, basis="calendar", *flags):
        (tmp_path / "changes.csv").write_text(text, "utf-8")
        return run("onlevel", tmp_path / "changes.csv", "--year", year, "--basis", basis, *flags)

    return onlevel


def factors(result):
    return [float(row["factor"]) for row in csv.DictReader(io.StringIO(result.out))]


def history(case):
    inputs = case["inputs"]
    rows = zip(inputs["dates"], inputs["changes"], strict=True)
    return "date,change\n" + "".join(f"{day},{change}\n" for day, change in rows)


@needs_outside_data
@pytest.mark.parametrize(("term", "answer"), [(12, "annual"), (6, "six_month")])
def test_the_textbooks_calendar_years(onlevel, term, answer):
    case = outside_answers()["parallelogram_calendar_year"]
    result = onlevel(history(case), "2010-2014", "calendar", "--term", term, "--csv")
    assert factors(result) == approx(case["answers"][answer], abs=5e-7)


@needs_outside_data
def test_the_textbooks_policy_year(onlevel):
    case = outside_answers()["parallelogram_policy_year"]
    result = onlevel(history(case), 2012, "policy", "--csv")
    assert factors(result) == approx([case["answers"]["on_level_factor"]], abs=5e-5)


def test_a_change_in_mid_month_counts_its_days(onlevel):
    (factor,) = factors(onlevel("date,change\n2023-04-16,+10%\n", 2023, "calendar", "--csv"))
    assert factor == approx(1.1 / (1 + 0.1 * (8.5 / 12) ** 2 / 2))
    assert round(factor, 3) == 1.073


@pytest.mark.parametrize(
    ("basis", "applies_to", "share"),
    [
        ("calendar", "", 1 / 8),
        ("calendar", "All", 1 / 2),
        ("policy", "renewals", 1 / 2),
        ("policy", "all", 7 / 8),
    ],
)
def test_the_share_of_the_year_that_a_july_change_reaches(onlevel, basis, applies_to, share):
    result = onlevel(f"date,change,applies_to\n2020-07-01,0.2,{applies_to}\n", 2020, basis, "--csv")
    average = 1 + 0.2 * share
    assert result.out.startswith(f"year,average_level,current_level,factor\n2020,{average:g},1.2,")
    assert factors(result) == approx([1.2 / average])


def test_changes_may_come_in_any_order_and_spelling(onlevel):
    clean = onlevel("date,change\n2020-07-01,0.025\n2021-02-01,-0.015\n", 2021)
    saved = "Rate history\nChange;Date\n(1,5%);01.02.2021\n2,5%;01.07.2020\n"
    assert "--date-order" in onlevel(saved, 2021).err
    assert onlevel(saved, 2021, "calendar", "--date-order", "dmy") == clean
    assert "1.0096" in clean.out


def test_a_fiscal_year_starts_where_it_is_told_to(onlevel):
    result = onlevel(
        "date,change\n2021-01-01,20%\n", 2020, "policy", "--year-start", "07-01", "--csv"
    )
    assert factors(result) == approx([1.2 / 1.1])


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("2020-07-01,5,", "line 2: a change of 5 would be 500%"),
        ("2020-07-01,1.05,", "write 5% or 0.05"),
        ("2020-07-01,-100%,", "no rate at all"),
        ("2020-07-01,,", "line 2, change: a value is needed"),
        (",5%,", "line 2, date: a value is needed"),
        ("2020-07-01,5%,renwals", "did you mean 'renewals'"),
        ("2020-07-01,5%,\n2020-07-01,10%,", "write them as one: 15.5"),
        ("", "no rows"),
    ],
)
def test_a_bad_history_names_its_cause(onlevel, rows, cause):
    result = onlevel(f"date,change,applies_to\n{rows}\n", 2020)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_change_that_looks_like_a_factor_is_warned_of(onlevel):
    assert "0.95 is read as a change of 95%" in onlevel("date,change\n2020-07-01,0.95\n", 2020).err


def test_the_usual_headings_and_a_dash_for_no_change(onlevel):
    text = "Effective Date,Rate Change\n2010-01-01,-\n2011-01-01,10%\n"
    assert "--dashes" in onlevel(text, 2010).err
    assert factors(onlevel(text, 2010, "policy", "--dashes", "zero", "--csv")) == [1.1]


def test_a_column_that_is_passed_over_is_a_warning(onlevel):
    text = "date,change,Applicable to\n2010-07-01,5%,all\n"
    assert "line 1: the column 'Applicable to' is not read" in onlevel(text, 2011).err
    assert not onlevel(text, 2011, "calendar", "--column", "applies_to=Applicable to").err


def test_a_factor_typed_as_a_percentage_is_a_warning(onlevel):
    assert "line 2, change: 105% is read" in onlevel("date,change\n2010-07-01,105%\n", 2011).err
