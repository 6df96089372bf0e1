"""The rows under a header: telling data from remarks."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lossrev.figures import Problems, Source, record
from lossrev.tables.grids import Grid
from lossrev.tables.headers import Header
from lossrev.tables.labels import FOOTNOTE, NUMBER_ALONE
from lossrev.tables.reading import Reading
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.titles import is_prior


@record
class Body:
    """The rows under the header, all as wide as it is."""

    file: str
    lines: list[int]
    rows: list[list[str]]

    def source(self, index: int, column: str = "") -> Source:
        return Source(self.file, self.lines[index], column)


def body_of(grid: Grid, header: Header, problems: Problems) -> Body:
    """Without footnotes, and without the header where a paged report repeats it."""
    start, end = header.index + 1, len(grid.rows)
    while end > start and _is_footnote(grid.rows[end - 1]):
        end -= 1
    width = max(at for at, heading in enumerate(header.headings) if heading) + 1
    headings = header.headings[:width]
    lengths = set(map(len, grid.rows[start:end]))
    usual = max(len(header.headings), min(lengths, default=0))
    if lengths == {width} and headings not in grid.rows[start:end] and not header.ages:
        return Body(grid.file, grid.lines[start:end], grid.rows[start:end])
    body = Body(grid.file, [], [])
    for line, row in zip(grid.lines[start:end], grid.rows[start:end], strict=True):
        if len(row) != width:
            if grid.delimiter and _spills(row, width, usual, len(header.headings)):
                cause = f"{len(row)} cells under {width} headings; quote a number with commas"
                problems.add(Source(grid.file, line), cause)
                continue
            row = row[:width] + [""] * (width - len(row))
            if not any(row):
                continue
        if row != headings:
            body.lines.append(line)
            body.rows.append(row)
    if header.ages and body.rows and _is_caption(body.rows[0]):
        del body.lines[0], body.rows[0]
    return body


def prior_rows(
    body: Body, origins: Sequence[str], reading: Reading, problems: Problems
) -> set[int]:
    """A triangle's rows of all earlier origins together, which have no one age."""
    labels = set(filter(is_prior, set(origins)))
    indexes = [index for index, text in enumerate(origins) if text in labels]
    # A study would otherwise be short of their reserve without a word in its review.
    say = problems.warn if reading.table else problems.note
    for index in indexes[:1]:
        rows = f"the {len(indexes)} rows like '{{}}' are" if indexes[1:] else "the row '{}' is"
        cause = "left out, since its origins have no one age; no result includes them"
        say(body.source(index), f"{rows.format(brief(origins[index]))} {cause}")
    return set(indexes)


def _is_footnote(row: list[str]) -> bool:
    first, *others = filter(None, row)
    return bool(re.match(FOOTNOTE, first)) and not any(re.match(NUMBER_ALONE, t) for t in others)


def _is_caption(row: list[str]) -> bool:
    """Such as "Accident year", where it stands alone below a wide triangle's ages."""
    filled = list(filter(None, row))
    return len(filled) == 1 and heading_key(filled[0]).isalpha()


def _spills(row: list[str], width: int, usual: int, header_cells: int) -> bool:
    """Whether a row has more cells than it should, as when 1,234 is not in quotes."""
    if any(row[header_cells:]) or any(text[:1].isdigit() for text in row[width:]):
        return True
    return len(row) > usual and any(
        left[-1:].isdigit() and re.fullmatch(r"\d{3}(\.\d+)?\)?", right)
        for left, right in pairwise(row)
    )
