"""Rows that can be read, but that cannot be right or deserve a look."""

from collections.abc import Collection
from itertools import pairwise

import polars as pl

from lossrev.lossruns.ledgers import some_claims
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules

_LATER_DATES = ("valuation_date", "transaction_date", "report_date", "close_date")
_LONGEST_GAP = 20  # years


def check_dates(rows: pl.DataFrame, problems: ClaimProblems) -> None:
    for column in (name for name in _LATER_DATES if name in rows.columns):
        early = rows.filter(pl.col(column) < pl.col("accident_date"))
        dated = f"the {column.replace('_', ' ')} {{{column}}}"
        cause = f"{{name}} has the accident date {{accident_date}}, which is after {dated}"
        problems.refuse(early, cause)
    problems.raise_any()


def check_amounts(rows: pl.DataFrame, rules: Rules, problems: ClaimProblems) -> None:
    if rows["paid"].sum() < 0:
        problems.caution(
            "paid adds up to less than zero; if payments are signed so, correct the file"
        )
    if not rules.transactions and (overpaid := rows["paid"] > rows["incurred"]).any():
        problems.warn(
            rows.filter(overpaid),
            "a claim's paid is above its incurred, as when incurred is only the case reserve "
            "or is already net of recoveries",
        )


def check_reserve(
    rows: pl.DataFrame, heading: str, advice: str, rules: Rules, problems: ClaimProblems
) -> None:
    """A reserve that payments do not bring down is incurred: it ends at paid, and not at zero."""
    paid, reserve = pl.col("paid"), pl.col("case_reserve")
    rows, is_undrawn = some_claims(rows), False
    if rules.transactions:  # while no claim has ended, only the days of the payments can tell
        days = rows.group_by("claim", "transaction_date").agg(paid.sum(), reserve.sum())
        days = days.filter(paid > 0, (reserve != 0).any().over("claim"))
        is_undrawn = 2 * (days["case_reserve"] < 0).sum() < len(days)
        rows = (
            rows.filter((reserve != 0).any().over("claim"))
            .group_by("claim")
            .agg(paid.sum(), reserve.sum())
        )
    at_paid, at_zero = (len(rows.filter(paid > 0, reserve == end)) for end in (paid, 0))
    if at_paid > at_zero or (is_undrawn and not at_zero):
        problems.caution(
            f"'{heading}' is added to paid, but payments do not seem to bring it down; "
            f"if it includes what has been paid, {advice}"
        )


def check_years(
    rows: pl.DataFrame, origins: Collection[int], rules: Rules, problems: ClaimProblems
) -> None:
    """A mistyped year, or a date of birth, would stretch the triangle with years of zeros."""
    for earlier, later in pairwise(sorted(origins)):
        if later - earlier > _LONGEST_GAP:
            problems.warn(
                rows.filter(pl.col("accident_date") < rules.years.start(earlier + 1)),
                f"an accident is in {earlier} or before, and the next is not until {later}",
            )


def check_lost_zeros(dropped: pl.DataFrame, rows: pl.DataFrame, problems: ClaimProblems) -> None:
    """Once Excel has turned claim 0042 into 42, carrying 0042 forward would count it twice."""
    if dropped.is_empty():
        return
    number = pl.col("name").str.strip_chars_start("0").str.strip_suffix(".0")
    names = problems.names.lazy().unique("claim").with_columns(number=number)
    twins = (
        dropped.lazy()
        .join(names, "claim")
        .join(names.rename({"claim": "twin", "name": "twin_name"}), "number")
        .filter(pl.col("claim") != pl.col("twin"))
        .collect()
    )
    if twins.is_empty():
        return
    listed = rows.select("valuation_date", twin="claim")  # two in one run are two claims
    problems.refuse(
        twins.join(listed, ["twin", "valuation_date"], "anti"),
        "{name} drops out, but claim {twin_name} is the same number, as Excel may have saved it; "
        "write them alike, or pass --dropped remove to count each only where it is listed",
    )
