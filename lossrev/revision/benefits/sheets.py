"""Benefit changes, and the wage distribution that prices them."""

from collections.abc import Callable, Iterator

from lossrev.exhibits import (
    Column,
    Exhibit,
    Line,
    Series,
    Sheet,
    Table,
    labelled,
    line,
    quote,
    result_line,
    total_line,
)
from lossrev.exhibits.referring import at, by_figure
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure, Unit
from lossrev.methods.limit_factor import LimitFactor
from lossrev.methods.wage_table import WageTable
from lossrev.revision.benefits.calculation import BenefitChange, Benefits, Weighted
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.wage_table.sheets import wage_distribution

_LINES: dict[str, Callable[[LimitFactor], Figure | str | None]] = {
    "Benefit as a share of wage": lambda each: each.terms.rate,
    "Minimum benefit": lambda each: each.terms.minimum,
    "Or the worker's wage, if less": lambda each: "Yes" if each.own_wage else None,
    "Maximum benefit": lambda each: each.terms.maximum or "None",
    "Wage at the minimum": lambda each: each.low.wage,
    "Wage at the maximum": lambda each: each.high.wage if each.high else None,
    "Average weekly wage": lambda each: each.wage,
    "Ratio at the minimum": lambda each: each.low.ratio,
    "Ratio at the maximum": lambda each: each.high.ratio if each.high else None,
    "B at the minimum": lambda each: each.low.table.wages,
    "B at the maximum": lambda each: each.high.table.wages if each.high else None,
    "Wages between the limits": lambda each: each.wages_between,
    "A at the minimum": lambda each: each.low.table.workers,
    "A at the maximum": lambda each: each.high.table.workers if each.high else None,
    "Workers above the maximum": lambda each: each.workers_above,
    "Ratio of the minimum itself": lambda each: each.own_wage.ratio if each.own_wage else None,
    "B at that ratio": lambda each: each.own_wage.table.wages if each.own_wage else None,
    "A at that ratio": lambda each: each.own_wage.table.workers if each.own_wage else None,
    "Wages paid in full, over the benefit rate": lambda each: each.at_own_wage,
    "Wages raised to the minimum": lambda each: each.at_minimum,
    "Wages held to the maximum": lambda each: each.at_maximum,
    "Limit factor": lambda each: each.factor,
    "Effective average wage": lambda each: each.effective_wage,
    "Average weekly benefit": lambda each: each.benefit,
}
_FOOTNOTES = {
    "Wage at the minimum": "= <Minimum benefit> / <Benefit as a share of wage>",
    "Wage at the maximum": "= <Maximum benefit> / <Benefit as a share of wage>",
    "Ratio at the minimum": "= <Wage at the minimum> / <Average weekly wage>",
    "Ratio at the maximum": "= <Wage at the maximum> / <Average weekly wage>",
    "B at the minimum": "Wage table at <Ratio at the minimum>.",
    "B at the maximum": "Wage table at <Ratio at the maximum>.",
    "Wages between the limits": "= <B at the maximum> − <B at the minimum>",
    "A at the minimum": "Wage table at <Ratio at the minimum>.",
    "A at the maximum": "Wage table at <Ratio at the maximum>.",
    "Workers above the maximum": "= 100 − <A at the maximum>",
    "Ratio of the minimum itself": "= <Minimum benefit> / <Average weekly wage>",
    "B at that ratio": "Wage table at <Ratio of the minimum itself>.",
    "A at that ratio": "Wage table at <Ratio of the minimum itself>.",
    "at_own_wage": "= <B at that ratio> / <Benefit as a share of wage>",
    "at_minimum": "= <Ratio at the minimum> × <A at the minimum>",
    "at_maximum": "= <Ratio at the maximum> × <Workers above the maximum>",
    "Limit factor": "= <wages_between>[ + <at_own_wage>] + <at_minimum>[ + <at_maximum>]",
    "Effective average wage": "= <Average weekly wage> × <Limit factor> / 100",
    "Average weekly benefit": "= <Effective average wage> × <Benefit as a share of wage>",
    "Change in cost": "Proposed <Average weekly benefit> over current, less 1.",
}
_OF_WAGES = "Where it follows wages, a share of the statewide average weekly wage."


def exhibits(scope: Scope, benefits: Benefits, wage_table: WageTable | None) -> list[Exhibit]:
    lines = map(_weighting, benefits.changes)
    weighting = Table(
        "",
        [
            "Date",
            "Maximum benefit",
            "Effect",
            "Cumulative effect",
            "Weight in the policy period",
            "Impact",
        ],
        [*lines, total_line("Total", *[None] * 4, benefits.impact)],
        numbered="columns",
        footnotes={
            "Maximum benefit": _OF_WAGES
            * any(_follows_wages(m) for each in benefits.changes for m in each.change.maximums),
            "Effect": "Worked out on the sheets that follow."
            if all(each.change.claim_cost for each in benefits.changes)
            else "Worked out on the sheets that follow, unless stated."
            * any(each.change.claim_cost for each in benefits.changes),
            "Cumulative effect": "The effects in <Effect> to date, compounded.",
            "weight": "Share of the new policies' exposure from this change to the next, by the "
            "parallelogram method.",
            "Impact": "= [[<Cumulative effect> − 1]] × <weight>",
        },
    )
    sheets = [Sheet("Benefit changes over the policy period", [without_empty_columns(weighting)])]
    before: Figure | None = None
    limits = []
    for each in benefits.changes:
        change, when = each.change, quote(each.change.date).text
        if change.injury_types:
            limits.append(Sheet(f"Limit factors, {when}", [_limit_factors(scope, change, before)]))
        if tables := _effect(scope, change, benefits):
            sheets.append(Sheet(f"Effect on claim cost, {when}", tables))
        before = change.date if change.may_move("indemnity") else before
    own = Exhibit(scope.exhibit("benefits"), "Legislative changes", sheets + limits)
    if not wage_table or not benefits.priced:
        return [own]
    return [own, wage_distribution(wage_table, _maximums(benefits, wage_table))]


