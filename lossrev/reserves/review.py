"""A reserve study as the reviewer's tools see it: what should hold in its data, and its basis."""

from collections.abc import Hashable, Mapping

from lossrev.exhibits import listed, quote
from lossrev.figures import Expr, Figure, record
from lossrev.folder.description import (
    Consecutive,
    Links,
    Neighbours,
    Numbered,
    Outline,
    Point,
    Relations,
)
from lossrev.methods.triangle import Triangle
from lossrev.reserves.development.triangles import STEP
from lossrev.reserves.flow import Study

# The factor by which a point may stand off from its neighbours without remark.
_LINK = 1.15  # one large claim moves a trust's year more than a state's
_ESTIMATE = 2.0
_VOLUME = 4.0

_MATURE = 48  # months, by which development factors are all near one


@record
class Review:
    study: Study

    def relations(self) -> Relations:
        found = Relations()
        _triangles(self.study, found)
        _years(self.study, found)
        _large_claims(self.study, found)
        _terms_as_typed(self.study, found)
        return found

    def shares(self) -> list[list[Figure]]:
        weights = self.study.ultimates.selection.weights.values()
        years = [[each[y] for each in weights if y in each] for y in self.study.periods.names]
        split = self.study.basis.split
        return [*years, [split.medical, split.indemnity, split.alae] if split else []]

    def outline(self) -> Outline:
        study = self.study
        names, ultimate, findings = study.periods.names, study.ultimate, study.findings
        terms: dict[str, Expr] = {
            f"Net ultimate losses of {names[y]}": ultimate.net[y] for y in names
        }
        terms["Payments, net of recoveries"] = study.central.net.reserves.total - ultimate.net.total
        by_year = {
            title: {**{names[year]: column[year] for year in names}, "Total": column.total}
            for title, column in (
                ("Net ultimate losses", ultimate.net),
                ("Gross ultimate losses", ultimate.gross),
            )
        }
        results = [*findings.central.values(), *findings.low.values(), *findings.high.values()]
        latest_first = study.comparison.history[-2::-1] if study.comparison else []
        priors = {f"prior.{n}.": each.label for n, each in enumerate(latest_first, 1)}
        return Outline(
            study.settings.reserve_date.day, results, study.settings.year_name, by_year,
            _basis(study), terms, numbered=[Numbered("Prior studies", "prior.", priors)],
        )  # fmt: skip


def _cells(triangle: Triangle[Figure]) -> dict[tuple[int, int], Figure]:
    return {
        (y, age): cell for age, column in triangle.columns.items() for y, cell in column.items()
    }


def _triangles(study: Study, found: Relations) -> None:
    own = [study.factors.paid, study.factors.incurred]
    peers = list(study.peers.developments) if study.peers else []
    counts = [study.frequency.counts.development] if study.frequency else []
    for development in (*own, *peers, *counts):
        triangle = development.triangle
        found.links.append(Links(list(development.links.values()), _LINK))
        grid = triangle.regular
        for year in sorted({year for column in grid.values() for year in column}):
            row = {age: column[year] for age, column in grid.items() if year in column}
            found.consecutive.append(Consecutive("age", row, STEP))
        if grid:  # the newest year has no link yet to vouch for it
            premium = study.periods.premium if any(development is d for d in own) else None
            size: Mapping[int, Figure] = premium or {}
            first = [Point(cell, over=size.get(year)) for year, cell in grid[min(grid)].items()]
            found.neighbours.append(Neighbours(first, _VOLUME))

    for paid, incurred in ([each.triangle for each in pair] for pair in (own, peers) if pair):
        _within(paid, incurred, found)
        cells = [*_cells(paid).items(), *_cells(incurred).items()]
        found.distinct.append({cell: year for (year, _), cell in cells})
    if study.frequency:
        triangles = study.frequency.triangles
        for kind in triangles.claim_types:
            _within(kind.closed, kind.reported, found)
        if triangles.closed and triangles.reported and not triangles.claim_types:
            _within(triangles.closed, triangles.reported, found)

    if study.periods.lag:
        for now, then in zip(study.losses.latest, study.losses.at_reserve_date, strict=True):
            growth = [Point(now.recorded[year], over=then.recorded[year]) for year in now.recorded]
            found.neighbours.append(Neighbours(growth, _ESTIMATE, yearly=False))


