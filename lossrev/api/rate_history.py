"""A file of rate changes, as one history or several."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from lossrev.figures import Given, Source, refusal
from lossrev.methods.bounds import FACTOR
from lossrev.methods.reach import (
    ALL,
    ALSO_HEADED,
    LOSSES,
    NONE_IN_FORCE,
    RENEWALS,
    parse_reach,
    usual_reach,
)
from lossrev.tables import DATE, NUMBER, TEXT, Layout, Reading, Row, Table
from lossrev.tables.data_frames import PathOrFrame
from lossrev.tables.reader import read_table
from lossrev.tables.spellings import brief, heading_key

MOST_CHANGES = 200
OWN_COLUMNS = ("date", "change", "factor", "applies_to", "in_force_factor")

_CHANGES = (
    "rate change", "rate level change", "level change", "loss cost change", "average rate change",
    "overall rate change", "approved change", "approved rate change", "rate chg", "chg",
)  # fmt: skip
_FACTORS = ("factor", "change factor", "rate change factor")
_TELLS_APART = re.compile(
    r"segment|state|jurisdiction|line|lob|market|company|carrier|program|coverage|class|group|"
    r"territory|region|tier|product|book|measure"
)
_UNUSUAL = Decimal("0.5")

Key = tuple[str, ...]  # a history's cells in the columns of --by


@dataclass(frozen=True)
class Change:
    day: date
    factor: Given
    in_force: Given | None  # as in a LevelChange
    source: Source

    @property
    def order(self) -> tuple[date, bool]:
        return self.day, self.in_force is not None


def read_changes(source: PathOrFrame, reading: Reading, by: Sequence[str]) -> Table:
    # The column of changes may hold factors, which its heading then says.
    size = "factor" if "factor" in map(heading_key, reading.columns) else "change"
    one_history = f"{'the rows of each ' + ' and '.join(by) if by else 'all rows'} are one history"
    layout = Layout(
        "changes",
        {},
        {"date": DATE, size: NUMBER, **dict.fromkeys(by, TEXT)},
        {"applies_to": TEXT, "in_force_factor": NUMBER}
        | ({} if "measure" in by else {"measure": TEXT}),
        also_headed={**ALSO_HEADED, "change": (*_CHANGES, *_FACTORS)},
        spare_column_means=(
            f"{one_history}, and a change applies to renewals unless applies_to says all"
        ),
        ratios={size: Decimal("0.05"), "in_force_factor": Decimal(1)},
    )
    return read_table(source, layout, reading).needed()


def histories(table: Table, reading: Reading, by: Sequence[str]) -> dict[Key, list[Change]]:
    """In the file's order, each in order of date."""
    groups: dict[Key, list[int]] = {}
    spellings: dict[Key, Key] = {}
    for at, row in enumerate(table):
        key = tuple(map(row.text, by))
        alike = tuple(" ".join(text.casefold().split()) for text in key)
        groups.setdefault(spellings.setdefault(alike, key), []).append(at)
    table.problems.raise_any()
    _refuse_measures_together(table, by, groups.values())
    apart = list(_telling_apart(table, groups.values()))
    for heading in apart:
        cause = f"the changes differ in '{heading}', but are compounded as one history"
        advice = f"if each has a history of its own, {_pass_by(*by, heading)}"
        table.problems.warn(Source(table.file), f"{cause}; {advice}")
    _warn_of_reach_elsewhere(table, reading)
    letters = [tuple(map(heading_key, key)) for key in groups]
    for at, (key, rows) in enumerate(groups.items()):
        # All may be meant for every history, and N.Y. for that of NY.
        if letters[at] in letters[:at] or (letters[1:] and {"all", "both"} & {*letters[at]}):
            cause = f"'{', '.join(key)}' is a history of its own, and no part of the others"
            table.problems.warn(table.rows[rows[0]].source, cause)
    or_apart = f"; if they are of two histories, {_pass_by(*by, *apart[:1])}" if apart else ""
    is_named = "change" in map(heading_key, reading.columns)
    as_factors = not is_named and "factor" in heading_key(table.headings.get("change", "factor"))
    found = {key: _history(table, rows, as_factors, or_apart) for key, rows in groups.items()}
    table.problems.raise_any()
    return found


