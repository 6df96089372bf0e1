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
    exhibit_caption,
    labelled,
    line,
    total_line,
)
from lossrev.revision.classes.calculation import STALE, Classes, Outcome
from lossrev.revision.classes.multipliers import Provision
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, classes: Classes) -> list[Exhibit]:
    lead: list[Block] = [Paragraph(STALE)] * classes.stale
    pages: list[tuple[str, str, list[Block]]] = [
        (
            scope.exhibit("multipliers"),
            "Pure premium multipliers",
            [*_multipliers(scope, classes)],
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


def see(scope: Scope, exhibit: str) -> str:
    return exhibit_caption(scope.exhibit(exhibit))


def _multipliers(scope: Scope, classes: Classes) -> list[Table]:
    def amounts(each: Provision) -> tuple[Cell, ...]:
        return each.present, each.latest_losses, each.needed, each.adjusted, each.extension

    factors = classes.multipliers
    whole, standard = factors.whole, factors.by_rating["payroll"]
    lines = [
        line(scope.name(kind), *amounts(each), factors.corrections[kind], standard[kind])
        for kind, each in factors.provisions.items()
    ]
    lines.append(total_line("Total", *amounts(whole)))
    headings = [
        "Loss type",
        "Provision at present",
        "Basis of the split",
        "Provision needed",
        "After level adjustment",
        "Losses at final pure premiums",
        "Correction factor",
        "Multiplier",
    ]
    computed = classes.pure_premiums
    source = f", {see(scope, 'classes')}." if computed else "."
    ratio = "= <{}> / <extension>"
    if not all(each.extension.value for each in factors.provisions.values()):
        ratio = "The ratio of <{}> to <extension>, or 1 where that is zero."
    footnotes = {
        "Provision at present": f"The latest payroll times the present pure premiums{source}"
        if computed
        else "What the present loss costs provide for losses, on the latest payroll.",
        "Basis of the split": f"The latest year's limited losses{source}"
        if computed
        else "Amounts in proportion to the latest year's losses. Only the proportions are used.",
        "Provision needed": "= total <Provision needed> × <latest_losses> / total <latest_losses>; "
        "the total is worked out below.",
        "After level adjustment": "The provision needed times the level adjustment, below.",
        "extension": f"The latest payroll times the final pure premiums{source}",
        "Correction factor": ratio.format("Provision needed"),
        "Multiplier": ratio.format("After level adjustment"),
    }
    basis = [whole.present, factors.change, whole.needed, factors.level_adjustment]
    basis += filter(None, [*(factors.federal or ()), factors.construction])
    of_basis = {
        "change": f"The total change of {see(scope, 'summary')}"
        + ", without the catastrophe provision" * bool(classes.catastrophe)
        + ".",
        "present": "The total of the first column above.",
        "needed": "= <present> × <change>",
        "federal_factor": "= <federal_assessment> / <state_assessment>",
        "construction_factor": "It multiplies the loss cost of each class in the program.",
    }
    return [
        Table("", headings, lines, "columns", footnotes=footnotes),
        Table(
            "Basis of the multipliers",
            ["Item", "Value"],
            [*map(labelled, basis)],
            "lines",
            footnotes=of_basis,
        ),
        _by_kind_of_class(scope, classes),
    ]


def _by_kind_of_class(scope: Scope, classes: Classes) -> Table:
    factors = classes.multipliers
    headings = ["Loss type", "Payroll classes", "Wage trend", "Per-capita classes"]
    headings += ["Federal factor", "Federal classes"] if factors.federal else []
    lines = []
    for kind, standard in factors.by_rating["payroll"].items():
        cells = [standard, factors.wage_trend, factors.of("per_capita")[kind]]
        cells += [factors.federal.factor, factors.of("federal")[kind]] if factors.federal else []
        lines.append(line(scope.name(kind), *cells))
    footnotes = {
        "Payroll classes": "The multiplier above.",
        "Per-capita classes": "= <Payroll classes> / <Wage trend>, since a charge per person does "
        "not grow with wages.",
        "Federal factor": "It puts the federal assessment in place of the state's.",
        "Federal classes": "= <Payroll classes> × <Federal factor>",
    }
    return Table("Multipliers by kind of class", headings, lines, "columns", footnotes=footnotes)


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
        "A class's loss cost is its final pure premiums times the multipliers, times its group's "
        "differential and off-balance, held within the swing limits."
    )
    if classes.multipliers.construction:
        note += " A construction class also takes the program's factor before it is limited."
    notes: list[Text] = [note]
    if delivery and len(classes.groups) > 1:
        notes.append(
            "The groups are balanced in turn, from the one with the largest class. What whole "
            "cents or the limits leave over is shared among those still to come, by premium."
        )
    for name, group in classes.groups.items():
        if offset := group.balance and group.balance.construction_offset:
            pays = f"The off-balance for {scope.name(name)} includes "
            notes.append((pays, change(offset), " that pays for the construction factor."))
    footnotes = {
        "Off-balance": "The factor that brings <Premium at proposed loss costs> nearest to "
        "<Target premium>[ + <made_up>], after the swing limits and rounding to the cent."
        if delivery
        else "It brings the group to its target after the swing limits.",
        "Target premium": f"Premium at present loss costs, {see(scope, 'level_test')}, "
        f"at the target change of {see(scope, 'swing_limits')}.",
        "made_up": "The group's share of what the groups balanced before it left over.",
        "Premium less target": "= <Premium at proposed loss costs> − <Target premium>",
    }
    return Table("", headings, lines, numbered="columns", notes=notes, footnotes=footnotes)


def _changes(scope: Scope, classes: Classes) -> list[Block]:
    def cells(outcome: Outcome) -> tuple[Cell, ...]:
        return outcome.change, *outcome.counts.values(), outcome.classes

    test, summary = see(scope, "level_test"), see(scope, "summary")
    note = "The change for all groups is what the class loss costs give on the latest payroll"
    note += ", without the catastrophe provision" * bool(classes.catastrophe)
    note += f". {test} compares it with the change filed in {summary}."
    counts = (
        "Classes whose proposed loss cost is {} the present one, " + see(scope, "classes") + "."
    )
    moves = zip(classes.statewide.counts, ("below", "the same as", "above"), strict=True)
    footnotes = {
        "Change": f"In premium, from present to proposed loss costs, {test}.",
        **{move: counts.format(words) for move, words in moves if classes.pure_premiums},
        "All classes": "= <decreased> + <unchanged> + <increased>",
    }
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
        notes=[note],
        footnotes=footnotes,
    )
    series = [
        Series("Change", "bars", [(name, g.outcome.change) for name, g in groups.items()]),
        Series("Upper limit", "dots", [(name, g.swing.upper) for name, g in groups.items()]),
        Series("Lower limit", "dots", [(name, g.swing.lower) for name, g in groups.items()]),
    ]
    return [table, Chart("Change by group, and the limits on its classes", "", "Change", series)]


