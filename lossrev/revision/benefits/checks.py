"""A benefit change must be in order, and counted once."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import pairwise

from lossrev.exhibits import quote
from lossrev.figures import Figure, Ledger, months_between, total
from lossrev.revision.benefits.calculation import BenefitChange, Benefits
from lossrev.revision.benefits.inputs import Settings
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.on_level.checks import flag_if_too_late
from lossrev.revision.scope.calculation import Scope
from lossrev.revision.scope.reported import any_overridden
from lossrev.revision.trend.calculation import Trend


def guard(
    book: Ledger,
    scope: Scope,
    settings: Settings,
    benefits: Benefits,
    on_level: Mapping[str, Levels],
    trend: Trend,
) -> None:
    changes = [each.change for each in benefits.changes]
    for before, after in pairwise(change.date for change in changes):
        cause = "benefit changes must be listed in order of date"
        book.require(before <= after, after - before, cause)
    _warn_of_unknown_terms(book, settings)
    for change in changes:
        date = change.date
        for measure in filter(change.may_move, on_level):
            history = on_level[measure].history.changes
            article = "an" if measure == "indemnity" else "a"
            twice = (
                f"{date.id} is also the date of {article} {measure} change in level_changes: "
                "if they are one change, it is counted twice."
            )
            date.flag(total(date.equals(past.date) for past in history) > 0, twice, warns=True)
        after_it = [
            period.exposure.share(earned=months_between(period.exposure.start, date))
            for period in scope.periods.values()
        ]
        date.flag(total(after_it) > 0, partial(_held_already, date), warns=True)
        flag_if_too_late(scope, date)
        if change.wage and trend.wages:
            _flag_odd_wage(change.wage, trend.wages.points[max(trend.wages.points)])
        if change.premium_effect:
            moved = any_overridden(_basis(change))
            change.premium_effect.flag(moved, "Reported for other benefits or wages than these.")


def _warn_of_unknown_terms(book: Ledger, settings: Settings) -> None:
    for at, written in enumerate(settings.changes):
        priced_later = any(each.priced for each in settings.changes[at:])
        if written.states_indemnity and priced_later and not written.has_terms:
            cause = (
                "a later change is priced from the weekly benefits that hold before this stated "
                "one. Write here the `rate`, `minimum` or `maximum` that it brings, or repeat one "
                "of them if it changes none"
            )
            book.problems.warn(written.at("date"), cause)


def _flag_odd_wage(wage: Figure, latest: Figure) -> None:
    def text() -> str:
        return (
            f"{wage.typed_at}: a weekly wage of {wage.shown} is far from the latest one, "
            f"{latest.shown} ({latest.typed_at})."
        )

    wage.flag((wage > 2 * latest) + (2 * wage < latest) > 0, text, warns=True)


def _basis(change: BenefitChange) -> Iterator[Figure | None]:
    yield from (change.wage, change.indemnity_share)
    yield from (each for each in (*change.by_measure.values(), change.effect) if each.stated)
    for each in change.injury_types.values():
        yield each.wage
        for terms in each.current.terms, each.proposed.terms:
            yield from filter(None, (terms.rate, terms.minimum, terms.maximum))


def _held_already(date: Figure) -> str:
    return (
        f"{date.typed_at}: the experience has accidents from after {quote(date).text}, so it holds "
        "this benefit change already, in whole or in part, and the change counts twice. A past "
        "change belongs in data/level_changes.csv."
    )
