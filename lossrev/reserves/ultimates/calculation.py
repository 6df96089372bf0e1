"""Ultimate losses within the specific retention: every method, and the selection among them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import get_args

from lossrev.figures import Expr, Figure, absolute, average, greatest, record, total, where
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.methods.bounds import ABOVE_ZERO, NOT_NEGATIVE
from lossrev.reserves.columns import Book, Column, each
from lossrev.reserves.development.calculation import Factors
from lossrev.reserves.development.links import Development
from lossrev.reserves.losses.calculation import Losses
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import LossSettings, Method, ProjectionSettings, Settings, Treatment
from lossrev.reserves.tables import WEIGHTS, filled_over, is_filled, of_years
from lossrev.reserves.topics import Topic
from lossrev.reserves.ultimates.expected import Expected, from_prior_ultimates, from_trended_payroll
from lossrev.reserves.ultimates.projection import (
    EMERGENCE_TOPIC,
    Measure,
    Projection,
    add_emergence,
    develop,
    treat_large_claims,
)


@record
class Selection:
    results: Sequence[Column]
    floored: Sequence[Column]
    weights: Mapping[str, Column]
    ultimate: Column


@record
class Ultimates:
    incurred: Projection
    paid: Projection
    expected: Expected | None
    exposure: Column | None
    basic_limit: Column | None
    selection: Selection


def project(
    book: Book,
    folder: Folder,
    settings: Settings,
    periods: Periods,
    losses: Losses,
    factors: Factors,
    priors: Sequence[Column],
) -> Ultimates:
    choices, methods = settings.projection, _needed_methods(settings.projection)
    basic_limit = _basic_limit(book, settings.losses, periods, losses.retention)

    def developed(measure: Measure, treatment: Treatment, by: Development) -> Projection:
        limited = losses.latest.paid if measure == "paid" else losses.latest.incurred
        base = treat_large_claims(book, measure, treatment, limited, losses.terms, basic_limit)
        return develop(book, base, periods, by)

    incurred = developed(
        "incurred", settings.losses.incurred_large_claims, factors.central_incurred
    )
    paid = developed("paid", settings.losses.paid_large_claims, factors.paid)

    expected = None
    if users := [method for method in methods if method.endswith(("ferguson", "benktander"))]:
        if choices.expected == "trended_payroll":
            results = [incurred.development, paid.development]
            expected = from_trended_payroll(book, folder, periods, results)
        else:
            first = "incurred" if any(user.startswith("incurred") for user in users) else "paid"
            part = book.on(EMERGENCE_TOPIC[first])
            expected = from_prior_ultimates(part, periods, priors[0] if priors else {})
        book.ledger.hold(NOT_NEGATIVE, *expected.losses.values())
    exposure = _cape_cod_exposure(folder, choices, periods)
    incurred, paid = (
        add_emergence(book, projection, methods, expected.losses if expected else None, exposure)
        for projection in (incurred, paid)
    )
    selection = _select(book, folder, choices, "central", incurred, paid, {})
    for year in periods.unfinished:
        _warn_of_later_accidents(periods.names[year], selection.ultimate[year])
    return Ultimates(
        incurred=incurred,
        paid=paid,
        expected=expected,
        exposure=exposure,
        basic_limit=basic_limit,
        selection=selection,
    )


def _basic_limit(
    book: Book, settings: LossSettings, periods: Periods, retention: Column | None
) -> Column | None:
    if "set_to_basic_limit" not in (settings.incurred_large_claims, settings.paid_large_claims):
        return None
    years, given = book.within("years", topic=Topic.SUMMARY), periods.given("basic_limit")
    limits = years.dollars("basic_limit", "Basic limit", given, foot=False)
    book.ledger.hold(ABOVE_ZERO, *limits.values())
    if retention and not is_filled(periods.table, "limits_factor"):
        for year, limit in limits.items():
            remark = (
                f"{limit.id} is below the retention, and data/years.csv has no limits_factor: "
                "the losses between the two are left out of the ultimate."
            )
            limit.flag(limit < retention[year], remark, warns=True)
    return limits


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


def _warn_of_later_accidents(year: str, ultimate: Figure) -> None:
    """The methods project a whole year. The warning stands until another amount is selected."""
    remark = (
        f"{year} had not ended at the reserve date, so its projection takes in later accidents. "
        f"Select the part that had occurred as {ultimate.id}, or give the year's months in "
        "data/years.csv if it closed early."
    )
    ultimate.flag(absolute(ultimate - ultimate.formula) < 1, remark, warns=True)


def reproject(
    book: Book,
    folder: Folder,
    choices: ProjectionSettings,
    end: str,
    periods: Periods,
    factors: Factors,
    central: Ultimates,
) -> Ultimates:
    """The incurred methods again: on factors not restated, and on the end's own expected losses."""
    expected = None
    if central.expected:
        entries = filled_over(periods.table, f"{end}_expected", central.expected.losses)
        expected = book.within("expected").dollars("losses", "Expected losses", entries)
        NOT_NEGATIVE.warn(*expected.values())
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
    book = book.within("selection", topic=Topic.SELECTION)
    results, reported = incurred.results | paid.results, incurred.base.losses
    used, floored = {str(method): results[method] for method in choices.methods}, []
    for method, result in used.items():
        if method in paid.results and choices.paid_floor != "none":
            if choices.paid_floor == "incurred_losses":
                raised = each(greatest, result, reported)
            else:
                raised = each(_unless_below, result, reported, results[_incurred_form(method)])
            used[method] = book.dollars(method, f"{result.label}, floored", raised)
            floored.append(used[method])

    weights = _weights(book, folder, estimate, used, inherited)

    def indicated(year: int) -> Expr:
        if any(year in column for column in weights.values()):
            return total(used[method][year] * weights[method][year] for method in used)
        return average(result[year] for result in used.values())

    averages = {year: indicated(year) for year in book.rows}
    blended = len(used) > 1 or bool(weights)  # one method alone is rounded already
    ultimate = book.dollars("ultimate", "Selected ultimate", averages, carried=blended)
    for column in (*results.values(), ultimate):
        NOT_NEGATIVE.warn(*column.values())
    return Selection(
        results=[results[method] for method in used],
        floored=floored,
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
    for year, row in rows.items():
        for method in get_args(Method):
            if row.has(method) and method not in results:
                folder.problems.add(row.at(method), "this method is not among projection.methods")
        book.ledger.require_whole([column[year] for column in weights.values()], "the weights")
    return weights
