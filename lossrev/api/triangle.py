"""lossrev.triangle: claim-level loss runs, turned into triangles."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Unpack

from lossrev.api.flags import (
    One,
    Pairs,
    Several,
    check_switches,
    choice,
    described,
    directory_of,
    flag,
    in_order,
    text,
    texts,
    values_by_name,
)
from lossrev.api.reading import Data, LossRunFlags, path_or_frame, reading_of
from lossrev.api.result import Listing, Output, Result
from lossrev.calendar import POSSIBLE_YEARS
from lossrev.figures import Source, refusal
from lossrev.lossruns.rules import LARGE_CENTS, MEANINGS, Dropped, Rules
from lossrev.render.csv_files import as_csv
from lossrev.tables.data_frames import UserFrame, is_frame
from lossrev.tables.spellings import parse_date, parse_number

FILES = ("triangles.csv", "large_claims.csv")
USUAL_LARGE = LARGE_CENTS // 100


def triangle(
    loss_runs: Data | Iterable[Data],
    *,
    limit: One | None = None,
    net: bool = False,
    exclude: Pairs = None,
    transactions: bool = False,
    balance: Several = None,
    means: Pairs = None,
    valued: Several = None,
    dropped: str = "carry",
    large: One | None = None,
    out: str | os.PathLike[str] | None = None,
    overwrite: bool = False,
    blank_as_zero: bool = False,
    progress: Callable[[str], None] | None = None,
    **flags: Unpack[LossRunFlags],
) -> Result:
    """Paid, incurred and count triangles, as `lossrev triangle` gives them.

    `loss_runs` is a path, or a polars or pandas frame, or a list of them. The keywords are the
    command's flags, and a repeatable one takes a list too. `progress` is called now and then with
    a line that says how far the work has come.

    >>> lossrev.triangle("runs.csv", year_start="07-01", limit=500_000).to_frame()
    """
    from lossrev.lossruns import tables  # late, since they bring polars
    from lossrev.lossruns.triangles import COUNTS, make_triangles

    reading = reading_of(triangle, flags, LossRunFlags)
    check_switches(
        net=net, transactions=transactions, overwrite=overwrite, blank_as_zero=blank_as_zero
    )
    with flag("--limit"):
        limit_cents = _cents(text(limit)) if text(limit) else None
    with flag("--large"):
        large_cents = _cents(text(large)) if text(large) else limit_cents or LARGE_CENTS
    with flag("--out"):
        out = None if out is None else directory_of(out)
    if progress is not None and not callable(progress):
        cause = f"expected a function, such as print, found {described(progress)}"
        raise refusal(Source("progress"), cause)
    with flag("--valued"):
        in_order(valued)
        valuations = [_valuation(day, reading.date_order) for day in texts(valued)]
    with flag("--exclude"):
        excluded = values_by_name(exclude, "HEADING=CODE, such as catastrophe=48")
    with flag("--means"):
        known = list(dict.fromkeys(each for column in MEANINGS.values() for each in column))
        meant = values_by_name(means, "WORDS=MEANING, such as Denied=closed")
        meant = {
            words: [choice(one.lower(), known) for one in each] for words, each in meant.items()
        }
    with flag("--balance"):
        balances = texts(balance)
        if balances and not transactions:
            raise ValueError(
                "only transactions have balances; pass --transactions, or leave it out"
            )
    with flag("--dropped"):
        when_dropped = choice(dropped, list(Dropped))
    rules = Rules(
        reading=replace(reading, blank_as_zero=blank_as_zero),
        transactions=transactions,
        valued=valuations,
        excluded=excluded,
        means=meant,
        balances=balances,
        dropped=when_dropped,
        net=net,
        limit=limit_cents,
        large=large_cents,
    )
    sources = _sources(loss_runs)
    paths = [each for each in sources if isinstance(each, Path)]
    if out:
        _check_free(out, overwrite, paths)

    made = make_triangles(sources, rules, progress or (lambda line: None))

    header, *rows = tables.triangle_table(made)
    output = Output(
        columns={name: int if name in ("origin", "age", *COUNTS) else float for name in header},
        rows=rows,
        listings=[
            _listing("Triangles", tables.triangle_table(made, tables.grouped)),
            _listing(f"Reconciliation of {made.rows:,} rows", tables.reconciliation_table(made)),
        ],
        beside_csv=list(tables.reconciliation_lines(made)),
    )
    warnings = list(made.warnings)
    if out:
        from lossrev.writing import sole_writer  # slow to import, and seldom needed

        contents = (output.csv, as_csv(tables.large_claims_table(made)))
        with sole_writer(out) as directory:
            _check_free(out, overwrite, paths)  # again: a long run leaves time for another
            directory.replace(dict(zip(FILES, map(str.encode, contents), strict=True)))
        if limit_cents:
            warnings.append(
                'a study needs triangles = "limited" under [losses], or it limits them again'
            )
    else:
        idle = [name for name, given in (("--large", large), ("--overwrite", overwrite)) if given]
        warnings += (f"{name}: changes nothing without --out" for name in idle)
    return Result(output, warnings, made.notes)


def _sources(given: object) -> list[Path | UserFrame]:
    with flag("triangle"):
        in_order(given)
    is_one = (
        isinstance(given, str | bytes | Mapping) or is_frame(given) or hasattr(given, "to_frame")
    )
    if is_one or not isinstance(given, Iterable):
        found = [path_or_frame(given)]
    else:
        several = list(given)
        names = (f"frame {n} of {len(several)}" for n in range(1, len(several) + 1))
        found = list(map(path_or_frame, several, names))
    if not found:
        raise refusal(Source("triangle"), "give at least one loss run")
    return [each if isinstance(each, UserFrame) else Path(each) for each in found]


def _listing(title: str, table: Sequence[Sequence[str]]) -> Listing:
    filled = [column for column in zip(*table, strict=True) if any(column[1:])]
    header, *rows = zip(*filled, strict=True)
    return Listing(title, header, rows)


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


def _check_free(out: Path, overwrite: bool, loss_runs: Sequence[Path]) -> None:
    from lossrev.writing import is_among

    for path in (out / name for name in FILES if os.path.lexists(out / name)):
        if is_among(path, loss_runs):
            raise refusal(Source(str(path)), "is one of the loss runs; choose another --out")
        if not overwrite:
            raise refusal(Source(str(path)), "already exists; pass --overwrite to replace it")
