"""Numbers, dates and names as people type them. Each parser raises ValueError with the cause."""

import re
import unicodedata
from datetime import date
from decimal import Decimal
from functools import lru_cache

from lossrev.figures import to_date

_LARGEST = Decimal(10) ** 18
_PLAIN = re.compile(r"-?[0-9]{1,18}(\.[0-9]{1,18})?")
_DRESSED = re.compile(
    r"(?P<before>[-+($ ]*)(?P<digits>[\d.,](?:[\d.,' ]*[\d.,])?)"
    r"(?P<exponent>[eE][-+]?\d{1,3})?(?P<after>[-)%$ ]*)",
    re.ASCII,
)
MARKS = {"point": (".", ","), "comma": (",", ".")}  # before a fraction, and between thousands
_SIGNS = {("", ""): "", ("+", ""): "", ("-", ""): "-", ("", "-"): "-", ("(", ")"): "-"}
_LOOK_ALIKES = str.maketrans("−–\xa0\u202f\u2009’", "--   '")

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
TIME_OF_DAY = r'([Tt :]|, )\d\d?:\d\d[^"]*$'
_TIME = re.compile(rf"{TIME_OF_DAY}| \d\d\.\d\d\.\d\d(\.\d+)? ?([ap]m)? ?(z|utc|[-+]\d\d:?\d\d)?$")
SERIALS = range(10_000, 80_000)  # Excel's day numbers from 1927 to 2119

QUOTED = r"""^="(.*)"$|^'(.*)$"""  # how exports keep Excel from dropping zeros
_QUOTED = re.compile(QUOTED)

_PERCENT_WORDS = ("percent", "percentage", "percents", "percentages", "pct", "perc", "pcnt")
_PERCENT = re.compile(rf"%|(?<![a-z])({'|'.join(_PERCENT_WORDS)}|per cent)(?![a-z])")

PLACEHOLDER = "needed"  # stands for a number still to be given, and may say what it was before
VALUE_NEEDED = "a value is needed here"


class Stored(str):
    """A workbook's number. Unlike typed text, it always has a decimal point."""

    __slots__ = ()


class Month(str):
    """A workbook's date that shows no day, such as Dec-07. Excel holds it as the month's first."""

    __slots__ = ()


def as_typed(text: str, decimal_mark: str) -> str:
    """A workbook's number with the decimal mark of those that were typed as text."""
    return text.replace(".", ",") if decimal_mark == "comma" and isinstance(text, Stored) else text


def unquoted(text: str) -> str:
    """0042, for ="0042" or '0042."""
    found = _QUOTED.match(text)
    return (found[1] or found[2] or "") if found and text != "'" else text


def digits_pattern(decimal_mark: str, between_thousands: str) -> str:
    """A number with no sign, for Python or polars. Its thousands are parted by one of these."""
    grouped = (rf"[1-9][0-9]{{0,2}}([{each}][0-9]{{3}})+" for each in between_thousands)
    fraction = f"[{MARKS[decimal_mark][0]}][0-9]"
    least = "*" if decimal_mark == "point" else "+"  # 5. is a number, and 5, is not
    return f"(([0-9]+|{'|'.join(grouped)})({fraction}{least})?|{fraction}+)"


_DIGITS = {
    mark: re.compile(digits_pattern(mark, f"{thousands}' "))
    for mark, (_, thousands) in MARKS.items()
}


def parse_number(text: str, decimal_mark: str = "point") -> Decimal:
    """Reads 1234, $1,234, (1,234), 1234-, -5%, .983 and 1.5e-05; or 1.234,5 with a comma mark."""
    if decimal_mark == "point" and _PLAIN.fullmatch(text):
        return Decimal(text)
    if text.lower().partition(" (was ")[0] == PLACEHOLDER:
        raise ValueError(VALUE_NEEDED)
    found = _DRESSED.fullmatch(text.translate(_LOOK_ALIKES).strip())
    if not found or not _DIGITS[decimal_mark].fullmatch(found["digits"]):
        raise ValueError(f"expected a number, found '{brief(text)}'")
    before, after = (
        found[side].replace(" ", "").replace("$", "", 1) for side in ("before", "after")
    )
    sign = _SIGNS.get((before, after.replace("%", "", 1)))
    if sign is None:
        raise ValueError(f"expected a number, found '{brief(text)}'")
    digits = re.sub(r"[^\d.]" if decimal_mark == "point" else r"[^\d,]", "", found["digits"])
    whole, _, fraction = digits.replace(",", ".").partition(".")
    exponent = found["exponent"] or "e0"
    if exponent[0] == "E" and 0 < len(fraction) < int(exponent[1:]):
        raise ValueError(f"'{text}' has lost digits; format the column as a number and save again")
    shift = int(exponent[1:]) - 2 * ("%" in after)
    number = in_range(Decimal(f"{sign}{whole}.{fraction}E{shift}"))
    return Decimal(f"{number:f}")


