"""Averages, regular ages, tails and interpolation, on numbers small enough to check by eye."""

from decimal import Decimal

import numpy as np
import pytest
from worked import trust as base
from worked.hand import r3, said, says
from worked.trust import PAID, cells, trust

from lossrev.figures import Constant, current
from lossrev.methods.chain_ladder import Rounding
from lossrev.methods.development import Averaging, droppable
from lossrev.methods.discounting import share_of_unpaid
from lossrev.methods.guards import quotient
from lossrev.methods.off_age import factor_at
from lossrev.methods.tail_curves import fitted_tail
from lossrev.methods.trend import Curve
from lossrev.methods.triangle import Spacing, Triangle


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("all_years", "All-year average"),
        ("latest_1", "Latest year"),
        ("latest_2", "2-year average"),
        ("weighted_latest_3", "3-year weighted average"),
        ("middle_1_of_5", "Middle 1 of 5"),
    ],
)
def test_the_names_of_averages(name, label):
    assert (Averaging.named(name).name, Averaging.named(name).label) == (name, label)


@pytest.mark.parametrize("name", ["middle_3_of_3", "middle_2_of_5", "middle_5_of_3"])
def test_a_middle_average_drops_as_many_highs_as_lows(name):
    with pytest.raises(ValueError, match="as many high links as low"):
        Averaging.named(name)


@pytest.mark.parametrize(
    ("links", "asked", "dropped"),
    [(3, (1, 1), (1, 1)), (2, (2, 0), (1, 0)), (2, (0, 2), (0, 1)), (1, (1, 1), (0, 0))],
)
def test_at_least_one_link_stays(links, asked, dropped):
    assert droppable(links, *asked) == dropped


def test_no_link_leaves_none_to_drop():
    assert droppable(0, 1, 1) == (0, 0)


def test_a_footnote_says_how_the_factors_were_chained():
    assert Rounding.ONCE.words.startswith("the product of the selected links")
    assert Rounding.AT_EACH_AGE.words.startswith("selected × the next age's")


LINK, SELECTED = "development.paid.2021.12.link", "development.paid.12.selected"


@pytest.mark.parametrize(("earlier", "link"), [(287_400.1, 2.5), (0, 2), (1, 1)])
def test_a_link_that_is_set_counts_as_earlier_times_link(earlier, link):
    paid = [PAID[0], [earlier, *PAID[1][1:]], *PAID[2:]]
    study = trust({"triangles": cells(paid=paid, incurred=base.INCURRED)}, {LINK: link})
    later = PAID[0][1] + earlier * link + PAID[2][1]
    study.factor(SELECTED, r3(later / (PAID[0][0] + earlier + PAID[2][0])))


def test_a_link_from_zero_that_is_set_to_its_own_1_keeps_its_later_amount():
    paid = [PAID[0], [0, *PAID[1][1:]], *PAID[2:]]
    study = trust({"triangles": cells(paid=paid, incurred=base.INCURRED)}, {LINK: 1})
    study.factor(SELECTED, r3(sum(year[1] for year in PAID[:3]) / (PAID[0][0] + PAID[2][0])))


def test_a_link_that_is_set_from_its_own_average_leaves_it_alone():
    chosen = {LINK: f"{SELECTED} * 1.1"}
    trust(set=chosen).factor(SELECTED, base.weighted_links(PAID)[0])
    says(said(trust, set=chosen), "from a weighted average that it is part of", "it is only shown")


@pytest.mark.parametrize(
    ("rows", "ages"),
    [
        ([[5, 12, 19, 26], [5, 12], [5]], [5, 12, 19, 26]),  # a step that the first age is not on
        ([[6, 18, 24], [6, 18], [12]], [6, 18]),  # 12 and 24 are off the step
        ([[12, 24, 48, 60], [12, 24, 36], [12]], [12, 24, 48, 60]),  # nobody has passed 36
        ([[24, 36, 48], [24, 36], [12]], [12, 24, 36, 48]),
        ([[18, 30], [18], [6]], [6, 18, 30]),
    ],
)
def test_the_regular_ages_on_a_common_step(rows, ages):
    years = {year: dict.fromkeys(own, 1) for year, own in enumerate(rows)}
    assert Triangle.of_rows("Paid", years, Spacing.COMMON_STEP).ages == ages


def test_no_link_runs_from_an_idle_age():
    columns = {age: {2020: 1} for age in (12, 24, 36)}
    assert Triangle("Paid", columns, Spacing.YEARLY, idle_through=12).ages == [24, 36]


@pytest.mark.parametrize("spacing", Spacing)
def test_an_empty_triangle_has_no_ages(spacing):
    assert Triangle.of_rows("Paid", {}, spacing).ages == []


def tail(factors, curve="exponential"):
    """The factors are a year apart, from 12 months."""
    by_ages = {(12 * n, 12 * n + 12): Decimal(str(f)) for n, f in enumerate(factors, 1)}
    return float(fitted_tail(by_ages, curve))


def test_an_exponential_tail_goes_on_at_the_same_decay_for_100_years():
    assert tail([1.02, 1.0198]) == pytest.approx(np.prod(1 + 0.02 * 0.99 ** np.arange(2, 102)))


def test_an_inverse_power_tail():
    expected = np.prod(1 + 0.36 / np.arange(4, 104) ** 2)
    assert tail([1.36, 1.09, 1.04], "inverse_power") == pytest.approx(expected)


def test_a_curve_leaves_out_factors_that_are_not_above_1_or_span_another_time():
    factors = {(6, 12): "3", (12, 24): "1.4", (24, 36): "1", (36, 48): "1.1", (48, 60): "0.98"}
    found = fitted_tail({ages: Decimal(f) for ages, f in factors.items()}, "exponential")
    assert float(found) == pytest.approx(np.prod(1 + 0.025 / 2.0 ** np.arange(100)))


@pytest.mark.parametrize(
    ("factors", "cause"),
    [
        ([1.2, 1], "needs two factors above 1"),
        ([1.001, 1.001], "do not die away"),
        ([1.001, 9], "do not die away"),
        ([1.5, 1.49], "do not die away"),
    ],
)
def test_factors_that_no_curve_fits(factors, cause):
    with pytest.raises(ValueError, match=cause):
        tail(factors)


def test_a_table_of_one_factor_gives_it_at_every_later_age():
    for age in 12, 30:
        assert factor_at(Constant(age), {12: Constant(2)}, "log_log", "").compute(current) == 2


@pytest.mark.parametrize(("first", "share"), [(True, 1), (False, 0)])
def test_once_the_pattern_has_run_out_all_is_paid_in_the_first_year(first, share):
    whole = Constant(1)
    assert share_of_unpaid(whole, whole, whole, first=first).compute(current) == share


@pytest.mark.parametrize(("whole", "ratio"), [(-1, -3), (0, 0), (1, 3)])
def test_a_ratio_to_nothing_is_zero(whole, ratio):
    assert quotient(Constant(3), Constant(whole)).compute(current) == ratio


def test_a_trend_line_needs_two_years():
    assert Curve.named("linear_2").years == 2
    for name in "linear_1", "cubic_5":
        with pytest.raises(ValueError, match="expected a fit such as"):
            Curve.named(name)
