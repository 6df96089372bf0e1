"""Nothing that a what-if is given is passed over, and what it replaces is named rightly."""

from decimal import Decimal

import pytest
from support import run

import lossrev

TOTAL = "summary.total_change"


def scenario(tmp_path, name, text):
    path = tmp_path / f"{name}.toml"
    path.write_text(f'title = "Title {name}"\n{text}', "utf-8")
    return path


def test_two_scenarios_both_apply():
    both = lossrev.load("2008", scenario=["five-year-links", "maximum-650"])
    by_hand = lossrev.load("2008", {"benefits.change_2.maximum": 650}, scenario="five-year-links")
    assert both[TOTAL].shown == "0.948"
    assert both[TOTAL].value == by_hand[TOTAL].value


@pytest.mark.parametrize("command", ["figures", "audit", "drivers", "compare", "explain", "build"])
def test_every_command_takes_scenarios_in_order(tmp_path, command):
    first = scenario(tmp_path, "a", "[filing.ulae]\nratio = 0.08")
    second = scenario(tmp_path, "b", "[filing.ulae]\nratio = 0.09")
    more = {"explain": ["summary.ulae"], "build": ["--format", "html", "--out", tmp_path / "out"]}
    flags = "--scenario", first, "--scenario", second
    status, out, err = run(command, "trusts/example", *more.get(command, []), *flags)
    assert status == 0 and out.splitlines()[0].endswith("Title a; Title b")
    assert f"{first} line 3, filing.ulae.ratio: this is not used, since {second} line 3" in err


def test_the_later_of_two_settings_wins_and_says_so(tmp_path):
    low, high = (scenario(tmp_path, n, f'[set]\n"trend.wage" = 1.0{n}') for n in "14")
    for order, value in ([low, high], "1.04"), ([high, low], "1.01"):
        filing = lossrev.load("example", scenario=order)
        assert filing["trend.wage"].value == Decimal(value)
        assert any(w.startswith(f"{order[0]} line 3") and "not used" in w for w in filing.warnings)
    status, _, err = run("figures", "example", "--set=trend.wage=1.01", "--set=trend.wage=1.04")
    assert status == 2 and "trend.wage is set twice" in err


def test_two_scenarios_may_drop_one_selection(tmp_path):
    both = [scenario(tmp_path, name, 'drop_selections = ["wage_trend"]') for name in "ab"]
    assert lossrev.load("example", scenario=both)["trend.wage"].kind == "computed"


def test_corrected_says_what_it_leaves():
    assert "--corrected: nothing is corrected" in run("figures", "example", "--corrected").err
    out = run("figures", "2008", TOTAL, "--corrected", "--scenario", "corrected-but-severity").out
    assert "errata corrected, except medical_severity" in out


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("1.02*1.01", "1.030"),  # 1.0302, and this figure's rounding is carried
        ("=1.02*1.01", "1.030"),
        ("1 + 4%", "1.040"),
        ("21/20", "1.050"),
        ("max(1, 1.02)^2", "1.040"),
    ],
)
def test_a_formula_of_numbers_alone(tmp_path, formula, value):
    path = scenario(tmp_path, "s", f'[set]\n"trend.wage" = "{formula}"')
    for what_if in {"overrides": {"trend.wage": formula}}, {"scenario": path}:
        assert lossrev.load("example", **what_if)["trend.wage"].value == Decimal(value)


def test_a_formula_of_numbers_alone_builds(tmp_path):
    assert run("build", "example", "--set", "trend.wage=1.02*1.01", "--out", tmp_path).status == 0


def test_a_date_may_be_set_by_a_formula():
    filing = lossrev.load("example", {"benefits.change_1.date": "filing.effective + 31"})
    assert filing["benefits.change_1.date"].value == filing["filing.effective"].value + 31


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2024-10-01", "expected a number"),
        ("10/1/2024", "expected a number"),
        ("1,05", "expected a number"),
        ("1.23E+06", "has lost digits"),
        ("1/0", "has no value"),
        ("10^30", "outside the range"),
        ("1.02*", "cannot read the formula"),
    ],
)
def test_what_only_looks_like_a_formula_is_refused(text, cause):
    status, _, err = run("figures", "example", "--set", f"trend.wage={text}")
    assert status == 2 and "--set, trend.wage" in err and cause in err


def test_a_comma_of_thousands_in_a_formula_is_loud():
    filing = lossrev.load("example", {"benefits.change_1.maximum": "max(990, 1,100)"})
    assert any("the comma in 1,100" in warning for warning in filing.warnings)


def test_a_what_if_replaces_the_value_that_was_in_use(tmp_path):
    """The example selects 1.028, where its fit gives 1.030."""
    what_if = "--set", "trend.wage=1.05"
    run("build", "example", *what_if, "--out", tmp_path, "--format", "html")
    for text in (
        (tmp_path / "index.html").read_text("utf-8"),
        run("explain", "example", "trend.net", "--depth", 1, *what_if).out,
        run("explain", "example", "trend.wage", "--depth", 1, *what_if).out,
    ):
        assert "in place of 1.028" in text and "in place of 1.030" not in text
