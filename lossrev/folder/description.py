"""How a kind of filing describes itself to the reviewer's tools, which know no kind."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, Protocol

from lossrev.figures import Expr, Figure, Source, record


class Links(NamedTuple):
    """Link ratios by age, youngest first, then by year."""

    by_age: Sequence[Mapping[int, Figure]]
    leeway: float  # a link within this factor of the others at its age is never remarked on


class Point(NamedTuple):
    figure: Figure
    over: Figure | None = None  # if given, the point is the ratio of the two


class Neighbours(NamedTuple):
    """Points that should resemble one another; if `yearly`, along a trend in the order given."""

    points: Sequence[Point]
    leeway: float
    yearly: bool = True


class Twins(NamedTuple):
    """Pairs of amounts, each for one year and valuation but given in two places."""

    pairs: Sequence[tuple[Figure, Figure]]
    leeway: float
    loose: bool = False  # the two may cover different carriers: judge a gap by the usual one


class Blend(NamedTuple):
    average: Figure
    parts: Sequence[Figure]


class Consecutive(NamedTuple):
    """Figures at years or ages that should follow one another at every `step`."""

    unit: str
    figures: Mapping[int, Figure]
    step: int = 1


class Choice(NamedTuple):
    """A judgment made in filing.toml, and the figure that it bears on."""

    what: str
    reason: str
    source: Source
    figure: Figure


class Approach(NamedTuple):
    """A choice of method in filing.toml, with the others that a reviewer might ask for."""

    subject: str
    used: str
    reason: str | None  # None where no key takes one
    figure: Figure  # one that it bears on, to say where it is shown
    others: Mapping[str, Mapping[Figure, Expr]]  # by name: the formulas that each would change


@dataclass
class Relations:
    """What should hold among a folder's data, and what was chosen."""

    links: list[Links] = field(default_factory=list)
    neighbours: list[Neighbours] = field(default_factory=list)
    twins: list[Twins] = field(default_factory=list)
    # Sets of amounts. Two in a set may be equal only if they have the same subject.
    distinct: list[Mapping[Figure, Hashable]] = field(default_factory=list)
    totals: list[tuple[Figure, Figure]] = field(default_factory=list)  # computed, and as stated
    blends: list[Blend] = field(default_factory=list)
    ceilings: list[tuple[Figure, Figure]] = field(default_factory=list)  # as paid and incurred
    consecutive: list[Consecutive] = field(default_factory=list)
    choices: list[Choice] = field(default_factory=list)
    approaches: list[Approach] = field(default_factory=list)


class Numbered(NamedTuple):
    """A list that shapes many formulas at once. If its entries have ids, they go by position."""

    title: str
    prefix: str  # of its ids, and of the steps that are worked from the whole list
    entries: Mapping[str, str]  # how each entry's ids begin, and what tells it from the others
    rules: Hashable = None  # whatever else decides which steps there are

    @classmethod
    def by(
        cls, title: str, prefix: str, keys: Iterable[Figure], rules: Hashable = None
    ) -> "Numbered":
        """From one figure of each entry, such as its date."""
        entries = {key.id.rpartition(".")[0] + ".": key.shown for key in keys}
        return cls(title, prefix, entries, rules)


@record
class Outline:
    """What to set beside another folder of the same kind."""

    as_of: date
    results: Sequence[Figure]
    year_name: str = ""
    by_year: Mapping[str, Mapping[str, Figure]] = field(default_factory=dict)  # by title, then year
    basis: Mapping[str, str] = field(default_factory=dict)  # by subject, in words
    terms: Mapping[str, Expr] = field(default_factory=dict)  # that add up to the headline result
    # Or else the figures that it is worked out from, by subject, with the same ids in every year.
    factors: Mapping[str, Sequence[Figure]] = field(default_factory=dict)
    numbered: Sequence[Numbered] = ()
    # What brings a folder's own lines into the result, with the value at which it does nothing.
    elements: Mapping[Figure, int] = field(default_factory=dict)


def own_cause(figure: Figure, state: str = "") -> str:
    """How a comparison names an own line, or the element that brings it in."""
    return f"Own line{f' {state}' * bool(state)}: {figure.id.removeprefix('summary.')}"


class Description(Protocol):
    """Its methods need settled values."""

    def shares(self) -> Sequence[Sequence[Figure]]:
        """Sets of weights that must add to one, so that none can move alone."""

    def outline(self) -> Outline: ...
