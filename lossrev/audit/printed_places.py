"""The places that a printed number had, before Excel saved 1.000 as 1 and 6.4% as 6.40%."""

import re
from typing import NamedTuple

from lossrev.figures import Figure, Graph, Unit
from lossrev.tables import Row, Table

_NUMERAL = re.compile(r"(-?\d+)(?:\.(\d+))?(%?)")
_A_COLUMN = 3  # different numbers: so many will hardly all end in zero


class _Number(NamedTuple):
    row: Row
    figure: Figure
    whole: str
    decimals: str
    percent: str

    @property
    def usual(self) -> int:
        return max(self.figure.places - 2 * len(self.percent), 0)

    @property
    def is_bare_factor(self) -> bool:
        """No publication prints a factor as a whole number."""
        return self.figure.unit is Unit.FACTOR and not (self.decimals or self.percent)

    def to(self, places: int) -> str:
        decimals = self.decimals
        if self.percent and len(decimals) == 2:
            decimals, places = decimals.rstrip("0"), min(max(places, 1), 2)
        decimals = decimals.ljust(places, "0")
        return f"{self.whole}{'.' * bool(decimals)}{decimals}{self.percent}"


def as_before_excel(table: Table, graph: Graph) -> dict[Row, list[str]]:
    """For each row that Excel may have changed, the ways to read it, the likeliest first.

    A number takes the places of its column, which is the figures with its label on its page.
    """
    columns: dict[tuple[str, ...], list[_Number]] = {}
    for row in table:
        figure = graph.figures.get(row.text("id"))
        if figure and (found := _NUMERAL.fullmatch(row.text("printed"))):
            number = _Number(row, figure, *found.groups(""))
            columns.setdefault((figure.label, row.key("where"), number.percent), []).append(number)
    numbers = [number for column in columns.values() for number in column]
    kept_zeros = any(n.decimals.endswith("0") and not n.percent for n in numbers)
    lost_zeros = any(n.is_bare_factor for n in numbers)

    readings = {}
    for column in columns.values():
        widest = max(len(n.decimals.rstrip("0")) for n in column)
        is_evidence = len({(n.whole, n.decimals) for n in column}) >= _A_COLUMN
        for n in column:
            if kept_zeros and not n.is_bare_factor:
                continue
            places = widest if is_evidence or not lost_zeros else n.usual
            if n.is_bare_factor:
                places = places or n.usual
            elif not n.decimals and len(n.whole) > 2:  # an amount, in whole dollars
                places = 0
            likeliest = n.to(places if n.percent else min(places, n.usual))
            others = n.row.text("printed"), n.to(n.usual), n.to(widest)
            readings[n.row] = [*dict.fromkeys([likeliest, *others])]
    return readings
