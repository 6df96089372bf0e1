"""Minimums, maximums and wage tables. The tables and the laws are invented."""

import re
import shutil
import tomllib

import pytest
from pytest import approx
from support import CASES, bundled, copy_of, edit, run, words
from workbooks import converted, differences, needs_libreoffice, stripped, values

import lossrev
from lossrev.render.xlsx import render

CHANGE = "benefits.change_1.indemnity_change"
USUAL = "rate = 0.60; minimum = 120; maximum = 900"
OR_WAGE = "rate = 0.50; minimum = 200; minimum_or_wage = true; maximum = 800"


@pytest.fixture
def folder(tmp_path):
    def folder(present, change, table="even.csv", types=("death",), day="2025-01-01"):
        path = copy_of("example", tmp_path)
        if table:
            shutil.copy(CASES / "wages" / table, path / "data" / "wage_distribution.csv")
        rows = "".join(f"{name},1000000\n" for name in types)
        (path / "data" / "injury_types.csv").write_text(f"injury_type,losses\n{rows}")
        terms = f"[benefits.present]; {present}; [[benefits.changes]]; date = {day}; {change}"
        terms = f"{terms}; wage = 1000; indemnity_share = 0.42; ; [groups]".replace("; ", "\n")
        text = (path / "filing.toml").read_text()
        old = re.search(r"(?s)\[benefits.present\].*?\n\[groups\]", text)[0]
        edit(path / "filing.toml", old, terms)
        return path

    return folder


def average(rate, minimum, maximum=1e9, or_wage=False):
    """Worker by worker, for wages spread evenly from 0 to 2,000."""
    wages = [dollars + 0.5 for dollars in range(2000)]
    least = (min(minimum, wage) if or_wage else minimum for wage in wages)
    return sum(min(max(rate * w, m), maximum) for w, m in zip(wages, least, strict=True)) / 2000


@pytest.mark.parametrize(
    ("table", "present", "change", "expected"),
    [
        ("even.csv", USUAL, "maximum = 1500", 0.0660),
        ("even.csv", USUAL, 'maximum = "none"', 0.0660),
        ("even.csv", OR_WAGE, "minimum = 400", 520 / 490 - 1),
        ("percent_signs.csv", USUAL, "maximum = 1080", 0.0554),
        ("even.csv", OR_WAGE, "minimum_or_wage = false", average(0.5, 200, 800) / 490 - 1),
        (
            "even.csv",
            'rate = 0.6; minimum = 330; maximum = "None"',
            "minimum_or_wage = true; maximum = 750",
            average(0.6, 330, 750, or_wage=True) / average(0.6, 330) - 1,
        ),
    ],
)
def test_a_change_of_terms(folder, table, present, change, expected):
    filing = lossrev.load(folder(present, change, table))
    assert float(filing[CHANGE]) == approx(expected, abs=5e-5)
    assert not [warning for warning in filing.warnings if "wage" in warning]


def test_no_maximum_needs_no_end_to_the_table(folder):
    path = folder(USUAL, 'maximum = "none"')
    edit(path / "data" / "wage_distribution.csv", "2.0,100.0000,100.0000", "")
    assert float(lossrev.load(path)[CHANGE]) == approx(0.0660, abs=5e-5)
    edit(path / "filing.toml", '"none"', "1500")
    assert "needs 2.5" in run("figures", path).err


def test_a_table_that_is_set_to_fall_short_has_no_row_past_its_end(folder):
    result = run("figures", folder(USUAL, "maximum = 1500"), "--set", "wage_table.row_21.wages=99")
    assert (result.status, "needs 2.5" in result.err) == (2, True)


