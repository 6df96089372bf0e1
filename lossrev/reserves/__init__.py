"""A self-insured group's reserve study. `flow.py` shows the whole flow."""

from lossrev.figures import Ledger
from lossrev.folder import Folder
from lossrev.reserves.flow import study_reserves
from lossrev.reserves.report import Report
from lossrev.reserves.settings import Settings
from lossrev.reserves.tables import TABLES

__all__ = ["TABLES", "Settings", "compute"]


def compute(book: Ledger, folder: Folder, settings: Settings) -> Report:
    return Report(study_reserves(book, folder, settings))
