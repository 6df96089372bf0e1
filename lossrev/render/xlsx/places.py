"""Where each figure stands in the workbook."""

from collections.abc import Mapping, Sequence

from lossrev.figures import Expr, Figure
from lossrev.render.xlsx.tabs import Spot, Tab

Way = tuple[int, int]
DOWN, ACROSS = (1, 0), (0, 1)
Range = tuple[Spot, Spot]


class Places:
    """Every cell that shows a figure, and its home: the one that holds its value or formula."""

    def __init__(self, tabs: Mapping[Tab, str]) -> None:
        """`tabs` are those that can be a home, each with the name of its exhibit."""
        self._exhibits = tabs
        self._spots: dict[Figure, list[Spot]] = {}
        self._tables: dict[tuple[Tab, int], dict[Figure, Spot]] = {}  # by each of its rows
        self._rows: dict[tuple[Tab, int, Figure], Spot] = {}
        for tab in tabs:
            self._enter(tab)
        self.homes = {figure: self._home(figure, spots) for figure, spots in self._spots.items()}
        for figure, home in self.homes.items():
            self._table(home)[figure] = self._rows[home.tab, home.row, figure] = home

    def _enter(self, tab: Tab) -> None:
        for rows in tab.tables:
            table: dict[Figure, Spot] = {}
            self._tables.update({(tab, row): table for row in rows})
        for figure, spot in tab.figures():
            self._spots.setdefault(figure, []).append(spot)
            self._table(spot).setdefault(figure, spot)
            self._rows.setdefault((tab, spot.row, figure), spot)

    def _table(self, spot: Spot) -> dict[Figure, Spot]:
        return self._tables.get((spot.tab, spot.row), {})

    def _home(self, figure: Figure, spots: list[Spot]) -> Spot:
        """In its own exhibit if it stands there, and then in the table that works it out."""

        def fitness(spot: Spot) -> tuple[bool, int]:
            operands = sum(map(self._table(spot).__contains__, figure.operands))
            return self._exhibits[spot.tab] == figure.exhibit, operands

        return max(spots, key=fitness) if spots[1:] else spots[0]

    def nearest(self, figure: Figure, to: Spot) -> Spot:
        """A formula reads its own line or table where it can, as the footnotes say it does."""
        return (
            self._rows.get((to.tab, to.row, figure))
            or self._table(to).get(figure)
            or self.homes[figure]
        )

    def in_line(self, figure: Figure, spot: Spot) -> bool:
        return (spot.tab, spot.row, figure) in self._rows

    def range_of(self, items: Sequence[Expr], to: Spot, way: Way) -> Range | None:
        """The ends of a column or a row that already shows the items in order."""
        first, (down, across) = items[0], way
        if not isinstance(first, Figure):
            return None
        for start in (self.nearest(first, to), self.homes[first], *self._spots.get(first, ())):
            tab, row, column = start
            if all(tab.holds(row + n * down, column + n * across, x) for n, x in enumerate(items)):
                last = len(items) - 1
                return start, Spot(tab, row + last * down, column + last * across)
        return None

    def ranges_of(self, lists: Sequence[Sequence[Expr]], to: Spot) -> list[Range] | None:
        """Ranges that lie the same way, as SUMPRODUCT and SLOPE need."""
        for way in DOWN, ACROSS:
            found = [ends for items in lists if (ends := self.range_of(items, to, way))]
            if len(found) == len(lists):
                return found
        return None
