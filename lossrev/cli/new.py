"""lossrev new"""

from pathlib import Path
from typing import Annotated

import typer

from lossrev.api.computing import compute
from lossrev.cli.terminal import print_paragraph
from lossrev.figures import InputError, Problem, Source, refusal
from lossrev.starters.writing import starter, write_folder


def new(
    directory: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty directory.")],
    source: Annotated[
        str | None,
        typer.Option("--from", metavar="FOLDER", help="Roll this folder forward a year."),
    ] = None,
    kind: Annotated[
        str | None,
        typer.Option(metavar="revision|reserves", help="Which starter. [default: revision]"),
    ] = None,
) -> None:
    """Write a starter on invented data, or the next year of a folder.

    Example: lossrev new filings/2009 --from 2008
    """
    build = (
        f'lossrev build "{directory}"' if " " in str(directory) else f"lossrev build {directory}"
    )
    if source is None:
        write_folder(directory, starter("revision" if kind is None else kind))
        print(f"Wrote {directory}, a starter in which every number is invented.")
        print(f"It builds as it is: {build}")
        return

    from lossrev.starters.rolling import roll_forward  # loads both engines

    try:
        last_year = compute(source, {}, corrected=False)
    except InputError as error:
        first = Problem(Source(source), "only a folder that builds can be rolled forward")
        found = error.problems[0].source.file != source
        raise InputError([first] * found + list(error.problems)) from None
    if kind not in (None, last_year.settings.kind):
        raise refusal(Source("--kind"), f"{source} is of the kind '{last_year.settings.kind}'")
    rolled = roll_forward(last_year)
    write_folder(directory, rolled.files)
    print(f"Wrote {directory}, a year on from {source}.")
    if rolled.left_behind:
        print_paragraph(f"Left behind: {', '.join(rolled.left_behind)}")
    print(f"To review: {rolled.to_review} entries marked to_review in the TOML files.")
    print(f"For the values that are still needed, by file and line: {build}")
