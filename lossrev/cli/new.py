"""lossrev new"""

from pathlib import Path
from typing import Annotated

import typer

from lossrev.api import new as api
from lossrev.cli.terminal import print_paragraph


def new(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty directory.")],
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FOLDER", help="Roll this folder forward a year."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(metavar="revision|blended|reserves", help="The starter. [default: revision]"),
    ] = None,
) -> None:
    """Write a starter on invented data, or the next year of a folder.

    Example: lossrev new filings/2009 --from 2008
    """
    written = api.new(directory, from_=source, kind=kind)
    build = (
        f'lossrev build "{directory}"' if " " in str(directory) else f"lossrev build {directory}"
    )
    if source is None:
        print(f"Wrote {directory}, a starter in which every number is invented.")
        print(f"It builds as it is: {build}")
        return
    print(f"Wrote {directory}, a year on from {source}.")
    if written.left_behind:
        print_paragraph(f"Left behind: {', '.join(written.left_behind)}")
    print(f"To review: {written.to_review} entries marked to_review in the TOML files.")
    print(f"For the values that are still needed, by file and line: {build}")
