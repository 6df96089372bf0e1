"""A claim that has a line for each part, such as indemnity and medical, and perhaps a total."""

from collections.abc import Mapping

import polars as pl

from lossrev.lossruns.headings import MONEY, amount_of
from lossrev.lossruns.meanings import Meanings
from lossrev.lossruns.problems import ClaimProblems
from lossrev.lossruns.rules import Rules
from lossrev.tables.large.cells import ColumnCells

_KINDS = pl.Enum(["part", "total", "subtotal", "nothing", "unnamed", "unknown"])
_OF_ONE_CLAIM = ("claim", "accident_date", "valuation_date", "transaction_date")


def to_part(cells: ColumnCells, meanings: Meanings) -> pl.Series:
    return cells.parsed(
        lambda text: (meanings.part(text) or "unknown") if text else "unnamed", _KINDS
    )


def account(cells: ColumnCells) -> pl.Series:
    """The part that a transaction is of, alike for Medical Payment and Medical Reserve."""

    def parse(text: str) -> str:
        return " ".join(sorted(said.part)) if (said := amount_of(text)) else text.lower()

    return cells.parsed(parse, pl.String())


def without_own_totals(
    rows: pl.DataFrame, amounts: Mapping[str, str], rules: Rules, problems: ClaimProblems
) -> pl.DataFrame:
    """Beside a claim's parts, its line named Total or left unnamed must be their sum.

    `amounts` are the headings of those columns.
    """
    part = pl.col("part")
    rows = rows.filter(part != "nothing")
    if (rows["part"] == "part").all():
        return rows
    claim = [name for name in (*_OF_ONE_CLAIM, "type") if name in rows.columns]
    is_zero = pl.all_horizontal(pl.col(list(amounts)) == 0)
    is_part = part.is_in(["part", "unknown"])
    is_sum = (part == "total") | ((part == "unnamed") & ~is_zero & (not rules.transactions))
    rows = rows.with_columns(
        *(pl.when(is_part).then(name).sum().over(claim).alias(f"of {name}") for name in amounts),
        count=is_part.sum().over(claim),
        several=(pl.col("label").n_unique().over(claim) > 1) & (not rules.transactions),
    )
    problems.refuse(
        rows.filter(part.is_in(["unknown", "subtotal"]), "several", ~is_zero),
        "{name} has a line for '{label}', which may not be a part to add to its others; "
        'pass --means "{label}=MEANING", where MEANING is part, or nothing to leave it out',
    )
    is_sum &= pl.col("count") > 0
    sums = rows.filter(is_sum)
    for name, heading in amounts.items() if not problems.has_refused else ():
        stated, added = pl.col(name), pl.col(f"of {name}")
        rounding = (
            pl.when(stated % 100 == 0, added % 100 == 0).then(50 * pl.col("count")).otherwise(0.5)
        )
        wrong = sums.filter((stated - added).abs() > rounding)
        problems.refuse(
            wrong.with_columns(stated=stated / 100, added=added / 100),
            "{name} has {stated:,.2f} on this line, but its parts add up to {added:,.2f}",
            heading,
        )
    if len(sums):
        problems.notes.append("a claim's line of totals is checked against its parts and left out")
    rows = rows.filter(~is_sum)
    return rows.drop("count", "several", *(f"of {name}" for name in amounts))


def refuse_repeats(rows: pl.DataFrame, problems: ClaimProblems) -> None:
    """A subtotal with no label would pass for more lines of the claim above it."""
    claim = [name for name in _OF_ONE_CLAIM if name in rows.columns]
    repeats = ~pl.struct(*claim, "label").is_first_distinct() & pl.col("label").is_not_null()
    if rows.select(repeats.any()).item():
        problems.refuse(
            rows.filter(repeats & (pl.col("label").n_unique().over(claim) > 1)),
            "{name} has a second line for '{label}'; if that is a subtotal, label it Total; "
            "if the claim is listed twice, pass --repeated-rows",
        )


def added(rows: pl.DataFrame, rules: Rules, problems: ClaimProblems) -> pl.DataFrame:
    """A row for each claim. A part that it has twice starts another, to be met as a duplicate."""
    claim = [name for name in _OF_ONE_CLAIM if name in rows.columns]
    backwards = rules.reading.repeated_rows == "last"
    turn = pl.col("line").cum_count(reverse=backwards).over(*claim, "label")
    money = [name for name in MONEY if name in rows.columns]
    open_parts = pl.col("^close_date$").has_nulls()
    claims = (
        rows.group_by(*claim, turn.alias("turn"), maintain_order=True)
        .agg(
            *(pl.when(pl.col(name).count() > 0).then(pl.sum(name)) for name in money),
            pl.col("^closed$").all(),
            pl.col("^excluded$").any(),
            pl.when(~open_parts).then(pl.col("^close_date$").max()),
            pl.exclude(*claim, *money, "closed", "excluded", "close_date").first(),
        )
        .drop("turn", "label")
    )
    if len(claims) < len(rows):
        problems.notes.append("the lines for the parts of a claim are added")
    return claims
