"""Industry group differentials."""

from lossrev.exhibits import (
    Cell,
    Exhibit,
    Line,
    Sheet,
    Table,
    exhibit_caption,
    heading_line,
    labelled,
    line,
    total_line,
)
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.revision.groups.calculation import GroupExperience, Groups
from lossrev.revision.groups.wage_adjustment import GroupTrend, WageAdjustment
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, groups: Groups) -> list[Exhibit]:
    lines = [
        each
        for name, group in groups.groups.items()
        for each in _years(scope.name(name), group.experience)
    ]
    lines += _years("All groups", groups.statewide)
    experience = Table("", ["Policy year", "Premium", "Losses", "Compensable claims"], lines)
    sheets = [
        Sheet("Differentials", [_differentials(scope, groups), _basis(groups)]),
        Sheet("Experience by group and year", [experience], "At present level"),
    ]
    if groups.wages:
        years = Table("", ["Item", "Value"], [labelled(groups.wages.years)])
        sheets.append(
            Sheet("Adjustment for each group's wage trend", [_wages(scope, groups.wages), years])
        )
    return [Exhibit(scope.exhibit("groups"), "Industry group differentials", sheets)]


def _basis(groups: Groups) -> Table:
    figures = [*groups.exponent.operands, groups.exponent]
    return Table("Credibility", ["Item", "Value"], [*map(labelled, figures)])


def _years(name: str, experience: GroupExperience) -> list[Line]:
    whole = experience.whole
    return [
        heading_line(name),
        *(line(str(year), v.premium, v.losses, v.claims) for year, v in experience.years.items()),
        total_line("Total", whole.premium, whole.losses, whole.claims),
    ]


def _differentials(scope: Scope, groups: Groups) -> Table:
    def cells(experience: GroupExperience) -> tuple[Cell, ...]:
        whole = experience.whole
        return whole.premium, whole.losses, experience.loss_ratio, whole.claims

    lines = []
    for name, group in groups.groups.items():
        weighting = group.credibility, group.weighted_ratio
        adjustment = groups.wages.groups[name].adjustment if groups.wages else None
        results = group.indicated, adjustment, group.differential
        lines.append(line(scope.name(name), *cells(group.experience), *weighting, *results))
    lines.append(total_line("All groups", *cells(groups.statewide), None, groups.weighted_ratio))
    headings = [
        "Industry group",
        "Premium",
        "Losses",
        "Loss ratio",
        "Claims",
        "Credibility",
        "Weighted loss ratio",
        "Indicated differential",
        "Wage adjustment",
        "Final differential",
    ]
    footnotes = dict.fromkeys(("Premium", "Losses", "Claims"), "The years' total, next sheet.") | {
        "Loss ratio": "= (2) / (1)",
        "Credibility": "The group's share of the claims, raised to the exponent below.",
        "Weighted loss ratio": "= (5) × (3) + [1 − (5)] × total (3). The total is weighted by (1).",
        "Indicated differential": "= (6) / total (6)",
        "Wage adjustment": "From the adjustment for each group's wage trend.",
        "Final differential": "= (7)[ × <Wage adjustment>]",
    }
    return without_empty_columns(Table("", headings, lines, "columns", footnotes=footnotes))


def _wages(scope: Scope, wages: WageAdjustment) -> Table:
    def cells(each: GroupTrend) -> tuple[Cell, ...]:
        return each.indemnity, each.medical, each.losses, each.wage_trend, each.effect

    lines = [
        line(scope.name(name), *cells(group.trend), group.factor, group.adjustment)
        for name, group in wages.groups.items()
    ]
    lines.append(total_line("All groups", *cells(wages.statewide), wages.factor))
    headings = [
        "Industry group",
        "Indemnity",
        "Medical",
        "Losses",
        "Wage trend",
        "Trend net of wages",
        "Net trend on all losses",
        "Adjustment",
    ]
    trend = exhibit_caption(scope.exhibit("trend"))
    footnotes = {
        "Losses": "= (1) + (2)",
        "Trend net of wages": f"The medical loss trend of {trend} over (4), compounded over the "
        "years of trend. The total takes the indemnity loss trend instead.",
        "Net trend on all losses": "= [(1) × total (5) + (2) × (5)] / (3). The total is weighted "
        "by (3).",
        "Adjustment": "= (6) / total (6)",
    }
    return Table("", headings, lines, numbered="columns", footnotes=footnotes)
