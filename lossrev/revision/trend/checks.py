"""Each series should be steady, and an average should lie among its parts."""

from lossrev.figures import Ledger
from lossrev.folder.description import Approach, Blend, Relations
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.leeway import LINK, STEADY, THIN, series
from lossrev.revision.trend.annual import FittedSeries
from lossrev.revision.trend.calculation import Trend
from lossrev.revision.trend.inputs import Settings


def guard(book: Ledger, scope: Scope, settings: Settings, trend: Trend) -> None:
    if trend.net:
        book.require(trend.net > 0, trend.net, "a trend factor must be above zero")
    for name in (*scope.measures, "payroll"):
        if getattr(written := getattr(settings, name), "changes", None) and not trend.by_period:
            book.problems.add(written.at("changes"), 'known changes need over = "each_period"')
    if settings.period and not any(each.weight for each in trend.measures.values()):
        book.problems.warn(settings.at("period"), "this is unused: no trends are weighted")
    is_taken = any(getattr(scope.settings, later) for later in ("groups", "classes", "assessment"))
    if trend.wage and (trend.of_loss_ratios or not trend.measures) and not is_taken:
        cause = "this changes no result, since the trend is net of payroll already"
        book.problems.warn(trend.wage.source or settings.at("use"), cause)


def _approach(fitted: FittedSeries, reason: str) -> Approach:
    fits = {
        f"{curve.label} fit": {fitted.factor: 1 + fit.change} for curve, fit in fitted.fits.items()
    }
    used = f"{fitted.used and fitted.used.label} fit"
    del fits[used]
    return Approach(f"Trend in {fitted.label}", used, reason, fitted.factor, fits)


def relations(scope: Scope, settings: Settings, trend: Trend, found: Relations) -> None:
    found.approaches += (_approach(each, settings.standing_reason) for each in trend.fitted)
    histories, segments = trend.claims, scope.settings.segments
    if trend.wages:
        found.neighbours.append(series(trend.wages.points.values(), LINK))
        found.distinct.append({wage: year for year, wage in trend.wages.points.items()})
    for own in trend.measures.values():
        if ratios := own.parts.get("loss_ratio"):
            found.neighbours.append(series(ratios.points.values(), STEADY))
    for history in histories.values():
        for years in history.values():
            every = list(years.values())
            found.neighbours.append(series((each.severity for each in every), STEADY))
            found.neighbours.append(series((each.frequency for each in every), STEADY))
            for kind in every[0].costs:
                found.neighbours.append(series((each.costs[kind] for each in every), THIN))
                found.neighbours.append(series((e.frequencies[kind] for e in every), THIN))
            found.distinct.append(
                {
                    amount: year
                    for year, each in years.items()
                    for amount in (*each.costs.values(), *each.frequencies.values())
                }
            )
            found.blends += [Blend(each.severity, list(each.costs.values())) for each in every]

    # A set of carriers that is no segment is taken to be the segments together.
    parts = [history for name, history in histories.items() if name in segments]
    for whole in (history for name, history in histories.items() if name not in segments):
        for measure, years in whole.items() if len(parts) > 1 else ():
            found.blends += [
                Blend(each.severity, [part[measure][year].severity for part in parts])
                for year, each in years.items()
                if all(year in part[measure] for part in parts)
            ]
