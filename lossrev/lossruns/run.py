"""One file or sheet as rows of claims.

A claim number is kept as a 64-bit fingerprint, which is quick to compare and small to hold.
"""

from functools import partial, reduce
from operator import or_

import polars as pl

from lossrev.figures import Source
from lossrev.lossruns.claims import claim_numbers, has_code, to_closed
from lossrev.lossruns.columns import MONEY, Columns, find_columns
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.tables.large.reader import CellsAt, LargeTable, Progress
from lossrev.tables.large.sheets import Sheet
from lossrev.tables.reading import Reading


def read_run(
    sheet: Sheet, rules: Rules, problems: ClaimProblems, progress: Progress
) -> pl.DataFrame:
    columns = find_columns(sheet.header, Source(sheet.name, sheet.header_line), rules)
    problems.notes += columns.described(rules)
    if rules.transactions and (heading := columns.valuation_as_transaction(rules)):
        problems.caution(
            f"'{heading}' dates the transactions, so amounts are added from date to date; "
            "if each row is a claim's total to date, leave out --transactions"
        )
    table = LargeTable(sheet, columns.for_reader(), rules.reading, problems)
    rows = table.read(partial(_of_claims, columns, rules.reading, problems), progress)
    return _with_amounts(rows, columns)


def _of_claims(
    columns: Columns, reading: Reading, problems: ClaimProblems, cells_at: CellsAt
) -> dict[str, pl.Series]:
    first, *others = map(cells_at, columns.places["claim"])
    names = claim_numbers(first)
    for cells in others:
        names = names + " / " + cells.texts.str.to_uppercase().fill_null("")
    found = {"claim": names.hash()}
    problems.remember(names, found["claim"])
    for at in columns.places.get("status", ()):
        found["closed"] = to_closed(cells_at(at), reading)
    if codes := columns.codes:
        coded = (has_code(cells_at(at), codes[at], reading, problems) for at in codes)
        found["excluded"] = reduce(or_, coded)
    return found


def _with_amounts(rows: pl.DataFrame, columns: Columns) -> pl.DataFrame:
    amounts = {
        name: pl.sum_horizontal(map(str, places)) if places[1:] else pl.col(str(places[0]))
        for name, places in columns.places.items()
        if name in MONEY
    }
    if "case_reserve" in amounts:
        amounts["incurred"] = amounts["paid"] + amounts.pop("case_reserve")
    return rows.with_columns(**amounts).drop(str(at) for at in columns.of(MONEY))