def _limits(scope: Scope, classes: Classes) -> list[Block]:
    basis = {"Change filed": classes.multipliers.change}
    if classes.delivery:
        basis["Balancing factor"] = classes.delivery.balance
    swings = {scope.name(name): group.swing for name, group in classes.groups.items()}
    lines = [
        line(name, *basis.values(), s.differential, s.target, classes.swing, s.upper, s.lower)
        for name, s in swings.items()
    ]
    footnotes = {
        "Balancing factor": "It makes the differentials average 1 on the latest payroll.",
        "Target change": "= <Change filed>[ × <Balancing factor>] × <Differential> − 1",
        "Upper limit": "= <Target change> + <Swing>",
        "Lower limit": "= <Target change> − <Swing>",
    }
    headings = [
        "Industry group",
        *basis,
        "Differential",
        "Target change",
        "Swing",
        "Upper limit",
        "Lower limit",
    ]
    blocks: list[Block] = [Table("", headings, lines, "columns", footnotes=footnotes)]
    for side, sign in ("upper", 1), ("lower", -1):
        if classes.pure_premiums:
            codes = sorted(cost.code for cost in classes.loss_costs if cost.limited.value == sign)
            blocks.append(Paragraph(f"Classes at the {side} limit: {', '.join(codes) or 'none'}."))
        elif reported := classes.reported_limits.get(side):
            blocks.append(
                Paragraph(f"Classes reported at the {side} limit: {', '.join(reported)}.")
            )
    if beyond := sorted(cost.code for cost in classes.beyond_the_swing):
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
    footnotes = {"Change": "= <proposed_premium> / <present_premium>"}
    if classes.pure_premiums:
        for side in "present", "proposed":
            footnotes[f"{side}_premium"] = (
                f"The latest payroll times the {side} loss costs, {see(scope, 'classes')}."
            )
    overall = [
        labelled(classes.multipliers.change),
        line("Change that the class loss costs give", state.level_change),
    ]
    if catastrophe := classes.catastrophe:
        overall += map(labelled, catastrophe)
    overall.append(labelled(classes.total_change, style="result"))
    overall.append(line("Total change filed", classes.filed))
    if delivery := classes.delivery:
        overall.append(labelled(delivery.gap))
    of_overall = {
        "level_change": "All groups, above.",
        "statewide.total_change": "= <level_change>"
        "[ × <other_weight> + <catastrophe> × (1 − <other_weight>)]",
        "gap": "= <statewide.total_change> − <summary.total_change>, which is left by whole cents, "
        "and by any limit or selection that the other classes do not make up for.",
    }
    return [
        Table("", headings, lines, "columns", footnotes=footnotes),
        Table("Overall", ["Item", "Factor"], overall, "lines", footnotes=of_overall),
    ]
