"""The trend factor, and the study behind it."""

from lossrev.exhibits import (
    Block,
    Chart,
    Column,
    Exhibit,
    Series,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    total_line,
)
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.trend.calculation import FittedSeries, Trend
from lossrev.revision.trend.claims import ClaimHistory


def exhibits(scope: Scope, trend: Trend) -> list[Exhibit]:
    costs = [each.severity for each in trend.measures.values()]
    frequencies = [each.frequency for each in trend.measures.values()]
    chosen = Table(
        "",
        ["Trend", "Fit used", "Annual factor"],
        [
            line(study.label.capitalize(), study.used.label, study.factor)
            for study in (*costs, *frequencies, trend.wages)
        ],
        stub=2,
    )
    sheets = [
        Sheet("Fitted trends", [chosen]),
        *map(_fits, costs),
        *map(_fits, frequencies),
        *(_claims(scope, carriers, history) for carriers, history in trend.claims.items()),
        _fits(trend.wages),
    ]
    return [
        Exhibit(scope.exhibit("trend"), "Trend factor", [_factor(trend)]),
        Exhibit(scope.exhibit("trend_study"), "Trend study", sheets),
    ]


def _factor(trend: Trend) -> Sheet:
    lines = [heading_line("Losses")]
    for each in trend.measures.values():
        lines += map(labelled, (each.severity.factor, each.frequency.factor, each.factor))
    lines += (labelled(each.weight) for each in trend.measures.values())
    lines += [labelled(trend.loss), heading_line("Net of wages")]
    lines += map(labelled, (trend.wage, trend.net, trend.years))
    lines.append(labelled(trend.factor, style="result"))
    weights = Table(
        f"Losses that give the weights, {trend.weighted_on.label}",
        ["Measure", "Amount"],
        [labelled(each.losses) for each in trend.measures.values()],
    )
    years = Table(
        "From each period's average accident date to that of the future policies",
        ["Period", "First day", "Years", "Weight"],
        [
            line(period.label.capitalize(), period.exposure.start, span, period.weight)
            for period, span in trend.period_years.items()
        ],
    )
    return Sheet("Trend factor", [Table("", ["Item", "Factor"], lines, "lines"), weights, years])


def _fits(study: FittedSeries) -> Sheet:
    fits = study.fits.values()
    table = Table(
        "",
        ["Year", "Actual", *(Column(c.shape.capitalize(), f"{c.years} years") for c in study.fits)],
        [
            *(
                line(str(year), point, *(fit.fitted.get(year) for fit in fits))
                for year, point in study.points.items()
            ),
            total_line("Average annual change", None, *(fit.change for fit in fits)),
            line("R squared", None, *(fit.r_squared for fit in fits)),
        ],
        notes=[f"Unweighted least squares. The {study.used.label} fit is used."],
    )
    series = [Series("Actual", "dots", list(study.points.items()))]
    for curve, fit in study.fits.items():
        if curve == study.used:
            series.append(Series(f"{curve.label} (used)", "line", list(fit.fitted.items())))
        elif curve.shape == study.used.shape:
            series.append(Series(curve.label, "curve", list(fit.fitted.items())))
    title = study.label.capitalize()
    return Sheet(f"{title} trend", [table, Chart(f"{title} and its fits", "Year", title, series)])


def _claims(scope: Scope, carriers: str, history: ClaimHistory) -> Sheet:
    headings: list[str | Column] = ["Year"]
    for measure, years in history.items():
        kinds = next(iter(years.values())).costs
        headings += (
            Column(name, measure.capitalize()) for name in (*map(scope.name, kinds), "All")
        )
    costs, frequencies = [], []
    for year in next(iter(history.values())):
        own = [years[year] for years in history.values()]
        costs.append(line(str(year), *(f for c in own for f in (*c.costs.values(), c.severity))))
        frequencies.append(
            line(str(year), *(f for c in own for f in (*c.frequencies.values(), c.frequency)))
        )
    blocks: list[Block] = [
        Table(
            "Average claim cost", headings, costs, notes=["All = the costs weighted by frequency."]
        ),
        Table("Claim frequency", headings, frequencies, notes=["All = the sum of the types."]),
    ]
    return Sheet(f"Claim cost and frequency: {scope.name(carriers)}", blocks)
