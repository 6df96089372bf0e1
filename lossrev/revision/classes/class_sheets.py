"""Class loss costs, and the pure premiums and experience behind them."""

from collections.abc import Sequence
from dataclasses import replace

from lossrev.exhibits import (
    Block,
    Cell,
    Chart,
    Column,
    Exhibit,
    Line,
    Series,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    listed,
)
from lossrev.exhibits.phrases import limit_side
from lossrev.figures import round_half_up
from lossrev.revision.classes.calculation import Classes
from lossrev.revision.classes.experience import ClassData
from lossrev.revision.classes.group_sheets import see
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
        Sheet("Loss costs by class", [_loss_costs(scope, costs)], per_unit),
        *([Sheet("Largest changes", largest, per_unit)] if (largest := _largest(classes)) else []),
        Sheet("Why each class moved", [_parts(scope, costs)], "Factors of the change in loss cost"),
        Sheet("Balancing and limiting", [_limiting(scope, costs)], per_unit),
        Sheet("Pure premiums", [*_standards(scope, rated), _pure_premiums(scope, rated)], per_unit),
        Sheet("Experience by class", [_totals(scope, rated)], unit),
        Sheet("Class data as reported", _reported(scope, rated.data)),
    ]
    sheets = [replace(s, blocks=[findable(scope, b, costs) for b in s.blocks]) for s in sheets]
    return [Exhibit(scope.exhibit("classes"), "Class loss costs", sheets)]


def findable(scope: Scope, block: Block, costs: Sequence[LossCost]) -> Block:
    """A table of classes filters by description and group, whether or not it shows them."""
    if not isinstance(block, Table) or not block.sortable:
        return block
    words = {c.code: f"{c.description} {scope.name(c.rated.experience.group)}" for c in costs}
    lines = [replace(each, keywords=words.get(str(each.cells[0]), "")) for each in block.lines]
    return replace(block, lines=lines)


def _loss_costs(scope: Scope, costs: Sequence[LossCost]) -> Table:
    lines = []
    for cost in costs:
        names = cost.code, cost.description, scope.name(cost.rated.experience.group)
        lines.append(
            line(*names, cost.present, cost.proposed, cost.change, limit_side(cost.limited))
        )
    return Table(
        "",
        ["Class", "Description", "Group", "Present", "Proposed", "Change", "Limited"],
        lines,
        stub=3,
        notes=[f"A limited class is held at a swing limit of {see(scope, 'swing_limits')}."],
        file="loss_costs.csv",
        sortable=True,
    )


def _largest(classes: Classes) -> list[Block]:
    def cells(cost: LossCost) -> tuple[Cell, ...]:
        return (
            cost.present,
            cost.proposed,
            cost.change,
            cost.parts.experience,
            limit_side(cost.limited),
        )

    sides = {"Increases": classes.largest_increases, "Decreases": classes.largest_decreases}
    sides = {name: costs for name, costs in sides.items() if costs}
    if not sides:
        return []
    headings = [
        "Class",
        "Description",
        "Present",
        "Proposed",
        "Change",
        "Own experience",
        "Limited",
    ]
    lines = []
    for name, costs in sides.items():
        lines += [heading_line(name), *(line(c.code, c.description, *cells(c)) for c in costs)]
    note = "Own experience is one of the factors of the change. The next sheet has them all."
    # From the largest increase down to the largest decrease.
    series = [
        Series(
            name,
            "swings",
            [(c.code, c.change) for c in sorted(costs, key=lambda c: -c.change.value)],
        )
        for name, costs in sides.items()
    ]
    every = len(classes.loss_costs)
    left_out = every - sum(map(len, sides.values()))
    rest = f"It shows up to ten each way, and leaves out {left_out:,} of the {every:,} classes."
    chart = Chart("The largest changes by class", "Class", "Change", series, rest * bool(left_out))
    return [Table("", headings, lines, stub=2, notes=[note]), chart]


