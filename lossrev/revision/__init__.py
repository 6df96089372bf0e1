"""The loss cost revision: a package for each topic, which `flow` puts in order."""

from lossrev.figures import Ledger
from lossrev.folder import Folder, FolderSettings
from lossrev.revision.flow import FLOW
from lossrev.revision.result import Revision, warn_of_unused_names

Settings = FLOW.settings
TABLES = FLOW.tables


def compute(book: Ledger, folder: Folder, settings: FolderSettings) -> Revision:
    revision = Revision(FLOW.run(book, folder, settings))
    warn_of_unused_names(book, revision.scope.settings)
    return revision
