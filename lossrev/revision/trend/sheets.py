"""The trend factor, and the study behind it."""

from lossrev.exhibits import (
    Block,
    Chart,
    Column,
    Exhibit,
    Line,
    Series,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    result_line,
    total_line,
)
from lossrev.figures import Figure
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.trend.annual import FittedSeries
from lossrev.revision.trend.calculation import Trend
from lossrev.revision.trend.claims import ClaimHistory
from lossrev.revision.trend.periods import ByPeriod


def exhibits(scope: Scope, trend: Trend) -> list[Exhibit]:
    found = [Exhibit(scope.exhibit("trend"), "Trend factor", [_factor(trend)])]
    if fitted := trend.fitted:
        lines = [
            line(study.label.capitalize(), study.used.label, study.factor)
            for study in fitted
            if study.used
        ]
        sheets = [
            Sheet(
                "Fitted trends", [Table("", ["Trend", "Fit used", "Annual factor"], lines, stub=2)]
            ),
            *(_fits(study) for study in fitted if study is not trend.wages),
            *(_claims(scope, carriers, history) for carriers, history in trend.claims.items()),
            *(_fits(study) for study in fitted if study is trend.wages),
        ]
        found.append(Exhibit(scope.exhibit("trend_study"), "Trend study", sheets))
    return found


def _lines(*figures: Figure | None) -> list[Line]:
    return [labelled(figure) for figure in figures if figure]


def _factor(trend: Trend) -> Sheet:
    measures = trend.measures.values()
    lines = [heading_line("Losses")] if trend.loss else []
    for each in measures:
        lines += _lines(*(part.factor for part in each.parts.values()), each.factor)
    lines += _lines(*(each.weight for each in measures), trend.loss)
    lines += [heading_line("Net of wages")] if trend.loss else []
    lines += _lines(trend.wage, trend.net, trend.years)
    lines += [] if trend.by_period else [labelled(trend.factor, style="result")]
    weights = Table(
        f"Losses that give the weights, {trend.weighted_on.label}",
        ["Measure", "Amount"],
        _lines(*(each.losses for each in measures)),
    )
    years = Table(
        "From each period's average accident date to that of the future policies",
        ["Period", "First day", "Years", "Weight"],
        [
            line(period.label.capitalize(), period.exposure.start, span, period.weight)
            for period, span in trend.period_years.items()
        ],
    )
    tables = [Table("", ["Item", "Factor"], lines, "lines"), weights, years]
    if trend.by_period:
        tables[2:] = [_known(trend.by_period), years, _by_period(trend, trend.by_period)]
    return Sheet("Trend factor", [table for table in tables if table.lines])


def _known(trended: ByPeriod) -> Table:
    known = {name: own.known for name, own in trended.courses.items() if own.known}
    years = sorted({year for own in known.values() for year in own})
    return Table(
        "Known changes from the year before, after which the annual trend applies",
        ["Year", *(name.capitalize() for name in known)],
        [line(str(year), *(own.get(year) for own in known.values())) for year in years],
    )


def _by_period(trend: Trend, trended: ByPeriod) -> Table:
    periods = trended.periods.values()
    rows: list[list[Figure | None]] = [[each.untrended for each in periods]]
    for measure in trend.measures:
        rows += (
            [each.shares.get(measure) for each in periods],
            [each.factors[measure] for each in periods],
        )
    rows += (
        [getattr(each, name) for each in periods]
        for name in ("payroll", "factor", "indication", "premium", "losses")
    )
    lines = [labelled(*row) for row in rows if any(row)]
    blanks = [None] * len(periods)
    lines += (line(f.label, *blanks, f) for f in (trended.indication, trended.untrended))
    lines.append(result_line(trend.factor.label, *blanks, trend.factor))
    headings = ["Item", *(period.label.capitalize() for period in trended.periods), "All"]
    return Table("Each period, trended", headings, lines, "lines")


def _fits(study: FittedSeries) -> Sheet:
    fits, used = study.fits.values(), study.used
    assert used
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
        notes=[f"Unweighted least squares. The {used.label} fit is used."],
    )
    series = [Series("Actual", "dots", list(study.points.items()))]
    for curve, fit in study.fits.items():
        if curve == used:
            series.append(Series(f"{curve.label} (used)", "line", list(fit.fitted.items())))
        elif curve.shape == used.shape:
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
