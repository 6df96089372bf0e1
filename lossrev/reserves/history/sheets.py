"""What the estimate says about the years behind it."""

from collections.abc import Iterator

from lossrev.exhibits.phrases import mid_sentence
from lossrev.reserves.columns import Column
from lossrev.reserves.cover.calculation import Cover, Statement
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.sheets import (
    count_tables,
    diagnostic_table,
    factor_tables,
    made_of,
)
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.sheets import findings_page
from lossrev.reserves.history.calculation import History
from lossrev.reserves.history.comparison import UltimateLosses
from lossrev.reserves.history.inputs import Settings
from lossrev.reserves.history.peers import Peers
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.pages import Page, Stub, figures_table, page
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.net import Net
from lossrev.reserves.payout.sheets import pattern_pages
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.sheets import terms_table
from lossrev.reserves.references import cited
from lossrev.reserves.ultimates.calculation import Ultimates


def exhibits(
    settings: Settings,
    periods: Periods,
    stub: Stub,
    development: Factors,
    losses: Losses,
    ultimates: Ultimates,
    cover: Cover,
    payout: PayoutBasis,
    findings: Findings,
    history: History,
) -> Iterator[Page]:
    # Earlier topics' pages that show something of this one.
    terms = terms_table(periods, stub, losses.retention, ultimates.basic_limit)
    income = [profit.net_income, profit.at_high_estimate] if (profit := history.profit) else []
    ends = {name: end for name in ("low", "high") if (end := dict(settings)[name])}
    yield findings_page(ends, periods, findings, income, terms)
    yield from pattern_pages(stub, payout, development.paid, history.paid_to_ultimate)

    yield from _comparison(history, stub)
    yield _gross_and_net(stub, history.ultimate, losses, cover, findings.central.net)
    yield from _counts(history, stub)
    yield from _profitability(history, stub, periods.premium)
    yield from _loss_ratios(history, stub, cover.position.retained)
    if history.peers:
        yield from _peers(history.peers, stub)


def _comparison(history: History, stub: Stub) -> Iterator[Page]:
    ultimate, compared = history.ultimate, history.comparison
    if compared:
        prior = compared.history[-2]
        columns = compared.current.titled("This study"), prior, compared.change, compared.percent
        footnotes = {
            "change": f"= <This study> − <{prior.label}>",
            "percent": f"= <change> / <{prior.label}>",
        }
        new = stub.named(stub.rows.keys() - prior.keys())
        note = f"The prior study has no estimate for {new}." * bool(new)
        notes = [f"Without {new}, which the prior study did not estimate."] if new else []
        yield page(
            "comparison",
            "Ultimate losses against the prior study",
            stub.table("", *columns, footnotes=footnotes, notes=notes),
            stub.chart(
                "Ultimate losses, then and now",
                "Ultimate losses",
                stub.series("Prior study", "bars", prior),
                stub.series("This study", "bars", ultimate.compared),
                note=note,
            ),
            subtitle=ultimate.compared.label,
        )
    if compared and compared.steps:
        columns_then = *compared.history[:-1], ultimate.compared.titled("This study")
        note = "Each change is from the study before, for the years that both have. "
        note += "The whole change is their sum."
        yield page(
            "comparison",
            "Ultimate losses in each study",
            stub.table("Estimates", *columns_then, numbered=False),
            stub.table("Changes", *compared.steps, notes=[note], numbered=False),
        )


def _gross_and_net(
    stub: Stub, ultimate: UltimateLosses, losses: Losses, cover: Cover, net: Net
) -> Page:
    position = cover.position
    salvage = f" less {cited(net.salvage.ultimate)}" if net.salvage else ""
    footnotes = {"compared": f"{cited(position.retained.ultimate)}{salvage}."}
    if losses.run:
        how = "in proportion to" if cover.terms.in_proportion else "by the difference in"
        footnotes["gross"] = (
            f"{cited(position.limited.ultimate)}, taken to the basis before excess cover and "
            f"other recoveries {how} incurred losses."
        )
    if net.fund_savings:
        footnotes["net"] = f"Column <compared> less {cited(net.fund_savings)}."
    table = stub.table("", ultimate.gross, ultimate.compared, ultimate.net, footnotes=footnotes)
    return page("comparison", "Ultimate losses, gross and net", table)


