"""A percentage by its sign, its format or its heading. The tables are invented."""

from decimal import Decimal

import pytest
from support import bundled, copy_of, edit

import lossrev
from lossrev.revision.assessment.inputs import ASSESSMENTS
from lossrev.revision.deductibles.inputs import LOSS_ELIMINATION
from lossrev.revision.on_level.inputs import LEVEL_CHANGES
from lossrev.revision.wage_table.inputs import WAGE_DISTRIBUTION
from lossrev.tables import NUMBER, WHOLE, Layout, Reading
from lossrev.tables.reader import read_table

CHANGES = Layout("t", {"year": WHOLE}, {"change": NUMBER}, ratios={"change": Decimal("0.05")})


@pytest.fixture
def read(tmp_path):
    def read(text, layout=CHANGES, column="change", **settings):
        (tmp_path / "t.csv").write_text(text, "utf-8")
        name = "" if layout is CHANGES else layout.name
        table = read_table(tmp_path / "t.csv", layout, Reading(table=name, **settings))
        warnings = " ".join(map(str, table.problems.warnings))
        return [f"{row.key(column):f}" for row in table], warnings

    return read


@pytest.mark.parametrize(
    "heading",
    ["Change (%)", "% change", "change_pct", "Percent change", "ChangePct", "Change in %",
     "Change, per cent", "Change [\uff05]", "Percentage of change", "PCT_CHANGE"],
)  # fmt: skip
def test_a_heading_makes_percentages_but_never_twice(read, heading):
    text = f'year,"{heading}"\n1,0.5\n2,(12)\n3,5%\n4,0\n'
    assert read(text) == (["0.005", "-0.12", "0.05", "0.00"], "")


@pytest.mark.parametrize("unit", ["%", "(%)", "percent", "(in percent)", "pct"])
def test_a_row_of_units(read, unit):
    assert read(f"year,Filed\n,{unit}\n1,2.5\n", columns={"change": "Filed"}) == (["0.025"], "")


def test_a_title_alone_is_a_warning(read):
    values, warnings = read("Rate changes (in percent)\nyear,change\n1,0.4\n")
    assert values == ["0.4"]
    assert "the title says percent, but 0.4 under 'change' is read as it stands" in warnings


def test_the_heading_that_a_setting_names_counts_too(read):
    assert read("year;Filed pct\n1;2,5\n", columns={"change": "Filed pct"}) == (["0.025"], "")


@pytest.mark.parametrize("heading", ["At 100%", "At 100 %", "Percentile"])
def test_a_heading_that_gives_no_unit(read, heading):
    assert read(f"year,{heading}\n1,0.5\n", columns={"change": heading}) == (["0.5"], "")


@pytest.mark.parametrize(("first", "second"), [("0.05", "-0.03"), ("1.05", "0.97")])
def test_what_looks_like_fractions_or_factors_follows_the_heading_loudly(read, first, second):
    values, warnings = read(f"year,Change (%)\n1,{first}\n2,{second}\n")
    assert list(map(Decimal, values)) == [Decimal(first) / 100, Decimal(second) / 100]
    assert f"line 1: 'Change (%)' says percent, so {first} is read as {first}%" in warnings


@pytest.mark.parametrize(
    ("typed", "value", "warning"),
    [
        ("1.6", "0.016", ""),
        ("0.8", "0.008", "so 0.8 is read as 0.8%"),
        ("0.016", "0.016", "but 0.016 is read as it stands"),
        ("0.016%", "0.00016", ""),
    ],
)
def test_a_folder_keeps_what_is_plainly_a_fraction(read, typed, value, warning):
    keys = list(LOSS_ELIMINATION.keys)
    text = f"{','.join(keys)},Ratio (%)\n{'1,' * len(keys)}{typed}\n"
    values, warnings = read(text, LOSS_ELIMINATION, "ratio")
    assert values == [value]
    assert warning in warnings if warning else not warnings


@pytest.mark.parametrize(("typed", "loud"), [("103.0", False), ("1.030", True)])
def test_a_factor_in_percent(read, typed, loud):
    text = f"measure,date,Factor %\npremium,2020-01-01,{typed}\n"
    values, warnings = read(text, LEVEL_CHANGES, "factor")
    assert (values, bool(warnings)) == (["1.030"], loud)


@pytest.mark.parametrize("heading", ["workers", "workers %", "% of workers", "Cum. % workers"])
@pytest.mark.parametrize("sign", ["", "%"])
def test_a_column_that_is_out_of_100(read, heading, sign):
    text = f"ratio,{heading},wages\n0.1,0.50{sign},0\n2,100{sign},100\n"
    assert read(text, WAGE_DISTRIBUTION, "workers") == (["0.50", "100"], "")


def test_amounts_are_not_divided(tmp_path):
    (tmp_path / "t.csv").write_text("origin,age,Paid %\n2020,12,40\n2020,24,80\n2021,12,50\n")
    result = lossrev.develop(tmp_path / "t.csv")
    assert result.to_frame()["reserve"][-1] == 50
    assert any("'Paid %' says percent, but 40 is read as it stands" in w for w in result.warnings)


def test_a_folder_in_percent_gives_the_same_figures(tmp_path):
    folder = copy_of("example", tmp_path)
    path = folder / "data" / f"{ASSESSMENTS.name}.csv"
    path.write_text(path.read_text().replace("%", ""))
    edit(path, ",rate", ",Rate (pct)")
    filing, usual = lossrev.load(folder), bundled("example")
    assert filing.to_frame()["value"].equals(usual.to_frame()["value"])
    assert filing.warnings == usual.warnings
