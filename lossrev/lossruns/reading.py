"""All the loss runs as one frame, in which every row has its valuation and the same amounts."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import polars as pl

from lossrev.figures import Source, refusal, unknown
from lossrev.lossruns import ledgers
from lossrev.lossruns.checks import check_reserve
from lossrev.lossruns.claims import code_key
from lossrev.lossruns.columns import is_heading, is_loss_run
from lossrev.lossruns.dating import dated, last_valuation
from lossrev.lossruns.headings import MONEY, measure_of
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.run import Run, read_run
from lossrev.lossruns.statuses import warn_of_todays_status, with_status_at_valuation
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.large.files import sheets_of
from lossrev.tables.large.fractions import rounded
from lossrev.tables.large.reader import Progress
from lossrev.tables.spellings import heading_key
from lossrev.tables.unused import Met

_SHOWN_AS = {"closed": "status", "incurred": "incurred or case_reserve"}
_NOT_IN_EVERY_FILE = ("label", "account", "mark", "sign", "reopen_date", "report_date")


def read_runs(
    paths: Sequence[Path | UserFrame], rules: Rules, problems: ClaimProblems, progress: Progress
) -> pl.DataFrame:
    files: list[list[Run]] = []
    met, meanings = Met(), Meanings(rules)
    named = [path.resolve() if isinstance(path, Path) else path for path in paths]
    for number, path in enumerate(paths):
        if named[number] in named[:number]:
            raise refusal(Source(str(path)), "is named twice")
        files.append([])
        for sheet in sheets_of(
            path, partial(is_heading, rules), partial(is_loss_run, rules), rules.reading
        ):
            files[-1].append(read_run(sheet, rules, meanings, problems, progress))
            met.add(sheet.name, sheet.header, sheet.delimiter, sheet.header_line is not None)
    problems.raise_any()
    of_frames = [each for path in paths if isinstance(path, UserFrame) for each in path.warnings]
    for warning in (*of_frames, *met.unused(rules.reading), *meanings.unused()):
        problems.caution(str(warning))
    _warn_of_unmet_codes(rules, problems)

    if rules.transactions:
        runs = [run for file in files for run in file]
        problems.titled = last_valuation(runs, rules, problems)
    else:
        runs = dated(files, rules, problems)
        runs = [run._replace(rows=with_status_at_valuation(run.rows, problems)) for run in runs]
    _check_alike(runs, rules)
    rows = _with_incurred(runs, rules, problems)
    if rules.net and "recoveries" not in rows.columns:
        raise refusal(Source("--net"), "no row is of recoveries")
    if "incurred" not in rows.columns and not rules.transactions:
        raise refusal(Source(runs[0].name), "no row is of reserves or of incurred")
    warn_of_todays_status(rows, runs[0].headings["status"], rules, problems)
    return _with_recoveries_positive(rows, problems)


def _warn_of_unmet_codes(rules: Rules, problems: ClaimProblems) -> None:
    for heading, codes in rules.excluded.items():
        for code in codes:
            if (heading_key(heading), code_key(code)) not in problems.codes_met:
                cause = "no row has such a code, so it excludes no claim"
                problems.caution(f"--exclude {heading}={code}: {cause}")


def _check_alike(runs: Sequence[Run], rules: Rules) -> None:
    given = [[n.replace("case_reserve", "incurred") for n in run.rows.columns] for run in runs]
    spared = (*_NOT_IN_EVERY_FILE, *([] if rules.transactions else ["close_date"]))
    names = [name for each in given for name in each if name not in spared]
    for run, own in zip(runs, given, strict=True):
        if lacking := [_SHOWN_AS.get(name, name) for name in names if name not in own]:
            advice = rules.reading.advice("ignore_columns", "HEADING")
            cause = f"no column '{lacking[0]}', which another file has; add it, or {advice}"
            raise refusal(Source(run.name), cause)
        if run.balances != runs[0].balances and not rules.balances:
            cause = f"it and {runs[0].name} do not give the same amounts as balances to date"
            raise refusal(Source(run.name), f"{cause}; make them alike")


def _with_incurred(runs: Sequence[Run], rules: Rules, problems: ClaimProblems) -> pl.DataFrame:
    """In whole cents. Incurred is paid plus the case reserve, in a file that gives that."""
    rows = pl.concat([run.rows for run in runs], how="diagonal_relaxed")
    rows = rows.drop(
        n for n in MONEY[1:] if n in rows.columns and rows[n].null_count() == len(rows)
    )
    money = [name for name in MONEY if name in rows.columns]
    headings = next((run for run in runs if "case_reserve" in run.rows.columns), runs[0]).headings
    if_incurred = rules.reading.advice("columns", f"incurred={headings['case_reserve']}")
    if headings["type"]:
        if_incurred = "pass --means reserve=incurred"
    doubted: list[str] = []
    if rules.transactions:
        balances = _balances(runs, money, rules, problems)
        labels = [name for name in ("label", "mark") if name in rows.columns]
        if balances or labels or any(rows[n].dtype.is_float() for n in money):
            rows = rows.with_columns(as_written=pl.struct(*money, *labels).hash())
        rows = ledgers.with_payments_positive(rows, headings, problems)
        if_whole = rules.reading.advice("ignore_columns", headings["part"])
        rows = ledgers.with_accounts_settled(rows, balances, headings["part"], if_whole, problems)
        if not problems.may_be_snapshots:
            doubted = ledgers.warn_of_balances(rows, balances, headings, if_incurred, problems)
        rows = ledgers.as_changes(rows, balances)
    if "case_reserve" in money and not doubted:
        check_reserve(rows, headings["case_reserve"], if_incurred, rules, problems)
    rows = rows.with_columns(pl.col(money).fill_null(0))
    rows = rows.drop("label", "account", "mark", "sign", strict=False)
    if "case_reserve" in money:
        incurred = pl.col("paid") + pl.col("case_reserve")
        if "incurred" in money:
            files = [at for at, run in enumerate(runs) if "incurred" not in run.rows.columns]
            incurred = pl.when(pl.col("file").is_in(files)).then(incurred).otherwise("incurred")
        rows = rows.with_columns(incurred=incurred).drop("case_reserve")
    if not (inexact := [name for name in MONEY if rows.schema.get(name) == pl.Float64]):
        return rows
    problems.notes.append("a claim's amounts are added before they are rounded to the cent")
    if rules.transactions:
        return ledgers.in_whole_cents(rows, inexact)
    return rows.with_columns(rounded(pl.col(inexact)))


def _balances(
    runs: Sequence[Run], money: Sequence[str], rules: Rules, problems: ClaimProblems
) -> list[str]:
    """Those that --balance names, by their headings or ours, and those whose headings say so."""
    headed = {heading_key(text): name for run in runs for name, text in run.headings.items()}
    found = {name for run in runs for name in run.balances}
    for text in rules.balances:
        name = headed.get(heading_key(text)) or measure_of(text)
        if name not in money:
            known = [runs[0].headings[name] for name in money]
            raise refusal(Source("--balance"), unknown("column of amounts", text, known))
        found.add(name)
    for name in (name for name in money if name in found):
        heading = runs[0].headings[name]
        problems.notes.append(f"'{heading}' is read as a balance to date, and not as changes")
    return [name for name in money if name in found]


def _with_recoveries_positive(rows: pl.DataFrame, problems: ClaimProblems) -> pl.DataFrame:
    if "recoveries" not in rows.columns or rows["recoveries"].sum() >= 0:
        return rows
    problems.notes.append("recoveries add up to less than zero, so their sign is reversed")
    return rows.with_columns(-pl.col("recoveries"))
