"""What the estimate says about the years behind it."""

from collections.abc import Iterator

from lossrev.reserves.columns import Column
from lossrev.reserves.development.sheets import count_tables, diagnostic_table, factor_tables
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.sheets import findings_page
from lossrev.reserves.history.calculation import History
from lossrev.reserves.history.peers import Peers
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.sheets import pattern_pages
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.sheets import terms_table
from lossrev.reserves.ultimates.calculation import Ultimates


def exhibits(
    periods: Periods,
    stub: Stub,
    losses: Losses,
    ultimates: Ultimates,
    payout: PayoutBasis,
    findings: Findings,
    history: History,
) -> Iterator[Page]:
    # Earlier topics' pages that show something of this one.
    terms = terms_table(periods, stub, losses.retention, ultimates.basic_limit)
    income = [profit.net_income, profit.at_high_estimate] if (profit := history.profit) else []
    yield findings_page(periods, findings, income, terms)
    yield from pattern_pages(stub, payout, history.paid_to_ultimate)

    yield from _comparison(history, stub)
    yield from _counts(history, stub)
    yield from _profitability(history, stub, periods.premium)
    if history.peers:
        yield from _peers(history.peers, stub)


def _comparison(history: History, stub: Stub) -> Iterator[Page]:
    ultimate, compared = history.ultimate, history.comparison
    if compared:
        prior = compared.history[-2]
        columns = compared.current.titled("This study"), prior, compared.change, compared.percent
        yield page(
            "comparison",
            "Ultimate losses against the prior study",
            stub.table("Since the last study", *columns),
            stub.chart(
                "Ultimate losses, then and now",
                stub.series("Prior study", "bars", prior),
                stub.series("This study", "bars", ultimate.compared),
            ),
            subtitle=ultimate.compared.label,
        )
    if compared and compared.steps:
        yield page(
            "comparison",
            "Ultimate losses in each study",
            stub.table(
                "Ultimate losses",
                *compared.history[:-1],
                ultimate.compared.titled("This study"),
                numbered=False,
            ),
            stub.table("Changes", *compared.steps, numbered=False),
        )
    table = stub.table("By year", ultimate.gross, ultimate.compared, ultimate.net)
    yield page("comparison", "Ultimate losses, gross and net", table)


def _counts(history: History, stub: Stub) -> Iterator[Page]:
    if frequency := history.frequency:
        counts, triangles = frequency.counts, frequency.triangles
        yield page("counts", "Reported claims", *factor_tables(stub, counts.development))
        ultimate_claims, *grids = count_tables(stub, counts, triangles.closed, triangles.open)
        severity = stub.table("Frequency and severity", *frequency.workings)
        yield page("counts", "Frequency and severity", ultimate_claims, severity)
        if grids:
            yield page("counts", "Closed and open claims", *grids)


def _profitability(history: History, stub: Stub, premium: Column | None) -> Iterator[Page]:
    if profit := history.profit:
        yield page(
            "profitability",
            "Income by year",
            stub.table("Underwriting income", *profit.underwriting),
            stub.table("Net income", *profit.income),
            figures_table("Shared among the years by premium", [profit.runoff_income]),
        )
        yield page(
            "profitability",
            "Premium against costs",
            stub.table("Per $100 of payroll", *profit.per_hundred) if profit.per_hundred else None,
            stub.chart(
                "Premium against losses and expenses",
                stub.series("Ultimate losses", "stack", history.ultimate.net),
                stub.series("Expenses", "stack", profit.expenses),
                stub.series("Premium", "dots", premium or {}),
            ),
        )
    if history.loss_ratios:
        yield page("loss_ratios", "Loss ratios", stub.table("By year", *history.loss_ratios))


def _peers(peers: Peers, stub: Stub) -> Iterator[Page]:
    for found in peers.developments:
        yield page("peers", found.triangle.label, *factor_tables(stub, found))
    tables = [diagnostic_table(stub, each) for each in peers.diagnostics]
    if ultimate := peers.ultimate:
        years = Stub(stub.heading, {year: str(year) for year in ultimate})
        tables.append(years.table("Ultimate losses, as given", ultimate, numbered=False))
    yield page("peers", "Diagnostics for other groups", *tables)
