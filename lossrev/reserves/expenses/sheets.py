"""The split of reserves, open claims, ULAE and assessments."""

from collections.abc import Iterator, Sequence

from lossrev.exhibits import Table, labelled, line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.development.sheets import count_tables, factor_tables
from lossrev.reserves.expenses.assessments import Assessments
from lossrev.reserves.expenses.calculation import ExpenseBasis
from lossrev.reserves.expenses.inputs import TOPIC
from lossrev.reserves.expenses.open_claims import OpenClaims
from lossrev.reserves.expenses.ulae import Ulae
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.periods.calculation import Periods

_OPEN = "Each count is the one before it, times the fall in the share open."


def exhibits(periods: Periods, stub: Stub, expenses: ExpenseBasis) -> Iterator[Page]:
    for found in expenses.ulae.open_claims:
        yield from _open_claims(periods, stub, found)


def _open_claims(periods: Periods, stub: Stub, found: OpenClaims) -> Iterator[Page]:
    name = found.kind.name.replace("_", " ")
    year = periods.last_year_end + 1
    yield page(
        "ulae",
        f"ULAE on open {name} claims",
        stub.by_future_year("Claims open at the end of the year", year, found.open, note=_OPEN),
        stub.by_future_year("Cost", year, {}, *found.workings),
    )
    tables = factor_tables(stub, found.counts.development)
    yield page("ulae", found.kind.reported.label, *tables)
    yield page(
        "ulae",
        found.kind.closed.label,
        *count_tables(stub, found.counts, found.kind.closed),
        stub.grid("Closure pattern, by age in months", {}, found.closure),
    )


def expense_pages(
    stub: Stub, basis: ExpenseBasis, parts: Sequence[Column], ulae: Ulae, own: Assessments | None
) -> Iterator[Page]:
    """For one estimate."""
    if split := basis.split:
        shares = figures_table("Shares", [split.medical, split.indemnity, split.alae])
        yield page("split", TOPIC.numbered["split"], stub.table("By year", *parts), shares)

    def titled(figure: Figure) -> str:
        others = [part for part in figure.context if part not in ulae.reserve.context]
        return ", ".join([figure.label, *(part for part in others if part != "total")])

    lines = [line(titled(figure), figure) for figure in ulae.workings]
    lines += [labelled(f, style="result") for f in (ulae.reserve, ulae.discounted) if f]
    yield page("ulae", "ULAE reserve", Table("", ["Item", "Value"], lines, "lines"))
    if basis.assessments and own:
        table = stub.table(
            "By year", *(() if own.factor else basis.assessments.workings), *own.workings,
            own.reserve, own.discounted, own.discounted_as_given,
        )  # fmt: skip
        rates = [own.factor or basis.assessments.rate]
        yield page("assessments", "Assessments", table, figures_table("Assumption", rates))
