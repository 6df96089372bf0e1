"""lossrev figures, lossrev explain"""

from typing import Annotated

import typer

from lossrev.cli.folders import announced_run
from lossrev.cli.options import AsCsv, Corrected, FolderName, ScenarioName, Sets
from lossrev.cli.terminal import print_paragraph, print_rows

_MOST_ALIKE = 20


def figures(
    folder: FolderName,
    pattern: Annotated[
        str, typer.Argument(help="An id, a part of one, a pattern with *, or words such as LDF.")
    ] = "*",
    as_csv: AsCsv = False,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """List figures.

    Example: lossrev figures 2008 "summary.*"
    """
    run = announced_run(folder, sets, corrected, scenario, as_csv)
    if as_csv:
        print(run.figures_csv(pattern), end="")
    else:
        rows = [(f.id, f.shown, f.kind, f.exhibit, f.title) for f in run.figures(pattern)]
        print_paragraph(*run.meanings(pattern))
        print_rows("", ("Id", "Value", "Kind", "Exhibit", "Label"), rows)


def explain(
    folder: FolderName,
    id: Annotated[str, typer.Argument(help="An id, a value such as 2.693, or words such as LAE.")],
    depth: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Levels of formulas to open. [default: all]"),
    ] = None,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Show a figure's formula with its numbers, down to file and line.

    Example: lossrev explain 2008 summary.total_change --depth 2
    """
    run = announced_run(folder, sets, corrected, scenario)
    first, *others = run.find(id)
    by_value = run.has_value(id)
    if id.isdigit() and not by_value:
        print_paragraph(f"No figure has the value {id}, so it is taken as a name.")
    print_paragraph(*run.meanings(id))
    print(run.explain(first, depth))
    if others:
        verb = "that show" if by_value else "for"
        more = f", the first {_MOST_ALIKE} of {len(others)}" * (len(others) > _MOST_ALIKE)
        rows = [(figure.id, figure.title) for figure in others[:_MOST_ALIKE]]
        print_rows(f"Other figures {verb} {id}{more}", ("Id", "Label"), rows)
