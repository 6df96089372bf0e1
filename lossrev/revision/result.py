"""A computed revision, as the commands and the memorandum take it."""

from collections.abc import Callable
from dataclasses import replace
from inspect import signature
from itertools import chain

from lossrev.exhibits import Exhibit, Headline, Paragraph, long_date, merged, quote
from lossrev.exhibits.own_lines import own_exhibit
from lossrev.figures import Figure, Graph, Ledger, matching, record, unknown
from lossrev.folder.calculated import Calculated
from lossrev.folder.description import Description, Outline
from lossrev.folder.topics import Results
from lossrev.revision.classes.inputs import RATINGS
from lossrev.revision.outline import outline, shares
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.inputs import Settings
from lossrev.revision.summary.calculation import Summary

_IN_TEMPLATES = {
    "levels": "on_level",
    "experiences": "experience",
    "loss_elimination": "deductibles",
}


class Revision(Calculated):
    """Each topic's result is an attribute, which is None if the folder lacks the topic."""

    template = "memorandum.md.j2"
    narrative_title = "Explanatory memorandum"
    scope: Scope
    summary: Summary

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        vars(self).update(results.by_topic)
        vars(self).update({name: results.by_topic[topic] for name, topic in _IN_TEMPLATES.items()})

    def left_behind(self, graph: Graph) -> Callable[[Figure], list[str]]:
        return lambda figure: []  # the classes, which follow the change, have a check of their own

    def subjects(self) -> dict[Figure, str]:
        results, figures = self._results.by_topic, self._results.figures
        groups = results["classes"].groups.values() if results["classes"] else ()
        costs = [cost for group in groups if group.balance for cost in group.balance.classes]
        changes = [w.change for w in results["benefits"].changes] if results["benefits"] else []
        ratios = matching(figures["experience"], "experience.*_year.*.indemnity.ratio")
        return {
            **{ratio: ratio.context[1] for ratio in ratios if ".pool." not in ratio.id},
            **{group.outcome.change: group.outcome.change.context[0] for group in groups},
            **{cost.proposed: cost.description for cost in costs},
            **{each.effect: f"Benefit change {each.date.shown[-4:]}" for each in changes},
        }

    def cover(self) -> list[tuple[str, str]]:
        return [
            ("Effective", quote(self.scope.future.start).text),
            ("Data valued", long_date(self.scope.settings.valuation.day)),
        ]

    def headline(self) -> Headline:
        from lossrev.revision.summary.sheets import headline  # only some commands need pages

        return headline(self.scope, self.summary)

    def exhibits(self) -> list[Exhibit]:
        own = (own_exhibit(each, self.own_lines.element.meaning) for each in self.own_lines.groups)
        parts = chain(*self._results.each("sheets"), own)
        noted = (
            _with_note(each, self.scope.settings.notes.get(each.name)) for each in merged(parts)
        )
        # A before AA, and both before Appendix A.
        return sorted(noted, key=lambda exhibit: (len(exhibit.name), exhibit.name))

    def description(self) -> Description:
        return _Described(self._results)


def _with_note(exhibit: Exhibit, note: str | None) -> Exhibit:
    if not note:
        return exhibit
    first, *others = exhibit.sheets
    first = replace(first, blocks=[Paragraph(note), *first.blocks])
    return replace(exhibit, sheets=[first, *others])


@record
class _Described:
    results: Results

    def shares(self) -> list[list[Figure]]:
        return shares(self.results.by_topic["experience"])

    def outline(self) -> Outline:
        taken = signature(outline).parameters
        return outline(**{topic: self.results.by_topic[topic] for topic in taken})


def warn_of_unused_names(book: Ledger, settings: Settings) -> None:
    if settings.notes:
        exhibits = {figure.exhibit for figure in book.figures.values()} - {""}
        for name in (name for name in settings.notes if name not in exhibits):
            cause = f"this is unused: {unknown('exhibit', name, sorted(exhibits))}"
            book.problems.warn(settings.as_written["notes"].at(name), cause)
    if settings.names:
        known = {*".".join(book.figures).split("."), *settings.pools, *RATINGS}
        for key in (key for key in settings.names if key not in known):
            cause = f"this is unused: {unknown('name', key, sorted(known))}"
            book.problems.warn(settings.as_written["names"].at(key), cause)
