"""Ultimate losses within the specific retention, on the exhibit `selection`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lossrev.figures import Expr, Ledger, average, greatest, record, total, where
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.reserves.cells import filled_over, where_filled
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.links import Development
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.losses.inputs import Treatment
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import AMOUNT, of_years
from lossrev.reserves.ultimates.expected import Expected, from_prior_ultimates, from_trended_payroll
from lossrev.reserves.ultimates.inputs import PRIOR_ULTIMATES, WEIGHTS, ProjectionSettings, Settings
from lossrev.reserves.ultimates.projection import (
    Measure,
    Projection,
    add_emergence,
    develop,
    treat_large_claims,
)


@record
class Selection:
    results: Sequence[Column]
    used: Sequence[Column]  # each result, or what is averaged in its place
    floored: Sequence[Column]
    floor: Column  # incurred losses
    fallbacks: Sequence[Column]  # for each floored result, what replaces it below the floor
    weights: Mapping[str, Column]
    ultimate: Column


@record
class Ultimates:
    settings: ProjectionSettings
    priors: Sequence[Column]  # earlier studies' ultimates, the latest first
    incurred: Projection
    paid: Projection
    expected: Expected | None
    exposure: Column | None
    basic_limit: Column | None
    selection: Selection

    @property
    def uses_incurred_factors(self) -> bool:
        by_method = any(name.startswith("incurred") for name in _needed_methods(self.settings))
        return by_method or bool(self.expected and self.expected.trended)


def calculate(
    book: Ledger,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    development: Factors,
    losses: Losses,
) -> Ultimates:
    years, choices, treatments = periods.by_year(book), settings.projection, losses.settings
    methods = _needed_methods(choices)
    priors = _prior_ultimates(years, folder)
    basic_limit = None
    if "set_to_basic_limit" in (treatments.incurred_large_claims, treatments.paid_large_claims):
        basic_limit = years.within("years", exhibit="summary").input(
            periods.table, "basic_limit", foot=False
        )

    def developed(measure: Measure, treatment: Treatment, by: Development) -> Projection:
        limited = losses.latest.paid if measure == "paid" else losses.latest.incurred
        base = treat_large_claims(years, measure, treatment, limited, losses.terms, basic_limit)
        return develop(years, base, periods, by)

    incurred = developed("incurred", treatments.incurred_large_claims, development.central_incurred)
    paid = developed("paid", treatments.paid_large_claims, development.paid)

    expected = None
    if users := [method for method in methods if method.endswith(("ferguson", "benktander"))]:
        if choices.expected == "trended_payroll":
            results = [incurred.development, paid.development]
            expected = from_trended_payroll(years, folder, periods, results)
        else:
            first = "incurred" if any(user.startswith("incurred") for user in users) else "paid"
            part = years.on(f"{first}_emergence")
            expected = from_prior_ultimates(part, periods, priors[0] if priors else {})
    exposure = _cape_cod_exposure(folder, choices, periods)
    incurred, paid = (
        add_emergence(years, projection, methods, expected.losses if expected else None, exposure)
        for projection in (incurred, paid)
    )
    selection = _select(years, folder, choices, "central", incurred, paid, {})
    return Ultimates(
        settings=choices,
        priors=priors,
        incurred=incurred,
        paid=paid,
        expected=expected,
        exposure=exposure,
        basic_limit=basic_limit,
        selection=selection,
    )


def _prior_ultimates(book: Book, folder: Folder) -> list[Column]:
    """On the exhibit `comparison`. The latest study's ids are prior.1, and so on back."""
    studies = of_years(folder, PRIOR_ULTIMATES, book.rows).by("as_of")
    return [
        book.within(f"prior.{number}", exhibit="comparison").dollars(
            "ultimate",
            f"Ultimate at {day:%b} {day.day}, {day.year}",
            where_filled(studies[day], "ultimate"),
        )
        for number, day in enumerate(sorted(studies, reverse=True), 1)
    ]


