"""The wage distribution's sheet."""

from collections.abc import Iterable

from lossrev.exhibits import Chart, Exhibit, Series, Sheet, Table, line
from lossrev.methods.wage_table import WageTable


def exhibits() -> list[Exhibit]:
    """None of its own: its sheet follows those of the topic that reads it."""
    return []


def wage_distribution(table: WageTable, marks: Iterable[Series] = ()) -> Exhibit:
    series = [
        Series("A, workers", "line", [(row.ratio, row.workers) for row in table.rows]),
        Series("B, wages", "line", [(row.ratio, row.wages) for row in table.rows]),
        *marks,
    ]
    chart = Chart(
        "Workers and wages up to a ratio of the average wage",
        "Ratio to the average wage",
        "Percent",
        series,
    )
    rows = Table(
        "",
        [
            "Row",
            "Ratio to the average wage",
            "A, percent of workers",
            "B, percent of wages",
            "Limited wages",
        ],
        [line(str(n), r.ratio, r.workers, r.wages, r.limited) for n, r in enumerate(table.rows, 1)],
        numbered="columns",
        footnotes={
            "limited": "= (3) + (1) × [100 − (2)]. At a ratio between rows, (2) and (3) are read "
            "from a cubic curve through (4), whose slope at each row is 100 − (2)."
        },
    )
    title = "Wage distribution"
    return Exhibit(table.rows[0].ratio.exhibit, title, [Sheet(title, [rows, chart])])
