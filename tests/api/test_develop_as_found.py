"""What a triangle holds, and what looks wrong in it. Every triangle here is invented.

The cases' reserves are from a plain all-year weighted chain ladder, worked out apart.
"""

import io
from datetime import date, timedelta

import polars as pl
import pytest
from pytest import approx
from support import CASES, OUTSIDE, needs_outside_data, run

import lossrev

ROWS = [[100, 180, 220, 240, 245], [110, 210, 250, 270], [120, 215, 265], [130, 250], [140]]
RESERVE = 330.7856161  # of ROWS


def reserve(result):
    return result.to_frame()["reserve"][-1]


def said(result):
    return "\n".join(result.warnings)


def case(name, **flags):
    return lossrev.develop(CASES / "triangles" / name, **flags)


@pytest.fixture
def develop(tmp_path):
    def develop(rows, **flags):
        text = "".join(f"{','.join(map(str, row))}\n" for row in rows)
        (tmp_path / "t.csv").write_text(text, "utf-8")
        return lossrev.develop(tmp_path / "t.csv", **flags)

    return develop


def wide(rows=ROWS, origins=range(2019, 2024), ages=range(12, 61, 12), corner="origin"):
    return [[corner, *ages], *([origin, *row] for origin, row in zip(origins, rows, strict=True))]


def long(origins, age, rows=ROWS, headings=("origin", "age", "paid")):
    """`age` is a function of an origin's place and the lag, both counted from 0."""
    cells = (
        [origin, age(at, lag), amount]
        for at, (origin, row) in enumerate(zip(origins, rows, strict=True))
        for lag, amount in enumerate(row)
    )
    return [headings, *cells]


def increments(rows):
    return [
        [later - earlier for earlier, later in zip([0, *row], row, strict=False)] for row in rows
    ]


def refused(develop, *args, **flags):
    with pytest.raises(lossrev.InputError) as error:
        develop(*args, **flags)
    return str(error.value)


@pytest.mark.parametrize(
    ("name", "flags", "total"),
    [
        ("incremental.csv", {}, 7587.79),
        ("quarters_as_dates.csv", {}, 317),
        ("quarters.csv", {}, 330.79),
        ("one_june.csv", {}, 3307.86),
        ("filled_square.csv", {"through": 2025}, 2328.80),
        ("quarter_lags.csv", {"through": 2022}, 444),
        ("quarter_lags.csv", {"through": 2022, "ages": "quarters"}, 444),
        ("quarter_labels.csv", {}, 1416),
    ],
)
def test_the_cases_that_have_one_answer(name, flags, total):
    result = case(name, **flags)
    assert round(reserve(result), 2) == total
    assert not result.warnings


@pytest.mark.parametrize(
    ("name", "flags", "parts"),
    [
        ("placeholder_zeros.csv", {}, ["2019 at 24, 2020 at 12: a link from zero", "is 275.46"]),
        ("near_zero.csv", {"average": "all_years"}, ["next to nothing", "is 3,526.69"]),
        ("stray_number.xlsx", {}, ["past the latest diagonal", "1,650 falls to 1.1"]),
        ("links_only.xlsx", {}, ["look like link ratios"]),
        ("missing_year.csv", {}, ["2021: no amounts"]),
        ("filled_square.csv", {}, ["may be projections", "--through 2025"]),
        ("quarter_lags.csv", {"ages": "years"}, ["48 months older", "in the right units"]),
    ],
)
def test_a_case_that_looks_wrong_has_one_warning_and_it_names_the_cause(name, flags, parts):
    (warning,) = case(name, **flags).warnings
    assert all(part in warning for part in parts)


def test_a_link_of_nearly_one_does_not_tip_a_fitted_tail():
    result = case("link_near_one.csv", tail="exponential")
    assert round(result.to_frame()["to_ultimate"][0], 4) == 1.0513
    assert any("leaves out 84-96 months" in note for note in result.notes)


QUARTERS = ["2023Q1", "2023Q2", "2023Q3", "2023Q4", "2024Q1"]
HALVES = ["2021H2", "2022H1", "2022H2", "2023H1", "2023H2"]
MONTHS = ["2010-11", "2010-12", "2011-01", "2011-02", "2011-03"]


