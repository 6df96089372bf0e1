"""Recoveries, the payout pattern, payments and their present values."""

from collections.abc import Iterator

from lossrev.exhibits import Table
from lossrev.figures import Figure
from lossrev.reserves.columns import Column, repeated
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.diagnostics import Diagnostic
from lossrev.reserves.development.links import Development
from lossrev.reserves.development.sheets import diagnostic_table
from lossrev.reserves.pages import Page, Stub, figures_table, folded_by_age, is_unrounded, page
from lossrev.reserves.payout.calculation import PayoutBasis
from lossrev.reserves.payout.discount import DiscountedPayments, DiscountedYears
from lossrev.reserves.payout.inputs import Settings
from lossrev.reserves.payout.net import Net
from lossrev.reserves.payout.schedules import Payout, Schedule, Timing
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.references import cited, see

_SHARES = "A share is the pattern's rise in the year, over the part of the pattern still unpaid."
_SALVAGE = {
    "paid_ratio": "= <received> / <Retained paid>",
    "incurred_ratio": "= <anticipated> / <Retained incurred>",
    "weighted_ratio": "= <paid_ratio> × <paid_weight> + <incurred_ratio> × (1 − <paid_weight>)",
    "ratio": "= <weighted_ratio>",
}
_FUND_COST = {
    "paid_development": "= <Fund claims paid> × <Paid factor to ultimate>",
    "incurred_development": "= <Fund claims incurred> × <Incurred factor to ultimate>",
    "ratio": "The average of <paid_development> and <incurred_development> with the weight below, "
    "over <Retained ultimate>.",
    "Fund claims ultimate": "= <Retained ultimate> × <ratio>",
}
_WAITING = {
    "growth": "The year's paid factor to ultimate, over that at the age when the fund takes over "
    "(below). It is 1 for a year past that age.",
    "paid_then": "= <paid> × <growth>",
    "by_factors": "= <paid_then> − <paid>",
    "by_pattern": "The fund claims' ultimate × the rise in the payout pattern until that age.",
    "further": "= the average of <by_factors> and <by_pattern>",
    "own_cost": "= <paid> + <further>",
}


def exhibits(
    settings: Settings, periods: Periods, stub: Stub, development: Factors, payout: PayoutBasis
) -> Iterator[Page]:
    if salvage := payout.salvage:
        table = stub.table("", *salvage.workings, footnotes=_SALVAGE)
        yield page("salvage", "Ratios of salvage and subrogation to losses", table)
    if fund := payout.fund:
        factors = f"the paid factors ({see(development.paid.to_ultimate)})"
        pattern = f"the payout pattern ({see(payout.pattern.listed)})"
        yield page(
            "fund",
            "Claims accepted by the second-injury fund",
            stub.table("Ultimate cost", *fund.projecting, footnotes=_FUND_COST),
            stub.table("Cost before the fund takes over", *fund.waiting, footnotes=_WAITING),
            figures_table(
                "Assumptions",
                fund.parameters,
                f"The factors are read from {factors} and {pattern}.",
            ),
        )
    interest, given = payout.discounting.interest, payout.discounting.given
    as_given = given.losses if given else None
    if interest:
        shares = see(next(iter(payout.timing.shares.values())))
        footnotes = {
            "factor": "The values of a dollar below, weighted by the shares in which the year's "
            f"unpaid losses fall due ({shares})."
        }
        # The assessments are a later topic's table.
        for name, terms in (("fund", settings.fund), ("assessment", dict(settings)["assessments"])):
            if terms and terms.lag_years:
                later = f"Column <factor>, discounted a further {_years(terms.lag_years)}."
                footnotes[f"{name}_factor"] = later
        columns = interest.factors.losses, interest.factors.fund, interest.factors.assessments
        yield page(
            "discount",
            "Discount factors",
            figures_table("Assumption", [interest.rate]),
            stub.table("For each year of losses", *columns, as_given, footnotes=footnotes),
            stub.by_future_year(
                "For each year of payment", periods.last_year_end + 1, {}, interest.mid_year,
                note="Discounted at the rate to the reserve date: half a year for the first, "
                "and a year more for each after it."
                + " It is used unrounded." * is_unrounded(interest.mid_year),
            ),
        )  # fmt: skip
    elif given:
        yield page("discount", "Discount factors", stub.table("", as_given))


def _years(count: int) -> str:
    return f"{count} year{'s' * (count > 1)}"


def pattern_pages(
    stub: Stub, payout: PayoutBasis, paid: Development, history: Diagnostic | None
) -> Iterator[Page]:
    pattern, timing = payout.pattern, payout.timing
    first = timing.periods.last_year_end + 1
    source = "The pattern is an assumption, and is not derived from the paid factors."
    if not pattern.is_given:
        is_marked = any(share.override for share in pattern.listed.values())
        source = (
            f"{'A share with no mark is one' if is_marked else 'One'} over the paid factor to "
            f"ultimate ({see(paid.to_ultimate)}). After the last factor, a straight line to full "
            f"payment at {max(pattern.listed)} months."
        )
    yield page(
        "pattern",
        "Share of ultimate losses paid by each age",
        diagnostic_table(stub, history) if history else None,
        folded_by_age("Selected pattern", pattern.listed, source),
        folded_by_age("On a straight line between those ages", pattern.interpolated),
    )
    repaid = since = None
    if timing.fund_shares and payout.fund:
        lag, interest = payout.fund.settings.lag_years, payout.discounting.interest
        note = f"The shares of a year of losses that is {_years(lag)} younger."
        if not lag or (interest and interest.by_payments):
            note = f"The shares above{f', {_years(lag)} later' * bool(lag)}."
        title = "Share of the fund's repayments"
        repaid = stub.by_future_year(title, first, timing.fund_shares, note=note)
    if timing.limited_since:
        later = "Paid by the date at which the data is valued, less paid by the reserve date"
        since = stub.table(
            "Paid since the reserve date",
            timing.limited_since,
            timing.unlimited_since,
            footnotes={"limited": f"{later}.", "unlimited": "The same, before excess cover."},
        )
    title = "Share of each year's unpaid losses"
    note = _SHARES + " It is used unrounded." * any(map(is_unrounded, timing.shares.values()))
    shares = stub.by_future_year(title, first, timing.shares, note=note)
    yield page("pattern", "When unpaid losses fall due", shares, repaid, since)


