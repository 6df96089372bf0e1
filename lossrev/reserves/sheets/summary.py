"""The findings, and the terms of each year."""

from collections.abc import Iterator

from lossrev.exhibits import Table, labelled, line
from lossrev.reserves.findings.totals import Findings, Item
from lossrev.reserves.findings.variability import Variability
from lossrev.reserves.flow import Study
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, page
from lossrev.reserves.topics import Topic


def findings_table(findings: Findings, title: str) -> Table:
    levels = {"Low": findings.low, "Central": findings.central, "High": findings.high}
    shown = {name: totals for name, totals in levels.items() if totals}
    lines = [
        labelled(
            *(totals.get(item) for totals in shown.values()),
            style="result" if item is Item.RESERVES else "plain",
        )
        for item in findings.central
    ]
    return Table(title, ["Estimate", *shown], lines)


def reserves_table(study: Study) -> Table:
    retained, net = study.central.position.retained, study.central.net
    return Layout(study.settings.year_name, study.periods.names).table(
        f"Reserves by year, {retained.known.basis}",
        retained.ultimate, retained.known.paid, retained.known.case, retained.ibnr,
        net.salvage_to_come, net.fund_savings, net.reserves,
        numbered=False,
    )  # fmt: skip


def ranges_table(findings: Findings, found: Variability) -> Table:
    low, central, high = findings.of("reserves")
    lines = [line("Judgment", low, central, high)] if low or high else []
    lines += [
        line(each.name, each.reserves[0], central, each.reserves[1]) for each in found.spreads
    ]
    title = "Ranges around the central reserves"
    note = "Mack's and the bootstrap's ends are the 5th and 95th percentiles."
    return Table(title, ["Range", "Low", "Central", "High"], lines, notes=[note])


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    periods = study.periods
    others = [
        periods.reserve_date,
        periods.valuation_date,
        study.profit.net_income if study.profit else None,
    ]
    yield page(
        Topic.SUMMARY,
        "Findings",
        findings_table(study.findings, "Reserves"),
        findings_table(study.rounded, "Reserves, rounded") if study.rounded else None,
        figures_table("Dates and income" if study.profit else "Dates", others),
        layout.table(
            "Terms by year",
            periods.age, periods.development_age, study.losses.retention,
            study.ultimates.basic_limit, periods.payroll, periods.premium,
        ),
    )  # fmt: skip
    if found := study.variability:
        columns = [(each.mean, each.error, *each.percentiles) for each in found.spreads]
        lines = [labelled(*figures) for figures in zip(*columns, strict=True)]
        headings = ["Item", *(each.name for each in found.spreads)]
        title = "The paid chain ladder: all years weighted by volume, and no tail"
        note = "Computed outside the workbook, where they show #N/A once the triangle is changed."
        ladder = Table(title, headings, lines, notes=[note])
        yield page(
            Topic.VARIABILITY, "Statistical ranges", ranges_table(study.findings, found), ladder
        )