def _cape_cod_exposure(
    folder: Folder, choices: ProjectionSettings, periods: Periods
) -> Column | None:
    if not any(method.endswith("cape_cod") for method in choices.methods):
        return None
    exposure = periods.premium if choices.cape_cod_exposure == "premium" else periods.payroll
    if len(exposure or ()) < len(periods.names):
        cause = f"Cape Cod needs {choices.cape_cod_exposure} for every year in data/years.csv"
        folder.problems.add(choices.at("methods"), cause)
        folder.problems.raise_any()
    return exposure


def reproject(
    book: Book,
    folder: Folder,
    end: str,
    periods: Periods,
    factors: Factors,
    central: Ultimates,
) -> Ultimates:
    """The incurred methods again: on factors not restated, and on the end's own expected losses."""
    choices, expected = central.settings, None
    if central.expected:
        entries = filled_over(periods.table, f"{end}_expected", central.expected.losses)
        expected = book.within("expected").dollars("losses", "Expected losses", entries, AMOUNT)
    incurred = develop(book, central.incurred.base, periods, factors.incurred)
    incurred = add_emergence(book, incurred, _needed_methods(choices), expected, central.exposure)
    weights = central.selection.weights
    selection = _select(book, folder, choices, end, incurred, central.paid, weights)
    return replace(central, incurred=incurred, selection=selection)


def _incurred_form(method: str) -> str:
    return method.replace("paid_", "incurred_")


def _needed_methods(choices: ProjectionSettings) -> list[str]:
    twins = map(_incurred_form, choices.methods) if choices.paid_floor == "incurred_method" else ()
    return [*choices.methods, *twins]


def _select(
    book: Book,
    folder: Folder,
    choices: ProjectionSettings,
    estimate: str,
    incurred: Projection,
    paid: Projection,
    inherited: Mapping[str, Column],
) -> Selection:
    """The weighted average of the methods. A year with no weights takes the plain average."""
    book = book.within("selection", exhibit="selection")
    results, reported = incurred.results | paid.results, incurred.base.losses
    used, floored = {str(method): results[method] for method in choices.methods}, []
    fallbacks = []
    for method, result in used.items():
        if method in paid.results and choices.paid_floor != "none":
            if choices.paid_floor == "incurred_losses":
                fallback = reported
                raised = each(greatest, result, fallback)
            else:
                fallback = results[_incurred_form(method)]
                raised = each(_unless_below, result, reported, fallback)
            used[method] = book.dollars(method, f"{result.label}, as used", raised)
            floored.append(used[method])
            fallbacks.append(fallback)

    weights = _weights(book, folder, estimate, used, inherited)

    def indicated(year: int) -> Expr:
        if any(year in column for column in weights.values()):
            return total(used[method][year] * weights[method][year] for method in used)
        return average(result[year] for result in used.values())

    averages = {year: indicated(year) for year in book.rows}
    blended = len(used) > 1 or bool(weights)  # one method alone is rounded already
    ultimate = book.dollars("ultimate", "Selected ultimate", averages, AMOUNT, carried=blended)
    return Selection(
        results=[results[method] for method in used],
        used=list(used.values()),
        floored=floored,
        floor=reported,
        fallbacks=fallbacks,
        weights=weights,
        ultimate=ultimate,
    )


def _unless_below(result: Expr, reported: Expr, instead: Expr) -> Expr:
    return where(result < reported, instead, result)


def _weights(
    book: Book,
    folder: Folder,
    estimate: str,
    results: Mapping[str, Column],
    inherited: Mapping[str, Column],
) -> dict[str, Column]:
    table = of_years(folder, WEIGHTS, book.rows).where(estimate=estimate)
    rows = {row.whole("origin"): row for row in table}
    if not (rows or inherited):
        return {}
    weights = {}
    for method, result in results.items():
        entries: dict[int, Entry] = dict(inherited.get(method, {}))
        entries.update({year: row[method] for year, row in rows.items()})
        label = f"Weight to {result.label[0].lower()}{result.label[1:]}"
        weights[method] = book.factors(f"{method}_weight", label, dict(sorted(entries.items())))
    return weights
