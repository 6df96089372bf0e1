"""Saying what the publication has, wherever a figure of ours is shown otherwise."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from decimal import Decimal

from lossrev.exhibits import phrases
from lossrev.exhibits.document import Status, Tie
from lossrev.exhibits.model import (
    Block,
    Bullets,
    Cell,
    Paragraph,
    Quote,
    Table,
    Text,
    as_string,
    runs,
)
from lossrev.figures import Figure, Unit, round_half_up
from lossrev.figures.units import places_in

MARK = "‡"
_MOST, _THOUSANDS = 24, 10_000


def differing(ties: Sequence[Tie]) -> dict[Figure, Tie]:
    """Not for a what-if, whose figures are not meant to be the publication's."""
    legible = {tie.figure for tie in ties if tie.status is Status.EXACT}
    return {
        tie.figure: tie
        for tie in ties[::-1]
        if tie.status is not Status.EXACT
        and not (tie.is_scanned and tie.figure in legible)
        and _looks_different(tie)
    }


def _looks_different(tie: Tie) -> bool:
    places = min(places_in(tie.number), tie.figure.shown_places)
    return round_half_up(tie.figure.value, places) != round_half_up(tie.number, places)


def note(figures: Iterable[Figure], differ: Mapping[Figure, Tie]) -> str:
    """For a table: each filed value, in the order of the marks."""
    ties = [differ[figure] for figure in dict.fromkeys(figures) if figure in differ]
    groups: dict[tuple[bool, str], dict[str, None]] = {}
    for tie in ties:
        # A misprint may stand on one page of the publication, while another has our value.
        place = tie.where if tie.status is Status.ERRATUM and not tie.is_scanned else ""
        pairs = groups.setdefault((tie.is_scanned, place), {})
        is_plain = tie.status is Status.CLOSE  # it is like enough to ours to be told by itself
        pairs[tie.shown if is_plain else f"{tie.shown} (here {tie.figure.shown})"] = None
    sentences = []
    for (is_scanned, place), pairs in groups.items():
        lead = "The scanned copy reads" if is_scanned else "Filed as"
        more = [f"and {len(pairs) - _MOST} more that the review lists"] * (len(pairs) > _MOST)
        values = "; ".join([*pairs][:_MOST] + more)
        sentences.append(f"{lead} {values}" + f" in the publication's {place}" * bool(place) + ".")
    return " ".join(sentences)


def in_prose(blocks: Sequence[Block], differ: Mapping[Figure, Tie]) -> Iterator[Block]:
    """With "(filed as 4.4%)" after a figure, once in each paragraph."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield Paragraph(_told(block.text, differ))
        elif isinstance(block, Bullets):
            yield Bullets([_told(item, differ) for item in block.items])
        elif isinstance(block, Table):
            lines = [
                replace(each, cells=[_in_a_cell(cell, differ) for cell in each.cells])
                for each in block.lines
            ]
            yield replace(block, lines=lines)
        else:
            yield block


def _in_a_cell(cell: Cell, differ: Mapping[Figure, Tie]) -> Cell:
    """A plain figure takes the table's mark, but one that is worded does not."""
    return Quote(cell.figure, as_string(_told([cell], differ))) if isinstance(cell, Quote) else cell


def _told(text: Text, differ: Mapping[Figure, Tie]) -> Text:
    told: list[str | Quote] = []
    seen = set()
    for run in runs(text):
        told.append(run)
        tie = differ.get(run.figure) if isinstance(run, Quote) else None
        if (
            isinstance(run, str)
            or not tie
            or tie.is_scanned
            or _is_slight(tie)
            or run.figure in seen
        ):
            continue
        if (filed := _worded(run, tie.number)) not in ("", run.text):
            seen.add(run.figure)
            told.append(f" (filed as {filed})")
    return told


def _is_slight(tie: Tie) -> bool:
    """A dollar or two in thousands is for the exhibit's note, and would clutter a sentence."""
    is_amount = tie.figure.unit is Unit.DOLLARS and abs(tie.number) > _THOUSANDS
    return is_amount and tie.status is Status.CLOSE


def _worded(ours: Quote, printed: Decimal) -> str:
    """In the same words as ours: the factor 1.044 is 4.4% beside 4.3%."""
    filed = copy(ours.figure)
    filed.value = printed
    for phrase in phrases.quote, phrases.change, phrases.percent, phrases.points:
        if phrase(ours.figure) == ours:
            return phrase(filed).text
    if ours in phrases.movement(ours.figure):
        theirs, own = phrases.change(filed).text, phrases.change(ours.figure).text
        return re.sub("^[-+]", "", theirs) if theirs[0] == own[0] else theirs
    return ""  # it quotes something else of the figure, such as its indicated value
