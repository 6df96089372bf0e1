"""A file's cumulative triangles. A triangle's label is the name that messages use."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lossrev.api.develop.through import Through
from lossrev.calendar import CALENDAR_YEARS, Years
from lossrev.figures import Source, refusal, unknown
from lossrev.methods.triangle import Spacing, Triangle, sporadic
from lossrev.tables import NUMBER, TEXT, WHOLE, Layout, Reading, Row, Table
from lossrev.tables.amounts import Amount, Amounts, first_few
from lossrev.tables.data_frames import PathOrFrame
from lossrev.tables.headers import SOLE
from lossrev.tables.reader import read_table
from lossrev.tables.spellings import heading_key
from lossrev.tables.triangles import NO_AMOUNT

MOST_PERIODS = 400  # origins, and ages
SPACING = Spacing.COMMON_STEP


def read_triangles(
    file: PathOrFrame, reading: Reading, column: str, where: Mapping[str, str], by: Sequence[str]
) -> Table:
    """`where` picks some of a file's triangles, and `by` tells those apart."""
    chosen = {heading_key(name): name for name in where}
    others = [*where, *(name for name in by if heading_key(name) not in chosen)]
    names = [*others, "origin", "age", column]
    if len(set(map(heading_key, names))) < len(names):
        cause = "--measure, --where and --by each need a column of their own, other than origin "
        raise refusal(Source(str(file)), f"{cause}and age")
    keys = {**dict.fromkeys(others, TEXT), "origin": WHOLE, "age": WHOLE}
    layout = Layout(
        "triangle", keys, {column: NUMBER}, ages="months", short_origins=True, only=where
    )
    table = read_table(file, layout, reading)
    for name, wanted in where.items():
        rows = [row for row in table if heading_key(row.text(name)) == heading_key(wanted)]
        if not rows:
            raise refusal(Source(table.file), unknown(name, wanted, table.by(name)))
        table = replace(table, rows=rows)
    return table


def split(table: Table, by: Sequence[str]) -> dict[tuple[str, ...], Table]:
    """In the file's order, each under its first spelling: NY and ny are one."""
    keys = {heading_key(key): key for key in table.layout.keys}
    columns = [keys[heading_key(name)] for name in by]
    spellings: dict[tuple[str, ...], tuple[str, ...]] = {}
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in table:
        values = tuple(map(row.text, columns))
        first = spellings.setdefault(tuple(map(str.casefold, values)), values)
        groups.setdefault(first, []).append(row)
    return {values: replace(table, rows=rows) for values, rows in groups.items()} or {(): table}


def amounts_of(
    table: Table,
    column: str,
    warnings: list[str],
    through: Through | None = None,
    years: Years = CALENDAR_YEARS,
) -> Amounts:
    rows: dict[int, dict[int, Amount]] = {}
    for row in sorted(table, key=lambda row: (row.key("origin"), row.key("age"))):
        if row.has(column):
            own = rows.setdefault(row.key("origin"), {})
            if row.whole("age") in own:
                cause = "repeats an origin and age, of a triangle whose name is spelt otherwise"
                raise refusal(row.source, cause)
            own[row.whole("age")] = Amount(row.key(column), row.at(column))
    keys = [str(row.key(key)) for row in table.rows[:1] for key in list(table.layout.keys)[:-2]]
    amounts = Amounts(rows=rows, heading=" ".join([*keys, table.about.get(column, "")]))
    if through and rows:
        amounts = through.cut(amounts, years, warnings)
    named = "" if column == SOLE else f" under '{column}'"
    _check_shape(amounts, Source(table.file), named + (f" through {through}" if through else ""))
    for row in () if through else table:
        if row.key("origin") not in rows:
            raise refusal(row.source, NO_AMOUNT)
    return amounts


def triangle_of(label: str, amounts: Amounts, notes: list[str]) -> Triangle[Amount]:
    """Without the odd valuations in mid-year, on which each factor would otherwise rest."""
    if left_out := sporadic(amounts.rows):
        cells = first_few([f"{origin} at {age}" for origin, age in left_out])
        notes.append(f"{cells}: left out, as only some years have a valuation at that time of year")
    triangle = Triangle.of_rows(label, amounts.without(left_out).rows, SPACING)
    if len(triangle.ages) < 2:
        cause = "no origin has amounts at two ages, so nothing shows development"
        raise refusal(Source(label), cause)
    return triangle


def _check_shape(amounts: Amounts, source: Source, which: str) -> None:
    rows = amounts.rows
    if not rows:
        raise refusal(source, f"there are no amounts{which}")
    if max(len(rows), len({age for row in rows.values() for age in row})) > MOST_PERIODS:
        raise refusal(source, f"a triangle may have up to {MOST_PERIODS} origins and as many ages")
    if {0, 99} <= rows.keys() and 50 not in rows:
        raise refusal(source, "the origin 00 would come before 99; write years with four digits")
