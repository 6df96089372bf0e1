"""Triangles, their factors, and the diagnostics."""

from collections.abc import Iterator
from dataclasses import replace

from lossrev.exhibits import Table, line
from lossrev.exhibits.model import Column as Heading
from lossrev.figures import Figure
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.development.links import ROUNDING, Development
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.flow import Study
from lossrev.reserves.sheets import charts
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, page
from lossrev.reserves.topics import Topic

_FACTORS = (
    "A link ratio is the later amount over the earlier. A weighted average is the sum of the one "
    f"over the sum of the other. To ultimate = {ROUNDING.words}."
)
_OVERRIDDEN = "Where a link is overridden, a weighted average takes the earlier amount × that link."


def factor_tables(layout: Layout, found: Development) -> list[Table]:
    headings = {age: f"{age}–{age + STEP}" for age in found.selected}
    if found.selected and (tail := max(found.selected)) + STEP not in found.to_ultimate:
        headings[tail] = f"{tail}–ult."
    results = [found.selected, found.to_ultimate]
    rows = [*found.averages, *found.benchmarks]
    if not found.links:
        factors = Layout("Age in months", {}).grid("Factors", {}, rows, results, headings)
        return [_listed(layout, found), factors]
    factors = layout.grid("Link ratios and factors", found.links, rows, results, headings)
    overridden = any(link.override for links in found.links.values() for link in links.values())
    notes = [_FACTORS, _OVERRIDDEN] if overridden else [_FACTORS]
    notes += _earlier_tails(found)
    return [layout.diagnostic(Diagnostic(found.triangle)), replace(factors, notes=notes)]


def _earlier_tails(found: Development) -> list[str]:
    """Last year's tail stands in the tail's column, though the triangle has grown since."""
    tail = max(found.to_ultimate)
    return [
        f"The prior tail ran from {tail - STEP} months to ultimate."
        for row in found.benchmarks
        if tail in row and row[tail].label == "Prior"
        if tail - STEP not in row and tail - 2 * STEP in row
    ]


def _listed(layout: Layout, found: Development) -> Table:
    """A diagonal or two with no history is a line for each year, not a triangle."""
    diagonals: dict[int, dict[int, tuple[str, Figure]]] = {}
    for age, column in found.triangle.columns.items():
        for year, amount in column.items():
            diagonals.setdefault(STEP * year + age, {})[year] = str(age), amount
    months = sorted(diagonals)
    headings = [Heading(layout.stub)]
    for month in months:
        group = "Latest" if month == months[-1] else f"{months[-1] - month} months earlier"
        headings += [Heading("Age in months", group), Heading(found.triangle.label, group)]
    lines = [
        line(name, *(cell for month in months for cell in diagonals[month].get(year, (None, None))))
        for year, name in layout.rows.items()
    ]
    return Table("As valued", headings, lines)


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    factors = study.factors
    basis = f"{study.settings.losses.triangles.capitalize()} losses and ALAE"
    for topic, found in (
        (Topic.INCURRED_FACTORS, factors.incurred),
        (Topic.PAID_FACTORS, factors.paid),
    ):
        chart = charts.growth(study, found) if found.links else None
        yield page(topic, topic.value, *factor_tables(layout, found), chart, subtitle=basis)
    if factors.adequacy and factors.restated:
        yield page(
            Topic.CASE_ADEQUACY,
            "Case reserves at the latest level of adequacy",
            figures_table("Trend", [factors.adequacy.trend]),
            layout.diagnostic(Diagnostic(factors.adequacy.average_case)),
            layout.diagnostic(Diagnostic(factors.adequacy.case)),
            subtitle="Berquist-Sherman: each age's latest average, less trend, times open claims",
        )
        tables = factor_tables(layout, factors.restated)
        yield page(Topic.CASE_ADEQUACY, "Restated incurred development factors", *tables)
    if tables := list(map(layout.diagnostic, study.diagnostics.shown)):
        yield page(Topic.DIAGNOSTICS, "Case reserves", *tables[:2])
    if tables[2:]:
        yield page(Topic.DIAGNOSTICS, "Averages per claim, and the speed of closing", *tables[2:])
    if study.peers:
        for found in study.peers.developments:
            yield page(Topic.PEERS, found.triangle.label, *factor_tables(layout, found))
        tables = list(map(layout.diagnostic, study.peers.diagnostics))
        if ultimate := study.peers.ultimate:
            years = Layout(layout.stub, {year: str(year) for year in ultimate})
            tables.append(years.table("Ultimate losses, as given", ultimate, numbered=False))
        yield page(Topic.PEERS, "Diagnostics for other groups", *tables)