def in_range(number: Decimal) -> Decimal:
    if not number.is_finite() or number.copy_abs() >= _LARGEST or number.adjusted() < -40:
        cause = "is outside the range of numbers that a filing can hold"
        raise ValueError(f"{brief(str(number))} {cause}")
    return number


def parse_whole(text: str, decimal_mark: str = "point") -> int:
    try:
        number = parse_number(text, decimal_mark)
    except ValueError:
        number = Decimal(-1)
    if not 0 <= number < 10**9 or number != int(number) or "%" in text:
        raise ValueError(f"expected a whole number, found '{brief(text)}'")
    return int(number)


def parse_date(text: str, date_order: str = "") -> date:
    """Reads 2008-10-01, 10/1/2008, 1-Oct-08, October 1, 2008, 20081001 and Excel's 39722.

    A time of day is dropped. Without an order, 10/1/2008 is refused and 10/31/2008 is not.
    """
    readings = date_readings(text)
    orders = (date_order,) if date_order else ("mdy", "dmy")
    days = {readings[order] for order in orders if order in readings}
    if len(days) > 1:
        first, second = sorted(days)
        raise ValueError(f"'{text}' could be {first} or {second}; write it in one of those ways")
    if not days:
        example = f"in the order {date_order}" if readings and date_order else "such as 2008-10-01"
        raise ValueError(f"expected a date {example}, found '{brief(text)}'")
    return days.pop()


def date_readings(text: str) -> dict[str, date]:
    """The day that a text means under each order (mdy, dmy, ymd) in which it is a date."""
    body = _TIME.sub("", _WEEKDAY.sub("", " ".join(text[:80].lower().split())))
    if re.fullmatch(r"[0-9]{5}(\.[0-9]*)?", body) and int(body[:5]) in SERIALS:
        return dict.fromkeys(("mdy", "dmy", "ymd"), to_date(Decimal(body)))
    if re.fullmatch(r"[0-9]{8}", body):
        body = f"{body[:4]}-{body[4:6]}-{body[6:]}"
    body = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", body)
    parts = re.findall(r"[0-9]+|[a-z]+", body)
    if len(parts) != 3 or re.search(r"[^0-9a-z ,./-]", body):
        return {}
    a, b, c = parts
    ways = {"mdy": (c, a, b), "dmy": (c, b, a), "ymd": (a, b, c)}
    if len(a) == 4 and a.isdigit():
        ways = dict.fromkeys(ways, ways["ymd"])
    elif a.isalpha() or b.isalpha():
        ways = dict.fromkeys(ways, ways["mdy" if a.isalpha() else "dmy"])
    return {order: day for order, way in ways.items() if (day := _day(*way))}


def full_year(year: str) -> int:
    """Two digits stand for a year from 1950 to 2049."""
    return int(year) + (0 if len(year) != 2 else 2000 if int(year) < 50 else 1900)


def _day(year: str, month: str, day: str) -> date | None:
    named = [n for n, name in enumerate(_MONTHS, 1) if len(month) > 2 and name.startswith(month)]
    try:
        found = date(full_year(year), named[0] if named else int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if found.year >= 1800 and len(day) <= 2 else None


def parse_name(text: str) -> str:
    """A name as ids use it: 'Large Deductible ' is large_deductible."""
    name = re.sub(r"[\s_-]+", "_", text.strip().lower())
    if not re.fullmatch(r"[a-z0-9_]+", name):
        raise ValueError(
            f"expected a name of letters, digits and underscores, found '{brief(text)}'"
        )
    return name


@lru_cache(maxsize=4096)
def heading_key(heading: str) -> str:
    """What headings are compared by: 'Accident Date ', AccidentDate and accident_date are one."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", heading).casefold())


def says_percent(heading: str) -> bool:
    """As Change (%), change_pct and PercentChange do, and Losses at 100% does not."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", heading[:200]))
    return bool(_PERCENT.search(re.sub(r"(?<!\d)\d{1,3} ?%", "", words.lower())))


def in_percent(name: str) -> list[str]:
    """The other headings of a column that may be in percent. Their keys drop the sign itself."""
    forms = ("{0} {1}", "{1} {0}", "{0} in {1}", "{0} as {1}", "{0} as a {1}", "{1} of {0}")
    return [form.format(name, word) for word in ("%", *_PERCENT_WORDS) for form in forms]


def in_words(heading: str) -> str:
    """PaidLoss_2 is 'paid loss 2'."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading)
    return " ".join(re.findall(r"[^\W_]+", parted.casefold()))


def brief(text: str) -> str:
    """A cell's text, fit to quote in a one-line message."""
    shown = "".join(c if c.isprintable() else " " for c in text[:60])
    return f"{shown}..." if len(text) > 60 else shown
