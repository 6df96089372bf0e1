"""Finding a table's header, and which of its columns is which."""

import re
from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import field, replace
from difflib import SequenceMatcher

from lossrev.figures import InputError, Problem, Source, record, refusal, unknown
from lossrev.figures.problems import FrameName
from lossrev.tables.ages import are_years, is_age, parse_origin, written_age
from lossrev.tables.cell_range import column_letters
from lossrev.tables.grids import Grid
from lossrev.tables.labels import TOTAL_ALONE
from lossrev.tables.reading import Reading
from lossrev.tables.sniffing import HEADER_WITHIN, find_header
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.table import DATE, NAME, NUMBER, TEXT, Layout, Parser

SOLE = "amount*"  # as a triangle's column: the only column of amounts, whatever its heading
MEASURE = "measure"  # in a wide triangle, the column that says which amount a row holds

_PARTS = ("quarter", "qtr", "month", "half year", "half")  # of a year
_OF_AGES = ("development", "dev", "lag", "valuation", "evaluation", "calendar")
_ORIGINS = (
    "origin", "origin year", "origin period", "accident year", "policy year", "fund year",
    "fiscal year", "loss year", "underwriting year", "ay", "py", "year",
    *(f"{word} {part}" for word in ("origin", "accident", "policy", "loss") for part in _PARTS),
    "accident period", "policy period", "aq",
)  # fmt: skip
_AGES = (
    "age", "age months", "age in months", "age years", "age in years", "months", "report",
    "report number", "maturity", "development lag", "development months", "development age",
    "development period", "development", "dev", "lag", "valuation", "valuation date",
    "evaluation date", "as of", "as of date", "development year", "valuation year",
    "calendar year", "years",
    *(f"{word} {part}" for word in _OF_AGES for part in _PARTS), "quarters", "age in quarters",
)  # fmt: skip

_AMOUNTS = re.compile(r"(?i)paid|pd|inc|rep|rpt|loss|case|reserve|claim|count|amount|value|ind|med")


@record
class Header:
    index: int  # of its row in the grid
    headings: list[str]
    positions: dict[str, int]  # of the layout's columns that are there
    ages: list[int] = field(default_factory=list)  # the columns of a wide triangle
    spare: dict[int, str] = field(default_factory=dict)  # neither read nor ignored by name
    guesses: list[int] = field(default_factory=list)  # for origins that no heading names
    turned: bool = False  # whether `ages` are headed by the origins, and the ages run down


class HeaderRow:
    """Where a row has each heading, however it is spelt. An ignored heading is not there."""

    def __init__(self, headings: Sequence[str], reading: Reading) -> None:
        ignored = set(map(heading_key, reading.ignore_columns))
        self._keys = ["" if key in ignored else key for key in map(heading_key, headings)]

    def place(self, *names: str) -> int | None:
        """Of the first of these names that is there."""
        keys = filter(None, map(heading_key, names))
        return next((self._keys.index(key) for key in keys if key in self._keys), None)

    def is_doubled(self, at: int) -> bool:
        return bool(self._keys[at]) and self._keys.count(self._keys[at]) > 1


