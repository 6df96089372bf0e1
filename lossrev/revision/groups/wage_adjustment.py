"""The adjustment to each group's differential for its own wage trend.

Indemnity follows wages, so every group takes the state's net trend on it. Medical does not, so a
group whose wages rise more slowly needs more premium for it.
"""

from collections.abc import Mapping

from lossrev.figures import Figure, Ledger, record, total, weighted_average
from lossrev.methods.bounds import NOT_NEGATIVE
from lossrev.revision.groups.inputs import Settings
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.trend.calculation import Trend
from lossrev.tables import Table


@record
class GroupTrend:
    indemnity: Figure
    medical: Figure
    losses: Figure
    wage_trend: Figure
    effect: Figure


@record
class GroupAdjustment:
    trend: GroupTrend
    factor: Figure
    adjustment: Figure


@record
class WageAdjustment:
    years: Figure
    groups: Mapping[str, GroupAdjustment]
    statewide: GroupTrend
    factor: Figure


def wage_adjustment(
    state: Ledger,
    scope: Scope,
    parts: Mapping[str, Ledger],
    rows: Table,
    settings: Settings,
    trend: Trend,
) -> WageAdjustment | None:
    if not (settings.wage_trend and settings.trend_years):
        if settings.wage_trend or settings.trend_years or any(r.has("wage_trend") for r in rows):
            cause = "to adjust for the groups' wage trends, give both wage_trend and trend_years"
            state.problems.add(settings.source, cause)
        return None
    years = state.input(settings.trend_years)

    def trended(
        book: Ledger, indemnity: Figure, medical: Figure, wage: Figure, of: str
    ) -> GroupTrend:
        losses = book.dollars("total_losses", "Indemnity and medical losses", indemnity + medical)
        net = (trend.of_losses(of, scope, settings) / wage) ** years
        effect = book.factor("trend_effect", f"Effect of {of} trend net of wages", net, places=4)
        return GroupTrend(
            indemnity=indemnity, medical=medical, losses=losses, wage_trend=wage, effect=effect
        )

    trends = {}
    for name, part in parts.items():
        row = rows.one(group=name)
        trends[name] = trended(
            part,
            part.input(row["indemnity_losses"]),
            part.input(row["medical_losses"]),
            part.input(row["wage_trend"]),
            "medical",
        )
    statewide = trended(
        state,
        state.dollars(
            "indemnity",
            "Indemnity losses",
            total(t.indemnity for t in trends.values()),
            NOT_NEGATIVE,
        ),
        state.dollars(
            "medical", "Medical losses", total(t.medical for t in trends.values()), NOT_NEGATIVE
        ),
        state.input(settings.wage_trend),
        "indemnity",
    )

    factors = {
        name: parts[name].factor(
            "trend_factor",
            "Net trend on all losses",
            (own.indemnity * statewide.effect + own.medical * own.effect) / own.losses,
            places=4,
        )
        for name, own in trends.items()
    }
    weighted = weighted_average((factors[name], own.losses) for name, own in trends.items())
    mean = state.factor("trend_factor", "Net trend on all losses", weighted, places=4)
    groups = {
        name: GroupAdjustment(
            trend=trends[name],
            factor=factor,
            adjustment=parts[name].factor("adjustment", "Wage adjustment", factor / mean),
        )
        for name, factor in factors.items()
    }
    return WageAdjustment(years=years, groups=groups, statewide=statewide, factor=mean)
