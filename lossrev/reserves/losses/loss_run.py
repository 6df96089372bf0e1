"""From the loss run's totals to the losses that a study uses, on the exhibit `reconciliation`."""

from typing import NamedTuple

from lossrev.figures import Constant, record
from lossrev.reserves.cells import filled_over, is_filled
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.periods.calculation import Periods
from lossrev.tables import Table


@record
class LossRun:
    """From the loss run's totals to losses net of recoveries other than excess cover."""

    received: Column
    receivable: Column
    recoverable: Column
    case: Column
    net_paid: Column
    net_case: Column
    net_incurred: Column

    @property
    def columns(self) -> tuple[Column, ...]:
        recoveries = self.received, self.receivable, self.recoverable
        return self.case, *recoveries, self.net_paid, self.net_case, self.net_incurred


class Control(NamedTuple):
    used: Column
    control: Column
    difference: Column


@record
class Controls:
    paid: Control
    incurred: Control
    case_difference: Column


def deduct_recoveries(
    book: Book, triangles: Table, periods: Periods, months_back: int, incurred: Column, paid: Column
) -> LossRun:
    book = book.within("loss_run", exhibit="reconciliation")
    diagonal = {
        year: triangles.one(origin=year, age=age - months_back)["recoveries"]
        for year, age in periods.latest.items()
    }
    nothing = dict.fromkeys(paid, Constant(0))
    received = book.input(triangles, "recoveries", diagonal)
    receivable, recoverable = (
        book.input(periods.table, name, filled_over(periods.table, name, nothing))
        for name in ("receivable", "recoverable")
    )
    case = book.dollars("case", "Case reserves as recorded", incurred - paid)
    net_paid = book.dollars("net_paid", "Net paid", paid - received - receivable)
    net_case = book.dollars("net_case", "Net case reserves", case - recoverable)
    net_incurred = book.dollars("net_incurred", "Net incurred", net_paid + net_case)
    return LossRun(
        received=received,
        receivable=receivable,
        recoverable=recoverable,
        case=case,
        net_paid=net_paid,
        net_case=net_case,
        net_incurred=net_incurred,
    )


def against_controls(
    book: Book, periods: Periods, paid: Column, incurred: Column
) -> Controls | None:
    """Unlimited losses less the control totals in years.csv, which feed nothing else."""
    if not any(is_filled(periods.table, f"control_{name}") for name in ("paid", "incurred")):
        return None
    book = book.within("loss_run", exhibit="reconciliation")

    def against(name: str, used: Column) -> Control:
        control = book.input(periods.table, f"control_{name}")
        difference = book.dollars(f"{name}_difference", f"Difference in {name}", used - control)
        return Control(used, control, difference)

    on_paid, on_incurred = against("paid", paid), against("incurred", incurred)
    on_case = on_incurred.difference - on_paid.difference
    return Controls(
        paid=on_paid,
        incurred=on_incurred,
        case_difference=book.dollars("case_difference", "Difference in case", on_case),
    )
