"""Mack's and the bootstrap's ranges, against their formulas as the papers write them."""

from decimal import Decimal

import numpy as np
import pytest
from worked import trust as base
from worked.hand import rounded

from lossrev.methods.arrays import Unmeasurable
from lossrev.methods.bootstrap import bootstrap
from lossrev.methods.mack import mack
from lossrev.methods.triangle import Spacing, Triangle
from lossrev.methods.uncertainty import mack_errors, simulate

STEADY = [
    [310, 655, 842, 921, 950],
    [287, 640, 801, 889],
    [352, 719, 934],
    [331, 731],
    [364],
]
# The variance falls from age to age in the first, rises in this one, and stops in the last.
WIDENING = [[310, 655, 842, 1_021, 1_050], [287, 610, 781, 809], [352, 749, 964], [331, 701], [364]]
EXACT = [
    [310, 600, 900, 1_021, 1_050],
    [287, 640, 960, 1_009],
    [352, 700, 1_050],
    [331, 701],
    [364],
]


def square(years):
    return np.array([[*year, *[np.nan] * (len(years[0]) - len(year))] for year in years], float)


def by_macks_formula(years, power=1):
    """Mack (1993), theorem 3 and its corollary. A `power` of 0 is his simple average (1999)."""
    c, n = square(years), len(years)
    factors, variances, volumes = [], [], []
    for k in range(n - 1):
        weights, ratios = c[: n - k - 1, k] ** power, c[: n - k - 1, k + 1] / c[: n - k - 1, k]
        factors.append(np.average(ratios, weights=weights))
        volumes.append(weights.sum())
        if len(ratios) > 1:
            variances.append(weights @ (ratios - factors[k]) ** 2 / (len(ratios) - 1))
        else:
            older, newer = variances[-2:]
            variances.append(min(newer**2 / older, older, newer) if older else 0)
        c[n - k - 1 :, k + 1] = c[n - k - 1 :, k] * factors[k]
    relative, ultimate = np.divide(variances, np.square(factors)), c[:, -1]
    squares, shared = np.zeros(n), 0
    for i in range(1, n):
        for k in range(n - 1 - i, n - 1):
            squares[i] += ultimate[i] ** 2 * relative[k] * (1 / c[i, k] ** power + 1 / volumes[k])
            shared += 2 * ultimate[i] * ultimate[i + 1 :].sum() * relative[k] / volumes[k]
    return (
        variances,
        ultimate - base.latest(years),
        np.sqrt(squares),
        np.sqrt(squares.sum() + shared),
    )


@pytest.mark.parametrize("years", [STEADY, WIDENING, EXACT])
@pytest.mark.parametrize("power", [1, 0])
def test_macks_standard_errors(years, power):
    found = mack(square(years)) if power else mack(square(years), weighted=False)
    variances, reserves, errors, total = by_macks_formula(years, power)
    assert found.variances == pytest.approx(variances)
    assert found.reserves == pytest.approx(reserves)
    assert found.errors == pytest.approx(errors)
    assert found.total_error == pytest.approx(total)


def test_negative_amounts_vary_as_their_sizes_would():
    assert mack(-square(STEADY)).errors == pytest.approx(by_macks_formula(STEADY)[2])


def test_a_link_from_zero_moves_the_factor_but_says_nothing_of_the_variance():
    found = mack(square([[0, 40], [100, 230], [200, 370], [300]]))
    factor = 640 / 300
    assert found.variances == pytest.approx(
        [100 * (2.3 - factor) ** 2 + 200 * (1.85 - factor) ** 2]
    )


def test_an_age_with_no_link_chosen_has_no_growth_and_no_error_of_estimation():
    years = square([[100, 230, 270], [200, 370], [300]])
    found = mack(years, np.array([[True, False]] * 3))
    variance = 100 * 0.3**2 + 200 * 0.15**2  # about a factor of 2, and the next age takes it too
    assert found.errors[:2] == pytest.approx([0, np.sqrt(variance * 370)])


@pytest.mark.parametrize(
    "years", [[[100, 0], [200, 0], [3]], [[0, 5], [0, 7], [3]], [[100, 230], [200]]]
)
def test_what_mack_cannot_measure(years):
    with pytest.raises(Unmeasurable):
        mack(square(years))


def fitted_by_hand(years):
    c, n = square(years), len(years)
    factors = [c[: n - k - 1, k + 1].sum() / c[: n - k - 1, k].sum() for k in range(n - 1)]
    for i in range(n):
        for k in reversed(range(n - 1 - i)):
            c[i, k] = c[i, k + 1] / factors[k]
    return np.diff(c, prepend=0)


