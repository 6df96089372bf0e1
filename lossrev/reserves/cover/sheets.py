"""The treaties, and case reserves and IBNR on each basis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lossrev.exhibits import Chart, Quote, Table, line, quote, total_line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.aggregate import Ceded
from lossrev.reserves.cover.calculation import Cover, CoverTerms, Position, Statement
from lossrev.reserves.cover.inputs import TOPIC
from lossrev.reserves.cover.treaties import Parts, Treaties
from lossrev.reserves.pages import Page, Stub, page
from lossrev.reserves.references import cited

_SHARED = {
    "Paid": "The treaty's recovery, shared among its years in proportion to <subject>.",
    "Incurred": "The year's recovery on paid losses, plus a share of the rest of the treaty's "
    "recovery in proportion to case reserves.",
    "Ultimate": "The year's recovery on incurred losses, plus a share of the rest of the treaty's "
    "recovery in proportion to IBNR.",
}
_NONE_KNOWN = (
    "The data shows no loss above a retention, so nothing is counted as recoverable. If the losses "
    "were limited before they were supplied, the amounts before excess cover are higher than these."
)
_RETAINED = {"retained": "= <subject> − <recovery>"}
_RESERVES = {
    "case": "= <incurred> − <paid>",
    "ibnr": "= <ultimate> − <incurred>",
}


def exhibits(stub: Stub, cover: Cover) -> Iterator[Page]:
    terms = cover.terms
    if (treaties := terms.treaties) and terms.ceded_paid and terms.ceded_incurred:
        yield _aggregate(treaties, stub, "Paid", terms.ceded_paid, treaties.paid)
        yield _aggregate(treaties, stub, "Incurred", terms.ceded_incurred, treaties.incurred)


def position_pages(
    stub: Stub, terms: CoverTerms, position: Position, net: Column | None
) -> Iterator[Page]:
    """For one estimate. Its `net` reserves stand here if they have no page of their own."""
    limited, retained, unlimited = position.limited, position.retained, position.unlimited
    of_limited, of_retained, increased = {}, {}, None
    if (treaties := terms.treaties) and position.ceded:
        yield _aggregate(treaties, stub, "Ultimate", position.ceded, position.by_treaty)
        for name, losses, ceded in (
            ("ultimate", limited.ultimate, position.ceded),
            ("incurred", limited.known.incurred, terms.ceded_incurred),
            ("paid", limited.known.paid, terms.ceded_paid),
        ):
            of_retained[name] = _less(losses, ceded.by_year) if ceded else ""
    if position.after_aggregate:
        of_retained.pop("ultimate", None)
        of_limited["ultimate"] = "The selected ultimate × the increased limits factor, both above."
        footnotes = {
            "limits_factor": "From the basic limit to the retention.",
            "Retained ultimate": "= <basic_ultimate> × <limits_factor>",
        }
        if position.ceded:
            recovery = cited(position.ceded.by_year)
            footnotes["basic_ultimate"] = f"Column <Selected ultimate> less {recovery}."
        increased = stub.table(
            "Increased limits",
            position.selected, position.after_aggregate, terms.limits_factor, retained.ultimate,
            footnotes=footnotes,
        )  # fmt: skip
    yield page(
        "reserves",
        "Case reserves and IBNR",
        increased,
        _statement(stub, limited, of_limited),
        _statement(stub, retained, of_retained, net),
    )
    ultimate, incurred = cited(limited.ultimate), cited(limited.known.incurred)
    taken_up = (
        f"{ultimate} × the ratio of <incurred> to {incurred}."
        if terms.in_proportion
        else f"{ultimate} plus the excess of <incurred> over {incurred}."
    )
    kinds = [
        _statement(stub, position.specific, _differences(unlimited, limited)),
        _statement(stub, position.aggregate, _differences(limited, retained)),
    ]
    kinds = [table for table in kinds if any(figure.value for figure in table.figures)]
    gross = _statement(stub, unlimited, {"ultimate": taken_up})
    if not kinds:
        yield page("unlimited", TOPIC.numbered["unlimited"], replace(gross, notes=[_NONE_KNOWN]))
        return
    recoverable = _statement(stub, position.recoverable, _differences(unlimited, retained))
    yield page("unlimited", TOPIC.numbered["unlimited"], gross, recoverable)
    yield page("unlimited", "Recoverable reserves by kind of cover", *kinds)


def _aggregate(
    treaties: Treaties, stub: Stub, measure: str, ceded: Ceded, division: Sequence[Parts]
) -> Page:
    by_treaty = Stub("Treaty", treaties.names).table(
        "By treaty",
        ceded.subject, treaties.attachment, treaties.limit, ceded.recovery, ceded.retained,
        footnotes=_RETAINED | {
            "subject": "The losses, below, of the years that the treaty covers.",
            "recovery": "The part of <subject> above <attachment>[, up to any limit in <limit>].",
        },
    )  # fmt: skip
    footnotes = {"recovery": "The year's part of what is recoverable from the treaties above."}
    return page(
        "aggregate",
        f"{measure} losses under the aggregate treaties",
        by_treaty,
        _shared(treaties, stub, measure, ceded, division),
        stub.table("By year", ceded.losses, ceded.by_year, footnotes=footnotes),
        subtitle="" if measure == "Ultimate" else "At the reserve date",
    )


def _shared(
    treaties: Treaties, stub: Stub, measure: str, ceded: Ceded, division: Sequence[Parts]
) -> Table | None:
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
    if not lines:
        return None
    name = "paid" if measure == "Paid" else "incurred"
    divided = f" A year under several treaties is divided as its limited {name} losses are."
    footnotes = _RETAINED | {
        f"{name}_limited": f"= <{name}> − <{name}_excess>",
        "unlimited": "The year's unlimited ultimate, divided as its unlimited incurred losses are.",
        "excess": "= <unlimited> − <subject>",
        "subject": "The year's losses, below." + divided * any(division),
        "recovery": _SHARED[measure],
    }
    headings = ["Treaty", stub.heading, *(next(iter(part.values())).label for part in parts)]
    title = "Treaties that cover more than one year, or part of one"
    return Table(title, headings, lines, "columns", stub=2, footnotes=footnotes)


def _statement(
    stub: Stub, found: Statement, footnotes: dict[str, str], net: Column | None = None
) -> Table:
    known = found.known
    columns = found.ultimate, known.incurred, known.paid, known.case, found.ibnr, found.reserve
    footnotes = footnotes | _RESERVES | {found.reserve.label: "= <case> + <ibnr>"}
    return stub.table(f"Losses {known.basis}", *columns, net, footnotes=footnotes)


def _less(more: Column, less: Column) -> str:
    return f"{cited(more)} less {cited(less)}."


def _differences(more: Statement, less: Statement) -> dict[str, str]:
    return {
        "ultimate": _less(more.ultimate, less.ultimate),
        "incurred": _less(more.known.incurred, less.known.incurred),
        "paid": _less(more.known.paid, less.known.paid),
    }


def layers_chart(stub: Stub, cover: Cover, reserves: Figure) -> Chart:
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
    note: list[str | Quote] = []
    if (unpaid := limited.reserve.total).shown != reserves.shown:
        before = "aggregate cover and " * bool(treaties)
        note += ["Case reserves and IBNR come to ", quote(unpaid), " here, before "]
        note += [f"{before}any other recoveries or adjustments. After them the reserves are "]
        note += [quote(reserves), ". "]
    if treaties:
        covered = {year for years in treaties.years.values() for year in years}
        if shared := stub.named(covered - retentions.keys()):
            note += [f"The aggregate cover of {shared} is not by single years, and is not drawn. "]
        if bare := stub.named(stub.rows.keys() - covered):
            note += [f"No aggregate cover is applied to {bare}."]
    return stub.chart(
        f"Ultimate losses {limited.known.basis}", "Losses and ALAE", *series, note=note
    )
