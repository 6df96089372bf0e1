"""Each period trended over its own length, with each measure and payroll apart (Exhibit D)."""

from collections.abc import Mapping
from decimal import Decimal

from lossrev.figures import Expr, Figure, Given, Ledger, Missing, product, record, total
from lossrev.methods.bounds import FACTOR, SHARE
from lossrev.methods.guards import unless
from lossrev.revision.experience.calculation import Experience, Experiences
from lossrev.revision.scope.calculation import Period, Scope


@record
class Course:
    """The known changes, by the year that each reaches, and the annual trend after them."""

    known: Mapping[int, Figure]
    annual: Figure

    def from_year(self, year: int, years: Figure) -> Expr:
        later = [1 + change for reached, change in self.known.items() if reached > year]
        return product([*later, self.annual ** (years - len(later) if later else years)])


@record
class TrendedPeriod:
    untrended: Figure
    shares: Mapping[str, Figure]  # of its losses, by measure, if there are two
    factors: Mapping[str, Figure]  # by measure
    payroll: Figure | None
    factor: Figure
    indication: Figure
    premium: Figure | None  # these two where the periods are pooled in dollars
    losses: Figure | None


@record
class ByPeriod:
    courses: Mapping[str, Course]  # by measure, and for "payroll"
    periods: Mapping[Period, TrendedPeriod]
    untrended: Figure
    indication: Figure


def course(
    book: Ledger, scope: Scope, name: str, annual: Figure, changes: Mapping[int, Given]
) -> Course:
    first = min(period.settings.year for period in scope.periods.values()) + 1
    known = {}
    for year in range(first, max(changes, default=0) + 1):
        part = book.within(f"{name}.{year}", f"{name}, {year}")
        if year not in changes:
            cause = f"the known changes must run unbroken from {first}, but {year} has none"
            book.problems.add(changes[max(changes)].source, cause)
        label = "Known change from the year before"
        known[year] = part.percent("change", label, changes.get(year, Missing()))
    return Course(known=known, annual=annual)


def by_period(
    book: Ledger,
    scope: Scope,
    experience: Experiences,
    courses: Mapping[str, Course],
    years: Mapping[Period, Figure],
) -> ByPeriod:
    periods = {
        period: _period(book.within(period.key, period.label), scope, each, courses, years[period])
        for period, each in experience.items()
    }
    before = total(each.indication * period.weight for period, each in experience.items())
    after = total(each.indication * period.weight for period, each in periods.items())
    if dollars := [(p.losses, p.premium) for p in periods.values() if p.losses and p.premium]:
        after = total(losses for losses, _ in dollars) / total(premium for _, premium in dollars)
    return ByPeriod(
        courses=courses,
        periods=periods,
        untrended=book.factor("untrended", "Average change before trend", before),
        indication=book.factor("indication", "Average change with trend", after, FACTOR),
    )


def _period(
    book: Ledger, scope: Scope, experience: Experience, courses: Mapping[str, Course], years: Figure
) -> TrendedPeriod:
    year, factors = experience.period.settings.year, {}
    for name, own in courses.items():
        label = f"Trend of {name}"
        factors[name] = book.factor(f"{name}.factor", label, own.from_year(year, years), FACTOR)
        if own.known:
            cause = "the known changes run past the average accident date of the new policies"
            book.require(years >= max(own.known) - year, own.known[max(own.known)], cause)
    payroll = factors.pop("payroll", None)

    pools = experience.pools.values()
    ratios = {
        measure: total(p.ratios[measure] * (p.weight if len(pools) > 1 else None) for p in pools)
        for measure in factors
    }
    whole, shares = total(ratios.values()), {}
    for measure, ratio in ratios.items() if len(ratios) > 1 else ():
        share = unless(whole.equals(0), Decimal("0.5"), usually=ratio / whole)
        shares[measure] = book.factor(f"{measure}.share", f"Share of {measure}", share, SHARE)
    of_losses = total(factor * shares.get(measure) for measure, factor in factors.items())
    factor = book.factor("factor", "Trend of the loss ratio", of_losses / payroll, FACTOR)
    indication = book.factor(
        "indication", "Change indicated with trend", experience.indication * factor, FACTOR
    )
    premium = losses = None
    if scope.settings.pool_periods:
        premium = book.dollars("premium", f"Trended {scope.base}", experience.expected * payroll)
        losses = book.dollars("losses", "Trended losses and LAE", premium * indication)
    return TrendedPeriod(
        untrended=experience.indication,
        shares=shares,
        factors=factors,
        payroll=payroll,
        factor=factor,
        indication=indication,
        premium=premium,
        losses=losses,
    )
