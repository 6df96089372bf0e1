"""All the loss runs as one frame, in which every row has its valuation."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.lossruns.claims import code_key
from lossrev.lossruns.columns import heading_keys, is_loss_run
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.run import read_run
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.large.files import sheets_of
from lossrev.tables.large.reader import Progress
from lossrev.tables.spellings import heading_key
from lossrev.tables.unused import Met

_SHOWN_AS = {"closed": "status", "incurred": "incurred or case_reserve"}


def read_runs(
    paths: Sequence[Path | UserFrame], rules: Rules, problems: ClaimProblems, progress: Progress
) -> pl.DataFrame:
    keys = heading_keys(rules)
    runs: list[pl.DataFrame] = []
    met = Met()
    named = [path.resolve() if isinstance(path, Path) else path for path in paths]
    for number, path in enumerate(paths):
        if named[number] in named[:number]:
            raise refusal(Source(str(path)), "is named twice")
        is_table = partial(is_loss_run, rules)
        for sheet in sheets_of(
            path, lambda text: heading_key(text) in keys, is_table, rules.reading
        ):
            problems.notes += sheet.notes
            for doubt in sheet.warnings:
                problems.caution(doubt)
            runs.append(read_run(sheet, rules, problems, progress))
            met.add(sheet.name, sheet.header, sheet.delimiter, sheet.header_line is not None)
    problems.raise_any()
    of_frames = [each for path in paths if isinstance(path, UserFrame) for each in path.warnings]
    for warning in (*of_frames, *met.unused(rules.reading)):
        problems.caution(str(warning))
    if not rules.transactions:
        runs = _with_valuations(runs, rules, problems)
    names = list(dict.fromkeys(name for run in runs for name in run.columns))
    for run, file in zip(runs, problems.files, strict=True):
        if lacking := [_SHOWN_AS.get(name, name) for name in names if name not in run.columns]:
            advice = rules.reading.advice("ignore_columns", "HEADING")
            cause = f"no column '{lacking[0]}', which another file has; add it, or {advice}"
            raise refusal(Source(file), cause)
    rows = pl.concat([run.select(names) for run in runs])
    _warn_of_unmet_codes(rules, problems)
    return _with_recoveries_positive(rows, problems)


def _warn_of_unmet_codes(rules: Rules, problems: ClaimProblems) -> None:
    for heading, codes in rules.excluded.items():
        for code in codes:
            if (heading_key(heading), code_key(code)) not in problems.codes_met:
                cause = "no row has such a code, so it excludes no claim"
                problems.caution(f"--exclude {heading}={code}: {cause}")


def _with_valuations(
    runs: list[pl.DataFrame], rules: Rules, problems: ClaimProblems
) -> list[pl.DataFrame]:
    """A run with no column of valuation dates takes its date from --valued, or from its name."""
    undated = [at for at, run in enumerate(runs) if "valuation_date" not in run.columns]
    if rules.valued and len(rules.valued) != len(undated):
        cause = (
            "give it once for each file that has no column of valuation dates, in their order: "
            f"{len(undated)} expected, {len(rules.valued)} given"
        )
        raise refusal(Source("--valued"), cause)
    days = rules.valued or [_date_in_name(problems.files[at], problems) for at in undated]
    dated = dict(zip(undated, days, strict=True))
    return [
        run.with_columns(valuation_date=dated[at]) if at in dated else run
        for at, run in enumerate(runs)
    ]


def _date_in_name(name: str, problems: ClaimProblems) -> date:
    found = re.findall(r"(?<!\d)((?:19|20)\d\d)[-_. ]?(\d\d)[-_. ]?(\d\d)(?!\d)", Path(name).name)
    with suppress(ValueError, IndexError):
        day = date(*map(int, found[-1]))
        problems.notes.append(f"{name} is taken to be valued at {day}, by its name")
        return day
    cause = (
        "no column 'valuation_date'; pass --column valuation_date=HEADING, or --valued DATE "
        "once for each file, or --transactions if each row is a payment"
    )
    raise refusal(Source(name), cause)


def _with_recoveries_positive(rows: pl.DataFrame, problems: ClaimProblems) -> pl.DataFrame:
    if "recoveries" not in rows.columns or rows["recoveries"].sum() >= 0:
        return rows
    problems.notes.append("recoveries add up to less than zero, so their sign is reversed")
    return rows.with_columns(-pl.col("recoveries"))
