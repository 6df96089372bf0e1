"""From the loss run to the selected ultimate losses."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

from lossrev.exhibits import Table, heading_line, line, quote, total_line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.flow import Study
from lossrev.reserves.losses.calculation import Limited, Losses, Valuation
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, page
from lossrev.reserves.topics import Topic
from lossrev.reserves.ultimates.calculation import Selection
from lossrev.reserves.ultimates.projection import DEVELOPMENT_TOPIC, EMERGENCE_TOPIC, Projection

_CLAIMS = (
    "The excess is the amount above the retention, up to any limit of cover. The retention is the "
    "year's unless the claim has its own. The number over counts the claims above it."
)


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    losses, ultimates = study.losses, study.ultimates
    yield from _large_claims(study)
    yield from _reconciliation(losses, layout)
    latest, earlier = losses.latest, losses.at_reserve_date
    for projection, now, then in (
        (ultimates.incurred, latest.incurred, earlier.incurred),
        (ultimates.paid, latest.paid, earlier.paid),
    ):
        topic = DEVELOPMENT_TOPIC[projection.base.measure]
        limiting = _limiting(study, layout, now, quote(study.periods.valuation_date).text)
        yield page(topic, topic.value, limiting, *development_tables(study, layout, projection))
        if then is not now:
            limiting = _limiting(study, layout, then, quote(study.periods.reserve_date).text)
            yield page(topic, "Losses at the reserve date", limiting)
        if tables := emergence_tables(study, layout, projection):
            topic = EMERGENCE_TOPIC[projection.base.measure]
            yield page(topic, topic.value, *tables)
    if (expected := ultimates.expected) and (trended := expected.trended):
        yield page(
            Topic.EXPECTED,
            "Expected losses",
            layout.table("Losses at the latest level", *trended.adjusting_losses),
            layout.table("Expected losses", *trended.adjusting_payroll, expected.losses),
            figures_table("Per $100 of payroll", [trended.selected_rate]),
        )
    yield page(
        Topic.SELECTION, Topic.SELECTION.value, *selection_tables(layout, ultimates.selection)
    )


def _limiting(study: Study, layout: Layout, losses: Limited, day: str) -> Table:
    limited = losses.claims or study.settings.losses.triangles == "limited"
    basis = "limited to the specific retention" if limited else "with no claim limited"
    steps = [losses.unlimited, study.losses.retention, losses.claims_over, losses.excess]
    return layout.table(
        f"Losses {basis} at {day}",
        None if study.losses.run and losses in study.losses.latest else losses.recorded,
        *steps,
        losses.limited,
    )


def development_tables(study: Study, layout: Layout, projection: Projection) -> list[Table]:
    base, tables = projection.base, []
    if base.workings:
        tables.append(layout.table("Large claims", *base.workings, base.held, base.losses))
    age = study.periods.development_age
    columns = base.losses, base.held, age, projection.to_ultimate, projection.development
    return [*tables, layout.table("Ultimate losses by development", *columns)]


def emergence_tables(study: Study, layout: Layout, found: Projection) -> list[Table | None]:
    if not found.to_come:
        return []
    return [
        layout.table(
            "Ultimate losses from expected losses",
            found.expected, study.ultimates.exposure if found.cape_cod else None,
            found.to_ultimate, found.to_come, found.emerging, found.base.losses,
            found.bornhuetter_ferguson, found.benktander, found.cape_cod,
        ),
        figures_table("Cape Cod", [found.cape_cod_rate]),
    ]  # fmt: skip


def selection_tables(layout: Layout, selection: Selection) -> list[Table]:
    table = layout.table("Methods", *selection.results, *selection.floored, selection.ultimate)
    weights = selection.weights.values()
    return [table, layout.table("Weights", *weights, numbered=False)] if weights else [table]


def _large_claims(study: Study) -> Iterator[Page]:
    losses, periods = study.losses, study.periods
    if not losses.terms:
        return
    held = study.ultimates.incurred.base.held_by_claim, study.ultimates.paid.base.held_by_claim
    yield _claims_at(study, periods.valuation_date, losses.latest, held)
    if periods.lag:
        yield _claims_at(study, periods.reserve_date, losses.at_reserve_date, ({}, {}))


def _claims_at(
    study: Study, day: Figure, valuation: Valuation, held: Sequence[Mapping[int, Column]]
) -> Page:
    """One table, in which each year has its own heading and total."""
    by_year: dict[int, list[Column]] = {}
    for year, terms in study.losses.terms.items():
        by_year[year] = [terms.claims, terms.own_retention, terms.cover]
        for limited, retentions in zip(valuation, held, strict=True):
            claims = limited.claims[year]
            by_year[year] += [claims.amount, claims.excess, claims.count_over]
            by_year[year] += [retentions[year]] if retentions else []
    used = [any(columns) for columns in zip(*by_year.values(), strict=True)]
    lines = []
    for year, columns in by_year.items():
        shown = list(compress(columns, used))
        serials = study.losses.terms[year].retention
        lines.append(heading_line(study.periods.names[year]))
        lines += [line(str(n), *(column.get(n) for column in shown)) for n in serials]
        lines.append(total_line("Total", *(column.foot for column in shown)))
    table = Table("", ["Serial", *(column.label for column in shown)], lines, notes=[_CLAIMS])
    subtitle = "Each claim is known by its year and a serial number"
    return page(Topic.LARGE_CLAIMS, f"Large claims at {quote(day).text}", table, subtitle=subtitle)


def _reconciliation(losses: Losses, layout: Layout) -> Iterator[Page]:
    tables = []
    if run := losses.run:
        paid, incurred = losses.latest.paid.recorded, losses.latest.incurred.recorded
        title = "The loss run, net of recoveries other than excess cover"
        tables.append(layout.table(title, paid, incurred, *run.columns))
    if controls := losses.controls:
        columns = *controls.paid, *controls.incurred, controls.case_difference
        tables.append(layout.table("Against the control totals", *columns))
    if tables:
        yield page(Topic.RECONCILIATION, Topic.RECONCILIATION.value, *tables)
