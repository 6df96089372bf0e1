"""From a triangle to its links, selected factors and factors to ultimate, on any exhibit."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from functools import partial
from itertools import groupby
from typing import TypeAlias

from lossrev.figures import Bounds, Constant, Expr, Figure, Ledger, Missing, record, where
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.methods.chain_ladder import LeftOut, Rounding, counted, to_ultimate
from lossrev.methods.development import Averaging, Link, link
from lossrev.methods.off_age import Interpolation, factor_at
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Book, Column, Formulas, Grid, each
from lossrev.reserves.development.inputs import (
    BENCHMARKS,
    FACTORS,
    DevelopmentSettings,
    usable_factors,
)
from lossrev.reserves.development.triangles import STEP
from lossrev.tables import Table

LEFT_OUT = LeftOut.REPLACED
ROUNDING = Rounding.AT_EACH_AGE

ByAge: TypeAlias = Mapping[int, Figure]


@record
class Development:
    triangle: Triangle[Figure]
    links: Grid
    pairs: Mapping[int, Sequence[Link]]  # the same, with their amounts
    averaging: Averaging  # the one that is selected
    averages: Sequence[ByAge]
    benchmarks: Sequence[ByAge]
    selected: ByAge  # the last is the tail
    to_ultimate: ByAge
    off_age: Interpolation

    @property
    def tail(self) -> Figure:
        return self.to_ultimate[max(self.to_ultimate)]

    @property
    def has_link_from_zero(self) -> bool:
        cells = self.triangle.columns
        return any(is_typed_zero(cells[age][y]) for age in self.links for y in self.links[age])

    @property
    def when_left_out(self) -> str:
        return LEFT_OUT.words

    def indicated_by(self, average: str, row: ByAge) -> Mapping[int, Expr]:
        return _indicated(average, row, self.pairs)

    def at(self, age: Expr) -> Expr:
        table = f"the factors for {self.triangle.label.lower()}"
        return factor_at(age, self.to_ultimate, self.off_age, table)

    def by_year(self, ages: Mapping[int, Expr]) -> Formulas[Expr]:
        return each(self.at, ages)


def at_age(book: Book, age: int) -> Ledger:
    return book.ledger.within(age, f"{age} months")


def average_rows(
    book: Book, links: Mapping[int, Sequence[Link]], names: Iterable[str]
) -> list[ByAge]:
    """A row for each way of averaging, left empty at an age with too few years for it."""
    rows: list[ByAge] = []
    for averaging in map(Averaging.named, dict.fromkeys(names)):
        rows.append(
            {
                age: at_age(book, age).factor(
                    averaging.name, averaging.label, _average(averaging, found), carried=True
                )
                for age, found in links.items()
                if len(_counted(averaging, found)) >= (averaging.latest or 1)
            }
        )
    return rows


def is_typed_zero(amount: Figure | None) -> bool:
    """An amount typed as zero has no ratio, as an empty cell has none."""
    return amount is not None and isinstance(amount.formula, Constant) and not amount.formula.number


def _counted(averaging: Averaging, links: Sequence[Link]) -> Sequence[Link]:
    by_year = {found.year: found for found in links}
    zeros = {found.year for found in links if is_typed_zero(found.earlier)}
    return [by_year[year] for year in counted(by_year, averaging, LEFT_OUT, from_zero=zeros)]


def _average(averaging: Averaging, links: Sequence[Link]) -> Expr:
    return averaging.of(_counted(averaging, links))


def _indicated(average: str, row: ByAge, links: Mapping[int, Sequence[Link]]) -> dict[int, Expr]:
    """An average's row, and at an age with too few years for it, the average of those there are."""
    way = Averaging.named(average)
    return {a: row.get(a) or _average(way, own) for a, own in links.items() if _counted(way, own)}


