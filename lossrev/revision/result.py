"""A computed revision, as the commands and the memorandum take it."""

from collections.abc import Callable, Mapping
from inspect import signature
from itertools import chain
from typing import TYPE_CHECKING

from lossrev.exhibits import Exhibit, Headline, long_date, merged, quote
from lossrev.figures import Figure, Graph, Ledger, record, unknown
from lossrev.folder.description import Description, Outline, Relations
from lossrev.folder.topics import Results
from lossrev.revision.classes.inputs import RATINGS
from lossrev.revision.outline import outline, shares
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import Settings
from lossrev.revision.summary.calculation import Summary

if TYPE_CHECKING:
    from lossrev.folder.draft import Draft

_IN_TEMPLATES = {
    "levels": "on_level",
    "experiences": "experience",
    "loss_elimination": "deductibles",
}


class Revision:
    """Each topic's result is an attribute, which is None if the folder lacks the topic."""

    template = "memorandum.md.j2"
    narrative_title = "Explanatory memorandum"
    scope: Scope
    summary: Summary

    def __init__(self, results: Results) -> None:
        self._results = results
        vars(self).update(results.by_topic)
        vars(self).update({name: results.by_topic[topic] for name, topic in _IN_TEMPLATES.items()})

    @property
    def paragraphs(self) -> str:
        return self._results.flow.paragraphs()

    def filed(self) -> set[Figure]:
        return self._results.filed()

    def left_behind(self, graph: Graph) -> Callable[[Figure], list[str]]:
        return lambda figure: []  # the classes, which follow the change, have a check of their own

    def cover(self) -> list[tuple[str, str]]:
        return [
            ("Effective", quote(self.scope.future.start).text),
            ("Data valued", long_date(self.scope.settings.valuation.day)),
        ]

    def headline(self) -> Headline:
        from lossrev.revision.summary.sheets import headline  # only some commands need pages

        return headline(self.scope, self.summary)

    def exhibits(self) -> list[Exhibit]:
        parts = chain.from_iterable(self._results.each("sheets"))
        # A before AA, and both before Appendix A.
        return sorted(merged(parts), key=lambda exhibit: (len(exhibit.name), exhibit.name))

    def description(self) -> Description:
        return _Described(self._results)

    def roll(self, draft: "Draft", figures: Mapping[str, Figure]) -> None:
        from lossrev.folder.rolling import roll  # only `new` needs to edit TOML

        roll(draft, self._results, figures)


@record
class _Described:
    results: Results

    def relations(self) -> Relations:
        found = Relations()
        list(self.results.each("checks", found=found))
        return found

    def shares(self) -> list[list[Figure]]:
        return shares(self.results.by_topic["experience"])

    def outline(self) -> Outline:
        taken = signature(outline).parameters
        return outline(**{topic: self.results.by_topic[topic] for topic in taken})


def warn_of_unused_names(book: Ledger, settings: Settings) -> None:
    if settings.names:
        known = {*".".join(book.figures).split("."), *settings.pools, *RATINGS}
        for key in (key for key in settings.names if key not in known):
            cause = f"this is unused: {unknown('name', key, sorted(known))}"
            book.problems.warn(settings.as_written["names"].at(key), cause)
