"""A polars or pandas frame in place of a file. The data is invented."""

from datetime import date, datetime
from decimal import Decimal

import numpy
import polars as pl
import pytest

import lossrev
from lossrev.tables import NUMBER, WHOLE, Layout, Reading
from lossrev.tables.data_frames import user_frame
from lossrev.tables.reader import read_table

TRIANGLE = Layout("triangle", {"origin": WHOLE, "age": WHOLE}, {"paid": NUMBER}, ages="months")
PAID = {(2020, 12): Decimal("100.1"), (2020, 24): 150, (2021, 12): 110}
LONG = {"origin": [2020.0, 2020.0, 2021.0], "age": [12, 24, 12], "paid": [100.1, 150.0, 110.0]}
RUNS = {
    "claim": ["0031", "0031", "31"],
    "accident_date": [datetime(2020, 12, 31, 23)] * 2 + [datetime(2021, 2, 1)],
    "valuation_date": [date(2020, 12, 31), date(2021, 12, 31), date(2021, 12, 31)],
    "paid": [100.1, 150.0, 110.0],
    "incurred": [200, 200, 200],
}


@pytest.fixture
def pd():
    return pytest.importorskip("pandas")


@pytest.fixture(params=["polars", "pandas"])
def frame(request):
    return pytest.importorskip(request.param).DataFrame


def cells(frame, **reading):
    table = read_table(user_frame(frame, "the frame"), TRIANGLE, Reading(**reading))
    return {(r.whole("origin"), r.whole("age")): r["paid"].value for r in table if r.has("paid")}


def paid(loss_runs, **keywords):
    rows = lossrev.triangle(loss_runs, **keywords).to_frame().select("origin", "age", "paid").rows()
    return {(origin, age): Decimal(str(amount)) for origin, age, amount in rows}


def refusal(function, *args, **keywords):
    with pytest.raises(lossrev.InputError) as raised:
        function(*args, **keywords)
    return str(raised.value)


def test_years_held_as_floats_and_nan_for_what_is_to_come(frame):
    assert cells(frame(LONG)) == PAID
    wide = {"origin": [2020, 2021], "12": [100.1, 110.0], "24": [150.0, float("nan")]}
    assert cells(frame(wide)) == PAID


def test_a_loss_run_with_dates_times_and_claim_numbers_as_text(frame):
    assert paid(frame(RUNS)) == PAID


@pytest.mark.parametrize("empty", [None, ""])
def test_empty_rows_and_totals_in_a_loss_run(frame, empty):
    below = {"paid": [None, 360.1], "incurred": [None, 600]}
    runs = {
        name: [*(v if name in below else str(v) for v in values), *below.get(name, [empty, empty])]
        for name, values in RUNS.items()
    }
    assert paid(frame(runs)) == PAID


def test_narrow_floats_decimals_and_lazy_frames():
    for kind in (pl.Float32, pl.Decimal(12, 2), pl.String):
        assert cells(pl.DataFrame(LONG).cast({"paid": kind})) == PAID
        assert paid(pl.LazyFrame(RUNS).cast({"paid": kind})) == PAID


def test_a_claim_number_is_the_same_as_a_float_and_as_an_integer(frame):
    first = {"claim": [7], "accident_date": ["2020-05-01"], "paid": [100.1], "incurred": [200]}
    second = {"claim": [7.0, 8.0], "accident_date": ["2020-05-01", "2021-05-01"]}
    runs = [frame(first), frame(second | {"paid": [150, 110], "incurred": [200, 200]})]
    assert paid(runs, valued=[date(2020, 12, 31), "2021-12-31"]) == PAID


def test_an_index_is_read_where_it_holds_data(pd):
    long = pd.DataFrame(LONG)
    pivot = long.pivot(index="origin", columns="age", values="paid")
    for each in (
        pivot,
        pivot.rename_axis(index=None),
        long.pivot(index="origin", columns="age"),
        long.set_index(["origin", "age"]),
        long.set_index("origin", drop=False),
        long.set_axis([2001, 1999, 5]),
        pivot.reset_index().set_axis([2001, 1999]),
        long.convert_dtypes(),
        long.astype("category"),
        long.astype(object),
    ):
        assert cells(each) == PAID


def test_two_measures_side_by_side_are_refused(pd):
    both = pd.DataFrame(LONG).assign(incurred=200).pivot(index="origin", columns="age")
    assert refusal(cells, both).startswith("the frame: the columns have several levels")


def test_a_number_among_text_is_not_read_by_the_texts_decimal_mark(pd):
    amounts = pd.Series([1.234, "150,5", "0,25"], dtype=object)
    assert cells(pd.DataFrame(LONG).assign(paid=amounts))[2020, 12] == Decimal("1.234")
    runs = pd.DataFrame(RUNS).assign(paid=amounts.replace(1.234, 1.25))
    assert paid(runs)[2020, 12] == Decimal("1.25")


def test_a_time_zone_moves_no_accident_into_another_year(pd):
    runs = pd.DataFrame(RUNS)
    zoned = runs.assign(accident_date=runs["accident_date"].dt.tz_localize("America/New_York"))
    assert paid(zoned) == PAID
    in_polars = pl.col("accident_date").dt.replace_time_zone("America/New_York")
    assert paid(pl.DataFrame(RUNS).with_columns(in_polars)) == PAID


