"""Which of the tables in a file are wanted."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lossrev.figures import InputError, Problems, Source, refusal
from lossrev.tables.blocks import Block, amount_columns
from lossrev.tables.headers import MEASURE, Headings
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.titles import RATIOS, kind_of, words_of

_MOST_LISTED = 10


class Choice(NamedTuple):
    block: Block
    measure: str = ""  # the layout's column that it holds, if the others are elsewhere
    key: str = ""  # the layout's key that its title gives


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
    tables = [b for b in blocks if b.develops and not (b.head.wide and b.is_ratios)] or blocks
    key = _key_of_titles(tables, headings)
    measures = headings.measures
    whole = [block for block in tables if _has_measures(block, headings)]
    single = [block for block in blocks if _is_of_one_amount(block, headings)]
    if whole or not single:
        return [Choice(block, "", key) for block in _only(whole or tables, file, headings, key)]
    tables = [block for block in single if any(block is each for each in tables)] or single
    if measures[1:] and tables[1:]:
        return _for_each(measures, tables, file, headings)
    wanted = headings.heading_of(measures[0])
    if not measures[1:]:
        # Link ratios and the like are taken only if they are asked for by name.
        named = _titled(wanted, tables, each=bool(key)) or _titled(wanted, single[1:] and single)
        if named:
            return [Choice(block, measures[0], key) for block in _only(named, file, headings, key)]
        if tables[0].head.wide:
            _check_title(tables[0], wanted, problems)
    if tables[1:] and not key:
        raise _doubt(f"no table's title says '{brief(wanted)}'", single, file, headings)
    return [Choice(block, "", key) for block in tables]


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
    if blocks[1:] and headings.reading.table:
        blocks = _titled(headings.reading.table, blocks) or blocks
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


def _titles(block: Block) -> list[str]:
    return [*block.titles, block.grid.sheet]


def _titled(wanted: str, blocks: Sequence[Block], each: bool = False) -> list[Block]:
    """By the whole title, or else by its words. Reported losses are incurred losses."""
    key, words, kind = heading_key(wanted), set(words_of(wanted)), kind_of([wanted])
    is_kind = kind and len(words) <= len(words_of(kind))

    def says(block: Block) -> bool:
        own = kind_of(_titles(block))
        if is_kind or (kind and own and own != kind):
            return own == kind
        return words <= set(words_of(" ".join(_titles(block))))

    found = [block for block in blocks if says(block)]
    exact = [block for block in blocks if key == heading_key(name_of(block))]
    cumulative = [b for b in found if "incremental" not in words_of(" ".join(b.titles[:2]))]
    return cumulative or found if each else exact or cumulative or found


def _check_title(block: Block, wanted: str, problems: Problems) -> None:
    kind, own = kind_of([wanted]), kind_of(block.titles)
    if kind and own not in ("", kind, RATIOS):
        source = Source(block.grid.file, block.grid.lines[block.head.top.last])
        problems.warn(source, f"this is read as {wanted}, but is titled '{brief(name_of(block))}'")


def _doubt(
    cause: str, blocks: list[Block], file: str, headings: Headings, measure: str = ""
) -> InputError:
    reading, blocks = headings.reading, blocks[:_MOST_LISTED]
    sheets = list(dict.fromkeys(block.grid.sheet for block in blocks))
    listed = ", ".join(described(block, len(sheets) > 1) for block in blocks)
    names = list(map(name_of, blocks))
    are_named = all(names) and len(set(map(heading_key, names))) == len(names)
    ways = []
    if measure:
        ways.append(reading.advice("columns", f"{measure}=TITLE"))
    elif are_named and headings.age and not reading.table:
        ways.append(reading.advice("measure", *map(brief, names)))
    if are_named and not reading.table and not measure:
        ways.append("pass --by NAME to take each by its title")
    if len(sheets) > 1:
        ways.append(reading.advice("sheet", *sheets))
    elif any(block.is_band for block in blocks) and not measure:
        ways.append("repeat the header under each title")
    elif not measure:
        ways.append(reading.advice("range", *(str(block.range) for block in blocks)))
    place = blocks[0].grid.file if len(sheets) == 1 else file
    return refusal(Source(place), f"{cause}: {listed}; {', or '.join(ways)}")
