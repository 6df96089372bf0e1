"""One cumulative triangle, read from a file or a frame. Its label is the name that messages use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from lossrev.calendar import POSSIBLE_YEARS
from lossrev.figures import Source, refusal, unknown
from lossrev.methods.triangle import YEAR, Spacing, Triangle
from lossrev.tables import NUMBER, TEXT, WHOLE, Layout, Reading, Table, read_table
from lossrev.tables.data_frames import PathOrFrame
from lossrev.tables.headers import SOLE
from lossrev.tables.spellings import heading_key
from lossrev.tables.triangles import NO_AMOUNT

MOST_PERIODS = 400  # origins, and ages
SPACING = Spacing.COMMON_STEP


class Amount(NamedTuple):
    value: Decimal
    source: Source


def read_triangle(
    file: PathOrFrame,
    reading: Reading,
    warnings: list[str],
    notes: list[str],
    measure: str = "",
    where: Mapping[str, str] | None = None,
    through: int | None = None,
) -> Triangle[Amount]:
    """`where` picks one of a file's triangles, and `through` drops the years valued later."""
    column, where = measure or SOLE, where or {}
    names = [*where, "origin", "age", column]
    if len(set(map(heading_key, names))) < len(names):
        cause = "--measure and --where each need a column of their own, other than origin and age"
        raise refusal(Source(str(file)), cause)
    keys = {**dict.fromkeys(where, TEXT), "origin": WHOLE, "age": WHOLE}
    table = read_table(file, Layout("triangle", keys, {column: NUMBER}, ages="months"), reading)
    warnings += map(str, table.problems.warnings)
    notes += map(str, table.problems.notes)
    for name, wanted in where.items():
        table = _chosen(table, name, wanted)
    triangle = triangle_of(table, column, through)
    if (
        through
        and through in POSSIBLE_YEARS
        and (first := min(triangle.rows)) not in POSSIBLE_YEARS
    ):
        cause = f"the origins, such as {first}, are not years, so it cuts at no such valuation"
        warnings.append(f"--through {through}: {cause}")
    return triangle


def triangle_of(table: Table, column: str, through: int | None = None) -> Triangle[Amount]:
    amounts: dict[int, dict[int, Amount]] = {}
    for row in sorted(table, key=lambda row: (row.whole("origin"), row.whole("age"))):
        origin, age = row.whole("origin"), row.whole("age")
        if row.has(column) and (through is None or _valued_in(origin, age) <= through):
            if age in amounts.setdefault(origin, {}):
                raise refusal(row.source, "repeats an origin and age that --where also chose")
            cell = row[column]
            assert cell.value is not None  # read_table has refused any that it could not read
            amounts[origin][age] = Amount(cell.value, cell.source)
    triangle = Triangle.of_rows(table.file, amounts, SPACING)
    named = "" if column == SOLE else f" under '{column}'"
    _check_shape(triangle, named + ("" if through is None else f" through {through}"))
    if through is None:
        _refuse_future_zeros(triangle)
        for row in table:
            if row.whole("origin") not in amounts:
                raise refusal(row.source, NO_AMOUNT)
    return triangle


def _chosen(table: Table, column: str, wanted: str) -> Table:
    rows = [row for row in table if heading_key(row.text(column)) == heading_key(wanted)]
    if not rows:
        raise refusal(Source(table.file), unknown(column, wanted, table.by(column)))
    return replace(table, rows=rows)


def _valued_in(origin: int, age: int) -> int:
    return origin + (age - 1) // YEAR


def _check_shape(triangle: Triangle[Amount], which: str) -> None:
    source = Source(triangle.label)
    if not triangle.rows:
        raise refusal(source, f"there are no amounts{which}")
    if max(len(triangle.rows), len(triangle.columns)) > MOST_PERIODS:
        raise refusal(source, f"a triangle may have up to {MOST_PERIODS} origins and as many ages")
    if {0, 99} <= triangle.rows.keys() and 50 not in triangle.rows:
        raise refusal(source, "the origin 00 would come before 99; write years with four digits")
    if len(triangle.ages) < 2:
        raise refusal(source, "no origin has amounts at two ages, so nothing shows development")


def _refuse_future_zeros(triangle: Triangle[Amount]) -> None:
    """A sheet of formulas shows zero for what has not happened yet."""
    cells = [(origin, age) for origin, row in triangle.rows.items() for age in row]
    filled = [(origin, age) for origin, age in cells if triangle.rows[origin][age].value]
    year = max((_valued_in(*cell) for cell in filled), default=0)
    future = [cell for cell in cells if _valued_in(*cell) > year]
    fallen = {origin for origin, _ in future} & {origin for origin, _ in filled}
    if len(fallen) >= (1 if len(triangle.rows) == 2 else 2):
        cause = f"every amount valued after {year} is zero; if those cells are still to come, "
        cause += f"empty them or pass --through {year}"
        raise refusal(triangle.rows[future[0][0]][future[0][1]].source, cause)


def first_few(items: Sequence[object]) -> str:
    more = f" and {len(items) - 12} more" if len(items) > 12 else ""
    return ", ".join(map(str, items[:12])) + more
