"""Time between dates. A month is a twelfth of a year, and a day is its share of the month."""

from datetime import date
from decimal import Decimal

from lossrev.calendar import month_end, months_before
from lossrev.figures.expressions import ONE, Cells, Expr, Slopes, Undefined, Values, Wording
from lossrev.figures.units import to_date


class MonthsBetween(Expr):
    __slots__ = ()

    def __init__(self, start: Expr, end: Expr) -> None:
        self.args = (start, end)

    @staticmethod
    def _date(day: Expr, value: Values) -> date:
        try:
            return to_date(day.compute(value))
        except OverflowError:
            raise Undefined("needs a date", day) from None

    def compute(self, value: Values) -> Decimal:
        start, end = (months_before(self._date(day, value)) for day in self.args)
        return end - start

    def words(self, wording: Wording) -> str:
        start, end = (day.words(wording) for day in self.args)
        return f"(months from {start} to {end})"

    def excel(self, cells: Cells) -> str:
        start, end = (day.excel(cells) for day in self.args)
        months = f"12*(YEAR({end})-YEAR({start}))+MONTH({end})-MONTH({start})"
        into_start, into_end = (f"(DAY({day})-1)/DAY(EOMONTH({day},0))" for day in (start, end))
        return f"({months}+{into_end}-{into_start})"

    def slopes(self, value: Values) -> Slopes:
        for day, sign in zip(self.args, (-ONE, ONE), strict=True):
            yield day, sign / month_end(self._date(day, value)).day


def months_between(start: Expr, end: Expr) -> Expr:
    return MonthsBetween(start, end)
