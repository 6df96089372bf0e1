"""A header of one, two or three rows, as one heading for each column."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from lossrev.tables.sniffing import IsHeading, find_header
from lossrev.tables.spellings import says_percent

Rows = Sequence[Sequence[str]]

_MOST_ROWS = 3
# Over another such word, these change what it means: Indemnity over Paid is not all that is paid.
_OF_AMOUNTS = re.compile(
    r"(?i)\b(paid|pd|payments?|incurred|inc|reported|reserves?|case|outstanding|o/s|recover\w+|"
    r"totals?|indemnity|ind|medical|med|expenses?|exp|a?lae|legal|rehab|other|loss(es)?|"
    r"prior|previous|change|this|period|month|net|gross|ceded|excess|incremental|cumulative)\b"
)
_NO_HEADING = re.compile(r"^[-+$(.,\s]*\d[^a-zA-Z]*$|\d[-/.]\w+[-/.]\d|:")
_UNIT = re.compile(r"(?i)\(?(in )?(\$|%|usd|dollars|percent|pct|months|years)\)?|[-_=]{3,}")


class Top(NamedTuple):
    """A header: the indexes of its first and last rows, and its headings."""

    first: int
    last: int
    headings: list[str]


def find_top(rows: Rows, is_heading: IsHeading) -> Top:
    """The row with the most known headings, with the rows beside it that complete them."""
    at = find_header(rows, is_heading)
    best = Top(at, at, list(rows[at]))

    def merit(top: Top) -> int:
        return sum(map(is_heading, {heading.strip() for heading in top.headings}))

    spans = [(first, first + n) for n in range(1, _MOST_ROWS) for first in range(at - n, at + 1)]
    for first, last in spans:
        if first < 0 or last >= len(rows) or not _could_stack(rows[first : last + 1]):
            continue
        top = Top(first, last, joined(rows[first : last + 1], is_heading))
        qualifies = last == best.last and first < best.first and _qualifies(top, best, is_heading)
        if qualifies or merit(top) > merit(best):
            best = top
    while best.last + 1 < len(rows) and is_legend(below := rows[best.last + 1]):
        units = ("%" if says_percent(text) else text * text[:1].isalpha() for text in below)
        pairs = zip_longest(best.headings, units, fillvalue="")
        best = Top(best.first, best.last + 1, [_with_unit(*pair, is_heading) for pair in pairs])
    return best


def is_legend(row: Sequence[str]) -> bool:
    """A row under the headings that numbers the columns, rules them off or gives their units."""
    filled = [text.strip() for text in row if text.strip()]
    numbering = [f"({n})" for n in range(1, len(filled) + 1)]
    return (filled == numbering and len(filled) > 1) or all(map(_UNIT.fullmatch, filled))


def _with_unit(heading: str, unit: str, is_heading: IsHeading) -> str:
    whole = f"{heading} {unit}".strip()
    return whole if is_heading(whole) or not is_heading(heading) else heading


def _could_stack(rows: Rows) -> bool:
    """Each row is words, and none but the last is a title, which stands alone at the left."""
    if any(_NO_HEADING.search(text) for row in rows for text in row):
        return False
    left = min(next(at for at, text in enumerate(row) if text) for row in rows)
    return all(any(row[left + 1 :]) for row in rows)


def _qualifies(top: Top, lower: Top, is_heading: IsHeading) -> bool:
    pairs = zip(top.headings, lower.headings, strict=False)
    return any(own != whole and is_heading(own) for whole, own in pairs)


def joined(rows: Rows, is_heading: IsHeading) -> list[str]:
    """A cell that is merged, or centred across columns, is over each column up to the next cell."""
    width = max(map(len, rows))
    *above, headings = ([t.strip() for t in row] + [""] * (width - len(row)) for row in rows)
    for row in reversed(above):
        band, lower, headings = "", headings, []
        for upper, own in zip(row, lower, strict=True):
            band = upper or band * bool(own)
            is_whole = is_heading(own) and lower.count(own) == 1 and "total" in own.lower()
            headings.append(_join(upper or ("" if is_whole else band), own, is_heading))
    return headings


def _join(upper: str, lower: str, is_heading: IsHeading) -> str:
    if not upper or not lower or upper == lower:
        return upper or lower
    whole = f"{upper} {lower}"
    if known := next(filter(is_heading, (whole, f"{lower} {upper}")), None):
        return known
    if _OF_AMOUNTS.search(upper) and _OF_AMOUNTS.search(lower) and not _is_caption(upper, lower):
        return whole
    return lower if is_heading(lower) else whole


def _is_caption(upper: str, lower: str) -> bool:
    """Such as Losses over Paid, or Loss information over Loss date, which add nothing."""
    adds_nothing = re.fullmatch(r"(?i)(total )?loss(es)?\b.*|totals?", upper)
    return bool(adds_nothing or re.search(r"(?i)\b(date|year|number)\b", lower))
