"""The results as tables of text, and the two files that a reserve study takes."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

from lossrev.lossruns.large_claims import AT_RESERVE_DATE
from lossrev.lossruns.tally import AMOUNTS, Item
from lossrev.lossruns.triangles import COUNTS, Triangles

Table: TypeAlias = list[list[str]]  # the first row is the header


def plain(cents: int) -> str:
    return grouped(cents).replace(",", "")


def grouped(cents: int) -> str:
    return f"{'-' * (cents < 0)}{abs(cents) // 100:,}.{abs(cents) % 100:02}"


def triangle_table(result: Triangles, money: Callable[[int], str] = plain) -> Table:
    """What the loss run does not give is left empty, since it is not zero."""
    shown = dict.fromkeys(AMOUNTS, money) | dict.fromkeys(COUNTS, str)
    rows = [
        [str(cell.origin), str(cell.age)]
        + [text(cell.values[name]) if name in cell.values else "" for name, text in shown.items()]
        for cell in result.cells
    ]
    return [["origin", "age", *shown], *rows]


def large_claims_table(result: Triangles) -> Table:
    claims = result.large_claims
    earlier = [name for name in claims.columns if name.endswith(AT_RESERVE_DATE)]
    names = ["paid", "incurred", *earlier]
    rows = [
        [str(claim["origin"]), str(claim["serial"])]
        + [plain(claim[name]) if name in claim else "" for name in names]
        for claim in claims.iter_rows(named=True)
    ]
    return [["origin", "serial", *names], *rows]


def reconciliation_table(result: Triangles) -> Table:
    diagonals = result.reconciliation
    items = [i for i in Item if i is Item.LISTED or any(each.amounts[i] for each in diagonals)]
    rows = [
        [str(d.valuation), d.measure, *(grouped(d.amounts[i]) for i in items), grouped(d.total)]
        for d in diagonals
    ]
    return [["Valuation", "Measure", *items, "In the triangle"], *rows]


def reconciliation_lines(result: Triangles) -> Iterator[str]:
    """The last valuation only, a line for each measure."""
    last = result.reconciliation[-1].valuation
    for each in (each for each in result.reconciliation if each.valuation == last):
        items = [
            f"{item.lower()} {grouped(cents)}"
            for item, cents in each.amounts.items()
            if cents or item is Item.LISTED
        ]
        yield f"{each.measure} at {last}: {'; '.join(items)}; in the triangle {grouped(each.total)}"
