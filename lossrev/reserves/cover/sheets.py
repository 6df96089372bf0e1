"""The treaties, and case reserves and IBNR on each basis."""

from collections.abc import Iterator, Sequence

from lossrev.exhibits import Chart, Table, line, total_line
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.aggregate import Ceded
from lossrev.reserves.cover.calculation import Cover, CoverTerms, Position, Statement
from lossrev.reserves.cover.inputs import TOPIC
from lossrev.reserves.cover.treaties import Parts, Treaties
from lossrev.reserves.pages import Page, Stub, page

_SHARED = (
    "A treaty's recovery goes to its years in layers: what is recovered on paid losses in "
    "proportion to them, the rise to incurred by case reserves, and the rise to ultimate by IBNR."
)


def exhibits(stub: Stub, cover: Cover) -> Iterator[Page]:
    terms = cover.terms
    if (treaties := terms.treaties) and terms.ceded_paid and terms.ceded_incurred:
        yield _aggregate(treaties, stub, "Paid", terms.ceded_paid, treaties.paid)
        yield _aggregate(treaties, stub, "Incurred", terms.ceded_incurred, treaties.incurred)


def position_pages(
    stub: Stub, terms: CoverTerms, position: Position, net: Column | None
) -> Iterator[Page]:
    """For one estimate. Its `net` reserves stand here if they have no page of their own."""
    if (treaties := terms.treaties) and position.ceded:
        yield _aggregate(treaties, stub, "Ultimate", position.ceded, position.by_treaty)
    increased = position.after_aggregate and stub.table(
        "Increased limits",
        position.selected, position.after_aggregate, terms.limits_factor,
        position.retained.ultimate,
    )  # fmt: skip
    retained, limited = (
        _statement(stub, position.retained, net),
        _statement(stub, position.limited),
    )
    yield page("reserves", "Case reserves and IBNR", increased or None, retained, limited)
    for title, both in (
        (TOPIC.numbered["unlimited"], (position.unlimited, position.recoverable)),
        ("Recoverable reserves by kind of cover", (position.specific, position.aggregate)),
    ):
        yield page("unlimited", title, *(_statement(stub, each) for each in both))


def _aggregate(
    treaties: Treaties, stub: Stub, measure: str, ceded: Ceded, division: Sequence[Parts]
) -> Page:
    by_treaty = ceded.subject, treaties.attachment, treaties.limit, ceded.recovery, ceded.retained
    parts = [part for part in (*division, *ceded.parts) if part]
    lines = []
    for treaty, years in ceded.part_subject.items():
        columns = [part.get(treaty, Column("", {})) for part in parts]
        lines += [
            line(treaties.names[treaty], stub.rows[year], *(found.get(year) for found in columns))
            for year in years
        ]
        totals = [found.foot for found in columns[: -len(ceded.parts)]]
        totals += ceded.subject[treaty], ceded.recovery[treaty], ceded.retained[treaty]
        lines.append(total_line("Total", "", *totals))
    headings = ["Treaty", stub.heading, *(next(iter(part.values())).label for part in parts)]
    title = "Treaties that cover more than one year, or part of one"
    return page(
        "aggregate",
        f"{measure} losses under the aggregate treaties",
        Stub("Treaty", treaties.names).table("By treaty", *by_treaty),
        Table(title, headings, lines, stub=2, notes=[_SHARED]) if lines else None,
        stub.table("By year", ceded.losses, ceded.by_year),
    )


def _statement(stub: Stub, found: Statement, net: Column | None = None) -> Table:
    known = found.known
    columns = found.ultimate, known.incurred, known.paid, known.case, found.ibnr, found.reserve
    return stub.table(f"Losses {known.basis}", *columns, net)


def layers_chart(stub: Stub, cover: Cover) -> Chart:
    """A treaty over several years has no retention of its own for any one of them."""
    limited, treaties = cover.position.limited, cover.terms.treaties
    retentions = {
        treaties.years[treaty][0]: attachment
        for treaty, attachment in (treaties.attachment.items() if treaties else ())
        if treaties and not treaties.is_shared(treaty)
    }
    series = [
        stub.series("Paid", "stack", limited.known.paid),
        stub.series("Case reserves", "stack", limited.known.case),
        stub.series("IBNR", "stack", limited.ibnr),
        stub.series("Aggregate retention", "dots", retentions),
    ]
    if treaties and treaties.paid.limited:
        retained = cover.position.retained.ultimate
        series.append(stub.series("Retained after aggregate cover", "dots", retained))
    return stub.chart("Ultimate losses within the specific retention", *series)
