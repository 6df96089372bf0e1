"""Finding figures by words.

The page is given `standing` and the terms from here. templates/html/matching.js repeats the rest,
and tests/queries.py holds the two to the same answers.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from fnmatch import translate
from functools import cache, cached_property
from math import inf
from typing import NamedTuple

from lossrev.figures import Figure, Graph, matching
from lossrev.glossary.terms import Term, terms

FILLERS = ("the", "of", "for", "in", "to", "and", "by", "what", "is")
_YEAR = re.compile(r"\.((?:19|20)\d\d)\.")
# A year in two digits: PY06, AY '07, or 07 alone. The page uses this very pattern.
SHORT_YEAR = (
    r"(\b(?:[pacfu]y|(?:policy|accident|calendar|fund) year)[ '’-]*|(?<!\w)['\u2018’]"
    r"|(?<![\w.,/$–-])(?=0))(\d\d)(?![\d%]|[.,]\d)"
)
# What each part of a query costs, by where it is found. The cheapest figure comes first.
COSTS = {"listed": -200, "label": 100, "elsewhere": 200, "begun": 300, "unused": 150, "whole": -600}
COSTS["subject"] = 150  # "roofing", for that class's loss cost


@cache
def _singular(word: str) -> str:
    if len(word) <= 3:
        return word
    return re.sub(r"(?<=ss)es$|(?<!s)s$", "", re.sub(r"ies$", "y", word))


def plain_words(text: str) -> str:
    """Lower case and singular, with a space on each side of each word: " loss ratio 2006 "."""
    text = re.sub(SHORT_YEAR, lambda m: f"{m[1]} {20 if m[2] < '60' else 19}{m[2]}", text.lower())
    words = re.findall(r"[^\W\d_]+|\d+", re.sub(r"['’]s\b", "", text))
    return " " + "".join(f"{_singular(word)} " for word in words if word not in FILLERS)


@cache
def _by_name() -> dict[str, list[Term]]:
    found: dict[str, list[Term]] = {}
    for term in terms():
        for name in dict.fromkeys(map(plain_words, [term.name, *term.also])):
            found.setdefault(name, []).append(term)
    return found


def meanings(query: str) -> list[Term]:
    """The terms that a whole query names. "SIF" names two."""
    return _by_name().get(plain_words(query), [])


class _Part(NamedTuple):
    """A word of a query, or a run of words that is a term's name."""

    words: Sequence[str]
    is_term: bool
    names: Sequence[str]
    patterns: Sequence[re.Pattern[str]]

    def cost(self, id: str, label: str, text: str, named: str, *, alone: bool) -> float:
        for at, pattern in enumerate(self.patterns):
            if pattern.match(id):
                return COSTS["listed"] + at
        for place, where in (("label", label), ("elsewhere", text)):
            if any(name in where for name in self.names):
                return COSTS[place]
        text += named
        if self.is_term:  # "mod" is not the start of "model"
            apart = not alone and all(f" {word} " in text for word in self.words)
            return COSTS["begun"] if apart else inf
        return COSTS["begun"] if all(f" {word}" in text for word in self.words) else inf


def _parts(words: Sequence[str]) -> Iterator[_Part]:
    while words:
        runs = (words[:count] for count in range(len(words), 0, -1))
        run = next((run for run in runs if meanings(" ".join(run))), words[:1])
        named = meanings(" ".join(run))
        names = [plain_words(name) for term in named for name in (term.name, *term.also)]
        # "SIF" in a title need not be the fund that was asked for.
        names = [name for name in names if not meanings(name)[1:] or named[1:]]
        patterns = [re.compile(translate(id)) for term in named for id in term.ids]
        yield _Part(run, bool(named), names or [f" {run[0]} "], patterns)
        words = words[len(run) :]


def _latest_first(figure: Figure) -> int:
    year = _YEAR.search(figure.id)
    return -int(year[1]) if year else -9999


class Finder:
    """`filed` are the results beside the summary. `noted` names the errata that note a figure.

    `subjects` has the name of each class, group and the like, by its chief result. The name also
    finds the other figures whose ids begin as that one's does: classes.8810.
    """

    def __init__(
        self,
        graph: Graph,
        result: Figure,
        filed: Collection[Figure] = (),
        noted: Mapping[Figure, Sequence[str]] = {},
        subjects: Mapping[Figure, str] = {},
    ) -> None:
        self.subjects = subjects
        self.graph, self._result, self._filed, self._noted = graph, result, filed, noted

    @cached_property
    def used(self) -> dict[Figure, None]:
        """The results, then what they rest on, the nearest first."""
        found: dict[Figure, None] = {}
        summary = [self._result, *matching(self.graph.figures, "summary.*")]
        for level in (summary, [figure for figure in self.graph if figure in self._filed]):
            while fresh := dict.fromkeys(figure for figure in level if figure not in found):
                found |= dict.fromkeys([*self._totals(fresh), *sorted(fresh, key=_latest_first)])
                level = [operand for figure in fresh for operand in figure.operands]
        return found

    def _totals(self, figures: Collection[Figure]) -> Iterator[Figure]:
        """A column's total stands before its years, though nothing may use it."""
        for figure in figures:
            users = self.graph.users[figure]
            yield from (u for u in users if u.label == figure.label and ".total." in u.id)

    @cached_property
    def standing(self) -> list[Figure]:
        """Every figure, in the order that settles a tie. Of those only shown, totals lead.

        Of figures that differ only by year, the latest leads, wherever the others are used.
        """
        shown = [figure for figure in self.graph if figure not in self.used]
        shown.sort(key=lambda figure: (".total." not in figure.id, _latest_first(figure)))
        places = [_YEAR.sub(".*.", figure.id, count=1) for figure in (*self.used, *shown)]
        columns: dict[str, list[Figure]] = {}
        for figure in sorted(self.graph, key=_latest_first, reverse=True):
            columns.setdefault(_YEAR.sub(".*.", figure.id, count=1), []).append(figure)
        return [columns[place].pop() for place in places]

    def other_names(self, figure: Figure) -> str:
        """Those of the selections and errata that concern it."""
        departures = (override.departure for override in figure.overrides)
        names = [f"{each.name} {each.title}" for each in departures]
        return " ".join([*names, *self._noted.get(figure, ())])

    def find(self, query: str) -> list[Figure]:
        """The figures that fit every word, the best first."""
        whole, is_term = plain_words(query), bool(meanings(query))
        parts = list(_parts(whole.split()))
        known, costs = cache(plain_words), {}
        about = {chief.id.rpartition(".")[0]: name for chief, name in self.subjects.items()}
        for figure in self.standing if parts else ():
            label = known(figure.label)
            named = known(self.other_names(figure))
            pieces = figure.id.split(".")
            rest = (*figure.context, *pieces, about.get(".".join(pieces[:2]), ""))
            text = label + "".join(known(words)[1:] for words in rest)
            each = [part.cost(figure.id, label, text, named, alone=is_term) for part in parts]
            if inf not in each:
                unused = figure not in self.used and min(each) > 0  # the glossary knows better
                exact = (label == whole and not is_term) or ("_" in query and whole in named)
                costs[figure] = sum(each) + COSTS["unused"] * unused + COSTS["whole"] * exact
                subject = known(self.subjects.get(figure, ""))
                if all(any(name in subject for name in part.names) for part in parts):
                    very = COSTS["whole"] * (subject == whole and not is_term)
                    costs[figure] = min(costs[figure], COSTS["subject"] * len(parts) + very)
        return sorted(costs, key=costs.__getitem__)
