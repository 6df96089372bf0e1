"""Solved values. A workbook cannot search for one, so it holds the number and a live check."""

from lossrev.figures import Expr, Figure, Solved, round_half_up
from lossrev.figures.expressions import Cells
from lossrev.render.xlsx.tabs import Live, Tab, Verbatim, column_name

HOLDS, STALE = "Holds", "STALE"
ALL_HOLD = "Every solved value holds."
SOME_STALE = f"{STALE}: a solved value, and all that follows it, is out of date."
_EXTRA_PLACES = 2


class Check(Expr):
    """Whether a solved value's proof is still what it was when the value was solved."""

    __slots__ = ("proof",)

    def __init__(self, proof: Figure) -> None:
        self.args, self.proof = (), proof

    def excel(self, cells: Cells) -> str:
        places = self.proof.places + _EXTRA_PLACES
        was = round_half_up(self.proof.value, places + _EXTRA_PLACES)
        moved = f"ROUND({cells.address(self.proof)}{-was:+f},{places})"
        return f'IF(IFERROR({moved},1)=0,"{HOLDS}","{STALE}")'


def all_checks(tabs: list[Tab]) -> Live:
    counts = []
    for tab in tabs:
        rows = [check.row + 1 for check, _ in tab.checks]
        columns = [check.column for check, _ in tab.checks]
        area = f"{column_name(min(columns))}{min(rows)}:{column_name(max(columns))}{max(rows)}"
        counts.append(f'COUNTIF({tab.prefix}{area},"{STALE}")')
    return Live(Verbatim(f'IF({"+".join(counts)}=0,"{ALL_HOLD}","{SOME_STALE}")'), text=ALL_HOLD)


def explanation(figure: Figure, solved: Solved) -> str:
    return (
        f"{figure.label}: solved so that {solved.aim}. Here it is a constant. Its check reads "
        f"{STALE} once an edit or a switch moves “{solved.proof.label}”; then make the same "
        "change in the folder and build again."
    )
