"""Multipliers, off-balances, swing limits, and what the loss costs do to each group."""

from lossrev.exhibits import (
    Block,
    Cell,
    Chart,
    Exhibit,
    Paragraph,
    Series,
    Sheet,
    Table,
    Text,
    change,
    labelled,
    line,
    total_line,
)
from lossrev.revision.classes.calculation import STALE, Classes, Outcome
from lossrev.revision.classes.inputs import LOSS_TYPES
from lossrev.revision.classes.multipliers import Multipliers, Provision
from lossrev.revision.scope.calculation import Scope

_REPORTED = (
    "This folder has no class data, so the results of the classes are taken as reported (marked R)."
)


def exhibits(scope: Scope, classes: Classes) -> list[Exhibit]:
    lead: list[Block] = [] if classes.pure_premiums else [Paragraph(_REPORTED)]
    lead += [Paragraph(STALE)] * classes.stale
    pages: list[tuple[str, str, list[Block]]] = [
        (
            scope.exhibit("multipliers"),
            "Pure premium multipliers",
            [*_multipliers(scope, classes.multipliers)],
        ),
        (
            scope.exhibit("multipliers"),
            "Off-balance by industry group",
            [_off_balances(scope, classes)],
        ),
        (scope.exhibit("group_changes"), "Changes by industry group", _changes(scope, classes)),
        (scope.exhibit("swing_limits"), "Swing limits", _limits(scope, classes)),
        (
            scope.exhibit("level_test"),
            "Test of the loss cost level",
            [*_level_test(scope, classes)],
        ),
    ]
    return [Exhibit(name, title, [Sheet(title, lead + blocks)]) for name, title, blocks in pages]


def _multipliers(scope: Scope, factors: Multipliers) -> list[Table]:
    def amounts(each: Provision) -> tuple[Cell, ...]:
        return each.present, each.latest_losses, each.needed, each.adjusted, each.extension

    whole, standard = factors.whole, factors.by_rating["payroll"]
    lines = [
        line(scope.name(kind), *amounts(each), factors.corrections[kind], standard[kind])
        for kind, each in factors.provisions.items()
    ]
    lines.append(total_line("Total", *amounts(whole)))
    headings = [
        "Loss type",
        "Provision at present",
        "Latest losses, for the split",
        "Provision needed",
        "After level adjustment",
        "Payroll at final pure premiums",
        "Correction factor",
        "Multiplier",
    ]
    basis = [factors.change, factors.level_adjustment, whole.needed, *(factors.federal or ())]
    basis += filter(None, [factors.construction])
    by_rating = [
        line(f"{scope.name(rating)} classes", *own.values())
        for rating, own in factors.by_rating.items()
    ]
    return [
        Table("", headings, lines, numbered="columns"),
        Table("Factors", ["Item", "Value"], [*map(labelled, basis)], numbered="lines"),
        Table(
            "Multipliers by kind of class",
            ["Kind", *map(scope.name, LOSS_TYPES)],
            by_rating,
            "lines",
        ),
    ]


def _off_balances(scope: Scope, classes: Classes) -> Table:
    headings = ["Industry group", "Differential", "Off-balance"]
    if classes.pure_premiums:
        headings += [
            "Target premium",
            "To make up for other groups",
            "Premium at proposed loss costs",
            "Premium less target",
        ]
    lines = []
    for name, group in classes.groups.items():
        cells: list[Cell] = [group.swing.differential, group.off_balance]
        if balance := group.balance:
            cells += balance.target_premium, balance.made_up
            cells += balance.proposed_premium, balance.remainder
        lines.append(line(scope.name(name), *cells))
    if delivery := classes.delivery:
        whole = (
            delivery.target_premium,
            None,
            classes.statewide.proposed_premium,
            delivery.remainder,
        )
        lines.append(total_line("All groups", None, None, *whole))
    note = (
        "A class's loss cost = its pure premiums × the multipliers × its group's differential and "
        "off-balance, held within the swing limits."
    )
    notes: list[Text] = [note]
    if delivery and len(classes.groups) > 1:
        notes.append(
            "The groups are balanced in turn, from the one with the largest class. What whole "
            "cents or the limits leave over is shared among those still to come, by premium."
        )
    for name, group in classes.groups.items():
        if offset := group.balance and group.balance.construction_offset:
            pays = f"The off-balance for {scope.name(name)} holds "
            notes.append((pays, change(offset), " that pays for the construction factor."))
    return Table("", headings, lines, numbered="columns", notes=notes)