class Headings:
    """The headings that a layout's columns may go by."""

    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading = layout, reading
        self.columns = [*layout.keys, *layout.columns, *layout.optional]
        self.origin, self.age = list(layout.keys)[-2:] if layout.ages else ("", "")
        self._ignored = set(map(heading_key, reading.ignore_columns))
        names = {c: layout.headings(c) for c in self.columns if c != SOLE}
        if layout.ages:
            names[self.origin] += [name for name in _ORIGINS if name not in self.columns]
            names[self.age] += [name for name in _AGES if name not in self.columns]
            names.setdefault(MEASURE, [MEASURE])
        own = {heading_key(column): heading for column, heading in reading.columns.items()}
        self._names = {
            column: [heading_key(own[key])] if key in own else list(map(heading_key, aliases))
            for column, aliases in names.items()
            for key in [heading_key(column)]
        }
        self._known = {key for keys in self._names.values() for key in keys}

    def is_heading(self, text: str) -> bool:
        return heading_key(text) in self._known

    def for_only(self, measure: str, heading: str = "") -> "Headings":
        """Of a triangle that holds this one of the layout's amounts: if long, under `heading`."""
        layout = self.layout
        amounts = {*map(heading_key, [*layout.columns, *layout.optional])}
        renamed = {c: h for c, h in self.reading.columns.items() if heading_key(c) not in amounts}
        renamed |= {measure: heading} if heading else {}
        narrow = replace(layout, columns={measure: NUMBER}, optional={})
        return Headings(narrow, replace(self.reading, columns=renamed))

    @property
    def needed(self) -> list[str]:
        """The headings that show a long table. A triangle's title may give the others."""
        if self.age:
            return [self.origin, self.age]
        columns = (*self.layout.keys, *self.layout.columns)
        return [column for column in columns if column not in self.named_by_flags]

    @property
    def named_by_flags(self) -> list[str]:
        """The columns of --by and --where, for which titles may stand."""
        columns = {} if self.reading.table else {**self.layout.keys, **self.layout.columns}
        return [column for column, parser in columns.items() if parser is TEXT]

    @property
    def measures(self) -> list[str]:
        """A triangle's amounts that are asked for by name."""
        columns = (*self.layout.columns, *self.layout.optional) if self.age else ()
        return [column for column in columns if column != SOLE]

    @property
    def needs_numbers(self) -> bool:
        return NUMBER in self.layout.columns.values()

    @property
    def texts(self) -> list[str]:
        """The columns that hold words."""
        return [column for column in self.columns if self._parser(column) in (NAME, TEXT)]

    def _parser(self, column: str) -> Parser | None:
        layout = self.layout
        return {**layout.keys, **layout.columns, **layout.optional}.get(column)

    def parser_of(self, heading: str) -> Parser | None:
        return next(map(self._parser, self.positions([heading])), None)

    def heading_of(self, column: str) -> str:
        """As the user has named it, if they have."""
        own = self.reading.columns.items()
        return next((text for c, text in own if heading_key(c) == heading_key(column)), column)

    def is_key(self, text: str) -> bool:
        """Whether it heads the origins, or else the table's first column."""
        return heading_key(text) in self._names.get(self.origin or self.columns[0], ())

    def is_ignored(self, text: str) -> bool:
        return heading_key(text) in self._ignored

    def may_be_heading(self, text: str) -> bool:
        return self.is_heading(text) or bool(self.age and is_age(text))

    def in_grid(self, grid: Grid) -> bool:
        return not self._missing(self._find(grid))

    def header(self, grid: Grid) -> Header:
        """Raises InputError for each column that is missing, doubled or misspelt."""
        if not grid.rows:
            wanted = ", ".join(c.rstrip("*") for c in (*self.layout.keys, *self.layout.columns))
            raise refusal(Source(grid.file), f"the file is empty; expected the columns {wanted}")
        header = self._find(grid)
        source = Source(grid.file, grid.lines[header.index])
        rows = grid.rows[header.index + 1 :]
        taken = {*header.positions.values(), *header.ages}
        spare = {
            at: heading
            for at, heading in enumerate(header.headings)
            if at not in taken and heading_key(heading) not in self._ignored
        }
        causes = [
            *_doubled(header, self.reading),
            *self._absent(header, [heading for heading in spare.values() if heading]),
            *self._unread_ages(header, spare, rows),
            # A frame's true origins may be an index that was taken for the numbers of its rows.
            *(self._doubtful_origins(header, rows) if isinstance(grid.file, FrameName) else ()),
        ]
        if causes:
            raise InputError(Problem(source, cause) for cause in causes)
        if SOLE in self.columns and not header.ages:
            header.positions[SOLE] = _sole(spare, rows, source)
        header.spare.update(spare)
        return header

    def warnings(self, grid: Grid, header: Header) -> Iterator[str]:
        """Of what is passed over or guessed, where the user may well expect otherwise."""
        rows = grid.rows[header.index + 1 :]
        yield from self._doubtful_origins(header, rows)
        for at, heading in header.spare.items():
            if heading and self.layout.spare_column_means:
                yield f"the column '{heading}' is not read: {self.layout.spare_column_means}"
            elif re.fullmatch(TOTAL_ALONE, heading):
                continue
            elif heading and header.ages and at > header.ages[0] and _has_amounts(rows, at):
                advice = self.reading.advice("ignore_columns", brief(heading))
                cause = f"the column '{brief(heading)}' is left out, since its heading is no age"
                yield f"{cause}; give it one, or {advice}"
        # Under `measure`, a wide triangle has the names of its amounts.
        amounts = [*self.layout.columns, *self.layout.optional] * (MEASURE in header.positions)
        found = set(map(heading_key, [*header.positions, *amounts]))
        for column, heading in self.reading.columns.items() if header.ages else ():
            key = heading_key(column)
            if key not in found or (header.guesses and key == heading_key(self.origin)):
                yield f"no column '{brief(heading)}' is read as {column} in this wide triangle"

    def _doubtful_origins(self, header: Header, rows: list[list[str]]) -> Iterator[str]:
        """Any column of whole numbers can pass for periods, be it premium or a count of claims."""
        if not header.guesses:
            return
        taken, *others = (self._origins(rows, at) for at in header.guesses)
        heading = brief(header.headings[header.guesses[0]])
        counts = [list(range(first, first + len(taken))) for first in (0, 1)]
        if any(are_years(other) and other != taken for other in others):
            doubt = "another column holds years"
        elif heading and not (are_years(taken) or taken in counts or taken[::-1] in counts):
            doubt = "it holds neither a run of years nor 1, 2, 3"
        else:
            return
        column = f"the column '{heading}'" if heading else "a column with no heading"
        advice = self.reading.advice("columns", f"{self.origin}=HEADING")
        cause = f"{column} is taken for the origins, but {doubt}"
        yield f"{cause}; name their column or index '{self.origin}', or {advice}"

    def _origins(self, rows: list[list[str]], at: int) -> list[int]:
        """Those that a column can be read as, each once."""
        origins = []
        for text in dict.fromkeys(text for row in rows for text in row[at : at + 1]):
            with suppress(ValueError):
                origins.append(parse_origin(text, self.reading.years))
        return origins

    def _absent(self, header: Header, spare: Sequence[str]) -> Iterator[str]:
        renamed = set(map(heading_key, self.reading.columns))
        for column in self.reading.columns:
            if heading_key(column) not in map(heading_key, self._names):
                yield f"a heading is given for an {unknown('column', column, self._names)}"
        for column in self._missing(header):
            yield self._no_column(column, spare)
        for column in self.layout.optional:
            if column in header.positions:
                continue
            if heading_key(column) in renamed and not header.ages:
                yield self._no_column(column, spare)
            for heading in spare:
                if _resembles(heading, column):
                    yield self._doubt(heading, f"the column '{column}'")

    def _unread_ages(
        self, header: Header, spare: dict[int, str], rows: list[list[str]]
    ) -> Iterator[str]:
        for at, heading in spare.items() if header.ages else ():
            if header.ages[0] - 1 <= at <= header.ages[-1] + 1 and _has_amounts(rows, at):
                if not heading:
                    cause = f"column {column_letters(at)} has numbers, but no age above them"
                    yield f"{cause}; give it a heading"
                elif re.search(r"[\d#]", heading):
                    yield self._doubt(heading, "an age")

    def _missing(self, header: Header) -> list[str]:
        needed = [*self.layout.keys, *([] if header.ages else self.layout.columns)]
        given = [*header.positions, SOLE, *([self.origin, self.age] if header.ages else [])]
        return [column for column in needed if column not in given]

    def _no_column(self, column: str, others: Sequence[str]) -> str:
        cause = f"no column '{brief(self.reading.columns.get(column, column))}'"
        if column == self.age:
            cause += ", and no ages across the top"
        if not others:
            return cause
        listed = ", ".join(f"'{brief(heading)}'" for heading in others[:20])
        alike = next((brief(h) for h in others if _resembles(h, column)), "HEADING")
        advice = self.reading.advice("columns", f"{column}={alike}")
        return f"{cause}; the other headings are {listed}. Rename one, or {advice}"

    def _doubt(self, heading: str, what: str) -> str:
        advice = self.reading.advice("ignore_columns", brief(heading))
        return f"is '{brief(heading)}' meant to be {what}? Correct the heading, or {advice}"

    def positions(self, row: Sequence[str]) -> dict[str, int]:
        place = HeaderRow(row, self.reading).place
        found = {column: place(*names) for column, names in self._names.items()}
        return {column: at for column, at in found.items() if at is not None}

    def _find(self, grid: Grid) -> Header:
        if not grid.rows:
            return Header(0, [], {})
        index = find_header(grid.rows, self.is_heading) if grid.header is None else grid.header
        positions = self.positions(grid.rows[index])
        first, parser = next(iter({**self.layout.keys, **self.layout.columns}.items()), ("", None))
        if parser is DATE and isinstance(grid.file, FrameName) and not grid.rows[index][0]:
            positions.setdefault(first, 0)  # an index of dates with no name
        long = Header(
            index, grid.rows[index], {c: positions[c] for c in self.columns if c in positions}
        )
        if not self.age:
            return long
        if grid.turned:
            row = grid.rows[index]
            positions.pop(self.origin, None)
            across = [at for at in range(positions[self.age], len(row)) if self._origins([row], at)]
            return Header(index, row, positions, across, turned=True)
        # "Accident year" and "Months" may also be captions above the ages of a wide triangle.
        below = grid.rows[index + 1 : index + 2]
        is_long = self.origin in positions and self.age in positions
        if is_long and any(any(row[positions[self.origin] :][:1]) for row in below):
            return long
        possible = range(min(len(grid.rows), HEADER_WITHIN)) if grid.header is None else [index]
        return next(filter(None, (self._wide(grid, at) for at in possible)), long)

    def _wide(self, grid: Grid, index: int) -> Header | None:
        """This row as a wide triangle's header: ages across it, and origins below it."""
        row = grid.rows[index]
        positions = self.positions(row)
        positions.pop(self.age, None)
        ages = [
            at
            for at, text in enumerate(row)
            if is_age(text) and heading_key(text) not in self._ignored
        ]
        if len(ages) < (1 if self.origin in positions else 2):
            return None
        below = [r for r in grid.rows[index + 1 : index + 4] if sum(map(bool, r)) > 1][:1]

        free = []
        if self.origin not in positions:
            free = [at for at in range(ages[0]) if at not in positions.values()]
            free = [at for at in free if self._origins(below, at)]
            free = [at for at in free if heading_key(row[at]) not in self._ignored] or free
            if not free or not _one_kind([row[at] for at in ages]):
                return None
            positions[self.origin] = free[0]
        elif sum(map(bool, row)) == 2 and not self._origins(below, positions[self.origin]):
            return None
        return Header(index, row, positions, ages, guesses=free)


