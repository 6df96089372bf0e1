"""The arguments that commands share."""

from typing import Annotated

import typer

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
