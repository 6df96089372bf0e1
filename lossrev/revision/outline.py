"""A revision as `compare` and `drivers` see it, across its topics."""

from collections.abc import Mapping

from lossrev.figures import Figure
from lossrev.folder.description import Numbered, Outline
from lossrev.methods.wage_table import WageTable
from lossrev.revision.assessment.calculation import Assessment
from lossrev.revision.benefits.calculation import Benefits
from lossrev.revision.catastrophe.calculation import Catastrophe
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.calculation import Experiences
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.summary.calculation import Summary


def shares(experience: Experiences) -> list[list[Figure]]:
    pools = [[pool.weight for pool in each.pools.values()] for each in experience.values()]
    typed = [period.weight for period in experience if period.weight.source]
    return [each for each in (typed, *pools) if each and each[0].source]


def outline(
    scope: Scope,
    on_level: Mapping[str, Levels],
    expense: Expense,
    experience: Experiences,
    wage_table: WageTable | None,
    benefits: Benefits | None,
    catastrophe: Catastrophe | None,
    summary: Summary,
    assessment: Assessment | None,
) -> Outline:
    results = [
        *summary.periods.values(),
        summary.experience,
        summary.trend,
        summary.credibility.result if summary.credibility else None,
        summary.legislation,
        *summary.own.values(),
        summary.indicated_change,
        summary.catastrophe,
        summary.total_change,
        assessment.whole.of_premium if assessment else None,
    ]
    return Outline(
        as_of=scope.settings.valuation.day,
        results=list(filter(None, results)),
        factors=_factors(summary, experience, expense, catastrophe),
        elements=dict.fromkeys(summary.own.values(), 1),
        numbered=_numbered(scope, on_level, wage_table, benefits),
    )


def _numbered(
    scope: Scope,
    on_level: Mapping[str, Levels],
    wage_table: WageTable | None,
    benefits: Benefits | None,
) -> list[Numbered]:
    found = []
    for measure, levels in on_level.items():
        changes = levels.history.changes
        reach = tuple((c.in_force is None, c.in_force is c.factor) for c in changes)
        title, prefix = f"Changes of {measure} level", f"on_level.{measure}."
        found.append(Numbered.by(title, prefix, (change.date for change in changes), reach))
    dates = [each.change.date for each in benefits.changes] if benefits else []
    each_priced = [bool(each.change.injury_types) for each in benefits.changes] if benefits else []
    unpriced = tuple(at for at, priced in enumerate(each_priced) if not priced)
    ratios = [row.ratio for row in wage_table.rows] if wage_table else []
    pools = {name: frozenset(own) for name, own in scope.settings.pools.items()}
    return [
        *found,
        Numbered("Pools", "experience.", {}, frozenset(pools.items())),
        Numbered.by("Benefit changes", "benefits.", dates, unpriced),
        Numbered.by("Rows of the wage table", "wage_table.", ratios),
    ]


def _factors(
    summary: Summary, experience: Experiences, expense: Expense, catastrophe: Catastrophe | None
) -> dict[str, list[Figure]]:
    """Everything that the total change is worked out from, in the order of the exhibits."""
    found: dict[str, list[Figure]] = {}
    amounts, weights = [], []
    for period, each in experience.items():
        pools = each.pools.values()
        own = [a for s in each.segments.values() for a in s.amounts.items()]
        found[f"Reported premium and losses, now of {period.label}"] = [a.reported for _, a in own]
        amounts += own
        weights += [period.weight, *(pool.weight for pool in pools)]
    found |= {
        "Premium on-level factors": [
            a.on_level for m, a in amounts if m == "premium" and a.on_level
        ],
        "Benefit on-level factors": [
            a.on_level for m, a in amounts if m != "premium" and a.on_level
        ],
        "Development to ultimate": [a.to_ultimate for _, a in amounts if a.to_ultimate],
        "Experience modifications": [a.modification for _, a in amounts if a.modification],
        "Excess losses": [e.excess_ratio for e in experience.values() if e.excess_ratio][:1],
        "Loss adjustment expense": [expense.factor],
        "Weights of the periods and pools": weights,
        "Trend": [summary.trend],
    }
    if blend := summary.credibility:
        found["Credibility and its complement"] = [blend.weight, blend.complement]
    found["Legislation"] = [summary.legislation]
    if catastrophe and summary.catastrophe:
        found["Catastrophe provision"] = [summary.catastrophe, catastrophe.other_weight]
    return {name: figures for name, figures in found.items() if figures}
