from decimal import Decimal

import pytest

from lossrev.figures import Constant, current, evaluate
from lossrev.methods.off_age import BeforeFirstAge, factor_at

FACTORS = {12: Constant(2), 24: Constant(Decimal("1.25")), 36: Constant(Decimal("1.1"))}


def at(age, how):
    return float(evaluate(factor_at(Constant(age), FACTORS, how, "the factors"), current))


@pytest.mark.parametrize(
    ("age", "how", "factor"),
    [
        (18, "share_developed", 1 / 0.65),  # halfway from 50% to 80%
        (16, "inverse_age", 1.625),  # 1/16 is halfway from 1/12 to 1/24
        (Decimal(288).sqrt(), "log_log", 2.5**0.5),  # the geometric means of both
    ],
)
def test_between_two_ages(age, how, factor):
    assert at(age, how) == pytest.approx(factor)


@pytest.mark.parametrize("how", ["share_developed", "inverse_age", "log_log"])
def test_a_listed_age_keeps_its_factor_and_a_later_one_takes_the_tail(how):
    assert [at(age, how) for age in (12, 24, 36, 50)] == [2, 1.25, 1.1, 1.1]


def test_there_is_no_factor_before_the_first_age():
    assert evaluate(factor_at(Constant(6), FACTORS, "log_log", "the factors"), current).is_nan()


@pytest.mark.parametrize(("age", "factor"), [(3, 8), (6, 4), (12, 2), (18, 1 / 0.65)])
def test_or_else_the_share_developed_is_in_proportion_to_age(age, factor):
    rule = BeforeFirstAge.IN_PROPORTION
    found = factor_at(Constant(age), FACTORS, "share_developed", "the factors", rule)
    assert float(evaluate(found, current)) == pytest.approx(factor)
