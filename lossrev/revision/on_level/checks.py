"""A change after the effective date must reach the new policies, and is seldom one of rates."""

from collections.abc import Mapping

from lossrev.exhibits import quote
from lossrev.figures import Figure, months_between
from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Scope


def guard(scope: Scope, on_level: Mapping[str, Levels]) -> None:
    for change in on_level["premium"].history.changes if "premium" in on_level else ():
        late = (
            f"{change.date.id} is after the effective date. It counts in the present level of "
            "premium for the share of the new policies that it reaches."
        )
        change.date.flag(change.date > scope.future.start, late, warns=True)
    for change in (change for own in on_level.values() for change in own.history.changes):
        flag_if_too_late(scope, change.date, renewals_only=change.in_force is None)


def flag_if_too_late(scope: Scope, date: Figure, *, renewals_only: bool = False) -> None:
    months = months_between(scope.future.start, date)
    reached = (
        scope.future.share(written=months) if renewals_only else scope.future.share(earned=months)
    )

    def text() -> str:
        return (
            f"{date.typed_at}: a change on {quote(date).text} is too late to reach any of the new "
            "policies, so it is unused."
        )

    date.flag(reached <= 0, text, warns=True)
