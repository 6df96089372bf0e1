"""What is reported cannot follow a change."""

from lossrev.revision.construction.calculation import Construction
from lossrev.revision.scope.reported import any_overridden


def guard(construction: Construction) -> None:
    stopped = "The statewide payroll above the cap is reported, so it does not follow the cap."
    construction.statewide.indicated.flag(any_overridden([construction.cap]), stopped, warns=True)
