"""Every triangle here is invented."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lossrev.figures import InputError, Problems
from lossrev.tables import NAME, NUMBER, WHOLE, Layout, Reading
from lossrev.tables.reader import parse_table

CELL = {"origin": WHOLE, "age": WHOLE}
PAID = Layout("paid", CELL, {"paid": NUMBER}, ages="months")
STUDY = Layout("study", CELL, {"paid": NUMBER, "incurred": NUMBER}, ages="months")
REPORTS = Layout(
    "reports",
    {"basis": NAME, "measure": NAME, "year": WHOLE, "report": WHOLE},
    {"amount": NUMBER},
    ages="reports",
)
SMALL = {(2005, 12): (0,), (2005, 24): (150,), (2006, 12): (110,)}


def table(text, layout=PAID, **settings):
    problems = Problems()
    found = parse_table(text.encode(), "t.csv", layout, Reading(**settings), problems)
    problems.raise_any()
    return found


def cells(text, layout=PAID, **settings):
    return {
        tuple(map(row.key, layout.keys)): tuple(map(row.key, layout.columns))
        for row in table(text, layout, **settings)
    }


def refused(text, layout=PAID, **settings):
    with pytest.raises(InputError) as error:
        table(text, layout, **settings)
    return str(error.value)


AGES = [
    lambda year, lag: 12 * lag,
    lambda year, lag: lag,
    lambda year, lag: lag - 1,
    lambda year, lag: f"{12 * lag} Months",
    lambda year, lag: f"Year {lag}",
    lambda year, lag: f"Report {lag}",
    lambda year, lag: year + lag - 1,
    lambda year, lag: f"12/31/{year + lag - 1}",
    lambda year, lag: f"Dec-{year + lag - 1}",
    lambda year, lag: f"Dec-{(year + lag - 1) % 100:02}",
    lambda year, lag: f"{year + lag}-01-01",
]


@given(st.integers(2, 14), st.sampled_from(AGES), st.booleans(), st.data())
def test_long_or_wide_and_in_any_unit_it_is_the_same_triangle(size, written, wide, data):
    amounts = {
        (2000 + at, lag): data.draw(st.integers(-50, 3000))
        for at in range(size)
        for lag in range(1, size - at + 1)
    }
    origin = data.draw(st.sampled_from(["origin", "Accident Year", "AY", *[""] * wide]))
    if wide:
        headings = list(dict.fromkeys(written(*cell) for cell in amounts))
        by_heading = {(year, written(year, lag)): n for (year, lag), n in amounts.items()}
        years = range(2000, 2000 + size)
        rows = [
            [origin, *headings],
            *([y, *(by_heading.get((y, h), "") for h in headings)] for y in years),
        ]
    else:
        rows = [
            [origin, "Age", "Paid"],
            *([y, written(y, lag), n] for (y, lag), n in amounts.items()),
        ]
        rows[1:] = data.draw(st.permutations(rows[1:]))
    text = "".join(f"{','.join(map(str, row))}\n" for row in [["Paid losses"], *rows])
    assert cells(text) == {(year, 12 * lag): (n,) for (year, lag), n in amounts.items()}


@pytest.mark.parametrize(
    "text",
    [
        "Accident,Months\nYear,12,24\n2005,0,150\n2006,110\n",
        "Accident year,Months\n,12,24\n2005,0,150\n2006,110\n",
        ",12,24\nAccident year\n2005,0,150\n2006,110,NA\n",
        "Sum of paid,Column Labels\nRow Labels,12,24,Grand Total\n2005,0,150,150\n"
        "2006,110,,110\nGrand Total,110,150,260\n",
        "24,12,origin\n150,0,2005-06\n,110,AY 2006\n",
        "Fund year,12,24\n7/1/2005,0,150\n2006*,110,\n* part year\n",
        "Fund year,12,24\n7/1/05-06,0,150\n7/1/2006 to 6/30/2007,110,\n",
        "Year ending,12,24\n12/31/2005,0,150\n12/31/2006,110,\n",
        "origin,1st,2nd\n2005-01-01,0,150\n2006-01-01,110,\n",
        "origin,valuation,paid\n2005,2005,0\n2005,2006,150\n2006,2005,\n2006,2006,110\n",
        "origin,12/31/2005,12/31/2006\n2005,0,150\n2006,0,110\n",
    ],
)  # fmt: skip
def test_the_ways_a_sheet_lays_out_a_triangle(text):
    assert cells(text) == SMALL


def test_a_wide_cell_is_traced_to_its_line_and_column():
    row = table("origin,12,24\n2005,0,150\n").one(origin=2005, age=24)
    assert str(row["paid"].source) == "t.csv line 2, column 24"


def test_a_wide_triangle_names_its_measures_in_a_column():
    text = "measure,origin,12,24\nPaid,2005,1,2\nIncurred,2005,3,4\n"
    assert cells(text, STUDY) == {(2005, 12): (1, 3), (2005, 24): (2, 4)}
    assert table(text, STUDY).one(origin=2005, age=12)["incurred"].source.line == 3
    assert cells(text) == {(2005, 12): (1,), (2005, 24): (2,)}
    assert "did you mean 'incurred'" in refused(text.replace("Incurred", "Incured"), STUDY)
    assert "line 4: repeats the origin, age of line 3" in refused(f"{text}incurred,2005,5,6", STUDY)
    assert "needs a column 'measure'" in refused("origin,12,24\n2005,1,2\n", STUDY)


@pytest.mark.parametrize(
    ("policy", "accident"),
    [("1", "1"), ("24", "12"), ("2006-12-31", "2005-12-31"), ("2 years", "1 year")],
)
def test_a_policy_years_first_report_is_a_year_after_an_accident_years(policy, accident):
    text = "basis,measure,year,report,amount\n"
    text += f"policy,m,2005,{policy},7\naccident,m,2005,{accident},8\n"
    assert cells(text, REPORTS) == {
        ("policy", "m", 2005, 1): (7,),
        ("accident", "m", 2005, 1): (8,),
    }


def test_an_age_that_is_no_report_is_refused():
    text = "basis,measure,year,12,24\npolicy,m,2005,1,2\n"
    assert "reports are at 24, 36" in refused(text, REPORTS)


def test_fiscal_years_take_their_start_from_the_setting():
    text = "origin,6/30/2006,6/30/2007\n2005,0,150\n2006,,110\n"
    assert cells(text, year_start="07-01") == SMALL
    assert (2005, 18) in cells(text)


@pytest.mark.parametrize("origins", [("2005-06", "2006-07"), ("7/1/2005", "7/1/2006")])
def test_origins_written_as_fiscal_years_are_not_aged_from_january(origins):
    text = "origin,6/30/2006,6/30/2007\n{},0,150\n{},,110\n".format(*origins)
    assert "--year-start" in refused(text)
    assert cells(text, year_start="07-01") == SMALL


@pytest.mark.parametrize("day", ["7/1", "1/7"])
def test_a_valuation_is_read_in_the_order_that_makes_it_a_months_first(day):
    text = f"origin,{day}/2006,{day}/2007\n2005,0,150\n2006,,110\n"
    assert cells(text, year_start="07-01") == SMALL


def test_monthly_ages_are_told_from_years_by_the_triangles_shape():
    rows = [
        f"{year},{age},1" for year, last in ((2005, 14), (2006, 2)) for age in range(1, last + 1)
    ]
    assert max(cells("\n".join(["origin,age,paid", *rows]))) == (2006, 2)


def test_ages_that_could_be_months_or_years_need_the_setting():
    text = "origin,age,paid\n2005,5,1\n2005,7,2\n"
    assert "--ages months or years" in refused(text)
    assert list(cells(text, ages="years")) == [(2005, 60), (2005, 84)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("origin,12,2 4,36\n2005,1,2,3\n", "is '2 4' meant to be an age?"),
        ("origin,12,,36\n2005,1,2,3\n", "column C has numbers, but no age"),
        ("origin,12,12\n2005,1,2\n", "appears twice"),
        ("origin,age,paid\n2005,41234,1\n", "not at a month's end"),
        ("origin,age,paid\n2005,2004,1\n", "not after the start of 2005"),
        ("origin,age,paid\n2005,soon,1\n", "expected an age"),
        ("origin,age,paid\n2005Q1,3,1\n", "are quarters, but a folder is by year"),
        ("origin,age,paid\n6/30/2006,12,1\n", "expected a year"),
        ("origin,2005,2006\n1,1,2\n2,,3\n", "a valuation needs its origin to be a year"),
        ("2005,100,150\n2006,110\n", "no column 'origin'"),
        ("origin,12,24\n2005,1,2\n2006,3\nTotal,5,2\n", "column 12: the total is 5"),
    ],
)
def test_a_triangle_that_cannot_be_read_names_the_cause(text, cause):
    assert cause in refused(text)


def warned(text, layout=PAID, **settings):
    return "\n".join(map(str, table(text, layout, **settings).problems.warnings))


@pytest.mark.parametrize(
    "origins", [("7/15/2005 to 7/14/2006", "7/15/2006 to 7/14/2007"), ("2005-07-15", "15.7.2006")]
)
@pytest.mark.parametrize("heading", ["origin", ""])
def test_an_origin_may_start_in_mid_month(origins, heading):
    text = "{},7/14/2006,7/14/2007\n{},0,150\n{},,110\n".format(heading, *origins)
    assert cells(text, year_start="07-15") == SMALL
    assert not warned(text, year_start="07-15")
    assert "--year-start" in refused("origin" + text.removeprefix(heading), year_start="07-01")


def test_origins_show_the_start_of_their_years():
    text = "origin,6/30/2006,6/30/2007\n7/1/2005,0,150\n7/1/2006,,110\n"
    assert refused(text).endswith("pass --year-start 07-01")
    assert not warned(text, year_start="07-01")
    assert "'7/1/2005' does not start on January 1" in warned(text, year_start="01-01")
    assert "January 1" in warned(text.replace("7/1/2005", "2005-06"), year_start="01-01")


@pytest.mark.parametrize(
    "text",
    [
        "origin,valuation,paid\n2005,2005-12-31,100\n2005,2006-01-10,105\n",
        "origin,2005-12-31,2006-01-10\n2005,100,105\n",
    ],
)
def test_two_valuations_of_one_age_are_not_added(text):
    for how in ("refuse", "add"):
        message = refused(text, repeated_rows=how)
        assert "2005-12-31 (line 2) and 2006-01-10 round to the same age" in message
        assert "add" not in message
    assert cells(text, repeated_rows="last") == {(2005, 12): (105,)}


WIDE = "origin,12,24\n2005,0,150\n2006,110,\n"


@pytest.mark.parametrize(
    ("text", "settings", "warning"),
    [
        ("origin,12,24,Ult\n2005,0,150,170\n2006,110\n", {}, "the column 'Ult' is left out"),
        (WIDE, {"columns": {"origin": "nope"}}, "no column 'nope' is read as origin"),
        (WIDE, {"columns": {"age": "nope"}}, "no column 'nope' is read as age"),
        (WIDE, {"ignore_columns": ("nope",)}, "--ignore-column: no column is headed 'nope'"),
        (WIDE, {"sheet": "Paid"}, "--sheet: only a workbook has sheets"),
        (",premium,12,24\n2005,9,0,150\n2006,8,110,\n", {}, ""),
        ("premium,Jahr,12,24\n9,2005,0,150\n8,2006,110,\n", {"ignore_columns": ("premium",)}, ""),
    ],
)
def test_what_is_passed_over_is_warned_of(text, settings, warning):
    assert cells(text, **settings) == SMALL
    assert warning in warned(text, **settings) if warning else not warned(text, **settings)


def test_origins_that_may_be_amounts_are_warned_of():
    assert "'premium' is taken for the origins" in warned("premium,12,24\n90,0,150\n80,110,\n")
    assert cells(",Jahr,12,24\n0,2006,110,\n1,2005,0,150\n") == SMALL
    assert not warned("period,12,24\n1,0,150\n2,110,\n")
