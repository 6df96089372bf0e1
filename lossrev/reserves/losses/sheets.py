"""The loss run, the large claims, and losses limited to the retention."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

from lossrev.exhibits import Table, heading_line, line, quote, total_line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.losses.calculation import Limited, Losses, Valuation
from lossrev.reserves.losses.inputs import TOPIC
from lossrev.reserves.pages import Page, Stub, page
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.references import see

_CLAIMS = {
    "Claims": "The line is the total of so many claims, or of one if it is blank.",
    "Retention": "The year's, unless the claim has its own.",
    "cover": "The most that the specific cover pays on the claim, above the retention, such as "
    "an employers' liability limit. Where it is blank, none is applied.",
}
_NETTING = {
    "case": "= <Incurred as recorded> − <Paid as recorded>",
    "net_paid": "= <Paid as recorded> − <received> − <receivable>",
    "net_case": "= <case> − <recoverable>",
    "net_incurred": "= <net_paid> + <net_case>",
}
_DIFFERENCES = {
    "paid_difference": "= <Unlimited paid> − <control_paid>",
    "incurred_difference": "= <Unlimited incurred> − <control_incurred>",
    "case_difference": "= <incurred_difference> − <paid_difference>",
}


def exhibits(periods: Periods, losses: Losses, stub: Stub) -> Iterator[Page]:
    tables = [
        stub.table(
            f"Losses at {quote(day).text}, net of recoveries other than excess cover",
            found.paid.recorded, found.incurred.recorded, *run.columns,
            footnotes=_NETTING,
        )
        for day, found, run in (
            (periods.valuation_date, losses.latest, losses.run),
            (periods.reserve_date, losses.at_reserve_date, losses.run_at_reserve_date),
        )
        if run
    ]  # fmt: skip
    if controls := losses.controls:
        columns = *controls.paid, *controls.incurred, controls.case_difference
        tables.append(stub.table("Against the control totals", *columns, footnotes=_DIFFERENCES))
    if tables:
        yield page("reconciliation", TOPIC.numbered["reconciliation"], *tables)


def limiting_table(stub: Stub, losses: Losses, found: Limited, day: Figure) -> Table:
    """From the basis of the triangles to the other one."""
    is_limited = losses.settings.triangles == "limited"
    basis = "limited to the specific retention"
    if not (found.claims or is_limited):
        basis = "with no claim limited"
    footnotes, notes = {}, ["No claim is listed as large, so no excess is counted."]
    if found.claims:
        there = see(next(iter(found.claims.values())).amount)
        footnotes, notes = dict.fromkeys(("claims_over", "excess"), f"{there}."), []
    if is_limited:
        first, last = found.limited, found.unlimited
        footnotes["unlimited"] = "= <limited> + <excess>"
    else:
        first, last = found.unlimited, found.limited
        footnotes["limited"] = "= <unlimited> − <excess>"
    table = stub.table(
        f"Losses at {quote(day).text}, {basis}",
        first, losses.retention, found.claims_over, found.excess, last,
        footnotes=footnotes, notes=notes,
    )  # fmt: skip
    control = [] if losses.run else [line("As recorded", found.recorded.total)]
    return replace(table, lines=[*table.lines, *control])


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
        by_year[year] = [terms.claims, Column("Retention", terms.retention), terms.cover]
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
    footnotes, kept = dict(_CLAIMS), "[<Claims> × ]<Retention>"
    for measure in ("incurred", "paid"):
        amount = f"<{measure.capitalize()}>"
        footnotes |= {
            f"Excess {measure}": f"The part of {amount} above {kept}[, up to <cover>].",
            f"Number over, {measure}": f"The number of claims, where {amount} is above {kept}.",
            f"{measure}_held": f"= <Number over, {measure}> × <Retention>",
        }
    headings = ["Claim", *(column.label for column in shown)]
    table = Table("", headings, lines, "columns", footnotes=footnotes)
    subtitle = "The claims are numbered within each year"
    return page("large_claims", f"Large claims at {quote(day).text}", table, subtitle=subtitle)
