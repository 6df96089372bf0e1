"""An estimate's reserves, net of salvage and second-injury fund savings, on the exhibit `net`."""

from lossrev.figures import Figure, record
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.cover.calculation import Position
from lossrev.reserves.payout.fund import Fund, Savings, fund_savings
from lossrev.reserves.payout.salvage import Salvage, SalvageRatios, project_salvage


@record
class Net:
    before_recoveries: Column
    salvage: Salvage | None
    after_salvage: Column
    savings: Savings | None
    reserves: Column

    @property
    def salvage_to_come(self) -> Column | None:
        return self.salvage.reserve if self.salvage else None

    @property
    def fund_savings(self) -> Column | None:
        return self.savings.counted if self.savings else None


def net_of_recoveries(
    book: Book,
    end: str,
    position: Position,
    factor: Figure | None,
    ratios: SalvageRatios | None,
    fund: Fund | None,
) -> Net:
    """`factor` scales the reserves at an end of the range."""
    part = book.within("net", exhibit="net" if ratios or fund else "reserves")
    before = position.retained.reserve
    if factor:
        before = part.dollars(
            "before_recoveries", "Reserves before recoveries", before * factor, carried=True
        )
    salvage, after_salvage = None, before
    if ratios:
        salvage = project_salvage(book, ratios, before)
        after_salvage = part.dollars("after_salvage", "Net of salvage", before - salvage.reserve)
    savings = fund_savings(book, fund, end, position) if fund else None
    reserves = after_salvage - savings.counted if savings else after_salvage
    return Net(
        before_recoveries=before,
        salvage=salvage,
        after_salvage=after_salvage,
        savings=savings,
        reserves=part.dollars("reserve", "Net reserves", reserves),
    )
