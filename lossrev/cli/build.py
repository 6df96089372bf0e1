"""lossrev build"""

from pathlib import Path
from typing import Annotated

import typer

from lossrev.cli.options import Corrected, FolderName, ScenarioName, Sets, run_folder
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_table
from lossrev.exhibits import as_string
from lossrev.render.output import FORMATS


def build(
    folder: FolderName,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. [default: build/NAME]")
    ] = None,
    format: Annotated[str, typer.Option(help="Which documents to write.")] = ",".join(FORMATS),
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Write the documents and figures.csv, and print the summary.

    Example: lossrev build 2008 --out build/wage --set trend.wage=1.047
    """
    run = run_folder(folder, sets, corrected, scenario)
    name = run.computed.folder.path.resolve().name
    written = run.build(out or Path("build", name), format)
    warn(run.narrative_warnings)
    document = run.document
    print(document.title)
    print_table(document.headline.summary)
    print(f"\n{document.headline.label}: {as_string(document.headline.value)}")
    if document.tie_out:
        print_paragraph(document.tie_out)
    for path in written:
        print(f"Wrote {path}")
