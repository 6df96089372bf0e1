"""A change of rates after the effective date is seldom meant."""

from collections.abc import Mapping

from lossrev.revision.on_level.calculation import Levels
from lossrev.revision.scope.calculation import Scope


def guard(scope: Scope, on_level: Mapping[str, Levels]) -> None:
    for change in on_level["premium"].history.changes:
        late = (
            f"{change.date.id} is after the effective date. It counts in the present level of "
            "premium for the share of the new policies that it reaches."
        )
        change.date.flag(change.date > scope.future.start, late, warns=True)
