"""Industry group differentials: each group's loss ratio against the state's, by credibility."""

from collections.abc import Mapping

from lossrev.figures import Figure, Ledger, record, total, weighted_average
from lossrev.methods.bounds import FACTOR, NOT_NEGATIVE
from lossrev.methods.credibility import credibility, credibility_weighted
from lossrev.revision import tables
from lossrev.revision.scope import Scope, exponent
from lossrev.revision.settings import GroupSettings
from lossrev.revision.trend import Trend
from lossrev.revision.wage_adjustment import WageAdjustment, wage_adjustment
from lossrev.revision.years import latest_years, refuse_later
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


def industry_groups(book: Ledger, scope: Scope, trend: Trend) -> Groups | None:
    settings = scope.settings.groups
    if not settings:
        return None
    book = book.within("groups", exhibit=scope.settings.exhibits.groups)
    listed = scope.table(tables.GROUPS).needed()
    parts = {name: book.within(name, scope.name(name)) for name in listed.by("group")}
    if not parts:
        return None
    rows = scope.table(tables.GROUP_EXPERIENCE).allow("group", parts)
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

    wages = wage_adjustment(state, parts, listed, settings, trend)
    groups = {}
    for name, part in parts.items():
        indicated = part.factor("indicated", "Indicated differential", ratios[name] / mean)
        final = indicated * wages.groups[name].adjustment if wages else indicated
        differential = part.factor("differential", "Final differential", final, places=4)
        book.hold(FACTOR, differential)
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


def _reported(book: Ledger, rows: Table, settings: GroupSettings) -> GroupExperience:
    years = {}
    for year in latest_years(settings.latest_year, settings.years):
        part, row = book.within(year, str(year)), rows.one(year=year)
        years[year] = Volume(
            premium=part.dollars("premium", "Premium at present level", row["premium"]),
            losses=part.dollars("losses", "Losses at present level", row["losses"]),
            claims=part.number("claims", "Compensable claims", row["claims"]),
        )
        book.hold(NOT_NEGATIVE, years[year].premium, years[year].losses, years[year].claims)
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