def _within(part: Triangle[Figure], whole: Triangle[Figure], found: Relations) -> None:
    wholes = _cells(whole)
    found.ceilings += [(cell, wholes[at]) for at, cell in _cells(part).items() if at in wholes]


def _years(study: Study, found: Relations) -> None:
    periods = study.periods
    for column in filter(None, (periods.payroll, periods.premium)):
        found.neighbours.append(Neighbours([Point(each) for each in column.values()], _VOLUME))
        found.consecutive.append(Consecutive("year", column))
        found.distinct.append({amount: year for year, amount in column.items()})
    selected = study.ultimates.selection.ultimate
    estimates = list(study.comparison.history[:-1]) if study.comparison else []
    for prior in estimates:
        found.consecutive.append(Consecutive("year", prior))
        found.distinct.append({amount: year for year, amount in prior.items()})
    if study.ultimates.expected:
        estimates.append(study.ultimates.expected.losses)
    for column in estimates:
        points = [Point(amount, over=selected[year]) for year, amount in column.items()]
        found.neighbours.append(Neighbours(points, _ESTIMATE, yearly=False))
    if controls := study.losses.controls:
        for used, control, _ in (controls.paid, controls.incurred):
            found.totals += [(used[year], control[year]) for year in control]


def _terms_as_typed(study: Study, found: Relations) -> None:
    """A slip in one of these goes straight to the result."""
    factors = study.factors
    late = [
        factor
        for each in filter(None, (factors.paid, factors.incurred, factors.restated))
        for age, factor in each.selected.items()
        if age >= _MATURE and factor.source
    ]
    series = [(late, _ESTIMATE)]
    for column, leeway in (study.cover.limits_factor, _ESTIMATE), (study.losses.retention, _VOLUME):
        series.append((list(column.values()) if column else [], leeway))
    for figures, leeway in series:
        found.neighbours.append(Neighbours([Point(f) for f in figures], leeway, yearly=False))


def _large_claims(study: Study, found: Relations) -> None:
    incurred, paid = study.losses.latest
    amounts: dict[Figure, Hashable] = {}
    for year, claims in incurred.claims.items():
        for serial, amount in claims.amount.items():
            so_far = paid.claims[year].amount[serial]
            found.ceilings.append((so_far, amount))
            amounts |= dict.fromkeys((so_far, amount), (year, serial))
        if study.settings.losses.triangles == "unlimited":
            found.ceilings.append((claims.amount.total, incurred.recorded[year]))
    found.distinct.append(amounts)


def _basis(study: Study) -> dict[str, str]:
    settings, net, run = study.settings, study.central.net, study.losses.run
    salvage, fund = [], []
    if run:
        past = run.received.total.value + run.receivable.total.value
        salvage.append(
            "With all other recoveries, taken off the losses before development and before the "
            f"aggregate cover: ${past:,.0f} past and {quote(run.recoverable.total).text} future"
        )
        fund.append("Past and future recoveries are among those taken off the losses")
    if net.salvage:
        salvage.append(
            "Projected on its own, and taken off after the aggregate cover: "
            f"{quote(net.salvage.ultimate.total).text} past and future"
        )
    if net.savings:
        fund.append(f"Only future savings are projected: {quote(net.savings.counted.total).text}")
    untouched = "Left as the triangles have it"
    treatments = settings.losses.incurred_large_claims, settings.losses.paid_large_claims
    treaties = study.cover.treaties
    return {
        "Salvage and subrogation": ". ".join(salvage) or untouched,
        "Second-injury fund": ". ".join(fund) or untouched,
        "Excess losses in the gross": {
            "plus_known_excess": "Only those already reported",
            "in_proportion": "Developed in proportion to the limited losses",
        }[settings.losses.unlimited_ultimate],
        "Aggregate treaties in the data": listed(treaties.names) if treaties else "None",
        "Large claims": listed(dict.fromkeys(treatments)).replace("_", " ").capitalize(),
        "Increased limits factors": "Applied" if study.cover.limits_factor else "None",
        "Case reserves": "Restated for development" if study.factors.restated else "As reported",
        "Methods": listed(sorted(settings.projection.methods)),
    }
