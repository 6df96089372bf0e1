"""A wage table must be one that some workers' wages could give."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import partial

from lossrev.figures import Figure, OnceSettled
from lossrev.figures.units import places_in
from lossrev.methods.wage_table import WageTable


def guard(wage_table: WageTable) -> None:
    """A warning, at the first row that is at fault."""
    rows = wage_table.rows
    units = _unit(row.workers for row in rows), _unit(row.wages for row in rows)

    def faults(steps: Iterable[int]) -> Iterator[str]:
        return filter(None, (_fault(wage_table, step, *units) for step in steps))

    def is_first(step: int) -> bool:
        return any(faults([step])) and not any(faults(range(step)))

    def text(step: int, figure: Figure) -> str:
        first, *others = faults(range(step, len(rows) + 1))
        more = f" In all, {len(others) + 1} steps between rows are impossible." * bool(others)
        return f"{figure.typed_at}: no wages could give this table. {first}{more}"

    for step in range(len(rows) + 1):
        wages = rows[min(step, len(rows) - 1)].wages
        wages.flag(OnceSettled(partial(is_first, step)), partial(text, step, wages), warns=True)


def _unit(column: Iterable[Figure]) -> Decimal:
    """Of the last place that a column is typed to."""
    return Decimal(1).scaleb(-max(places_in(each.as_read or Decimal(0)) for each in column))


def _fault(table: WageTable, step: int, of_workers: Decimal, of_wages: Decimal) -> str:
    """The workers between two rows earn between their ratios, but for the table's rounding.

    The first step is from nobody, and the last is to everybody, at a ratio with no limit.
    """

    def row(at: int) -> tuple[Decimal, Decimal, Decimal]:
        found = table.rows[at]
        return found.ratio.value, found.workers.value, found.wages.value

    is_last = step == len(table.rows)
    low, a0, b0 = row(step - 1) if step else (Decimal(0),) * 3
    high, a1, b1 = (low, Decimal(100), Decimal(100)) if is_last else row(step)
    workers, wages = a1 - a0, b1 - b0
    too_little = wages + of_wages < low * (workers - of_workers)
    too_much = wages - of_wages > high * (workers + of_workers)
    if not too_little and (not too_much or (is_last and workers)):
        return ""
    where = f"Above the ratio {low}" if is_last else f"Between the ratios {low} and {high}"
    earn = f"{workers:f}% of workers earn {wages:f}% of wages"
    if not workers:
        return f"{where}, {earn}."
    rule = "be above that ratio" if is_last else "lie between those ratios"
    return f"{where}, {earn}. That is {wages / workers:.3f} of the average wage, but must {rule}."
