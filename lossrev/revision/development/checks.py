"""Links should resemble their neighbours, and one amount given twice should agree."""

from collections.abc import Hashable
from decimal import Decimal
from itertools import pairwise

from lossrev.figures import Figure, Ledger
from lossrev.folder.description import Choice, Links, Neighbours, Point, Relations, Twins
from lossrev.revision.development.alternatives import approaches
from lossrev.revision.development.calculation import Pattern, Patterns
from lossrev.revision.development.inputs import Settings
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.leeway import LINK

_SAME_AMOUNT = 1.02
_TAIL_LOAD = 1.05
_SLIGHT = Decimal("0.05")


def guard(book: Ledger, scope: Scope, development: Patterns, settings: Settings) -> None:
    for link in (link for pattern in development.values() for link in pattern.selected.values()):
        book.require(link > 0, link, "a selected link ratio must be above zero")
    in_use = {id(pattern.settings) for pattern in development.values()}
    why = (
        "indemnity and medical each have their own table"
        if scope.settings.split
        else "`split` is false"
    )
    for written in (each for segments in settings.values() for each in segments.values()):
        for own in filter(None, (getattr(written, key) for key in written.declared)):
            if id(own) not in in_use:
                book.problems.warn(own.source, f"this is unused: {why}")
    for pattern in development.values():
        if pattern.settings.to_ultimate:
            _flag_if_rising(list(pattern.to_ultimate.values()), "factors to ultimate")
        elif not pattern.steps:
            _flag_if_rising([link for link in pattern.selected.values() if link.stated], "links")


def _flag_if_rising(factors: list[Figure], what: str) -> None:
    """As they do when they are listed from the oldest year, or are shares of the ultimate."""
    if factors[1:]:
        first, last = factors[0], factors[-1]
        advice = "expected factors such as 1.25, listed from the first report on"
        text = f"{first.typed_at}: the {what} rise with age; {advice}."
        # Paid and case losses may fall a little at first, so a small rise towards 1 is no slip.
        is_odd = (last > 1 + _SLIGHT) + (first < 1 - 2 * _SLIGHT) > 0
        first.flag((last > first) * is_odd > 0, text, warns=True)


def relations(scope: Scope, development: Patterns, found: Relations) -> None:
    found.approaches += approaches(scope, development)
    amounts: dict[Figure, Hashable] = {}
    for pattern in development.values():
        steps = pattern.steps
        links = [
            {y: s.link.ratio for y, s in by_year.items() if s.link} for by_year in steps.values()
        ]
        found.links.append(Links(links, LINK))
        if not pattern.triangle:
            chained = [
                (step.later, following[year].earlier)
                for by_year, following in pairwise(steps.values())
                for year, step in by_year.items()
                if year in following
            ]
            pairs = [(later, earlier) for later, earlier in chained if later and earlier]
            found.twins.append(Twins(pairs, _SAME_AMOUNT, loose=True))
        for by_year in steps.values():
            for year, step in by_year.items():
                for amount in filter(None, (step.earlier, step.later)):
                    amounts[amount] = pattern.key, year
        rows = pattern.triangle.rows if pattern.triangle else {}
        for year, row in rows.items():  # the latest year is in no link
            amounts |= dict.fromkeys(row.values(), (pattern.key, year))
        _tail(pattern, amounts, found)
        found.choices += [
            Choice(
                f"Leaving out the link of {each.year} from report {each.report}",
                each.reason,
                each.source,
                factor,
            )
            for each in pattern.settings.exclude
            if (factor := pattern.factor_at(each.report))
        ]
    found.distinct.append(amounts)


def _tail(pattern: Pattern, amounts: dict[Figure, Hashable], found: Relations) -> None:
    if not pattern.tail_study:
        return
    windows = pattern.tail_study.windows
    years = [year for window in windows for year in window.years]
    for each in years:
        subject = pattern.key, each.year
        amounts |= dict.fromkeys((each.case, each.total, each.older_change), subject)
    loads = [Point(each.total, over=each.case) for each in years]
    found.neighbours.append(Neighbours(loads, _TAIL_LOAD, yearly=False))
    pairs = [
        (first.case, second.case)
        for window, following in pairwise(windows)
        for first in window.years
        for second in following.years
        if first.year == second.year
    ]
    found.twins.append(Twins(pairs, _SAME_AMOUNT))
