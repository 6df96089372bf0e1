"""One period's indication."""

from lossrev.exhibits import (
    Column,
    Exhibit,
    Sheet,
    Table,
    heading_line,
    labelled,
    line,
    listed,
    long_date,
    result_line,
    total_line,
)
from lossrev.exhibits.model import Line
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.calculation import Experience, Experiences, of_losses
from lossrev.revision.scope.calculation import Scope

_LOSSES = {
    "paid_and_case": "Paid and case losses",
    "paid": "Paid losses",
    "blend": "A blend of paid with paid and case losses",
}


def exhibits(scope: Scope, experience: Experiences, expense: Expense) -> list[Exhibit]:
    return [_exhibit(scope, each, expense) for each in experience.values()]


def _exhibit(scope: Scope, experience: Experience, expense: Expense) -> Exhibit:
    period = experience.period
    tables = [
        _blend(scope, experience),
        _amounts(scope, experience),
        _indication(scope, experience, expense),
        _premium(scope, experience),
        _modifications(scope, experience),
    ]
    title = f"Indication from {period.label}"
    losses = _LOSSES[scope.settings.losses] if experience.develops else "Ultimate losses"
    limited = ", limited" if experience.excess_ratio else ""
    valued = f"{losses}{limited}, valued {long_date(scope.settings.valuation.day)}"
    sheet = Sheet(title, [table for table in tables if table.lines], valued)
    name = period.settings.exhibit
    is_shared = sum(each.settings.exhibit == name for each in scope.periods.values()) > 1
    return Exhibit(name, "Indications from experience" if is_shared else title, [sheet])


def _blend(scope: Scope, experience: Experience) -> Table:
    lines = [
        line(
            scope.name(name),
            measure.capitalize(),
            *(
                f
                for side in own.blended.values()
                for f in (side.reported, side.to_ultimate, side.ultimate)
            ),
            experience.factors.paid_weight,
            own.reported,
        )
        for name, segment in experience.segments.items()
        for measure, own in segment.amounts.items()
        if own.blended
    ]
    sides = [
        Column(heading, side)
        for side in ("Paid", "Paid and case")
        for heading in ("Amount", "To ultimate", "Ultimate")
    ]
    headings: list[str | Column] = ["Segment", "Measure", *sides, "Weight of paid", "Blend"]
    return Table("Ultimate losses", headings, lines, "columns", stub=2)


def _amounts(scope: Scope, experience: Experience) -> Table:
    lines: list[Line] = []
    for measure in ("premium", *scope.measures):
        title = scope.base if measure == "premium" else of_losses(measure)
        lines.append(heading_line(title.capitalize()))
        for name, pool in experience.pools.items():
            for segment, each in pool.segments.items():
                own = each.amounts[measure]
                first = None if own.reported is own.adjusted else own.reported
                factors = own.on_level, own.to_ultimate, own.modification
                lines.append(line(scope.name(segment), first, *factors, own.adjusted, own.ratio))
            if len(pool.segments) > 1:
                pooled = first and pool.reported[measure], None, None, None, pool.adjusted[measure]
                lines.append(total_line(scope.name(name), *pooled, pool.ratios.get(measure)))
    has_ultimates = experience.stated_ultimates or experience.factors.paid_weight
    headings = [
        "Segment",
        "Amount" if has_ultimates else "Reported",
        "On-level factor",
        "Factor to ultimate",
        "Modification adjustment",
        "Adjusted",
        "Ratio to expected" if scope.loss_ratio else "Ratio to premium",
    ]
    notes = _unrounded(scope, experience)
    notes += ["An amount of losses with no factor to ultimate is an ultimate."] * bool(
        has_ultimates
    )
    return without_empty_columns(Table("", headings, lines, numbered="columns", notes=notes))


def _unrounded(scope: Scope, experience: Experience) -> list[str]:
    """Or a reviewer's calculator would not give the adjusted amounts."""
    names = {
        scope.name(name): None
        for pool in experience.pools.values()
        for name, segment in pool.segments.items()
        for amount in segment.amounts.values()
        if (factor := amount.to_ultimate) and factor.value != round(factor.value, factor.places)
    }
    return [f"Factors to ultimate are carried unrounded for: {listed(names)}."] if names else []


def _indication(scope: Scope, experience: Experience, expense: Expense) -> Table:
    pools, excess = list(experience.pools.values()), experience.excess_ratio
    lines = [
        line(f"Ratio of {measure} to {scope.base}", *(pool.ratios[measure] for pool in pools))
        for measure in scope.measures
    ]
    lines.append(labelled(*(pool.loss_change for pool in pools)))
    if excess:
        lines += [labelled(*(excess for _ in pools)), labelled(*(pool.unlimited for pool in pools))]
    lines += [
        labelled(*(expense.factor for _ in pools)),
        labelled(*(pool.change for pool in pools)),
        labelled(*(pool.weight for pool in pools)),
        result_line("Indicated change", *(None for _ in pools), experience.indication),
    ]
    names = scope.names(experience.pools)
    headings = ["Item", *names, "Result" if "All" in names else "All"]
    return Table("Indicated change", headings, lines, numbered="lines")


def _premium(scope: Scope, experience: Experience) -> Table:
    lines = []
    for name, segment in experience.segments.items():
        if premium := segment.premium:
            constant = premium.expense_constant or premium.expense_constant_share
            expected = segment.amounts["premium"].reported
            lines.append(
                line(scope.name(name), premium.standard, constant, scope.loss_ratio, expected)
            )
    headings = [
        "Segment",
        "Standard premium" if scope.settings.premium == "standard" else "Premium",
        "Expense constant",
        "Loss and LAE ratio",
        "Expected losses",
    ]
    return without_empty_columns(Table("Expected losses from premium", headings, lines, "columns"))


def _modifications(scope: Scope, experience: Experience) -> Table:
    new = experience.factors.expected_mod
    lines = [
        line(scope.name(name), each.average_mod, new, each.amounts["premium"].modification)
        for name, each in experience.segments.items()
        if new
    ]
    headings = ["Segment", "In this period", "On the new policies", "Adjustment"]
    return Table("Average experience modification", headings, lines, "columns")
