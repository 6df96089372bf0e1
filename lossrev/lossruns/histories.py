"""Each claim's history, as states that last from one valuation until another.

A state is a row with `at` and `until`, which count valuations from 0. It holds from `at` up to,
but not at, `until`. A claim that every run lists has one state for each. One that drops out, or
that has no transaction for years, has a state that lasts longer.
"""

from datetime import date
from typing import NamedTuple

import polars as pl

from lossrev.lossruns.checks import check_lost_zeros
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Dropped, Rules
from lossrev.lossruns.statuses import as_above, with_events
from lossrev.lossruns.tally import amounts_of

_VALUATION_BITS = 12  # room for 340 years of months
_ORIGIN_BITS = 7
_CLAIM_MASK = pl.Series([2**64 - 2 ** (_ORIGIN_BITS + _VALUATION_BITS)], dtype=pl.UInt64)
_BLOCK = 2**17  # rows at a time: asking for fresh memory takes longer than the arithmetic


class History(NamedTuple):
    """`copies` are the rows left out; `carried`, the states at valuations that do not list them."""

    states: pl.DataFrame
    copies: pl.DataFrame
    carried: pl.DataFrame


def from_snapshots(
    rows: pl.DataFrame, dates: list[date], rules: Rules, problems: ClaimProblems
) -> History:
    """Most claims need no following, so only the irregular ones are put in order."""
    suspects = _irregular_claims(rows, len(dates))
    if suspects.is_empty():
        return History(rows, rows.clear(), rows.clear())
    irregular = (rows["claim"] & _CLAIM_MASK).is_in(suspects.implode())
    ordered = rows.filter(irregular).sort("claim", "at", maintain_order=True)
    ordered, copies = _without_duplicates(ordered, rules, problems)
    problems.warn(
        ordered.filter(as_above("claim") & ~as_above("origin")),
        "a claim changes its accident year, and is counted in the year that each run gives",
    )

    lasting = _until_next(ordered, len(dates))
    carried = lasting.with_columns(pl.col("at") + 1).filter(pl.col("at") < pl.col("until"))
    _warn_of_dropped(carried, rules, problems)
    regular = rows.filter(~irregular)
    if rules.dropped is Dropped.REMOVE:
        return History(pl.concat([regular, ordered]), copies, rows.clear())
    check_lost_zeros(carried, rows, problems)
    return History(pl.concat([regular, lasting]), copies, carried)


def _irregular_claims(rows: pl.DataFrame, valuations: int) -> pl.Series:
    """Claims that are not listed once at every valuation from their first, in one accident year.

    Claim, year and valuation are packed into one number, since numbers sort several times
    faster than rows. In order, a regular claim's numbers go up by one.
    """
    ends = _ends_of_stretches(rows)
    claims = ends & _CLAIM_MASK
    stops_early = (ends & 2**_VALUATION_BITS - 1) != valuations - 1
    irregular: pl.Series = claims.filter(stops_early | claims.eq_missing(claims.shift(-1)))
    return irregular


def _packed(rows: pl.DataFrame) -> pl.Series:
    year = (rows["origin"] & 2**_ORIGIN_BITS - 1).cast(pl.UInt32)
    claim: pl.Series = rows["claim"] & _CLAIM_MASK
    packed: pl.Series = claim + (year * 2**_VALUATION_BITS + rows["at"])
    return packed


def _ends_of_stretches(rows: pl.DataFrame) -> pl.Series:
    """In order, each number that the next is not one more than."""
    if len(rows) <= _BLOCK:
        ordered = _packed(rows).sort()
        return ordered.filter(ordered.shift(-1).ne_missing(ordered + 1))
    import numpy as np  # which sorts faster, but takes longer to import than a short run to sort

    keys = np.empty(len(rows), np.uint64)
    blocks = range(0, len(rows), _BLOCK)
    for start in blocks:
        keys[start : start + _BLOCK] = _packed(rows.slice(start, _BLOCK)).to_numpy()
    keys.sort()
    linked = (keys[start : start + _BLOCK + 1] for start in blocks)
    return pl.Series(
        np.concatenate([*(some[:-1][np.diff(some) != 1] for some in linked), keys[-1:]])
    )


def _with_row_above(ordered: pl.DataFrame) -> pl.DataFrame:
    return ordered.with_columns(pl.col("file", "line").shift().name.prefix("other_"))


def _until_next(ordered: pl.DataFrame, valuations: int) -> pl.DataFrame:
    goes_on = pl.col("claim") == pl.col("claim").shift(-1)
    until = pl.when(goes_on).then(pl.col("at").shift(-1)).otherwise(valuations)
    return ordered.with_columns(until=until.cast(pl.UInt16))


