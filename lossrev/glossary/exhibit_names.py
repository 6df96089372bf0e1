"""An exhibit's name as people type it. templates/html/passages.js does the same for the page."""

import re
from collections.abc import Sequence

from lossrev.glossary.finder import meanings

KINDS = {
    **dict.fromkeys(["ex", "exh", "exhibit"], "exhibit"),
    **dict.fromkeys(["app", "appx", "appendix"], "appendix"),
    **dict.fromkeys(["tbl", "table"], "table"),
}
_NAME = rf"(?:({'|'.join(KINDS)})(?: |(?=\d)))?([a-z]{{1,2}}|\d+[a-z]?)(?: (?:sheet|page|p) ?\d+)?"


def named_exhibit(query: str, names: Sequence[str]) -> str | None:
    """Which of the names "Exh. F", "app d" or "BB" is: "" if none, and None for other words."""
    typed = re.fullmatch(_NAME, re.sub(r"[\s.,-]+", " ", query.lower()).strip())
    if not typed:
        return None
    word, mark = typed.groups()
    if not word:
        sure = mark.isalpha() and not meanings(query)
        return next((name for name in names if sure and name.lower() == mark), None)
    exact = {f"{KINDS[word]} {mark}", mark if KINDS[word] == "exhibit" else ""}
    # A study's tables may be asked for as exhibits.
    alike = [name for name in names if name.lower().split()[-1] == mark and not mark.isalpha()]
    return next(iter([name for name in names if name.lower() in exact] or alike), "")
