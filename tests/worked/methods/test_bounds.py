"""Each kind of number is allowed just what its message says."""

from decimal import Decimal

import pytest
from worked.hand import said, says
from worked.state import state

from lossrev.methods import bounds

HAIR = Decimal("0.0001")


def allows_just(allowed, interval):
    """As in "(0, 2]": a square bracket takes its end in, and a round one leaves it out."""
    low, high = map(Decimal, interval[1:-1].split(","))
    around = [low - HAIR, low, low + HAIR, high - HAIR, high, high + HAIR]
    expected = [False, interval[0] == "[", True, True, interval[-1] == "]", False]
    assert list(map(allowed.holds, around)) == expected


@pytest.mark.parametrize(
    ("allowed", "interval"),
    [
        (bounds.SHARE, "[0, 1]"),
        (bounds.LOADING, "(-1, 1)"),
        (bounds.RATIO, "(0, 2]"),
        (bounds.EXPONENT, "(0, 1]"),
        (bounds.POLICY_TERM, "[3, 60]"),
        (bounds.FACTOR, "(0.3, 3)"),
        (bounds.DEVELOPMENT, "(0.3, 100)"),
        (bounds.INTEREST, "[0, 0.2]"),
        (bounds.TREND_RATE, "(-0.25, 0.25)"),
        (bounds.EXPENSE, "[0, 0.5)"),
        (bounds.DISCOUNT, "(0.3, 1]"),
    ],
)
def test_both_ends(allowed, interval):
    allows_just(allowed, interval)


def test_zero():
    assert list(map(bounds.NOT_NEGATIVE.holds, [-HAIR, 0, HAIR])) == [False, True, True]
    assert list(map(bounds.ABOVE_ZERO.holds, [-HAIR, 0, HAIR])) == [False, False, True]


@pytest.mark.parametrize(
    ("months", "most"), [(0, 100), (2, 100), (3, 80), (12, 20), (24, 10), (72, 3), (300, 3)]
)
def test_a_factor_is_below_240_over_its_age(months, most):
    allows_just(bounds.development_from(months), f"(0.5, {most})")


@pytest.mark.parametrize(("change", "warned"), [(1.5, 0), (1.501, 1), (0.5, 0), (0.499, 1)])
def test_a_change_of_more_than_half_is_a_warning(change, warned):
    messages = said(state, set={"summary.indicated_change": change})
    says(messages, *["Warning: ...a change of more than 50%"] * warned)