def test_a_message_names_the_row_by_its_position(frame):
    bad = {"paid": ["x", "1", "2"]}
    assert (
        refusal(cells, frame(LONG | bad)) == "the frame row 0, paid: expected a number, found 'x'"
    )
    assert refusal(paid, frame(RUNS | bad)) == "the frame row 0, paid: expected a number, found 'x'"
    twice = refusal(cells, frame(LONG | {"age": [12, 12, 12]}))
    assert twice.startswith("the frame row 1: repeats the origin, age of row 0;")
    empty = frame(RUNS | {"paid": [1.5, 2.0, float("nan")]})
    assert refusal(paid, [frame(RUNS), empty]).startswith(
        "frame 2 of 2 row 2, paid: the cell has no"
    )
    assert refusal(cells, frame({"origin": [2020], "paid": [1]})).startswith("the frame: ")


@pytest.mark.parametrize("columns", [{}, {name: [] for name in RUNS | LONG}])
def test_an_empty_frame_is_refused(frame, columns):
    assert refusal(paid, frame(columns)).startswith("the frame: ")
    levels = refusal(lossrev.onlevel, frame(columns), year=2020, basis="policy")
    assert levels.startswith("the frame: ")


def test_what_is_no_amount_is_refused(frame):
    for amounts in ([float("inf"), 1.0, 2.0], [True, False, True], [[1], [2], [3]]):
        assert refusal(cells, frame(LONG | {"paid": amounts})).startswith("the frame row 0, paid")
        assert refusal(paid, frame(RUNS | {"paid": amounts})).startswith("the frame row 0, paid")


def test_an_unnamed_index_of_years_is_not_lost_to_another_column(pd):
    wide = pd.DataFrame({"premium": [900, 800], 12: [100.1, 110], 24: [150, None]}, [2020, 2021])
    assert cells(wide) == cells(wide[::-1]) == PAID
    saved = wide.drop(columns="premium").reset_index(names="Unnamed: 0")  # as read_csv gives it
    assert cells(saved) == cells(saved[::-1]) == cells(saved.set_axis([7, 3])) == PAID
    for unsure in (wide.set_axis([1, 2]), saved.set_axis([1999, 1998])):
        assert "name their column or index 'origin'" in refusal(cells, unsure)


def test_an_unnamed_index_of_dates_dates_the_changes(pd):
    changes = pd.DataFrame({"change": [0.1]}, pd.to_datetime(["2020-07-01"]))
    levels = lossrev.onlevel(changes, year=2020, basis="calendar").to_frame()
    assert levels["average_level"][0] == pytest.approx(1 + 0.1 / 8)


def test_a_pivot_keeps_the_name_of_its_amounts(pd):
    pivot = pd.DataFrame(LONG).pivot(index="origin", columns="age")
    for measure in ("paid", None):
        assert lossrev.develop(pivot, measure=measure).to_frame()["latest"][-1] == 150 + 110
    assert "unknown measure 'incurred'" in refusal(lossrev.develop, pivot, measure="incurred")


def test_a_large_narrow_float_keeps_its_digits(pd):
    narrow = pd.Series([123456792, 1234.56, 110], dtype="float32")
    for amounts in (narrow, pd.Series(list(narrow.to_numpy()), dtype=object)):
        wanted = {(2020, 12): 123456792, (2020, 24): Decimal("1234.56"), (2021, 12): 110}
        assert cells(pd.DataFrame(LONG).assign(paid=amounts)) == wanted
        assert paid(pd.DataFrame(RUNS).assign(paid=amounts)) == wanted
    for function, columns in ((lossrev.develop, LONG), (lossrev.triangle, RUNS)):
        result = function(pd.DataFrame(columns).assign(paid=narrow))
        assert any(each.startswith("the frame, paid: 32-bit floats") for each in result.warnings)


def test_a_lazy_frame_that_fails_is_an_input_error(tmp_path):
    for lazy in (pl.scan_csv(tmp_path / "nope.csv"), pl.LazyFrame(RUNS).select("nope")):
        message = refusal(paid, lazy)
        assert message.startswith("the frame: polars cannot collect it") and "nope" in message


def test_valuations_pair_with_runs_in_order():
    runs = pl.DataFrame(RUNS).drop("valuation_date")
    days = [numpy.datetime64("2020-12-31"), numpy.datetime64("2021-12-31T00:00")]
    assert paid([runs[:1], runs[1:]], valued=days) == PAID
    assert "a set has none" in refusal(paid, [runs[:1], runs[1:]], valued=set(days))
    assert "a set has none" in refusal(paid, {"a.csv", "b.csv"}, valued=days)


def test_true_and_false_are_codes(frame):
    runs = frame(RUNS | {"cat": [True, True, False]})
    assert paid(runs, exclude={"cat": True})[2021, 12] == 110
    assert sum(paid(runs, exclude={"cat": True}).values()) == 110
    long = frame(LONG | {"net": [True, True, False]})
    assert lossrev.develop(long, where={"net": True}).to_frame()["latest"][-1] == 150


@pytest.mark.parametrize(
    "keywords",
    [
        {"large": 5},
        {"overwrite": True},
        {"ignore_column": "x"},
        {"sheet": "x"},
        {"encoding": "cp1250"},
    ],
)
def test_a_keyword_that_changes_nothing_is_warned_of(keywords):
    [warning] = lossrev.triangle(pl.DataFrame(RUNS), **keywords).warnings
    assert warning.startswith(f"--{next(iter(keywords)).replace('_', '-')}: ")
    assert "changes nothing" in warning


def test_a_series_is_named_as_the_wrong_type():
    with pytest.raises(TypeError, match="found a Series"):
        lossrev.triangle(pl.Series([1.5]))
