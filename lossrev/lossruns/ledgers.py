"""Transactions as changes in whole cents, where a file gives balances or fractions of a cent."""

from collections.abc import Collection, Mapping

import polars as pl

from lossrev.lossruns.headings import MONEY
from lossrev.lossruns.problems import ClaimProblems
from lossrev.tables.large.fractions import rounded

_RARE = 20  # one in so many rows may go against a pattern
_SAMPLE = 10_000  # rows, of whole claims


def _in_order(rows: pl.DataFrame) -> pl.DataFrame:
    """Within a day too, where a file lists its newest transactions first."""
    step = pl.col("transaction_date").to_physical().diff().over("claim", "file")
    newest_first = ((step < 0).any() & ~(step > 0).any()).over("file")
    turn = pl.col("line").cast(pl.Int64) * pl.when(newest_first).then(-1).otherwise(1)
    return (
        rows.with_columns(turn=turn).sort("claim", "transaction_date", "file", "turn").drop("turn")
    )


def _account(rows: pl.DataFrame) -> list[str]:
    """A balance is of a claim, or of one of its parts."""
    return [name for name in ("claim", "account") if name in rows.columns]


def some_claims(rows: pl.DataFrame) -> pl.DataFrame:
    """Enough whole claims to show a pattern."""
    if len(rows) <= _SAMPLE:
        return rows
    return rows.filter(pl.col("claim") % (len(rows) // _SAMPLE + 1) == 0)


def _are_payments_negative(rows: pl.DataFrame, headings: Mapping[str, str]) -> bool:
    """They could be refunds, unless their type says payment or the reserve moves with them."""
    if rows["paid"].sum() >= 0:
        return False
    if headings["type"] or "case_reserve" not in rows.columns:
        return bool(headings["type"])
    below = rows.filter(pl.col("paid") < 0)
    return 2 * (below["case_reserve"].abs() == -below["paid"]).sum() > len(below)


def with_payments_positive(
    rows: pl.DataFrame, headings: Mapping[str, str], problems: ClaimProblems
) -> pl.DataFrame:
    """A ledger may sign payments as a checkbook does, and reserves too, or as credits."""
    if "sign" not in rows.columns and not _are_payments_negative(rows, headings):
        return rows
    for name in (name for name in MONEY[:3] if name in rows.columns and rows[name].sum() <= 0):
        firsts = _in_order(some_claims(rows).filter(pl.col(name) != 0)).unique(
            "claim", keep="first"
        )
        if 2 * (firsts[name] < 0).sum() > len(firsts):
            rows = rows.with_columns(-pl.col(name))
            problems.caution(
                f"'{headings[name]}' starts and stays below zero, so its sign is reversed"
            )
    return rows


def with_accounts_settled(
    rows: pl.DataFrame,
    balances: Collection[str],
    heading: str,
    advice: str,
    problems: ClaimProblems,
) -> pl.DataFrame:
    """On a part's row, a balance may yet be the whole claim's. Payments show which it is."""
    if not balances or not heading or "account" not in rows.columns:
        return rows
    some = some_claims(rows)
    of_parts, of_claims = (as_changes(each, balances) for each in (some, some.drop("account")))
    if of_parts.select(balances).equals(of_claims.select(balances)):
        return rows
    paid = pl.col("paid")
    fits = {"case_reserve": pl.col("case_reserve") == -paid, "incurred": pl.col("incurred") == 0}
    score = sum(
        (((paid > 0) & fits[n]).sum() for n in fits if n in balances),
        -(paid < 0).sum().cast(pl.Int64),
    )
    by_parts, by_claims = (each.select(score).item() for each in (of_parts, of_claims))
    if by_claims > by_parts:
        problems.notes.append(
            f"payments show a balance to be the whole claim's, whatever its '{heading}'"
        )
        return rows.drop("account")
    if by_claims == by_parts:
        problems.caution(
            f"each '{heading}' of a claim is taken to have its own balance; "
            f"if a balance is the whole claim's, {advice}"
        )
    return rows


def as_changes(rows: pl.DataFrame, balances: Collection[str]) -> pl.DataFrame:
    if not balances:
        return rows
    to_date = pl.col(list(balances)).forward_fill().fill_null(0)
    change = to_date - to_date.shift(fill_value=0)
    return _in_order(rows).with_columns(change.over(_account(rows)))


def in_whole_cents(rows: pl.DataFrame, amounts: Collection[str]) -> pl.DataFrame:
    """What is rounded is a claim's amount to date, so that paid meets incurred when it closes."""
    to_date = rounded(pl.col(list(amounts)).cum_sum())
    return _in_order(rows).with_columns((to_date - to_date.shift(fill_value=0)).over("claim"))


def warn_of_balances(
    rows: pl.DataFrame,
    known: Collection[str],
    headings: Mapping[str, str],
    if_incurred: str,
    problems: ClaimProblems,
) -> list[str]:
    """Balances that are added up as if they were changes give several times the true amount."""
    rows = _in_order(some_claims(rows))
    found: list[str] = [
        name
        for name in ("case_reserve", "incurred")
        if name in rows.columns and name not in known and _never_falls_below_zero(rows, name)
    ]
    least = 1 if found or known or "total" in headings["paid"].lower() else 2
    if "paid" not in known and _is_paid_to_date(rows, "case_reserve" in (*found, *known), least):
        found.append("paid")
    flags = " ".join(f"--balance {_quoted(headings[name])}" for name in found)
    for name in found:
        cause = f"'{headings[name]}' looks like a balance to date, but is added up as changes"
        if name == "case_reserve":
            cause += f"; if payments draw it down with no entry of their own, {if_incurred}"
        problems.caution(f"{cause}; if it is a balance, pass {flags}")
    return found


def _quoted(heading: str) -> str:
    return heading if heading.isidentifier() else f'"{heading}"'


def _steps(rows: pl.DataFrame, name: str) -> pl.DataFrame:
    """The rows that follow one with an amount, which is given as `before`."""
    before = pl.col(name).forward_fill().shift().over(_account(rows))
    return rows.with_columns(before=before).filter(pl.col("before") > 0)


def _never_falls_below_zero(rows: pl.DataFrame, name: str) -> bool:
    """Changes in a reserve often do, and those in incurred are often zero or below the payment."""
    steps, amount = _steps(rows, name), pl.col(name)
    if name == "case_reserve":  # changes that take no payment off it would never close a claim
        payments = steps.filter((pl.col("paid") > 0) | (amount == 0))
        return _RARE * len(rows.filter(amount < 0)) < len(payments)
    steps = steps.drop_nulls(name)
    return _RARE * len(steps.filter((amount <= 0) | (amount < pl.col("paid")))) < len(steps)


def _is_paid_to_date(rows: pl.DataFrame, reserve_is_balance: bool, least_rises: int) -> bool:
    """It never falls; and if a reserve comes down as it is paid, it comes down by the rise."""
    paid, before = pl.col("paid"), pl.col("before")
    reserve = pl.col("case_reserve") if "case_reserve" in rows.columns else pl.lit(None, pl.Int64)
    taken = -(reserve.diff().over(_account(rows)) if reserve_is_balance else reserve)
    steps = _steps(rows.with_columns(taken=taken), "paid").drop_nulls("paid")
    falls, rises, by_rise, by_all = steps.select(
        falls=(paid < before).sum(),
        rises=(paid > before).sum(),
        by_rise=((pl.col("taken") == paid - before) & (paid > before)).sum(),
        by_all=(pl.col("taken") == paid).sum(),
    ).row(0)
    is_likelier = by_rise > by_all or (by_rise == by_all and rises >= least_rises)
    return bool(_RARE * falls < rises and is_likelier)
