"""Each series should be steady, and an average should lie among its parts."""

from lossrev.figures import Ledger
from lossrev.folder.description import Blend, Relations
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.leeway import LINK, STEADY, THIN, series
from lossrev.revision.trend.calculation import Trend


def guard(book: Ledger, trend: Trend) -> None:
    book.require(trend.net > 0, trend.net, "a trend factor must be above zero")


def relations(scope: Scope, trend: Trend, found: Relations) -> None:
    histories, segments = trend.claims, scope.settings.segments
    found.neighbours.append(series(trend.wages.points.values(), LINK))
    found.distinct.append({wage: year for year, wage in trend.wages.points.items()})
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
