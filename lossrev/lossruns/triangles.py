"""From loss runs to triangles, step by step."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from lossrev.figures import Source, refusal
from lossrev.lossruns import histories
from lossrev.lossruns.checks import check_amounts, check_dates, check_years
from lossrev.lossruns.large_claims import large_claims, with_serials
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.reading import read_runs
from lossrev.lossruns.rules import Dropped, Rules
from lossrev.lossruns.tally import AMOUNTS, Item, Tally, amounts_of
from lossrev.lossruns.valuations import placed, valuation_dates
from lossrev.tables.data_frames import UserFrame
from lossrev.tables.large.reader import Progress

COUNTS = ("reported_count", "closed_count", "open_count")
_ROWS_AT_ONCE = 6_000_000


@dataclass(frozen=True)
class Cell:
    """One accident year at one age. `values` has only the measures that the loss run gives."""

    origin: int
    age: int
    values: dict[str, int]


@dataclass(frozen=True)
class Diagonal:
    """One measure at one valuation: the items from the files' total to the triangle's."""

    valuation: date
    measure: str
    amounts: dict[Item, int]
    total: int


@dataclass(frozen=True)
class Triangles:
    """Amounts are in cents."""

    rows: int
    cells: list[Cell]
    large_claims: pl.DataFrame  # origin, serial, and amounts before any limit
    reconciliation: list[Diagonal]
    notes: list[str]
    warnings: list[str]


def make_triangles(
    paths: Sequence[Path | UserFrame], rules: Rules, progress: Progress
) -> Triangles:
    problems = ClaimProblems()
    rows = read_runs(paths, rules, problems, progress)
    check_dates(rows, problems)
    check_amounts(rows, rules, problems)
    dates = valuation_dates(rows, rules, problems)
    if not {"closed", "close_date"} & set(rows.columns) and "incurred" in rows.columns:
        problems.notes.append("with no status, a claim is closed when its incurred equals its paid")
    losses = [name for name in amounts_of(rows) if name != "recoveries"]

    triangle, large = Tally(), []
    items: dict[Item, Tally] = defaultdict(Tally)
    less = [-pl.col(losses).sum()]
    for part in _by_claim(rows, progress):
        part = placed(part, dates, rules)
        items[Item.LISTED].add(part, [pl.col(losses).sum()])

        part, excluded = _exclude(part, problems)
        items[Item.EXCLUDED].add(excluded, less)

        follow = histories.from_transactions if rules.transactions else histories.from_snapshots
        history = follow(part, dates, rules, problems)
        items[Item.DUPLICATES].add(history.copies, less)
        items[Item.CARRIED].add(history.carried, [pl.col(losses).sum()])

        states = _with_status(history.states.lazy())
        if rules.net:
            items[Item.RECOVERED].add(states, [-pl.sum("recoveries").alias(n) for n in losses])
            states = states.with_columns(pl.col(losses) - pl.col("recoveries"))
        large.append(large_claims(states, losses, dates, rules))
        if rules.limit is not None:
            above = (pl.col(losses) - rules.limit).clip(lower_bound=0)
            items[Item.LIMITED].add(states, [-above.sum()])
            states = states.with_columns(pl.col(losses).clip(upper_bound=rules.limit))
        triangle.add(states, [pl.col(amounts_of(part)).sum(), *_counts(states)])
    problems.raise_any()
    if not triangle.cells:
        raise refusal(Source("triangle"), "every claim is excluded, or after the last valuation")

    check_years(rows, {origin for origin, _ in triangle.cells}, rules, problems)
    if not rules.transactions and rules.dropped is Dropped.CARRY:
        for warning in _years_no_longer_listed(items, dates):
            problems.caution(warning)
    return Triangles(
        problems.rows_read,
        _cells(triangle, dates, rules),
        with_serials(pl.concat(large), losses),
        [_reconcile(triangle, items, at, day, n) for at, day in enumerate(dates) for n in losses],
        list(dict.fromkeys(problems.notes)),
        problems.warnings,
    )


def _by_claim(rows: pl.DataFrame, progress: Progress) -> Iterator[pl.DataFrame]:
    """Parts that each hold whole claims, so that the work on a long run needs little memory."""
    parts = -(-len(rows) // _ROWS_AT_ONCE)
    if parts == 1:
        progress("Following claims")
        yield rows
        return
    shares = rows.lazy().select((pl.col("claim") % parts).cast(pl.UInt16)).collect().to_series()
    for number in range(parts):
        progress(f"Following claims: {number / parts:.0%}")
        if len(part := rows.filter(shares == number)):
            yield part


def _exclude(rows: pl.DataFrame, problems: ClaimProblems) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A claim goes from every valuation, or a code given late would look like development."""
    if "excluded" not in rows.columns:
        return rows, rows.clear()
    has_code = rows["claim"].is_in(rows.filter("excluded")["claim"].implode())
    excluded = rows.filter(has_code)
    problems.warn(
        excluded.filter(~pl.col("excluded")),
        "a row without the code is excluded too, since its claim has the code in another row",
    )
    return rows.filter(~has_code), excluded


def _with_status(states: pl.LazyFrame) -> pl.LazyFrame:
    columns = states.collect_schema()
    if "closed" in columns or "incurred" not in columns:
        return states
    return states.with_columns(closed=pl.col("incurred") == pl.col("paid"))


def _counts(states: pl.LazyFrame) -> list[pl.Expr]:
    reported = pl.len().alias("reported_count")
    if "closed" not in states.collect_schema():
        return [reported]
    return [reported, pl.sum("closed").alias("closed_count")]


def _years_no_longer_listed(items: dict[Item, Tally], dates: list[date]) -> list[str]:
    gone = sorted(items[Item.CARRIED].cells.keys() - items[Item.LISTED].cells.keys(), reverse=True)
    since = {origin: dates[at] for origin, at in gone}
    return [
        f"the run of {day} lists no claim of {origin}, so that year shows no development there; "
        "if the run merely leaves the year out, do not use that link"
        for origin, day in sorted(since.items())
    ]


def _cells(triangle: Tally, dates: list[date], rules: Rules) -> list[Cell]:
    """A year with no claim at a valuation has zeros there, since zero is what the run says."""
    given = {measure for cell in triangle.cells.values() for measure in cell}
    origins = [origin for origin, _ in triangle.cells]
    cells = []
    for origin in range(min(origins), max(origins) + 1):
        for at, day in enumerate(dates):
            age = rules.years.age(origin, day)
            if age > 0 or (origin, at) in triangle.cells:
                sums = triangle.cells[origin, at]
                values = {name: sums[name] for name in (*AMOUNTS, *COUNTS) if name in given}
                if "closed_count" in given:
                    values["open_count"] = sums["reported_count"] - sums["closed_count"]
                cells.append(Cell(origin, age, values))
    return cells


def _reconcile(
    triangle: Tally, items: dict[Item, Tally], at: int, valuation: date, measure: str
) -> Diagonal:
    amounts = {item: items[item].diagonal(at, measure) for item in Item}
    total = triangle.diagonal(at, measure)
    if sum(amounts.values()) != total:
        raise AssertionError(f"{measure} at {valuation} does not reconcile: {amounts}, {total}")
    return Diagonal(valuation, measure, amounts, total)
