"""The small histories are invented, and their answers worked out here."""

import csv
import io

import pytest
from pytest import approx
from support import CASES, ROOT, bundled, copy_of, edit, needs_outside_data, outside_answers, run

import lossrev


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
    assert onlevel(saved, 2021, "calendar", "--date-order", "dmy").out == clean.out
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
    text = "date,change,Scope\n2010-07-01,5%,all\n"
    assert "line 1: the column 'Scope' is not read" in onlevel(text, 2011).err
    assert "if so, pass --column applies_to=Scope" in onlevel(text, 2011).err
    assert not onlevel(text, 2011, "calendar", "--column", "applies_to=Scope").err


def test_a_factor_typed_as_a_percentage_is_a_warning(onlevel):
    assert "line 2, change: 105% is read" in onlevel("date,change\n2010-07-01,105%\n", 2011).err


def case(name, year, *flags):
    return run(
        "onlevel", CASES / "rates" / name, "--year", year, "--basis", "calendar", "--csv", *flags
    )


@pytest.mark.parametrize(
    ("name", "year", "factor"),
    [
        ("percent_in_heading.csv", 2011, approx(0.999, abs=5e-4)),
        ("other_heading.csv", 2011, approx(1.0094, abs=5e-5)),
        ("in_force.csv", 2020, approx(1.12 / (1 / 2 + 1.08 * 3 / 8 + 1.12 / 8))),
        ("one_change.csv", "2021Q3", approx(1.09 / (1 + 0.09 * 3.5 / 12))),
    ],
)
def test_working_files(name, year, factor):
    result = case(name, year)
    assert factors(result) == [factor]
    assert "warning" not in result.err


def test_a_heading_in_percent_allows_a_change_of_5(onlevel):
    result = onlevel("date,Pct Change\n2021-01-01,5\n2022-01-01,10%\n", 2020, "policy", "--csv")
    assert factors(result) == approx([1.155])
    assert result.err.endswith("'Pct Change' says percent, so 5 is read as 5%\n")


def test_two_histories_are_loud_until_told_apart():
    assert "pass --by segment" in case("two_histories.csv", 2020).err
    result = case("two_histories.csv", 2020, "--by", "segment")
    assert result.out.startswith("segment,year,average_level,current_level,factor\nvoluntary,2020,")
    expected = [1.06 * 0.97 / (1.06 - 0.06 / 32), 1.12 * 1.08 / (1.12 - 0.12 * 9 / 32)]
    assert (factors(result), result.err) == (approx(expected), "")


STATES = "State,Kind,date,change\n" + "".join(
    f"{key},{day}-01-01,{change}%\n"
    for key, day, change in [
        ("NY,a", 2021, 10), ("NY,b", 2021, 20), ("NJ,a", 2021, 30),
        ("ny,a", 2022, 10), ("NY,b", 2023, 0),
    ]
)  # fmt: skip


def test_several_columns_tell_histories_apart(onlevel):
    assert (
        "of two histories, pass --by state,Kind"
        in onlevel(STATES, 2020, "policy", "--by", "state").err
    )
    result = onlevel(STATES, 2020, "policy", "--by", "state,kind", "--csv")
    assert (factors(result), result.err) == (approx([1.21, 1.2, 1.3]), "")
    assert result == onlevel(STATES, 2020, "policy", "--by", "state", "--by", "kind", "--csv")


@pytest.mark.parametrize(
    ("rows", "by", "cause"),
    [
        ("NY,2020-01-01,5%\n,2021-01-01,5%", "state", "line 3, state: a value is needed"),
        ("NY,2020-01-01,5%\nAll,2021-01-01,5%", "state", "'All' is a history of its own"),
        ("NY,2020-01-01,5%\nN.Y.,2021-01-01,5%", "state", "'N.Y.' is a history of its own"),
        ("NY,2020-01-01,5%", "line", "no column 'line'"),
        ("NY,2020-01-01,5%", "Date", "--by: expected the columns that tell histories apart"),
    ],
)
def test_histories_in_doubt(onlevel, rows, by, cause):
    assert cause in onlevel(f"state,date,change\n{rows}\n", 2020, "policy", "--by", by).err


def test_remarks_do_not_tell_histories_apart(onlevel):
    assert "--by" not in onlevel("date,change,Note\n2020-01-01,5%,a\n2021-01-01,5%,b\n", 2020).err