@pytest.mark.parametrize(
    ("present", "change", "cause"),
    [
        ("rate = 0.6; minimum = 120", "rate = 0.7", 'if there is none, write "none"'),
        (USUAL, 'maximum = "no"', "expected a number, found 'no'"),
        (USUAL, 'maximum = "none"; maximum_share = 1', "in place of `maximum`"),
        (USUAL, "minimum_or_wage = 150", "minimum_or_wage: should be a boolean"),
        (OR_WAGE, "rate = 1.1", "cannot be more than the whole wage"),
    ],
)
def test_bad_terms(folder, present, change, cause):
    result = run("figures", folder(present, change))
    assert result.status == 2
    assert cause in result.err


def test_an_impossible_table_is_one_warning(folder):
    terms = "rate = 0.75; minimum = 300; maximum = 1200", "rate = 0.80; maximum = 1040"
    (warning,) = [w for w in lossrev.load(folder(*terms, "impossible.csv")).warnings if "wage" in w]
    assert "line 6, wages: no wages could give this table" in warning
    assert "0.3 and 0.4, 5.0000% of workers earn 1.4000% of wages. That is 0.280 of" in warning


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("0,0,0 0.25,13,2 0.3,15,2 1,50,25 2,100,100", ""),  # even wages, to the whole percent
        ("0.2,10.0,3.0 1,50.0,25.0 2,100.0,100.0", "Between the ratios 0 and 0.2"),
        ("0,0,0 1,50.0,25.0 1.8,90.0,82.9", "Above the ratio 1.8"),
        ("0,0,0 1,50.0,25.0 2,100.0,90.0", "0.0% of workers earn 10.0% of wages"),
    ],
)
def test_the_ends_of_a_table_and_its_rounding(folder, rows, cause):
    path = folder(USUAL, "maximum = 1000")
    text = f"ratio,workers,wages {rows}".replace(" ", "\n")
    (path / "data" / "wage_distribution.csv").write_text(text)
    found = " ".join(w for w in lossrev.load(path).warnings if "no wages could" in w)
    assert cause in found if cause else not found


@pytest.mark.parametrize("name", ["2008", "example"])
def test_the_bundled_tables_are_possible(name):
    assert not [warning for warning in bundled(name).warnings if "no wages could" in warning]


BY_TYPE = 'maximum = "none"; injury_types.death = { minimum_or_wage = false, maximum = 1500 }'
TYPES = ("death", "temporary_total", "permanent_total")


def test_the_memorandum_says_what_the_terms_are(folder):
    text = words(lossrev.load(folder(OR_WAGE, 'minimum_or_wage = false; maximum = "none"')))
    assert "At present, a worker who earns less than the minimum benefit draws the whole" in text
    assert "2025, a worker who earns less than the minimum benefit draws the minimum in" in text
    assert "2025 have no maximum." in text
    assert "whole wage" not in words(bundled("example"))


def test_next_year_starts_from_the_terms_that_were_made(folder, tmp_path):
    path = folder(OR_WAGE, BY_TYPE, types=TYPES, day="2024-07-01")
    assert run("new", tmp_path / "next", "--from", path).status == 0
    present = tomllib.loads((tmp_path / "next" / "filing.toml").read_text())["benefits"]["present"]
    assert present == {
        "rate": 0.5,
        "minimum": 200,
        "minimum_or_wage": True,
        "maximum": "none",
        "injury_types": {"death": {"maximum": 1500, "minimum_or_wage": False}},
    }


@needs_libreoffice
def test_the_workbook_follows_edits_to_either_side_of_the_tables_end(folder):
    path = folder(OR_WAGE, BY_TYPE, types=TYPES)
    edits = {
        "benefits.present.minimum": 275,
        "benefits.present.maximum": 1400,
        "benefits.change_1.death.maximum": 935,
    }
    filing, edited = lossrev.load(path), lossrev.load(path, edits)
    book = render(filing._document)
    same, moved = map(values, converted(stripped(book), stripped(book, edits)))
    assert differences(same, filing.values()) == {}
    ours = [f for f in edited.values() if f.id.startswith(("benefits.", "summary."))]
    assert differences({f.id: moved[f.id] for f in ours}, ours) == {}
    assert abs(float(edited[CHANGE]) - float(filing[CHANGE])) > 0.01
