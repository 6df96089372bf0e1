"""Whether a claim is closed, by its status and its dates of closing and reopening."""

from datetime import date

import polars as pl

from lossrev.lossruns.ledgers import some_claims
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.tally import amounts_of
from lossrev.lossruns.valuations import valuation_number

_EVENTS = {"report_date": None, "reopen_date": False, "close_date": True}  # is it then closed?


def as_above(*columns: str) -> pl.Expr:
    return pl.all_horizontal(pl.col(name).eq_missing(pl.col(name).shift()) for name in columns)


def with_status_at_valuation(rows: pl.DataFrame, problems: ClaimProblems) -> pl.DataFrame:
    """Of snapshots. A status outranks the dates, unless they show it to be a later day's."""
    if "close_date" not in rows.columns:
        return rows
    closing, valued = pl.col("close_date"), pl.col("valuation_date")
    reopening = pl.col("reopen_date") if "reopen_date" in rows.columns else pl.lit(None, pl.Date)
    closed = (closing <= valued) & ~reopening.is_between(closing, valued, "right").fill_null(False)
    if "closed" in rows.columns:
        is_later = (closing > valued) | (reopening > valued)
        closed = pl.when(is_later).then(closed).otherwise("closed")
        if rows.select((closed != pl.col("closed")).any()).item():
            problems.notes.append(
                "a status that dates from after its valuation gives way to the dates"
            )
    return rows.with_columns(closed=closed.fill_null(False))


def warn_of_todays_status(
    rows: pl.DataFrame, heading: str, rules: Rules, problems: ClaimProblems
) -> None:
    """No claim is ever seen to close, and those that are closed go on being paid."""
    if "closed" not in rows.columns or "close_date" in rows.columns:
        return
    closed = pl.col("closed").fill_null(False)
    moves = pl.n_unique("transaction_date" if rules.transactions else "paid") > 1
    claims = (
        some_claims(rows).group_by("claim").agg(ever=closed.any(), always=closed.all(), moves=moves)
    )
    if (claims["ever"] == claims["always"]).all() and (claims["always"] & claims["moves"]).any():
        problems.caution(
            f"'{heading}' looks like today's status on every row, so claims count as closed while "
            "they were still being paid; give the file a date of closing, or to close a claim when "
            f"its incurred equals its paid, {rules.reading.advice('ignore_columns', heading)}"
        )


def with_events(ordered: pl.DataFrame, dates: list[date]) -> pl.DataFrame:
    """Of transactions. A report, closing or reopening changes the counts, so each becomes a
    transaction of no amount. The last word on a claim's status then holds."""
    events = [name for name in _EVENTS if name in ordered.columns]
    has_status = "closed" in ordered.columns or "close_date" in events
    if "close_date" in events:
        ordered = ordered.with_columns(closed=_said_by_row(ordered))
    added = [
        ordered.filter(pl.col(name).is_not_null() & ~as_above("claim", name)).with_columns(
            pl.col(amounts_of(ordered)) * 0,
            *([pl.lit(_EVENTS[name], pl.Boolean).alias("closed")] * has_status),
            transaction_date=name,
            at=valuation_number(name, dates),
        )
        for name in events
    ]
    if added:
        ordered = pl.concat([ordered, *added]).sort(
            "claim", "transaction_date", maintain_order=True
        )
    if not has_status or not ordered["closed"].has_nulls():
        return ordered
    closed = pl.when(as_above("claim")).then("closed").otherwise(pl.col("closed").fill_null(False))
    return ordered.with_columns(closed.forward_fill())


def _said_by_row(ordered: pl.DataFrame) -> pl.Expr:
    """Closed on every row of a claim is its status today, which its date of closing dates."""
    by_date = pl.when(pl.col("close_date") > pl.col("transaction_date")).then(False)
    if "closed" not in ordered.columns:
        is_lost = as_above("claim") & pl.col("close_date").is_null() & ~as_above("close_date")
        if "incurred" not in ordered.columns or not ordered.select(is_lost.any()).item():
            return by_date
        # A later row that has lost the date reopens the claim, for as long as it has a reserve.
        was_closed = pl.col("close_date").forward_fill() < pl.col("transaction_date")
        reserve = (pl.col("incurred") - pl.col("paid")).cum_sum()
        by_reserve = pl.when(was_closed & pl.col("close_date").is_null()).then(reserve <= 0)
        return pl.coalesce(by_date, by_reserve.over("claim"))
    is_today = (pl.col("closed").all() & pl.col("close_date").is_not_null().any()).over("claim")
    return pl.when(is_today).then(by_date).otherwise(pl.coalesce("closed", by_date))
