"""Any triangle, long or wide, as one row for each origin and age in its layout's unit."""

from collections.abc import Iterable
from decimal import Decimal
from operator import itemgetter
from typing import Any

from lossrev.calendar import Years, first_report_age
from lossrev.figures import Problems, Source, refusal, unknown
from lossrev.tables.ages import (
    Age,
    find_unit,
    first_day,
    is_age,
    is_fiscal,
    parse_origin,
    parse_valuation,
    unit_named,
    valuation_text,
    written_age,
)
from lossrev.tables.headers import MEASURE, SOLE, Header
from lossrev.tables.limits import MOST_AGES, MOST_ROWS, too_large
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import find_date_order
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.table import BAD, Frame, Layout

NO_AMOUNT = "this origin has no amount at any age; write 0 if it had none, or remove it"
_POLICY = "policy"


def lengthened(
    wide: Frame, rows: list[int], layout: Layout, header: Header, line: int, reading: Reading
) -> Frame:
    """A row for each of a wide triangle's cells that is not empty, with its heading as its age."""
    *_, origin, age = layout.keys
    names = [*layout.keys, *layout.columns, *layout.optional]
    measures = [name for name in names if name not in (*header.positions, origin, age)]
    across: dict[int, dict[str, Any]] = {
        at: {origin: parse_origin(text, reading.years)} if header.turned else {age: text}
        for at in header.ages
        for text in [header.headings[at]]
    }
    source = Source(wide.file, line)
    long = Frame(wide.file, wide.problems, [], {name: [] for name in names})
    for row, measure in _by_measure(wide, rows, layout, measures, source, reading):
        shared = {name: wide.columns[name][row] for name in header.positions}
        is_empty = all(wide.columns[str(at)][row] is None for at in header.ages)
        if is_empty and measure in layout.columns and not header.turned:
            wide.problems.add(Source(wide.file, wide.lines[row]), NO_AMOUNT)
        for at in header.ages:
            if (amount := wide.columns[str(at)][row]) is not None:
                cells = {**shared, **across[at], measure: amount}
                place = Source(wide.file, wide.lines[row], f"column {header.headings[at]}")
                long.places[len(long.lines), measure] = long.places[len(long.lines), age] = place
                long.lines.append(wide.lines[row])
                for name, values in long.columns.items():
                    values.append(cells.get(name))
        if len(long.lines) > MOST_ROWS:
            raise too_large(wide.file, f"has more than {MOST_ROWS:,} amounts")
    return long


def _by_measure(
    wide: Frame,
    rows: list[int],
    layout: Layout,
    measures: list[str],
    source: Source,
    reading: Reading,
) -> list[tuple[int, str]]:
    """Which of the layout's columns each row holds."""
    if MEASURE in layout.keys or MEASURE not in wide.columns:
        needed = [measure for measure in measures if measure in layout.columns] or measures
        if not needed:
            raise refusal(source, "there are both ages across the top and a column of amounts")
        if len(needed) > 1:
            cause = f"a wide triangle needs a column '{MEASURE}' that says which of these a row is"
            raise refusal(source, f"{cause}: {', '.join(measures)}")
        return [(row, needed[0]) for row in rows]
    names = {row: wide.columns[MEASURE][row] for row in rows}
    names = {row: name or "" for row, name in names.items() if name is not BAD}
    written = {heading_key(name): brief(name) for name in set(names.values())}
    known = {heading_key(reading.columns.get(m, m)): m for m in measures}
    if measures == [SOLE]:
        if len(written) > 1:
            raise refusal(
                source, f"choose with --measure: {', '.join(sorted(written.values())[:20])}"
            )
        known = dict.fromkeys(written, SOLE)
    ignored = set(map(heading_key, reading.ignore_columns))
    keys = {row: heading_key(name) for row, name in names.items()}
    for row, key in keys.items():
        if key not in known and key not in ignored and (len(measures) != 1 or not key):
            raise refusal(wide.at(row, MEASURE), unknown(MEASURE, written[key], measures))
    if rows and len(measures) == 1 and not known.keys() & written:
        raise refusal(source, unknown(MEASURE, measures[0], sorted(written.values())))
    return [(row, known[key]) for row, key in keys.items() if key in known]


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
    written = _with_units(places, {case[:2] for case in first}, layout, heading, reading)
    dates = {valuation_text(text): places[text] for text, _, _ in first if not written[text]}
    order = find_date_order(dates, reading, dates.__getitem__, reading.years.is_whole_months)

    settled: dict[tuple[Any, ...], int] = {}
    early: dict[tuple[Any, ...], str] = {}
    causes: dict[str, tuple[int, str]] = {}
    for case, row in first.items():
        text, year, first_report = case
        try:
            settled[case] = _in_unit(
                written[text], text, year, first_report, order, layout, reading
            )
        except _TooEarly as error:
            early[case] = str(error)
        except ValueError as error:
            causes.setdefault(text, (row, str(error)))
    if early:  # a square has cells from before its later origins began, with nothing in them
        amounts = [values for name, values in frame.columns.items() if name not in layout.keys]
        rows = [row for row in rows if cases[row] not in early or any(v[row] for v in amounts)]
        for row in rows:
            if cases[row] in early:
                causes.setdefault(texts[row], (row, early[cases[row]]))
    for row, cause in causes.values():
        frame.problems.add(frame.at(row, age), cause)
    dated = dict.fromkeys(text for text, _, _ in settled if not written[text])
    days = {text: parse_valuation(text, order, reading.years) for text in dated}
    for text, day in days.items():
        if not reading.years.is_whole_months(day):
            frame.problems.warn(places[text], f"ages at {day} are rounded to the nearest month")
    frame.valuations = {row: days[texts[row]] for row in rows if texts[row] in days}
    frame.columns[age] = [settled.get(case, case[0] and BAD) for case in cases]
    return rows


