"""Which of the tables in a file are wanted."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from lossrev.figures import InputError, Problems, Source, refusal
from lossrev.tables.blocks import Block, amount_columns, meet
from lossrev.tables.headers import MEASURE, Headings
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.titles import RATIOS, kind_of, words_of

_MOST_LISTED = 10


class Choice(NamedTuple):
    block: Block
    measure: str = ""  # the layout's column that it holds, if the others are elsewhere
    key: str = ""  # the layout's key that its title gives
    name: str = ""  # its value of that key


def name_of(block: Block) -> str:
    """The nearest title that says what it holds."""
    sheet = block.grid.sheet
    names = [*block.titles, *([] if re.fullmatch(r"(Sheet ?\d*)?", sheet) else [sheet])]
    return next((title for title in names if kind_of([title])), names[0] if names else "")


def described(block: Block, with_sheet: bool = False) -> str:
    name, sheet = name_of(block), block.grid.sheet * with_sheet
    cells = f"[{brief(sheet)}] {block.range}" if sheet else str(block.range)
    return f"{cells} ('{brief(name)}')" if name and name != sheet else cells


def choose(blocks: list[Block], file: str, headings: Headings, problems: Problems) -> list[Choice]:
    amounts = [block for block in blocks if not (block.head.wide and block.is_ratios)] or blocks
    key = _key_of_titles(amounts, headings)
    tables = [block for block in amounts if block.develops or key] or amounts
    chosen = _choose(blocks, tables, key, file, headings, problems)
    taken = [choice.block for choice in chosen]
    for block in (block for block in tables if block not in taken):
        if cause := _may_belong(block, taken, headings):
            own = taken[0].grid.sheet != block.grid.sheet
            setting = ("sheet", taken[0].grid.sheet) if own else ("range", str(taken[0].range))
            advice = (
                ""
                if taken[1:]
                else f"; if it is no part of it, {headings.reading.advice(*setting)}"
            )
            source = Source(block.grid.file, block.range.first_line)
            problems.warn(source, f"{described(block)} is left out, though {cause}{advice}")
    if not key:
        return chosen
    names = _told_apart(taken)
    if not names:
        raise _doubt(f"no title or sheet tells these apart as '{key}'", taken, file, headings)
    return [each._replace(key=key, name=name) for each, name in zip(chosen, names, strict=True)]


def _may_belong(block: Block, taken: list[Block], headings: Headings) -> str:
    if not headings.age:
        return "it has the columns of the table that is read"
    kind = kind_of(block.names)
    alike = [each for each in taken if kind in ("", kind_of(each.names))]
    if alike and not any(meet(each, block, headings) for each in alike):
        return "it may be the rest of the triangle that is read"
    by_kind = all(_is_kind(headings.heading_of(measure)) for measure in headings.measures)
    return "no title says what it holds" * (by_kind and not kind)


def _told_apart(blocks: list[Block]) -> list[str]:
    """By what their titles say besides the kind of amount, or by their sheets."""
    others = [next((t for t in block.titles if not kind_of([t])), "") for block in blocks]
    for names in (others, [block.grid.sheet for block in blocks], list(map(name_of, blocks))):
        if all(names) and len(set(map(heading_key, names))) == len(names):
            return names
    return []


def _choose(
    blocks: list[Block],
    tables: list[Block],
    key: str,
    file: str,
    headings: Headings,
    problems: Problems,
) -> list[Choice]:
    measures = headings.measures
    whole = [block for block in tables if _has_measures(block, headings)]
    single = [block for block in blocks if _is_of_one_amount(block, headings)]
    if whole or not single:
        return [Choice(block) for block in _only(whole or tables, file, headings, key)]
    tables = [block for block in single if block in tables] or single
    if measures[1:] and tables[1:]:
        return _for_each(measures, tables, file, headings)
    wanted = headings.heading_of(measures[0])
    if not measures[1:]:
        # Link ratios and the like are taken only if they are asked for by name.
        named = _titled(wanted, tables, each=bool(key)) or _titled(wanted, single[1:] and single)
        if named:
            return [Choice(block, measures[0]) for block in _only(named, file, headings, key)]
        if tables[0].head.wide:
            _check_title(tables[0], wanted, problems)
    if tables[1:] and not (key and not any(kind_of(block.names) for block in tables)):
        raise _doubt(f"no table's title says '{brief(wanted)}'", single, file, headings)
    return [Choice(block) for block in tables]


def _key_of_titles(tables: list[Block], headings: Headings) -> str:
    """The column that a command is to tell tables apart by, where they have titles instead."""
    positions = headings.positions(tables[0].head.headings)
    lacking = [column for column in headings.named_by_flags if column not in positions]
    return lacking[0] if len(lacking) == 1 and tables[1:] and all(map(name_of, tables)) else ""


def _has_measures(block: Block, headings: Headings) -> bool:
    """Whether its own headings or rows say which amounts it holds, or none is asked for by name."""
    positions = headings.positions(block.head.headings)
    named = MEASURE in positions if block.head.wide else {*headings.layout.columns} <= {*positions}
    return named or not headings.measures


def _is_of_one_amount(block: Block, headings: Headings) -> bool:
    return block.head.wide or len(amount_columns(block.head, headings)) == 1


def _only(blocks: list[Block], file: str, headings: Headings, key: str) -> list[Block]:
    """One, unless each title is the value of a key."""
    reading = headings.reading
    if blocks[1:] and reading.table:
        blocks = [block for block in blocks if reading.is_own_sheet(block.grid.sheet)] or blocks
        blocks = _titled(reading.table, blocks) or blocks
    if blocks[1:] and not key:
        raise _doubt(f"{len(blocks)} tables could be meant", blocks, file, headings)
    return blocks


def _for_each(
    measures: list[str], blocks: list[Block], file: str, headings: Headings
) -> list[Choice]:
    chosen = []
    for measure in measures:
        found = _titled(wanted := headings.heading_of(measure), blocks)
        if len(found) == 1:
            chosen.append(Choice(found[0], measure))
        elif found or measure in headings.layout.columns:
            cause = f"{len(found)} tables' titles say" if found else "no table's title says"
            raise _doubt(f"{cause} '{brief(wanted)}'", found or blocks, file, headings, measure)
    return chosen


def _is_kind(wanted: str) -> bool:
    """Such as paid, which every paid triangle answers to, and not paid medical."""
    kind = kind_of([wanted])
    return bool(kind) and len(words_of(wanted)) <= len(words_of(kind))


def _titled(wanted: str, blocks: Sequence[Block], each: bool = False) -> list[Block]:
    """By the whole title, or else by its words. Reported losses are incurred losses."""
    key, words, kind = heading_key(wanted), set(words_of(wanted)), kind_of([wanted])
    is_kind = _is_kind(wanted)

    def says(block: Block) -> bool:
        own = kind_of(block.names)
        if is_kind or (kind and own and own != kind):
            return own == kind
        return words <= set(words_of(" ".join(block.names)))

    found = [block for block in blocks if says(block)]
    exact = [block for block in blocks if key == heading_key(name_of(block)) and not is_kind]
    cumulative = [b for b in found if "incremental" not in words_of(" ".join(b.titles[:2]))]
    return cumulative or found if each else exact or cumulative or found


def _check_title(block: Block, wanted: str, problems: Problems) -> None:
    kind, own = kind_of([wanted]), kind_of(block.titles)
    if kind and own not in ("", kind, RATIOS):
        source = Source(block.grid.file, block.grid.lines[block.head.top.last])
        problems.warn(source, f"this is read as {wanted}, but is titled '{brief(name_of(block))}'")


def _are_parts(one: Block, other: Block, headings: Headings) -> bool:
    kinds = {kind_of(one.names), kind_of(other.names)} - {""}
    is_alike = (one.head.wide, one.head.turned) == (other.head.wide, other.head.turned)
    return is_alike and len(kinds) < 2 and not meet(one, other, headings)


def _doubt(
    cause: str, blocks: list[Block], file: str, headings: Headings, measure: str = ""
) -> InputError:
    reading, blocks = headings.reading, blocks[:_MOST_LISTED]
    sheets = list(dict.fromkeys(block.grid.sheet for block in blocks))
    listed = ", ".join(described(block, len(sheets) > 1) for block in blocks)
    names = [name for name in map(name_of, blocks) if len(_titled(name, blocks)) == 1]
    names = [name for name in names if brief(name) == name and not reading.table]
    ways = [reading.advice("columns", f"{measure}=TITLE")] if measure else []
    if names and headings.age:
        ways.append(reading.advice("measure", *names))
    if _told_apart(blocks) and not reading.table:
        ways.append("pass --by NAME to take each under its title")
    if len(sheets) > 1:
        ways.append(reading.advice("sheet", *sheets))
    elif not measure and all(block.stands_alone for block in blocks):
        ways.append(reading.advice("range", *(str(block.range) for block in blocks)))
    ways = ways or ["give each its own header and title"]
    pairs = combinations(blocks, 2) if headings.layout.keys else ()
    if any(_are_parts(one, other, headings) for one, other in pairs):
        ways = ["some may be parts of one table: put those one below the other, under one title"]
    place = blocks[0].grid.file if len(sheets) == 1 else file
    return refusal(Source(place), f"{cause}: {listed}; {', or '.join(ways)}")
