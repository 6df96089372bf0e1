"""A revision as the reviewer's tools see it: which of its data should agree, and which differ."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import TYPE_CHECKING

from lossrev.figures import Figure, record
from lossrev.folder.description import (
    Blend,
    Choice,
    Consecutive,
    Links,
    Neighbours,
    Numbered,
    Outline,
    Point,
    Relations,
    Twins,
)
from lossrev.revision.development import Pattern
from lossrev.revision.development_data import Key
from lossrev.revision.settings import MEASURES

if TYPE_CHECKING:
    from lossrev.revision.flow import Revision

# The factor by which a point may stand off from its neighbours without remark.
_LINK = 1.06
_SAME_AMOUNT = 1.02
_TAIL_LOAD = 1.05
_STEADY = 1.15  # statewide averages
_VOLUME = 1.5
_THIN = 4.0  # a class, a small group or a rare injury


@record
class Review:
    revision: Revision

    def relations(self) -> Relations:
        found = Relations()
        for describe in (_development, _experience, _history, _trend, _expense, _groups, _classes):
            describe(self.revision, found)
        return found

    def shares(self) -> list[list[Figure]]:
        experiences = self.revision.experiences
        pools = [[pool.weight for pool in each.pools.values()] for each in experiences.values()]
        return [[period.weight for period in experiences], *pools]

    def outline(self) -> Outline:
        summary, assessment = self.revision.summary, self.revision.assessment
        results = [
            *summary.periods.values(),
            summary.experience,
            summary.trend,
            summary.legislation,
            summary.indicated_change,
            summary.catastrophe,
            summary.total_change,
            assessment.whole.of_premium if assessment else None,
        ]
        valuation = self.revision.scope.settings.valuation.day
        return Outline(
            valuation,
            list(filter(None, results)),
            factors=_factors(self.revision),
            numbered=_numbered(self.revision),
        )


def _numbered(revision: Revision) -> list[Numbered]:
    found = []
    for measure, levels in revision.levels.items():
        changes = levels.history.changes
        reach = tuple((c.in_force is None, c.in_force is c.factor) for c in changes)
        title, prefix = f"Changes of {measure} level", f"on_level.{measure}."
        found.append(Numbered.by(title, prefix, (change.date for change in changes), reach))
    dates = [each.change.date for each in revision.benefits.changes] if revision.benefits else []
    ratios = [row.ratio for row in revision.wage_table.rows] if revision.wage_table else []
    pools = {name: frozenset(own) for name, own in revision.scope.settings.pools.items()}
    return [
        *found,
        Numbered("Pools", "experience.", {}, frozenset(pools.items())),
        Numbered.by("Benefit changes", "benefits.", dates),
        Numbered.by("Rows of the wage table", "wage_table.", ratios),
    ]


def _factors(revision: Revision) -> dict[str, list[Figure]]:
    """Everything that the total change is worked out from, in the order of the exhibits."""
    found: dict[str, list[Figure]] = {}
    amounts, weights = [], []
    for period, experience in revision.experiences.items():
        pools = experience.pools.values()
        own = [a for s in experience.segments.values() for a in s.amounts.items()]
        found[f"Reported premium and losses, now of {period.label}"] = [a.reported for _, a in own]
        amounts += own
        weights += [period.weight, *(pool.weight for pool in pools)]
    summary, provision = revision.summary, revision.catastrophe
    found |= {
        "Premium on-level factors": [a.on_level for m, a in amounts if m == "premium"],
        "Benefit on-level factors": [a.on_level for m, a in amounts if m != "premium"],
        "Development to ultimate": [a.to_ultimate for _, a in amounts if a.to_ultimate],
        "Loss adjustment expense": [revision.expense.factor],
        "Weights of the periods and pools": weights,
        "Trend": [summary.trend],
        "Legislation": [summary.legislation],
    }
    if provision and summary.catastrophe:
        found["Catastrophe provision"] = [summary.catastrophe, provision.other_weight]
    return found


def _series(figures: Iterable[Figure], leeway: float) -> Neighbours:
    return Neighbours([Point(figure) for figure in figures], leeway)


def _development(revision: Revision, found: Relations) -> None:
    amounts: dict[Figure, Hashable] = {}
    for pattern in revision.development.values():
        steps = pattern.steps
        links = [
            {y: s.link.ratio for y, s in by_year.items() if s.link} for by_year in steps.values()
        ]
        found.links.append(Links(links, _LINK))
        if not pattern.triangle:
            chained = [
                (step.later, following[year].earlier)
                for by_year, following in pairwise(steps.values())
                for year, step in by_year.items()
                if year in following
            ]
            pairs = [(later, earlier) for later, earlier in chained if later and earlier]
            found.twins.append(Twins(pairs, _SAME_AMOUNT, loose=True))
        for by_year in steps.values():
            for year, step in by_year.items():
                for amount in filter(None, (step.earlier, step.later)):
                    amounts[amount] = pattern.key, year
        for year, row in pattern.triangle.items():  # the latest year is in no link
            amounts |= dict.fromkeys(row.values(), (pattern.key, year))
        _tail(pattern, amounts, found)
        found.choices += [
            Choice(
                f"Leaving out the link of {each.year} from report {each.report}",
                each.reason,
                each.source,
                pattern.factor_at(each.report),
            )
            for each in pattern.settings.exclude
        ]
    found.distinct.append(amounts)


def _tail(pattern: Pattern, amounts: dict[Figure, Hashable], found: Relations) -> None:
    if not pattern.tail_study:
        return
    windows = pattern.tail_study.windows
    years = [year for window in windows for year in window.years]
    for each in years:
        subject = pattern.key, each.year
        amounts |= dict.fromkeys((each.case, each.total, each.older_change), subject)
    loads = [Point(each.total, over=each.case) for each in years]
    found.neighbours.append(Neighbours(loads, _TAIL_LOAD, yearly=False))
    pairs = [
        (first.case, second.case)
        for window, following in pairwise(windows)
        for first in window.years
        for second in following.years
        if first.year == second.year
    ]
    found.twins.append(Twins(pairs, _SAME_AMOUNT))


def _experience(revision: Revision, found: Relations) -> None:
    """The periods' own amounts matter most, and the development data can vouch for them."""
    ratios: dict[str, list[Point]] = {measure: [] for measure in MEASURES}
    amounts: dict[Figure, Hashable] = {}
    for period, experience in revision.experiences.items():
        year = period.settings.year
        for name, segment in experience.segments.items():
            for measure, each in segment.amounts.items():
                premium = segment.premium.standard if segment.premium else None
                own = premium if measure == "premium" else each.reported
                amounts[own or each.reported] = period.settings.basis, year, name, measure
                if each.ratio:
                    ratios[measure].append(Point(each.ratio))
                pattern = revision.development.get(Key(period.settings.basis, name, measure))
                if own and pattern:
                    column = _at_report(pattern, period.report)
                    if year in column:
                        found.twins.append(Twins([(column[year], own)], _STEADY))
                    else:
                        found.neighbours.append(_series([*column.values(), own], _VOLUME))
    found.neighbours += [Neighbours(points, _THIN, yearly=False) for points in ratios.values()]
    found.distinct.append(amounts)


