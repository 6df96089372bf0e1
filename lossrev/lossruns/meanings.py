"""What the words in a cell mean: a claim's status, a row's type, or the part of a claim."""

import re

from lossrev.lossruns.headings import amount_of
from lossrev.lossruns.rules import MEANINGS, Rules
from lossrev.tables.labels import NO_TOTAL, TOTAL_IN_ANY_CELL
from lossrev.tables.spellings import brief, heading_key

_OPEN = r"(re)?open(ed)?|opn|reop|active"
_CLOSED = r"(re)?closed|clsd|cwo?p|cnp"
_STATUSES = {
    "open": rf"o|op|r|ro|re|pending|{_OPEN}",
    "closed": rf"c|cls?|(re)?close|f|final(i[sz]ed)?|rc|{_CLOSED}|closed(?!(re)?open(ed)?$).*"
    r"|reopen(ed)?(and|then)?(re)?closed",
    "incident": r"i|io|inc(ident)?(only|report)?|(record|report|notice|info(rmation)?)only",
}
_INITIALS = {"I": "part", "M": "part", "E": "part", "T": "total"}


class Meanings:
    """Each method gives "" for words that it does not know. What --means says comes first."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._given = {heading_key(text): each for text, each in rules.means.items()}
        self._used: set[tuple[str, str]] = set()

    def told(self, text: str, column: str) -> str:
        for meaning in self._given.get(heading_key(text), ()):
            if meaning in MEANINGS[column]:
                self._used.add((heading_key(text), meaning))
                return meaning
        return ""

    def status(self, text: str) -> str:
        """Open, closed or incident, with a qualifier or without: Open - Litigated."""
        if told := self.told(text, "status"):
            return told
        for status, spellings in _STATUSES.items():
            if re.fullmatch(spellings, heading_key(text)):
                return status
        words = re.findall(r"[a-z]+", re.sub(r"\bre[- ]", "re", text.lower()))
        found = [
            status
            for status, spellings in (("open", _OPEN), ("closed", _CLOSED))
            if any(re.fullmatch(spellings, word) for word in words)
        ]
        is_doubtful = {"not", "never", "pending", "be"} & set(words[:2]) and found == ["closed"]
        return found[0] if len(found) == 1 and words[0] != "not" and not is_doubtful else ""

    def type(self, text: str) -> str:
        """A measure. That of Reserve decrease has a minus, as its amount may have none."""
        said, measure = amount_of(text), self.told(text, "type").replace("reserve", "case_reserve")
        if not measure and said and said.measure and "net" not in said.basis:
            measure = "-" * ("decrease" in text.lower()) + said.measure
        if "case_reserve" in measure and self.told("reserve", "type") == "incurred":
            return measure.replace("case_reserve", "incurred")  # which holds for every reserve
        return measure

    def part(self, text: str) -> str:
        """Part, or total for the line that adds up a claim's others."""
        if told := self.told(text, "part"):
            return told
        if text.upper() in _INITIALS:
            return _INITIALS[text.upper()]
        said = amount_of(text)
        if said and said.part and not said.measure:
            return "subtotal" if said.basis else "part"
        return (
            "total" if re.search(TOTAL_IN_ANY_CELL, text) and not re.search(NO_TOTAL, text) else ""
        )

    def unused(self) -> list[str]:
        return [
            f"--means {text}={meaning}: no row has such a word, so this changes nothing"
            for text, each in self._rules.means.items()
            for meaning in each
            if (heading_key(text), meaning) not in self._used
        ]


def advice(text: str, column: str) -> str:
    *first, last = MEANINGS[column]
    return f'pass --means "{brief(text)}=MEANING", where MEANING is {", ".join(first)} or {last}'
