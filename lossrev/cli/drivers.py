"""lossrev drivers"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Annotated

import typer

from lossrev.audit.drivers import input_drivers, inputs_table, judgments, judgments_table
from lossrev.audit.effects import Effects
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets, run_folder
from lossrev.cli.terminal import print_table
from lossrev.exhibits import Table, line
from lossrev.figures import Source, plain, refusal, unknown
from lossrev.render import csv_files
from lossrev.render.csv_files import digits

_USUAL_TOP = 15
_HALF_WIDTH = 8
_COLUMNS = ("kind", "id", "label", "value", "step", "slope", "effect", "result", "source")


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
    run = run_folder(folder, sets, corrected, scenario, as_csv)
    figures = run.graph.figures
    if id is not None and id not in figures:
        raise refusal(Source("drivers"), unknown("figure id", id, figures))
    target = run.result if id is None else figures[id]
    effects = Effects(run.graph, target)
    judged = judgments(effects)
    inputs = input_drivers(effects, run.computed.calculation.description().shares())
    if as_csv:
        rows = [
            ("selection", j.selection.name, j.selection.title, "", "", "", digits(j.effect),
             digits(j.result), str(j.selection.source))
            for j in judged
        ] + [
            ("input", d.figure.id, d.figure.title, plain(d.figure.value, d.figure.unit),
             *map(digits, (d.step, d.slope, d.effect, target.value + d.effect)),
             str(d.figure.typed_at))
            for d in inputs[:top]
        ]  # fmt: skip
        print(csv_files.as_csv([_COLUMNS, *rows]), end="")
        return
    print(f"{run.title}\n{target.title} ({target.id}): {target.shown}")
    if judged:
        print_table(_with_bars(judgments_table(judged, target), [j.effect for j in judged]))
    if inputs:
        table = inputs_table(inputs, target, top or _USUAL_TOP)
        # An id says as much as a title, in half the width.
        lines = [line(*each.cells[1:]) for each in table.lines]
        table = replace(table, headings=table.headings[1:], lines=lines)
        print_table(_with_bars(table, [each.effect for each in inputs[: len(lines)]]))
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
