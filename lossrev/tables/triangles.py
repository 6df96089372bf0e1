"""Any triangle, long or wide, as one cumulative row for each origin and age."""

from functools import partial
from typing import Any

from lossrev.calendar import YEAR
from lossrev.figures import Source, refusal, unknown
from lossrev.tables.ages import (
    is_age,
    parse_origin,
    written_age,
)
from lossrev.tables.amounts import triangles_in
from lossrev.tables.body import Body
from lossrev.tables.cells import Cells
from lossrev.tables.doubts import warn_of_doubts
from lossrev.tables.grids import Grid
from lossrev.tables.headers import MEASURE, SOLE, Header
from lossrev.tables.increments import add_up
from lossrev.tables.limits import MOST_ROWS, too_large
from lossrev.tables.origins import settle_origins
from lossrev.tables.reading import Reading
from lossrev.tables.repeats import without_repeats
from lossrev.tables.settled_ages import check_year_start, settle_ages
from lossrev.tables.several import telling_apart
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.table import BAD, Frame, Layout, Row, Table

NO_AMOUNT = "this origin has no amount at any age; write 0 if it had none, or remove it"


def as_triangles(
    file: str,
    frame: Frame,
    rows: list[int],
    grid: Grid,
    header: Header,
    body: Body,
    cells: Cells,
    layout: Layout,
    reading: Reading,
) -> Table:
    *_, origin, age = layout.keys
    source = Source(grid.file, grid.lines[header.index])
    headings = {name: header.headings[at] for name, at in header.positions.items()}
    corner = headings.get(age if header.turned else origin, "")
    apart = partial(telling_apart, header, body, cells, rows, layout, reading)
    ages = set(cells.texts.get(age, [header.headings[at] for at in header.ages]))
    if header.ages:
        frame, measures = lengthened(frame, rows, layout, header, source, reading)
        rows, headings = list(range(len(frame.lines))), headings | measures
    dated = any(is_age(text) and not written_age(text) for text in ages)
    if settle_origins(frame, rows, layout, reading, dated=dated) == YEAR:
        check_year_start(frame.texts[origin], ages, source, reading, frame.problems)
    rows = settle_ages(frame, rows, layout, headings.get(age, ""), reading)
    # Without a row whose key is at fault, the others would seem to lack an amount.
    is_whole = all(
        frame.columns[key][row] not in (None, BAD) for key in layout.keys for row in rows
    )
    rows = without_repeats(frame, _chosen(frame, rows, layout), layout, reading, apart)

    def words(column: str) -> list[str]:
        return [headings.get(column, ""), corner, grid.title]

    rows, summed = add_up(frame, rows, layout, reading, words) if is_whole else (rows, False)
    if reading.table and is_whole:  # `develop` first cuts its triangles at a valuation
        for each in triangles_in(frame, rows, layout):
            warn_of_doubts(each, reading, frame.problems, summed=summed)
    frame.declared = layout.declared
    about = {c: headings.get(c) or " ".join(words(c)) for c in layout.columns}
    found = [Row(frame, row) for row in rows]
    return Table(layout, file, found, frame.problems, about=about, summed=summed)


def _chosen(frame: Frame, rows: list[int], layout: Layout) -> list[int]:
    """So that nothing is said of the other triangles. A name that none has is the caller's."""
    for column, wanted in layout.only.items():
        names = frame.columns[column]
        same = {n for n in set(names) - {None, BAD} if heading_key(n) == heading_key(wanted)}
        rows = [row for row in rows if not same or names[row] in (*same, None, BAD)]
    return rows


def lengthened(
    wide: Frame, rows: list[int], layout: Layout, header: Header, source: Source, reading: Reading
) -> tuple[Frame, dict[str, str]]:
    """A row for each of a wide triangle's cells that is not empty, with its heading as its age.

    Also gives what the file calls each measure.
    """
    *_, origin, age = layout.keys
    names = [*layout.keys, *layout.columns, *layout.optional]
    measures = [name for name in names if name not in (*header.positions, origin, age)]
    across: dict[int, dict[str, Any]] = {
        at: {origin: parse_origin(text, reading.years)} if header.turned else {age: text}
        for at in header.ages
        for text in [header.headings[at]]
    }
    origins: list[str] = []
    called = {}
    long = Frame(wide.file, wide.problems, [], {name: [] for name in names})
    long.texts = {origin: origins}
    for row, measure in _by_measure(wide, rows, layout, measures, source, reading):
        if MEASURE in wide.columns and MEASURE not in layout.keys:
            called[measure] = wide.columns[MEASURE][row]
        shared = {name: wide.columns[name][row] for name in header.positions}
        is_empty = all(wide.columns[str(at)][row] is None for at in header.ages)
        if is_empty and measure in layout.columns and not header.turned:
            wide.problems.add(Source(wide.file, wide.lines[row]), NO_AMOUNT)
        for at in header.ages:
            if (amount := wide.columns[str(at)][row]) is not None:
                cells = {**shared, **across[at], measure: amount}
                place = Source(wide.file, wide.lines[row], f"column {header.headings[at]}")
                long.places[len(long.lines), measure] = long.places[len(long.lines), age] = place
                origins.append(header.headings[at] if header.turned else wide.texts[origin][row])
                long.lines.append(wide.lines[row])
                for name, values in long.columns.items():
                    values.append(cells.get(name))
        if len(long.lines) > MOST_ROWS:
            raise too_large(wide.file, f"has more than {MOST_ROWS:,} amounts")
    return long, called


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
