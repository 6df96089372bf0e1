"""lossrev develop"""

from typing import Annotated, Any

import typer

from lossrev.api import develop as api
from lossrev.api.develop.choices import NAMED_TAILS, USUAL_AVERAGE, USUAL_PERCENTILES
from lossrev.api.reading import TriangleFlags
from lossrev.cli.options import AsCsv
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import print_result


@with_reading_flags(TriangleFlags)
def develop(
    triangle: Annotated[
        str, typer.Argument(metavar="TRIANGLE", help="CSV, workbook or Parquet, or - for a pipe.")
    ],
    measure: Annotated[
        str, typer.Option(metavar="COLUMN", help="Which amounts, if the file has several.")
    ] = "",
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMN=VALUE", help="Only the rows with this value. Repeatable."),
    ] = None,
    by: Annotated[
        list[str] | None,
        typer.Option(metavar="COLUMNS", help="Each triangle that these columns name. Repeatable."),
    ] = None,
    through: Annotated[
        str | None,
        typer.Option(metavar="YEAR", help="Leave out valuations after this year, quarter or date."),
    ] = None,
    average: Annotated[
        str,
        typer.Option(
            metavar="NAME", help="all_years, latest_3, middle_3_of_5, weighted_latest_3 and so on."
        ),
    ] = USUAL_AVERAGE,
    exclude: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ORIGIN[:AGE]", help="Leave out its link from that age, or all. Repeatable."
        ),
    ] = None,
    drop_high: Annotated[
        bool, typer.Option("--drop-high", help="Leave out the highest link at each age.")
    ] = False,
    drop_low: Annotated[
        bool, typer.Option("--drop-low", help="Leave out the lowest link at each age.")
    ] = False,
    factor: Annotated[
        list[str] | None,
        typer.Option(metavar="AGE=FACTOR", help="Select the factor from this age. Repeatable."),
    ] = None,
    tail: Annotated[
        str, typer.Option(metavar="FACTOR|CURVE", help=f"Given, or fitted: {NAMED_TAILS}.")
    ] = "1",
    mack: Annotated[bool, typer.Option("--mack", help="Add Mack's standard errors.")] = False,
    bootstrap: Annotated[
        int | None,
        typer.Option(min=2, metavar="N", help="Simulate N outcomes (over-dispersed Poisson)."),
    ] = None,
    seed: Annotated[
        int | None, typer.Option(min=0, metavar="S", help="The bootstrap's seed. [default: 0]")
    ] = None,
    percentiles: Annotated[
        str, typer.Option(metavar="LIST", help=f"Of the bootstrap. [default: {USUAL_PERCENTILES}]")
    ] = "",
    as_csv: AsCsv = False,
    **flags: Any,
) -> None:
    """Take a triangle to ultimates by the chain ladder. Nothing is rounded along the way.

    A long triangle has the columns origin, age and an amount; a wide one has its ages across the
    top. The amounts are cumulative, unless their heading or --incremental says otherwise.

    Example: lossrev develop paid.csv --tail 1.05 --mack --bootstrap 10000 --seed 1
    """
    result = api.develop(
        triangle,
        measure=measure,
        where=where,
        by=by,
        through=through,
        average=average,
        exclude=exclude,
        drop_high=drop_high,
        drop_low=drop_low,
        factor=factor,
        tail=tail,
        mack=mack,
        bootstrap=bootstrap,
        seed=seed,
        percentiles=percentiles,
        **flags,
    )
    print_result(result, as_csv)
