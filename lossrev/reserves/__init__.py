"""A self-insured group's reserve study: a package for each topic, which `flow` puts in order."""

from itertools import count

from lossrev.figures import Ledger
from lossrev.folder import Folder, FolderSettings
from lossrev.folder.own_lines import enter_own_lines
from lossrev.reserves.development.checks import guard_factors
from lossrev.reserves.findings.inputs import ELEMENT
from lossrev.reserves.flow import FLOW
from lossrev.reserves.report import Report, name_exhibits

Settings = FLOW.settings
TABLES = FLOW.tables


def compute(book: Ledger, folder: Folder, settings: FolderSettings) -> Report:
    own_lines = enter_own_lines(book, folder, ELEMENT)
    results = FLOW.run(book, folder, settings, own_lines)
    guard_factors(book, results.by_topic["development"].developer)
    names = name_exhibits(book, results)
    own_lines.complete(book, map(str, count(1)))
    return Report(results, names)
