"""ULAE as a yearly fee for each claim that is still open, on the exhibit `ulae`."""

from collections.abc import Sequence

from lossrev.figures import Constant, Expr, Figure, Given, record, total
from lossrev.methods.bounds import SHARE
from lossrev.methods.discounting import present_value
from lossrev.methods.guards import pro_rata
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.counts import UltimateCounts, count_claims
from lossrev.reserves.development.links import ByAge, Developer, at_age
from lossrev.reserves.development.triangles import STEP, ClaimType
from lossrev.reserves.expenses.inputs import CLOSURE, UlaeSettings, closure_ages
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.periods.inputs import AMOUNT


@record
class OpenClaims:
    kind: ClaimType
    counts: UltimateCounts
    closed: ByAge
    closure: Sequence[ByAge]  # that share, with the rows that stand beside it
    open: dict[int, Column]  # for each year of losses, a column of year ends
    workings: Sequence[Column]
    cost: Figure
    discounted: Figure | None


def cost_open_claims(
    book: Book,
    developer: Developer,
    settings: UlaeSettings,
    periods: Periods,
    kinds: Sequence[ClaimType],
    rate: Figure | None,
) -> list[OpenClaims]:
    return [
        _cost(book.on("ulae"), developer, periods, kind, settings.fees[kind.name], rate)
        for kind in kinds
        if kind.name in settings.fees
    ]


def _cost(
    book: Book,
    developer: Developer,
    periods: Periods,
    kind: ClaimType,
    fees: Sequence[Given],
    rate: Figure | None,
) -> OpenClaims:
    counts = count_claims(book, developer, periods, kind.name, kind.reported, kind.closed)
    assert counts.open
    book = book.within(f"ulae.{kind.name}", kind.name.replace("_", " "))
    youngest = min(periods.latest.values())
    part = book.within("closure")
    rows = developer.folder.table(CLOSURE).where(type=kind.name)
    closed = {
        a: at_age(part, a).input(rows.one(age=a)["closed"]) for a in closure_ages(rows, youngest)
    }
    share_open = {
        a: at_age(part, a).factor("open", "Share open", 1 - closed[a], SHARE.warned) for a in closed
    }
    oldest = max(closed, default=0)

    def still_open(age: int) -> Expr:
        return share_open.get(age) or Constant(0)

    # The count at the valuation date is charged a full year's fee, and is not discounted.
    steps = range(max((oldest - youngest) // STEP, 1))
    future = book.by({n: f"open in {periods.last_year_end + n}" for n in steps})
    open_claims = {}
    for year, age in periods.latest.items():
        of_year, claims = future.within(year, periods.names[year]), {0: counts.open[year]}
        for n in range(1, (oldest - age) // STEP):
            left = pro_rata(
                claims[n - 1], still_open(age + STEP * n), still_open(age + STEP * (n - 1))
            )
            claims[n] = of_year.row(n).number("open", "Open claims", left, AMOUNT, carried=True)
        open_claims[year] = Column(periods.names[year], claims)
    future = future.within("all_years")
    sums = {n: total(found[n] for found in open_claims.values() if n in found) for n in steps}
    all_open = future.counts("open", "Open claims", sums, foot=False)
    given = future.dollars("fee", "Fee", dict(enumerate(fees[: len(steps)])), foot=False)
    fee = Column("Fee per open claim", {n: given[min(n, len(given) - 1)] for n in steps})
    cost = future.dollars("cost", "ULAE", all_open * fee, carried=True)
    workings, discounted = [all_open, fee, cost], None
    if rate:
        value = future.factors(
            "value", "Discount factor", {n: present_value(1, rate, n) for n in steps}, SHARE.warned
        )
        workings += [
            value,
            future.dollars("discounted", "Discounted ULAE", cost * value, carried=True),
        ]
        discounted = workings[-1].total
    benchmarks = developer.benchmarks(part, f"{kind.name}_closure", SHARE.warned)
    return OpenClaims(
        kind=kind,
        counts=counts,
        closed=closed,
        closure=[*benchmarks, closed, share_open],
        open=open_claims,
        workings=workings,
        cost=cost.total,
        discounted=discounted,
    )
