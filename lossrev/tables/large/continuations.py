"""Rows that leave their key and their dates to the row above, as a claim's medical line may."""

import polars as pl

from lossrev.tables.large.kinds import Kind, as_text
from lossrev.tables.large.places import Places

_MARKS = ("is_line", "adds_up", "leads")


def continued(
    batch: pl.DataFrame, above: pl.DataFrame, places: Places
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The batch with those cells filled in, and the row that is `above` the next batch.

    Each row has its `kind`, and says if it `is_line` with a label, `adds_up` by that label, and
    `leads` as a total whose own lines may follow.
    """
    kind, key, day = pl.col("kind"), str(places.key[0]), str(places.dated_by)
    shared = [str(at) for at in places.used if at not in (*places.amounts, *places.labels)]
    if places.entry_date is not None:  # an entry that has no date of closing says so
        own = {str(at) for name, at in places.dates.items() if name in places.optional_dates}
        shared = [name for name in shared if name not in own]
    above = above.select(name for name in above.columns if name in (*shared, "kind", "leads"))
    rows = pl.concat([batch.clear(), above, batch], how="diagonal_relaxed")
    texts = (as_text(name) for name in shared if rows.schema[name] == pl.String)
    rows = rows.with_columns(pl.col(_MARKS).fill_null(False), *texts)

    def as_above(name: str) -> pl.Expr:
        last = pl.when(kind.is_null() | pl.col("is_line")).then(name).forward_fill().shift()
        return pl.col(name).is_null() | pl.col(name).eq_missing(last)

    follows = pl.col("is_line") & as_above(key) & as_above(day)
    rows = rows.with_columns(follows=follows)
    leads = ~pl.col("follows") & (kind.is_null() | pl.col("leads") | pl.col("is_line"))
    rows = rows.with_columns(leads=leads)
    of_a_total = pl.when("leads").then(kind.is_not_null()).forward_fill()
    rows = rows.with_columns(
        kind=pl.when(~pl.col("follows")).then(kind)
        .when(of_a_total | (pl.col("adds_up") & pl.col(key).is_null())).then(pl.lit(Kind.SUBTOTAL))
        .otherwise(pl.lit(Kind.CONTINUED))
    )  # fmt: skip

    counts = pl.col("leads") | kind.eq_missing(Kind.CONTINUED)

    def last_where(condition: pl.Expr) -> pl.Expr:
        return pl.when(condition).then(pl.int_range(pl.len())).forward_fill()

    def filled(name: str) -> pl.Expr:
        """From its own record only: an open claim takes no date of closing from the one above."""
        at = last_where(counts & pl.col(name).is_not_null())
        return pl.when(at >= last_where(pl.col("leads"))).then(pl.col(name).gather(at)).alias(name)

    rows = rows.with_columns(map(filled, shared))
    last = rows.filter(counts).tail(1)
    last = last.with_columns(kind=pl.when(kind != Kind.CONTINUED).then(kind), leads=True)
    return rows.slice(len(above)).drop(*_MARKS, "follows"), last
