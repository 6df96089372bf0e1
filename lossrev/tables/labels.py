"""The words that show a row to be a total or a remark, and not data.

Python and polars both run these patterns, so none may look around or refer back.
"""

_TOTAL = r"\b(sub ?)?totals?\b|^sum\b|^[\d,]+ (claims|records|rows)$"

TOTAL_THOUGH_DATED = r"(?i)^((grand|sub)[ _-]?)?totals?:?$"  # SUM may be a claim's number
TOTAL_ALONE = rf"{TOTAL_THOUGH_DATED}|^sum:?$"
TOTAL_IN_ANY_CELL = rf"(?i){_TOTAL}"
TOTAL_IN_A_KEY = rf"(?i){_TOTAL}|\bsum\b|^all( years)?$"  # elsewhere, a lump sum or all lines
# A key that is a total's though a date stands beside it, as TOTAL-17 is not.
TOTAL_AMONG_WORDS = r"(?i)(^|\s)((grand|sub)[_-]?)?totals?:?(\s|$)"
TOTAL_AS_A_LABEL = (
    r"(?i)^((grand|sub)[ _-]?)?totals?( for\b| \d|:)|totals?:?$"  # not Total Care Inc
)
NO_TOTAL = r"(?i)\b(temp|perm)\w*\.? total"  # but a kind of disability
PAGE_TOTAL = r"(?i)\bpage\b|forward"

# What opens a group of rows, and may have the group's dates beside it.
BAND = r"(?i):$|\b(policy|period|year|term|location|valued|valuation|as of|date)\b"
# Figures about the rows that are not their sum.
AVERAGE = r"(?i)\b(average|avg|mean|median|maximum|minimum|largest|percent(age)?)\b|%"
ASIDE = rf"{AVERAGE}|\bcount\b|(\bnumber|\bno\.?|#) of\b|^\D*\b(claims|records):?$|^page:?$"

# A footnote begins so, and has no number in a cell beside it.
FOOTNOTE = (
    r"(?i)^((notes?|sources?|prepared|printed|page|end of (the )?(report|file|data|table))\b"
    r"|\*|\(\w\) +[a-z]|# |```)"
)
NUMBER_ALONE = r"^[-$(\d,.%) ]+$"
WORDS = r"[^\W\d_]"  # any letter

REMARK_LEFT_OUT = "a row that holds only a remark is left out"
