"""Where each figure stands in the workbook."""

from collections import Counter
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

    def in_step(self, figures: Sequence[Figure], users: Sequence[Spot]) -> list[Spot | None]:
        """For the lines of a column that each use a figure, the cells that filling down would read.

        They are on the user's own line, or else in the one column that shows most of the figures.
        """
        pairs = list(zip(figures, users, strict=True))
        own = [self._rows.get((user.tab, user.row, figure)) for figure, user in pairs]
        if all(own):
            return own
        nearest = ((self.nearest(figure, user), user) for figure, user in pairs)
        votes = Counter((to.tab, to.row - user.row, to.column) for to, user in nearest)
        if len(votes) > 1:
            every = ((to, user) for figure, user in pairs for to in self._spots.get(figure, ()))
            votes |= Counter((to.tab, to.row - user.row, to.column) for to, user in every)
        ((tab, down, column), count), *_ = votes.most_common(1)
        if count < 2 or 2 * count <= len(pairs) or len(set(figures)) == 1:
            return [None] * len(pairs)
        spots = ((figure, Spot(tab, user.row + down, column)) for figure, user in pairs)
        return [to if tab.holds(to.row, column, figure) else None for figure, to in spots]

    def is_shown_twice(self, figure: Figure) -> bool:
        return len(self._spots.get(figure, ())) > 1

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
