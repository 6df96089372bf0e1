"""The reserves at the central estimate, and the same pages for each end of the range."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from lossrev.exhibits import Table, labelled, line, total_line
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.aggregate import Ceded
from lossrev.reserves.cover.calculation import Statement
from lossrev.reserves.cover.treaties import Parts, Treaties
from lossrev.reserves.findings.ends import End
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.flow import Study
from lossrev.reserves.payout.schedules import Schedule
from lossrev.reserves.sheets import methods
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, page
from lossrev.reserves.topics import Topic

_SHARED = (
    "A treaty's recovery goes to its years in layers: what is recovered on paid losses in "
    "proportion to them, the rise to incurred by case reserves, and the rise to ultimate by IBNR."
)
_REPAID = "A repayment is the savings times that year's share of the fund's repayments."
_NET = "A net payment is the payment less the fund's repayment."
_VALUES = "Each payment is discounted from the middle of its year; investment income is the rest."


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    cover = study.cover
    if (treaties := cover.treaties) and cover.ceded_paid and cover.ceded_incurred:
        yield _aggregate(treaties, layout, "Paid", cover.ceded_paid, treaties.paid)
        yield _aggregate(treaties, layout, "Incurred", cover.ceded_incurred, treaties.incurred)
    yield from _position(study, layout, study.central)
    yield from _estimate(study, layout, study.central)
    for end in study.ends:
        for _, sheet in _end(study, layout, end):
            yield Page(Topic.RANGE, replace(sheet, subtitle=f"{end.name.capitalize()} estimate"))


def _end(study: Study, layout: Layout, end: End) -> Iterator[Page]:
    position, central = end.estimate.position, study.central.position
    if end.loads:
        selected = central.selected.titled("Central ultimate"), end.loads, position.selected
        yield page(Topic.RANGE, "Ultimate losses", layout.table("Loaded", *selected))
    if end.ultimates:
        incurred = end.ultimates.incurred
        yield page(
            Topic.RANGE,
            "Incurred methods",
            methods.development_tables(study, layout, incurred)[-1],
            *methods.emergence_tables(study, layout, incurred),
        )
        tables = methods.selection_tables(layout, end.ultimates.selection)
        yield page(Topic.RANGE, Topic.SELECTION.value, *tables)
    if position is not central:
        yield from _position(study, layout, end.estimate)
    yield from _estimate(study, layout, end.estimate)


def _aggregate(
    treaties: Treaties, layout: Layout, measure: str, ceded: Ceded, division: Sequence[Parts]
) -> Page:
    by_treaty = ceded.subject, treaties.attachment, treaties.limit, ceded.recovery, ceded.retained
    parts = [part for part in (*division, *ceded.parts) if part]
    lines = []
    for treaty, years in ceded.part_subject.items():
        columns = [part.get(treaty, Column("", {})) for part in parts]
        lines += [
            line(treaties.names[treaty], layout.rows[year], *(found.get(year) for found in columns))
            for year in years
        ]
        totals = [found.foot for found in columns[: -len(ceded.parts)]]
        totals += ceded.subject[treaty], ceded.recovery[treaty], ceded.retained[treaty]
        lines.append(total_line("Total", "", *totals))
    headings = ["Treaty", layout.stub, *(next(iter(part.values())).label for part in parts)]
    title = "Treaties that cover more than one year, or part of one"
    return page(
        Topic.AGGREGATE,
        f"{measure} losses under the aggregate treaties",
        Layout("Treaty", treaties.names).table("By treaty", *by_treaty),
        Table(title, headings, lines, stub=2, notes=[_SHARED]) if lines else None,
        layout.table("By year", ceded.losses, ceded.by_year),
    )


def _statement(layout: Layout, found: Statement, net: Column | None = None) -> Table:
    known = found.known
    columns = found.ultimate, known.incurred, known.paid, known.case, found.ibnr, found.reserve
    return layout.table(f"Losses {known.basis}", *columns, net)


def _is_adjusted(found: Estimate) -> bool:
    """Whether anything stands between retained and net reserves."""
    return bool(found.net.salvage or found.net.savings or found.factor)


def _position(study: Study, layout: Layout, found: Estimate) -> Iterator[Page]:
    position = found.position
    if (treaties := study.cover.treaties) and position.ceded:
        yield _aggregate(treaties, layout, "Ultimate", position.ceded, position.by_treaty)
    increased = position.after_aggregate and layout.table(
        "Increased limits",
        position.selected, position.after_aggregate, study.cover.limits_factor,
        position.retained.ultimate,
    )  # fmt: skip
    net = None if _is_adjusted(found) else found.net.reserves
    retained, limited = (
        _statement(layout, position.retained, net),
        _statement(layout, position.limited),
    )
    yield page(Topic.RESERVES, "Case reserves and IBNR", increased or None, retained, limited)
    for title, both in (
        (Topic.UNLIMITED.value, (position.unlimited, position.recoverable)),
        ("Recoverable reserves by kind of cover", (position.specific, position.aggregate)),
    ):
        yield page(Topic.UNLIMITED, title, *(_statement(layout, each) for each in both))


def _estimate(study: Study, layout: Layout, found: Estimate) -> Iterator[Page]:
    net, basis = found.net, study.basis
    if net.salvage and basis.salvage:
        columns = net.salvage.ultimate_losses, basis.salvage.selected, net.salvage.ultimate
        table = layout.table("By year", *columns, basis.salvage.received, net.salvage.reserve)
        yield page(Topic.SALVAGE, "Salvage and subrogation to come", table)
    if (savings := net.savings) and (fund := basis.fund):
        table = layout.table(
            "By year", fund.ultimate, fund.waiting.own_cost, fund.reserve, savings.reserve,
            fund.other_case, savings.whole, savings.counted,
        )  # fmt: skip
        factor = figures_table("Range", [savings.factor])
        yield page(Topic.FUND, "Savings from the second-injury fund", table, factor)
    if _is_adjusted(found):
        table = layout.table(
            "By year", found.position.retained.reserve, net.before_recoveries,
            net.salvage_to_come, net.after_salvage, net.fund_savings, net.reserves,
        )  # fmt: skip
        yield page(Topic.NET, "Net reserves", table, figures_table("Range", [found.factor]))
    yield from _payments(study, layout, found)
    yield from _expenses(study, layout, found)


def _payments(study: Study, layout: Layout, found: Estimate) -> Iterator[Page]:
    timing = study.basis.timing
    payments = "A payment is the reserve times that year's share of unpaid losses."
    if timing.limited_since:
        payments += " What was paid after the reserve date comes first, and the rest is shared."
    unlimited = payments
    if timing.aggregate_pays_last:
        payments += " A year pays as if it had no aggregate cover, until its reserve is used up."

    def laid_out(topic: Topic, due: Schedule, note: str, *more: Column) -> Page:
        title, first = f"By {layout.stub.lower()}", study.periods.last_year_end + 1
        all_years = due.all_years.titled("All years")
        table = layout.by_future_year(title, first, due.years, all_years, *more, note=note)
        return page(topic, due.title, table)

    if payout := found.payout:
        notes = [payments, _REPAID, _NET]
        for due, note in zip([*payout.parts, payout.net], notes, strict=False):
            yield laid_out(Topic.PAYOUT, due, note)
    if valued := found.discounted_payments:
        yield laid_out(Topic.DISCOUNT, valued.values, _VALUES, valued.income)
    if found.unlimited_payout:
        due, valued = found.unlimited_payout
        yield laid_out(Topic.UNLIMITED, due, unlimited)
        yield laid_out(Topic.UNLIMITED, valued.values, _VALUES, valued.income)
    tables = [
        layout.table(f"Discounted {years.factors.basis}", *years.workings, years.reserves)
        for years in (found.discounted_years, found.discounted_as_given)
        if years
    ]
    if tables:
        yield page(Topic.DISCOUNT, Topic.DISCOUNT.value, *tables)


def _expenses(study: Study, layout: Layout, found: Estimate) -> Iterator[Page]:
    basis = study.basis
    if split := basis.split:
        shares = figures_table("Shares", [split.medical, split.indemnity, split.alae])
        yield page(Topic.SPLIT, Topic.SPLIT.value, layout.table("By year", *found.split), shares)

    def titled(figure: Figure) -> str:
        others = [part for part in figure.context if part not in found.ulae.reserve.context]
        return ", ".join([figure.label, *(part for part in others if part != "total")])

    lines = [line(titled(figure), figure) for figure in found.ulae.workings]
    lines += [labelled(f, style="result") for f in (found.ulae.reserve, found.ulae.discounted) if f]
    yield page(Topic.ULAE, "ULAE reserve", Table("", ["Item", "Value"], lines, "lines"))
    if basis.assessments and (own := found.assessments):
        table = layout.table(
            "By year", *(() if own.factor else basis.assessments.workings), *own.workings,
            own.reserve, own.discounted, own.discounted_as_given,
        )  # fmt: skip
        rates = [own.factor or basis.assessments.rate]
        yield page(Topic.ASSESSMENTS, "Assessments", table, figures_table("Assumption", rates))
