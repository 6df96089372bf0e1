"""The charts of a study. Every point is a figure."""

from collections.abc import Mapping
from typing import Literal

from lossrev.exhibits import Chart, Series
from lossrev.figures import Figure
from lossrev.reserves.columns import Column
from lossrev.reserves.development.links import Development
from lossrev.reserves.flow import Study
from lossrev.reserves.history.profitability import Profitability

_RECENT_YEARS = 6


def _series(
    study: Study, name: str, style: Literal["dots", "bars", "stack"], by_year: Mapping[int, Figure]
) -> Series:
    return Series(name, style, [(study.periods.names[year], by_year[year]) for year in by_year])


def _by_year(study: Study, title: str, *series: Series) -> Chart:
    return Chart(title, study.settings.year_name, "Dollars", [s for s in series if s.points])


def layers(study: Study) -> Chart:
    """A treaty over several years has no retention of its own for any one of them."""
    limited, treaties = study.central.position.limited, study.cover.treaties
    retentions = {
        treaties.years[treaty][0]: attachment
        for treaty, attachment in (treaties.attachment.items() if treaties else ())
        if treaties and not treaties.is_shared(treaty)
    }
    series = [
        _series(study, "Paid", "stack", limited.known.paid),
        _series(study, "Case reserves", "stack", limited.known.case),
        _series(study, "IBNR", "stack", limited.ibnr),
        _series(study, "Aggregate retention", "dots", retentions),
    ]
    if treaties and treaties.paid.limited:
        retained = study.central.position.retained.ultimate
        series.append(_series(study, "Retained after aggregate cover", "dots", retained))
    return _by_year(study, "Ultimate losses within the specific retention", *series)


def development(study: Study) -> Chart:
    both = {"Paid": study.factors.paid, "Incurred": study.factors.central_incurred}
    series = [Series(name, "line", list(found.to_ultimate.items())) for name, found in both.items()]
    return Chart("Development still to come", "Age in months", "Factor to ultimate", series)


def growth(study: Study, found: Development) -> Chart:
    """The latest years that have a history, each as a line."""
    grid = found.triangle.columns
    points = {
        name: [(age, column[year]) for age, column in grid.items() if year in column]
        for year, name in study.periods.names.items()
    }
    series = [Series(name, "line", line) for name, line in points.items() if len(line) > 1]
    title = f"{found.triangle.label} as they have grown"
    return Chart(title, "Age in months", "Dollars", series[-_RECENT_YEARS:])


def methods(study: Study) -> Chart:
    selection = study.ultimates.selection
    results = [_series(study, result.label, "dots", result) for result in selection.results]
    selected = _series(study, "Selected", "bars", selection.ultimate)
    return _by_year(study, "Ultimate losses by each method", selected, *results)


def payout(study: Study) -> Chart:
    def bars(name: str, due: Column) -> Series:
        return Series(name, "bars", [(str(study.periods.last_year_end + n), due[n]) for n in due])

    central, series = study.central, []
    if central.payout:
        series.append(bars("Payments", central.payout.net.all_years))
    if central.discounted_payments:
        series.append(bars("Present value", central.discounted_payments.values.all_years))
    return Chart("Payout of the reserves", "Year ending in", "Dollars", series)


def then_and_now(study: Study, prior: Column) -> Chart:
    then = _series(study, "Prior study", "bars", prior)
    now = _series(study, "This study", "bars", study.ultimate.compared)
    return _by_year(study, "Ultimate losses, then and now", then, now)


def premium_and_costs(study: Study, profit: Profitability) -> Chart:
    return _by_year(
        study,
        "Premium against losses and expenses",
        _series(study, "Ultimate losses", "stack", study.ultimate.net),
        _series(study, "Expenses", "stack", profit.expenses),
        _series(study, "Premium", "dots", study.periods.premium or {}),
    )
