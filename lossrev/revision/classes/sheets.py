"""The results by group, and then by class."""

from lossrev.exhibits import Exhibit
from lossrev.revision.classes import class_sheets, group_sheets
from lossrev.revision.classes.calculation import Classes
from lossrev.revision.scope.calculation import Scope


def exhibits(scope: Scope, classes: Classes) -> list[Exhibit]:
    return [*group_sheets.exhibits(scope, classes), *class_sheets.exhibits(scope, classes)]
