"""What the estimate says about the years behind it."""

from collections.abc import Iterator

from lossrev.exhibits import Table
from lossrev.figures import Figure
from lossrev.methods.triangle import Triangle
from lossrev.reserves.development.counts import UltimateCounts
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.flow import Study
from lossrev.reserves.sheets import charts
from lossrev.reserves.sheets.development import factor_tables
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, page
from lossrev.reserves.topics import Topic


def count_tables(
    layout: Layout, counts: UltimateCounts, *triangles: Triangle[Figure] | None
) -> list[Table]:
    table = layout.table(
        "Ultimate claims", counts.reported, counts.to_ultimate, counts.ultimate,
        counts.unreported, counts.closed, counts.open,
    )  # fmt: skip
    grids = [*(Diagnostic(triangle) for triangle in triangles if triangle), counts.disposal]
    return [table, *(layout.diagnostic(grid) for grid in grids if grid)]


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    for topic in (_comparison, _counts, _profitability):
        yield from topic(study, layout)


def _comparison(study: Study, layout: Layout) -> Iterator[Page]:
    ultimate, compared = study.ultimate, study.comparison
    if compared:
        prior = compared.history[-2]
        columns = compared.current.titled("This study"), prior, compared.change, compared.percent
        yield page(
            Topic.COMPARISON,
            "Ultimate losses against the prior study",
            layout.table("Since the last study", *columns),
            charts.then_and_now(study, prior),
            subtitle=ultimate.compared.label,
        )
    if compared and compared.steps:
        yield page(
            Topic.COMPARISON,
            "Ultimate losses in each study",
            layout.table(
                "Ultimate losses",
                *compared.history[:-1],
                ultimate.compared.titled("This study"),
                numbered=False,
            ),
            layout.table("Changes", *compared.steps, numbered=False),
        )
    table = layout.table("By year", ultimate.gross, ultimate.compared, ultimate.net)
    yield page(Topic.COMPARISON, "Ultimate losses, gross and net", table)


def _counts(study: Study, layout: Layout) -> Iterator[Page]:
    if frequency := study.frequency:
        counts, triangles = frequency.counts, frequency.triangles
        yield page(Topic.COUNTS, "Reported claims", *factor_tables(layout, counts.development))
        ultimate_claims, *grids = count_tables(layout, counts, triangles.closed, triangles.open)
        severity = layout.table("Frequency and severity", *frequency.workings)
        yield page(Topic.COUNTS, "Frequency and severity", ultimate_claims, severity)
        if grids:
            yield page(Topic.COUNTS, "Closed and open claims", *grids)


def _profitability(study: Study, layout: Layout) -> Iterator[Page]:
    if profit := study.profit:
        yield page(
            Topic.PROFITABILITY,
            "Income by year",
            layout.table("Underwriting income", *profit.underwriting),
            layout.table("Net income", *profit.income),
            figures_table("Shared among the years by premium", [profit.runoff_income]),
        )
        yield page(
            Topic.PROFITABILITY,
            "Premium against costs",
            layout.table("Per $100 of payroll", *profit.per_hundred)
            if profit.per_hundred
            else None,
            charts.premium_and_costs(study, profit),
        )
    if study.loss_ratios:
        yield page(Topic.LOSS_RATIOS, "Loss ratios", layout.table("By year", *study.loss_ratios))
