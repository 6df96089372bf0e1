"""The triangles are invented."""

import pytest

from lossrev.methods.triangle import Spacing, Triangle


def triangle(spacing, *ages_by_year):
    rows = {
        year: {age: f"{year}:{age}" for age in ages} for year, ages in enumerate(ages_by_year, 2001)
    }
    return Triangle.of_rows("Paid", rows, spacing)


@pytest.mark.parametrize("spacing", [Spacing.YEARLY, Spacing.COMMON_STEP])
def test_a_last_valuation_in_mid_year_falls_between_the_regular_ages(spacing):
    found = triangle(spacing, [12, 24, 36, 42], [12, 24, 30], [12, 18], [6])
    assert found.ages == [12, 24, 36]
    assert found.off_age == [2001, 2002, 2003, 2004]
    assert found.latest(2002) == "2002:30"
    assert found.pairs == {
        12: {2001: ("2001:12", "2001:24"), 2002: ("2002:12", "2002:24")},
        24: {2001: ("2001:24", "2001:36")},
    }


@pytest.mark.parametrize(
    ("spacing", "ages"),
    [
        (Spacing.YEARLY, [6, 18]),  # five amounts, against three at 12 and 24
        (Spacing.COMMON_STEP, [6, 12, 18, 24]),
        (Spacing.EVERY_AGE, [6, 12, 18, 24]),
    ],
)
def test_half_yearly_valuations(spacing, ages):
    assert triangle(spacing, [6, 12, 18, 24], [6, 12, 18], [6]).ages == ages


def test_of_two_months_with_as_many_amounts_the_year_end_is_regular():
    assert triangle(Spacing.YEARLY, [18, 24], [6, 12]).ages == [12, 24]


@pytest.mark.parametrize(
    ("rows", "ages"),
    [([[12, 24], [12]], [12, 24]), ([[3, 6], [3]], [3, 6]), ([[6, 18], [6]], [6, 18])],
)
def test_a_single_link_sets_the_step(rows, ages):
    assert triangle(Spacing.COMMON_STEP, *rows).ages == ages


def test_only_a_yearly_triangle_forms_no_link_across_a_missing_column():
    rows = [12, 36], [12]
    yearly = triangle(Spacing.YEARLY, *rows)
    assert (list(yearly.regular), yearly.has_history) == ([12, 36], False)
    assert triangle(Spacing.COMMON_STEP, *rows).pairs == {12: {2001: ("2001:12", "2001:36")}}
