"""Finding a folder's own narrative, and the files that only look like it."""

import re
from typing import NamedTuple

from lossrev.figures import Source
from lossrev.folder import Folder

_ANY_KIND = "memorandum.md.j2"
_LOOK_ALIKE = re.compile(
    r"(?!\.|~\$).*\.(j2|jinja2?)(\.txt)?|(memorandum|report)\.md(\.txt)?", re.I
)


class OwnTemplate(NamedTuple):
    file: str
    text: str


def find_template(folder: Folder, name: str) -> OwnTemplate | None:
    """The file of the kind's own `name`, or else of the name that serves every kind."""
    used = next(filter(folder.has, (name, _ANY_KIND)), "")
    for under in ("", "data/", "templates/"):
        for path in sorted((folder.path / under).glob("*")):
            if _LOOK_ALIKE.fullmatch(path.name) and path != folder.path / used:
                cause = f"this file is not used: the narrative's template is {used or name}"
                folder.problems.warn(Source(under + path.name), f"{cause}, beside filing.toml")
    return OwnTemplate(used, folder.text(used)) if used else None
