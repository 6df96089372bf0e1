"""The valuations, and each row's accident year and valuation."""

from bisect import bisect_left
from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import pairwise

import polars as pl

from lossrev.calendar import month_end
from lossrev.figures import Source, refusal
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules


def valuation_dates(rows: pl.DataFrame, rules: Rules, problems: ClaimProblems) -> list[date]:
    dates = _of_transactions(rows, rules, problems) if rules.transactions else _of_snapshots(rows)
    for earlier, later in pairwise(dates):
        if rules.years.age(0, earlier) == rules.years.age(0, later):
            cause = f"the valuations {earlier} and {later} give the same age in months"
            if rules.transactions:
                raise refusal(Source("--valued"), cause)
            day = later if _count(rows, later) <= _count(rows, earlier) else earlier
            file, line = rows.filter(valuation_date=day).select("file", "line").row(0)
            cause += "; correct one, or pass --transactions if each row is a payment or a change"
            raise refusal(Source(problems.files[file], line), cause)
    if odd := [str(day) for day in dates if not rules.years.is_whole_months(day)]:
        problems.notes.append(f"ages at {', '.join(odd[-3:])} are rounded to the nearest month")
    return dates


def _count(rows: pl.DataFrame, valuation: date) -> int:
    return int((rows["valuation_date"] == valuation).sum())


def _of_snapshots(rows: pl.DataFrame) -> list[date]:
    return sorted(rows["valuation_date"].rle().struct.field("value").unique())


def _of_transactions(rows: pl.DataFrame, rules: Rules, problems: ClaimProblems) -> list[date]:
    dated = pl.col("transaction_date")
    first, last = rows.select(pl.col("accident_date").min(), dated.max()).row(0)
    valued = sorted(set(rules.valued)) or [problems.titled or month_end(last)]
    if not rules.valued:
        why = "by the title" if problems.titled else "the end of the last transaction's month"
        problems.notes.append(f"the last valuation is {valued[-1]}, {why}; --valued gives another")
    if valued[-1] < first:
        raise refusal(Source("--valued"), f"{valued[-1]} is before the first accident, {first}")
    problems.warn(rows.filter(dated > valued[-1]), f"a transaction after {valued[-1]} is left out")
    return valued if len(valued) > 1 else rules.years.ends(first, valued[0])


def placed(rows: pl.DataFrame, dates: list[date], rules: Rules) -> pl.DataFrame:
    """Each row with its `origin`, and the valuations that it counts at: from `at` to `until`."""
    accidents = pl.col("accident_date")
    first, last = rows.select(accidents.min(), accidents.max().alias("last")).row(0)
    origin = _by_day("accident_date", first, last, rules.years.origin, pl.Int16())
    if rules.transactions:
        at = valuation_number("transaction_date", dates)
    else:
        at = _by_day(
            "valuation_date", dates[0], dates[-1], partial(bisect_left, dates), pl.UInt16()
        )
    until = pl.lit(len(dates), pl.UInt16) if rules.transactions else pl.col("at") + 1
    return rows.lazy().with_columns(origin=origin, at=at).with_columns(until=until).collect()


def valuation_number(column: str, dates: list[date]) -> pl.Expr:
    """The place in `dates` of the first valuation on or after a date."""
    return pl.lit(pl.Series(dates)).search_sorted(pl.col(column)).cast(pl.UInt16)


def _by_day(
    column: str, first: date, last: date, answer: Callable[[date], int], dtype: pl.DataType
) -> pl.Expr:
    """A look-up in a table with a row for each day, which is quicker than working out each row."""
    table = pl.Series([answer(day) for day in pl.date_range(first, last, eager=True)], dtype=dtype)
    return pl.lit(table).gather(pl.col(column).to_physical() - pl.lit(first).to_physical())
