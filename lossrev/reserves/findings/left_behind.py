"""Findings that come from the selected ultimate losses, and so pass by a reserve set after them."""

from collections.abc import Mapping

from lossrev.figures import Figure, Kind, reach
from lossrev.reserves.findings.estimate import Estimate
from lossrev.reserves.findings.totals import Item, Range


def later_steps(found: Estimate, totals: Range) -> dict[Figure, list[Figure]]:
    """Each step from the selected ultimates to the reserves, with the ultimates that it is of."""
    selected, retained, net = found.position.selected, found.position.retained, found.net
    columns = retained.ultimate, retained.ibnr, retained.reserve, net.after_salvage, net.reserves
    steps = {column[year]: [selected[year]] for column in columns for year in selected}
    wholes = net.reserves.total, totals.central[Item.RESERVES]
    return steps | {whole: list(selected.values()) for whole in wholes}


def left_behind(step: Figure, ultimates: list[Figure], found: Estimate, totals: Range) -> list[str]:
    """What would have followed those ultimates, and does not follow the step as it is set."""
    if step.kind not in (Kind.SELECTED, Kind.SET) or step.value == step.own_value:
        return []
    if step not in _behind(totals.central[Item.RESERVES]):
        return []
    return [
        name
        for name, finding in _findings(found, totals).items()
        if finding and step not in (behind := _behind(finding)) and not behind.isdisjoint(ultimates)
    ]


def _findings(found: Estimate, totals: Range) -> Mapping[str, Figure | None]:
    central, position = totals.central, found.position
    return {
        "the discounted reserves": central.get(Item.DISCOUNTED),
        "the reserves discounted by the given factors": central.get(Item.DISCOUNTED_AS_GIVEN),
        "the reserves before excess cover": position.unlimited.reserve.total,
        "the ULAE reserve": central[Item.ULAE],
        "the assessments": central.get(Item.ASSESSMENTS),
        "the low estimate": totals.low.get(Item.RESERVES),
        "the high estimate": totals.high.get(Item.RESERVES),
    }


def _behind(finding: Figure) -> set[Figure]:
    return reach([finding], lambda figure: figure.operands)
