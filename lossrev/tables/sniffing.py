"""Working out how a file was saved. A doubt is refused, with the setting that settles it."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from datetime import date
from itertools import islice
from typing import TypeAlias

from lossrev.figures import Source, refusal
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, date_readings, parse_number, unquoted

HEADER_WITHIN = 100  # rows that are not empty

IsHeading: TypeAlias = Callable[[str], bool]
Locate: TypeAlias = Callable[[str], Source]  # where a cell with this text stands

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE = 65_536
_LEAST_MONTH_STARTS = 3


def find_encoding(content: bytes, stated: str = "") -> str:
    """The codec of a file, or of its first part. A byte-order mark outranks what is `stated`."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if stated:
        return stated
    start = content[:1000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(content)
    except UnicodeDecodeError as error:
        # UTF-8 with a stray byte stays UTF-8: the byte is reported, and the rest not garbled.
        lenient = content[max(error.start - _SAMPLE, 0) : error.start + _SAMPLE].decode(
            "utf-8", errors="replace"
        )
        stray = lenient.count("\ufffd")
        return "utf-8" if len(re.findall(r"[^\0-\x7f]", lenient)) > 2 * stray else "cp1252"
    return "utf-8"


def find_delimiter(text: str, is_heading: IsHeading) -> str:
    """The one that shows the most headings, or failing that the most rows of one width."""
    if declared := re.match(r'"?sep=([,;\t|])', text, re.IGNORECASE):
        return declared[1]

    def merit(delimiter: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(text[:_SAMPLE], newline=""), delimiter=delimiter)
        try:
            rows = list(islice(filter(any, reader), HEADER_WITHIN))
        except csv.Error:
            return 0, 0
        rows = [row for row in rows if len(row) > 1]
        headings = max((_headings(row, is_heading) for row in rows), default=0)
        return headings, max(Counter(map(len, rows)).values(), default=0)

    # On a tie the comma comes last: it is the only one that also stands inside numbers.
    present = [delimiter for delimiter in "\t;|," if delimiter in text[:_SAMPLE]]
    if len(present) < 2:
        return present[0] if present else ","
    merits = {delimiter: merit(delimiter) for delimiter in present}
    best = max(merits, key=merits.__getitem__)
    return best if any(merits[best]) else ","


def find_header(rows: Sequence[Sequence[str]], is_heading: IsHeading) -> int:
    """The index of the first row with the most known headings; if none has any, of the fullest."""
    first = rows[:HEADER_WITHIN]
    counts = [_headings(row, is_heading) for row in first]
    if not any(counts):
        counts = [sum(map(bool, row)) for row in first]
    return counts.index(max(counts)) if counts else 0


def _headings(row: Sequence[str], is_heading: IsHeading) -> int:
    return sum(map(is_heading, {cell.strip() for cell in row}))


def find_decimal_mark(texts: Iterable[str], delimiter: str, reading: Reading, at: Locate) -> str:
    """'point' or 'comma', from the cells that should be numbers. A workbook has no delimiter."""
    if reading.decimal_mark:
        return reading.decimal_mark
    marked = [text for text in dict.fromkeys(texts) if "," in text or "." in text]
    if delimiter != ";" and not any("," in text for text in marked):
        return "point"
    shown: dict[tuple[str, ...], list[str]] = {}
    for text in marked:
        marks = tuple(mark for mark in ("point", "comma") if _is_number(text, mark))
        dollars = len(marks) == 2 and "$" in text and "," in text
        shown.setdefault(("point",) if dollars else marks, []).append(text)
    points, commas, either = (
        shown.get(k, []) for k in (("point",), ("comma",), ("point", "comma"))
    )
    usual_point = delimiter in (",", "")
    advice = reading.advice("decimal_mark")
    if points and commas:
        odd, other = (points[0], commas[0]) if len(points) < len(commas) else (commas[0], points[0])
        cause = f"'{odd}' and '{other}' ({at(other).position}) have different decimal marks"
        raise refusal(at(odd), f"{cause}; correct one of them, or {advice}")
    # One slip such as 1,23 must not turn every 1,234 beside it into a fraction.
    if len(commas) == 1 and (usual_point or either) and not re.search(r"(?<![\d.])0,", commas[0]):
        cause = f"'{commas[0]}' is the only number that shows a decimal comma"
        raise refusal(at(commas[0]), f"{cause}; correct it, or {advice}")
    if either and not (points or commas or usual_point):
        as_point, as_comma = (
            parse_number(unquoted(either[0]), mark) for mark in ("point", "comma")
        )
        cause = f"'{either[0]}' is {as_point} with a decimal point, {as_comma} with a decimal comma"
        raise refusal(at(either[0]), f"{cause}, and no other number shows which; {advice}")
    return "comma" if commas else "point"


def _is_number(text: str, decimal_mark: str) -> bool:
    try:
        parse_number(unquoted(text), decimal_mark)
    except ValueError:
        return False
    return True


def find_date_order(
    texts: Iterable[str], reading: Reading, at: Locate, fits: Callable[[date], bool] = bool
) -> str:
    """'mdy' or 'dmy', from the cells that should be dates; 'ymd' only by the setting.

    A date that can be read both ways shows the order if only one reading `fits` the column.
    """
    if reading.date_order:
        return reading.date_order
    shown: dict[str, list[str]] = {}
    for text in dict.fromkeys(texts):
        days = date_readings(unquoted(text))
        mdy, dmy = days.get("mdy"), days.get("dmy")
        if mdy and dmy and fits(mdy) != fits(dmy):
            mdy, dmy = (mdy, None) if fits(mdy) else (None, dmy)
        if mdy != dmy:
            shown.setdefault("either" if mdy and dmy else "mdy" if mdy else "dmy", []).append(text)
    first = {order: each[0] for order, each in shown.items()}
    advice = reading.advice("date_order", "mdy", "dmy")
    if "mdy" in first and "dmy" in first:
        other = f"'{brief(first['mdy'])}' ({at(first['mdy']).position}) has the month first"
        cause = f"'{brief(first['dmy'])}' has the day first, but {other}"
        raise refusal(at(first["dmy"]), f"{cause}; correct one of them, or {advice}")
    if list(first) == ["either"]:
        if order := _order_of_month_starts(shown["either"]):
            return order
        days = date_readings(unquoted(first["either"]))
        cause = (
            f"'{brief(first['either'])}' is {days['mdy']} with the month first, "
            f"{days['dmy']} with the day first, and no other date shows which"
        )
        raise refusal(at(first["either"]), f"{cause}; {advice}")
    return "dmy" if "dmy" in first else "mdy"


def _order_of_month_starts(texts: Sequence[str]) -> str:
    """The order in which several dates are each a month's first, as effective dates are.

    In the other order they would all fall in early January, which is credible only of January 2.
    """
    for order in ("mdy", "dmy"):
        days = {date_readings(unquoted(text))[order] for text in texts}
        months = {day.month for day in days}
        if len(days) >= _LEAST_MONTH_STARTS and months != {2} and all(d.day == 1 for d in days):
            return order
    return ""
