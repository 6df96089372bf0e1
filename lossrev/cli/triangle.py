"""lossrev triangle"""

from pathlib import Path
from typing import Annotated, Any

import typer

from lossrev.api import triangle as api
from lossrev.api.reading import LossRunFlags
from lossrev.cli.options import AsCsv
from lossrev.cli.progress import Progress
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import print_result


@with_reading_flags(LossRunFlags)
def triangle(
    loss_runs: Annotated[
        list[Path],
        typer.Argument(
            metavar="LOSSRUN", help="CSV, workbook or Parquet: one, or one a valuation."
        ),
    ],
    year_start: Annotated[
        str, typer.Option(metavar="MM-DD", help="The day on which an accident year starts.")
    ] = "01-01",
    limit: Annotated[
        str, typer.Option(metavar="AMOUNT", help="Limit each claim's paid and incurred to this.")
    ] = "",
    net: Annotated[
        bool, typer.Option("--net", help="Take recoveries off each claim, before any limit.")
    ] = False,
    exclude: Annotated[
        list[str] | None,
        typer.Option(metavar="HEADING=CODE", help="Leave out claims with this code. Repeatable."),
    ] = None,
    transactions: Annotated[
        bool, typer.Option("--transactions", help="Each row is a change, not a total to date.")
    ] = False,
    balance: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING",
            help="In transactions, this amount is a balance to date, not a change. Repeatable.",
        ),
    ] = None,
    means: Annotated[
        list[str] | None,
        typer.Option(
            metavar="WORDS=MEANING",
            help="What a status, a type or a part means, such as Denied=closed. Repeatable.",
        ),
    ] = None,
    valued: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DATE",
            help="The valuation of each file that has no such column, in order; "
            "or, for transactions, the last valuation. Repeatable.",
        ),
    ] = None,
    dropped: Annotated[
        str,
        typer.Option(
            metavar="carry|remove", help="What becomes of a claim that a later run does not list."
        ),
    ] = "carry",
    large: Annotated[
        str,
        typer.Option(
            metavar="AMOUNT",
            help=f"List claims from this size. [default: the limit, or {api.USUAL_LARGE}]",
        ),
    ] = "",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help=f"Write {' and '.join(api.FILES)} there.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Let --out replace those files.")
    ] = False,
    as_csv: AsCsv = False,
    blank_as_zero: Annotated[
        bool, typer.Option("--blank-as-zero", help="An empty amount stands for zero.")
    ] = False,
    **flags: Any,
) -> None:
    """Turn claim-level loss runs into paid, incurred and count triangles.

    It reads claim, accident_date, valuation_date, paid and incurred, and if they are there
    recoveries and status. --column maps other headings.

    Example: lossrev triangle runs.csv --year-start 07-01 --out study/data
    """
    with Progress() as progress:
        result = api.triangle(
            loss_runs,
            year_start=year_start,
            limit=limit,
            net=net,
            exclude=exclude,
            transactions=transactions,
            balance=balance,
            means=means,
            valued=valued,
            dropped=dropped,
            large=large,
            out=out,
            overwrite=overwrite,
            blank_as_zero=blank_as_zero,
            progress=progress,
            **flags,
        )
    print_result(result, as_csv, written=[out / name for name in api.FILES] if out else ())
