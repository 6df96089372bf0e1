"""What each year earned or lost, on the exhibits `profitability` and `loss_ratios`."""

from collections.abc import Sequence

from lossrev.figures import Figure, record
from lossrev.folder import Folder
from lossrev.methods.guards import pro_rata, quotient
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.cover.calculation import Statement
from lossrev.reserves.findings.calculation import Findings
from lossrev.reserves.findings.totals import Item
from lossrev.reserves.history.inputs import FINANCIALS, ProfitabilitySettings
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import of_years


@record
class Profitability:
    expenses: Column
    funds: Column
    underwriting: Sequence[Column]
    runoff_income: Figure | None
    income: Sequence[Column]
    per_hundred: Sequence[Column]
    net_income: Figure
    at_high_estimate: Figure | None


def measure_profit(
    book: Book,
    folder: Folder,
    settings: ProfitabilitySettings | None,
    periods: Periods,
    losses: Column,
    findings: Findings,
) -> Profitability | None:
    if not (settings and (premium := periods.premium)):
        return None
    summary = book.within("summary", exhibit="summary").ledger
    book = book.within("profit", exhibit="profitability")
    table = of_years(folder, FINANCIALS, book.rows, needed=True)
    expenses, investment, dividends = (
        book.input(table, name) for name in ("expenses", "investment_income", "dividends")
    )
    funds = book.dollars("funds", "Funds for claims", premium - expenses)
    underwriting = book.dollars("underwriting", "Underwriting income", funds - losses)
    before = book.dollars("before_dividends", "Income before dividends", underwriting + investment)
    income, net, runoff = [underwriting, investment, before, dividends], before - dividends, None
    if settings.runoff_income:
        runoff = book.ledger.input(settings.runoff_income)
        after = book.dollars("after_dividends", "Income after dividends", net)
        shares = each(pro_rata, runoff, premium, premium.total)
        shared = book.dollars("runoff_income", "Share of income in run-off", shares)
        income, net = [*income, after, shared], after + shared
    income.append(book.dollars("net_income", "Net income", net))
    whole = summary.dollars("net_income", "Net income of all years", income[-1].total, carried=True)
    at_high = None
    if high := findings.totals.high.get(Item.RESERVES):
        further = high - (findings.central.net.reserves.total + findings.totals.added)
        label = "Net income of all years, at the high estimate"
        at_high = summary.dollars("net_income_at_high", label, whole - further)
    return Profitability(
        expenses=expenses,
        funds=funds,
        underwriting=[premium, expenses, funds, losses, underwriting],
        runoff_income=runoff,
        income=income,
        per_hundred=_per_hundred(book, periods.payroll, premium, expenses, losses)
        if periods.payroll
        else [],
        net_income=whole,
        at_high_estimate=at_high,
    )


def _per_hundred(
    book: Book, payroll: Column, premium: Column, expenses: Column, losses: Column
) -> list[Column]:
    book = book.within("per_hundred", "per $100 of payroll")
    rate, cost, loss = (
        book.dollars(
            name,
            name.capitalize(),
            each(quotient, amounts, payroll),
            places=2,
            foot=False,
            carried=True,
        )
        for name, amounts in (("premium", premium), ("expenses", expenses), ("losses", losses))
    )
    funds = book.dollars("funds", "Funds for claims", rate - cost, places=2, foot=False)
    income = book.dollars("underwriting", "Underwriting income", funds - loss, places=2, foot=False)
    return [payroll, rate, cost, funds, loss, income]


def loss_ratios(
    book: Book, premium: Column | None, retained: Statement, profit: Profitability | None
) -> list[Column]:
    if not premium:
        return []
    book = book.within("loss_ratio", exhibit="loss_ratios")
    ultimate = book.ratios("ultimate", "Ultimate loss ratio", retained.ultimate, premium)
    ratios = [
        premium,
        book.ratios("paid", "Paid loss ratio", retained.known.paid, premium),
        book.ratios("incurred", "Incurred loss ratio", retained.known.incurred, premium),
        ultimate,
    ]
    if profit:
        permissible = book.ratios("permissible", "Permissible loss ratio", profit.funds, premium)
        combined, foot = ultimate - permissible + 1, ultimate.total - permissible.total + 1
        ratios += [permissible, book.factors("combined", "Combined ratio", combined, foot=foot)]
    return ratios