def _with_units(
    places: dict[str, Source],
    cells: set[tuple[str, int]],
    layout: Layout,
    heading: str,
    reading: Reading,
) -> dict[str, Age | None]:
    """Each age as written, with a unit for those that name none. A valuation date has None."""
    written = {text: written_age(text) for text in places}
    bare = {text: found.number for text, found in written.items() if found and not found.unit}
    if not bare:
        return written
    pairs = {(origin, bare[text]) for text, origin in cells if text in bare}
    named = {found.unit for found in written.values() if found} - {"", "calendar"}
    unit = reading.ages or _unit(pairs, named, heading, layout)
    if not unit:
        listed = ", ".join(map(str, sorted(set(bare.values()))[:4]))
        cause = f"the ages ({listed}) could be months or years; {reading.advice('ages')}"
        raise refusal(places[next(reversed(bare))], cause)
    # Lags are often counted from 0, which is then the end of the origin's own year.
    shift = int(unit != "months" and 0 in bare.values())
    return written | {text: Age(number + shift, unit) for text, number in bare.items()}


class _TooEarly(ValueError): ...


def _unit(pairs: set[tuple[int, Decimal]], named: set[str], heading: str, layout: Layout) -> str:
    said = named.pop() if len(named) == 1 else unit_named(heading)
    shown = find_unit(pairs)
    if said == "reports" and shown == "months" and min(age for _, age in pairs) >= 12:
        return "months"  # under the layout's own heading, which the user has to keep
    if said in ("months", "reports") or (said and shown != "months"):
        return said
    return "reports" if shown == "years" and layout.ages == "reports" else "" if said else shown


def _in_unit(
    age: Age | None,
    text: str,
    origin: int,
    first_report: int,
    date_order: str,
    layout: Layout,
    reading: Reading,
) -> int:
    if age is None and not is_age(text):
        raise ValueError(f"expected an age such as 12, or a valuation date, found '{brief(text)}'")
    if (age is None or age.unit == "calendar") and origin < 1000:
        cause = f"a valuation needs its origin to be a year, but that is {origin}"
        raise ValueError(f"{cause}; origins go down the side, and ages across the top")
    if age is None:
        months = Decimal(
            reading.years.age(origin, parse_valuation(text, date_order, reading.years))
        )
    elif age.unit == "calendar":
        months = 12 * (age.number - origin + 1)
    elif age.unit == "reports":
        months = first_report + 12 * (age.number - 1)
    else:
        months = age.number * (12 if age.unit == "years" else 1)
    if months <= 0:
        raise _TooEarly(f"'{text}' is not after the start of {origin}")
    if layout.ages == "months":
        if months % 1:
            raise ValueError(f"the age '{text}' is not a whole number of months")
        return int(months)
    report, odd = divmod(months - first_report, 12)
    if odd or report < 0:
        cause = f"'{text}' is {months:f} months for {origin}, but reports are at {first_report}"
        cause += f", {first_report + 12} and so on"
        if age is None and odd:
            cause += f"; if years start on another day, {reading.advice('year_start', 'MM-DD')}"
        raise ValueError(cause)
    return int(report) + 1
