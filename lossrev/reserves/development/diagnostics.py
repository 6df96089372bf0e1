"""Ratios, severities and the speed of closing, on the exhibit `diagnostics`. They feed nothing
but the restated case reserves.
"""

from collections.abc import Mapping, Sequence

from lossrev.figures import Expr, Figure, Unit, exp, greatest, ln, record, slope
from lossrev.methods.development import Link
from lossrev.methods.guards import quotient
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Book, Column, Grid
from lossrev.reserves.development.links import ByAge, Development, at_age, average_rows
from lossrev.reserves.development.triangles import Triangles, cell_by_cell, enter_triangle

_RECENT_YEARS = 5
_FEWEST_POINTS = 3
_TREND_NOTE = (
    "Trends are exponential fits down a column. An average below $1 counts as $1, so a trend "
    "through one means little."
)
_IMPLIED_NOTE = "The share implied by the factors is one over the paid factor to ultimate."


@record
class Diagnostic:
    triangle: Triangle[Figure]
    rows: Sequence[ByAge] = ()  # averages, trends and benchmarks, beneath it
    notes: Sequence[str] = ()


@record
class Diagnostics:
    by_subject: Mapping[str, Sequence[Diagnostic]]
    average_case: Triangle[Figure] | None

    @property
    def shown(self) -> list[Diagnostic]:
        return [each for subject in self.by_subject.values() for each in subject]


def ratio_triangle(
    book: Book, label: str, note: str, part: Grid, whole: Grid, averages: Sequence[str] = ()
) -> Diagnostic:
    cells = cell_by_cell(quotient, part, whole)
    ratios = enter_triangle(book, label, cells, Unit.FACTOR, 3, carried=True)
    links = {
        age: [
            Link(year=year, earlier=whole[age][year], later=part[age][year], ratio=ratio)
            for year, ratio in column.items()
        ]
        for age, column in ratios.columns.items()
    }
    rows = average_rows(book.within("", label.lower()), links, averages)
    return Diagnostic(triangle=ratios, rows=rows, notes=[note])


def ratios_to_ultimate(
    book: Book, label: str, part: Triangle[Figure], ultimate: Column, averages: Sequence[str]
) -> Diagnostic:
    grid, note = part.regular, f"{part.label} at each age, over the year's ultimate."
    return ratio_triangle(book, label, note, grid, dict.fromkeys(grid, ultimate), averages)


def paid_to_ultimate(
    book: Book, paid: Development, ultimate: Column, averages: Sequence[str]
) -> Diagnostic:
    ratios = ratios_to_ultimate(book, "Paid to ultimate losses", paid.triangle, ultimate, averages)
    implied = {
        age: at_age(book, age).factor("implied", "Implied by the factors", 1 / factor)
        for age, factor in paid.to_ultimate.items()
    }
    return Diagnostic(
        triangle=ratios.triangle, rows=[*ratios.rows, implied], notes=[*ratios.notes, _IMPLIED_NOTE]
    )


def case_and_ratios(
    book: Book, paid: Triangle[Figure], incurred: Triangle[Figure], averages: Sequence[str]
) -> tuple[Diagnostic, Diagnostic]:
    cells = cell_by_cell(lambda incurred, paid: incurred - paid, incurred.regular, paid.columns)
    case = enter_triangle(book.within("case"), "Case reserves", cells, Unit.DOLLARS)
    label, note = "Paid to incurred losses", "Paid losses over incurred losses of the same age."
    ratios = ratio_triangle(
        book.within("paid_to_incurred"), label, note, paid.regular, incurred.columns, averages
    )
    return Diagnostic(case, notes=["Incurred less paid losses."]), ratios


def diagnose(book: Book, triangles: Triangles, averages: Sequence[str]) -> Diagnostics:
    if not triangles.incurred.has_history:
        return Diagnostics({}, None)
    book = book.within("diagnostics", exhibit="diagnostics")
    case, ratios = case_and_ratios(book, triangles.paid, triangles.incurred, averages)
    per_reported, of_open, average_case = [], [], None

    def per_claim(
        name: str, label: str, amounts: Triangle[Figure], claims: Triangle[Figure]
    ) -> Triangle[Figure]:
        cells = cell_by_cell(quotient, amounts.regular, claims.columns)
        return enter_triangle(book.within(name), label, cells, Unit.DOLLARS, carried=True)

    if reported := triangles.reported:
        for name, losses in (("incurred", triangles.incurred), ("paid", triangles.paid)):
            label = f"Average {name} per reported claim"
            average = per_claim(f"average_{name}", label, losses, reported)
            note = f"{losses.label} over the claims reported by the same age."
            per_reported.append(Diagnostic(average, notes=[note]))
    if triangles.open:
        label = "Average case reserve per open claim"
        average_case = per_claim("average_case", label, case.triangle, triangles.open)
        trends = _trends(book.within("average_case"), average_case)
        notes = ["Case reserves over the claims open at the same age.", _TREND_NOTE]
        of_open.append(Diagnostic(triangle=average_case, rows=trends, notes=notes))
    if reported and triangles.closed:
        part, label = book.within("closed_to_reported"), "Closed to reported claims"
        note = "Closed claims over the claims reported by the same age."
        of_open.append(
            ratio_triangle(part, label, note, triangles.closed.regular, reported.columns)
        )
    subjects = {
        "Case reserves and the share paid": [case, ratios],
        "Averages per reported claim": per_reported,
        "Claims that are still open": of_open,
    }
    return Diagnostics({name: shown for name, shown in subjects.items() if shown}, average_case)


def _trends(book: Book, averages: Triangle[Figure]) -> list[ByAge]:
    def trend(column: Mapping[int, Figure], years: list[int]) -> Expr:
        return exp(slope([ln(greatest(column[year], 1)) for year in years], years)) - 1

    def row(name: str, label: str, fewest: int, window: slice) -> ByAge:
        return {
            age: at_age(book, age).percent(name, label, trend(column, list(column)[window]))
            for age, column in averages.columns.items()
            if len(column) >= fewest
        }

    recent = slice(-_RECENT_YEARS, None)
    return [
        row("trend", "Yearly trend", _FEWEST_POINTS, slice(None)),
        row("recent_trend", f"Trend, latest {_RECENT_YEARS}", _RECENT_YEARS, recent),
    ]
