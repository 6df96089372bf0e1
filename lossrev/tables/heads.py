"""Every header on a sheet under which the table could lie, and the columns that each spans."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, pairwise

from lossrev.figures import record
from lossrev.tables.ages import is_age, parse_origin, parse_valuation, unmarked, written_age
from lossrev.tables.grids import Grid
from lossrev.tables.headers import Headings
from lossrev.tables.sniffing import HEADER_WITHIN
from lossrev.tables.spellings import heading_key
from lossrev.tables.stacked import Top, find_top, is_legend
from lossrev.tables.titles import is_number, is_prior, is_summary, is_total

_MOST_SCANNED = 20_000  # rows; a longer sheet is an export, with its one header at the top
_LOOK_DOWN = 30  # rows
_LEAST_FOR_TWO = 5  # columns
_USUAL_STEPS = {Decimal(step) for step in ("0.25", "0.5", "1", "3", "6", "12")}
_YEAR = re.compile(r"(19|20)\d\d")
_LINK = re.compile(r"(?i)[1-9]\d{,2} *(-|–|:|/|to) *(\d{1,3}|ult\w*)")


@record
class Head:
    """`top` holds indexes in the grid, and a heading for each column of the sheet."""

    top: Top
    label: int  # the column that names each row
    values: Sequence[int]  # the columns of numbers and dates
    last_known: int  # the last column whose heading is its own for certain
    own_from: int = 0  # the first column that it shares with no table beside it
    end: int | None = None  # the column after its last
    hidden: frozenset[int] = frozenset()  # of other tables
    wide: bool = False
    turned: bool = False  # a triangle with its origins across the top
    name: str = ""  # where the columns of several triangles alternate

    def of(self, row: list[str]) -> list[str]:
        """Its own cells, each still in its column."""
        if self.end is None and not self.hidden:
            return row
        return ["" if at in self.hidden else text for at, text in enumerate(row[: self.end])]

    @property
    def headings(self) -> list[str]:
        """Its own, up to the last."""
        own = self.of(self.top.headings)
        return own[: max(at for at, text in enumerate(own) if text) + 1]

    def is_over(self, other: "Head") -> bool:
        return not {*self.values}.isdisjoint(other.values) or (
            self.label == other.label and self.own_from == other.own_from and not self.name
        )


def cell(row: Sequence[str], at: int) -> str:
    return row[at] if at < len(row) else ""


def find_heads(grid: Grid, headings: Headings) -> list[Head]:
    """In order, down the sheet and then across it."""
    heads = _strip_by_strip(grid, headings) or list(_long_heads(grid, headings))
    if not heads and headings.age:
        heads = _Wide(grid, headings).heads()
    starts = {head.own_from for head in heads}
    return [_up_to(head, [start for start in starts if start > head.last_known]) for head in heads]


def _up_to(head: Head, beside: list[int]) -> Head:
    if not beside:
        return head
    end = min(*beside, head.end or min(beside))
    return replace(head, end=end, values=[at for at in head.values if at < end])


def _is_spacer(grid: Grid, index: int, at: int) -> bool:
    """Whether a column is empty in a header and in the rows that follow it with no gap."""
    lines = grid.lines[index : index + _LOOK_DOWN]
    rows = (grid.rows[index + n] for n, line in enumerate(lines) if n < 2 or line == lines[0] + n)
    return not any(cell(row, at) for row in rows)


def _start(grid: Grid, index: int, first: int, least: int) -> int:
    """Where a table begins whose first known column is `first`: after an empty one, if any."""
    spacers = (at for at in reversed(range(least, first)) if _is_spacer(grid, index, at))
    return next(spacers, least - 1) + 1


def _end(grid: Grid, top: Top, last: int, headings: Headings) -> int | None:
    """After its last heading. None if cells touch it there, as when a CSV file's spill over."""
    row, apart = top.headings, False
    for at in range(last + 1, len(row)):
        apart |= not row[at] and _is_spacer(grid, top.last, at)
        starts_another = headings.is_key(row[at]) and row[at] in row[:last]
        is_link = bool(headings.age and _LINK.fullmatch(row[at]))
        if starts_another or is_link or (apart and is_number(row[at])):
            return at
    end = max(at for at, heading in enumerate(row) if heading) + 1
    is_wider = any(len(row) > end + 1 for row in grid.rows[top.last : top.last + _LOOK_DOWN])
    return end if is_wider and _is_spacer(grid, top.last, end) else None


