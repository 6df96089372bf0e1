"""Words beside a transaction that change what its amount is: Void, Recovery, or Cr."""

import re
from collections.abc import Sequence

import polars as pl

from lossrev.lossruns.headings import MONEY, measure_of
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.problems import ClaimProblems
from lossrev.tables.blanks import is_no_date
from lossrev.tables.large.cells import ColumnCells
from lossrev.tables.spellings import brief, heading_key

_VOID = r"void(ed)?|stop(ped)?|cancel(l?ed|lation)?|revers(ed|al)|stale(dated)?"
_PAYMENT = r"(check|cheque|chk|pay(ment)?|pmt)?"
_A_VOID = re.compile(rf"(is|date|dt)?{_PAYMENT}({_VOID}){_PAYMENT}(date|dt|flag|ind\w*|yn)?")
_MAY_MARK = re.compile(r"(?i)stat|type")
_NO = re.compile(r"n|no|f|false|0*|na|null|none")
_SIGNS = {"d": 1, "dr": 1, "db": 1, "debit": 1, "c": -1, "cr": -1, "credit": -1, "+": 1, "-": -1}


def _mark(heading: str, text: str, meanings: Meanings) -> str | None:
    """The cell's words, or the heading over a Y or a date."""
    key = heading_key(text)
    if _A_VOID.fullmatch(heading_key(heading)):
        return None if _NO.fullmatch(key) or is_no_date(text) else heading
    is_void = _A_VOID.fullmatch(key) or (key == "v" and "stat" in heading.lower())
    is_told = meanings.told(text, "mark")
    return text if is_void or is_told or measure_of(text) == "recoveries" else None


def may_mark(heading: str, first_cells: Sequence[str], meanings: Meanings) -> bool:
    """By its heading too, since the first void may be far down the file."""
    is_headed = _MAY_MARK.search(heading) or _A_VOID.fullmatch(heading_key(heading))
    return bool(is_headed) or any(_mark(heading, text, meanings) for text in set(first_cells))


def to_marks(cells: ColumnCells, meanings: Meanings) -> pl.Series:
    return cells.parsed(lambda text: _mark(cells.heading, text, meanings), pl.String())


def with_marks(rows: pl.DataFrame, meanings: Meanings, problems: ClaimProblems) -> pl.DataFrame:
    """A void may be the check itself or the entry that reverses it, and only the user knows."""
    paid = pl.col("paid")
    for mark in rows["mark"].drop_nulls().unique().sort():
        is_marked, meaning = pl.col("mark").eq_missing(mark), meanings.told(mark, "mark")
        payments = rows.filter(is_marked, paid != 0)
        flag = f'pass --means "{brief(mark)}='
        if meaning == "nothing":
            rows = rows.filter(~is_marked)
        elif meaning == "-paid":
            rows = rows.with_columns(paid=pl.when(is_marked).then(-paid.abs()).otherwise(paid))
        elif meaning == "recoveries":
            before = pl.col("recoveries") if "recoveries" in rows.columns else 0
            rows = rows.with_columns(
                recoveries=pl.when(is_marked & (paid != 0)).then(paid).otherwise(before),
                paid=pl.when(is_marked).then(0).otherwise(paid),
            )
        elif meaning != "paid" and measure_of(mark) == "recoveries":
            cause = f"a row marked '{brief(mark)}' counts in paid"
            problems.warn(payments, f'{cause}; to keep it apart, {flag}recoveries"')
        elif meaning != "paid" and int(payments["paid"].sum()) * int(rows["paid"].sum()) > 0:
            problems.warn(
                payments,
                f"a row marked '{brief(mark)}' counts as a payment; if it is the check itself, "
                f'{flag}nothing"; if it reverses a payment on another row, {flag}-paid"; '
                f'if another row reverses it, {flag}paid"',
            )
    return rows


def are_signs(heading: str, first_cells: Sequence[str]) -> bool:
    """Under a heading that does not say so, C and D may be any codes."""
    texts = {text.lower() for text in first_cells if text}
    is_headed = re.match(
        r"d[rb]?cr?(ind|flag|code|$)|crd[rb]|debit|creditdebit|sign", heading_key(heading)
    )
    is_spelt = texts & {"dr", "debit"} and texts & {"cr", "credit"}
    return bool(texts and texts <= _SIGNS.keys() and (is_headed or is_spelt))


def to_signs(cells: ColumnCells) -> pl.Series:
    def parse(text: str) -> int:
        if text and text.lower() not in _SIGNS:
            raise ValueError(f"expected Dr or Cr, found '{brief(text)}'")
        return _SIGNS.get(text.lower(), 1)

    return cells.parsed(parse, pl.Int8())


def with_signs(rows: pl.DataFrame, heading: str, problems: ClaimProblems) -> pl.DataFrame:
    amounts = [pl.col(name) for name in MONEY if name in rows.columns]
    if rows.select(pl.any_horizontal(each < 0 for each in amounts).any()).item():
        credits = rows.filter(pl.col("sign") < 0, pl.sum_horizontal(amounts) > 0)
        problems.warn(
            credits, f"a credit by '{heading}' is added, since amounts have their own signs"
        )
        return rows.drop("sign")
    problems.notes.append(f"an amount that '{heading}' shows to be a credit is subtracted")
    problems.warn(
        rows.filter(pl.sum_horizontal(each != 0 for each in amounts) > 1),
        f"'{heading}' gives one sign to several amounts; if theirs differ, sign them in the file",
    )
    return rows.with_columns(each * pl.col("sign") for each in amounts)