def quarters(written):
    return [written(int(name[:4]), int(name[-1])) for name in QUARTERS]


def quarter_end(year, nth):
    return date(year + nth // 4, 3 * (nth % 4) + 1, 1) - timedelta(days=1)


@pytest.mark.parametrize(
    ("origins", "names"),
    [
        *(
            (quarters(written), QUARTERS)
            for written in (
                lambda y, q: f"Q{q} {y}",
                lambda y, q: f"{y}-Q{q}",
                lambda y, q: f"{y} Qtr {q}",
                lambda y, q: f"{q}Q{y % 100}",
                lambda y, q: f"Q{q}'{y % 100}",
                lambda y, q: f"AQ {y}q{q}",
                lambda y, q: f"{y}-{3 * q:02}",
                lambda y, q: f"{y}-{3 * q - 2:02}",
                lambda y, q: f"{3 * q - 2}/1/{y}",
                lambda y, q: f"1/{3 * q - 2}/{y}",
                lambda y, q: f"{quarter_end(y, q):%m/%d/%Y}",
                lambda y, q: f"{quarter_end(y, q):%b-%y}",
            )
        ),
        (quarters(lambda y, q: f"{y}-{q}"), None),
        (quarters(lambda y, q: f"{y}0{q}"), None),
        (HALVES, None),
        (["2H21", "H1 2022", "2022-H2", "1H23", "2023 H2"], HALVES),
        (["2021-12-31", "2022-06-30", "2022-12-31", "2023-06-30", "2023-12-31"], HALVES),
        (MONTHS, None),
        (["Nov-10", "Dec-10", "Jan-11", "February 2011", "03/2011"], MONTHS),
        (["201011", "201012", "201101", "201102", "201103"], None),
        (["2010-11", "2011-12", "2012-13", "2013-14", "2014-15"], range(2010, 2015)),
        (["10/1/2009", "1/1/2010", "1/1/2011", "1/1/2012", "1/1/2013"], range(2009, 2014)),
    ],
)
@pytest.mark.parametrize("shape", ["wide", "long", "turned"])
def test_origins_of_any_length_however_they_are_written(develop, origins, names, shape):
    names = list(map(str, names or origins))
    rows = wide(origins=origins, ages=range(1, 6), corner="")
    if shape == "long":
        rows = long(origins, lambda at, lag: lag)
    elif shape == "turned":
        down = ([lag + 1, *(row[lag] for row in ROWS if row[lag:])] for lag in range(5))
        rows = [["lag", *origins], *down]
    result = develop(rows)
    assert result.to_frame()["origin"].to_list() == [*names, "total"]
    assert (reserve(result), said(result)) == (approx(RESERVE), "")
    # The newest link from the first age is 250/130, and the others add to 605/330.
    first_age = 3 if "Q" in names[0] or names[0][:4] == "2023" else 6 if "H" in names[0] else 1
    first_age = 12 if len(names[0]) == 4 else first_age
    without = develop(rows, exclude=f"{origins[3]}:{first_age}").to_frame()["to_ultimate"]
    assert without[4] / without[3] == approx(605 / 330)


@pytest.mark.parametrize(
    "age",
    [
        lambda at, lag: 3 * lag + 3,
        lambda at, lag: 3 * lag,
        lambda at, lag: f"{3 * lag + 3:.1E}",
        lambda at, lag: (lag + 1) / 4,
        lambda at, lag: f"Q{lag + 1}",
        lambda at, lag: f"Q{lag}",
        lambda at, lag: f"Qtr {lag + 1}",
        lambda at, lag: QUARTERS[at + lag],
        lambda at, lag: quarters(lambda y, q: f"{q}Q{y % 100}")[at + lag],
        lambda at, lag: quarters(quarter_end)[at + lag],
        lambda at, lag: quarters(lambda y, q: date(y, 3 * q - 2, 1))[at + lag],
    ],
)
@pytest.mark.parametrize("through", [2023, "2023Q4", "2023-12", "12/31/2023", date(2023, 12, 31)])
def test_a_quarters_ages_however_they_are_written(develop, age, through):
    rows = long(QUARTERS, age, headings=("Accident Quarter", "Development", "Paid"))
    result = develop(rows, through=through, factor={3: 2})
    assert result.to_frame()["latest"].to_list() == [240, 250, 215, 130, 835]
    assert result.to_frame()["ultimate"][3] == approx(130 * 2 * 470 / 390 * 240 / 220)


def test_a_year_and_its_quarter_as_one_number(develop):
    rows = wide(origins=quarters(lambda y, q: f"{y}{q}"), ages=range(3, 16, 3))
    assert develop(rows, through=20232).to_frame()["latest"].to_list() == [180, 110, 290]


def test_a_years_ages_in_half_years(develop):
    rows = wide([[10, 20, 30, 40, 50], [10, 20, 30], [10]], range(2021, 2024), range(1, 6))
    assert develop(rows, through=2022).to_frame()["ultimate"].to_list() == [40, 40, 80]
    assert develop(rows, through="2022H1").to_frame()["ultimate"].to_list() == [30, 30, 60]


def test_ranges_and_messages_name_a_quarter(develop):
    flags = {"mack": True, "bootstrap": 50}
    by_year, rows = develop(wide(), **flags), wide(origins=QUARTERS, ages=range(3, 16, 3))
    assert (
        develop(rows, **flags).to_frame().drop("origin").equals(by_year.to_frame().drop("origin"))
    )
    assert "no origin 2023; it has 2023Q1, 2023Q2" in refused(develop, rows, exclude=2023)
    assert "2024Q1 has no link from 3" in refused(develop, rows, exclude="1Q24:3")
    assert "2023Q3: no amounts" in said(develop([*rows[:3], *rows[4:]]))
    rows[2][0] = 2023
    assert "'2023' is not a quarter, as '2023Q1' is" in refused(develop, rows)


def test_zeros_in_the_rest_of_a_year_are_cut_at_a_date(develop):
    rows = wide([[1, 2, 3, 0], [1, 2, 0, 0], [1, 0, 0, 0]], QUARTERS[:3], range(3, 13, 3))
    assert refused(develop, rows).endswith("--through 2023-09-30")
    assert reserve(develop(rows, through="2023-09-30")) == 3


def test_a_quarter_in_a_column_of_its_own_is_not_taken_for_another_triangle(develop):
    rows = [
        [name[:4], name, *row] for name, *row in long(QUARTERS, lambda at, lag: 3 + 3 * lag)[1:]
    ]
    rows.insert(0, ["Year", "Quarter", "Age", "Paid"])
    assert refused(develop, rows).endswith("pass --column origin=Quarter")
    assert reserve(develop(rows, column="origin=Quarter")) == approx(RESERVE)


@needs_outside_data
def test_friedlands_half_years():
    result = lossrev.develop(OUTSIDE / "friedland_auto_freq_sev.csv", measure="Closed Claim Counts")
    assert result.to_frame()["origin"][[0, 9]].to_list() == ["2003H2", "2008H1"]
    assert "6-12 " in repr(result)


def valued(days):
    """Each year from 2019 is worth its age in months."""
    cells = (
        (year, day, 12 * (day.year - year) + day.month)
        for year in range(2019, 2024)
        for day in days
    )
    return [["origin", "valuation", "paid"], *(cell for cell in cells if cell[2] > 0)]


@pytest.mark.parametrize(
    ("others", "first_link"),
    [
        ([(2023, 2)], "12-24"),
        ([(2020, 2)], "12-24"),
        ([(2022, 2), (2023, 2)], "12-24"),
        ([(2023, 1), (2023, 2), (2023, 3)], "12-24"),
        ([(year, 2) for year in range(2019, 2024)] + [(2023, 3)], "6-12"),
        ([(year, nth) for year in range(2019, 2024) for nth in (1, 2, 3)], "3-6"),
    ],
)
def test_a_part_year_valuation_makes_links_only_if_the_years_share_it(develop, others, first_link):
    ends = [*((year, 4) for year in range(2019, 2024)), *others]
    result = develop(valued([quarter_end(*each) for each in ends]))
    assert repr(result).partition("To ultimate\n")[2].startswith(f"{first_link} ")
    assert (reserve(result), said(result)) == (approx(48 + 36 + 24 + 12), "")


@pytest.mark.parametrize(
    ("rows", "flags"),
    [
        (wide(increments(ROWS)), {"incremental": True}),
        (wide(increments(ROWS), corner="Incremental paid"), {}),
        ([["Paid losses (non-cumulative)"], *wide(increments(ROWS))], {}),
        ([["Paid losses, incremental"], [], *wide(increments(ROWS))], {}),
        ([["Incremental and cumulative paid"], *wide()], {}),
        (wide(corner="Incremental paid"), {"cumulative": True}),
        *(
            (long(range(2019, 2024), lambda at, lag: lag, rows, ("AY", "Lag", heading)), {})
            for heading, rows in [
                ("IncrPaid", increments(ROWS)),
                ("Paid in year", increments(ROWS)),
                ("Inc Loss", ROWS),
            ]
        ),
        *(
            (
                [
                    ["measure", *wide()[0]],
                    *(["incremental paid", *row] for row in wide(increments(ROWS))[1:]),
                    *(["cumulative paid", *row] for row in wide()[1:]),
                ],
                flags,
            )
            for flags in ({"measure": "Incremental paid"}, {"measure": "cumulative paid"})
        ),
    ],
)
def test_what_is_said_to_be_incremental_is_added_up(develop, rows, flags):
    result = develop(rows, **flags)
    assert (reserve(result), said(result)) == (approx(RESERVE), "")


@pytest.mark.parametrize(
    "rows", [increments(ROWS), [[10, 15, 9, 9.5], [11, 17, 10], [12, 17], [13], [14]]]
)
def test_what_only_looks_incremental_is_warned_of_first(develop, rows):
    assert "incremental, pass --incremental" in develop(wide(rows)).warnings[0]
    assert "negative" not in said(develop(wide(rows)))
    assert "incremental" not in said(develop(wide(rows), cumulative=True))
    assert "incremental" not in said(develop([["Open claims"], *wide(rows)]))


def test_a_refusal_that_follows_from_increments_advises_no_factor(develop):
    message = refused(develop, wide([[9, 4, 0], [8, 3], [7]], range(2021, 2024), (12, 24, 36)))
    assert "--incremental" in message.splitlines()[0]
    assert "--factor" not in message


def test_cumulative_amounts_under_an_incremental_heading_are_warned_of(develop):
    assert "never fall; if they are cumulative already, pass --cumulative" in said(
        develop(wide(corner="Incremental"))
    )


def test_a_missing_increment_is_never_zero_in_silence(develop):
    rows = wide([[10, "", 5], [10, 10], [10]], range(2021, 2024), (12, 24, 36))
    result = develop(rows, incremental=True)
    assert result.to_frame()["ultimate"].to_list() == [15, 30, 22.5, 67.5]
    assert "given for 2021 at 24 months, so it is taken as zero" in said(result)
    rows[1] = [2021, "", 7, 5]
    assert "increments of 2021 start at 24 months" in refused(develop, rows, incremental=True)


@pytest.mark.parametrize(
    ("rows", "ages", "named"),
    [
        ([[9, "", 5], ["", 9], [9]], (12, 24, 36), "2021 at 24 months, 2022 at 12 months"),
        ([[9, 5], [9], [9]], (12, 36), "2021 at 24 months"),
        ([["", 9, "", 4, 1, 1], ["", 9, 3, 1], [4, 5]], range(6, 37, 6), ""),
    ],
)
def test_a_whole_diagonal_or_age_may_be_missing_but_a_june_is_not(develop, rows, ages, named):
    warnings = said(develop(wide(rows, range(2021, 2024), ages), incremental=True))
    assert f"given for {named}, so" in warnings if named else not warnings


def test_an_unreadable_age_is_not_also_a_missing_increment(develop):
    rows = long(range(2019, 2024), lambda at, lag: 12 * lag + 12 if at or lag else "soon")
    (problem,) = refused(develop, rows, incremental=True).splitlines()
    assert "expected an age" in problem


def test_incremental_and_cumulative_together_are_refused():
    file = CASES / "triangles" / "incremental.csv"
    assert "not both" in run("develop", file, "--incremental", "--cumulative").err
    assert ",-67" in run("develop", file, "--cumulative", "--csv").out.splitlines()[-1]


def test_by_gives_each_triangle_after_its_name():
    frame = case("states_and_lines.csv", by="state,line").to_frame()
    assert frame.columns[:3] == ["state", "line", "origin"]
    totals = frame.filter(origin="total").select("state", "line", pl.col("reserve").round(2))
    assert totals.rows() == [
        ("NY", "Ind", 3395.00),
        ("NY", "Med", 6964.04),
        ("NJ", "Ind", 10706.77),
        ("NJ", "Med", 14622.87),
    ]
    file = CASES / "triangles" / "states_and_lines.csv"
    assert "pass --by state,line for all" in run("develop", file).err
    assert "pass --by state,line for all" in run("develop", file, "--by", "state").err
    shown = " ".join(run("develop", file, "--by", "state", "--by", "line").out.split())
    assert "state NJ, line Med: Ultimates" in shown
    assert "NJ Med 47,920 62,543 14,623" in shown


def test_by_gives_what_where_gives_under_any_flags():
    flags = {"through": 2022, "exclude": "2020:12", "tail": 1.1, "mack": True, "bootstrap": 50}
    each = case("states_and_lines.csv", by="line", where="state=NJ", **flags).to_frame()
    one = case("states_and_lines.csv", where={"state": "NJ", "line": "Med"}, **flags).to_frame()
    assert each.filter(line="Med").drop("line").equals(one)


FUNDS = [
    ["fund", "origin", 12, 24],
    *(["A", 2021, 10, 20], ["A", 2022, 10, 30], ["a", 2023, 10]),
    *(["B", 2022, 0, 5], ["B", 2023, 7]),
    *(["C", 2022, 10, 20], ["C", 2023, -1]),
]


def test_one_triangle_that_cannot_be_developed_does_not_stop_the_others(develop):
    result = develop(FUNDS, by="fund", exclude=2021)
    totals = result.to_frame().filter(origin="total").select("fund", "reserve")
    assert totals.rows() == [("A", 20), ("C", -1)]
    assert result.warnings[0].startswith("fund C: ")
    assert result.warnings[-2].startswith("fund B is left out: ")
    assert result.warnings[-1].startswith("1 of the 3 triangles could not be developed")
    assert "no origin 2020" in refused(develop, FUNDS, by="fund", exclude=2020)
    assert "no column 'line'" in refused(develop, FUNDS, by="fund,line")


@needs_outside_data
def test_all_the_insurers_at_once():
    flags = {"measure": "paid", "through": 1997}
    result = lossrev.develop(OUTSIDE / "cas_wkcomp_1988_1997.csv", by="group", **flags)
    totals = result.to_frame().filter(origin="total")
    assert len(totals) + said(result).count(" is left out: ") == 132
    alone = lossrev.develop(OUTSIDE / "cas_wkcomp_1988_1997.csv", where="group=337", **flags)
    assert totals.filter(group="337")["reserve"][0] == reserve(alone)


@pytest.mark.parametrize(
    ("start", "days", "ultimate"),
    [
        ("01-01", ["2020-12-31", "2021-12-31", "2022-12-31"], 36),
        ("07-01", ["2021-06-30", "2022-06-30", "2023-06-30"], 36),
        ("07-01", ["2020-12-31", "2021-12-31", "2022-12-31"], 30),
        ("07-01", ["2021-06-30", "2022-06-30", "2023-06-30", "2023-11-30"], 36),
        ("01-01", ["2021-01-31", "2022-01-31", "2023-01-31"], 37),
        ("01-01", ["2020-12-31", "2021-12-31", "2022-05-31", "2022-12-31"], 36),
    ],
)
def test_triangles_from_a_loss_run_go_straight_in(tmp_path, monkeypatch, start, days, ultimate):
    """Each year has one claim, which is worth its age in months."""
    lines = ["claim,accident_date,valuation_date,paid,incurred"]
    for day in map(date.fromisoformat, days):
        for year in range(2020, 2023):
            if (age := 12 * (day.year - year) + day.month - int(start[:2]) + 1) > 1:
                lines.append(f"C{year},{year}-{start},{day},{age},99")
    (tmp_path / "run.csv").write_text("\n".join(lines), "utf-8")
    piped = run("triangle", tmp_path / "run.csv", "--year-start", start, "--csv").out
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(piped.encode()), "utf-8"))
    frame = lossrev.develop("-", measure="paid").to_frame()
    assert frame.filter(origin="2022")["ultimate"][0] == approx(ultimate)