def _strip_by_strip(grid: Grid, headings: Headings) -> list[Head]:
    """Where two or more long tables stand side by side, with a column between them."""
    if len(grid.rows) > _MOST_SCANNED or (width := max(map(len, grid.rows))) < _LEAST_FOR_TWO:
        return []
    rows = [row for row in grid.rows if any(map(is_number, row))]
    spacers = [at for at in range(width) if sum(bool(cell(row, at)) for row in rows) < 2]
    strips = []
    for left, right in pairwise([-1, *spacers, width]) if spacers else ():
        indexes = [index for index, row in enumerate(grid.rows) if any(row[left + 1 : right])]
        own = [[""] * (left + 1) + grid.rows[index][left + 1 : right] for index in indexes]
        strip = replace(grid, lines=[grid.lines[index] for index in indexes], rows=own)
        found = _long_heads(strip, headings) if own else ()
        strips.append([_on_the_sheet(head, indexes, right) for head in found])
    heads = sorted(chain(*strips), key=lambda head: head.top.first)
    return heads if sum(map(bool, strips)) > 1 else []


def _on_the_sheet(head: Head, indexes: list[int], end: int) -> Head:
    first, last, headings = head.top
    return replace(head, top=Top(indexes[first], indexes[last], headings), end=head.end or end)


def _long_heads(grid: Grid, headings: Headings) -> Iterator[Head]:
    known = {t for t in set(chain(*grid.rows)) if not t[:1].isdigit() and headings.is_heading(t)}
    best = find_top(grid.rows, headings.is_heading)
    written, least = grid.rows[best.first : best.last + 1], max(len(headings.needed), 1)
    done = -1
    for index, row in enumerate(grid.rows):
        if row == written[0] and grid.rows[index : index + len(written)] == written:
            top = Top(index, index + len(written) - 1, best.headings)
        elif index > done and not known.isdisjoint(row) and len(known.intersection(row)) >= least:
            start = max(index - 2, done + 1)
            near = find_top(grid.rows[start : index + 2], headings.is_heading)
            top = Top(start + near.first, start + near.last, near.headings)
            top = top if top.first <= index <= top.last else Top(index, index, row)
        else:
            continue
        done = top.last
        yield from _side_by_side(grid, top, headings)


def _side_by_side(grid: Grid, top: Top, headings: Headings) -> Iterator[Head]:
    """A row holds another header wherever its first key is headed again."""
    row = top.headings
    keys = [at for at, text in enumerate(row) if headings.is_key(text)]
    again = [at for at in keys[1:] if heading_key(row[at]) == heading_key(row[keys[0]])]
    again = [at for at in again if any(row[at + 1 :])]
    for start, end in pairwise([0, *again, None]):
        assert start is not None
        positions = headings.positions([""] * start + row[start:end])
        if not positions or any(column not in positions for column in headings.needed):
            continue
        label = positions[next(c for c in headings.columns if c in positions)]
        if headings.age:
            # "Accident year" and "Months" may also be captions above the ages of a wide triangle.
            below = grid.rows[top.last + 1 : top.last + 2]
            if not any(cell(each, positions[headings.origin]) for each in below):
                continue
            label = positions[headings.origin]
        own_from = _start(grid, top.last, min(positions.values()), start)
        end = end or _end(grid, top, max(positions.values()), headings)
        texts = {positions.get(column) for column in headings.texts}
        values = [at for at in range(own_from, len(row[:end])) if row[at] and at not in texts]
        values = [at for at in values if at != label]
        hidden = frozenset(range(own_from))
        yield Head(top, label, values, max(positions.values()), own_from, end, hidden)


def is_origin(text: str, headings: Headings) -> bool:
    try:
        parse_origin(text, headings.reading.years)
    except ValueError:
        return False
    return True


def is_period(text: str, headings: Headings) -> bool:
    """An origin that the calendar names, and so no period's number, age or amount."""
    text = unmarked(text)
    if is_number(text) and not re.fullmatch(r"(19|20|21)\d\d(\.0*|[01]\d(\d\d)?)?", text):
        return False
    return is_origin(text, headings)


