"""One triangle from its rows to its results, with all that is to be said of it."""

from collections.abc import Sequence
from dataclasses import replace

from lossrev.api.develop.choices import Choices, Simulation
from lossrev.api.develop.ladder import chain_ladder
from lossrev.api.develop.output import Developed
from lossrev.api.develop.remarks import amount_warnings, placeholders, result_warnings
from lossrev.api.develop.through import Through, filled_square, refuse_future_zeros
from lossrev.api.develop.triangles import triangle_of
from lossrev.figures import InputError, record
from lossrev.tables import Reading, Table
from lossrev.tables.amounts import Amounts
from lossrev.tables.doubts import not_cumulative, past_the_diagonal, shape_doubts


@record
class Asked:
    """The flags that hold for every triangle."""

    reading: Reading
    through: Through | None
    mack: bool
    simulation: Simulation | None


def develop_one(
    table: Table,
    amounts: Amounts,
    choices: Choices,
    asked: Asked,
    warnings: list[str],
    notes: list[str],
) -> Developed:
    """A cause comes first, and what would only follow from it is left unsaid."""
    years = asked.reading.years
    if not asked.through:
        refuse_future_zeros(amounts, years)
    other = not_cumulative(amounts, asked.reading, summed=table.summed)
    doubts: Sequence[object] = [*filter(None, [other]), *shape_doubts(amounts)]
    warnings += map(str, [*doubts, *filled_square(amounts, years)])
    strays = past_the_diagonal(amounts)
    triangle = triangle_of(table.file, amounts, notes)
    if not other:
        warnings += amount_warnings(triangle_of(table.file, amounts.without(strays), []), amounts)
    try:
        ladder = chain_ladder(triangle, choices, [] if other else warnings, notes)
    except InputError as error:
        # Its remedy is to select a factor, which would mend neither of these.
        cause = other or (next(shape_doubts(amounts)) if strays else None)
        if cause and not any(each.source.file.startswith("--") for each in error.problems):
            effects = (replace(p, cause=p.cause.partition("; give ")[0]) for p in error.problems)
            raise InputError([cause, *effects]) from None
        raise
    if not other:
        warnings += placeholders(ladder, amounts)
    warnings += result_warnings(ladder, amounts, explained=bool(other or strays))

    errors, simulated = [], []
    if asked.mack or asked.simulation:
        from lossrev.api.develop.ranges import bootstrap_columns, mack_column  # they bring numpy

        if asked.mack:
            errors = [mack_column(ladder, warnings)]
        if asked.simulation:
            simulated = bootstrap_columns(ladder, asked.simulation, warnings, asked.mack)
    return Developed(ladder=ladder, errors=errors, simulated=simulated)