@pytest.mark.parametrize("basis", ["calendar", "policy"])
@pytest.mark.parametrize("start", ["01-01", "07-01"])
def test_four_quarters_average_to_their_year(tmp_path, basis, start):
    path = tmp_path / "changes.csv"
    path.write_text("date,change,applies_to\n2020-08-16,9%,\n2021-02-01,-4%,all\n")
    flags = {"basis": basis, "year_start": start, "term": 6}
    quarters = lossrev.onlevel(path, year="2020Q1-2021Q4", **flags).to_frame()
    years = lossrev.onlevel(path, year="2020-2021", **flags).to_frame()
    assert (quarters["year"][4], years["year"][1]) == ("2021Q1", 2021)
    means = [quarters["average_level"][at : at + 4].mean() for at in (0, 4)]
    assert means == approx(years["average_level"].to_list())


def test_parts_of_a_policy_year(onlevel):
    result = onlevel("date,change\n2021-05-01,9%\n", "2021-Q2,1Q21,2021H1,2021", "policy", "--csv")
    assert factors(result) == approx([1.09 / 1.06, 1.09 / 1.03, 1.09, 1.09 / 1.06])


@pytest.mark.parametrize("year", ["2021Q5", "2021Q3-2021Q1", "2020-2021Q1", "2021-03"])
def test_what_is_no_period(onlevel, year):
    assert "--year: expected a year" in onlevel("date,change\n2021-05-01,9%\n", year).err


@pytest.mark.parametrize("name", ["2008", "example"])
def test_a_folders_own_table_has_the_folders_meaning(name):
    path, filing = ROOT / "filings" / name / "data" / "level_changes.csv", bundled(name)
    year = {"2008": 2006, "example": 2022}[name]
    result = lossrev.onlevel(path, year=year, basis="policy", by="measure")
    assert not result.warnings
    for measure, average in result.to_frame().select("measure", "average_level").rows():
        assert average == approx(
            float(filing[f"on_level.{measure}.policy_year.average_level"].value)
        )
    assert "pass --by measure" in run("onlevel", path, "--year", year, "--basis", "policy").err


def test_a_change_of_benefits_applies_to_all(onlevel):
    result = onlevel("measure,date,factor\nmedical,2020-07-01,1.2\n", 2020, "calendar", "--csv")
    assert factors(result) == approx([1.2 / 1.1])


def test_factors_and_changes_are_told_apart_by_heading_or_flag(onlevel):
    assert "expected a factor" in onlevel("date,factor\n2021-01-01,0.05\n", 2020).err
    for text, flags in [
        ("date,factor\n2021-01-01,0.05\n", ["--column", "change=factor"]),
        ("date,Level\n2021-01-01,1.05\n", ["--column", "factor=Level"]),
        ("date,change,factor\n2021-01-01,5%,1.3\n", []),
    ]:
        assert factors(onlevel(text, 2020, "policy", "--csv", *flags)) == [1.05]


@pytest.mark.parametrize(
    ("words", "share"),
    [
        *(
            (w, 1 / 8)
            for w in ["New & Renewal", "N&R", "All new and renewal policies", "Renewals only"]
        ),
        *((w, 1 / 2) for w in ["All policies", "In-force", "New, renewal and outstanding"]),
        *((w, None) for w in ["New business", "In force only", "Not in force", "Both"]),
    ],
)
def test_the_usual_words_for_what_a_change_reaches(onlevel, words, share):
    result = onlevel(
        f'date,change,Applied To\n2020-07-01,20%,"{words}"\n', 2020, "calendar", "--csv"
    )
    assert factors(result) == ([approx(1.2 / (1 + 0.2 * share))] if share else [])
    assert share or "unknown applies_to" in result.err


def test_a_row_for_policies_in_force_beside_one_for_renewals(onlevel):
    text = "date,change,applies_to\n2020-07-01,12%,new and renewal\n2020-07-01,8%,in force\n"
    assert "write one row with an in_force_factor" in onlevel(text, 2020).err


def test_a_folder_knows_the_same_words(tmp_path):
    path = copy_of("example", tmp_path) / "data" / "level_changes.csv"
    edit(path, "1.030,renewals", "1.030,all")
    plain = lossrev.load(path.parent.parent)["summary.total_change"].value
    edit(path, "1.030,all", "1.030,New and in force")
    edit(path, "applies_to", "Applicable to")
    assert lossrev.load(path.parent.parent)["summary.total_change"].value == plain
    assert plain != bundled("example")["summary.total_change"].value
