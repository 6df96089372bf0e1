"""A header of one, two or three rows, as one heading for each column."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from lossrev.tables.sniffing import IsHeading, find_header
from lossrev.tables.spellings import says_percent

Rows = Sequence[Sequence[str]]

_MOST_ROWS = 3
_MOST_TITLES = 20
_MOST_WORDS = 4  # more are a title
# Over another such word, these change what it means: Indemnity over Paid is not all that is paid.
_OF_AMOUNTS = re.compile(
    r"(?i)\b(paid|pd|payments?|incurred|inc|reported|reserves?|case|outstanding|o/s|recover\w+|"
    r"totals?|indemnity|ind|medical|med|expenses?|exp|a?lae|legal|rehab|comp|other|loss(es)?|"
    r"prior|previous|change|this|period|month|net|gross|ceded|excess|[ymq]td|last|"
    r"incremental|cumulative)\b"
)
# One heading on two lines, whose first is over no other column: Paid to, and under it Date.
_WRAPPED = re.compile(
    r"(?i)^date | (date|dt|number|nbr|no\.?|#|type|code|year|status|period|of \w+)$"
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
    if merit(best) < 2:  # no row alone need have a whole heading
        spans += [(first, first + n) for n in range(1, _MOST_ROWS) for first in range(_MOST_TITLES)]
    for first, last in spans:
        if first < 0 or last >= len(rows) or not _could_stack(rows[first : last + 1], is_heading):
            continue
        top = Top(first, last, joined(rows[first : last + 1], is_heading))
        qualifies = last == best.last and first < best.first and _qualifies(top, best, is_heading)
        qualifies |= (
            first == best.first and last == best.last + 1 and _divides(rows[last], best, is_heading)
        )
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


def _could_stack(rows: Rows, is_heading: IsHeading) -> bool:
    """Each row is words, and none but the last is a title, which stands alone at the left."""
    if any(_NO_HEADING.search(text) for row in rows for text in row):
        return False
    left = min(next((at for at, text in enumerate(row) if text), 0) for row in rows)
    words = [text for row in rows for text in row[left : left + 1] if text]
    is_one_heading = len(words) > 1 and is_heading(" ".join(words)) and not is_heading(words[-1])
    return is_one_heading or all(any(row[left + 1 :]) for row in rows)


def _divides(row: Sequence[str], upper: Top, is_heading: IsHeading) -> bool:
    """Whether this row says which amounts those above are, as This period does under Paid."""
    pairs = [(above, own) for above, own in zip_longest(upper.headings, row, fillvalue="") if own]
    return all(
        _OF_AMOUNTS.search(own) and (_OF_AMOUNTS.search(above) or is_heading(f"{above} {own}"))
        for above, own in pairs
    )


def _qualifies(top: Top, lower: Top, is_heading: IsHeading) -> bool:
    pairs = zip(top.headings, lower.headings, strict=False)
    return any(own != whole and is_heading(own) for whole, own in pairs)


def joined(rows: Rows, is_heading: IsHeading) -> list[str]:
    """A cell that is merged, or centred across columns, is over each column up to the next cell."""
    width = max(map(len, rows))
    *above, headings = ([t.strip() for t in row] + [""] * (width - len(row)) for row in rows)
    for row in reversed(above):
        band, lower, headings = "", headings, []
        for upper, own in zip(_at_left_of_groups(row, lower), lower, strict=True):
            band = upper or band * bool(own)
            is_twice = lower.count(own) > 1
            is_over = upper or is_twice or _reaches(band, own, is_heading)
            over = band if is_over else ""
            headings.append(_join(over, own, is_twice, is_heading))
            if upper and _WRAPPED.search(headings[-1]):
                band = ""
    return headings


def _reaches(band: str, own: str, is_heading: IsHeading) -> bool:
    """Total Incurred is no part of Medical, nor Recoveries of Incurred, nor Medical of Claim."""
    if not is_heading(own):
        return bool(_OF_AMOUNTS.search(band) or not _OF_AMOUNTS.search(own))
    return "total" not in own.lower() and not is_heading(band)


def _at_left_of_groups(upper: list[str], lower: list[str]) -> list[str]:
    """A word may be typed over the middle of its columns, which the others' headings then show."""
    grouped = [bool(own) and lower.count(own) > 1 for own in lower]
    over = [at for at, text in enumerate(upper) if text and grouped[at]]
    if len(over) < 2:
        return upper
    shift = over[0] - grouped.index(True)
    starts = [at - shift for at in over]
    is_centred = {lower[at] for at in starts} == {lower[starts[0]]} != {lower[over[0]]}
    if not is_centred or any(upper[at] for at in starts):
        return upper
    moved = dict.fromkeys(over, "") | {at - shift: upper[at] for at in over}
    return [moved.get(at, text) for at, text in enumerate(upper)]


def _join(upper: str, lower: str, is_twice: bool, is_heading: IsHeading) -> str:
    if not upper or not lower or upper == lower:
        return upper or lower
    whole = f"{upper} {lower}"
    if known := next(filter(is_heading, (whole, f"{lower} {upper}")), None):
        return known
    qualifies = is_twice or (_OF_AMOUNTS.search(upper) and len(upper.split()) <= _MOST_WORDS)
    if qualifies and _OF_AMOUNTS.search(lower) and not _is_caption(upper, lower):
        return whole
    return lower if is_heading(lower) else whole


def _is_caption(upper: str, lower: str) -> bool:
    """Such as Losses over Paid, or Loss information over Loss date, which add nothing."""
    adds_nothing = re.fullmatch(r"(?i)(total )?loss(es)?\b.*|totals?", upper)
    return bool(adds_nothing or re.search(r"(?i)\b(date|year|number)\b", lower))