def _follows_wages(maximum: Figure | str | None) -> bool:
    return isinstance(maximum, Figure) and not maximum.source


def _maximums(benefits: Benefits, table: WageTable) -> Iterator[Series]:
    for later, change in enumerate(benefits.priced):
        first = next(iter(change.injury_types.values()))
        for side in (first.proposed,) if later else (first.current, first.proposed):
            maximum, high = side.terms.maximum, side.high
            if maximum and high and high.ratio.value <= table.rows[-1].ratio.value:
                name = f"Maximum of {quote(maximum).text}"
                yield Series(name, "marks", [(high.ratio, high.table.workers)])


def _weighting(each: Weighted) -> Line:
    change, maximums = each.change, each.change.maximums
    shown = "By type" if maximums[1:] else next(iter(maximums), None)
    return line(change.date, shown, change.effect, each.cumulative, each.weight, each.impact)


def _limit_factors(scope: Scope, change: BenefitChange, before: Figure | None) -> Table:
    kinds = change.injury_types
    columns = [side for each in kinds.values() for side in (each.current, each.proposed)]
    lines = {label: list(map(pick, columns)) for label, pick in _LINES.items()}
    footnotes = dict(_FOOTNOTES)
    if any(_follows_wages(each.terms.maximum) for each in columns):
        footnotes["Maximum benefit"] = _OF_WAGES
    if not all(each.high for each in columns):
        limited = f"{footnotes['Wages between the limits']}; with no maximum, "
        footnotes["Wages between the limits"] = f"[{limited}]= 100 − <B at the minimum>"
    if any(each.own_wage for each in columns):
        footnotes["at_minimum"] = (
            "= <Ratio at the minimum> × [[<A at the minimum> − <A at that ratio>]]"
        )
    return Table(
        "",
        ["Item", *(Column(side, scope.name(k)) for k in kinds for side in ("Current", "Proposed"))],
        [
            line("Effective date", *(day for _ in kinds for day in (before, change.date))),
            *(line(label, *cells) for label, cells in lines.items() if any(cells)),
            result_line("Change in cost", *(c for k in kinds.values() for c in (None, k.change))),
        ],
        numbered="lines",
        notes=[
            "A is the percent of workers who earn no more than that ratio to the average wage, and "
            "B is their percent of all wages."
            + " The table is read at the unrounded ratio."
            * (not columns[0].low.ratio.carried)
        ],
        footnotes=footnotes,
    )


def _effect(scope: Scope, change: BenefitChange, benefits: Benefits) -> list[Table]:
    lines = [
        line(scope.name(name), each.losses_before, each.change, each.losses)
        for name, each in change.injury_types.items()
    ]
    lines.append(
        total_line("All indemnity", change.losses_before, change.indemnity_change, change.losses)
    )
    steps = [*change.by_measure.values(), change.indemnity_share, change.medical_share]
    steps += [change.claim_cost, change.claim_cost and benefits.utilization]
    effect = [labelled(step) for step in steps if step]
    effect.append(labelled(change.effect, style="result"))
    if change.premium_effect:
        effect.append(labelled(change.premium_effect))
    maximums = [each for each in change.maximums if isinstance(each, Figure)]
    shares = [f for maximum in maximums for f in maximum.operands if f.unit is Unit.FACTOR]
    effect += (labelled(share) for share in shares if share.context[:1] == change.date.context)
    is_later = any(not each.losses_before.source for each in change.injury_types.values())
    by_type = {
        "Losses before": "The losses after the last change in weekly benefits." * is_later,
        "Change": "From the limit factors.",
        "Losses after": "= (1) × [1 + (2)]. The total change is total (3) over total (1), less 1.",
    }
    shares_of = {"indemnity": change.indemnity_share, "medical": change.medical_share}
    weighted = (f"{at(own)} × {at(shares_of[m])}" for m, own in change.by_measure.items())
    on_all = {
        change.indemnity_change: "From the table above.",
        change.medical_share: f"= 1 − {at(change.indemnity_share)}",
        change.claim_cost: "= " + " + ".join(weighted),
        change.effect: f"= {at(change.claim_cost)} × {at(benefits.utilization)}",
    }
    headings = ["Injury type", "Losses before", "Change", "Losses after"]
    tables = [
        Table("", headings, lines, "columns", footnotes=by_type),
        Table("On all losses", ["Item", "Value"], effect, "lines", footnotes=by_figure(on_all)),
    ]
    return [table for table in tables if len(table.lines) > 1]  # a result alone shows nothing new
