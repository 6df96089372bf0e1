"""Each method, and the selection among them."""

from collections.abc import Iterator

from lossrev.exhibits import Chart, Table
from lossrev.reserves.columns import Column
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.losses.sheets import claim_pages, limiting_table
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.ultimates.calculation import Selection, Ultimates
from lossrev.reserves.ultimates.inputs import TOPIC
from lossrev.reserves.ultimates.projection import Projection


def exhibits(periods: Periods, stub: Stub, losses: Losses, ultimates: Ultimates) -> Iterator[Page]:
    both = ultimates.incurred, ultimates.paid
    yield from claim_pages(periods, losses, [each.base.held_by_claim for each in both])
    for projection, now, then in zip(both, losses.latest, losses.at_reserve_date, strict=True):
        exhibit = f"{projection.base.measure}_development"
        limiting = limiting_table(stub, losses, now, periods.valuation_date)
        yield page(
            exhibit,
            TOPIC.numbered[exhibit],
            limiting,
            *development_tables(periods, stub, projection),
        )
        if then is not now:
            limiting = limiting_table(stub, losses, then, periods.reserve_date)
            yield page(exhibit, "Losses at the reserve date", limiting)
        if tables := emergence_tables(stub, projection, ultimates.exposure):
            exhibit = f"{projection.base.measure}_emergence"
            yield page(exhibit, TOPIC.numbered[exhibit], *tables)
    if (expected := ultimates.expected) and (trended := expected.trended):
        yield page(
            "expected",
            "Expected losses",
            stub.table("Losses at the latest level", *trended.adjusting_losses),
            stub.table("Expected losses", *trended.adjusting_payroll, expected.losses),
            figures_table("Per $100 of payroll", [trended.selected_rate]),
        )
    yield selection_page(stub, ultimates.selection)


def development_tables(periods: Periods, stub: Stub, projection: Projection) -> list[Table]:
    base, tables = projection.base, []
    if base.workings:
        tables.append(stub.table("Large claims", *base.workings, base.held, base.losses))
    age = periods.development_age
    columns = base.losses, base.held, age, projection.to_ultimate, projection.development
    return [*tables, stub.table("Ultimate losses by development", *columns)]


def emergence_tables(stub: Stub, found: Projection, exposure: Column | None) -> list[Table | None]:
    if not found.to_come:
        return []
    return [
        stub.table(
            "Ultimate losses from expected losses",
            found.expected, exposure if found.cape_cod else None,
            found.to_ultimate, found.to_come, found.emerging, found.base.losses,
            found.bornhuetter_ferguson, found.benktander, found.cape_cod,
        ),
        figures_table("Cape Cod", [found.cape_cod_rate]),
    ]  # fmt: skip


def selection_page(stub: Stub, selection: Selection) -> Page:
    table = stub.table("Methods", *selection.results, *selection.floored, selection.ultimate)
    weights = selection.weights.values()
    weighting = stub.table("Weights", *weights, numbered=False) if weights else None
    return page("selection", TOPIC.numbered["selection"], table, weighting)


def methods_chart(stub: Stub, selection: Selection) -> Chart:
    results = [stub.series(result.label, "dots", result) for result in selection.results]
    selected = stub.series("Selected", "bars", selection.ultimate)
    return stub.chart("Ultimate losses by each method", selected, *results)
