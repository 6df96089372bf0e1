"""lossrev triangle"""

import os
import re
import sys
from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from lossrev.cli.options import AsCsv
from lossrev.cli.progress import Progress
from lossrev.cli.reading import with_reading_flags
from lossrev.cli.results import flag, warn
from lossrev.cli.terminal import print_rows
from lossrev.figures import Source, refusal
from lossrev.lossruns.periods import POSSIBLE_YEARS, Years
from lossrev.lossruns.rules import LARGE_CENTS, Dropped, Rules
from lossrev.render.csv_files import as_csv as csv_text
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import parse_date, parse_number
from lossrev.writing import is_among, sole_writer

_FILES = ("triangles.csv", "large_claims.csv")


@with_reading_flags(without=("ages", "year_start"))
def triangle(
    loss_runs: Annotated[
        list[Path],
        typer.Argument(metavar="LOSSRUN", help="CSV, xlsx or Parquet: one, or one a valuation."),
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
    valued: Annotated[
        list[str] | None,
        typer.Option(
            metavar="DATE",
            help="The valuation of each file that has no such column, in order; "
            "or, for transactions, the last valuation. Repeatable.",
        ),
    ] = None,
    dropped: Annotated[
        Dropped, typer.Option(help="What becomes of a claim that a later run does not list.")
    ] = Dropped.CARRY,
    large: Annotated[
        str,
        typer.Option(
            metavar="AMOUNT",
            help=f"List claims from this size. [default: the limit, or {LARGE_CENTS // 100}]",
        ),
    ] = "",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help=f"Write {' and '.join(_FILES)} there.")
    ] = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Let --out replace those files.")
    ] = False,
    as_csv: AsCsv = False,
    blank_as_zero: Annotated[
        bool, typer.Option("--blank-as-zero", help="An empty amount stands for zero.")
    ] = False,
    *,
    reading: Reading,
) -> None:
    """Turn claim-level loss runs into paid, incurred and count triangles.

    It reads claim, accident_date, valuation_date, paid and incurred, and if they are there
    recoveries and status. --column maps other headings.

    Example: lossrev triangle runs.csv --year-start 07-01 --out study/data
    """
    from lossrev.lossruns import tables  # late, since they bring polars
    from lossrev.lossruns.triangles import make_triangles

    with flag("--limit"):
        limit_cents = _cents(limit) if limit else None
    with flag("--large"):
        large_cents = _cents(large) if large else limit_cents or LARGE_CENTS
    with flag("--valued"):
        valuations = [_valuation(day, reading.date_order) for day in valued or ()]
    with flag("--year-start"):
        years = _years(year_start)
    with flag("--exclude"):
        excluded = _codes(exclude or [])
    rules = Rules(
        reading=reading,
        blank_as_zero=blank_as_zero,
        transactions=transactions,
        valued=valuations,
        years=years,
        excluded=excluded,
        dropped=dropped,
        net=net,
        limit=limit_cents,
        large=large_cents,
    )
    if out:
        _check_free(out, overwrite, loss_runs)
    with Progress() as progress:
        result = make_triangles(loss_runs, rules, progress)

    for note in result.notes:
        print(f"note: {note}", file=sys.stderr)
    warn(result.warnings)
    triangles = csv_text(tables.triangle_table(result))
    if out:
        contents = (triangles, csv_text(tables.large_claims_table(result)))
        with sole_writer(out) as directory:
            _check_free(out, overwrite, loss_runs)  # again: a long run leaves time for another
            directory.replace(dict(zip(_FILES, map(str.encode, contents), strict=True)))
        print(*(f"Wrote {out / name}" for name in _FILES), sep="\n", file=sys.stderr)
        if limit:
            warn(['a study needs triangles = "limited" under [losses], or it limits them again'])
    if as_csv:
        print(triangles, end="")
        print(*tables.reconciliation_lines(result), sep="\n", file=sys.stderr)
    else:
        _print("Triangles", tables.triangle_table(result, tables.grouped))
        _print(f"Reconciliation of {result.rows:,} rows", tables.reconciliation_table(result))


def _print(title: str, table: Sequence[Sequence[str]]) -> None:
    filled = [column for column in zip(*table, strict=True) if any(column[1:])]
    header, *rows = zip(*filled, strict=True)
    print_rows(title, header, rows)


def _cents(text: str) -> int:
    cents = parse_number(text) * 100
    if not 0 < cents < 10**15 or cents != int(cents) or "%" in text:
        raise ValueError(f"expected an amount above zero, such as 500000, found '{text}'")
    return int(cents)


def _valuation(text: str, date_order: str) -> date:
    day = parse_date(text, date_order)
    if day.year not in POSSIBLE_YEARS:
        raise ValueError(f"{day} is not a possible valuation")
    return day


def _years(text: str) -> Years:
    found = re.fullmatch(r"(\d\d?)[-/](\d\d?)", text.strip())
    try:
        start = date(2001, *map(int, found.groups() if found else (0, 0)))  # not a leap year
    except ValueError:
        raise ValueError(f"expected a month and day such as 07-01, found '{text}'") from None
    return Years(start.month, start.day)


def _codes(texts: Sequence[str]) -> dict[str, list[str]]:
    codes: dict[str, list[str]] = {}
    for text in texts:
        heading, _, code = (part.strip() for part in text.partition("="))
        if not heading or not code:
            raise ValueError(f"expected HEADING=CODE, such as catastrophe=48, found '{text}'")
        codes.setdefault(heading, []).append(code)
    return codes


def _check_free(out: Path, overwrite: bool, loss_runs: Sequence[Path]) -> None:
    for path in (out / name for name in _FILES if os.path.lexists(out / name)):
        if is_among(path, loss_runs):
            raise refusal(Source(str(path)), "is one of the loss runs; choose another --out")
        if not overwrite:
            raise refusal(Source(str(path)), "already exists; pass --overwrite to replace it")
