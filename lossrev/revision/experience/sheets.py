"""One period's indication."""

from lossrev.exhibits import (
    Exhibit,
    Sheet,
    Table,
    heading_line,
    line,
    listed,
    long_date,
    result_line,
    total_line,
)
from lossrev.exhibits.model import Line
from lossrev.revision.expense.calculation import Expense
from lossrev.revision.experience.calculation import Experience, Experiences
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import MEASURES

_SECTIONS = {
    "premium": "Expected losses",
    "indemnity": "Indemnity losses",
    "medical": "Medical losses",
}


def exhibits(scope: Scope, experience: Experiences, expense: Expense) -> list[Exhibit]:
    return [_exhibit(scope, each, expense) for each in experience.values()]


def _exhibit(scope: Scope, experience: Experience, expense: Expense) -> Exhibit:
    period = experience.period
    tables = [_amounts(scope, experience), _indication(scope, experience, expense)]
    if premium := _premium(scope, experience):
        tables.append(premium)
    title = f"Indication from {period.label}"
    sheet = Sheet(
        title, tables, f"Paid and case losses, valued {long_date(scope.settings.valuation.day)}"
    )
    return Exhibit(period.settings.exhibit, title, [sheet])


def _amounts(scope: Scope, experience: Experience) -> Table:
    lines: list[Line] = []
    for measure, title in _SECTIONS.items():
        lines.append(heading_line(title))
        for name, pool in experience.pools.items():
            for segment, each in pool.segments.items():
                own = each.amounts[measure]
                steps = own.reported, own.on_level, own.to_ultimate, own.adjusted, own.ratio
                lines.append(line(scope.name(segment), *steps))
            if len(pool.segments) > 1:
                pooled = pool.reported[measure], None, None, pool.adjusted[measure]
                lines.append(total_line(scope.name(name), *pooled, pool.ratios.get(measure)))
    headings = [
        "Segment",
        "Reported",
        "On-level factor",
        "Factor to ultimate",
        "Adjusted",
        "Ratio to expected",
    ]
    return Table("", headings, lines, numbered="columns", notes=_unrounded(scope, experience))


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
    pools = list(experience.pools.values())
    return Table(
        "Indicated change",
        ["Item", *map(scope.name, experience.pools), "All"],
        [
            *(
                line(f"Ratio of {m} to expected losses", *(p.ratios[m] for p in pools))
                for m in MEASURES
            ),
            line("Change indicated in losses", *(pool.loss_change for pool in pools)),
            line(expense.factor.label, *(expense.factor for _ in pools)),
            line("Change with loss adjustment expense", *(pool.change for pool in pools)),
            line("Weight", *(pool.weight for pool in pools)),
            result_line("Indicated change", *(None for _ in pools), experience.indication),
        ],
        numbered="lines",
    )


def _premium(scope: Scope, experience: Experience) -> Table | None:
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
        "Standard premium",
        "Expense constant",
        "Loss and LAE ratio",
        "Expected losses",
    ]
    return Table("Expected losses from premium", headings, lines, "columns") if lines else None
