"""A number as text, with what its cell's format says of it."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from lossrev.figures import to_date
from lossrev.tables.spellings import SERIALS, Month, Stored

DAYS_TO_1904 = 1462
_BUILT_IN = {
    2: "0.00", 4: "0.00", 7: "0.00", 8: "0.00", 9: "0%", 10: "0.00%", 39: "0.00", 40: "0.00",
    17: "mmm-yy",
    **dict.fromkeys([14, 15, 16, 22, *range(27, 37), *range(50, 59)], "yyyy-mm-dd"),
}  # fmt: skip
_UNSEEN = r"\[[^\]]*\]|[_*]."  # colours, conditions and padding
_WORDS = r'"[^"]*"|\\.'


class Format(NamedTuple):
    is_date: bool = False
    hides_day: bool = False  # as mmm-yy does
    hundredfold: bool = False  # 0.0% shows 0.005 as 0.5%
    percent_sign: bool = False  # and 0.0"%" shows 0.5 so
    digits: int = 1  # the least that are shown before the point
    places: int = 0


GENERAL = Format()


@lru_cache(maxsize=1024)
def format_of(number: int, code: str | None) -> Format:
    """By its code, or else by the number of one of Excel's own."""
    code = _BUILT_IN.get(number, "") if code is None else code[:255].lower()
    tokens = re.findall(rf"{_WORDS}|{_UNSEEN}|general|standard|.", code)
    positive = tokens[: tokens.index(";")] if ";" in tokens else tokens
    bare = "".join(token for token in positive if len(token) == 1)
    if "d" in bare or "y" in bare:
        return Format(is_date=True, hides_day="d" not in bare)
    whole, _, fraction = bare.partition(".")
    return Format(
        hundredfold="%" in bare,
        percent_sign=any("%" in token for token in positive if token[0] not in "[_*"),
        digits=len(whole) if set(whole) == {"0"} else 1,
        places=0 if "e" in fraction else min(fraction.count("0"), 15),
    )


def number_text(value: float, format: Format = GENERAL, first_day: int = 0) -> str:
    """Excel's fifteen digits, all of them, with any zeros that the format adds."""
    text = f"{value:.15g}"
    if not math.isfinite(value):
        return text
    if format is GENERAL and "e" not in text:
        return Stored(text)
    number = Decimal(text)
    if format.is_date and int(number) + first_day in SERIALS:
        day = to_date(number + first_day)
        return Month(day) if format.hides_day and day.day == 1 else str(day)
    if format.hundredfold and number:
        number = number.scaleb(2)
    whole, _, fraction = f"{number:f}".partition(".")
    fraction = fraction.ljust(format.places, "0")
    point = "." * bool(fraction)
    return Stored(f"{whole.zfill(format.digits)}{point}{fraction}{'%' * format.percent_sign}")


def cell_text(text: str) -> str:
    return text.replace("\r", "").strip()
