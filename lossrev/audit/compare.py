"""Two computed folders side by side: what changed, what moved, and what each cause was worth."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from lossrev.audit.attribution import Stage, attribute, same_rule
from lossrev.audit.renumbering import Renumbering, renumberings
from lossrev.audit.wording import fine_places
from lossrev.figures import Constant, Expr, Figure, Graph, Kind, current, evaluate, round_half_up
from lossrev.folder.description import Outline, own_cause

_IN_TURN = (
    "The causes are applied one at a time: data, then methods, then selections, errata and set "
    "figures. Each part is the move in the result on top of those above it, with the folder's own "
    "roundings, so the parts add up exactly. In another order they could differ."
)
_BY_TERM = (
    "The two are as of different dates, so the result is split into the terms that it is the sum "
    "of. Each part is the change in one term, and the parts add up exactly."
)
_BY_FACTOR = (
    "The two are as of different dates, so the second's factors take the place of the first's, "
    "one subject at a time. Each part is the move in the result on top of those above it, so the "
    "parts add up exactly. In another order they could differ."
)


class Side(NamedTuple):
    graph: Graph
    result: Figure
    outline: Outline
    shares: Sequence[Sequence[Figure]]

    @property
    def figures(self) -> Mapping[str, Figure]:
        return self.graph.figures


class Pair(NamedTuple):
    """One figure on both sides, or on one of them."""

    before: Figure | None
    after: Figure | None

    @property
    def either(self) -> Figure:
        figure = self.after or self.before
        assert figure
        return figure

    @property
    def change(self) -> Decimal | None:
        return self.after.value - self.before.value if self.before and self.after else None


class Part(NamedTuple):
    cause: str
    before: Decimal
    after: Decimal


class Split(NamedTuple):
    rule: str  # how the parts were found, in words
    parts: list[Part]


def _factor_ids(outline: Outline) -> list[set[str]]:
    return [{figure.id for figure in figures} for figures in outline.factors.values()]


@dataclass(frozen=True)
class Comparison:
    before: Side
    after: Side

    @cached_property
    def _lists(self) -> list[Renumbering]:
        return list(renumberings(self.before.outline.numbered, self.after.outline.numbered))

    @cached_property
    def pairs(self) -> list[Pair]:
        def earlier(id: str) -> str:
            return next((e or "" for each in self._lists if (e := each.earlier_id(id)) != id), id)

        old = dict(self.before.figures)
        pairs = [Pair(old.pop(earlier(id), None), new) for id, new in self.after.figures.items()]
        return pairs + [Pair(gone, None) for gone in old.values()]

    @cached_property
    def inputs(self) -> list[Pair]:
        """Typed numbers and overrides that are not the same on both sides, and own lines of one."""

        def differs(old: Figure | None, new: Figure | None) -> bool:
            typed = any(each and each.kind is not Kind.COMPUTED for each in (old, new))
            typed |= not (old and new) and bool(Pair(old, new).either.written)
            return typed and not (old and new and same_rule(old.rule, new.rule))

        return [pair for pair in self.pairs if differs(*pair)]

    @cached_property
    def methods(self) -> list[Pair]:
        """Computed figures whose formulas differ."""
        return [
            Pair(old, new)
            for old, new in self.pairs
            if old and new and old.kind is new.kind is Kind.COMPUTED
            and not same_rule(old.rule, new.rule)
            and not any(each.explains(old, new) for each in self._lists)
        ]  # fmt: skip

    @cached_property
    def moved(self) -> list[Pair]:
        """Every computed figure that has another value."""
        return [pair for pair in self.pairs if pair.change and pair.either.kind is Kind.COMPUTED]

    @property
    def results(self) -> list[Pair]:
        ids = [each.id for side in (self.after, self.before) for each in side.outline.results]
        old, new = self.before.figures, self.after.figures
        return [Pair(old.get(id), new.get(id)) for id in dict.fromkeys(ids)]

    @property
    def dates_differ(self) -> bool:
        return self.before.outline.as_of != self.after.outline.as_of

    @cached_property
    def split(self) -> Split:
        """A new year changes most formulas' operands, so there the causes would mislead."""
        old, new = self.before.outline, self.after.outline
        if self.dates_differ and old.terms and new.terms:
            return self._split(_BY_TERM, self._by_term())
        if self.dates_differ and new.factors and _factor_ids(old) == _factor_ids(new):
            return self._split(_BY_FACTOR, self._by_factor())
        shares, id = [*self.before.shares, *self.after.shares], self.after.result.id
        lone = self._lone(self.before, self.after) | self._lone(self.after, self.before)
        stages = attribute(self.before.figures, self.after.figures, id, self._lists, shares, lone)
        return self._split(_IN_TURN, stages)

    @staticmethod
    def _lone(side: Side, other: Side) -> dict[Figure, int]:
        """The own elements that the other side lacks."""
        return {f: idle for f, idle in side.outline.elements.items() if f.id not in other.figures}

    def _split(self, rule: str, stages: Iterable[Stage]) -> Split:
        """The running result is rounded as it is shown, so that the shown parts add up too."""
        old, new = self.before.result, self.after.result
        running = [Stage("", old.value), *stages]
        if running[-1].result != new.value:
            running.append(Stage("Overrides of the figures that follow from these", new.value))
        places = fine_places(new)
        parts = [
            Part(
                stage.cause, round_half_up(last.result, places), round_half_up(stage.result, places)
            )
            for last, stage in pairwise(running)
        ]
        return Split(rule, parts)

    def _by_term(self) -> Iterator[Stage]:
        old, new = (
            {name: evaluate(term, current) for name, term in side.outline.terms.items()}
            for side in (self.before, self.after)
        )
        result = self.before.result.value
        for name in sorted(old | new):
            result += new.get(name, 0) - old.get(name, 0)
            yield Stage(name, result)

    def _by_factor(self) -> Iterator[Stage]:
        # All are held from the start: the trend, for one, is weighted by the periods' losses.
        held: dict[Figure, Expr] = {
            figure: Constant(figure.value)
            for figures in self.before.outline.factors.values()
            for figure in figures
        }
        held |= {figure: Constant(figure.value) for figure in self.before.outline.elements}
        for name, figures in self.after.outline.factors.items():
            held |= {self.before.figures[each.id]: Constant(each.value) for each in figures}
            yield Stage(name, self.before.graph.what_if(held)(self.before.result))
        for figure, idle in self.before.outline.elements.items():
            now = self.after.figures.get(figure.id)
            held[figure] = Constant(now.value if now else idle)
            result = self.before.graph.what_if(held)(self.before.result)
            yield Stage(own_cause(figure, "" if now else "removed"), result)
        held = {f: Constant(idle) for f, idle in self._lone(self.after, self.before).items()}
        for figure in list(held):
            del held[figure]
            result = self.after.graph.what_if(held)(self.after.result)
            yield Stage(own_cause(figure, "added"), result)

    def by_year(self) -> dict[str, dict[str, Pair]]:
        """The kind's own yearly tables, where anything in them differs."""
        tables = {}
        for title, new in self.after.outline.by_year.items():
            old = self.before.outline.by_year.get(title, {})
            pairs = {year: Pair(old.get(year), new.get(year)) for year in sorted({*old, *new})}
            if any(pair.change != 0 for pair in pairs.values()):
                tables[title] = pairs
        return tables

    def bases(self) -> list[tuple[str, str, str]]:
        """Each subject on which the two differ, with what each does."""
        old, new = self.before.outline.basis, self.after.outline.basis
        return [
            (name, old[name], new[name]) for name in new if old.get(name, new[name]) != new[name]
        ]
