"""What the words above a table, or at the start of a row, say that it holds."""

import re
from collections.abc import Iterable

from lossrev.tables.labels import FOOTNOTE, TOTAL_IN_A_KEY
from lossrev.tables.spellings import in_words

RATIOS = "ratios"

_NUMBER = re.compile(r"""[-+−($ '="]*[.,]?\d[\d.,' \xa0]*([eE][-+]?\d+)?[-)%$ "]*""")
_PRIOR = re.compile(
    r"(?i)(\d+\. *)?((all )?prior( years?| periods?| to .*)?"
    r"|.*\d *(&|and|\+) *(prior|earlier|before)|(pre[- ]?|before |< *=? *|≤ *)\d{4}.{,6})\W*"
)
_OF_RATIOS = (
    r"\b(ratios?|factors?|links?|[lc]dfs?|ata|age.to.(age|ult\w*)|averages?|avg|severit\w+"
    r"|percent\w*)\b|%"
)
_SUMMARY = re.compile(
    rf"(?i){_OF_RATIOS}|\b(mean|median|weighted|wtd|simple|volume|select\w*|latest|last \d|tail"
    r"|cumulative|to ult\w*|ultimate|industry|benchmark|min\w*|max\w*|high\w*|low\w*|std\w*"
    r"|check|diagonal|excl?\w*|ex|ibnr|reserves?|prior (study|review|analysis))\b"
)
_CAPTION = re.compile(
    r"(?i)((in|of|at|as|accident|policy|fund|fiscal|origin|loss|years?|months?|ages?|dev\w*"
    r"|maturity|e?valuation|dates?|periods?|lag|quarters?|column|row|labels|cont\w*"
    r"|which (losses|premiums) were.*)\b|\W)*"
)
# The first that fits. Each is a column of a study's triangles, or else what none of them is.
_KINDS = {
    RATIOS: rf"{_OF_RATIOS}|paid( loss\w*)? *(to|/) *(incurred|reported)|\bper\b",
    "closed_count": r"\bclosed\b",
    "open_count": r"\bopen\b",
    "reported_count": r"\bcounts?\b|\b(number|no\.?|#) of\b",
    "ultimate": r"\b(ultimates?|projected|completed|ibnr|not (yet )?reported)\b",
    "incurred": r"\bpaid( loss\w*)? *(\+|plus|and|&) *case\b",
    "": r"\bpaid\b.*\b(incurred|reported)\b(?! at)|\b(incurred|reported)\b.*\bpaid\b",
    "paid": r"\b(paid|payments?)\b",
    "incurred ": r"\b(incurred|reported)\b",
    "case": r"\b(case|outstanding|reserves?)\b",
    "recoveries": r"^\W*(cumulative )?recover",
}


def is_number(text: str) -> bool:
    """By its look alone."""
    return bool(_NUMBER.fullmatch(text))


def is_total(label: str) -> bool:
    return bool(re.search(TOTAL_IN_A_KEY, label))


def is_prior(label: str) -> bool:
    """The row of all the origins before the first that is shown alone."""
    return bool(_PRIOR.fullmatch(label))


def is_summary(label: str) -> bool:
    """A row worked out from those above it, such as an average or a selection."""
    return bool(_SUMMARY.search(label))


def is_band(row: Iterable[str]) -> bool:
    """A label and its value, as in Policy year: 2021."""
    filled = list(filter(None, row))
    return len(filled) == 2 and filled[0].endswith(":")


def is_title(text: str) -> bool:
    """And no mere caption, such as Months of development, or footer."""
    return not (_CAPTION.fullmatch(text) or re.match(FOOTNOTE, text))


def words_of(text: str) -> list[str]:
    return in_words(text).split()


def kind_of(titles: Iterable[str]) -> str:
    """By the nearest title that says. One that names both paid and incurred says nothing."""
    for title in titles:
        text = title.replace("_", " ").lower()
        if kind := next((k for k, pattern in _KINDS.items() if re.search(pattern, text)), ""):
            return kind.strip()
    return ""


def without_numbers(title: str) -> str:
    """What a title has in common with itself on a later page, or over the next year."""
    return " ".join(w for w in words_of(title) if w.isalpha() and not w.startswith("cont"))
