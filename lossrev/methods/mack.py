"""Mack's distribution-free standard errors of chain ladder reserves (Mack 1993 and 1999)."""

import numpy as np

from lossrev.figures import record
from lossrev.methods.arrays import (
    Amounts,
    Mask,
    Unmeasurable,
    growth,
    latest,
    linked_amounts,
    links_in,
    weighted_factors,
)


@record
class Mack:
    factors: Amounts
    variances: Amounts  # Mack's sigma squared, for each factor
    reserves: Amounts
    errors: Amounts
    total_error: float


def mack(cumulative: Amounts, chosen: Mask | None = None, *, weighted: bool = True) -> Mack:
    """To the last age, on the `chosen` links or on all. Raises Unmeasurable.

    The model has no place for amounts that are not above zero. Here a negative amount varies as its
    size would, and a link from zero says nothing about the variance.
    """
    links = links_in(cumulative, chosen)
    earlier, later = linked_amounts(cumulative, links)
    ratios, counted = growth(earlier, later), earlier != 0
    # A link's variance is sigma squared over its weight: its volume, or 1 in a simple average.
    volumes = earlier if weighted else counted.astype(float)
    if weighted:
        factors = weighted_factors(cumulative, links)
    else:
        factors = growth(volumes.sum(axis=0), (volumes * ratios).sum(axis=0))
    squares = (np.abs(volumes) * (ratios - factors) ** 2).sum(axis=0)
    variances = _variances(squares, counted.sum(axis=0).astype(float))

    last, paid = latest(cumulative)
    projected = paid.copy()
    process, estimation, total_estimation = np.zeros_like(paid), np.zeros_like(paid), 0.0
    for link, (factor, variance) in enumerate(zip(factors, variances, strict=True)):
        developing = last <= link
        amounts = np.where(developing, projected, 0.0)
        if not amounts.any():
            continue
        if np.isnan(variance):
            raise Unmeasurable("there are too few link ratios to show a variance", link)
        volume = volumes[:, link].sum()
        of_factor = variance * np.abs(volumes[:, link]).sum() / volume**2 if volume else 0.0
        process = process * factor**2 + variance * (np.abs(amounts) if weighted else amounts**2)
        estimation = estimation * factor**2 + of_factor * amounts**2
        # The origins share the factor, so their errors in it add before they are squared.
        total_estimation = total_estimation * factor**2 + of_factor * amounts.sum() ** 2
        projected = np.where(developing, projected * factor, projected)
    total_error = float(np.sqrt(process.sum() + total_estimation))
    return Mack(
        factors=factors,
        variances=variances,
        reserves=projected - paid,
        errors=np.sqrt(process + estimation),
        total_error=total_error,
    )


def _variances(squares: Amounts, counts: Amounts) -> Amounts:
    """An age with one link ratio or none takes Mack's rule from the two ages before it."""
    variances = np.full_like(squares, np.nan)
    for link, (square, count) in enumerate(zip(squares, counts, strict=True)):
        before = variances[:link][np.isfinite(variances[:link])][-2:]
        if count > 1:
            variances[link] = square / (count - 1)
        elif len(before):
            older, newer = before[0], before[-1]
            variances[link] = min(older, newer, newer**2 / older) if older else 0.0
    return variances
