"""The tables under a reserve study's data/."""

from collections.abc import Collection, Iterable, Mapping
from typing import get_args

from lossrev.figures import Expr, Given, Source
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.reserves.settings import Method, Settings
from lossrev.tables import DATE, NAME, NUMBER, TEXT, WHOLE, Layout, Table
from lossrev.tables.table import Parser


def _numbers(*columns: str) -> dict[str, Parser]:
    return dict.fromkeys(columns, NUMBER)


_YEAR = {"origin": WHOLE}
_CELL = {"origin": WHOLE, "age": WHOLE}
_LOSSES = _numbers("paid", "incurred")

TRIANGLES = Layout(
    "triangles",
    _CELL,
    _LOSSES,
    _numbers("recoveries", "reported_count", "closed_count", "open_count"),
    ages="months",
)
PEER_TRIANGLES = Layout("peer_triangles", _CELL, _LOSSES, _numbers("ultimate"), ages="months")
LARGE_CLAIMS = Layout(
    "large_claims",
    {"origin": WHOLE, "serial": WHOLE},
    _LOSSES,
    _numbers("claims", "retention", "cover", "paid_at_reserve_date", "incurred_at_reserve_date"),
)
YEARS = Layout(
    "years",
    _YEAR,
    {},
    {"months": WHOLE}
    | _numbers("retention", "basic_limit", "limits_factor", "receivable", "recoverable")
    | _numbers("control_paid", "control_incurred")
    | _numbers("expected", "low_expected", "high_expected", "low_load", "high_load")
    | _numbers("payroll_hundreds", "premium", "indemnity_incurred", "discount_factor"),
)
FACTORS = Layout("factors", {"measure": NAME, "age": WHOLE}, {}, _numbers("factor", "to_ultimate"))
BENCHMARKS = Layout("benchmarks", {"measure": NAME, "name": NAME, "age": WHOLE}, _numbers("value"))
TREND = Layout(
    "trend", _YEAR, _numbers("loss_index", "wage_index", "benefit_factor", "retention_factor")
)
WEIGHTS = Layout("weights", {"estimate": NAME, "origin": WHOLE}, {}, _numbers(*get_args(Method)))
TREATIES = Layout(
    "treaties",
    {"treaty": WHOLE},
    _numbers("attachment"),
    {"limit": NUMBER, "first_origin": WHOLE, "last_origin": WHOLE, "period": TEXT},
)
TREATY_LOSSES = Layout(
    "treaty_losses",
    {"treaty": WHOLE, "origin": WHOLE},
    _LOSSES,
    _numbers("paid_excess", "incurred_excess"),
)
SALVAGE = Layout("salvage", _YEAR, _numbers("received", "anticipated"))
FUND = Layout("fund", _YEAR, _LOSSES, _numbers("other_case"))
PAYOUT = Layout("payout", {"age": WHOLE}, _numbers("paid"))
CLAIM_TYPES = Layout(
    "claim_types",
    {"type": NAME, **_CELL},
    _numbers("reported_count", "closed_count"),
    ages="months",
)
CLOSURE = Layout("closure", {"type": NAME, "age": WHOLE}, _numbers("closed"))
PRIOR_ULTIMATES = Layout("prior_ultimates", {"as_of": DATE, "origin": WHOLE}, _numbers("ultimate"))
FINANCIALS = Layout("financials", _YEAR, _numbers("expenses", "investment_income", "dividends"))

TABLES = (
    *(TRIANGLES, LARGE_CLAIMS, YEARS, FACTORS, BENCHMARKS, TREND, WEIGHTS, TREATIES),
    *(TREATY_LOSSES, SALVAGE, FUND, PAYOUT, CLAIM_TYPES, CLOSURE, PRIOR_ULTIMATES, FINANCIALS),
    PEER_TRIANGLES,
)


def refuse_unused(folder: Folder, settings: Settings) -> None:
    """A table or a factor that the study leaves unread would mislead whoever filled it in."""
    trended = settings.projection.expected == "trended_payroll"
    for layout, used, needs in (
        (TREND, trended, 'expected = "trended_payroll" under [projection]'),
        (SALVAGE, settings.salvage, "a [salvage] section"),
        (FUND, settings.fund, "a [fund] section"),
        (CLAIM_TYPES, settings.ulae.fees, "fees under [ulae]"),
        (CLOSURE, settings.ulae.fees, "fees under [ulae]"),
        (FINANCIALS, settings.profitability, "a [profitability] section"),
    ):
        table = folder.table(layout, needed=False)
        if table.rows and not used:
            folder.problems.add(Source(table.file), f"this table is used only with {needs}")
    weights = folder.table(WEIGHTS, needed=False).allow("estimate", ("central", "low", "high"))
    for name, end in (("low", settings.low), ("high", settings.high)):
        if (rows := weights.where(estimate=name).rows) and not (
            end and end.method == "reprojected"
        ):
            cause = f"these weights are used only if the {name} estimate is reprojected"
            folder.problems.add(rows[0].at("estimate"), cause)
        for section in (settings.ulae, settings.assessments, settings.fund):
            if section and (factor := section.at_end(name)) and not (end and end.by_year):
                cause = f"this factor is used only if [{name}] is scaled, loaded or reprojected"
                folder.problems.add(factor.source, cause)


def of_years(
    folder: Folder, layout: Layout, years: Collection[int], *, needed: bool = False
) -> Table:
    """The rows of the study's years. One for a year that the triangles lack is a problem."""
    table = folder.table(layout, needed=needed)
    known = {*years, *folder.table(TRIANGLES).by("origin")}
    for row in table:
        if row.whole("origin") not in known:
            cause = f"{row.whole('origin')} is not one of the years in the triangles"
            folder.problems.add(row.at("origin"), cause)
    rows = [row for row in table if row.whole("origin") in years]
    return Table(layout, table.file, rows, table.problems, table.broken)


def is_filled(table: Table, column: str) -> bool:
    return any(row.has(column) for row in table)


def by_year(table: Table, column: str, years: Iterable[int]) -> dict[int, Given]:
    """A column that every year must have."""
    return {year: table.one(origin=year)[column] for year in years}


def filled_over(table: Table, column: str, otherwise: Mapping[int, Expr]) -> dict[int, Entry]:
    """A column whose empty cells take other values."""
    entries: dict[int, Entry] = dict(otherwise)
    entries.update(where_filled(table, column))
    return entries


def where_filled(table: Table, column: str) -> dict[int, Given]:
    """A column that any year may leave empty."""
    rows = sorted(table, key=lambda row: row.whole("origin"))
    return {row.whole("origin"): row[column] for row in rows if row.has(column)}
