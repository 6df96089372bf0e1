"""The findings, the central estimate's pages, and the same pages for each end of the range."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from lossrev.exhibits import Chart, Series, Table, labelled, line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import Cover, Position
from lossrev.reserves.cover.sheets import position_pages
from lossrev.reserves.expenses.calculation import ExpenseBasis
from lossrev.reserves.expenses.sheets import expense_pages
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.ends import End
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.findings.funding import PARTS, Funding
from lossrev.reserves.findings.inputs import EndSettings
from lossrev.reserves.findings.totals import Item, Range
from lossrev.reserves.findings.variability import Variability
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.schedules import Timing
from lossrev.reserves.payout.sheets import (
    discounted_page,
    net_page,
    payment_pages,
    recovery_pages,
    unlimited_pages,
    values_page,
)
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.references import see
from lossrev.reserves.ultimates.sheets import development_tables, emergence_tables, selection_page

_ENDS = {
    "scaled": "applies a factor to the central reserves",
    "loaded": "applies a load to each year's ultimate losses",
    "reprojected": "applies the incurred methods again, on its own assumptions",
    "mirrored": "lies as far from the central estimate as the other end does",
    "given": "is a stated amount of loss and ALAE reserves, with the other lines in proportion",
}


def exhibits(
    periods: Periods,
    stub: Stub,
    cover: Cover,
    payout: PayoutBasis,
    expenses: ExpenseBasis,
    findings: Findings,
) -> Iterator[Page]:
    def pages_of(found: Estimate) -> Iterator[Page]:
        is_adjusted = found.net.salvage or found.net.savings or found.factor
        if found is findings.central or found.position is not cover.position:
            net = None if is_adjusted else found.net.reserves
            yield from position_pages(stub, cover.terms, found.position, net)
        yield from recovery_pages(stub, payout, found.net)
        if is_adjusted:
            yield net_page(stub, found.position.retained.reserve, found.net, found.factor)
        yield from _payments(stub, payout.timing, found)
        yield from expense_pages(
            stub, expenses, payout.discounting, found.split, found.ulae, found.assessments
        )

    yield from pages_of(findings.central)
    for end in findings.ends:
        for _, sheet in (
            *_own_ultimates(periods, stub, cover.position, end),
            *pages_of(end.estimate),
        ):
            yield Page("range", replace(sheet, title=f"{sheet.title}: {end.name} estimate"))
    if findings.variability:
        yield _variability(findings.totals, findings.variability)


def _payments(stub: Stub, timing: Timing, found: Estimate) -> Iterator[Page]:
    if found.payout:
        yield from payment_pages(stub, timing, found.payout, found.net)
    if found.payout and found.discounted_payments:
        yield values_page("discount", stub, timing, found.payout.net, found.discounted_payments)
    if found.unlimited_payout:
        reserves = found.position.unlimited.reserve
        yield from unlimited_pages(stub, timing, reserves, *found.unlimited_payout)
    if found.discounted_years or found.discounted_as_given:
        yield discounted_page(stub, found.discounted_years, found.discounted_as_given)


def _own_ultimates(periods: Periods, stub: Stub, central: Position, end: End) -> Iterator[Page]:
    if end.loads:
        loaded = (
            central.selected.titled("Central ultimate"),
            end.loads,
            end.estimate.position.selected,
        )
        footnotes = {"Selected ultimate": "= <Central ultimate> × (1 + <load>)"}
        yield page("range", "Ultimate losses", stub.table("", *loaded, footnotes=footnotes))
    if own := end.ultimates:
        yield page(
            "range",
            "Incurred methods",
            development_tables(periods, stub, own.incurred)[-1],
            *emergence_tables(stub, own.incurred, own.exposure),
        )
        yield selection_page(stub, own.selection)


def _variability(totals: Range, found: Variability) -> Page:
    columns = [(each.mean, each.error, *each.percentiles) for each in found.spreads]
    lines = [labelled(*figures) for figures in zip(*columns, strict=True)]
    headings = ["Item", *(each.name for each in found.spreads)]
    title = "The paid chain ladder: all years weighted by volume, and no tail"
    note = (
        "Mack's percentiles are of a lognormal distribution, and the bootstrap's are simulated. "
        "Both hold for this triangle only, and must be measured again if it changes."
    )
    ladder = Table(title, headings, lines, notes=[note])
    return page("variability", "Statistical ranges", _ranges_table(totals, found), ladder)


def _ranges_table(totals: Range, found: Variability) -> Table:
    low, central, high = totals.of("reserves")
    lines = [line("Judgment", low, central, high)] if low or high else []
    lines += [
        line(each.name, each.reserves[0], central, each.reserves[1]) for each in found.spreads
    ]
    title = "Ranges around the central reserves"
    note = (
        "Mack's and the bootstrap's ends are the 5th and 95th percentiles below, scaled to the "
        "central reserves. They leave out the tail and any error of method, so they are too narrow."
    )
    return Table(title, ["Range", "Low", "Central", "High"], lines, notes=[note])


def findings_page(
    ends: Mapping[str, EndSettings],
    periods: Periods,
    findings: Findings,
    income: Sequence[Figure | None],
    terms: Table,
) -> Page:
    others = [periods.reserve_date, periods.valuation_date, *income]
    net, levy = findings.central.net, findings.central.assessments
    basis = findings.central.position.retained.known.basis
    basis += ", and net of other recoveries to come" * bool(net.salvage or net.savings)
    besides = f", and assessments in {see(levy.reserve)}" if levy else ""
    sources = [f"Loss and ALAE reserves ({see(net.reserves)}) are {basis}."]
    sources += [f"ULAE is worked out in {see(findings.central.ulae.reserve)}{besides}."]
    ways = {f"The {name} estimate": _found_by(end) for name, end in ends.items()}
    if len(set(ways.values())) < len(ways):
        ways = {"Each end of the range": ways["The low estimate"]}
    methods = [f"{end} {way}." for end, way in ways.items()]
    notes = [" ".join(each) for each in (sources, methods) if each]
    return page(
        "summary",
        "Findings",
        replace(totals_table(findings.totals, "Reserves", findings.funding), notes=notes),
        totals_table(findings.rounded, "Reserves, rounded") if findings.rounded else None,
        figures_table("Dates and net income" if income else "Dates", others),
        terms,
    )


def _found_by(end: EndSettings) -> str:
    then = ", and then a factor to the reserves" * bool(end.factor and end.method != "scaled")
    return _ENDS[end.method] + then


def totals_table(found: Range, title: str, funding: Funding | None = None) -> Table:
    """The reserves and their sum, and then their present values and theirs."""
    levels = {"Low": found.low, "Central": found.central, "High": found.high}
    shown = {name: totals for name, totals in levels.items() if totals}
    rows = {
        item: labelled(*(totals.get(item) for totals in shown.values())) for item in found.central
    }
    lines = [rows.pop(item) for item in PARTS if item in rows]
    reserves = [totals[Item.RESERVES] for totals in shown.values()]
    lines[1:1] = [
        line(f"Of which: {amount.label}", *(None if each.override else amount for each in reserves))
        for amount in found.own.values()
    ]
    if funding:
        lines.append(labelled(*funding.needed.values(), style="result"))
    if funding and funding.held:
        lines += [labelled(*[funding.held] * len(shown)), labelled(*funding.surplus.values())]
    lines += [rows.pop(item) for item in PARTS.values() if item in rows]
    if funding and funding.discounted:
        lines.append(labelled(*funding.discounted.values(), style="total"))
    return Table(title, ["Estimate", *shown], [*lines, *rows.values()])


def reserves_table(stub: Stub, central: Estimate) -> Table:
    retained, net = central.position.retained, central.net
    footnotes = {
        "ultimate": "What the year's claims are estimated to cost in all.",
        "paid": "By the reserve date.",
        "case": "The adjusters' estimates of what is still to pay on reported claims.",
        "ibnr": "= <ultimate> − <paid> − <case>",
        "Salvage to come": "Salvage and subrogation that is still to be received.",
        "counted": "What the second-injury fund is expected to repay.",
        net.reserves.label: "= <case> + <ibnr>[ − <Salvage to come>][ − <counted>]",
    }
    if any(f.override for each in (retained.reserve, net.after_salvage) for f in each.values()):
        footnotes[net.reserves.label] = "Not the sum of the columns where a reserve is selected."
    return stub.table(
        f"Reserves by year, {retained.known.basis}",
        retained.ultimate, retained.known.paid, retained.known.case, retained.ibnr,
        net.salvage_to_come, net.fund_savings, net.reserves,
        footnotes=footnotes,
    )  # fmt: skip


def payout_chart(periods: Periods, central: Estimate) -> Chart:
    def bars(name: str, due: Column) -> Series:
        return Series(name, "bars", [(str(periods.last_year_end + n), due[n]) for n in due])

    series = []
    if central.payout:
        series.append(bars("Payments", central.payout.net.all_years))
    if central.discounted_payments:
        series.append(bars("Present value", central.discounted_payments.values.all_years))
    title, y_label = "Payout of the reserves", "Losses and ALAE, in dollars"
    note = "The net reserves of all years together, at the central estimate. ULAE is left out."
    return Chart(title, "Year ending in", y_label, series, note=note)
