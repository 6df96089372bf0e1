"""A triangle's ages, from however they are written to numbers in its layout's unit."""

from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Decimal
from operator import itemgetter
from typing import Any

from lossrev.calendar import (
    CALENDAR_YEARS,
    PERIODS,
    YEAR,
    Years,
    first_month,
    first_report_age,
    length_of,
)
from lossrev.figures import Problems, Source, refusal
from lossrev.tables.ages import (
    MONTHS_IN,
    Age,
    find_unit,
    first_day,
    is_age,
    is_fiscal,
    parse_valuation,
    unit_named,
    valuation_text,
    written_age,
)
from lossrev.tables.limits import MOST_AGES, too_large
from lossrev.tables.periods import written_period
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_date_order
from lossrev.tables.spellings import brief
from lossrev.tables.table import BAD, Frame, Layout

_POLICY = "policy"


def check_year_start(
    origins: Iterable[str],
    ages: Iterable[str],
    source: Source,
    reading: Reading,
    problems: Problems,
) -> None:
    """Counted from January, the ages of 2005-06 at its valuation dates would be too great."""
    years, origins = reading.years, dict.fromkeys(origins)
    if reading.year_start:
        named = (text for text in sorted(ages) if length_of(written_period(text) or 0) in (3, 6))
        if years != CALENDAR_YEARS and (period := next(named, None)):
            cause = f"valuations such as '{brief(period)}' are taken for the calendar's"
            problems.warn(source, f"{cause}; if they are a fiscal year's, write them as dates")
        if other := next((text for text in origins if _starts_otherwise(text, years)), None):
            cause = f"'{brief(other)}' does not start on {years.first_day}, as years are said to"
            problems.warn(source, f"{cause}; valuation dates are aged from {years.first_day}")
    elif any(is_age(age) and not written_age(age) for age in set(ages)):
        for fiscal in filter(is_fiscal, origins):
            start = first_day(fiscal)
            advice = reading.advice("year_start", f"{start:%m-%d}" if start else "MM-DD")
            cause = f"'{brief(fiscal)}' is a fiscal year, so its ages depend on its first day"
            raise refusal(source, f"{cause}; {advice}")


def _starts_otherwise(origin: str, years: Years) -> bool:
    start = first_day(origin, years)
    return start != years.start(start.year) if start else is_fiscal(origin) and years == Years()


def settle_ages(
    frame: Frame, rows: list[int], layout: Layout, heading: str, reading: Reading
) -> list[int]:
    """Replace each age, still as written, by a number in the layout's unit. Gives the rows left."""
    *others, origin, age = layout.keys
    texts = frame.columns[age]
    if len(set(texts)) > MOST_AGES:
        raise too_large(frame.file, f"has more than {MOST_AGES:,} different ages")
    bases = next((frame.columns[k] for k in others if _POLICY in frame.columns[k]), texts)
    cases = list(zip(texts, frame.columns[origin], map(first_report_age, bases), strict=True))
    first = {cases[row]: row for row in reversed(rows)}
    first = {
        case: row
        for case, row in sorted(first.items(), key=itemgetter(1))
        if isinstance(case[0], str) and isinstance(case[1], int)
    }
    places = {text: frame.at(row, age) for (text, _, _), row in reversed(first.items())}
    amounts = [values for name, values in frame.columns.items() if name not in layout.keys]
    filled = Counter(cases[row][:2] for row in rows if any(values[row] for values in amounts))
    given = Counter(cases[row][:2] for row in rows if cases[row] in first)
    written = _with_units(frame, places, given, filled, layout, heading, reading)
    dates = {valuation_text(text): places[text] for text, _, _ in first if not written[text]}
    is_short = any(length_of(origin) < YEAR for _, origin, _ in first)
    years = CALENDAR_YEARS if is_short else reading.years
    order = find_date_order(dates, reading, dates.__getitem__, years.is_whole_months)

    months: dict[tuple[Any, ...], Decimal] = {}
    causes: dict[str, tuple[int, str]] = {}
    for case, row in first.items():
        try:
            months[case] = _months(written[case[0]], *case, order, years)
        except ValueError as error:
            causes.setdefault(case[0], (row, str(error)))
    if is_short:
        months = _to_periods_ends(frame, months, filled, are_dates=bool(dates))
    settled: dict[tuple[Any, ...], int] = {}
    early: dict[tuple[Any, ...], str] = {}
    for case, number in months.items():
        text, start, _ = case
        found = written[text]
        if found and found.unit == "reports" and not found.number:
            early[case] = f"reports are numbered from 1, but {start} has '{text}'"
        elif number <= 0:
            early[case] = f"'{text}' is not after the start of {start}"
        else:
            try:
                settled[case] = _in_unit(number, *case, layout, reading, is_date=not found)
            except ValueError as error:
                causes.setdefault(text, (first[case], str(error)))
    if early:  # a square has cells from before its later origins began, with nothing in them
        rows = [row for row in rows if cases[row] not in early or any(v[row] for v in amounts)]
        for row in rows:
            if cases[row] in early:
                causes.setdefault(texts[row], (row, early[cases[row]]))
    for row, cause in causes.values():
        frame.problems.add(frame.at(row, age), cause)
    dated = dict.fromkeys(text for text, _, _ in settled if not written[text])
    days = {text: parse_valuation(text, order, years) for text in dated}
    for text, day in days.items():
        if not years.is_whole_months(day):
            frame.problems.warn(places[text], f"ages at {day} are rounded to the nearest month")
    frame.valuations = {row: days[texts[row]] for row in rows if texts[row] in days}
    frame.columns[age] = [settled.get(case, case[0] and BAD) for case in cases]
    return rows