def _changes(scope: Scope, classes: Classes) -> list[Block]:
    def cells(outcome: Outcome) -> tuple[Cell, ...]:
        return outcome.change, *outcome.counts.values(), outcome.classes

    groups = {scope.name(name): group for name, group in classes.groups.items()}
    table = Table(
        "",
        [
            "Industry group",
            "Change",
            "Classes decreased",
            "Classes unchanged",
            "Classes increased",
            "All classes",
        ],
        [
            *(line(name, *cells(group.outcome)) for name, group in groups.items()),
            total_line("All groups", *cells(classes.statewide)),
        ],
        numbered="columns",
    )
    series = [
        Series("Change", "bars", [(name, g.outcome.change) for name, g in groups.items()]),
        Series("Upper limit", "curve", [(name, g.swing.upper) for name, g in groups.items()]),
        Series("Lower limit", "curve", [(name, g.swing.lower) for name, g in groups.items()]),
    ]
    return [table, Chart("Change by group against the swing limits", "", "Change", series)]


def _limits(scope: Scope, classes: Classes) -> list[Block]:
    swings = {scope.name(name): group.swing for name, group in classes.groups.items()}
    lines = [
        line(name, each.differential, each.target, classes.swing, each.upper, each.lower)
        for name, each in swings.items()
    ]
    headings = [
        "Industry group",
        "Differential",
        "Target change",
        "Swing",
        "Upper limit",
        "Lower limit",
    ]
    blocks: list[Block] = [Table("", headings, lines, numbered="columns")]
    if classes.delivery:
        basis = [labelled(classes.multipliers.change), labelled(classes.delivery.balance)]
        note = "The balancing factor makes the differentials average 1 on the latest payroll."
        blocks.append(Table("Basis of the targets", ["Item", "Factor"], basis, notes=[note]))
    for side, sign in ("upper", 1), ("lower", -1):
        if classes.pure_premiums:
            codes = [c.rated.experience.code for c in classes.loss_costs if c.limited.value == sign]
            blocks.append(
                Paragraph(f"Classes at the {side} limit: {', '.join(sorted(codes)) or 'none'}.")
            )
        elif reported := classes.reported_limits.get(side):
            blocks.append(
                Paragraph(f"Classes reported at the {side} limit: {', '.join(reported)}.")
            )
    if beyond := sorted(cost.rated.experience.code for cost in classes.beyond_the_swing):
        blocks.append(Paragraph(f"Classes outside the swing limits: {', '.join(beyond)}."))
    return blocks


def _level_test(scope: Scope, classes: Classes) -> list[Table]:
    def cells(outcome: Outcome) -> tuple[Cell, ...]:
        return outcome.present_premium, outcome.proposed_premium, outcome.level_change

    state = classes.statewide
    lines = [line(scope.name(name), *cells(g.outcome)) for name, g in classes.groups.items()]
    lines.append(total_line("All groups", *cells(state)))
    headings = [
        "Industry group",
        "Premium at present loss costs",
        "Premium at proposed loss costs",
        "Change",
    ]
    overall = [
        labelled(classes.multipliers.change),
        line("Change that the class loss costs give", state.level_change),
        labelled(classes.total_change, style="result"),
    ]
    if delivery := classes.delivery:
        overall += [line("Total change as filed", delivery.filed), labelled(delivery.gap)]
    return [
        Table("", headings, lines, "columns"),
        Table("Overall", ["Item", "Factor"], overall, "lines"),
    ]
