"""The loss cost revision: a package for each topic, which `flow` puts in order."""

from itertools import count

from lossrev.figures import Ledger
from lossrev.folder import Folder, FolderSettings
from lossrev.folder.own_lines import enter_own_lines
from lossrev.folder.stating import cite_stated
from lossrev.revision.flow import FLOW
from lossrev.revision.result import Revision, warn_of_unused_names
from lossrev.revision.summary.inputs import ELEMENT

Settings = FLOW.settings
TABLES = FLOW.tables


def compute(book: Ledger, folder: Folder, settings: FolderSettings) -> Revision:
    own_lines = enter_own_lines(book, folder, ELEMENT)
    revision = Revision(FLOW.run(book, folder, settings, own_lines))
    own_lines.complete(book, (letter * n for n in count(1) for letter in "NOPQRSTUVWXYZ"))
    cite_stated(book, revision.scope.settings)
    warn_of_unused_names(book, revision.scope.settings)
    return revision
