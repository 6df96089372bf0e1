"""The levels that changes make, and what a history of changes or a wage table must satisfy."""

from datetime import date

import pytest
from support import given
from worked.hand import rows, says
from worked.state import state

from lossrev.figures import InputError, Ledger, settle, to_serial
from lossrev.methods.limit_factor import Terms, limit_factor
from lossrev.methods.on_level import LevelChange, level_history, on_level
from lossrev.methods.parallelogram import ExposureYear
from lossrev.methods.wage_table import WageTable, wage_row


def problems(book):
    try:
        settle(book)
    except InputError as error:
        return list(map(str, error.problems))
    return []


def changes_in(book, *changes):
    """Each is a month of 2020, a factor, and a factor for the policies in force or None."""
    found = []
    for at, (month, factor, in_force) in enumerate(changes):
        part = book.within(at)
        day = part.date("date", "", given(to_serial(date(2020, month, 1))))
        new = part.factor("factor", "", given(factor))
        old = in_force if in_force is None else part.factor("in_force", "", given(in_force))
        found.append(LevelChange(day, new, new if in_force == factor else old))
    return found


def test_each_level_is_listed_once_with_the_factor_that_made_it():
    book = Ledger()
    changes = changes_in(book, (1, 1.1, None), (4, 1.2, 1.05), (7, 0.9, 0.9))
    history = level_history(book, changes)
    settle(book)
    levels = [(float(k.index), k.factor and float(k.factor), k.in_force) for k in history.levels]
    assert levels == [
        (1, None, False),  # written before January
        (1.05, 1.05, True),
        (0.945, 0.9, False),
        (1.1, 1.1, False),  # written from January to March
        (1.155, 1.05, True),
        (1.0395, 0.9, False),
        (1.32, 1.2, False),  # written since
        (1.188, 0.9, False),
    ]
    assert float(history.current) == 1.188


def test_what_is_written_after_a_change_is_earned_after_it_too():
    book = Ledger()
    history = level_history(book, changes_in(book, (4, 1.2, 1.05), (7, 1.1, 1.02)))
    start = book.date("start", "", given(to_serial(date(2020, 1, 1))))
    on_level(book, history, ExposureYear("policy", start, book.number("term", "", given(12))))
    settle(book)
    assert {id: float(share) for id, share in book.figures.items() if "after" in id} == {
        "written_after_change_1": 3 / 4,
        "written_after_change_2": 1 / 2,
        "earned_after_change_1": 1 - 1 / 32,
        "earned_after_change_2": 1 - 1 / 8,
        "written_after_change_1_earned_after_change_2": 3 / 4 - 1 / 32,
    }


@pytest.mark.parametrize(
    ("day", "level"),
    [
        ("2021-01-01", 1.06 * 1.1),
        ("2024-10-01", 1.06 * 1.1),  # the effective date
        ("2025-01-01", 1.06 * (1 + 0.1 * 3 / 4)),
    ],
)
def test_the_present_level_of_premium(day, level):
    changes = rows("measure,date,factor", ("premium", "2020-07-01", 1.06), ("premium", day, 1.1))
    filing = state({"level_changes": changes})
    filing.factor("on_level.premium.current_level", level)
    assert "on_level.medical.new_policies.average_level" not in filing


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ([(4, 0.01, None), (4, 1.1, 0.01)], []),
        ([(5, 1.1, None), (4, 1.1, None)], ["cannot be moved past its neighbour"]),
        ([(4, 0, None)], ["must be a factor above zero"]),
        ([(4, 1.1, 0)], ["must be a factor above zero"]),
    ],
)
def test_changes_are_in_order_and_above_zero(changes, expected):
    book = Ledger()
    level_history(book, changes_in(book, *changes))
    says(problems(book), *expected)


def wage_table(book, *lines):
    """Each line is a ratio to the average wage, and the percent of workers and of wages."""
    found = []
    for at, line in enumerate(lines):
        part, cells = book.within(at), zip(("ratio", "workers", "wages"), line, strict=True)
        found.append(wage_row(part, *(part.factor(name, "", given(x)) for name, x in cells)))
    return WageTable(found)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([(0.5, 20, 20), (1, 20, 20), (2, 100, 100)], []),
        ([(1, 50, 25), (1, 60, 35)], ["the ratios must rise"]),
        ([(0.5, 50, 25), (1, 49, 35)], ["cannot fall"]),
        ([(0.5, 50, 25), (1, 60, 24)], ["cannot fall"]),
        ([(1, 50, 25), (2, 100.5, 100)], ["cannot be above 100"]),
        ([(1, 50, 25), (2, 100, 100.5)], ["cannot be above 100"]),
        ([(1, 50, 25), (2, 90, 81)], []),  # limited wages of 81 + 2 × 10
        ([(1, 50, 25), (2, 90, 81.1)], ["workers and wages out of 100"]),
        ([(1, 50, 50.5), (2, 100, 100)], ["are workers and wages swapped?"]),
    ],
)
def test_what_a_wage_table_must_satisfy(lines, expected):
    book = Ledger()
    wage_table(book, *lines).check(book)
    says(problems(book), *expected)


def test_a_flat_benefit_has_its_minimum_at_its_maximum():
    book = Ledger()
    terms = {"rate": 0.5, "minimum": 300, "maximum": 300, "wage": 1_000}
    *flat, wage = (book.factor(name, "", given(value)) for name, value in terms.items())
    table = wage_table(book, (0, 0, 0), (2, 100, 100))
    found = limit_factor(book.within("limits"), Terms(*flat), wage, table)
    settle(book)
    assert float(found.benefit) == pytest.approx(300)
