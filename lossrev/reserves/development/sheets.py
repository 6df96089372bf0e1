"""Triangles, their factors, and the diagnostics."""

from collections.abc import Iterator
from dataclasses import replace

from lossrev.exhibits import Chart, Series, Table, line
from lossrev.exhibits.model import Column as Heading
from lossrev.figures import Figure
from lossrev.methods.triangle import Triangle
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.counts import UltimateCounts
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.development.inputs import TOPIC, Settings
from lossrev.reserves.development.links import ROUNDING, Development
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.pages import Page, Stub, figures_table, page

_FACTORS = (
    "A link ratio is the later amount over the earlier. A weighted average is the sum of the one "
    f"over the sum of the other. To ultimate = {ROUNDING.words}."
)
_OVERRIDDEN = "Where a link is overridden, a weighted average takes the earlier amount × that link."
_RECENT_YEARS = 6


def exhibits(settings: Settings, stub: Stub, development: Factors) -> Iterator[Page]:
    basis = dict(settings)["losses"].triangles  # a later topic's key
    for exhibit, found in (
        ("incurred_factors", development.incurred),
        ("paid_factors", development.paid),
    ):
        chart = _growth_chart(stub, found) if found.links else None
        yield page(
            exhibit,
            TOPIC.numbered[exhibit],
            *factor_tables(stub, found),
            chart,
            subtitle=f"{basis.capitalize()} losses and ALAE",
        )
    if (adequacy := development.adequacy) and development.restated:
        yield page(
            "case_adequacy",
            "Case reserves at the latest level of adequacy",
            figures_table("Trend", [adequacy.trend]),
            diagnostic_table(stub, Diagnostic(adequacy.average_case)),
            diagnostic_table(stub, Diagnostic(adequacy.case)),
            subtitle="Berquist-Sherman: each age's latest average, less trend, times open claims",
        )
        tables = factor_tables(stub, development.restated)
        yield page("case_adequacy", "Restated incurred development factors", *tables)
    if tables := [diagnostic_table(stub, each) for each in development.diagnostics.shown]:
        yield page("diagnostics", "Case reserves", *tables[:2])
    if tables[2:]:
        yield page("diagnostics", "Averages per claim, and the speed of closing", *tables[2:])


def diagnostic_table(stub: Stub, found: Diagnostic) -> Table:
    title = f"{found.triangle.label}, by age in months"
    return replace(stub.grid(title, found.triangle.columns, found.rows), notes=found.notes)


def factor_tables(stub: Stub, found: Development) -> list[Table]:
    headings = {age: f"{age}–{age + STEP}" for age in found.selected}
    if found.selected and (tail := max(found.selected)) + STEP not in found.to_ultimate:
        headings[tail] = f"{tail}–ult."
    results = [found.selected, found.to_ultimate]
    rows = [*found.averages, *found.benchmarks]
    if not found.links:
        factors = Stub("Age in months", {}).grid("Factors", {}, rows, results, headings)
        return [_listed(stub, found), factors]
    factors = stub.grid("Link ratios and factors", found.links, rows, results, headings)
    overridden = any(link.override for links in found.links.values() for link in links.values())
    notes = [_FACTORS, _OVERRIDDEN] if overridden else [_FACTORS]
    notes += _earlier_tails(found)
    return [diagnostic_table(stub, Diagnostic(found.triangle)), replace(factors, notes=notes)]


def _earlier_tails(found: Development) -> list[str]:
    """Last year's tail stands in the tail's column, though the triangle has grown since."""
    tail = max(found.to_ultimate)
    return [
        f"The prior tail ran from {tail - STEP} months to ultimate."
        for row in found.benchmarks
        if tail in row and row[tail].label == "Prior"
        if tail - STEP not in row and tail - 2 * STEP in row
    ]


def _listed(stub: Stub, found: Development) -> Table:
    """A diagonal or two with no history is a line for each year, not a triangle."""
    diagonals: dict[int, dict[int, tuple[str, Figure]]] = {}
    for age, column in found.triangle.columns.items():
        for year, amount in column.items():
            diagonals.setdefault(STEP * year + age, {})[year] = str(age), amount
    months = sorted(diagonals)
    headings = [Heading(stub.heading)]
    for month in months:
        group = "Latest" if month == months[-1] else f"{months[-1] - month} months earlier"
        headings += [Heading("Age in months", group), Heading(found.triangle.label, group)]
    lines = [
        line(name, *(cell for month in months for cell in diagonals[month].get(year, (None, None))))
        for year, name in stub.rows.items()
    ]
    return Table("As valued", headings, lines)


def count_tables(
    stub: Stub, counts: UltimateCounts, *triangles: Triangle[Figure] | None
) -> list[Table]:
    table = stub.table(
        "Ultimate claims", counts.reported, counts.to_ultimate, counts.ultimate,
        counts.unreported, counts.closed, counts.open,
    )  # fmt: skip
    grids = [*(Diagnostic(triangle) for triangle in triangles if triangle), counts.disposal]
    return [table, *(diagnostic_table(stub, grid) for grid in grids if grid)]


def factors_chart(factors: Factors) -> Chart:
    both = {"Paid": factors.paid, "Incurred": factors.central_incurred}
    series = [Series(name, "line", list(found.to_ultimate.items())) for name, found in both.items()]
    return Chart("Development still to come", "Age in months", "Factor to ultimate", series)


def _growth_chart(stub: Stub, found: Development) -> Chart:
    """The latest years that have a history, each as a line."""
    grid = found.triangle.columns
    points = {
        name: [(age, column[year]) for age, column in grid.items() if year in column]
        for year, name in stub.rows.items()
    }
    series = [Series(name, "line", line) for name, line in points.items() if len(line) > 1]
    title = f"{found.triangle.label} as they have grown"
    return Chart(title, "Age in months", "Dollars", series[-_RECENT_YEARS:])
