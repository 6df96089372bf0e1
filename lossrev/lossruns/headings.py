"""The headings that a loss run's columns go by, and what the words of an amount's heading say."""

import re
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from lossrev.tables.spellings import heading_key

MONEY = ("paid", "incurred", "case_reserve", "recoveries")


def _each(*choices: str) -> list[str]:
    """Every heading made of one word from each choice. A _ stands for no word."""
    return [heading_key("".join(words)) for words in product(*map(str.split, choices))]


def _dates(events: str) -> list[str]:
    return [*_each(events, "date dt"), *_each("date dt", "_ of", events)]


# A column's own name is tried first, then these in order.
HEADED = {
    "claim": _each("claim clm", "number no id nbr num ref _") + _each("file", "number no nbr num"),
    "accident_date": [
        *_each("date_of_accident date_of_loss loss_date date_of_injury injury_date doi dol doa"),
        *_dates("accident acc loss injury inj occurrence incident event"),
    ],
    "accident_year": [*_each("accident acc loss injury", "year yr"), "ay"],
    "valuation_date": _each("evaluation_date as_of_date as_of valuation"),
    "transaction_date": _each("payment_date valuation_date"),
    "report_date": _each("date_reported reported_date"),
    "close_date": _each("date_closed closed_date"),
    "reopen_date": [],
    "status": ["claimstatus"],
    "amount": _each("transaction trans tran txn _", "amount amt"),
    "type": [],
    "part": [],
}
# These are less sure, so each is taken only if its cells fit it.
PERHAPS_HEADED = {
    "valuation_date": [*_dates("valuation val eval valued"), *_each("valued_as_of valued as_at")],
    "transaction_date": [
        *_dates("transaction trans tran txn posting posted post entry activity check paid pmt"),
        "date",
    ],
    "report_date": [*_dates("report reported rpt rptd"), "reported"],
    "close_date": [*_dates("close closed closing closure clsd"), "closed"],
    "reopen_date": [*_dates("reopen reopened"), "reopened"],
    "status": [*_each("_ claim clm current", "status stat sts", "_ code"), "openclosed", "oc"],
}

_WORDS = {
    ("measure", "paid"): "paid pd payment payments pmt pmts pymt pymts",
    ("measure", "incurred"): "incurred inc incd incur incrd reportedloss reportedlosses",
    ("measure", "case_reserve"): "reserve reserves reserved res rsv resv rsrv outstanding outstdg "
    "outst os out case unpaid remaining future",
    ("measure", "recoveries"): "recovery recoveries recovered recov rec",
    ("source", "subrogation"): "subrogation subro",
    ("source", "salvage"): "salvage",
    ("part", "indemnity"): "indemnity indemn indem ind comp compensation losttime wageloss",
    ("part", "medical"): "medical med",
    ("part", "loss"): "loss losses",
    ("part", "expense"): "expense expenses exp alae lae allocated dcc",
    ("part", "legal"): "legal lgl defense",
    ("part", "rehab"): "rehab rehabilitation voc vocational",
    ("part", "other"): "other oth misc",
    ("basis", "total"): "total totals tot ttl",
    ("basis", "gross"): "gross",
    ("basis", "net"): "net",
    ("span", "to date"): "todate itd ltd cumulative cum balance bal running ending "
    "inception sinceinception inceptiontodate lifetodate lifetime allyears",
    ("span", "change"): "change changes chg adjustment adj thisperiod period incremental "
    "transaction trans increase decrease initial",
    ("", ""): "amount amt amounts dollars usd sumof claim and in current curr",
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
# A share, a number such as Inc #, permanent disability, and words that say too little alone.
_NO_AMOUNT = re.compile(r"[%#\d]|^PD$|(?i:^(rec|out|future)$)")
# A form for every line of business has bodily injury and property damage beside ours.
_OF_OTHER_LINES = re.compile(r"(?i)(?<=ind|med|ity|cal) ?/ ?(bi|pd)\b|\b(bi|pd) ?/ ?(?=ind|med)")
_LONGEST_FIRST = sorted(_MEANINGS, key=len, reverse=True)


class Amount(NamedTuple):
    """Net Med Pd to Date has all four. What the words leave unsaid is empty."""

    measure: str
    part: frozenset[str]  # Legal Expense has two words
    basis: frozenset[str]  # total, gross, net
    span: str  # to date, or change


@lru_cache(maxsize=4096)
def amount_of(text: str) -> Amount | None:
    """None unless every word is known, in whatever order, and they name one measure at most."""
    text = _OF_OTHER_LINES.sub(" ", text)
    if _NO_AMOUNT.search(text.strip()) or not (words := _words(heading_key(text)[:60])):
        return None

    def said(kind: str) -> frozenset[str]:
        return frozenset(value for each, value in map(_MEANINGS.__getitem__, words) if each == kind)

    measures = said("measure") | ({"recoveries"} if said("source") else set())
    if {"paid", "case_reserve"} == measures and "+" in text:
        measures = frozenset({"incurred"})
    if measures == {"incurred", "case_reserve"} and "case" in words:
        measures = frozenset({"incurred"})
    part = said("part") | said("source")
    if part > {"loss", "expense"} or part == {"loss", "expense"}:  # Paid Loss and ALAE
        part = frozenset()
    part = part - {"loss"} or part
    if len(measures) > 1:
        return None
    return Amount(min(measures, default=""), part, said("basis"), min(said("span"), default=""))


@lru_cache(maxsize=4096)
def _words(key: str) -> tuple[str, ...] | None:
    """A heading's key has lost its spaces, so INDPAID is Ind Paid."""
    for word in filter(key.startswith, _LONGEST_FIRST):
        if word == key:
            return (word,)
        if rest := _words(key.removeprefix(word)):
            return (word, *rest)
    return None


def measure_of(text: str) -> str:
    return amount.measure if (amount := amount_of(text)) else ""
