"""Class loss costs, and the pure premiums and experience behind them."""

from collections.abc import Sequence

from lossrev.exhibits import (
    Block,
    Chart,
    Column,
    Exhibit,
    Line,
    Series,
    Sheet,
    Table,
    labelled,
    line,
)
from lossrev.revision.classes.calculation import Classes
from lossrev.revision.classes.experience import ClassData
from lossrev.revision.classes.inputs import LOSS_TYPES
from lossrev.revision.classes.loss_costs import LossCost
from lossrev.revision.classes.pure_premiums import PurePremiums
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, classes: Classes) -> list[Exhibit]:
    rated, costs = classes.pure_premiums, classes.loss_costs
    if not rated:
        return []
    per_unit = "Per $100 of payroll, or per person in a per-capita class"
    unit = "A unit is $100 of payroll, or one person"
    sheets = [
        Sheet("Loss costs by class", [_loss_costs(scope, costs), _chart(classes)], per_unit),
        Sheet("Balancing and limiting", [_limiting(costs)]),
        Sheet("Pure premiums", [*_standards(scope, rated), _pure_premiums(scope, rated)]),
        Sheet("Experience by class", [_totals(scope, rated)], unit),
        Sheet("Class data as reported", _reported(scope, rated.data)),
    ]
    return [Exhibit(scope.exhibit("classes"), "Class loss costs", sheets)]


def _loss_costs(scope: Scope, costs: Sequence[LossCost]) -> Table:
    lines = []
    for cost in costs:
        each = cost.rated.experience
        names = each.code, each.description, scope.name(each.group)
        lines.append(line(*names, each.loss_cost, cost.proposed, cost.change, cost.limited))
    return Table(
        "",
        ["Class", "Description", "Group", "Present", "Proposed", "Change", "Limited"],
        lines,
        stub=3,
        notes=["Limited is 1 at the upper swing limit, -1 at the lower, and otherwise 0."],
        file="loss_costs.csv",
    )


def _chart(classes: Classes) -> Chart:
    members = [
        (cost, group.swing)
        for group in classes.groups.values()
        for cost in (group.balance.classes if group.balance else ())
    ]
    series = [
        Series("Change", "dots", [(at, cost.change) for at, (cost, _) in enumerate(members, 1)]),
        Series("Upper limit", "curve", [(at, s.upper) for at, (_, s) in enumerate(members, 1)]),
        Series("Lower limit", "curve", [(at, s.lower) for at, (_, s) in enumerate(members, 1)]),
    ]
    return Chart(
        "Change by class against the swing limits",
        "Classes, in the table's order",
        "Change",
        series,
    )


def _limiting(costs: Sequence[LossCost]) -> Table:
    lines = []
    for cost in costs:
        each = cost.rated.experience
        kind = each.rating.replace("_", " ").capitalize()
        steps = cost.indicated, cost.balanced, cost.lower, cost.upper, cost.proposed
        lines.append(line(each.code, kind, each.loss_cost, *steps))
    headings = [
        "Class",
        "Kind",
        "Present",
        "Before balancing",
        "Before limiting",
        "Lowest allowed",
        "Highest allowed",
        "Proposed",
    ]
    return Table("", headings, lines, numbered="columns", stub=2)


def _standards(scope: Scope, rated: PurePremiums) -> list[Table]:
    by_type = [labelled(*each.values()) for each in (rated.losses, rated.shares, rated.standards)]
    limits = [
        line(f"Limit per claim, {act} act", limit) for act, limit in rated.data.limits.items()
    ]
    return [
        Table("All classes", ["Item", *map(scope.name, LOSS_TYPES)], by_type),
        Table("", ["Item", "Value"], [labelled(rated.exponent), *limits]),
    ]


def _pure_premiums(scope: Scope, rated: PurePremiums) -> Table:
    names = ("Indicated", "Present", "Credibility", "Final")
    columns = [Column(name, scope.name(kind)) for kind in LOSS_TYPES for name in names]
    lines = [
        line(
            each.experience.code,
            *(
                f
                for p in each.pure_premiums.values()
                for f in (p.indicated, p.complement, p.credibility, p.final)
            ),
        )
        for each in rated.classes
    ]
    note = (
        "Indicated = limited losses / units. Credibility = (units × present / the standard) ^ the "
        "exponent, at most 1. Final = credibility × indicated + (1 − credibility) × present."
    )
    if any(each.experience.rating == "federal" for each in rated.classes):
        note += " A federal class's present pure premiums are shown without the federal load."
    return Table("By class", ["Class", *columns], lines, notes=[note])


def _totals(scope: Scope, rated: PurePremiums) -> Table:
    names = ["Units", *map(scope.name, LOSS_TYPES)]
    lines = [
        line(
            each.code,
            each.units,
            *each.losses.values(),
            each.latest_units,
            *each.latest_losses.values(),
        )
        for each in rated.data.classes
    ]
    headings: list[str | Column] = [
        "Class",
        *(Column(n, group) for group in ("All years", "Latest year") for n in names),
    ]
    note = "Without self-rated risks, and with large claims limited."
    return Table("", headings, lines, notes=[note])


def _reported(scope: Scope, data: ClassData) -> list[Block]:
    kinds = [*map(scope.name, LOSS_TYPES)]
    reported: list[Line] = []
    self_rated: list[Line] = []
    claims: list[Line] = []
    for each in data.classes:
        for lines, years in (reported, each.years), (self_rated, each.self_rated):
            lines += (
                line(each.code, str(y), a.payroll, *a.losses.values()) for y, a in years.items()
            )
        claims += (
            line(
                each.code,
                str(c.year),
                str(c.serial),
                *c.amounts.values(),
                c.limit,
                *c.excess.values(),
            )
            for c in each.large_claims
        )
    factors = [line(str(year), *own.values()) for year, own in data.factors.items()]
    large = [
        "Class",
        "Year",
        "Claim",
        "Serious",
        "Medical",
        "Limit",
        "Excess serious",
        "Excess medical",
    ]
    tables = [
        Table("Factors to ultimate at present level", ["Year", *kinds], factors),
        Table(
            "Self-rated risks, left out", ["Class", "Year", "Payroll", *kinds], self_rated, stub=2
        ),
        Table("Large claims", large, claims, numbered="columns", stub=3),
        Table("Payroll and losses", ["Class", "Year", "Payroll", *kinds], reported, stub=2),
    ]
    return [table for table in tables if table.lines]
