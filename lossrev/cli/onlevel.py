"""lossrev onlevel"""

from typing import Annotated, Any

import typer

from lossrev.api import onlevel as api
from lossrev.api.reading import FileFlags
from lossrev.cli.options import AsCsv
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import print_result


@with_reading_flags(FileFlags)
def onlevel(
    changes: Annotated[
        str, typer.Argument(metavar="CHANGES", help="CSV or workbook: date, change[, applies_to].")
    ],
    year: Annotated[
        list[str],
        typer.Option(
            metavar="Y",
            help="A year, a quarter such as 2021Q3, or a span such as 2010-2014. Repeatable.",
        ),
    ],
    basis: Annotated[
        api.Basis,
        typer.Option(help="What a year holds: the premium earned in it, or the policies written."),
    ],
    term: Annotated[
        int, typer.Option(metavar="MONTHS", help="The term of a policy, up to 120.")
    ] = 12,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMNS", help="Each history that these columns name. Repeatable."),
    ] = None,
    as_csv: AsCsv = False,
    **flags: Any,
) -> None:
    """Give the parallelogram on-level factors for a history of rate changes.

    A change is 0.05 or 5%. It applies to renewals, or with applies_to = all to every policy in
    force. A folder's level_changes.csv is read as it is, with --by measure.

    Example: lossrev onlevel changes.csv --year 2010-2014 --basis calendar
    """
    print_result(api.onlevel(changes, year=year, basis=basis, term=term, by=by, **flags), as_csv)