def _history(table: Table, rows: Sequence[int], as_factors: bool, or_apart: str) -> list[Change]:
    if len(rows) > MOST_CHANGES:
        cause = f"a history may have up to {MOST_CHANGES} changes{or_apart}"
        raise refusal(Source(table.file), cause)
    changes: dict[tuple[date, bool], Change] = {}
    in_force_alone = []
    for row in (table.rows[at] for at in rows):
        try:
            change = _change(table, row, as_factors)
        except ValueError as error:
            table.problems.add(row.source, str(error))
            continue
        first = changes.setdefault(change.order, change)
        if first is not change and row.has("date") and first.factor.value and change.factor.value:
            both = f"{first.factor.value * change.factor.value - 1:%}"
            cause = f"repeats the date of {first.source.position}; remove one, or if both apply"
            table.problems.add(row.source, f"{cause} write them as one: {both}{or_apart}")
        if change.in_force and not re.search("(?i)all|new|^$", row.key("applies_to") or ""):
            in_force_alone.append(change)
    for change in in_force_alone:
        if other := changes.get((change.day, False)):
            cause = f"renewals take this change as well as that of {other.source.position}"
            advice = "if they take only their own, write one row with an in_force_factor"
            table.problems.warn(change.source, f"{cause}; {advice}")
    return [changes[order] for order in sorted(changes)]


def _change(table: Table, row: Row, as_factors: bool) -> Change:
    column = "change" if "change" in table.headings else "factor"
    factor = _factor(table, row, column) if as_factors else _plus_one(table, row)
    stated = row.has("applies_to") and parse_reach(row.text("applies_to"))
    if row.has("in_force_factor"):
        if stated == RENEWALS:
            raise ValueError(NONE_IN_FORCE)
        return Change(row["date"].day, factor, _factor(table, row, "in_force_factor"), row.source)
    reach = stated or usual_reach(_measure(row))
    if not stated and reach == ALL:
        remark = f"a change of {_measure(row)} applies to all unless applies_to says renewals"
        table.problems.note(Source(table.file), remark)
    return Change(row["date"].day, factor, factor if reach == ALL else None, row.source)


def _factor(table: Table, row: Row, column: str) -> Given:
    given = row[column]
    if given.value is not None and not FACTOR.holds(given.value):
        raise ValueError(f"under '{table.headings[column]}', {FACTOR.cause(given.value)}")
    if given.value is not None and abs(given.value - 1) > _UNUSUAL:
        table.problems.warn(row.source, f"{given.value} is a change of {given.value - 1:%}")
    return given


def _plus_one(table: Table, row: Row) -> Given:
    size, source = row["change"].value, row.at("change")
    if size is None:
        return Given(None, source)
    is_percent = row.is_percentage("change")
    text = f"{size:%}" if is_percent else f"{size:f}"
    if abs(size) >= 1 and not is_percent:
        raise ValueError(f"a change of {text} would be {size:%}; write 5% or 0.05, not 5 or 1.05")
    if size <= -1:
        raise ValueError(f"a change of {text} would leave no rate at all")
    if abs(size) >= _UNUSUAL and (not is_percent or size > _UNUSUAL):
        table.problems.warn(source, f"{text} is read as a change of {size:%}")
    return Given(1 + size, source)


def _measure(row: Row) -> str:
    return heading_key(row.key("measure") or "")


def _refuse_measures_together(
    table: Table, by: Sequence[str], groups: Collection[list[int]]
) -> None:
    for rows in groups:
        measures = {_measure(table.rows[at]) for at in rows}
        if len(measures) > 1:
            named = ", ".join(sorted(brief(each) or "none" for each in measures)[:5])
            cause = f"each measure ({named}) has a history of its own; {_pass_by(*by, 'measure')}"
            if not measures.isdisjoint(LOSSES):
                raise refusal(Source(table.file), cause)
            table.problems.warn(Source(table.file), f"they are compounded as one, but {cause}")


def _telling_apart(table: Table, groups: Collection[list[int]]) -> Iterator[str]:
    """The unread columns that are headed as such a column is, or whose few names recur."""
    for heading, texts in table.spare.items():
        is_known = _TELLS_APART.search(heading_key(heading))
        for rows in groups if not _are_reaches(texts) else ():
            names = {texts[at].casefold() for at in rows}
            recur = 2 * len(names) <= len(rows) and all(names)
            if len(names) > 1 and (is_known or recur):
                yield brief(heading)
                break


def _warn_of_reach_elsewhere(table: Table, reading: Reading) -> None:
    for heading, texts in table.spare.items() if "applies_to" not in table.headings else ():
        if _are_reaches(texts) and not _TELLS_APART.search(heading_key(heading)):
            cause = f"'{brief(heading)}' seems to say which policies a change reaches"
            advice = reading.advice("columns", f"applies_to={brief(heading)}")
            table.problems.warn(Source(table.file), f"{cause}; if so, {advice}")


def _are_reaches(texts: Sequence[str]) -> bool:
    try:
        return bool([parse_reach(text) for text in texts if text])
    except ValueError:
        return False


def _pass_by(*columns: str) -> str:
    listed = ",".join(columns)
    return f'pass --by "{listed}"' if " " in listed else f"pass --by {listed}"