def _parts(scope: Scope, costs: Sequence[LossCost]) -> Table:
    multipliers = see(scope, "multipliers")
    columns = {
        "level": ("Overall level", f"The change filed for the class loss costs, {multipliers}."),
        "group": ("Group", "The industry group's differential[, <from>]."),
        "experience": (
            "Own experience",
            "The class's final pure premiums over its present ones. "
            "It is 1 where its experience has no credibility.",
        ),
        "basis": (
            "Pure premium basis",
            "The present pure premiums over the present loss cost, where they are given apart.",
        ),
        "kind": (
            "Kind of class",
            "Construction: the program's factor. Per capita: the wage trend is taken out. Federal: "
            "the load in its multipliers over the load taken out of its present pure premiums.",
        ),
        "correction": (
            "Statewide off-balance",
            f"What the multipliers of {multipliers} do besides <Overall level>, on the class's mix "
            "of loss types. They take out the effect of all classes' experience together.",
        ),
        "off_balance": ("Group off-balance", f"{multipliers}."),
        "limit": (
            "Swing limit",
            "The limit over the loss cost that it replaces. It is 1 if the class is not limited.",
        ),
        "rounding": ("Rounding", "To whole cents, where no limit or selection sets the loss cost."),
        "selection": (
            "Selection",
            "A selected loss cost over the one that the other factors give.",
        ),
    }
    for name in "basis", "kind", "selection":
        parts = filter(None, (getattr(cost.parts, name) for cost in costs))
        if all(round_half_up(part.value, 8) == 1 for part in parts):
            del columns[name]
    footnotes = dict(columns.values())
    footnotes["Change"] = f"= {' × '.join(f'<{heading}>' for heading in footnotes)} − 1"
    names = ["Class", "Description"] if any(cost.description for cost in costs) else ["Class"]
    lines, notes = [], []
    for cost in costs:
        stub = (cost.code, cost.description)[: len(names)]
        cells: list[Cell] = [*stub, *(getattr(cost.parts, name) for name in columns), cost.change]
        title = f"Why class {cost.code} moved"
        lines.append(Line(cells, about=(cost.change, cost.proposed), title=title))
    if judged := [cost.code for cost in costs if _has_selected_pure_premium(cost)]:
        notes.append(
            f"Own experience includes a selected pure premium or credibility for {listed(judged)}."
        )
    if nil := [c.code for c in costs if not all(part.value for part in filter(None, c.parts))]:
        notes.append(
            "A factor of zero leaves a limit or a selection to set the loss cost, so the factors "
            f"do not give the change for {listed(nil)}."
        )
    return Table(
        "",
        [*names, *footnotes],
        lines,
        numbered="columns",
        stub=len(names),
        notes=notes,
        footnotes=footnotes,
        sortable=True,
    )


def _has_selected_pure_premium(cost: LossCost) -> bool:
    return any(
        figure.override
        for each in cost.rated.pure_premiums.values()
        for figure in (each.indicated, each.present, each.credibility, each.final)
    )


def _limiting(scope: Scope, costs: Sequence[LossCost]) -> Table:
    lines = []
    for cost in costs:
        kind = cost.rated.experience.rating.replace("_", " ").capitalize()
        steps = cost.indicated, cost.parts.off_balance, cost.balanced, cost.lower, cost.upper
        lines.append(line(cost.code, kind, cost.present, *steps, cost.proposed))
    headings = [
        "Class",
        "Kind",
        "Present",
        "Before balancing",
        "Off-balance",
        "Before limiting",
        "Lowest allowed",
        "Highest allowed",
        "Proposed",
    ]
    built = any(cost.rated.experience.rating == "construction" for cost in costs)
    limits = see(scope, "swing_limits")
    footnotes = {
        "Before balancing": "Final pure premiums times the multipliers of "
        f"{see(scope, 'multipliers')}, added up, times the group's differential"
        + " and, for a construction class, the construction factor" * built
        + ".",
        "Before limiting": "= <Before balancing> × <Off-balance>, to the cent.",
        "Lowest allowed": f"The present loss cost at the lower limit of {limits}, rounded up.",
        "Highest allowed": f"The present loss cost at the upper limit of {limits}, rounded down.",
        "Proposed": "The loss cost in <Before limiting>, held between <Lowest allowed> and "
        "<Highest allowed>.",
    }
    return Table("", headings, lines, "columns", stub=2, footnotes=footnotes, sortable=True)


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
        "The indicated pure premium is limited losses per unit. Credibility is the class's "
        "expected losses (units times the present pure premium) over the standard, raised to the "
        "exponent, and at most 1. It weights the indicated against the present, to give the final."
    )
    if any(each.experience.rating == "federal" for each in rated.classes):
        note += " A federal class's present pure premiums are shown without the federal load."
    return Table("By class", ["Class", *columns], lines, notes=[note], sortable=True)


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
    steps = {
        "Self-rated risks are left out.": any(each.self_rated for each in rated.data.classes),
        "Large claims are limited.": any(each.large_claims for each in rated.data.classes),
        "Losses are at ultimate and at present level.": rated.data.factors,
    }
    note = " ".join(step for step, taken in steps.items() if taken)
    return Table("", headings, lines, notes=[note] if note else [], sortable=True)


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
    footnotes = {
        "Excess serious": "The excess of <Serious> + <Medical> over <Limit>, times the serious "
        "share of the claim.",
        "Excess medical": "The rest of that excess.",
    }
    persons = any(each.rating == "per_capita" for each in data.classes)
    note = ["A per-capita class shows persons in place of payroll."] * persons
    tables = [
        Table("Factors to ultimate at present level", ["Year", *kinds], factors),
        Table(
            "Self-rated risks, left out",
            ["Class", "Year", "Payroll", *kinds],
            self_rated,
            stub=2,
            sortable=True,
        ),
        Table("Large claims", large, claims, "columns", stub=3, footnotes=footnotes, sortable=True),
        Table(
            "Payroll and losses",
            ["Class", "Year", "Payroll", *kinds],
            reported,
            stub=2,
            notes=note,
            sortable=True,
        ),
    ]
    return [table for table in tables if table.lines]