def _doubled(header: Header, reading: Reading) -> Iterator[str]:
    row = HeaderRow(header.headings, reading)
    for column, at in header.positions.items():
        if row.is_doubled(at):
            yield f"the column '{column}' appears twice"
    ages = [header.headings[at] for at in header.ages]
    yield from (f"the age '{age}' appears twice" for age in ages if ages.count(age) > 1)


def _one_kind(texts: Collection[str]) -> bool:
    """Whether these could all be ages of one triangle, and not a row of its amounts."""
    ages = list(map(written_age, texts))
    kinds = {age and age.unit == "calendar" for age in ages}
    numbers = [age.number for age in ages if age]
    return len(kinds) == 1 and sorted(set(numbers)) in (numbers, numbers[::-1])


def _resembles(heading: str, column: str) -> bool:
    typed, meant = heading_key(heading)[:80], heading_key(column)
    if len(typed) < 3:
        return False
    swapped = sorted(typed) == sorted(meant)
    one_wrong = len(typed) == len(meant) and sum(map(str.__ne__, typed, meant)) == 1
    extended = typed.startswith(meant) or meant.startswith(typed)
    return swapped or one_wrong or extended or SequenceMatcher(None, typed, meant).ratio() >= 0.8


def _has_amounts(rows: list[list[str]], at: int) -> bool:
    return any(text.lstrip("($-+. ")[:1].isdigit() for row in rows for text in row[at : at + 1])


def _sole(spare: dict[int, str], rows: list[list[str]], source: Source) -> int:
    named = [at for at, heading in spare.items() if heading]
    found = named if len(named) == 1 else [at for at in named if _has_amounts(rows, at)]
    likely = [at for at in found if _AMOUNTS.search(spare[at])]
    found = likely if len(likely) == 1 else found
    if len(found) != 1:
        listed = ", ".join(brief(spare[at]) for at in found[:20])
        cause = f"choose a column with --measure: {listed}" if found else "no column of amounts"
        raise refusal(source, cause)
    return found[0]
