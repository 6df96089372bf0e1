"""Link ratios, and their averages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, starmap
from typing import TypeVar

from lossrev.figures import (
    Expr,
    Figure,
    Given,
    Ledger,
    OnceSettled,
    record,
    total,
    trimmed_average,
    unknown,
)
from lossrev.figures.expressions import Divide
from lossrev.methods.guards import unless

_NAME = re.compile(
    r"(?P<weighted>weighted_)?(all_years|latest_(?P<latest>[1-9]\d?))"
    r"|middle_(?P<kept>[1-9]\d?)_of_(?P<of>[1-9]\d?)"
)
_EXAMPLES = ("all_years", "latest_3", "middle_3_of_5", "weighted_all_years", "weighted_latest_3")

T = TypeVar("T")


@record
class Link:
    """One year's growth from one age to the next. Its amounts are absent where they are lost."""

    year: int
    earlier: Figure | None
    later: Figure | None
    ratio: Figure


def link(book: Ledger, year: int, earlier: Figure, later: Figure) -> Link:
    ratio = book.factor("link", "Link ratio", later / earlier, carried=True)
    return Link(year=year, earlier=earlier, later=later, ratio=ratio)


def reported_link(
    book: Ledger, year: int, earlier: Figure | None, later: Figure | None, ratio: Given
) -> Link:
    return Link(
        year=year,
        earlier=earlier,
        later=later,
        ratio=book.factor("link", "Link ratio", ratio).as_reported(),
    )


class _ByVolume(Divide):
    """The later amounts over the earlier. An overridden link stands for earlier × link.

    Overrides are laid on after a formula is written, so this one is put together when it is read.
    """

    __slots__ = ("_terms", "years")

    def __init__(self, links: Sequence[Link]) -> None:
        self.years = [(k.earlier, k.later, k.ratio) for k in links if k.earlier and k.later]
        self._terms: dict[tuple[int, ...], tuple[Expr, ...]] = {}
        for _, _, ratio in self.years:
            remark = (
                f"{ratio.id} is set from a weighted average that it is part of, so that average "
                "still takes its amounts as they are."
            )
            ratio.flag(OnceSettled(partial(self._is_behind, ratio)), remark, warns=True)

    @property
    def args(self) -> tuple[Expr, ...]:  # type: ignore[override]
        overridden = tuple(len(ratio.overrides) for _, _, ratio in self.years)
        if overridden not in self._terms:
            earlier = total(earlier for earlier, _, _ in self.years)
            self._terms[overridden] = total(starmap(self._later, self.years)), earlier
        return self._terms[overridden]

    def _later(self, earlier: Figure, later: Figure, ratio: Figure) -> Expr:
        if not ratio.overrides or self._is_behind(ratio):
            return later
        # A comparison that drops the override must get the amount back, unrounded.
        own = unless(earlier.equals(0), 1, usually=ratio.own_rule)
        return unless(ratio.equals(own), later, usually=earlier * ratio)

    def _is_behind(self, ratio: Figure) -> bool:
        """Whether an override of the link rests on this average, which then cannot follow it."""
        pending, seen = [each.replacement for each in ratio.overrides], set()
        while pending:
            step = pending.pop()
            if step in seen:
                continue
            seen.add(step)
            if isinstance(step, Figure):
                pending += [step.formula, *(each.replacement for each in step.overrides)]
            else:
                pending += chain(*step.years) if isinstance(step, _ByVolume) else step.args
        return self in seen


@dataclass(frozen=True)
class Averaging:
    """A way to average links: the window is taken first, then the highs and lows are dropped."""

    latest: int | None = None  # None is all years
    drop: int = 0  # from each end
    weighted: bool = False  # by volume

    @staticmethod
    def named(name: str) -> Averaging:
        """Raises ValueError with the cause."""
        match = _NAME.fullmatch(name)
        if not match:
            raise ValueError(unknown("average", name, _EXAMPLES))
        if match["kept"]:
            drop, odd = divmod(int(match["of"]) - int(match["kept"]), 2)
            if drop < 1 or odd:
                raise ValueError(f"'{name}' must drop as many high links as low, and at least one")
            return Averaging(int(match["of"]), drop)
        latest = int(match["latest"]) if match["latest"] else None
        return Averaging(latest, weighted=bool(match["weighted"]))

    @property
    def name(self) -> str:
        if self.latest and self.drop:
            return f"middle_{self.latest - 2 * self.drop}_of_{self.latest}"
        window = f"latest_{self.latest}" if self.latest else "all_years"
        return f"weighted_{window}" if self.weighted else window

    @property
    def label(self) -> str:
        if self.drop:
            return self.name.replace("_", " ").capitalize()
        if self.latest == 1:
            return "Latest year"
        window = f"{self.latest}-year" if self.latest else "All-year"
        return f"{window} {'weighted ' * self.weighted}average"

    def window(self, oldest_first: Sequence[T]) -> list[T]:
        return list(oldest_first[-self.latest :] if self.latest else oldest_first)

    def of(self, links: Sequence[Link]) -> Expr:
        window = self.window(sorted(links, key=lambda link: link.year))
        if self.weighted:
            return _ByVolume(window)
        return self.of_ratios([link.ratio for link in window])

    def of_ratios(self, ratios: Sequence[Figure]) -> Expr:
        """Unweighted, of ratios given oldest first."""
        window = self.window(ratios)
        drop, _ = droppable(len(window), self.drop, self.drop)
        return trimmed_average(window, drop)


def droppable(links: int, high: int, low: int) -> tuple[int, int]:
    """How many highs and lows can go: fewer of both, until at least one link stays."""
    while high + low >= max(links, 1):
        high, low = max(high - 1, 0), max(low - 1, 0)
    return high, low
