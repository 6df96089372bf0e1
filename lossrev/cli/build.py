"""lossrev build"""

from pathlib import Path
from typing import Annotated

import typer

from lossrev.api.run import ALL_FORMATS, DEFAULT_NAME
from lossrev.cli.folders import announced_run
from lossrev.cli.options import Corrected, FolderName, ScenarioName, Sets
from lossrev.cli.results import warn
from lossrev.cli.terminal import print_paragraph, print_table
from lossrev.exhibits import as_string


def build(
    folder: FolderName,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Where to write. [default: build/NAME]")
    ] = None,
    format: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LIST",
            help=f"Which documents to write. Repeatable. [default: {','.join(ALL_FORMATS)}]",
        ),
    ] = None,
    name: Annotated[
        str, typer.Option(metavar="STEM", help="The name of the PDF and the workbook.")
    ] = DEFAULT_NAME,
    sets: Sets = None,
    scenario: ScenarioName = None,
    corrected: Corrected = False,
) -> None:
    """Write the documents and figures.csv, and print the summary.

    Example: lossrev build 2008 --out build/wage --set trend.wage=1.047
    """
    run = announced_run(folder, sets, corrected, scenario)
    written, warnings = run.build(out, format or ALL_FORMATS, name)
    warn([*run.narrative_warnings, *run.tie_warnings, *warnings])
    document = run.document
    print(document.title)
    print_table(document.headline.summary)
    print(f"\n{document.headline.label}: {as_string(document.headline.value)}")
    if document.tie_out:
        print_paragraph(document.tie_out)
    if run.review.new:
        print_paragraph(f"{run.review.in_a_sentence} `lossrev audit` lists them.")
    for path in written:
        print(f"Wrote {path}")
