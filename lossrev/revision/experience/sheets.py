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
from lossrev.exhibits.referring import at, sources
from lossrev.exhibits.shapes import without_empty_columns
from lossrev.figures import Figure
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
    developed = [
        side
        for segment in experience.segments.values()
        for own in segment.amounts.values()
        for side in own.blended.values()
    ]
    amounts = [side.reported for side in developed]
    is_unrounded = any(_is_unrounded(side.to_ultimate) for side in developed)
    notes = ["The factors to ultimate are applied unrounded."] * is_unrounded
    footnotes = {
        "Paid: Amount": _reported(amounts[::2]),
        "Paid: Ultimate": "= (1) × (2)",
        "Paid and case: Amount": _reported(amounts[1::2]),
        "Paid and case: Ultimate": "= (4) × (5)",
        "Blend": "= (3) × (7) + (6) × [1 − (7)]",
    }
    return Table(
        "Ultimate losses", headings, lines, "columns", stub=2, notes=notes, footnotes=footnotes
    )


def _reported(amounts: list[Figure], subject: str = "") -> str:
    """Where amounts come from, if any is from another exhibit."""
    if not (away := sources(amounts)):
        return ""
    in_part = not all(sources([amount]) for amount in amounts)
    words = f"as reported, and in part from {away}." if in_part else f"from {away}."
    return f"{subject} {words}" if subject else words[0].upper() + words[1:]


def _origins(experience: Experience) -> str:
    """Of the amounts that are then adjusted."""
    segments = experience.segments.values()
    losses = [each.amounts[measure] for each in segments for measure in experience.losses]
    premium = [each.amounts["premium"].reported for each in segments]
    below = "Expected losses are from the table of premium below"
    below += "." if all(each.premium for each in segments) else ", unless marked R."
    parts = [below if any(each.premium for each in segments) else _reported(premium, "Premium is")]
    if any(own.blended for own in losses):
        are_all = all(own.blended for own in losses)
        parts.append(f"Losses are the blend above{', unless stated' * (not are_all)}.")
    else:
        parts.append(_reported([own.reported for own in losses], "Losses are"))
    return " ".join(filter(None, parts))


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
        experience.stated_ultimates
    )
    footnotes = {
        headings[1]: _origins(experience),
        "Modification adjustment": "From the table of experience modifications below.",
        "Adjusted": f"= <{headings[1]}>[ × <On-level factor>][ × <Factor to ultimate>]"
        "[ × <Modification adjustment>]",
        headings[-1]: f"Losses in <Adjusted> over the same segment's {scope.base} in <Adjusted>.",
    }
    table = Table("", headings, lines, numbered="columns", notes=notes, footnotes=footnotes)
    return without_empty_columns(table)


def _is_unrounded(factor: Figure | None) -> bool:
    return bool(factor and factor.value != round(factor.value, factor.shown_places))


def _unrounded(scope: Scope, experience: Experience) -> list[str]:
    """Or a reviewer's calculator would not give the adjusted amounts."""
    amounts = [(n, own) for n, each in experience.segments.items() for own in each.amounts.values()]
    names = dict.fromkeys(scope.name(n) for n, own in amounts if _is_unrounded(own.to_ultimate))
    kinds = {
        "on-level factors": any(_is_unrounded(own.on_level) for _, own in amounts),
        "modification adjustments": any(_is_unrounded(own.modification) for _, own in amounts),
        f"factors to ultimate for {listed(names)}": bool(names),
    }
    found = [kind for kind, is_so in kinds.items() if is_so]
    return [f"The {listed(found)} are applied unrounded."] if found else []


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
    first = pools[0]
    ratios = list(first.ratios.values())
    footnotes = {ratio.id: "From the table above." for ratio in ratios} | {
        "loss_change": "= " + " + ".join(map(at, ratios)),
        "unlimited": f"= <loss_change> / [[1 − {at(excess)}]]",
        "change": f"= {at(first.unlimited or first.loss_change)} × {at(expense.factor)}",
        "indication": "The average of <change>, weighted by <weight>.",
    }
    return Table("Indicated change", headings, lines, numbered="lines", footnotes=footnotes)


def _premium(scope: Scope, experience: Experience) -> Table:
    lines, premiums = [], []
    for name, segment in experience.segments.items():
        if premium := segment.premium:
            premiums.append(premium)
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
    less_amount, less_share = "[(1) − (2)] × (3)", "(1) × [1 − (2)] × (3)"
    formula = "(1) × (2)"
    if any(each.expense_constant_share for each in premiums):
        formula = less_share
        if any(each.expense_constant for each in premiums):
            formula = f"{less_amount}; where (2) is a share of premium, = {less_share}"
        else:
            headings[2] = "Expense constant, as a share"
    elif any(each.expense_constant for each in premiums):
        formula = less_amount
    footnotes = {
        headings[1]: _reported([each.standard for each in premiums]),
        "Expected losses": f"= {formula}",
    }
    table = Table("Expected losses from premium", headings, lines, "columns", footnotes=footnotes)
    return without_empty_columns(table)


def _modifications(scope: Scope, experience: Experience) -> Table:
    new = experience.factors.expected_mod
    lines = [
        line(scope.name(name), each.average_mod, new, each.amounts["premium"].modification)
        for name, each in experience.segments.items()
        if new
    ]
    headings = ["Segment", "In this period", "On the new policies", "Adjustment"]
    footnotes = {"Adjustment": "= (2) / (1)"}
    return Table("Average experience modification", headings, lines, "columns", footnotes=footnotes)