def _link(ledger: Ledger, year: int, earlier: Figure, later: Figure) -> Link:
    if not is_typed_zero(earlier):
        return link(ledger, year, earlier, later)
    formula = where(earlier.equals(0), 1, later / earlier)
    ratio = ledger.factor("link", "Link ratio", formula, carried=True)
    return Link(year=year, earlier=earlier, later=later, ratio=ratio)


@record
class Developer:
    """Develops triangles, each with the rows of factors.csv and benchmarks.csv for its measure."""

    folder: Folder
    settings: DevelopmentSettings
    measures: set[str] = field(default_factory=set)  # those whose rows have been read
    developed: list[Development] = field(default_factory=list)

    def develop(
        self, book: Book, measure: str, triangle: Triangle[Figure], *, needs_tail: bool = True
    ) -> Development:
        book = book.within(f"development.{measure}", measure.replace("_", " "))
        links = {
            age: [
                _link(book.row(year).within(age, f"{age} months"), year, earlier, later)
                for year, (earlier, later) in pairs.items()
            ]
            for age, pairs in triangle.pairs.items()
            if pairs
        }
        averages = average_rows(book, links, [self.settings.average, *self.settings.shown])
        indicated = _indicated(self.settings.average, averages[0], links)
        given = self.folder.table(FACTORS, needed=False).where(measure=measure)
        selected, factors = _select(book, given, indicated, triangle.ages, needs_tail)
        ratios = {a: Column("Link ratio", {k.year: k.ratio for k in links[a]}) for a in links}
        development = Development(
            triangle=triangle,
            links=ratios,
            pairs=links,
            averaging=Averaging.named(self.settings.average),
            averages=averages,
            benchmarks=self.benchmarks(book, measure),
            selected=selected,
            to_ultimate=factors,
            off_age=self.settings.off_age,
        )
        self.developed.append(development)
        return development

    def benchmarks(self, book: Book, measure: str, bounds: Bounds | None = None) -> list[ByAge]:
        """Rows that are shown for comparison, and feed nothing."""
        self.measures.add(measure)
        table = self.folder.table(BENCHMARKS, needed=False).where(measure=measure)
        return [
            {
                row.whole("age"): at_age(book, row.whole("age")).factor(
                    f"benchmark.{name}", name.replace("_", " ").capitalize(), row["value"], bounds
                )
                for row in rows
            }
            for name, rows in table.by("name").items()
        ]


def _select(
    book: Book, given: Table, indicated: Mapping[int, Expr], ages: list[int], needs_tail: bool
) -> tuple[ByAge, ByAge]:
    """Chain the factors from the tail back. A given factor to ultimate is taken as it is."""
    chosen: dict[int, Entry] = dict(indicated)
    stated: dict[int, Figure] = {}
    for row in usable_factors(given, ages):
        age = row.whole("age")
        if row.has("to_ultimate"):
            stated[age] = at_age(book, age).input(row["to_ultimate"])
        else:
            chosen[age] = row["factor"]
    selected: dict[int, Figure] = {}
    factors = dict(stated)
    if chosen or not stated:
        span = [*ages, *chosen] or [STEP]
        steps = range(max(span), min(span) - 1, -STEP)
        for is_stated, run in groupby(steps, stated.__contains__):
            if is_stated:
                continue
            links = {}
            for age in run:
                entry = chosen[age] if age in chosen else _absent(given, age, needs_tail)
                links[age] = at_age(book, age).factor("selected", "Selected", entry, carried=True)
            tail = stated.get(max(links) + STEP)
            factors |= to_ultimate(partial(at_age, book), "To ultimate", links, tail, ROUNDING)
            selected |= links
    if factors:
        factors[max(factors)].label = "Tail factor"
    return dict(sorted(selected.items())), dict(sorted(factors.items()))


def _absent(given: Table, age: int, needed: bool) -> Expr:
    """Losses need a stated tail, since leaving one out is a judgment. Counts take 1."""
    if not needed:
        return Constant(1)
    given.report_missing(age=age)
    return Missing()
