"""One file or sheet as rows of claims.

A claim number is kept as a 64-bit fingerprint, which is quick to compare and small to hold.
"""

from collections.abc import Collection
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

import polars as pl

from lossrev.figures import Source
from lossrev.lossruns import marks, parts
from lossrev.lossruns.claims import claim_numbers, has_code, to_closed, to_measure
from lossrev.lossruns.columns import Columns, is_heading
from lossrev.lossruns.headings import MONEY
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.lossruns.titles import Title, scale_warnings, titles_of, with_titles_dates
from lossrev.tables.large.reader import CellsAt, LargeTable, Progress, sampled
from lossrev.tables.large.sheets import Sheet
from lossrev.tables.large.totals import Groups


class Run(NamedTuple):
    """Where rows have types, an amount is null in each row that is not of its type."""

    name: str
    rows: pl.DataFrame
    title: Title | None
    balances: Collection[str]  # the measures of a ledger that are amounts to date
    headings: dict[str, str]  # of each measure, and of any status, type and part


def read_run(
    sheet: Sheet, rules: Rules, meanings: Meanings, problems: ClaimProblems, progress: Progress
) -> Run:
    sheet, cells = sampled(sheet)
    source = Source(sheet.name, sheet.header_line)
    columns = Columns(sheet.header, cells, source, rules, meanings)
    problems.notes += (*sheet.notes, *columns.described())
    for warning in (*sheet.warnings, *(f"{sheet.name}: {w}" for w in columns.measures.warnings)):
        problems.caution(warning)
    if rules.transactions and (heading := columns.valuation_as_transaction()):
        problems.may_be_snapshots = True
        problems.caution(
            f"'{heading}' dates the transactions, so amounts are added from date to date; "
            "if each row is a claim's total to date, leave out --transactions"
        )
    places = columns.for_reader()
    table = LargeTable(sheet, places, partial(is_heading, rules), rules.reading, problems)
    rows = table.read(partial(_of_claims, columns, rules, meanings, problems), progress)
    problems.rows_read += len(rows)
    titles = titles_of(sheet, table.remarks, rows["line"][0], table.date_order)
    for warning in scale_warnings(sheet, table.remarks):
        problems.caution(warning)
    if not rules.transactions and "valuation_date" not in rows.columns:
        rows = with_titles_dates(rows, titles, sheet.name)

    if places.labels and not rules.transactions and rules.reading.repeated_rows == "refuse":
        parts.refuse_repeats(rows, problems)
    if "part" in rows.columns and not problems.has_refused:
        amounts = {str(at): sheet.header[at] for at in places.amounts}
        rows = parts.without_own_totals(rows, amounts, rules, problems)
    by_year = pl.col("accident_date").map_batches(partial(_origins, rules), pl.Int32)
    others = [by_year, *(pl.col(name) for name in ("closed", "label") if name in rows.columns)]
    table.check_totals(rows, Groups(record="claim", dated_by="valuation_date", others=others))
    rows = _with_amounts(rows, columns)
    for at in columns.signs:
        rows = marks.with_signs(rows, sheet.header[at], problems)
    if columns.marks:
        rows = marks.with_marks(rows, meanings, problems)
    if places.labels and not rules.transactions and not problems.has_refused:
        rows = parts.added(rows, rules, problems)
    if columns.measures.if_closed_unpaid and not rules.transactions and _are_unpaid(rows):
        problems.refuse_at(source, columns.measures.if_closed_unpaid)
    headings = {
        name: " + ".join(sheet.header[at] for at in columns.of(name)) or name * (name in MONEY)
        for name in (*MONEY, "status", "type", "part")
    }
    title = max(titles, key=lambda each: each.days, default=None)
    return Run(
        sheet.name, rows.drop("part", strict=False), title, columns.measures.balances, headings
    )


def _are_unpaid(rows: pl.DataFrame) -> bool:
    """Whether most closed claims are, as they seem when paid lacks a part that incurred has."""
    closed = rows.filter("closed") if "closed" in rows.columns else rows.clear()
    return 2 * (closed["incurred"] > closed["paid"]).sum() > len(closed)


def _origins(rules: Rules, days: pl.Series) -> pl.Series:
    return days.replace_strict({day: rules.years.origin(day) for day in days.unique()}).cast(
        pl.Int32
    )


def _of_claims(
    columns: Columns, rules: Rules, meanings: Meanings, problems: ClaimProblems, cells_at: CellsAt
) -> dict[str, pl.Series]:
    first, *others = map(cells_at, columns.places["claim"])
    names = claim_numbers(first)
    for cells in others:
        names = names + " / " + cells.texts.str.to_uppercase().fill_null("")
    found = {"claim": names.hash()}
    problems.remember(names, found["claim"])
    for at in columns.of("status"):
        found["closed"] = to_closed(cells_at(at), rules, meanings, problems)
    for at in columns.of("type"):
        found["type"] = to_measure(cells_at(at), meanings)
    if rules.transactions and (labels := columns.of("part", "type")):
        found["account"] = parts.account(cells_at(labels[0]))
    for at in columns.of("part"):
        found["part"] = parts.to_part(cells_at(at), meanings)
    for at in columns.signs:
        found["sign"] = marks.to_signs(cells_at(at))
    for each in (marks.to_marks(cells_at(at), meanings) for at in columns.marks):
        found["mark"] = found.get("mark", each).fill_null(each)
    if codes := columns.codes:
        coded = (has_code(cells_at(at), codes[at], rules.reading, problems) for at in codes)
        found["excluded"] = reduce(or_, coded)
    return found


def _with_amounts(rows: pl.DataFrame, columns: Columns) -> pl.DataFrame:
    amounts = {
        name: pl.sum_horizontal(map(str, places)) if places[1:] else pl.col(str(places[0]))
        for name, places in columns.places.items()
        if name in (*MONEY, "amount")
    }
    if "amount" in amounts:
        amount, of = amounts.pop("amount"), pl.col("type").eq
        met = {each.lstrip("-") for each in rows["type"].unique().drop_nulls()}
        amounts = {
            name: pl.when(of(name)).then(amount).when(of(f"-{name}")).then(-amount.abs())
            for name in ("paid", "incurred" if "incurred" in met else "case_reserve", "recoveries")
        }
    if "paid" not in amounts:
        amounts["paid"] = amounts["incurred"] - amounts.pop("case_reserve")
    read = map(str, columns.of(*MONEY, "amount"))
    return rows.with_columns(**amounts).drop(*read, "type", strict=False)
