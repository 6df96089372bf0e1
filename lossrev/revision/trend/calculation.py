"""Trend (Exhibits D and DD): the annual change in losses, net of wages, to the new policies."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lossrev.figures import Figure, Ledger, record, total
from lossrev.methods.bounds import FACTOR, SHARE
from lossrev.methods.trend import Curve, Fit, LinearBase, fit
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.revision.scope.inputs import MEASURES
from lossrev.revision.scope.years import years_through
from lossrev.revision.trend.claims import ClaimHistory, Claims, claim_histories
from lossrev.revision.trend.inputs import WAGES, Settings


@record
class FittedSeries:
    """A yearly series with its fits."""

    label: str
    points: Mapping[int, Figure]
    fits: Mapping[Curve, Fit]
    used: Curve
    factor: Figure


@record
class LossTrend:
    severity: FittedSeries
    frequency: FittedSeries
    factor: Figure
    losses: Figure
    weight: Figure


@record
class Trend:
    claims: Mapping[str, ClaimHistory]
    measures: Mapping[str, LossTrend]
    weighted_on: Period
    wages: FittedSeries
    loss: Figure
    wage: Figure
    net: Figure
    period_years: Mapping[Period, Figure]
    years: Figure
    factor: Figure


class _Fitting(NamedTuple):
    """The fit that is used, and the numbers of years over which others are shown beside it."""

    used: Curve
    windows: Sequence[int]
    linear_base: LinearBase = "mean"

    @property
    def spans(self) -> list[int]:
        return sorted({*self.windows, self.used.years})


def calculate(book: Ledger, scope: Scope, settings: Settings, experience: Experiences) -> Trend:
    book = book.within("trend")
    studies = book.within("", exhibit=scope.exhibit("trend_study"))
    fittings = {measure: _fittings(settings, measure) for measure in MEASURES}
    longest = max(each.spans[-1] for pair in fittings.values() for each in pair)
    claims = claim_histories(studies, scope, settings, longest)

    period = scope.period(settings, settings.period)
    losses = {
        measure: book.within(measure).dollars(
            "losses", f"Ultimate {measure} losses", experience[period].losses[measure]
        )
        for measure in MEASURES
    }
    measures = {}
    for measure in MEASURES:
        history = claims[settings.carriers][measure]
        severity, frequency = _claim_studies(studies, measure, history, *fittings[measure])
        part, title = book.within(measure), measure.capitalize()
        factor = part.factor(
            "factor",
            f"{title} loss trend",
            severity.factor * frequency.factor,
            FACTOR,
            carried=True,
        )
        weight = part.factor(
            "weight",
            f"{title} weight",
            losses[measure] / total(losses.values()),
            SHARE,
            carried=True,
        )
        measures[measure] = LossTrend(
            severity=severity,
            frequency=frequency,
            factor=factor,
            losses=losses[measure],
            weight=weight,
        )

    weighted = total(each.factor * each.weight for each in measures.values())
    loss = book.factor("loss", "Annual loss trend", weighted, FACTOR, carried=True)
    wages = _wages(studies, scope, settings)
    wage = book.factor("wage", "Annual wage trend", wages.factor, FACTOR, carried=True)
    net = book.factor("net", "Annual loss trend net of wages", loss / wage, FACTOR, carried=True)

    period_years, years = _years(book, scope)
    factor = book.factor("factor", "Trend factor", net**years, FACTOR, carried=True)
    return Trend(
        claims=claims,
        measures=measures,
        weighted_on=period,
        wages=wages,
        loss=loss,
        wage=wage,
        net=net,
        period_years=period_years,
        years=years,
        factor=factor,
    )


def _fittings(settings: Settings, measure: str) -> tuple[_Fitting, _Fitting]:
    """For claim cost and for frequency."""
    use = settings.use
    if measure == "indemnity":
        severity, frequency = use.indemnity_severity, use.indemnity_frequency
    else:
        severity, frequency = use.medical_severity, use.medical_frequency
    return (
        _Fitting(severity, settings.windows),
        _Fitting(frequency, settings.windows, settings.frequency_linear_base),
    )


def _claim_studies(
    book: Ledger, measure: str, years: Mapping[int, Claims], severity: _Fitting, frequency: _Fitting
) -> tuple[FittedSeries, FittedSeries]:
    costs = {year: each.severity for year, each in years.items()}
    frequencies = {year: each.frequency for year, each in years.items()}
    return (
        _study(book, f"{measure}_severity", f"{measure} claim cost", costs, severity),
        _study(book, f"{measure}_frequency", f"{measure} claim frequency", frequencies, frequency),
    )


def _wages(book: Ledger, scope: Scope, settings: Settings) -> FittedSeries:
    table = scope.table(WAGES)
    fitting = _Fitting(settings.use.wages, settings.wage_windows)
    years = years_through(
        table, settings.latest_wage_year, "trend.latest_wage_year", fitting.spans[-1]
    )
    points = {
        year: book.within(f"wages.{year}", str(year)).input(table.one(year=year)["wage"])
        for year in years
    }
    return _study(book, "wages", "wage", points, fitting)


def _study(
    book: Ledger, name: str, label: str, points: Mapping[int, Figure], fitting: _Fitting
) -> FittedSeries:
    curves = [Curve(shape, years) for years in fitting.spans for shape in ("exponential", "linear")]
    part = book.within(name, label)
    fits = {curve: fit(part, points, curve, fitting.linear_base) for curve in curves}
    annual = 1 + fits[fitting.used].change
    factor = book.within(name).factor("factor", f"Fitted {label} trend", annual, FACTOR)
    return FittedSeries(label=label, points=points, fits=fits, used=fitting.used, factor=factor)


def _years(book: Ledger, scope: Scope) -> tuple[Mapping[Period, Figure], Figure]:
    """The years of trend for each period, and their weighted average."""
    label = "Years to the future average accident date"
    by_period = {
        period: book.within(key, period.label).number(
            "years", label, scope.years_of_trend(period), places=2
        )
        for key, period in scope.periods.items()
    }
    weighted = total(years * period.weight for period, years in by_period.items())
    return by_period, book.number("years", "Years of trend", weighted, places=2)
