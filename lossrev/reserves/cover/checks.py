"""What is reasonable in the terms of cover."""

from lossrev.figures import absolute, total
from lossrev.folder.description import Relations
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import Cover
from lossrev.reserves.cover.treaties import Parts, parts_of
from lossrev.reserves.losses.checks import SAME_SUM
from lossrev.reserves.periods.checks import ESTIMATE, alike, warn_above


def guard(cover: Cover) -> None:
    if treaties := cover.terms.treaties:
        limited = cover.terms.limited
        for division, losses in (
            (treaties.paid, limited.paid),
            (treaties.incurred, limited.incurred),
        ):
            for treaty, years in division.excess.items():
                for year, excess in years.items():
                    warn_above(excess, division.unlimited[treaty][year], "negative limited losses")
            _warn_unless_whole(division.limited, losses)
    if (factors := cover.terms.limits_factor) and (ceded := cover.position.ceded):
        for year, factor in factors.items():
            remark = (
                f"{factor.source}: {factor.id} is applied after the aggregate cover, which that "
                "year reaches. So its retained losses and its recovery pass the treaty's terms."
            )
            factor.flag((factor - 1) * ceded.by_year[year] > 0, remark, warns=True)


def _warn_unless_whole(division: Parts, losses: Column) -> None:
    """A year is shared out in full, so a part that is missing would fall under another treaty."""
    for year, whole in losses.items():
        if parts := parts_of(division, year):
            remark = (
                f"{whole.id} is not the sum of that year's rows in data/treaty_losses.csv, less "
                "their excess. The whole year is shared among the treaties in proportion to them."
            )
            parts[0].flag(absolute(whole - total(parts)) > SAME_SUM, remark, warns=True)


def relations(cover: Cover, found: Relations) -> None:
    if factors := cover.terms.limits_factor:
        found.neighbours.append(alike(factors.values(), ESTIMATE))
