"""The triangles of losses and claim counts, each on the exhibit that develops it."""

from collections.abc import Callable, Iterable, Mapping

from lossrev.figures import Expr, Figure, Unit, record, total
from lossrev.figures.ledger import Entry
from lossrev.folder import Folder
from lossrev.methods.triangle import YEAR, Spacing, Triangle
from lossrev.reserves.cells import is_filled
from lossrev.reserves.columns import Book, Column, Grid, each
from lossrev.reserves.development.inputs import CLAIM_TYPES
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import TRIANGLES, of_years
from lossrev.tables import Table

SPACING = Spacing.YEARLY
STEP = YEAR  # months from one regular column to the next


@record
class ClaimType:
    name: str
    reported: Triangle[Figure]
    closed: Triangle[Figure]


@record
class Triangles:
    paid: Triangle[Figure]
    incurred: Triangle[Figure]
    reported: Triangle[Figure] | None
    closed: Triangle[Figure] | None
    open: Triangle[Figure] | None
    claim_types: list[ClaimType]


def enter_triangle(
    book: Book,
    label: str,
    cells: Mapping[int, Mapping[int, Entry]],
    unit: Unit,
    places: int = 0,
    *,
    carried: bool = False,
) -> Triangle[Figure]:
    """`cells` has, for each age, an entry for each year."""
    columns: dict[int, Column] = {}
    for age in sorted(age for age in cells if cells[age]):
        at_age = book.within("", f"{age} months")
        entries = dict(sorted(cells[age].items()))
        columns[age] = at_age.column(age, label, entries, unit, places, carried=carried)
    return Triangle(label=label, columns=columns, spacing=SPACING)


def cell_by_cell(formula: Callable[..., Expr], *grids: Grid) -> dict[int, Mapping[int, Expr]]:
    ages = [age for age in grids[0] if all(age in grid for grid in grids)]
    return {age: each(formula, *(grid[age] for grid in grids)) for age in ages}


def read_triangle(
    book: Book, table: Table, column: str, needed: Iterable[tuple[int, int]] = (), label: str = ""
) -> Triangle[Figure]:
    """Any cell may be empty but those `needed`, given as (year, age)."""
    cells: dict[int, dict[int, Entry]] = {}
    for row in table:
        if row.has(column):
            cells.setdefault(row.whole("age"), {})[row.whole("origin")] = row[column]
    for year, age in needed:
        cells.setdefault(age, {})[year] = table.one(origin=year, age=age)[column]
    own = table.layout.declared[column]
    return enter_triangle(book, label or own.label, cells, own.unit)


def read_triangles(book: Book, folder: Folder, periods: Periods) -> Triangles:
    table = of_years(folder, TRIANGLES, periods.names)
    book = book.within("triangle")
    latest = list(periods.latest.items())
    both_dates = [*latest, *((year, age - periods.lag) for year, age in latest)]

    def losses(column: str) -> Triangle[Figure]:
        return read_triangle(
            book.within(column, exhibit=f"{column}_factors"), table, column, both_dates
        )

    incurred, paid = losses("incurred"), losses("paid")

    def claims(rows: Table, state: str, kind: str = "") -> Triangle[Figure]:
        part = book.within(f"{kind}_{state}_count".lstrip("_"))
        part = part.on("ulae" if kind else "counts")
        label = f"{state.capitalize()} {kind.replace('_', ' ')} claims".replace("  ", " ")
        return read_triangle(part, rows, f"{state}_count", latest, label)

    types = [
        ClaimType(
            name=name, reported=claims(rows, "reported", name), closed=claims(rows, "closed", name)
        )
        for name, rows in of_years(folder, CLAIM_TYPES, periods.names).by("type").items()
    ]

    def counts(
        state: str, formula: Callable[..., Expr], *parts: Triangle[Figure] | None
    ) -> Triangle[Figure] | None:
        """As given, or else from its parts."""
        if is_filled(table, f"{state}_count"):
            return claims(table, state)
        grids = [part.columns for part in parts if part]
        if not parts or len(grids) < len(parts):
            return None
        part = book.within(f"{state}_count", exhibit="counts")
        cells = cell_by_cell(formula, *grids)
        return enter_triangle(part, f"{state.capitalize()} claims", cells, Unit.NUMBER)

    reported = counts("reported", lambda *n: total(n), *(kind.reported for kind in types))
    closed = counts("closed", lambda *n: total(n), *(kind.closed for kind in types))
    still_open = counts("open", lambda reported, closed: reported - closed, reported, closed)
    return Triangles(
        paid=paid,
        incurred=incurred,
        reported=reported,
        closed=closed,
        open=still_open,
        claim_types=types,
    )
