"""Claim frequency and severity by year, built up from the types of claim."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lossrev.figures import Figure, Ledger, Missing, record, total, unknown, weighted_average
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.years import years_through
from lossrev.revision.trend.inputs import CLAIMS, Settings
from lossrev.tables import Table


@record
class Claims:
    """One year of one measure."""

    frequencies: Mapping[str, Figure]  # by claim type
    costs: Mapping[str, Figure]
    frequency: Figure
    severity: Figure


ClaimHistory = Mapping[str, Mapping[int, Claims]]  # by measure, then year


def claim_histories(
    book: Ledger, scope: Scope, settings: Settings, measures: Sequence[str], longest: int
) -> Mapping[str, ClaimHistory]:
    """By set of carriers. The set that is fitted has at least `longest` years."""
    table, fitted, latest = (
        scope.table(CLAIMS, needed=True),
        settings.carriers,
        settings.latest_year,
    )
    assert fitted and latest
    by_carriers = table.by("carriers")
    if by_carriers and fitted not in by_carriers:
        cause = f"{unknown('carriers', fitted, by_carriers)} (see {table.file})"
        book.problems.add(settings.at("carriers"), cause)
        table = replace(table, broken=True)  # their rows are not asked for as well
    histories = {}
    for carriers in dict.fromkeys([fitted, *by_carriers]):
        rows = table.where(carriers=carriers)
        years = years_through(
            rows, latest, "trend.latest_year", longest if carriers == fitted else 1
        )
        part = book.within(f"claims.{carriers}", scope.name(carriers))
        histories[carriers] = {
            measure: _measure(part, scope, rows.where(measure=measure).needed(), measure, years)
            for measure in measures
        }
    return histories


def _measure(
    book: Ledger, scope: Scope, rows: Table, measure: str, years: range
) -> Mapping[int, Claims]:
    found = {}
    for year in years:
        part = book.within(f"{year}.{measure}", f"{measure}, {year}")
        frequencies, costs = {}, {}
        for kind in rows.by("claim_type"):
            row, own = rows.one(year=year, claim_type=kind), part.within(kind, scope.name(kind))
            frequencies[kind] = own.input(row["frequency"])
            costs[kind] = own.input(row["average_cost"])
        pairs = list(zip(costs.values(), frequencies.values(), strict=True))
        frequency = part.number(
            "frequency", "Claim frequency", total(frequencies.values() or [Missing()]), places=2
        )
        severity = part.dollars(
            "severity", "Average claim cost", weighted_average(pairs) if pairs else Missing()
        )
        found[year] = Claims(
            frequencies=frequencies, costs=costs, frequency=frequency, severity=severity
        )
    return found
