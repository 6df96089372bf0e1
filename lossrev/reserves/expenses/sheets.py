"""The split of reserves, open claims, ULAE and assessments."""

from collections.abc import Iterable, Iterator, Sequence

from lossrev.exhibits import Table, labelled, line
from lossrev.exhibits.phrases import mid_sentence
from lossrev.figures import Figure
from lossrev.reserves.columns import Column, repeated
from lossrev.reserves.development.sheets import count_tables, factor_tables
from lossrev.reserves.expenses.assessments import Assessments
from lossrev.reserves.expenses.calculation import ExpenseBasis
from lossrev.reserves.expenses.open_claims import OpenClaims
from lossrev.reserves.expenses.split import SplitShares
from lossrev.reserves.expenses.ulae import Ulae, UlaeBasis
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.payout.discount import Discounting
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.references import see

_OPEN = (
    "The first line is the latest count. Each later one is the count before it × the share open "
    "at the later age, over the share open a year earlier"
)
_COST = {
    "open": "The sum of the years above.",
    "cost": "= <open> × <fee>",
    "value": "At the discount rate, for whole years from the first line.",
    "discounted": "= <cost> × <value>",
}
_BY_RATIO = {
    "ULAE on case reserves": "= <Unlimited case reserves> × <ratio>",
    "ULAE on IBNR": "= <Unlimited IBNR> × <ratio>",
    "Discounted ULAE": "Line <ULAE reserve> × the ratio of discounted to undiscounted reserves, "
    "both before excess cover.",
}
_SCALED = {
    "ULAE reserve": "= <Central ULAE reserve> × <factor>",
    "Discounted ULAE": "= <Central discounted ULAE> × <factor>",
}


def exhibits(periods: Periods, stub: Stub, expenses: ExpenseBasis) -> Iterator[Page]:
    for found in expenses.ulae.open_claims:
        yield from _open_claims(periods, stub, found)


def _open_claims(periods: Periods, stub: Stub, found: OpenClaims) -> Iterator[Page]:
    name = found.kind.name.replace("_", " ")
    year, note = periods.last_year_end + 1, f"{_OPEN} ({see(found.closed)})."
    yield page(
        "ulae",
        f"ULAE on open {name} claims",
        stub.by_future_year("Claims open at the end of the year", year, found.open, note=note),
        stub.by_future_year("Cost", year, {}, *found.workings, footnotes=_COST),
    )
    tables = factor_tables(stub, found.counts.development)
    yield page("ulae", f"Development of reported {name} claims", *tables)
    note = "The share closed is an assumption, and the share open is the rest."
    yield page(
        "ulae",
        f"Closing of {name} claims",
        *count_tables(stub, found.counts, found.kind.closed),
        Stub("Age in months", {}).grid("Closure pattern", {}, found.closure, notes=[note]),
    )


def expense_pages(
    stub: Stub,
    basis: ExpenseBasis,
    discounting: Discounting,
    parts: Sequence[Column],
    ulae: Ulae,
    own: Assessments | None,
) -> Iterator[Page]:
    """For one estimate."""
    if split := basis.split:
        yield _split_page(stub, split, parts)
    yield page("ulae", "ULAE reserve", _ulae_table(basis.ulae, ulae))
    if own:
        yield page("assessments", "Assessments", *_assessment_tables(stub, basis, discounting, own))


def _split_page(stub: Stub, split: SplitShares, columns: Sequence[Column]) -> Page:
    whole, *parts = (column.label for column in columns)
    footnotes = {
        part: f"Column <{whole}> × the {mid_sentence(part)} share below." for part in parts
    }
    if split.remainder:
        others = [whole, *(part for part in parts if part.lower() != split.remainder)]
        footnotes = {split.remainder: "= " + " − ".join(f"<{p}>" for p in others)} | footnotes
    return page(
        "split",
        "Reserves by kind of cost",
        stub.table("", *columns, footnotes=footnotes),
        figures_table("Assumed shares", [split.medical, split.indemnity, split.alae]),
    )


def _ulae_table(basis: UlaeBasis, ulae: Ulae) -> Table:
    def titled(figure: Figure) -> str:
        others = [part for part in figure.context if part not in ulae.reserve.context]
        return ", ".join([figure.label, *(part for part in others if part != "total")])

    def added(figures: Iterable[Figure | None]) -> str:
        return " + ".join(f"<{figure.id}>" for figure in figures if figure)

    lines = [line(titled(figure), figure) for figure in ulae.workings]
    if central := ulae.central:
        amounts = filter(None, (central.reserve, central.discounted))
        lines = [line(f"Central {mid_sentence(figure.label)}", figure) for figure in amounts]
        footnotes = _SCALED
    elif basis.ratio:
        cost = "<ULAE on case reserves> + <ULAE on IBNR>"
        cost = f"({cost}) × <factor>" if ulae.factor else cost
        footnotes = _BY_RATIO | {"ULAE reserve": f"= {cost}"}
    else:
        footnotes = {
            "ULAE reserve": f"= {added(kind.cost for kind in basis.open_claims)}",
            "Discounted ULAE": f"= {added(kind.discounted for kind in basis.open_claims)}",
        }
    lines += [labelled(ulae.factor)] if ulae.factor else []
    lines += [labelled(f, style="result") for f in (ulae.reserve, ulae.discounted) if f]
    return Table("", ["Item", "Value"], lines, "lines", footnotes=footnotes)


def _assessment_tables(
    stub: Stub, expenses: ExpenseBasis, discounting: Discounting, own: Assessments
) -> Iterator[Table]:
    basis, split = expenses.assessments, expenses.split
    assert basis
    base, multiple = own.workings[-1], own.factor or basis.rate
    if not own.factor:
        shares = basis.workings or [repeated(split.indemnity if split else None, stub.rows)]
        footnotes = {
            "assessments.*.indemnity_share": "= <indemnity_incurred> / <Unlimited incurred>",
            base.label: f"= <Indemnity share> × <{own.workings[0].label}>[ × <factor>]",
        }
        yield stub.table("Indemnity still to be paid", *shares, *own.workings, footnotes=footnotes)
    columns = [base, repeated(multiple, stub.rows), own.reserve]
    footnotes = {own.reserve.label: f"= <{base.label}> × <{multiple.label}>"}
    at_rate = discounting.interest.factors if discounting.interest else None
    for factors, value in ((at_rate, own.discounted), (discounting.given, own.discounted_as_given)):
        if factors and factors.assessments and value:
            columns += [factors.assessments, value]
            footnotes[value.label] = f"= <{own.reserve.label}> × <{factors.assessments.label}>"
    yield stub.table("" if own.factor else "At the assessment rate", *columns, footnotes=footnotes)
