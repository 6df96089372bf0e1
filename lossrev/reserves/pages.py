"""The few kinds of table and chart that a study is made of."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from math import ceil
from typing import Literal, NamedTuple

from lossrev.exhibits import (
    Block,
    Chart,
    Line,
    Series,
    Sheet,
    Table,
    Text,
    labelled,
    line,
    listed,
    result_line,
    total_line,
)
from lossrev.figures import Figure, Unit, record, round_half_up
from lossrev.reserves.columns import Column, Grid

_FOLD_AFTER = 6  # lines


class Page(NamedTuple):
    exhibit: str  # its key under [exhibits]
    sheet: Sheet


def page(exhibit: str, title: str, *blocks: Block | None, subtitle: str = "") -> Page:
    return Page(exhibit, Sheet(title, [block for block in blocks if block], subtitle))


def figures_table(title: str, figures: Iterable[Figure | None], *notes: str) -> Table | None:
    lines = [labelled(figure) for figure in figures if figure]
    return Table(title, ["Item", "Value"], lines, notes=notes) if lines else None


def folded_by_age(title: str, row: Mapping[int, Figure], *notes: str) -> Table | None:
    """A long list of ages, set in up to three pairs of columns that are read downwards."""
    if not row:
        return None
    pairs = [(str(age), row[age]) for age in sorted(row)]
    depth = max(ceil(len(pairs) / 3), _FOLD_AFTER)
    lines = [
        line(*(cell for pair in pairs[start::depth] for cell in pair))
        for start in range(min(depth, len(pairs)))
    ]
    headings = ["Age in months", pairs[0][1].label] * ceil(len(pairs) / depth)
    return Table(title, headings, lines, notes=notes)


def row_line(row: Mapping[int, Figure], ages: Iterable[int], *, result: bool = False) -> Line:
    label = next(iter(row.values())).label
    return (result_line if result else line)(label, *map(row.get, ages))


@record
class Stub:
    """A first column, such as the study's years, and the tables and charts that have it."""

    heading: str
    rows: Mapping[int, str]

    def table(
        self,
        title: str,
        *columns: Column | None,
        footnotes: Mapping[str, str] | None = None,
        notes: Sequence[str] = (),
        numbered: bool = True,
    ) -> Table:
        """Columns side by side. One that the study does not have is left out, as is a repeat."""
        unique = {tuple(column.values()): column for column in columns if column}
        shown = list(unique.values())
        lines = [
            line(name, *(column.get(row) for column in shown))
            for row, name in self.rows.items()
            if any(row in column for column in shown)
        ]
        if any(column.foot for column in shown):
            lines.append(total_line("Total", *(column.foot for column in shown)))
        headings = [self.heading, *(column.label for column in shown)]
        return Table(
            title, headings, lines, "columns" if numbered else None,
            notes=[*notes, *_rounding(shown)], footnotes=footnotes or {},
        )  # fmt: skip

    def grid(
        self,
        title: str,
        grid: Grid,
        rows: Sequence[Mapping[int, Figure]] = (),
        results: Sequence[Mapping[int, Figure]] = (),
        headings: Mapping[int, str] | None = None,
        notes: Sequence[str] = (),
    ) -> Table:
        """A triangle, with rows of averages and the like beneath it."""
        ages = sorted({age for part in (grid, *rows, *results) for age in part})
        years = sorted({year for column in grid.values() for year in column})
        lines = [
            line(self.rows.get(y, str(y)), *(grid[a].get(y) if a in grid else None for a in ages))
            for y in years
        ]
        lines += [row_line(row, ages) for row in rows if row]
        lines += [row_line(row, ages, result=True) for row in results if row]
        names = [(headings or {}).get(age, str(age)) for age in ages]
        return Table(title, [self.heading, *names], lines, notes=notes)

    def by_future_year(
        self,
        title: str,
        first_year: int,
        years: Mapping[int, Column],
        *more: Column,
        note: str = "",
        footnotes: Mapping[str, str] | None = None,
    ) -> Table:
        """A column for each year of losses. Row 1 is the year that ends in `first_year`."""
        columns = [*(found.titled(self.rows[year]) for year, found in years.items()), *more]
        rows = sorted({n for column in columns for n in column})
        future = Stub("Year ending in", {n: str(first_year + n - 1) for n in rows})
        notes, numbered = [note] if note else [], bool(footnotes)
        return future.table(title, *columns, footnotes=footnotes, notes=notes, numbered=numbered)

    def series(
        self, name: str, style: Literal["dots", "bars", "stack"], figures: Mapping[int, Figure]
    ) -> Series:
        return Series(name, style, [(self.rows[row], figures[row]) for row in figures])

    def chart(self, title: str, what: str, *series: Series, note: Text = "") -> Chart:
        drawn = [each for each in series if each.points]
        return Chart(title, self.heading, f"{what}, in dollars", drawn, note=note)

    def named(self, rows: Iterable[int]) -> str:
        """As in "2001 to 2004 and 2008"."""
        return in_spans(rows, self.rows)


def in_spans(rows: Iterable[int], names: Mapping[int, str]) -> str:
    """Those of all the `names` that are in `rows`, with three or more in a row as a span."""
    spans = [
        [names[row] for row in span]
        for is_in, span in groupby(names, set(rows).__contains__)
        if is_in
    ]
    return listed(name for s in spans for name in ([f"{s[0]} to {s[-1]}"] if s[2:] else s))


def is_unrounded(column: Column) -> bool:
    """Whether later steps take more decimals of a factor than the page shows."""
    return any(
        each.unit is Unit.FACTOR and each.value != round_half_up(each.value, each.shown_places)
        for each in column.values()
    )


def _rounding(columns: Sequence[Column]) -> Iterator[str]:
    """What a reader with a calculator would not expect."""
    operands = {
        each for column in columns for figure in column.values() for each in figure.operands
    }
    unrounded = []
    for column in columns:
        if (places := max(figure.places for figure in column.values())) < 0:
            yield f"“{column.label}” is rounded to the nearest {10**-places:,}."
        elif is_unrounded(column) and not operands.isdisjoint(column.values()):
            unrounded.append(f"“{column.label}”")
    if unrounded:
        yield f"{listed(unrounded)} {'are' if unrounded[1:] else 'is'} used unrounded."
