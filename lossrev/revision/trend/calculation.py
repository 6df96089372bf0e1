"""Trend (Exhibit D): the annual change in losses, net of wages, to the new policies."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, InputError, Ledger, Problem, record, total
from lossrev.folder import Section
from lossrev.methods.bounds import FACTOR, SHARE
from lossrev.revision.experience.calculation import Experience, Experiences
from lossrev.revision.scope.calculation import Period, Scope
from lossrev.revision.trend.annual import (
    Annual,
    FittedSeries,
    annual,
    fitted_claims,
    fitted_wages,
    series_of,
    ways,
)
from lossrev.revision.trend.claims import ClaimHistory
from lossrev.revision.trend.inputs import Settings
from lossrev.revision.trend.periods import ByPeriod, by_period, course


@record
class LossTrend(Annual):
    losses: Figure | None  # these two where one net trend is made of two measures'
    weight: Figure | None

    @property
    def severity(self) -> FittedSeries | None:
        return self.parts.get("severity")

    @property
    def frequency(self) -> FittedSeries | None:
        return self.parts.get("frequency")


@record
class Trend:
    """What a stated result or the other method has no use for is None, or empty."""

    claims: Mapping[str, ClaimHistory]
    measures: Mapping[str, LossTrend]
    weighted_on: Period
    wages: FittedSeries | None
    loss: Figure | None
    wage: Figure | None
    net: Figure | None
    period_years: Mapping[Period, Figure]
    years: Figure | None
    by_period: ByPeriod | None
    factor: Figure

    @property
    def of_loss_ratios(self) -> bool:
        return any(each.is_net for each in self.measures.values())

    @property
    def fitted(self) -> list[FittedSeries]:
        """Claim costs, then frequencies or loss ratios, then wages."""
        parts = ("severity", "frequency", "loss_ratio")
        series = [each.parts.get(part) for part in parts for each in self.measures.values()]
        return [each for each in (*series, self.wages) if each and each.used]

    @property
    def stated_parts(self) -> list[Figure]:
        """Of the trends of losses."""
        parts = (part.factor for each in self.measures.values() for part in each.parts.values())
        factors = (*parts, *(each.factor for each in self.measures.values()))
        return [factor for factor in factors if factor.stated]

    def of_wages(self, scope: Scope, section: Section) -> Figure:
        """For a later topic, which cannot go on without it."""
        if not self.wage:
            raise _stopped(scope, section, "a wage trend: state `trend.payroll.annual`")
        return self.wage

    def of_losses(self, measure: str, scope: Scope, section: Section) -> Expr:
        """The same for a measure's annual trend, before wages."""
        scope.needs_split(section)
        if not self.measures:
            raise _stopped(scope, section, "the trends of indemnity and medical, not one for both")
        own = self.measures[measure]
        if self.by_period and any(course.known for course in self.by_period.courses.values()):
            cause = "this takes the annual trends alone, without the known changes under [trend]"
            scope.folder.problems.warn(section.source, cause)
        return own.factor * self.of_wages(scope, section) if own.is_net else own.factor


def _stopped(scope: Scope, section: Section, needed: str) -> InputError:
    return InputError([*scope.folder.problems, Problem(section.source, f"this needs {needed}")])


def calculate(book: Ledger, scope: Scope, settings: Settings, experience: Experiences) -> Trend:
    book = book.within("trend")
    studies = book.within("", exhibit=scope.exhibit("trend_study"))
    by_measure = ways(book, scope, settings)
    claims = fitted_claims(studies, scope, settings, by_measure)
    is_each, period = settings.over == "each_period", scope.period(settings, settings.period)

    losses = _losses(book, experience[period]) if len(by_measure) > 1 and not is_each else {}
    measures = {}
    for measure, way in by_measure.items():
        own = annual(book, measure, way, series_of(studies, scope, settings, measure, way, claims))
        weight = _weight(book, measure, losses) if losses else None
        measures[measure] = LossTrend(**vars(own), losses=losses.get(measure), weight=weight)
    is_net = any(each.is_net for each in measures.values())
    weighted = total(each.factor * each.weight for each in measures.values())

    loss = None
    if measures and not (is_each or is_net):
        loss = book.factor("loss", "Annual loss trend", weighted, FACTOR, carried=True)
    wages = fitted_wages(studies, scope, settings)
    wage = book.input(settings.payroll.annual if settings.payroll else None, "wage")
    if wages:
        wage = book.factor("wage", "Annual wage trend", wages.factor, FACTOR, carried=True)

    net = years = each_period = None
    if not (is_each or settings.factor):
        label, formula = "Annual loss trend net of wages", loss / wage if loss else weighted
        net = book.factor("net", label, settings.net or formula, FACTOR, carried=True)
    period_years = {} if settings.factor else _period_years(book, scope)
    if net:
        average = total(each * period.weight for period, each in period_years.items())
        years = book.number("years", "Years of trend", average, places=2)
        factor = book.factor("factor", "Trend factor", net**years, FACTOR, carried=True)
    elif settings.factor:
        factor = book.input(settings.factor)
    else:
        annuals = {measure: each.factor for measure, each in measures.items()}
        annuals |= {"payroll": wage} if wage and not is_net else {}
        courses = {
            name: course(book, scope, name, own, getattr(getattr(settings, name), "changes", {}))
            for name, own in annuals.items()
        }
        each_period = by_period(book, scope, experience, courses, period_years)
        ratio = each_period.indication / each_period.untrended
        factor = book.factor("factor", "Trend factor", ratio, FACTOR)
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
        by_period=each_period,
        factor=factor,
    )


def _losses(book: Ledger, experience: Experience) -> Mapping[str, Figure]:
    return {
        measure: book.within(measure).dollars("losses", f"Ultimate {measure} losses", amount)
        for measure, amount in experience.losses.items()
    }


def _weight(book: Ledger, measure: str, losses: Mapping[str, Figure]) -> Figure:
    share, label = losses[measure] / total(losses.values()), f"{measure.capitalize()} weight"
    return book.within(measure).factor("weight", label, share, SHARE, carried=True)


def _period_years(book: Ledger, scope: Scope) -> Mapping[Period, Figure]:
    label = "Years to the future average accident date"
    return {
        period: book.within(key, period.label).number(
            "years", label, scope.years_of_trend(period), places=2
        )
        for key, period in scope.periods.items()
    }
