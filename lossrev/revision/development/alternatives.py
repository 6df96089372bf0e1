"""What the review prices beside the selected links: other averages, and links left out."""

from collections.abc import Iterator
from dataclasses import replace

from lossrev.exhibits import ordinal
from lossrev.figures import Expr, Figure
from lossrev.folder.description import Approach
from lossrev.revision.development.calculation import Pattern, Patterns, in_use
from lossrev.revision.development.links import links_in
from lossrev.revision.scope.calculation import Scope


def approaches(scope: Scope, development: Patterns) -> Iterator[Approach]:
    for pattern in development.values():
        key, settings = pattern.key, pattern.settings
        if not (averaged := _averaged(pattern)):
            continue
        name = f"{scope.name(key.segment)}, {key.basis} year {key.amounts}"
        others = {
            way.label: {link: row.links[report] for report, link in averaged.items()}
            for way, row in pattern.rows.items()
            if any(in_use(settings, report) != way for report in averaged)
        }
        reason = settings.standing_reason
        first = next(iter(averaged.values()))
        yield Approach(f"Link ratios: {name}", pattern.method(scope), reason, first, others)
        for each in (each for each in settings.exclude if each.report in averaged):
            subject = f"The {each.year} link from the {ordinal(each.report)} report: {name}"
            if counted := _counted_again(pattern, each.report, each.year):  # else it is lost
                yield Approach(subject, "Left out", each.reason, averaged[each.report], counted)


def _averaged(pattern: Pattern) -> dict[int, Figure]:
    """The selected links that are an average of the pattern's own, by report."""
    own = {link for row in pattern.rows.values() for link in row.links.values()}
    return {report: link for report, link in pattern.selected.items() if link.formula in own}


def _counted_again(pattern: Pattern, report: int, year: int) -> dict[str, dict[Figure, Expr]]:
    pairs, way = dict(pattern.steps[report]), in_use(pattern.settings, report)
    pair = pairs.get(year)
    if not (pair and pair.link and (not way.weighted or (pair.earlier and pair.later))):
        return {}
    pairs[year] = replace(pair, exclusion=None)
    return {"Counted": {pattern.rows[way].links[report]: way.of(links_in(pairs, way))}}