class _Wide:
    """Rows with a run of ages across them and origins below, or the other way about."""

    def __init__(self, grid: Grid, headings: Headings) -> None:
        self._grid, self._headings = grid, headings
        self._marks: dict[str, tuple[str, Decimal | None] | None] = {"": None}

    def heads(self) -> list[Head]:
        found: list[Head] = []
        count = len(self._grid.rows)
        for index in range(count if count <= _MOST_SCANNED else HEADER_WITHIN):
            last = None
            for run in self._runs(index):
                if (head := self._head(index, run, last)) and not self._is_row_of(head, found):
                    found += self._alternating(last := head)
        return found

    def _mark(self, text: str) -> tuple[str, Decimal | None] | None:
        """The kind of heading that a cell could be, and its number."""
        if text not in self._marks:
            self._marks[text] = None
            if _LINK.fullmatch(text):
                return None
            if age := written_age(text):
                self._marks[text] = ("year" if age.unit == "calendar" else "age", age.number)
            elif is_period(text, self._headings) or self._is_valuation(text):
                self._marks[text] = ("day number" if is_number(text) else "date", None)
        return self._marks[text]

    def _is_valuation(self, text: str) -> bool:
        if not is_number(text):
            return is_age(text)
        try:
            return text.isdigit() and bool(parse_valuation(text, "", self._headings.reading.years))
        except ValueError:
            return False

    def _runs(self, index: int) -> Iterator[list[int]]:
        """The columns of headings of one kind that follow each other in order."""
        row = self._grid.rows[index]
        runs: list[list[int]] = [[]]
        for at, text in enumerate(row):
            follows = runs[-1] and self._follows([row[c] for c in runs[-1]], text)
            if follows and (row[at - 1] or self._is_spaced(index, runs[-1][-1], at)):
                runs[-1].append(at)
            elif text:
                runs.append([at] if self._mark(text) else [])
        return (run for run in runs if len(run) > 1 and self._is_regular([row[at] for at in run]))

    def _is_spaced(self, index: int, last: int, at: int) -> bool:
        """Whether a heading goes on from the last over empty cells, and is no origin beside it."""
        row, around = self._grid.rows[index], self._grid.rows[max(index - 1, 0) : index + 2]
        text, others = row[at], (cell(each, at) for each in around)
        runs_down = any(self._follows([text], t) and self._is_regular([text, t]) for t in others)
        return self._is_regular([row[last], text]) and not runs_down

    def _follows(self, texts: list[str], text: str) -> bool:
        first, last, this = map(self._mark, (texts[0], texts[-1], text))
        if not (first and last and this) or this[0] != first[0] or text in texts:
            return False
        if first[1] is None or last[1] is None or this[1] is None:
            return True
        return (last[1] - first[1]) * (this[1] - last[1]) >= 0

    def _is_regular(self, texts: list[str]) -> bool:
        """Bare numbers may be amounts, unless they step as ages do."""
        numbers = [mark[1] for mark in map(self._mark, texts) if mark and mark[1] is not None]
        if not numbers or not all(map(is_number, texts)):
            return True
        steps = Counter(abs(later - earlier) for earlier, later in pairwise(numbers))
        return 2 * sum(steps[step] for step in _USUAL_STEPS) >= steps.total()

    def _head(self, index: int, run: list[int], beside: Head | None) -> Head | None:
        grid, headings, row = self._grid, self._headings, self._grid.rows[index]
        least = max(beside.values) + 1 if beside else 0
        below = [each for each in grid.rows[index + 1 : index + _LOOK_DOWN] if _has(each, run)]
        below = [each for each in below if not is_prior(_nearest_words(each, run[0]))]
        below = below[1:] if below and is_legend(below[0]) else below
        label = self._label(index, range(least, run[0]), below[:3])
        shares = label is None and beside is not None
        if label is None and beside and row[run[0]] == row[beside.values[0]]:
            label = beside.label
        if label is None or self._names_a_row(row[label]):
            return None
        between = () if shares else row[label + 1 : run[0]]  # another table's, if they are numbers
        if any(is_number(text) or _LINK.fullmatch(text) for text in between):
            return None
        passed = range(index + 1, grid.rows.index(below[0], index))
        nearer = [n for n in passed if not is_prior(_nearest_words(grid.rows[n], run[0]))]
        if any(label < other[0] <= run[-1] for nth in nearer for other in self._runs(nth)):
            return None  # the header is that nearer row, and these only number its columns
        known = headings.positions([""] * least + row[least : run[0]])
        keys = [at for column, at in known.items() if column not in headings.measures]
        own_from = least if shares else _start(grid, index, min([label, *keys]), least)
        hidden = frozenset(range(own_from))
        if beside and shares:
            hidden = beside.hidden | {*range(beside.values[0], own_from)}
        has_legend = any(map(is_legend, grid.rows[index + 1 : index + 2]))
        top = Top(index, index + has_legend, self._completed(index, run[-1] + 1))
        return Head(
            top=top,
            label=label,
            values=run,
            last_known=run[-1],
            own_from=own_from,
            end=_end(grid, top, run[-1], headings),
            hidden=hidden,
            wide=True,
            turned=self._is_turned(index, label, run, below[0]),
        )

    def _completed(self, index: int, after: int) -> list[str]:
        """A column beside the ages may be headed in the row above them, as Ultimate often is."""
        rows = self._grid.rows
        row, upper = list(rows[index]), rows[index - 1] if index else []
        while not cell(row, after) and cell(upper, after)[:1].isalpha():
            if not _has(rows[index + 1], [after]):
                break
            row += [""] * (after + 1 - len(row))
            row[after] = upper[after]
            after += 1
        return row

    def _label(self, index: int, columns: range, below: list[list[str]]) -> int | None:
        """The column of origins: the one headed so, or the nearest of years, or the first."""
        headings, row = self._headings, self._grid.rows[index]
        if not below:
            return None
        named, dated, stepped, free = [], [], [], []
        for at in columns:
            texts, known = [cell(each, at) for each in below], headings.positions([row[at]])
            if not self._is_label(texts[0]) or headings.is_ignored(row[at]):
                continue
            if known.keys() == {headings.origin}:
                named.append(at)
            elif known.keys() <= {headings.age, *headings.measures}:
                free.append(at)
                if is_period(texts[0], headings):
                    dated += [] if self._is_amounts(texts) else [at]
                elif all(map(self._mark, texts[:2])) and self._is_regular(texts[:2]):
                    stepped.append(at)
        spacers = [at for at in columns if _is_spacer(self._grid, index, at)]
        plain = max([*named, *dated, *stepped], default=0)
        start = max((at for at in spacers if at < plain), default=0)  # what is left of it is apart
        firsts = [at for at in dated if at - 1 not in dated]  # From, and not To
        order = [*reversed(named), *reversed(firsts), *free]
        return next((at for at in order if at >= start), None)

    def _is_amounts(self, texts: list[str]) -> bool:
        years = [int(text) for text in texts if re.fullmatch(r"\d{4}", text)]
        return len(years) > 1 and abs(years[1] - years[0]) > 2

    def _is_label(self, text: str) -> bool:
        return "$" not in text and (is_origin(text, self._headings) or bool(self._mark(text)))

    def _names_a_row(self, corner: str) -> bool:
        return self._is_label(corner) or is_total(corner) or is_prior(corner) or is_summary(corner)

    def _is_row_of(self, head: Head, earlier: list[Head]) -> bool:
        """Small counts in a row that has lost its origin can step as ages do."""
        grid, index = self._grid, head.top.first
        over = [each for each in earlier if each.is_over(head)]
        if not over or self._headings.is_heading(head.top.headings[head.label]):
            return False
        follows = grid.lines[index - 1] + 1 == grid.lines[index]
        above = over[-1].top.headings
        is_same = all(cell(above, at) == head.top.headings[at] for at in head.values)
        return follows and _has(grid.rows[index - 1], head.values) and not is_same

    def _is_turned(self, index: int, label: int, run: list[int], top_row: list[str]) -> bool:
        headings, rows = self._headings, self._grid.rows
        row, start = rows[index], rows.index(top_row, index)
        side = [top_row]
        for nth, each in enumerate(rows[start + 1 : start + _LOOK_DOWN], 1):
            is_next = self._grid.lines[start + nth] == self._grid.lines[start] + nth
            if not (is_next and self._is_label(cell(each, label))):
                break
            side.append(each)
        says_ages = headings.positions([row[label]]).keys() == {headings.age}
        down_in_time = is_period(side[0][label], headings) or not written_age(side[0][label])
        if not all(is_period(row[at], headings) for at in run):
            ages = [age.number for each in side if (age := written_age(each[label]))]
            is_stepped = len(ages) > 1 and abs(ages[1] - ages[0]) > 1
            return says_ages and is_stepped and not down_in_time
        # The earliest origin has the most amounts, and the earliest valuation the fewest.
        first, last = run[0], run[-1]
        if re.findall(r"\d{4}", row[first])[:1] > re.findall(r"\d{4}", row[last])[:1]:
            first, last = last, first
        earliest, latest = (
            sum(bool(re.search("[1-9]", cell(each, at))) for each in side) for at in (first, last)
        )
        return earliest > latest if earliest != latest else says_ages

    def _alternating(self, head: Head) -> list[Head]:
        """One for each name, where each age is over Paid and Incurred or the like."""
        index, first, row = head.top.first, head.values[0], head.top.headings
        step = head.values[1] - first
        end = head.values[-1] + step
        under = [cell(each, at) for each in self._grid.rows[index + 1 :][:1] for at in range(end)]
        names = under[first : first + step]
        is_words = len(set(names)) > 1 and all(name[:1].isalpha() for name in names)
        if not is_words or under[first:] != names * len(head.values):
            return [head]
        heads = []
        for nth, name in enumerate(names):
            values = [at + nth for at in head.values]
            texts = [*row[:first], *(cell(row, at - nth) for at in range(first, end))]
            texts[head.label] = texts[head.label] or under[head.label]
            hidden = head.hidden | set(range(first, end)).difference(values)
            top = Top(index, index + 1, texts)
            heads.append(replace(head, top=top, values=values, end=end, hidden=hidden, name=name))
        return heads


def _nearest_words(row: list[str], before: int) -> str:
    """Or the nearest year, beyond which they would be another table's."""
    labels = (t for t in reversed(row[:before]) if t and (not is_number(t) or _YEAR.fullmatch(t)))
    return next(labels, "")


def _has(row: list[str], columns: Sequence[int]) -> bool:
    return any(is_number(cell(row, at)) for at in columns)
