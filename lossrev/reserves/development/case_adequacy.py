"""Incurred losses at the latest adequacy of case reserves, on the exhibit `case_adequacy`."""

from lossrev.figures import Figure, Given, Unit, record
from lossrev.methods.case_adequacy import detrended, restated_case
from lossrev.methods.triangle import Triangle
from lossrev.reserves.columns import Book
from lossrev.reserves.development.triangles import cell_by_cell, enter_triangle


@record
class CaseAdequacy:
    trend: Figure
    average_case: Triangle[Figure]
    case: Triangle[Figure]
    incurred: Triangle[Figure]


def restate(
    book: Book,
    given_trend: Given,
    paid: Triangle[Figure],
    open_claims: Triangle[Figure],
    average_case: Triangle[Figure],
) -> CaseAdequacy:
    book = book.within("case_adequacy")
    trend = book.ledger.input(given_trend)
    averages = {
        age: {year: detrended(column[max(column)], trend, max(column) - year) for year in column}
        for age, column in average_case.columns.items()
    }
    average = enter_triangle(
        book.within("average_case"), "Restated average case reserve", averages, Unit.DOLLARS
    )
    cases = cell_by_cell(restated_case, average.columns, open_claims.columns)
    case = enter_triangle(book.within("case"), "Restated case reserves", cases, Unit.DOLLARS)
    sums = cell_by_cell(lambda paid, case: paid + case, paid.columns, case.columns)
    incurred = enter_triangle(
        book.within("incurred"), "Restated incurred losses", sums, Unit.DOLLARS, carried=True
    )
    return CaseAdequacy(trend=trend, average_case=average, case=case, incurred=incurred)
