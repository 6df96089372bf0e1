"""A self-insured group's reserve study: a package for each topic, which `flow` puts in order."""

from lossrev.figures import Ledger
from lossrev.folder import Folder, FolderSettings
from lossrev.reserves.development.checks import guard_factors
from lossrev.reserves.flow import FLOW
from lossrev.reserves.report import Report, name_exhibits

Settings = FLOW.settings
TABLES = FLOW.tables


def compute(book: Ledger, folder: Folder, settings: FolderSettings) -> Report:
    results = FLOW.run(book, folder, settings)
    guard_factors(book, results.by_topic["development"].developer)
    return Report(results, name_exhibits(book, results))
