"""What a recomputed publication's folder says of its source, which is not true of the next year."""

import re
from typing import Any

_SOURCE = r"\b(scan(s|ned)?|(mis|un)?print(s|ed)?|publi(shed|cation)|transcri\w+|errat(a|um))\b"
_IN_A_REASON = re.compile(_SOURCE, re.IGNORECASE)
_IN_A_COMMENT = re.compile(rf"{_SOURCE}|\bthe study\b", re.IGNORECASE)
# Strings are matched too, so that a # within one is not taken for a comment.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:\\[\s\S]|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"'
    r"|'''[\s\S]*?'{3,5}|'[^']*'"
    r"|(?P<comment>^(?:[ \t]*#.*\n)+|[ \t]*#.*)",
    re.MULTILINE,
)


def without_source_comments(toml: str) -> str:
    def kept(found: re.Match[str]) -> str:
        return "" if _IN_A_COMMENT.search(found["comment"] or "") else found[0]

    return _STRING_OR_COMMENT.sub(kept, toml).lstrip("\n")


def trim_reasons(item: Any) -> None:
    """Take the sentences on the source out of every `reason` in a TOML table or list."""
    if isinstance(item, dict):
        if isinstance(reason := item.get("reason"), str) and _IN_A_REASON.search(reason):
            sentences = re.split(r"(?<=[.?!])\s+", reason)
            kept = " ".join(each for each in sentences if not _IN_A_REASON.search(each))
            item["reason"] = kept or "The same choice as last year."
        item = list(item.values())
    for each in item if isinstance(item, list) else ():
        trim_reasons(each)