def _counts(history: History, stub: Stub) -> Iterator[Page]:
    if frequency := history.frequency:
        counts, triangles = frequency.counts, frequency.triangles
        made = " ".join(made_of(counts.development.triangle))
        tables = factor_tables(stub, counts.development, made)
        yield page("counts", "Development of reported claims", *tables)
        ultimate_claims, *grids = count_tables(stub, counts, triangles.closed, triangles.open)
        severity = stub.table(
            "Severity and frequency" if frequency.workings[3:] else "Severity",
            *frequency.workings,
            footnotes={
                "severity": "= <Unlimited ultimate> / <Ultimate claims>",
                "frequency": "= <Ultimate claims> × 10,000 / <payroll_hundreds>",
            },
        )
        yield page("counts", "Number of claims and their average cost", ultimate_claims, severity)
        if grids:
            yield page("counts", "Closed and open claims", *grids)


def _profitability(history: History, stub: Stub, premium: Column | None) -> Iterator[Page]:
    if not ((profit := history.profit) and premium):
        return
    losses, funds = history.ultimate.net, {"funds": "= <premium> − <Expenses>"}
    after = "= <before_dividends> − <dividends>"
    yield page(
        "profitability",
        "Income by year",
        stub.table(
            "Underwriting income",
            *profit.underwriting,
            footnotes=funds | {"underwriting": f"= <funds> − <{losses.label}>"},
        ),
        stub.table(
            "Net income",
            *profit.income,
            footnotes={
                "before_dividends": "= <underwriting> + <investment_income>",
                "after_dividends": after,
                "runoff_income": "The amount below, shared among the years by premium.",
                "net_income": "= <after_dividends> + <runoff_income>"
                if profit.runoff_income
                else after,
            },
            notes=["Losses are not discounted, and no future investment income is counted."],
        ),
        figures_table("Not assigned to a year", [profit.runoff_income]),
    )
    per_hundred = funds | {"underwriting": "= <funds> − <Losses>"}
    for name, amounts in (("premium", premium), ("expenses", profit.expenses), ("losses", losses)):
        per_hundred[name] = f"{cited(amounts)} over <payroll_hundreds>."
    yield page(
        "profitability",
        "Premium against costs",
        stub.table("Per $100 of payroll", *profit.per_hundred, footnotes=per_hundred)
        if profit.per_hundred
        else None,
        stub.chart(
            "Premium, losses and expenses",
            "Amount",
            stub.series("Net ultimate losses", "stack", losses),
            stub.series("Expenses", "stack", profit.expenses),
            stub.series("Premium", "dots", premium),
            note="Investment income and dividends are left out.",
        ),
    )


def _loss_ratios(history: History, stub: Stub, retained: Statement) -> Iterator[Page]:
    if history.loss_ratios:
        parts = {"paid": retained.known.paid, "incurred": retained.known.incurred}
        parts |= {"ultimate": retained.ultimate}
        parts |= {"permissible": history.profit.funds} if history.profit else {}
        footnotes = {name: f"{cited(part)} over <premium>." for name, part in parts.items()}
        footnotes["combined"] = "= <ultimate> + 1 − <permissible>"
        table = stub.table("", *history.loss_ratios, footnotes=footnotes)
        subtitle = f"Losses {retained.known.basis}"
        yield page("loss_ratios", "Loss ratios", table, subtitle=subtitle)


def _peers(peers: Peers, stub: Stub) -> Iterator[Page]:
    for found in peers.developments:
        title = f"Development of {mid_sentence(found.triangle.label)}"
        yield page("peers", title, *factor_tables(stub, found), subtitle="For comparison only")
    tables = [diagnostic_table(stub, each) for each in peers.diagnostics]
    if ultimate := peers.ultimate:
        years = Stub(stub.heading, {year: str(year) for year in ultimate})
        tables.append(years.table("Ultimate losses, as given", ultimate, numbered=False))
    yield page("peers", "Diagnostics for other groups", *tables)
