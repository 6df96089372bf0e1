"""Cells that hold no value, or only a stand-in for one.

Each function gives the text to be parsed, which is empty where there is no value, and has lost the
quotes of ="0042". It raises ValueError where only a setting can say.
"""

import re

from lossrev.tables.reading import Reading
from lossrev.tables.spellings import unquoted

UNCALCULATED = "#UNCALCULATED!"  # stands for a formula that a workbook holds no result of

EXCEL_ERROR = r"^(#[A-Z][A-Z0-9/_]*[!?]|#N/A|#NV|#{2,}|Err:\d+)$"
_ERROR = re.compile(EXCEL_ERROR)
_NO_VALUE = frozenset(("na", "n/a", "n.a.", "nan", "nat", "null"))
DASH = re.compile(r"(\$)?\s*[-–—]{1,3}")
# How claim systems and Excel write a date that is not yet: zeros, day 0 or 1, and the last of days.
_NO_DATE = re.compile(
    r"(?i)[-0/.: ]+|1|9{8}|2958465|12:00(:00)? ?am|00?-jan-(19)?00|0?1/00?/00"
    r"|(0001|1753|1800|1899|190[01]|2999|9999)(\d{4}|[-/.]\d\d?[-/.]\d\d?)\b.*"
    r"|\w{1,3}[-/. ]\w{1,3},?[-/. ](0000|0001|1753|1800|1899|190[01]|2999|9999)\b.*"
)


def is_no_date(text: str) -> bool:
    return bool(_NO_DATE.fullmatch(text))


def plain_text(text: str, reading: Reading) -> str:
    """Of a name or a note, which may well be NA or a dash."""
    if text == UNCALCULATED:
        raise ValueError("this formula has no result yet; calculate the workbook and save it")
    if not _ERROR.fullmatch(text):
        opens_with_a_quote = text.startswith("'") and not text[1:].isdigit()  # as a note may
        return text if opens_with_a_quote else unquoted(text)
    if reading.error_cells == "empty":
        return ""
    advice = reading.advice("error_cells")
    raise ValueError(f"the cell holds Excel's error {text}; correct it, or {advice}")


def value_text(text: str, reading: Reading) -> str:
    text = unquoted(text)
    return "" if text.lower() in _NO_VALUE else plain_text(text, reading)


def date_text(text: str, reading: Reading) -> str:
    return "" if DASH.fullmatch(unquoted(text)) else value_text(text, reading)


def number_text(text: str, reading: Reading) -> str:
    if not (dash := DASH.fullmatch(unquoted(text))):
        return value_text(text, reading)
    # With its dollar sign, it is the zero of Excel's accounting format.
    if reading.dashes == "refuse" and not dash[1]:
        advice = reading.advice("dashes")
        raise ValueError(f"a dash could mean zero or no value; replace it, or {advice}")
    return "" if reading.dashes == "empty" else "0"