def _without_duplicates(
    ordered: pl.DataFrame, rules: Rules, problems: ClaimProblems
) -> tuple[pl.DataFrame, pl.DataFrame]:
    repeats, copies = as_above("claim", "at"), ordered.clear()
    if not ordered.select(repeats.any()).item():
        return ordered, copies
    setting = rules.reading.repeated_rows
    advice = rules.reading.advice("repeated_rows")
    cause = f"at {{valuation_date}} is a duplicate of {{other}}; remove one, or {advice}"
    cause += "; or --transactions if each row is a payment"
    if setting == "add":
        keys, amounts = ["claim", "at", "origin"], amounts_of(ordered)
        rest = pl.exclude(*keys, *amounts, "closed").first()
        of_claim = pl.col(amounts).sum().over(keys)
        is_sum = pl.all_horizontal(pl.col(amounts) * 2 == of_claim) & (pl.col("incurred") != 0)
        problems.warn(
            ordered.filter(is_sum & (pl.len().over(keys) > 2)),
            "a row is the sum of its claim's others, as a total is, but is added to them",
        )
        parts = ordered.group_by(keys, maintain_order=True)
        ordered = parts.agg(pl.sum(*amounts), pl.col("^closed$").all(), rest)[ordered.columns]
        cause = "is in another accident year at {other}, so the two rows cannot be added"
    elif setting != "refuse":
        is_copy = repeats if setting == "first" else repeats.shift(-1, fill_value=False)
        ordered, copies = ordered.filter(~is_copy), ordered.filter(is_copy)
        problems.warn(copies, "a duplicate row is left out")
    problems.refuse(_with_row_above(ordered).filter(repeats), "{name} " + cause)
    return ordered, copies


def _warn_of_dropped(dropped: pl.DataFrame, rules: Rules, problems: ClaimProblems) -> None:
    cause = "a claim drops out of the next run"
    if rules.dropped is Dropped.REMOVE:
        problems.warn(dropped, f"{cause}, and counts only where it is listed")
        return
    problems.warn(
        dropped,
        f"{cause}, and is carried forward as it was last listed; "
        "pass --dropped remove if such claims were voided or renumbered",
    )
    if "incurred" in dropped.columns:
        reserved = dropped.filter(pl.col("incurred") > pl.col("paid"))
        problems.warn(reserved, "a claim drops out with a case reserve, which is carried too")


def from_transactions(
    rows: pl.DataFrame, dates: list[date], rules: Rules, problems: ClaimProblems
) -> History:
    """Running totals. A claim counts from its report date or its first transaction."""
    ordered = _in_order(rows)
    problems.refuse(
        _with_row_above(ordered).filter(as_above("claim") & ~as_above("origin")),
        "{name} is in another accident year at {other}",
    )
    ordered, copies = _without_copies(ordered, rules, problems)
    ordered = with_events(ordered, dates)

    def running(name: str) -> pl.Expr:
        """One total over all claims, less its value where this claim begins."""
        total = pl.col(name).cum_sum()
        return total - pl.when(~as_above("claim")).then(total - pl.col(name)).forward_fill()

    is_last = (~as_above("claim", "at")).shift(-1, fill_value=True)
    states = ordered.with_columns(map(running, amounts_of(rows))).filter(is_last)
    states = _until_next(states.filter(pl.col("at") < len(dates)), len(dates))
    return History(states, copies, rows.clear())


def _in_order(transactions: pl.DataFrame) -> pl.DataFrame:
    return transactions.sort("claim", "transaction_date", maintain_order=True)


def _without_copies(
    ordered: pl.DataFrame, rules: Rules, problems: ClaimProblems
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Two equal payments on one day can both be real, so both count unless the user says not."""
    if rules.reading.repeated_rows == "add":
        return ordered, ordered.clear()
    same_day = as_above("claim", "transaction_date")
    alike = ["as_written"] if "as_written" in ordered.columns else amounts_of(ordered)
    is_first = pl.struct("claim", "transaction_date", *alike).is_first_distinct()
    copies = ordered.filter(same_day | same_day.shift(-1)).filter(~is_first)
    if rules.reading.repeated_rows != "refuse":
        problems.warn(copies, "a duplicate row is left out")
        return ordered.join(copies, ["file", "line"], "anti", maintain_order="left"), copies
    problems.warn(
        copies,
        "a transaction is a duplicate of another in claim, date and amounts, and both count; "
        "pass --repeated-rows first if they are copies, or add if they are not",
    )
    return ordered, ordered.clear()
