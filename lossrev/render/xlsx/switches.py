"""The cell that turns a selection, an erratum or a what-if on and off, as formulas read it."""

from collections.abc import Sequence
from decimal import Decimal

from lossrev.figures import Expr
from lossrev.figures.expressions import ONE, Cells, Values, Wording

ON, OFF = "On", "Off"
ALL_ON = "Every switch is on, as built."


class Switch(Expr):
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.args, self.name = (), name

    def compute(self, value: Values) -> Decimal:
        return ONE

    def words(self, wording: Wording) -> str:
        return f"{self.name} is on"

    def excel(self, cells: Cells) -> str:
        return f'{self.name}="{ON}"'


def all_off(switches: Sequence[Switch]) -> str:
    tests = ",".join(f'{switch.name}<>"{ON}"' for switch in switches)
    return f"AND({tests})" if switches[1:] else tests
