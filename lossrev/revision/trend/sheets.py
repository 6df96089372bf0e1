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
)
from lossrev.exhibits.referring import at, by_figure, sources
from lossrev.figures import Figure
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.trend.annual import FittedSeries
from lossrev.revision.trend.calculation import Trend
from lossrev.revision.trend.claims import ClaimHistory
from lossrev.revision.trend.inputs import Settings
from lossrev.revision.trend.periods import ByPeriod


def exhibits(scope: Scope, settings: Settings, trend: Trend) -> list[Exhibit]:
    found = [Exhibit(scope.exhibit("trend"), "Trend factor", [_factor(trend)])]
    if fitted := trend.fitted:
        lines = [
            line(study.label.capitalize(), study.used.label, study.factor)
            for study in fitted
            if study.used
        ]
        note = "An annual factor is 1 plus the average annual change of its fit."
        used = Table("", ["Trend", "Fit used", "Annual factor"], lines, stub=2, notes=[note])
        sheets = [
            Sheet("Fitted trends", [used]),
            *(_fits(study, settings) for study in fitted if study is not trend.wages),
            *(_claims(scope, settings, *each) for each in trend.claims.items()),
            *(_fits(study, settings) for study in fitted if study is trend.wages),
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
    losses = [each.losses for each in measures if each.losses]
    weights = Table(
        f"Losses that give the weights, {trend.weighted_on.label}",
        ["Measure", "Amount"],
        _lines(*losses),
        notes=[f"At present benefits, from {sources(losses)}."],
    )
    years = Table(
        "From each period's average accident date to that of the future policies",
        ["Period", "First day", "Years", "Weight"],
        [
            line(period.label.capitalize(), period.exposure.start, span, period.weight)
            for period, span in trend.period_years.items()
        ],
    )
    factors = Table("", ["Item", "Factor"], lines, "lines", footnotes=_footnotes(trend))
    tables = [factors, weights, years]
    if trend.by_period:
        tables[2:] = [_known(trend.by_period), years, _by_period(trend, trend.by_period)]
    return Sheet("Trend factor", [table for table in tables if table.lines])


def _footnotes(trend: Trend) -> dict[str, str]:
    measures = trend.measures.values()
    weighted = " + ".join(f"{at(each.factor)}[ × {at(each.weight)}]" for each in measures)
    notes: dict[Figure | None, str] = {
        trend.loss: f"= {weighted}",
        trend.wage: f"{sources([trend.wage])}." if trend.wage and trend.wages else "",
        trend.net: f"= {at(trend.loss)} / {at(trend.wage)}" if trend.loss else f"= {weighted}",
        trend.years: "The weighted average of the years below.",
        trend.factor: f"= {at(trend.net)} ^ {at(trend.years)}",
    }
    for each in measures:
        notes[each.factor] = "= " + " × ".join(at(part.factor) for part in each.parts.values())
        notes[each.weight] = "Its share of the losses below."
    return by_figure(notes)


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
    footnotes = _period_footnotes(trend, trended)
    return Table("Each period, trended", headings, lines, "lines", footnotes=footnotes)


def _period_footnotes(trend: Trend, trended: ByPeriod) -> dict[str, str]:
    own = next(iter(trended.periods.values()))
    notes: dict[Figure | None, str] = dict.fromkeys(
        own.shares.values(), "Its share of the change indicated in losses."
    )
    for name, factor in {**own.factors, "payroll": own.payroll}.items():
        notes[factor] = (
            "The known changes after the period, then the annual trend for the rest of its years."
            if factor and trended.courses[name].known
            else "The annual trend, compounded over the period's years."
        )
    losses = " + ".join(f"{at(f)}[ × {at(own.shares.get(m))}]" for m, f in own.factors.items())
    if own.payroll:
        losses = f"{f'[{losses}]' if own.shares else losses} / {at(own.payroll)}"
    notes |= {
        own.factor: f"= {losses}",
        own.indication: f"= {at(own.untrended)} × {at(own.factor)}",
        own.premium: f"The period's adjusted amount[, times {at(own.payroll)}].",
        own.losses: f"= {at(own.indication)} × {at(own.premium)}",
        trended.indication: f"The sum of {at(own.losses)} over the sum of {at(own.premium)}."
        if own.losses
        else f"The average of {at(own.indication)}, at the weights above.",
        trended.untrended: f"The average of {at(own.untrended)}, at the weights above.",
        trend.factor: f"= {at(trended.indication)} / {at(trended.untrended)}",
    }
    return by_figure(notes)


def _fits(study: FittedSeries, settings: Settings) -> Sheet:
    fits, used = study.fits.values(), study.used
    assert used
    values = Table(
        "",
        [
            "Year",
            "Actual",
            *(Column(c.shape.capitalize(), f"{c.years}-year fits") for c in study.fits),
        ],
        [
            line(str(year), point, *(fit.fitted.get(year) for fit in fits))
            for year, point in study.points.items()
        ],
    )
    is_frequency = study.label.endswith("frequency")
    base = "the average of its years"
    if is_frequency and settings.frequency_linear_base != "mean":
        base = "its fitted value for the next to last year"
    changes = Table(
        "",
        ["Fit", "Average annual change", "R squared"],
        [
            result_line(f"{curve.label}, used", fit.change, fit.r_squared)
            if curve == used
            else line(curve.label, fit.change, fit.r_squared)
            for curve, fit in study.fits.items()
        ],
        notes=[
            "Unweighted least squares, on logarithms for an exponential fit. "
            f"A linear fit's change is its slope over {base}."
        ],
    )
    series = [Series("Actual", "dots", list(study.points.items()))]
    for curve, fit in study.fits.items():
        if curve == used:
            series.append(Series(f"{curve.label} (used)", "line", list(fit.fitted.items())))
        elif curve.shape == used.shape:
            series.append(Series(curve.label, "curve", list(fit.fitted.items())))
    title = study.label.capitalize()
    chart = Chart("Actual and fitted", "Year", title, series)
    return Sheet(f"{title} trend", [values, changes, chart], _exposure(settings) * is_frequency)


def _exposure(settings: Settings) -> str:
    return f"Claims relative to {settings.exposure_base}" if settings.exposure_base else ""


def _claims(scope: Scope, settings: Settings, carriers: str, history: ClaimHistory) -> Sheet:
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
    weighted = "“All” is the average of the types, weighted by their frequencies."
    added = ". ".join(filter(None, [_exposure(settings), "“All” is the sum of the types."]))
    blocks: list[Block] = [
        Table("Average claim cost", headings, costs, notes=[weighted]),
        Table("Claim frequency", headings, frequencies, notes=[added]),
    ]
    return Sheet(f"Claims by type: {scope.name(carriers)}", blocks)
