"""The over-dispersed Poisson bootstrap of the chain ladder (England and Verrall 2002)."""

import numpy as np

from lossrev.figures import record
from lossrev.methods.arrays import (
    Amounts,
    Mask,
    Unmeasurable,
    growth,
    increments,
    latest,
    links_in,
    weighted_factors,
)

_BATCH = 5_000  # runs at a time, which keeps the arrays small


@record
class Bootstrap:
    scale: float  # an increment's variance over its mean
    reserves: Amounts  # a row for each run, a column for each origin
    unstable: int  # runs in which a factor's denominator changed sign


def bootstrap(cumulative: Amounts, runs: int, seed: int, chosen: Mask | None = None) -> Bootstrap:
    """To the last age, on the `chosen` links or on all. Raises Unmeasurable.

    A negative increment varies as its size would.
    """
    links = links_in(cumulative, chosen)
    fitted = _fitted_increments(cumulative, weighted_factors(cumulative, links))
    scale, residuals = _residuals(increments(cumulative), fitted, links)
    random = np.random.default_rng(seed)
    reserves, unstable = np.empty((runs, len(cumulative))), 0
    for start in range(0, runs, _BATCH):
        count = min(_BATCH, runs - start)
        rises, falls, flipped = _expected_movements(fitted, links, residuals, count, random)
        if scale:  # gammas of one scale add up to a gamma, so one draw serves for all the ages
            rises, falls = (random.gamma(means / scale, scale) for means in (rises, falls))
        reserves[start : start + count] = (rises - falls).T
        unstable += flipped
    return Bootstrap(scale=scale, reserves=reserves, unstable=unstable)


def _fitted_increments(cumulative: Amounts, factors: Amounts) -> Amounts:
    """The past as the factors would have it, worked back from the latest amounts."""
    last, paid = latest(cumulative)
    pattern = np.cumprod(np.concatenate([[1.0], factors]))
    fitted = increments(np.outer(paid / pattern[last], pattern))
    fitted[np.arange(len(pattern)) > last[:, None]] = np.nan
    return fitted


def _residuals(actual: Amounts, fitted: Amounts, links: Mask) -> tuple[float, Amounts]:
    """The scale, and the Pearson residuals to draw from, widened for the parameters fitted."""
    first = np.ones_like(actual[:, :1], dtype=bool)
    counted = np.hstack([first, links]) & np.isfinite(actual) & (fitted != 0)
    origins, ages = counted.sum(axis=1), counted.sum(axis=0)
    cells = int(counted.sum())
    freedom = cells - (np.count_nonzero(origins) + np.count_nonzero(ages) - 1)
    if not cells or freedom < 1:
        raise Unmeasurable("too few amounts are not zero to show a variance")
    residuals = (actual[counted] - fitted[counted]) / np.sqrt(np.abs(fitted[counted]))
    scale = float((residuals**2).sum() / freedom)
    # A cell that is alone in its row or column is fitted exactly, whatever its error.
    telling = residuals[np.outer(origins > 1, ages > 1)[counted]]
    return scale, (telling - telling.mean()) * np.sqrt(cells / freedom)


def _expected_movements(
    fitted: Amounts, links: Mask, residuals: Amounts, runs: int, random: np.random.Generator
) -> tuple[Amounts, Amounts, int]:
    """For resampled triangles, the rises and the falls to come, by origin and run."""
    amounts = np.zeros((len(fitted), runs))
    rises, falls = np.zeros_like(amounts), np.zeros_like(amounts)
    flipped = np.zeros(runs, dtype=bool)
    for age, column in enumerate(fitted.T):
        past = np.isfinite(column)
        means = column[past, None]
        steps = np.zeros_like(amounts)
        steps[past] = means + np.sqrt(np.abs(means)) * random.choice(residuals, (len(means), runs))
        if age and not past.all():
            used = links[:, age - 1]
            earlier = amounts[used].sum(axis=0)
            flipped |= earlier * fitted[used, :age].sum() < 0
            factor = growth(earlier, earlier + steps[used].sum(axis=0))
            steps[~past] = coming = amounts[~past] * (factor - 1)
            rises[~past] += np.maximum(coming, 0)
            falls[~past] += np.maximum(-coming, 0)
        amounts += steps
    return rises, falls, int(flipped.sum())
