"""Findings that belong with a figure which is set, and are worked out by another road."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from lossrev.figures import Figure, Graph, reach, record
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.findings.totals import Item, Range
from lossrev.reserves.payout.fund import Fund

_WORDS = {
    Item.RESERVES: "the reserves",
    Item.DISCOUNTED: "the discounted reserves",
    Item.DISCOUNTED_AS_GIVEN: "the reserves discounted by the given factors",
    Item.ULAE: "the ULAE reserve",
    Item.ULAE_DISCOUNTED: "the discounted ULAE reserve",
    Item.ASSESSMENTS: "the assessments",
    Item.ASSESSMENTS_DISCOUNTED: "the discounted assessments",
    Item.ASSESSMENTS_DISCOUNTED_AS_GIVEN: "the assessments discounted by the given factors",
}
_DISCOUNTED = {
    Item.RESERVES: (Item.DISCOUNTED, Item.DISCOUNTED_AS_GIVEN),
    Item.ULAE: (Item.ULAE_DISCOUNTED,),
    Item.ASSESSMENTS: (Item.ASSESSMENTS_DISCOUNTED, Item.ASSESSMENTS_DISCOUNTED_AS_GIVEN),
}


class _Companion(NamedTuple):
    leader: Figure
    follower: Figure | None
    words: str


@record
class Companions:
    graph: Graph
    central: Estimate
    totals: Range
    fund: Fund | None

    def left_behind(self, figure: Figure) -> list[str]:
        """An end of the range may have its own ultimates, so those of the centre lead nothing."""
        if figure in self._before_the_reserves:
            return []
        moved = reach([figure], self._moved_by)
        stale = dict.fromkeys(
            words
            for leader, follower, words in (*self._of_a_reserve(figure), *self._of_the_findings())
            if leader in moved and follower and follower not in moved and not follower.typed_at
        )
        # A whole estimate that is named stands for its parts.
        return [words for words in stale if words.partition(" of ")[2] not in stale]

    @cached_property
    def _before_the_reserves(self) -> set[Figure]:
        return self.graph.upstream(self.central.position.selected.values())

    def _moved_by(self, figure: Figure) -> list[Figure]:
        """The fund's claims are divided by a retained ultimate and multiplied by it again."""
        users = self.graph.users[figure]
        if self.fund and figure in self.central.position.retained.ultimate.values():
            cancelling = {*self.fund.ratio.values(), *self.fund.ultimate.values()}
            return [user for user in users if user not in cancelling]
        return users

    def _of_the_findings(self) -> Iterator[_Companion]:
        central, ends = self.totals.central, {"low": self.totals.low, "high": self.totals.high}
        for name, totals in {"": central, **ends}.items():
            for item in filter(totals.get, _DISCOUNTED):
                for each in _DISCOUNTED[item]:
                    words = _WORDS[each] + f" of the {name} estimate" * bool(name)
                    yield _Companion(totals[item], totals.get(each), words)
        for name, totals in ends.items():
            for item, leader in central.items():
                part = f"{_WORDS[item]} of " * (item is not Item.RESERVES)
                yield _Companion(leader, totals.get(item), f"{part}the {name} estimate")

    def _of_a_reserve(self, figure: Figure) -> Iterator[_Companion]:
        """Expenses rest on the losses before any cover or recovery."""
        position, net, central = self.central.position, self.central.net, self.totals.central
        retained, gross = position.retained, position.unlimited.reserve.total
        columns = retained.ultimate, retained.ibnr, retained.reserve, net.reserves
        wholes = net.reserves.total, central[Item.RESERVES], gross
        if figure in {*wholes, *(each for column in columns for each in column.values())}:
            on_losses = self.graph.downstream(position.selected.values())
            yield _Companion(figure, gross, "the reserves before excess cover")
            for item in Item.ULAE, Item.ASSESSMENTS:
                if central.get(item) in on_losses:
                    yield _Companion(figure, central[item], _WORDS[item])