def by_england_and_verrall(years, runs, seed):
    """Run by run, from the same stream of random numbers: an age at a time, then the gammas."""
    n, fitted = len(years), fitted_by_hand(years)
    residuals = (np.diff(square(years), prepend=0) - fitted) / np.sqrt(np.abs(fitted))
    cells = n * (n + 1) / 2
    freedom = cells - (2 * n - 1)
    scale = np.nansum(residuals**2) / freedom
    residuals[0, -1] = residuals[-1, 0] = np.nan  # the corners are fitted exactly
    pool = residuals[np.isfinite(residuals)]
    pool = (pool - pool.mean()) * np.sqrt(cells / freedom)
    random = np.random.default_rng(seed)
    drawn = [random.choice(pool, (n - k, runs)) for k in range(n)]
    rises, falls, unstable = np.zeros((n, runs)), np.zeros((n, runs)), 0
    for run in range(runs):
        c = square([[drawn[k][i, run] for k in range(n - i)] for i in range(n)])
        c, flipped = np.cumsum(fitted + c * np.sqrt(np.abs(fitted)), axis=1), False
        for k in range(n - 1):
            known = n - k - 1
            flipped |= c[:known, k].sum() < 0
            c[known:, k + 1] = c[known:, k] * c[:known, k + 1].sum() / c[:known, k].sum()
            step = c[known:, k + 1] - c[known:, k]
            rises[known:, run] += step.clip(0)
            falls[known:, run] -= step.clip(None, 0)
        unstable += flipped
    reserves = random.gamma(rises / scale, scale) - random.gamma(falls / scale, scale)
    return scale, reserves.T, unstable


ERRATIC = [[3, 190, 150, 164], [1, 20, 110], [41, 70], [5]]
IN_MILLIONS = [[amount / 1e6 for amount in year] for year in ERRATIC]


@pytest.mark.parametrize("years", [STEADY, WIDENING, ERRATIC, IN_MILLIONS])
def test_the_bootstrap_run_by_run(years):
    scale, reserves, unstable = by_england_and_verrall(years, 60, 7)
    found = bootstrap(square(years), 60, 7)
    assert found.scale == pytest.approx(scale)
    assert found.reserves == pytest.approx(reserves)
    assert found.unstable == unstable
    assert bool(unstable) == (years in (ERRATIC, IN_MILLIONS))


def test_a_triangle_that_fits_exactly_gives_the_chain_ladder_in_every_run():
    found = bootstrap(square([[100, 200, 100], [300, 600], [500]]), 5_003, 1)
    assert np.array_equal(found.reserves, np.tile([0, -300, 0], (5_003, 1)))


def test_the_bootstrap_needs_more_amounts_than_parameters():
    assert bootstrap(square([[100, 230], [200, 370], [300]]), 2, 1).scale > 0
    with pytest.raises(Unmeasurable):
        bootstrap(square([[100, 230], [200]]), 2, 1)


def triangle(years):
    rows = {
        origin: {12 * n: Decimal(amount) for n, amount in enumerate(year, 1) if amount is not None}
        for origin, year in enumerate(years, 2019)
    }
    return Triangle.of_rows("Paid", rows, Spacing.YEARLY)


def test_a_tail_is_taken_as_known():
    _, _, errors, total = by_macks_formula(STEADY)
    found = mack_errors(triangle(STEADY), tail=1.1)
    assert [*found.by_origin.values(), found.total] == pytest.approx([*errors * 1.1, total * 1.1])
    paid = base.latest(STEADY)
    reserves = (paid + by_england_and_verrall(STEADY, 20, 7)[1]) * 1.1 - paid
    outcomes = simulate(triangle(STEADY), 20, 7, tail=1.1)
    assert outcomes.means == pytest.approx([*reserves.mean(axis=0), reserves.sum() / 20])
    assert outcomes.errors[:-1] == pytest.approx(reserves.std(axis=0, ddof=1))
    assert outcomes.errors[0] == 0


def test_a_link_that_is_not_chosen_or_not_formed_does_not_count():
    """Both leave 2020 without its link from 24 months: 200 to 280 and 300 to 330 remain."""
    years = [[100, 200, 280], [150, 290, 999], [160, 300, 330], [100, 250]]
    chosen = {12: [2019, 2020, 2021, 2022], 24: [2019, 2021]}
    holed = [years[0], [150, None, 999], *years[2:]]
    variance = 200 * (1.4 - 1.22) ** 2 + 300 * (1.1 - 1.22) ** 2
    for found in mack_errors(triangle(years), chosen), mack_errors(triangle(holed)):
        assert found.reserves == pytest.approx(250 * 0.22)
        assert found.total == pytest.approx(np.sqrt(variance * (250 + 250**2 / 500)))


def test_years_that_macks_model_has_no_place_for():
    years = [[0, 40, 50], [-0.5, 230, 260], [0, 0, 0], [1, 300, 320], [200, 370], [0.5]]
    assert mack_errors(triangle(years)).outside_the_model == [2019, 2020]


def test_growth_from_nothing_gives_no_factor():
    with pytest.raises(Unmeasurable, match="no factor above zero"):
        mack(square([[0, 5, 6], [0, 7, 9], [3]]))


def test_a_studys_statistical_ranges():
    study = base.trust(variability={"runs": 100, "seed": 3})
    _, reserves, _, error = by_macks_formula(base.PAID)
    mean, error = rounded([reserves.sum(), error])
    sigma = np.sqrt(np.log(1 + (error / mean) ** 2))
    lognormal = np.exp(np.log(mean) - sigma**2 / 2 + sigma * np.array([-1.644854, 1.644854]))
    totals = by_england_and_verrall(base.PAID, 100, 3)[1].sum(axis=1)
    simulated = rounded([totals.mean(), totals.std(ddof=1), *np.percentile(totals, [5, 95])])
    names = study.by(["mean", "error", "percentile_5", "percentile_95", "low", "high"])
    for method, values in ("mack", np.array([mean, error, *lognormal])), ("bootstrap", simulated):
        scaled = rounded(base.reserves.sum()) * values[2:] / values[0]
        names.has(f"variability.{method}.{{}}", [*values, *scaled], 0)
