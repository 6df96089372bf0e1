"""Which of the tables in a file are wanted."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from lossrev.figures import InputError, Problems, Source, refusal
from lossrev.tables.blocks import Block
from lossrev.tables.headers import MEASURE, SOLE, Headings
from lossrev.tables.spellings import brief, heading_key
from lossrev.tables.table import TEXT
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
    layout = headings.layout
    positions = headings.positions(blocks[0].head.of(blocks[0].head.top.headings))
    measures = [c for c in (*layout.columns, *layout.optional) if c not in positions]
    by_title = blocks[0].head.wide and MEASURE not in positions
    if len(blocks) == 1:
        if by_title and len(measures) == 1:
            _check_title(blocks[0], headings.heading_of(measures[0]), problems)
        return [Choice(blocks[0])]
    amounts = [b for b in blocks if b.develops and not (b.head.wide and b.is_ratios)] or blocks
    lacking = [key for key in list(layout.keys)[:-2] if key not in positions]
    if by_title and measures != [SOLE] and len(measures) == 1 and not lacking:
        wanted = headings.heading_of(measures[0])
        untitled = amounts if len(amounts) == 1 and not kind_of(_titles(amounts[0])) else []
        amounts = _titled(wanted, amounts) or _titled(wanted, blocks) or untitled
        if not amounts:
            raise _doubt(f"no table's title says '{brief(wanted)}'", blocks, file, headings)
    elif by_title and len(measures) > 1:
        return _for_each(measures, amounts, file, headings)
    if len(lacking) == 1 and layout.keys[lacking[0]] is TEXT and all(map(name_of, amounts)):
        if by_title and len(measures) == 1 and measures != [SOLE]:
            amounts = _titled(headings.heading_of(measures[0]), amounts, each=True) or amounts
        return [Choice(block, key=lacking[0]) for block in amounts]
    if len(amounts) > 1 and headings.reading.table:
        amounts = _titled(headings.reading.table, amounts) or amounts
    if len(amounts) > 1:
        raise _doubt(f"{len(amounts)} tables could be meant", amounts, file, headings)
    return [Choice(amounts[0])]


def _for_each(
    measures: list[str], blocks: list[Block], file: str, headings: Headings
) -> list[Choice]:
    chosen = []
    for measure in measures:
        found = _titled(wanted := headings.heading_of(measure), blocks)
        if len(found) == 1:
            chosen.append(Choice(found[0], measure=measure))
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
    elif are_named and blocks[0].head.wide and not reading.table:
        ways.append(reading.advice("measure", *map(brief, names)))
    if len(sheets) > 1:
        ways.append(reading.advice("sheet", *sheets))
    elif not measure:
        ways.append(reading.advice("range", *(str(block.range) for block in blocks)))
    place = blocks[0].grid.file if len(sheets) == 1 else file
    return refusal(Source(place), f"{cause}: {listed}; {', or '.join(ways)}")
