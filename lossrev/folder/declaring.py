"""Declaring an input once: its label, meaning, unit, bounds, example, and what next year does.

Reading, the checks of bounds, messages, next year's folder and the manual all come from this.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from lossrev.figures import Bounds, Unit, record
from lossrev.tables.table import DATE, NAME, NUMBER, TEXT, WHOLE, Layout, Parser


class NextYear(NamedTuple):
    """What `new --from` does with an input. `rolling.py` carries it out."""

    rule: Literal["kept", "asked", "moves_on", "gains_a_year", "taken_from", "by_topic"]
    words: str
    detail: str = ""


KEPT = NextYear("kept", "Kept")
REVIEWED = NextYear("kept", "Kept, for review")
ASKED = NextYear("asked", "Asked for again")
MOVES_ON = NextYear("moves_on", "Moves on a year")  # a table's amounts are then asked for again


def gains_a_year(latest: str) -> NextYear:
    """A table keeps its history. `latest` is the key of filing.toml that holds its last year."""
    return NextYear("gains_a_year", "Kept, and gains a year", latest)


def taken_from(id: str) -> NextYear:
    """A result, as its page shows it. In a table, the id may name a key column in braces."""
    return NextYear("taken_from", f"Taken from `{id}`", id)


def by_topic(words: str) -> NextYear:
    """For what only the topic's own next_year.py can do. The words are for the manual."""
    return NextYear("by_topic", words)


@record
class Input:
    """A key of filing.toml, or a column of a table."""

    name: str  # of its figure; a key or column gives its own, unless `id` was declared
    label: str
    meaning: str
    kind: str
    parser: Parser
    unit: Unit | None  # None for what shapes the calculation, and is no figure
    bounds: Bounds | None
    one_of: Sequence[str]  # the names that a column may hold, if they are few and fixed
    example: str  # as it is typed
    next_year: NextYear | None  # None for a column that goes with its table
    optional: bool
    all_or_none: bool  # an optional column in which one empty cell is an error
    default: Any
    each: str  # for a table of tables, how the manual writes their names, as in BASIS.SEGMENT
    stated: bool  # a result that is given, with its source, in place of the data for it
    unless: Sequence[str]  # a key that only derives these is not asked for once one is stated

    def named(self, key: str) -> "Input":
        return replace(self, name=self.name or key)

    @property
    def in_short(self) -> str:
        """For a message that asks for it."""
        label = self.label[0].lower() + self.label[1:]
        return f"{label}, such as {self.example}" if self.example else label


@record
class _Kind:
    words: str
    parser: Parser
    unit: Unit | None = None

    def __call__(
        self,
        label: str,
        bounds: Bounds | None = None,
        *,
        example: str | int = "",
        meaning: str = "",
        one_of: Sequence[str] = (),
        next_year: NextYear | None = None,
        optional: bool = False,
        all_or_none: bool = False,
        default: Any = None,
        id: str = "",
        each: str = "",
        stated: bool = False,
        unless: str | Sequence[str] = (),
    ) -> Any:  # so that it can stand where a typed key's default does
        return Input(
            name=id,
            label=label,
            meaning=meaning,
            kind=self.words,
            parser=self.parser,
            unit=self.unit,
            bounds=bounds,
            one_of=one_of,
            example=str(example),
            next_year=next_year,
            optional=optional or all_or_none or stated or default is not None,
            all_or_none=all_or_none,
            default=default,
            each=each,
            stated=stated,
            unless=[unless] if isinstance(unless, str) else unless,
        )


Dollars = _Kind("dollars", NUMBER, Unit.DOLLARS)
Factor = _Kind("factor", NUMBER, Unit.FACTOR)
Percent = _Kind("percentage", NUMBER, Unit.PERCENT)
Quantity = _Kind("number", NUMBER, Unit.NUMBER)
Date = _Kind("date", DATE, Unit.DATE)
Whole = _Kind("whole number", WHOLE)
Choice = _Kind("name", NAME)
Text = _Kind("text", TEXT)
Keys = _Kind("table", TEXT)  # a table within filing.toml, whose own keys are declared


class UsedWith(NamedTuple):
    """What filing.toml must have for a table to be read."""

    words: str
    holds: Callable[[Any], object]  # of the settings that its topic is given


@record
class DataTable(Layout):
    """A table of data/. `data_table` makes one."""

    meaning: str = ""
    needed: bool = True
    used_with: UsedWith | None = None
    next_year: NextYear = KEPT
    review: str = ""  # a note for next year's preparer, if the table has rows
    review_as: str = ""  # the note's key, if not the table's name


def data_table(
    name: str,
    meaning: str,
    *,
    by: Mapping[str, Input],
    columns: Mapping[str, Input],
    next_year: NextYear,
    optional: bool = False,
    used_with: UsedWith | None = None,
    ages: Literal["months", "reports"] | None = None,
    also_headed: Mapping[str, Sequence[str]] | None = None,
    out_of_100: Sequence[str] = (),
    review: str = "",
    review_as: str = "",
) -> DataTable:
    """`by` holds the columns that tell its rows apart."""
    return DataTable(
        name=name,
        keys={key: each.parser for key, each in by.items()},
        columns={key: each.parser for key, each in columns.items() if not each.optional},
        optional={key: each.parser for key, each in columns.items() if each.optional},
        ages=ages,
        also_headed=also_headed or {},
        declared={key: each.named(key) for key, each in {**by, **columns}.items()},
        ratios={
            key: abs(NUMBER(each.example or "1"))
            for key, each in {**by, **columns}.items()
            if each.unit in (Unit.FACTOR, Unit.PERCENT)
        },
        out_of_100=out_of_100,
        meaning=meaning,
        needed=not optional,
        used_with=used_with,
        next_year=next_year,
        review=review,
        review_as=review_as or name,
    )
