"""Industry group differentials (Exhibit I): each group's loss ratio against the state's."""

from collections.abc import Mapping

from lossrev.figures import Figure, Ledger, record, total, weighted_average
from lossrev.methods.bounds import FACTOR
from lossrev.methods.credibility import credibility, credibility_weighted
from lossrev.revision.groups.exponent import exponent
from lossrev.revision.groups.inputs import GROUP_EXPERIENCE, GROUPS, Settings
from lossrev.revision.groups.wage_adjustment import WageAdjustment, wage_adjustment
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.years import latest_years, refuse_later
from lossrev.revision.trend.calculation import Trend
from lossrev.tables import Table


@record
class Volume:
    premium: Figure
    losses: Figure
    claims: Figure


@record
class GroupExperience:
    years: Mapping[int, Volume]
    whole: Volume
    loss_ratio: Figure


@record
class Group:
    experience: GroupExperience
    credibility: Figure
    weighted_ratio: Figure
    indicated: Figure
    differential: Figure


@record
class Groups:
    groups: Mapping[str, Group]
    statewide: GroupExperience
    exponent: Figure
    weighted_ratio: Figure
    wages: WageAdjustment | None


def calculate(book: Ledger, scope: Scope, settings: Settings, trend: Trend) -> Groups | None:
    book = book.within("groups")
    listed = scope.table(GROUPS).needed()
    parts = {name: book.within(name, scope.name(name)) for name in listed.by("group")}
    if not parts:
        return None
    rows = scope.table(GROUP_EXPERIENCE).allow("group", parts)
    refuse_later(rows, settings.latest_year, "groups.latest_year")
    own = {name: _reported(parts[name], rows.where(group=name), settings) for name in parts}
    state = book.within("statewide", "all groups")
    statewide = _experience(
        state,
        {
            year: _sum(state.within(year, str(year)), [each.years[year] for each in own.values()])
            for year in latest_years(settings.latest_year, settings.years)
        },
    )

    power = exponent(book, settings.credibility_exponent)
    weights, ratios = {}, {}
    for name, each in own.items():
        weights[name] = parts[name].factor(
            "credibility",
            "Credibility",
            credibility(each.whole.claims, statewide.whole.claims, power),
        )
        ratios[name] = parts[name].factor(
            "weighted_ratio",
            "Credibility-weighted loss ratio",
            credibility_weighted(weights[name], each.loss_ratio, statewide.loss_ratio),
        )
    mean = state.factor(
        "weighted_ratio",
        "Credibility-weighted loss ratio",
        weighted_average((ratios[name], each.whole.premium) for name, each in own.items()),
    )

    wages = wage_adjustment(state, scope, parts, listed, settings, trend)
    groups = {}
    for name, part in parts.items():
        indicated = part.factor("indicated", "Indicated differential", ratios[name] / mean)
        final = indicated * (wages.groups[name].adjustment if wages else None)
        differential = part.factor("differential", "Final differential", final, FACTOR, places=4)
        groups[name] = Group(
            experience=own[name],
            credibility=weights[name],
            weighted_ratio=ratios[name],
            indicated=indicated,
            differential=differential,
        )
    return Groups(
        groups=groups, statewide=statewide, exponent=power, weighted_ratio=mean, wages=wages
    )


def _reported(book: Ledger, rows: Table, settings: Settings) -> GroupExperience:
    years = {}
    for year in latest_years(settings.latest_year, settings.years):
        part, row = book.within(year, str(year)), rows.one(year=year)
        years[year] = Volume(
            premium=part.input(row["premium"]),
            losses=part.input(row["losses"]),
            claims=part.input(row["claims"]),
        )
    return _experience(book, years)


def _experience(book: Ledger, years: Mapping[int, Volume]) -> GroupExperience:
    whole = _sum(book, list(years.values()))
    ratio = book.factor("loss_ratio", "Loss ratio", whole.losses / whole.premium)
    return GroupExperience(years=years, whole=whole, loss_ratio=ratio)


def _sum(book: Ledger, volumes: list[Volume]) -> Volume:
    return Volume(
        premium=book.dollars(
            "premium", "Premium at present level", total(v.premium for v in volumes)
        ),
        losses=book.dollars("losses", "Losses at present level", total(v.losses for v in volumes)),
        claims=book.number("claims", "Compensable claims", total(v.claims for v in volumes)),
    )
