"""The valuation date that a loss run gives in a title, or in the name of its file or sheet."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import polars as pl

from lossrev.calendar import POSSIBLE_YEARS, month_end
from lossrev.figures import Source, refusal
from lossrev.tables.large.sheets import Sheet
from lossrev.tables.spellings import brief, date_readings

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DAY, _YEAR, _GAP = r"\d\d?(?:st|nd|rd|th)?", r"(?:\d{4}|\d\d)", r"[-_./, ]"
_DATE = (
    rf"(?:19|20)\d\d{_GAP}?\d\d{_GAP}?\d\d|\d{{4}}{_GAP}(?:\d\d?|{_MONTH}){_GAP}\d\d?"
    rf"|\d\d?{_GAP}\d\d?{_GAP}{_YEAR}|\d{{8}}"
    rf"|{_MONTH}{_GAP}*{_DAY}{_GAP}+{_YEAR}|{_MONTH}\d{{6}}|{_DAY}{_GAP}*{_MONTH}{_GAP}*{_YEAR}"
)
_VALUED = r"\b(?:valued|evaluated|e?valuation|e?val)\b"
_AS_OF = r"\bas[- ](?:of|at)\b"
_ENDING = r"\b(?:period|month|quarter) end(?:ing|ed)?\b"
_IN_A_TITLE = re.compile(
    rf"(?P<label>{_VALUED}|{_AS_OF}|{_ENDING})(?:[\s:=.-]|date|dt|as|of|at|on|through|thru|\w+day,?)*"
    rf"(?:(?P<day>{_DATE}|\d{{5}})|(?P<month>{_MONTH},? \d{{4}}))(?!\d)"
)
_NO_VALUATION = re.compile(
    r"\b((?<!loss )run|print(ed)?|generated|created|produced|prepared|exported|extracted|effective"
    r"|rates?|payroll|premium|prior|previous|last)( date)?\W*$"
)
_NO_ENDING = re.compile(r"\b(policy|coverage|contract|accident|loss|fund|experience)\W*$")
_SCALED = (
    r"(?i)(\b(in|of) \$? ?|\()(thousands|millions)\b|\bin \$ ?(k|mm?)\b"
    r"|[($] ?['’]?000['’]?s?\b|(^| )000(['’]?s\b| omitted)"
)
_LONG = 60  # letters, after which a date among the claims is in a note, and not in a title


class Title(NamedTuple):
    line: int
    text: str  # its date, as written
    days: list[date]  # two, if the day or the month could be first


def titles_of(
    sheet: Sheet, remarks: Sequence[pl.DataFrame], first_claim: int, date_order: str
) -> list[Title]:
    """Those that say Valued, or else As of, or else Period ending. Never the date of a printing."""
    lines = [(line, " ".join(cells)) for line, cells in sheet.above]
    for (_, labels), (line, cells) in pairwise(sheet.above):
        if not re.search(r"\d", "".join(labels)):  # a date may be under its label
            lines += ((line, " ".join(pair)) for pair in zip(labels, cells, strict=False))
    for some in remarks:
        lines += some.filter(pl.col("text").str.contains(f"(?i){_VALUED}|{_AS_OF}")).rows()
    valued, as_of, endings, openings = [], [], [], set()
    for line, words in lines:
        words = " ".join(words.lower().split())
        for found in _IN_A_TITLE.finditer(words):
            text, before = found["day"] or found["month"], words[: found.start()]
            days = _days(found["day"] or f"1 {text}", date_order)
            if not days or _NO_VALUATION.search(before):
                continue
            title = Title(line, text, days if found["day"] else [month_end(days[0])])
            opening = re.sub(r"\d+", "", before)
            if re.match(_ENDING, found["label"]):
                endings += [] if _NO_ENDING.search(before) else [title]
            elif re.match(_VALUED, found["label"]) and (line < first_claim or len(before) < _LONG):
                valued.append(title)
            elif line < first_claim or opening in openings:  # and no note on a claim
                as_of.append(title)
                openings.add(opening)
    return valued or as_of or [title for title in endings if title.line < first_claim]


def scale_warnings(sheet: Sheet, remarks: Sequence[pl.DataFrame]) -> list[str]:
    lines = [(line, text) for line, cells in (*sheet.above, *sheet.header_rows) for text in cells]
    for some in remarks:
        lines += some.filter(pl.col("text").str.contains(_SCALED)).rows()
    return [
        f"{Source(sheet.name, line)}: it says '{brief(text)}', but amounts are read as they stand; "
        "the triangle is in the file's units, and so are --limit and --large"
        for line, text in lines
        if re.search(_SCALED, text)
    ][:1]


def with_titles_dates(rows: pl.DataFrame, titles: Sequence[Title], name: str) -> pl.DataFrame:
    """Where several runs stand one below another, each row takes the date of the title above it."""
    if len(stated := {title.days[0] for title in titles}) < 2:
        return rows
    for title in (title for title in titles if title.days[1:]):
        cause = (
            f"'{title.text}' could have the day or the month first; pass --date-order mdy or dmy"
        )
        raise refusal(Source(name, title.line), cause)
    at = pl.Series([title.line for title in titles], dtype=pl.UInt32).search_sorted(rows["line"])
    days = pl.Series([None, *(title.days[0] for title in titles)]).gather(at)
    if set(days.unique()) != stated:
        cause = "the titles give several valuation dates, and it is not clear which rows each is of"
        source = Source(name, titles[0].line)
        raise refusal(source, f"{cause}; give the rows a column of valuation dates")
    return rows.with_columns(valuation_date=days)


def doubt_of(text: str, days: Sequence[date]) -> str:
    return f"'{text}' could be {' or '.join(map(str, days))}; pass --valued DATE"


def date_in_name(name: str, date_order: str) -> Title | None:
    """The last, so that a sheet's beats its workbook's."""
    found = None
    for text in _dates_in(Path(name).name.lower()):
        days = _days(text, date_order)
        if not date_order and re.fullmatch(rf"\d\d{_GAP}\d\d{_GAP}\d\d", text):
            days = sorted({*days, *_days(text, "ymd")})  # as names are written to sort
        found = Title(0, text, days) if days else found
    return found


def _dates_in(name: str) -> Iterator[str]:
    """Six digits are a date only where they are a month's last day: 123123."""
    end = 0
    for found in re.finditer(rf"(?<!\d)(?=({_DATE}|\d{{6}})(?!\d))", name):
        text = found[1]
        if re.fullmatch(r"\d{6}", text):
            text = f"{text[:2]}-{text[2:4]}-{text[4:]}"
            if not any(day == month_end(day) for day in date_readings(text).values()):
                continue
        if found.start() >= end and _days(text, ""):
            end = found.start() + len(found[1])
            yield text


def _days(text: str, date_order: str) -> list[date]:
    text = re.sub(rf"({_MONTH}\d\d)(\d{{4}})", r"\1 \2", text.replace("_", "-"))
    text = re.sub(r"^((?:19|20)\d\d)\W?(\d\d)\W?(\d\d)$", r"\1\2\3", text)
    readings = date_readings(text)
    if not readings and re.fullmatch(r"\d{8}", text):
        readings = date_readings(f"{text[:2]}-{text[2:4]}-{text[4:]}")
    orders = [date_order] if date_order in readings else ["mdy", "dmy"]
    days = {readings[order] for order in orders if order in readings}
    return sorted(day for day in days if day.year in POSSIBLE_YEARS)
