"""Typst, kept to its own fonts, and how much room text takes in them."""

import functools
import json
import re
from typing import Any, NamedTuple, TypeAlias

import typst

from lossrev.bundled import TEMPLATES

Data: TypeAlias = dict[str, Any]

_FRAME = TEMPLATES / "pdf"
_LETTERS = "".join(map(chr, [*range(0x20, 0x7F), *range(0xAE, 0x100)])) + "–—‘’“”†‡•…−≤≥"  # noqa: RUF001
_UNKNOWN = 1.1  # wider than any letter is likely to be
_KERNING = 1.01  # a few pairs of letters stand further apart than their widths
_A_FEW_LINES = 0.2  # of a page: they are drawn back by smaller type
_BREAK = "\N{ZERO WIDTH SPACE}"


class Area(NamedTuple):
    """The room inside a page's margins, in points."""

    width: float
    height: float


def typeset(document: Data) -> bytes:
    if document.get("narrative") and _last_page_used(document) < _A_FEW_LINES:
        document = document | {"narrative-size": document["narrative-size"] - 0.5}
    text = _as_json(document)
    # Tags would add half to the time, and 150 bytes for each cell.
    pdf = _compiler(document["frame"], document=text).compile(format="pdf", pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def _last_page_used(document: Data) -> float:
    """The narrative is set alone first, since only Typst can tell where its charts fall."""
    alone = _compiler("filing.typ", document=_as_json(document | {"runs": [], "alone": True}))
    return float(alone.query("<last-page>", "value", one=True))


def _as_json(document: Data) -> str:
    text = json.dumps(document, ensure_ascii=False, separators=(",", ":"))
    return text.encode(errors="replace").decode()  # a command line can hold what is not Unicode


def _compiler(name: str, **inputs: str) -> typst.Compiler:
    return typst.Compiler(_FRAME / name, _FRAME, ignore_system_fonts=True, sys_inputs=inputs)


class Face(dict[str, float]):
    """The width of each letter. Every length here is in ems."""

    def __missing__(self, letter: str) -> float:
        return 0 if letter == _BREAK else _UNKNOWN

    def advance(self, text: str) -> float:
        return sum(map(self.__getitem__, text))

    def width(self, text: str) -> float:
        return self.advance(text) * _KERNING

    def widest_word(self, text: str) -> float:
        return max(map(self.width, text.split()), default=0)

    def lines(self, text: str, room: float) -> int:
        """How many lines the text takes, at most."""
        count = 0
        for paragraph in text.splitlines() or [""]:
            count, used = count + 1, 0.0
            for word in re.findall(f"[^ {_BREAK}]+ *| +", paragraph):
                if used and used + self.width(word.rstrip()) > room:
                    count, used = count + 1, 0
                used += self.width(word)
        return count

    def breakable(self, text: str, room: float) -> str:
        """With places to break in any word that is too long for a line, such as an id."""
        if self.width(text) <= room:
            return text

        def broken(word: re.Match[str]) -> str:
            if self.width(word[0]) <= room:
                return word[0]
            parts = re.findall(r"[^._/\\]+[._/\\]?|.", word[0])
            return _BREAK.join(p if self.width(p) <= room else _BREAK.join(p) for p in parts)

        return re.sub(r"[^ \n]+", broken, text)

    def shortened(self, text: str, room: float) -> str:
        text = " ".join(text.split())
        if self.width(text) <= room:
            return text
        used = self["…"]
        for count, letter in enumerate(text):
            used += self.width(letter)
            if used > room:
                return text[:count].rstrip() + "…"
        return text


@functools.cache
def faces() -> tuple[Face, Face]:
    """Plain and strong."""
    widths = _compiler("widths.typ", letters=_LETTERS).query("<widths>", "value", one=True)
    plain, strong = (Face(zip(_LETTERS, each, strict=True)) for each in json.loads(widths))
    return plain, strong
