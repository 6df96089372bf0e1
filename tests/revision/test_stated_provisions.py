"""Expense, catastrophe and benefit results that are stated. Every source and value is invented."""

import re
import tomllib

import pytest
from pytest import approx
from support import bundled, copy_of, edit, run, words
from workbooks import differences, needs_libreoffice, recalculated

import lossrev
from lossrev.figures import InputError
from lossrev.render.xlsx import render

SOURCE = 'source = "Circular 12"'
EXPENSE = ("defense_expense", "adjusting_expense")


def restate(path, topic, keys, *tables):
    """Put `keys` in place of a topic's tables in filing.toml, and delete its data."""
    file = path / "filing.toml"
    text = re.sub(rf"(?ms)^\[+{topic}\b.*?(?=^\[|\Z)", "", file.read_text("utf-8"))
    file.write_text(text + "\n" + keys.replace("; ", "\n") + "\n", "utf-8")
    for table in tables:
        (path / "data" / f"{table}.csv").unlink()
    return path


def scenario(tmp_path, keys):
    path = tmp_path / "stated.toml"
    path.write_text(f'title = "Stated"; {keys}'.replace("; ", "\n"))
    return path


def assert_nothing_moves(stated, derived, id):
    assert stated[id].stated and not derived[id].stated
    assert [each for each in stated if stated[each].value != derived[each].value] == []


def assert_workbook_follows(path, edits):
    """But for the class loss costs, whose off-balances a workbook does not solve again."""
    found = recalculated(render(lossrev.load(path)._document), edits)
    figures = lossrev.load(path, edits).values()
    solved = ("classes.", "groups.", "minimum_premium.")
    assert differences(found, (f for f in figures if not f.id.startswith(solved))) == {}


def rolled(path):
    result = run("new", path.parent / "next", "--from", path)
    assert result.status == 0, result.err
    return tomllib.loads((path.parent / "next" / "filing.toml").read_text("utf-8"))


@pytest.fixture
def example(tmp_path):
    return copy_of("example", tmp_path)


@pytest.fixture
def stated(example):
    restate(example, "expense", f"[expense]; factor = 1.250; {SOURCE}", *EXPENSE)
    return restate(
        example, "catastrophe", f"[catastrophe]; change = 1.5; other_weight = 0.9; {SOURCE}"
    )


def test_a_stated_expense_factor_loads_the_losses(stated):
    filing = lossrev.load(stated)
    pool = "experience.policy_year.pool.all_markets"
    expected = float(filing[f"{pool}.loss_change"]) * 1.25
    assert float(filing[f"{pool}.change"]) == approx(expected, abs=5e-4)
    assert [id for id in filing if id.startswith("expense.")] == ["expense.factor"]
    assert not filing.warnings
    assert "is stated as 1.250, and is not derived here (Exhibit F; source: Circular 12)" in words(
        filing
    )
    assert "defense" not in words(filing)


def test_a_factor_of_one_is_no_provision_and_a_what_if_is_not_put_down_to_the_source(stated):
    edit(stated / "filing.toml", "1.250", "1")
    assert "No provision is made for loss adjustment expense" in words(lossrev.load(stated))
    text = words(lossrev.load(stated, {"expense.factor": "1.1"}))
    assert "No provision" not in text
    assert re.search(r"stated as 1\b.*Circular 12\)\. It is taken as 1\.1", text)


def test_a_stated_catastrophe_change_is_weighted_in(stated):
    filing = lossrev.load(stated)
    expected = 0.9 * float(filing["summary.indicated_change"]) + 0.1 * 1.5
    assert float(filing["summary.total_change"]) == approx(expected)
    assert "provision is stated as 1.5, and is not derived here" in words(filing)
    assert "terrorism" not in words(filing)


@pytest.mark.parametrize(
    ("name", "id"), [("example", "expense.factor"), ("2008", "catastrophe.change")]
)
def test_stating_the_derived_value_moves_nothing(tmp_path, name, id):
    topic, key = id.split(".")
    keys = f"[filing.{topic}]; {key} = {bundled(name)[id].value}; {SOURCE}"
    filing = lossrev.load(name, scenario=scenario(tmp_path, keys))
    assert_nothing_moves(filing, bundled(name), id)
    assert any(f"unused, since `{key}` is stated" in each for each in filing.warnings)
    assert any(re.match("data/.*unused", each) for each in filing.warnings)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1.250", "0.25", "expected a factor between"),
        (SOURCE, "", "a stated value needs its source"),
        ("change = 1.5", "", "unless `change` is stated"),
    ],
)
def test_bad_input_is_refused(stated, old, new, cause):
    edit(stated / "filing.toml", old, new)
    with pytest.raises(InputError, match=cause):
        lossrev.load(stated)


def test_next_year_asks_for_them_again(stated):
    settings = rolled(stated)
    assert settings["expense"]["factor"] == "needed (was 1.250)"
    assert settings["expense"]["present_factor"] == 1.25
    assert settings["catastrophe"]["change"] == "needed (was 1.5)"
    assert set(settings["catastrophe"]) == {"change", "other_weight", "source"}
    assert "Circular 12" in settings["to_review"]["sources"]


def test_next_year_asks_for_no_workings_that_were_unused(example):
    edit(example / "filing.toml", "[expense]", f"[expense]\nfactor = 1.2\n{SOURCE}")
    assert "latest_year" not in rolled(example)["expense"]
    assert "_expense.csv" not in run("figures", example.parent / "next").err


@needs_libreoffice
def test_the_workbook_follows_an_edit(stated):
    assert_workbook_follows(stated, {"expense.factor": 1.21, "catastrophe.change": 1.3})
