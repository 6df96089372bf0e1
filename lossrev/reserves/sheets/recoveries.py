"""The assumptions that every estimate shares: recoveries, timing, and the cost of open claims."""

from collections.abc import Iterator

from lossrev.reserves.expenses.open_claims import OpenClaims
from lossrev.reserves.flow import Study
from lossrev.reserves.sheets.development import factor_tables
from lossrev.reserves.sheets.history import count_tables
from lossrev.reserves.sheets.layout import Layout, Page, figures_table, folded_by_age, page
from lossrev.reserves.topics import Topic

_SHARES = "A share is the pattern's rise in the year, over the part of the pattern still unpaid."
_OPEN = "Each count is the one before it, times the fall in the share open."


def pages(study: Study, layout: Layout) -> Iterator[Page]:
    if salvage := study.basis.salvage:
        yield page(
            Topic.SALVAGE,
            "Ratios of salvage and subrogation to losses",
            layout.table("Ratios", *salvage.workings),
            figures_table("Weight", [salvage.paid_weight]),
        )
    if fund := study.basis.fund:
        yield page(
            Topic.FUND,
            "Claims accepted by the second-injury fund",
            layout.table("Ultimate cost", *fund.projecting),
            layout.table("Cost before the fund takes over", *fund.waiting),
            figures_table("Assumptions", fund.parameters),
        )
    yield from _timing(study, layout)
    for found in study.basis.ulae.open_claims:
        yield from _open_claims(study, layout, found)


def _timing(study: Study, layout: Layout) -> Iterator[Page]:
    pattern, timing = study.pattern, study.basis.timing
    first = study.periods.last_year_end + 1
    yield page(
        Topic.PATTERN,
        "Payout pattern",
        layout.diagnostic(study.paid_to_ultimate) if study.paid_to_ultimate else None,
        folded_by_age("Selected pattern", pattern.listed),
        folded_by_age("On a straight line between those ages", pattern.interpolated),
    )
    since = timing.limited_since, timing.unlimited_since
    yield page(
        Topic.PATTERN,
        "When unpaid losses fall due",
        layout.by_future_year(
            "Share of each year's unpaid losses", first, timing.shares, note=_SHARES
        ),
        layout.by_future_year("Share of the fund's repayments", first, timing.fund_shares)
        if timing.fund_shares
        else None,
        layout.table("Paid since the reserve date", *since) if any(since) else None,
    )
    interest, given = study.basis.discounting.interest, study.basis.discounting.given
    as_given = given.losses if given else None
    if interest:
        factors = interest.factors.losses, interest.factors.fund, interest.factors.assessments
        yield page(
            Topic.DISCOUNT,
            "Discount factors",
            figures_table("Rate", [interest.rate]),
            layout.table("For each year of losses", *factors, as_given),
            layout.by_future_year("For each year of payment", first, {}, interest.mid_year),
        )
    elif given:
        yield page(Topic.DISCOUNT, "Discount factors", layout.table("As given", as_given))


def _open_claims(study: Study, layout: Layout, found: OpenClaims) -> Iterator[Page]:
    name = found.kind.name.replace("_", " ")
    year = study.periods.last_year_end + 1
    yield page(
        Topic.ULAE,
        f"ULAE on open {name} claims",
        layout.by_future_year("Claims open at the end of the year", year, found.open, note=_OPEN),
        layout.by_future_year("Cost", year, {}, *found.workings),
    )
    tables = factor_tables(layout, found.counts.development)
    yield page(Topic.ULAE, found.kind.reported.label, *tables)
    yield page(
        Topic.ULAE,
        found.kind.closed.label,
        *count_tables(layout, found.counts, found.kind.closed),
        layout.grid("Closure pattern, by age in months", {}, found.closure),
    )
