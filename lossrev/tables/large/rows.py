"""Telling data from the other rows: page headers, bands, remarks, totals and continuations."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import polars as pl

from lossrev.tables import labels
from lossrev.tables.large.continuations import continued
from lossrev.tables.large.kinds import Kind, as_text
from lossrev.tables.large.places import Places
from lossrev.tables.large.sheets import Sheet
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import IsHeading

# Loosely, so that a mistyped date or amount is refused as one.
_DATE = (
    r"(?i)^\W*((mon|tue|wed|thu|fri|sat|sun)\w*\W+)?"
    r"(\d|(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec).*\d)"
)
_AMOUNT = r"^[^\pL:]*\d([^\pL:]|[eE][-+]?\d)*$"
_DATE_IN_FULL = r"\d[-/]\d+[-/]\d"
_PLAIN = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./"
_RULE = r"^[-=_*+| ]*$"
_NO_KEY = rf"{labels.TOTAL_AMONG_WORDS}|^\s*$"


class Sorted(NamedTuple):
    """The `others` are text, each with its `kind` and its cells joined as `text`."""

    data: pl.DataFrame
    others: pl.DataFrame | None
    keys_are_plain: bool


class Sorter:
    """Takes a sheet's batches in order, since a record's lines may lie in two."""

    def __init__(
        self, sheet: Sheet, places: Places, is_heading: IsHeading, reading: Reading
    ) -> None:
        self._sheet, self._places, self._is_heading = sheet, places, is_heading
        self._keeps_totals = reading.totals == "keep"
        self._cells = [str(at) for at in range(len(sheet.header))]
        self._key, self._day = str(places.key[0]), str(places.dated_by)
        self._above = pl.DataFrame()  # the last line of the batch before

    def sort(self, batch: pl.DataFrame) -> Sorted:
        # One look at all the keys is much quicker than a look at each.
        every = batch[self._key].cast(pl.String).str.join("").cast(pl.Binary).item()
        are_plain = not every.translate(None, _PLAIN)
        every = every if are_plain else every.upper()
        # One byte is much the quicker to look for.
        odd = self._odd_rows(batch, may_say_total=b"O" in every and b"TOTAL" in every)
        if odd.is_empty():
            self._above = batch.tail(1) if len(batch) else self._above
            return Sorted(batch, None, are_plain)
        odd = odd.with_columns(map(as_text, self._cells))
        odd = odd.with_columns(text=pl.concat_str(self._cells, separator=" ", ignore_nulls=True))
        odd = odd.with_columns(kind=self._kind(odd))
        batch = batch.join(odd.select("line", "kind"), "line", "left", maintain_order="left")
        if self._places.labels or self._places.entry_date is not None:
            marked = batch.join(self._marks(odd), "line", "left", maintain_order="left")
            batch, self._above = continued(marked, self._above, self._places)
        is_data = pl.col("kind").is_null() | (pl.col("kind") == Kind.CONTINUED)
        kinds = batch.drop_nulls("kind").select("line", "kind")
        others = odd.drop("kind").join(kinds, "line", maintain_order="left")
        return Sorted(batch.filter(is_data).drop("kind"), others, are_plain)

    def _odd_rows(self, batch: pl.DataFrame, may_say_total: bool) -> pl.DataFrame:
        """The few that need a closer look. A row with a key and a date is data, even TOTAL-17."""
        keys, days = batch[self._key].cast(pl.String), batch[self._day]
        amounts = batch[str(self._places.amounts[0])]
        if amounts.dtype != pl.String and not any(c.has_nulls() for c in (keys, days, amounts)):
            # With an amount in every row, only a total or an empty cell can be odd.
            least = 4 if self._places.by_year else 5  # letters, of which a count has fewer
            is_short = days.dtype == pl.String and (days.str.len_bytes() < least).any()
            if not (is_short or may_say_total or (keys == "").any()):
                return batch.clear()
        odd = keys.str.contains(_NO_KEY) if may_say_total else keys.str.strip_chars() == ""
        odd = odd.fill_null(True) | days.is_null() | amounts.is_null()
        if days.dtype == pl.String:
            undated = days.unique().to_frame().filter(~self._is_dated(self._day)).to_series()
            odd |= days.is_in(undated.implode())
        if amounts.dtype == pl.String:
            odd |= ~amounts.str.contains(r"^\W*\d[^/]*$")
        return batch.filter(odd)

    def _is_dated(self, column: str) -> pl.Expr:
        if column == self._day and self._places.by_year:
            return _has(r"\d\d", column) & ~_has(labels.TOTAL_IN_ANY_CELL, column)
        count_or_total = rf"{labels.TOTAL_IN_ANY_CELL}|^\d{{1,4}}$"
        return _has(_DATE, column) & ~_has(count_or_total, column)

    def _kind(self, odd: pl.DataFrame) -> pl.Expr:
        """Null for data. A continuation is told later, by the row above."""
        places, key, day = self._places, self._key, self._day
        amounts = [_has(_AMOUNT, str(at)) & ~_has(_DATE_IN_FULL, str(at)) for at in places.amounts]
        has_amount, has_key, first = (
            pl.any_horizontal(amounts),
            _filled([key]),
            pl.coalesce(self._cells),
        )
        needed = [str(at) for name, at in places.dates.items() if name not in places.optional_dates]
        dated, undated = self._is_dated(day), ~pl.any_horizontal(map(self._is_dated, needed))

        is_total = (
            (_has(labels.TOTAL_IN_A_KEY, key, day) & ~(dated & has_key))
            | _has(labels.TOTAL_AMONG_WORDS, key)
            | (_says_total(self._cells) & (undated | ~has_key | ~_filled([day])))
        )
        in_full = pl.all_horizontal(map(self._is_dated, needed)) & (len(needed) > 1)
        is_band = _has(labels.BAND, key) | _has(":$", *self._cells)
        is_band |= first.str.contains(labels.FOOTNOTE) & ~in_full
        is_words = ~has_amount & (undated | ~has_key | is_band)
        is_aside = undated & first.str.contains(labels.ASIDE)
        is_aside &= ~(has_key & (first != pl.col(key)) & pl.all_horizontal(amounts))
        is_aside &= ~(is_total & pl.all_horizontal(amounts)) | first.str.contains(labels.AVERAGE)
        may_add = ~pl.lit(self._keeps_totals) & (undated | (places.by_year & ~has_key))
        return (
            pl.when(self._is_repeated()).then(pl.lit(Kind.NOTHING))
            .when(~has_amount & self._is_header(odd)).then(pl.lit(Kind.HEADER))
            .when(is_aside).then(pl.lit(Kind.REMARK))
            .when(is_total & (not self._keeps_totals)).then(pl.lit(Kind.TOTAL))
            .when(is_words).then(pl.lit(Kind.REMARK))
            .when(may_add & ~has_key).then(pl.lit(Kind.UNLABELLED))
            .when(may_add & ~_has(r"\D|\d{5}", day)).then(pl.lit(Kind.UNDATED))
        )  # fmt: skip

    def _marks(self, odd: pl.DataFrame) -> pl.DataFrame:
        """What `continued` asks of each row."""
        places, kind, key, day = self._places, pl.col("kind"), self._key, self._day
        named = [str(at) for at in places.labels]
        entered = [] if places.entry_date is None else [str(places.entry_date)]
        is_line = _filled(named) | pl.any_horizontal(False, *map(self._is_dated, entered))
        others = (name for name in self._cells if name not in named)
        is_line &= ~_says_total(others, labels.TOTAL_AS_A_LABEL)
        is_line &= ~_has(labels.TOTAL_IN_A_KEY, key, day) & ~(_filled([key]) & _filled([day]))
        is_line &= ~kind.is_in([Kind.NOTHING, Kind.HEADER, Kind.REMARK]).fill_null(False)
        leads = (kind == Kind.TOTAL) & ~_has(labels.PAGE_TOTAL, "text")
        return odd.select("line", is_line=is_line, adds_up=_says_total(named), leads=leads)

    def _is_repeated(self) -> pl.Expr:
        """An empty row, a rule, or a row of the header or its titles, whatever its page number."""
        sheet, used = self._sheet, [str(at) for at in self._places.used]
        width = len(self._cells)

        def as_in(row: list[str]) -> pl.Expr:
            row = [text.strip().lower() for text in row] + [""] * width
            alike = (pl.col(at).str.to_lowercase() == row[int(at)] for at in used)
            return _filled(used) & pl.all_horizontal(each.fill_null(True) for each in alike)

        headers = [list(sheet.header), *(row for _, row in sheet.header_rows)]
        top = (row[:width] for _, row in (*sheet.above, *sheet.header_rows))
        titles = (" ".join(filter(None, map(str.strip, row))) for row in top)
        shapes = [re.sub(r"\d+", "9", title) for title in titles if re.search(labels.WORDS, title)]
        is_title = pl.col("text").str.replace_all(r"\d+", "9").is_in(shapes)
        return _has(_RULE, "text") | is_title | pl.any_horizontal(map(as_in, headers))

    def _is_header(self, odd: pl.DataFrame) -> pl.Expr:
        def headed(at: int) -> pl.Expr:
            texts = odd[str(at)].unique().drop_nulls()
            texts = texts.filter(~texts.str.contains(r"[\d:]"))
            return pl.col(str(at)).is_in([*filter(self._is_heading, texts)]).fill_null(False)

        found = {at: headed(at) for at in self._places.used if at not in self._places.labels}
        over_amounts = pl.any_horizontal(found[at] for at in self._places.amounts)
        return pl.sum_horizontal(*found.values(), over_amounts) >= 3


def _says_total(columns: Iterable[str], pattern: str = labels.TOTAL_IN_ANY_CELL) -> pl.Expr:
    each = (_has(pattern, c) & ~_has(labels.NO_TOTAL, c) for c in columns)
    return pl.any_horizontal(pl.lit(False), *each)


def _has(pattern: str, *columns: str) -> pl.Expr:
    return pl.any_horizontal(pl.col(columns).str.contains(pattern).fill_null(False))


def _filled(columns: Iterable[str]) -> pl.Expr:
    return pl.any_horizontal(False, *(pl.col(name).is_not_null() for name in columns))
