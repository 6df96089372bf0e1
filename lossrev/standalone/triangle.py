"""One cumulative triangle, read from a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from math import gcd

from lossrev.figures import Given, Source, refusal, unknown
from lossrev.tables import NUMBER, TEXT, WHOLE, Layout, Reading, Table, read_table
from lossrev.tables.headers import SOLE
from lossrev.tables.spellings import heading_key
from lossrev.tables.triangles import NO_AMOUNT

MOST_PERIODS = 400  # origins, and ages
YEAR = 12


@dataclass(frozen=True)
class Triangle:
    file: str
    amounts: dict[int, dict[int, Given]]  # by origin, then by age in months; both in order
    warnings: Sequence[str] = ()  # from reading the file

    def latest_age(self, origin: int) -> int:
        return max(self.amounts[origin])

    def amount(self, origin: int, age: int) -> Decimal:
        value = self.amounts[origin][age].value
        assert value is not None
        return value

    def latest(self, origin: int) -> Decimal:
        return self.amount(origin, self.latest_age(origin))

    def without(self, age: int) -> "Triangle":
        rows = {o: {a: row[a] for a in row if a != age} for o, row in self.amounts.items()}
        return replace(self, amounts=rows)

    @cached_property
    def ages(self) -> list[int]:
        """Those that links join. The ages of a last valuation in mid-year fall between them."""
        passed = sorted({age for row in self.amounts.values() for age in list(row)[:-1]})
        latest = sorted(set(map(self.latest_age, self.amounts)))
        if not passed:
            return latest
        step = gcd(*(age - passed[0] for age in passed))
        if not step:
            step = YEAR if passed[0] + YEAR in latest else min(passed[0], YEAR)
        regular = [age for age in latest if not (age - passed[0]) % step]
        return sorted({*passed, *(age for age in regular if not passed[0] <= age <= passed[-1])})

    @cached_property
    def off_age(self) -> list[int]:
        """The origins whose latest amount is at none of the `ages`."""
        return [origin for origin in self.amounts if self.latest_age(origin) not in self.ages]


def read_triangle(
    file: str,
    reading: Reading,
    measure: str = "",
    where: Mapping[str, str] | None = None,
    through: int | None = None,
) -> Triangle:
    """`where` picks one of a file's triangles, and `through` drops the years valued later."""
    column, where = measure or SOLE, where or {}
    names = [*where, "origin", "age", column]
    if len(set(map(heading_key, names))) < len(names):
        cause = "--measure and --where each need a column of their own, other than origin and age"
        raise refusal(Source(file), cause)
    keys = {**dict.fromkeys(where, TEXT), "origin": WHOLE, "age": WHOLE}
    table = read_table(file, Layout("triangle", keys, {column: NUMBER}, ages="months"), reading)
    for name, wanted in where.items():
        table = _chosen(table, name, wanted)
    return triangle_of(table, column, through)


def triangle_of(table: Table, column: str, through: int | None = None) -> Triangle:
    amounts: dict[int, dict[int, Given]] = {}
    for row in sorted(table, key=lambda row: (row.whole("origin"), row.whole("age"))):
        origin, age = row.whole("origin"), row.whole("age")
        if row.has(column) and (through is None or _valued_in(origin, age) <= through):
            if age in amounts.setdefault(origin, {}):
                raise refusal(row.source, "repeats an origin and age that --where also chose")
            amounts[origin][age] = row[column]
    triangle = Triangle(table.file, amounts, list(map(str, table.problems.warnings)))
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


def _check_shape(triangle: Triangle, which: str) -> None:
    source = Source(triangle.file)
    if not triangle.amounts:
        raise refusal(source, f"there are no amounts{which}")
    ages = {age for row in triangle.amounts.values() for age in row}
    if max(len(triangle.amounts), len(ages)) > MOST_PERIODS:
        raise refusal(source, f"a triangle may have up to {MOST_PERIODS} origins and as many ages")
    if {0, 99} <= triangle.amounts.keys() and 50 not in triangle.amounts:
        raise refusal(source, "the origin 00 would come before 99; write years with four digits")
    if len(triangle.ages) < 2:
        raise refusal(source, "no origin has amounts at two ages, so nothing shows development")


def _refuse_future_zeros(triangle: Triangle) -> None:
    """A sheet of formulas shows zero for what has not happened yet."""
    cells = [(origin, age) for origin, row in triangle.amounts.items() for age in row]
    filled = [cell for cell in cells if triangle.amount(*cell)]
    year = max((_valued_in(*cell) for cell in filled), default=0)
    future = [cell for cell in cells if _valued_in(*cell) > year]
    fallen = {origin for origin, _ in future} & {origin for origin, _ in filled}
    if len(fallen) >= (1 if len(triangle.amounts) == 2 else 2):
        cause = f"every amount valued after {year} is zero; if those cells are still to come, "
        cause += f"empty them or pass --through {year}"
        raise refusal(triangle.amounts[future[0][0]][future[0][1]].source, cause)
