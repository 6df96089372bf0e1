"""The words that show a row to be a total or a remark, and not data.

Python and polars both run these patterns, so none may look around or refer back.
"""

_TOTAL = r"\b(sub ?)?totals?\b|^sum\b|^[\d,]+ (claims|records|rows)$"

TOTAL_THOUGH_DATED = r"(?i)^((grand|sub)[ _-]?)?totals?:?$"  # SUM may be a claim's number
TOTAL_ALONE = rf"{TOTAL_THOUGH_DATED}|^sum:?$"
TOTAL_IN_ANY_CELL = rf"(?i){_TOTAL}"
TOTAL_IN_A_KEY = rf"(?i){_TOTAL}|\bsum\b|^all( years)?$"  # elsewhere, a lump sum or all lines

# A footnote begins so, and has no number in a cell beside it.
FOOTNOTE = (
    r"(?i)^((notes?|sources?|prepared|printed|page|end of (the )?(report|file|data|table))\b"
    r"|\*|\(\w\) +[a-z]|# |```)"
)
NUMBER_ALONE = r"^[-$(\d,.%) ]+$"
WORDS = r"[^\W\d_]"  # any letter

REMARK_LEFT_OUT = "a row that holds only a remark is left out"
