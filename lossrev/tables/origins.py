"""Whether a triangle's origins are years, half years, quarters or months.

One cell cannot say: 2011-12 is a fiscal year after 2010-11, and a month after 2011-11.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from lossrev.calendar import PERIODS, YEAR, Period, length_of
from lossrev.figures import Source, refusal
from lossrev.tables.ages import first_day, last_day, no_origin, parse_origin, unmarked
from lossrev.tables.periods import coded_month, written_period
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import Month, brief
from lossrev.tables.table import Frame, Layout


def settle_origins(
    frame: Frame,
    rows: Sequence[int],
    layout: Layout,
    reading: Reading,
    *,
    dated: bool,
) -> int:
    """Makes each origin a Period if they are shorter than years. Gives their length in months.

    The ages are `dated` if they are valuations.
    """
    *others, origin, _ = layout.keys
    values, texts = frame.columns[origin], frame.texts[origin]
    rows = [row for row in rows if isinstance(values[row], int)]
    first = {texts[row]: row for row in reversed(rows)}
    read = {text: values[first[text]] for text in sorted(first, key=first.__getitem__)}

    def at(text: str) -> Source:
        return frame.at(first[text], origin)

    triangles: dict[tuple[Any, ...], set[str]] = {}
    keys = [frame.columns[key] for key in others]
    for row in rows:
        triangles.setdefault(tuple(key[row] for key in keys), set()).add(texts[row])
    months = {text: month for text in read if (month := _month(text)) is not None}
    gaps = _gaps(months, triangles.values())
    periods = {text: each for text, each in read.items() if isinstance(each, Period)}
    shared = [text for own in triangles.values() for text in _sharing_a_year(own, read, months)]
    if not periods and dated and reading.repeated_rows == "add":
        return YEAR  # amounts at one valuation may be added into years
    if named := next((text for text in periods if periods[text].months > 1), None):
        length = periods[named].months
        if odd := next((text for text in read if length_of(read[text]) != length), None):
            cause = f"'{brief(odd)}' is not a {PERIODS[length]}, as '{brief(named)}' is"
            raise refusal(at(odd), cause)
    elif len(months) == len(read) and gaps and gaps.most_common(1)[0][0] < YEAR:
        if not (periods or shared or layout.short_origins or len(read) > 2):
            return YEAR  # a short first year, and the next
        periods = _periods(months, gaps)
    elif periods and not (len(read) == 1 and written_period(*read)):
        text = next(iter(periods))
        raise refusal(at(text), no_origin(text))
    elif shared and reading.repeated_rows == "refuse":
        cause = f"'{brief(shared[0])}' and '{brief(shared[1])}' start in one year, but the other"
        raise refusal(at(shared[1]), f"{cause} origins are a year apart; give each its year")
    if not periods:
        return YEAR

    text, period = next(iter(periods.items()))
    kind = f"the origins, such as '{brief(text)}', are {PERIODS[period.months]}s"
    if not layout.short_origins:
        raise refusal(at(text), f"{kind}, but a folder is by year; lossrev develop takes them")
    if dated and (fiscal := next((each for each in read if "fy" in each.lower()), None)):
        cause = f"'{brief(fiscal)}' is part of a fiscal year, so a valuation does not give its age"
        raise refusal(at(fiscal), f"{cause}; write the origins as their first days")
    if reading.year_start:
        frame.problems.warn(at(text), f"{kind} of the calendar, so --year-start changes nothing")
    frame.columns[origin] = [
        periods.get(text, value) for text, value in zip(texts, values, strict=True)
    ]
    return period.months


def origin_named(typed: str, origins: Collection[int]) -> int | None:
    """Which of a triangle's origins a flag means. A quarter also goes by any of its months."""
    periods = [origin for origin in origins if isinstance(origin, Period)]
    if not periods:
        year = parse_origin(typed)
        return year if year in origins and not isinstance(year, Period) else None
    month = _month(typed)
    if month is None or (any(each.label for each in periods) and month.months == 1):
        return next((each for each in periods if each.label == typed), None)
    within = (p for p in periods if month.months in (1, p.months) and p <= month < p + p.months)
    return next(within, None)


def _month(origin: str) -> Period | None:
    """The one that an origin names, by itself or by its first or last day."""
    body = unmarked(origin)
    if day := last_day(body) or first_day(body):
        return Period.of(day.year, day.month)
    return written_period(body) or coded_month(body)


def _gaps(months: Mapping[str, Period], triangles: Iterable[set[str]]) -> Counter[int]:
    """Months from each origin to the next of its triangle, the shortest first."""
    runs = (sorted({months[text] for text in own if text in months}) for own in triangles)
    return Counter(sorted(later - earlier for run in runs for earlier, later in pairwise(run)))


def _sharing_a_year(
    texts: set[str], read: Mapping[str, int], months: Mapping[str, Period]
) -> list[str]:
    dated = sorted((months[text], text) for text in texts if text in months)
    pairs = pairwise(dated)
    return next(([a, b] for (m, a), (n, b) in pairs if m != n and read[a] == read[b]), [])


def _periods(months: Mapping[str, Period], gaps: Collection[int]) -> dict[str, Period]:
    """A code such as 202301 keeps its spelling, which the user's other tables will have."""
    dates = any(first_day(text) or last_day(text) for text in months)
    if parts := 0 if dates else _parts_numbered(months):
        return {
            text: Period.of(month // YEAR, month % YEAR + 1, YEAR // parts, text)
            for text, month in months.items()
        }
    length = next(length for length in (6, 3, 1) if not any(gap % length for gap in gaps))

    def start(text: str) -> int:
        """March is the first quarter's name, but March 1 is the start of another."""
        named = not first_day(text) or isinstance(text, Month)
        is_end = last_day(text) or (named and (months[text] + 1) % length == 0)
        return months[text] - (length - 1 if is_end else 0)

    return {text: Period(start(text), length, text * text.isdigit()) for text in months}


def _parts_numbered(months: Mapping[str, Period]) -> int:
    """4 where 202304 is followed by 202401, which makes them quarters; 2 for halves; or else 0."""
    most = max(month % YEAR for month in months.values()) + 1
    spans_years = len({month // YEAR for month in months.values()}) > 1
    is_short = all(text.isdigit() and len(text) == 5 for text in months)  # 20231
    in_digits = all(text[:1].isdigit() and text[-1:].isdigit() for text in months)
    return most if most in (2, 4) and spans_years and in_digits else 4 * is_short