def recovery_pages(stub: Stub, basis: PayoutBasis, net: Net) -> Iterator[Page]:
    if net.salvage and (ratios := basis.salvage):
        table = stub.table(
            "", net.salvage.ultimate_losses, ratios.selected, net.salvage.ultimate,
            ratios.received, net.salvage.reserve,
            footnotes={
                "ultimate_losses": f"{cited(ratios.paid)} plus "
                f"{cited(net.before_recoveries)}.",
                "ultimate": "= <ultimate_losses> × <ratio>",
                "reserve": "= <ultimate> − <received>",
            },
        )  # fmt: skip
        yield page("salvage", "Salvage and subrogation to come", table)
    if (savings := net.savings) and (fund := basis.fund):
        central, own = fund.reserve.label, savings.reserve.label
        table = stub.table(
            "", fund.ultimate, fund.waiting.own_cost, fund.reserve,
            repeated(savings.factor, stub.rows), savings.reserve, fund.other_case, savings.whole,
            savings.counted,
            footnotes={
                own: f"= <{central}> × <factor>",
                central: "= <ultimate> − <own_cost>",
                "savings": f"= <{own}> + <other_case>",
                "counted": "Column <savings>, but nothing in a year that passes its aggregate "
                "retention, where the excess insurer gains instead.",
            },
        )  # fmt: skip
        yield page("fund", "Savings from the second-injury fund", table)


def net_page(stub: Stub, retained: Column, net: Net, factor: Figure | None) -> Page:
    before, after = f"<{net.before_recoveries.label}>", f"<{net.after_salvage.label}>"
    table = stub.table(
        "", retained, repeated(factor, stub.rows), net.before_recoveries, net.salvage_to_come,
        net.after_salvage, net.fund_savings, net.reserves,
        footnotes={
            "before_recoveries": f"= <{retained.label}> × <factor>",
            "after_salvage": f"= {before} − <Salvage to come>",
            net.reserves.label: f"= {after}[ − <counted>]",
        },
    )  # fmt: skip
    return page("net", "Net reserves", table)


def payment_pages(stub: Stub, timing: Timing, payout: Payout, net: Net) -> Iterator[Page]:
    notes = [_how_paid(timing, net.after_salvage)]
    if timing.aggregate_pays_last:
        notes[0] += " A year pays as if it had no aggregate cover, until its reserve is used up."
    if net.fund_savings and timing.fund_shares:
        notes += [
            f"{cited(net.fund_savings)} × each year's share of the fund's repayments "
            f"({see(next(iter(timing.fund_shares.values())))}).",
            "The payments before the fund, less its repayments.",
        ]
    for due, note in zip([*payout.parts, payout.net], notes, strict=True):
        yield _schedule("payout", stub, timing, due, note)


def values_page(
    exhibit: str, stub: Stub, timing: Timing, due: Schedule, valued: DiscountedPayments
) -> Page:
    note = (
        f"Each payment ({see(due.all_years)}) is discounted from the middle of its year. "
        "Investment income is the payments less their present value."
    )
    return _schedule(exhibit, stub, timing, valued.values, note, valued.income)


def unlimited_pages(
    stub: Stub, timing: Timing, reserves: Column, due: Schedule, valued: DiscountedPayments
) -> Iterator[Page]:
    yield _schedule("unlimited", stub, timing, due, _how_paid(timing, reserves))
    yield values_page("unlimited", stub, timing, due, valued)


def discounted_page(stub: Stub, *ways: DiscountedYears | None) -> Page:
    tables = [_discounted(stub, years) for years in ways if years]
    return page("discount", "Reserves discounted by a factor for each year", *tables)


def _discounted(stub: Stub, years: DiscountedYears) -> Table:
    factors, reserves = years.factors, years.reserves
    value = f"= <{years.workings[0].label}> × <{factors.losses.label}>"
    footnotes = {reserves.label: value}
    if factors.fund and years.workings[2:]:
        footnotes = {
            "before_fund": value,
            "Discounted savings": f"= <Fund savings> × <{factors.fund.label}>",
            "Discounted savings retained": f"= <Fund savings retained> × <{factors.fund.label}>",
            reserves.label: "= <before_fund> − <Discounted savings retained>",
        }
    return stub.table(f"Discounted {factors.basis}", *years.workings, reserves, footnotes=footnotes)


def _how_paid(timing: Timing, reserves: Column) -> str:
    shares = see(next(iter(timing.shares.values())))
    note = f"The reserves ({see(reserves)}) × the share that falls due in each year ({shares})."
    if timing.limited_since:
        note += " What was paid after the reserve date comes first, and the rest is shared."
    return note


def _schedule(
    exhibit: str, stub: Stub, timing: Timing, due: Schedule, note: str, *more: Column
) -> Page:
    title, first = f"By {stub.heading.lower()}", timing.periods.last_year_end + 1
    all_years = due.all_years.titled("All years")
    return page(
        exhibit,
        due.title,
        stub.by_future_year(title, first, due.years, all_years, *more, note=note),
    )
