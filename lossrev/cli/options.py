"""The arguments that commands share."""

import sys
from typing import TYPE_CHECKING, Annotated

import typer

from lossrev.api.flags import flag, pairs
from lossrev.cli.results import warn

if TYPE_CHECKING:
    from lossrev.api.run import Run

FolderName = Annotated[
    str, typer.Argument(metavar="FOLDER", help="A folder's path, or a bundled name such as 2008.")
]
Sets = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="ID=VALUE", help="What if a figure had this value? Repeatable."),
]
Corrected = Annotated[
    bool,
    typer.Option(
        "--corrected",
        help="Drop the errata that are carried as filed. A scenario's keep_errata spares some.",
    ),
]
ScenarioName = Annotated[
    list[str] | None,
    typer.Option(
        "--scenario",
        metavar="FILE",
        help="A what-if in a TOML file: its path, or its name in the folder's scenarios/. "
        "Repeatable: each goes on top of those before it.",
    ),
]
AsCsv = Annotated[bool, typer.Option("--csv", help="Print CSV with plain numbers, and no more.")]


def run_folder(
    folder: str,
    sets: list[str] | None,
    corrected: bool,
    scenarios: list[str] | None,
    as_csv: bool = False,
) -> "Run":
    """Compute the folder, say first if it is a what-if, and put its warnings on standard error."""
    # Imported late: the commands without a folder share this module.
    from lossrev.api.computing import compute
    from lossrev.api.run import Run

    with flag("--set"):
        overrides = pairs(sets, "ID=VALUE")
    run = Run(compute(folder, overrides, corrected, scenarios or ()))
    if run.banner:
        print(run.banner, file=sys.stderr if as_csv else sys.stdout)
    warn(run.warnings)
    return run
