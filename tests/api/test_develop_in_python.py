"""lossrev.develop. The triangle is invented, and its answers worked out here."""

import io

import polars as pl
import pytest
from support import run

import lossrev

ROWS = {2001: [100, 200, 260, 273], 2002: [100, 300, 330], 2003: [200, 300], 2004: [120]}
LONG = pl.DataFrame(
    [(year, 12 * n, paid) for year, row in ROWS.items() for n, paid in enumerate(row, 1)],
    schema=["origin", "age", "paid"],
    orient="row",
)
LATER = 590 / 500 * 1.05  # from 24 months


def newest(source=LONG, **flags):
    return lossrev.develop(source, **flags).to_frame()["to_ultimate"][3]


@pytest.fixture
def path(tmp_path):
    LONG.write_csv(tmp_path / "paid.csv")
    return tmp_path / "paid.csv"


def test_a_path_or_a_frame_long_or_wide(path):
    for source in (path, str(path), LONG, LONG.pivot("age", index="origin")):
        assert newest(source) == pytest.approx(800 / 400 * LATER)


def test_a_pandas_frame_with_its_origins_as_the_index():
    pandas = pytest.importorskip("pandas")
    wide = pandas.DataFrame(LONG.to_dicts()).pivot(index="origin", columns="age", values="paid")
    assert newest(wide) == pytest.approx(800 / 400 * LATER)


@pytest.mark.parametrize(
    ("flags", "factor"),
    [
        ({"exclude": 2003}, 500 / 200 * LATER),
        ({"exclude": "2002:12"}, 500 / 300 * LATER),
        ({"exclude": ["2002:12", 2003]}, 2 * LATER),
        ({"exclude": {2002: 12, 2003: None}}, 2 * LATER),
        ({"exclude": {2002: [12, 24]}}, 500 / 300 * 1.3 * 1.05),
        ({"factor": "12=3"}, 3 * LATER),
        ({"factor": {12: 3, 24: 1.1}}, 3 * 1.1 * 1.05),
        ({"average": "all_years", "tail": 1.02}, 6.5 / 3 * 1.2 * 1.05 * 1.02),
        ({"drop_high": True}, 500 / 300 * 1.1 * 1.05),
    ],
)
def test_flags_are_keywords(flags, factor):
    assert newest(**flags) == pytest.approx(factor)


def test_one_of_a_frames_triangles():
    both = pl.concat(
        LONG.with_columns(state=pl.lit(state), incurred=pl.col("paid") * times)
        for state, times in (("A", 2), ("B", 3))
    )
    result = lossrev.develop(both, measure="incurred", where={"state": "B"}, through=2003)
    assert result.to_frame()["latest"].to_list() == [780, 900, 600, 2280]


def test_it_prints_nothing_and_gives_what_the_command_prints(path, capsys):
    result = lossrev.develop(path, tail=1.05, mack=True, bootstrap=50, seed=3, percentiles=[10, 90])
    assert capsys.readouterr() == ("", "")
    flags = "--tail 1.05 --mack --bootstrap 50 --seed 3 --percentiles 10,90 --csv"
    command = run("develop", path, *flags.split())
    frame = result.to_frame()
    assert frame.equals(pl.read_csv(io.StringIO(command.out), schema_overrides=frame.schema))
    assert frame["origin"].to_list() == ["2001", "2002", "2003", "2004", "total"]
    assert result.warnings == [
        "the tail is taken as known, so the range leaves out its uncertainty"
    ]
    assert command.err == f"warning: {result.warnings[0]}\n"


def test_a_notebook_shows_the_warnings_and_the_tables():
    result = lossrev.develop(LONG, tail=1.1, mack=True)
    for shown in (repr(result), result._repr_html_()):
        assert all(text in shown for text in ("taken as known", "12-24", "2.0000", "300.30"))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"mack": "no"}, "--mack: expected True or False"),
        ({"bootstrap": 1}, "--bootstrap: expected a whole number of at least 2"),
        ({"bootstrap": True}, "--bootstrap: expected one text, number or date"),
        ({"seed": 0}, "--seed: needs --bootstrap"),
        ({"bootstrap": 9, "percentiles": [0.05, 0.95]}, "--percentiles: expected numbers between"),
        ({"through": 2003.5}, "--through: expected a year"),
        ({"exclude": 1999}, "--exclude: the triangle has no origin 1999"),
        ({"tail": 0}, "--tail: expected a factor above zero"),
        ({"measure": "incurred"}, "the frame"),
    ],
)
def test_bad_input_is_an_input_error(flags, message):
    with pytest.raises(lossrev.InputError, match=message):
        lossrev.develop(LONG, **flags)


def test_a_year_cannot_cut_origins_that_are_periods():
    periods = LONG.with_columns(pl.col("origin") - 2000)
    assert "are not years" in lossrev.develop(periods, through=2003).warnings[0]
    cut = lossrev.develop(periods, through=3)
    assert (cut.to_frame()["latest"][-1], cut.warnings) == (260 + 300 + 200, [])