def _with_units(
    frame: Frame,
    places: dict[str, Source],
    cells: Counter[tuple[str, int]],
    filled: Counter[tuple[str, int]],
    layout: Layout,
    heading: str,
    reading: Reading,
) -> dict[str, Age | None]:
    """Each age as written, with a unit for those that name none. A valuation date has None."""
    written = {text: written_age(text) for text in places}
    bare = {text: found.number for text, found in written.items() if found and not found.unit}
    # Lags are often counted from 0, which is then the end of the origin's own period.
    parts = {t: age for t, age in written.items() if age and age.unit in ("quarters", "halves")}
    if any(not age.number for age in parts.values()):
        written |= {text: Age(age.number + 1, age.unit) for text, age in parts.items()}
    if not bare:
        return written
    pairs = {(origin, bare[text]) for text, origin in cells if text in bare}
    named = {found.unit for found in written.values() if found} - {"", "calendar"}
    shown = find_unit(
        pairs, {(origin, bare[text]) for text, origin in filled & cells if text in bare}
    )
    said = named.pop() if len(named) == 1 else unit_named(heading)
    unit = reading.ages or _unit(said, shown, min(bare.values()), layout)
    if not unit:
        listed = ", ".join(map(str, sorted(set(bare.values()))[:4]))
        cause = (
            f"the ages ({listed}) could be months, years or another unit; {reading.advice('ages')}"
        )
        raise refusal(places[next(reversed(bare))], cause)
    are_years = all(length_of(origin) == YEAR for origin, _ in pairs)
    if unit in ("quarters", "halves") and are_years and not (said or reading.ages):
        cause = f"the ages are taken for {unit}, by how many more each origin has than the next"
        frame.problems.note(Source(frame.file), cause)
    at = Counter(bare.get(text) for text, _ in cells.elements())
    shift = int(unit != "months" and 0 in bare.values())
    if shift and 2 * at[Decimal(0)] <= at[Decimal(1)]:
        if unit == "reports":
            shift = 0  # it is a stray, and is refused as one
        else:
            zero = next(text for text in bare if not bare[text])
            cause = "few origins have an age 0, yet it makes every age one period older"
            frame.problems.warn(places[zero], f"{cause}; if it is a stray, remove it")
    return written | {text: Age(number + shift, unit) for text, number in bare.items()}


def _unit(said: str, shown: str, least: Decimal, layout: Layout) -> str:
    """From what the heading says, and what the triangle's shape shows."""
    if said == "reports" and shown == "months" and least >= YEAR:
        return "months"  # under the layout's own heading, which the user has to keep
    if said in ("months", "reports") or (said and shown in (said, "years", "")):
        return said
    if said:
        return ""
    return "reports" if shown != "months" and shown and layout.ages == "reports" else shown


def _months(
    age: Age | None, text: str, origin: int, first_report: int, date_order: str, years: Years
) -> Decimal:
    if age is None and not is_age(text):
        raise ValueError(f"expected an age such as 12, or a valuation date, found '{brief(text)}'")
    if (age is None or age.unit == "calendar") and origin < 1000:
        cause = f"a valuation needs its origin to be a year, but that is {origin}"
        raise ValueError(f"{cause}; origins go down the side, and ages across the top")
    if age is None:
        return Decimal(years.age(origin, parse_valuation(text, date_order, years)))
    if age.unit == "calendar":
        return YEAR * (age.number + 1) - first_month(origin)
    if age.unit == "reports":
        return first_report - YEAR + length_of(origin) * age.number
    return age.number * MONTHS_IN[age.unit]


def _to_periods_ends(
    frame: Frame,
    months: dict[tuple[Any, ...], Decimal],
    filled: Mapping[tuple[str, int], int],
    *,
    are_dates: bool,
) -> dict[tuple[Any, ...], Decimal]:
    """A quarter's own amounts may stand at lag 0, or at a valuation named for its first month."""
    length = min((length_of(case[1]) for case in months), default=1)
    least = min((months[case] for case in months if case[:2] in filled), default=length)
    if least == length or least not in (0, int(are_dates)):
        return months
    if any((number - least) % length for number in months.values()):
        return months
    if are_dates:
        cause = f"each valuation names a {PERIODS[length]} by its start, and is taken at its end"
        frame.problems.note(Source(frame.file), cause)
    return {case: number + length - least for case, number in months.items()}


def _in_unit(
    months: Decimal,
    text: str,
    origin: int,
    first_report: int,
    layout: Layout,
    reading: Reading,
    *,
    is_date: bool,
) -> int:
    if layout.ages == "months":
        if months % 1:
            raise ValueError(f"the age '{text}' is not a whole number of months")
        return int(months)
    report, odd = divmod(months - first_report, YEAR)
    if odd or report < 0:
        cause = f"'{text}' is {months:f} months for {origin}, but reports are at {first_report}"
        cause += f", {first_report + YEAR} and so on"
        if is_date and odd:
            cause += f"; if years start on another day, {reading.advice('year_start', 'MM-DD')}"
        raise ValueError(cause)
    return int(report) + 1
