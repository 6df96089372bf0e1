"""Class codes, whose leading zeros Excel drops when it saves a CSV file."""

import re
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress

from lossrev.exhibits.phrases import listed
from lossrev.figures import InputError
from lossrev.folder import Folder
from lossrev.folder.folder import SETTINGS
from lossrev.folder.pending import SELECTIONS
from lossrev.revision.classes.inputs import (
    CLASS_EXPERIENCE,
    CLASSES,
    LARGE_CLAIMS,
    LIMITED_CLASSES,
    SELF_RATED,
)
from lossrev.tables import Row, Table

_DIGITS = 4  # of a class code, unless most of the folder's have more
_MOST_NAMED = 8
_WITH_CODES = (LIMITED_CLASSES, CLASSES, CLASS_EXPERIENCE, SELF_RATED, LARGE_CLAIMS)


def restore_zeros(folder: Folder) -> None:
    """31 is 0031 in every table if any of them, or a figure's id, spells it so."""
    tables = [folder.table(layout, needed=False) for layout in _WITH_CODES]
    codes = [code for table in tables for code in _codes(table)]
    if not codes:
        return
    longest = {_bare(code): code for code in sorted([*codes, *_in_ids(folder)], key=len)}
    for table in tables:
        if len(table.layout.keys) == 1:  # a list of classes: two rows are two classes
            for number, rows in Counter(map(_bare, _codes(table))).items():
                if rows > 1:
                    longest.pop(number, None)
    for table in tables:
        table.respell("class", {code: longest.get(_bare(code), code) for code in _codes(table)})
    usual, _ = Counter(map(len, codes)).most_common(1)[0]
    _warn_of_short_codes(tables, max(_DIGITS, usual))


def _bare(code: str) -> str:
    return code.lstrip("0") or "0"


def _codes(table: Table) -> dict[str, Row]:
    """A row for each code that Excel would take for a number."""
    rows = {row.text("class"): row for row in reversed(table.rows)}
    return {code: row for code, row in rows.items() if code.isdecimal()}


def _in_ids(folder: Folder) -> list[str]:
    found = []
    for file in filter(folder.has, (SETTINGS, SELECTIONS, "errata.toml")):
        with suppress(InputError):  # whatever reads the file reports it
            text = re.sub(r"#.*", "", folder.text(file))
            found += re.findall(r"\bclasses\.(0\d+)\.", text)
    return found


def _warn_of_short_codes(tables: Iterable[Table], digits: int) -> None:
    told: set[str] = set()
    for table in tables:
        rows = _codes(table)
        short = [c for c in rows if len(c) < digits and c == _bare(c) and c not in told]
        if short:
            told.update(short)
            short.sort(key=lambda code: rows[code].source.line or 0)
            more = len(short) - _MOST_NAMED
            named = listed([*short[:_MOST_NAMED], *[f"{more} more"] * (more > 0)])
            table.problems.warn(
                rows[short[0]].at("class"),
                f"Excel may have dropped leading zeros from {named}. If {short[0]} is class "
                f"{short[0].zfill(digits)}, write it so, in a column formatted as text.",
            )
