"""lossrev drivers"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Annotated

import typer

from lossrev.api.drivers import Drivers
from lossrev.cli.folders import announced_run
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets
from lossrev.cli.terminal import print_table
from lossrev.exhibits import Table, line

_USUAL_TOP = 15
_HALF_WIDTH = 8


def drivers(
    folder: FolderName,
    id: Annotated[
        str | None,
        typer.Argument(metavar="ID", help="The figure to be moved. [default: the folder's result]"),
    ] = None,
    top: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="How many inputs. [default: 15, or all with --csv]"),
    ] = None,
    as_csv: AsCsv = False,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Rank the selections and inputs by their effect on a figure.

    Example: lossrev drivers 2008 summary.total_change --top 10
    """
    run = announced_run(folder, sets, corrected, scenario, as_csv)
    found = Drivers(run, id)
    if as_csv:
        print(found.csv(top), end="")
        return
    print(f"{run.title}\n{found.target.title} ({found.target.id}): {found.target.shown}")
    if found.selections:
        effects = [each.effect for each in found.selections]
        print_table(_with_bars(found.selections_table(), effects))
    if found.inputs:
        table = found.inputs_table(top or _USUAL_TOP)
        # An id says as much as a title, in half the width.
        lines = [line(*each.cells[1:]) for each in table.lines]
        table = replace(table, headings=table.headings[1:], lines=lines)
        print_table(_with_bars(table, [each.effect for each in found.inputs[: len(lines)]]))
    else:
        print("\nNo input has a slope on this figure.")


def _with_bars(table: Table, effects: Sequence[Decimal]) -> Table:
    """A tornado chart, as a last column: a bar for each line that ends in an effect."""
    finite = [effect if effect.is_finite() else Decimal(0) for effect in effects]
    longest = max(map(abs, finite)) or 1

    def bar(effect: Decimal) -> str:
        blocks = "█" * round(_HALF_WIDTH * abs(effect) / longest)
        left, right = (blocks, "") if effect < 0 else ("", blocks)
        return f"{left:·>{_HALF_WIDTH}}│{right:·<{_HALF_WIDTH}}"

    bars = map(bar, finite)
    lines = [line(*e.cells, next(bars)) if table.cells(e)[-1] else e for e in table.lines]
    return replace(table, headings=[*table.headings, ""], lines=lines)
