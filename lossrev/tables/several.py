"""Why a triangle's rows repeat: the other columns that tell them apart."""

import re
from collections.abc import Sequence

from lossrev.tables.ages import is_age
from lossrev.tables.body import Body
from lossrev.tables.cells import Cells
from lossrev.tables.headers import MEASURE, Header
from lossrev.tables.periods import written_period
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, in_words
from lossrev.tables.table import Layout

_PART_OF_A_YEAR = re.compile(r"\b(quarter|qtr|q|month|mth|half|[acdp]q)\b")
_OF_DEVELOPMENT = re.compile(r"\b(dev|cal|val|eval|lag|age|as of|[cd]q)")
_MOST_COLUMNS = 40  # that are looked at


def telling_apart(
    header: Header, body: Body, cells: Cells, rows: Sequence[int], layout: Layout, reading: Reading
) -> str:
    """The cause and its remedy, or nothing if no columns make each row one of a kind."""
    *_, origin, age = layout.keys
    keys = [cells.values[key] for key in {*layout.keys, MEASURE} if key in cells.values]
    read = set(header.positions.values())
    columns = {
        heading: [body.rows[row][at] for row in rows]
        for at, heading in list(header.spare.items())[:_MOST_COLUMNS]
        if heading and at not in read
    }
    places = [
        [cells.values[key][row] for row in rows] for key in (origin, age) if key in cells.values
    ]
    known = [[key[row] for row in rows] for key in keys]

    def kinds(*several: Sequence[object]) -> int:
        return len(set(zip(*several, strict=True)))

    def with_keys(headings: Sequence[str]) -> int:
        return kinds(*known, *(columns[heading] for heading in headings))

    for heading, texts in columns.items():
        if _PART_OF_A_YEAR.search(in_words(heading)) and with_keys([heading]) > with_keys([]):
            is_an_age = _OF_DEVELOPMENT.search(in_words(heading)) and is_age(texts[0])
            key = age if is_an_age else origin
            if written_period(texts[0]):
                advice = reading.advice("columns", f"{key}={brief(heading)}")
                return f"they differ in '{brief(heading)}'; to take that for the {key}, {advice}"
            advice = f"write each {key} with its year in one column, as 2023Q1 or 2023-01"
            return f"they differ in '{brief(heading)}'; {advice}"
    # A triangle's name stands beside several origins and ages. An amount or a claim does not.
    names = [
        heading
        for heading, texts in columns.items()
        if all(2 * kinds(texts, place) >= 3 * kinds(texts) for place in places)
    ]
    if reading.table or with_keys(names) < len(rows):
        return ""
    for heading in names[::-1]:
        if with_keys(fewer := [name for name in names if name != heading]) == len(rows):
            names = fewer
    if not names:
        return ""
    chosen = [key for key in list(layout.keys)[:-2] if key not in layout.only]
    by = reading.advice("by", ",".join(map(brief, [*chosen, *names])))
    where = " ".join(
        reading.advice("where", f"{brief(name)}={brief(columns[name][0])}").removeprefix("pass ")
        for name in names
    )
    listed = " and ".join(f"'{brief(name)}'" for name in names)
    cause = f"the file holds several triangles, told apart by {listed}"
    return f"{cause}: {by} for all, or {where} for one"