def _at_report(pattern: Pattern, report: int) -> dict[int, Figure]:
    reached = {y: step.later for y, step in pattern.steps.get(report - 1, {}).items() if step.later}
    left = {y: step.earlier for y, step in pattern.steps.get(report, {}).items() if step.earlier}
    return dict(sorted((reached | left).items()))


def _history(revision: Revision, found: Relations) -> None:
    for by_year in revision.history.values():
        # A calendar year's row holds changes, which no such rule binds.
        years = {int(year): each for year, each in by_year.items() if year.isdecimal()}
        found.consecutive.append(
            Consecutive("year", {y: each.standard_premium for y, each in years.items()})
        )
        found.ceilings += [
            (each.losses[measure, "paid"], each.losses[measure, "incurred"])
            for each in years.values()
            for measure in MEASURES
        ]
        found.distinct.append(
            {
                amount: year
                for year, each in years.items()
                for amount in (each.standard_premium, each.net_premium, *each.losses.values())
            }
        )


def _trend(revision: Revision, found: Relations) -> None:
    histories, segments = revision.trend.claims, revision.scope.settings.segments
    found.neighbours.append(_series(revision.trend.wages.points.values(), _LINK))
    found.distinct.append({wage: year for year, wage in revision.trend.wages.points.items()})
    for history in histories.values():
        for years in history.values():
            every = list(years.values())
            found.neighbours.append(_series((each.severity for each in every), _STEADY))
            found.neighbours.append(_series((each.frequency for each in every), _STEADY))
            for kind in every[0].costs:
                found.neighbours.append(_series((each.costs[kind] for each in every), _THIN))
                found.neighbours.append(_series((e.frequencies[kind] for e in every), _THIN))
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


def _expense(revision: Revision, found: Relations) -> None:
    for defense in revision.expense.defense.values():
        years = defense.years
        found.neighbours.append(_series((each.ratio for each in years.values()), _VOLUME))
        found.distinct.append({a: y for y, e in years.items() for a in (e.paid, e.losses)})
    adjusting = revision.expense.adjusting_years
    found.neighbours.append(_series((each.ratio for each in adjusting.values()), _VOLUME))
    found.distinct.append({a: y for y, e in adjusting.items() for a in (e.expense, e.losses)})


def _groups(revision: Revision, found: Relations) -> None:
    amounts: dict[Figure, Hashable] = {}
    for name, group in revision.groups.groups.items() if revision.groups else ():
        rows = {y: (v.premium, v.losses, v.claims) for y, v in group.experience.years.items()}
        found.neighbours += [_series(column, _THIN) for column in zip(*rows.values(), strict=True)]
        amounts |= {amount: (name, year) for year, row in rows.items() for amount in row}
    found.distinct.append(amounts)


def _classes(revision: Revision, found: Relations) -> None:
    rated = revision.classes.pure_premiums if revision.classes else None
    amounts: dict[Figure, Hashable] = {}
    for experience in (each.experience for each in (rated.classes if rated else ())):
        found.neighbours.append(_series((y.payroll for y in experience.years.values()), _THIN))
        for year, row in experience.years.items():
            amounts |= dict.fromkeys((row.payroll, *row.losses.values()), (experience.code, year))
        for year, risks in experience.self_rated.items():
            found.ceilings.append((risks.payroll, experience.years[year].payroll))
    found.distinct.append(amounts)
