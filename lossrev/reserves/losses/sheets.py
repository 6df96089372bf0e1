"""The loss run, the large claims, and losses limited to the retention."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

from lossrev.exhibits import Table, heading_line, line, quote, total_line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.losses.calculation import Limited, Losses, Valuation
from lossrev.reserves.losses.inputs import TOPIC
from lossrev.reserves.pages import Page, Stub, page
from lossrev.reserves.periods.calculation import Periods

_CLAIMS = (
    "The excess is the amount above the retention, up to any limit of cover. The retention is the "
    "year's unless the claim has its own. The number over counts the claims above it."
)


def exhibits(losses: Losses, stub: Stub) -> Iterator[Page]:
    tables = []
    if run := losses.run:
        paid, incurred = losses.latest.paid.recorded, losses.latest.incurred.recorded
        title = "The loss run, net of recoveries other than excess cover"
        tables.append(stub.table(title, paid, incurred, *run.columns))
    if controls := losses.controls:
        columns = *controls.paid, *controls.incurred, controls.case_difference
        tables.append(stub.table("Against the control totals", *columns))
    if tables:
        yield page("reconciliation", TOPIC.numbered["reconciliation"], *tables)


def limiting_table(stub: Stub, losses: Losses, found: Limited, day: Figure) -> Table:
    limited = found.claims or losses.settings.triangles == "limited"
    basis = "limited to the specific retention" if limited else "with no claim limited"
    steps = [found.unlimited, losses.retention, found.claims_over, found.excess]
    return stub.table(
        f"Losses {basis} at {quote(day).text}",
        None if losses.run and found in losses.latest else found.recorded,
        *steps,
        found.limited,
    )


def claim_pages(
    periods: Periods, losses: Losses, held: Sequence[Mapping[int, Column]]
) -> Iterator[Page]:
    """`held` is what the incurred and the paid methods hold at the retention."""
    if losses.terms:
        yield _claims_at(periods, losses, periods.valuation_date, losses.latest, held)
    if losses.terms and periods.lag:
        yield _claims_at(periods, losses, periods.reserve_date, losses.at_reserve_date, ({}, {}))


def _claims_at(
    periods: Periods,
    losses: Losses,
    day: Figure,
    valuation: Valuation,
    held: Sequence[Mapping[int, Column]],
) -> Page:
    """One table, in which each year has its own heading and total."""
    by_year: dict[int, list[Column]] = {}
    for year, terms in losses.terms.items():
        by_year[year] = [terms.claims, terms.own_retention, terms.cover]
        for limited, retentions in zip(valuation, held, strict=True):
            claims = limited.claims[year]
            by_year[year] += [claims.amount, claims.excess, claims.count_over]
            by_year[year] += [retentions[year]] if retentions else []
    used = [any(columns) for columns in zip(*by_year.values(), strict=True)]
    lines = []
    for year, columns in by_year.items():
        shown = list(compress(columns, used))
        serials = losses.terms[year].retention
        lines.append(heading_line(periods.names[year]))
        lines += [line(str(n), *(column.get(n) for column in shown)) for n in serials]
        lines.append(total_line("Total", *(column.foot for column in shown)))
    table = Table("", ["Serial", *(column.label for column in shown)], lines, notes=[_CLAIMS])
    subtitle = "Each claim is known by its year and a serial number"
    return page("large_claims", f"Large claims at {quote(day).text}", table, subtitle=subtitle)
