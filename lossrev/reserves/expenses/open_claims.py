"""ULAE as a yearly fee for each claim that is still open."""

from collections.abc import Sequence
from itertools import pairwise

from lossrev.figures import Constant, Expr, Figure, Given, record, refusal, total, unknown
from lossrev.methods.bounds import NOT_NEGATIVE, SHARE
from lossrev.methods.discounting import present_value
from lossrev.methods.guards import pro_rata
from lossrev.reserves.bounds import warn_above
from lossrev.reserves.columns import Book, Column
from lossrev.reserves.development.counts import UltimateCounts, count_claims
from lossrev.reserves.development.links import ByAge, Developer, at_age
from lossrev.reserves.development.triangles import STEP, ClaimType
from lossrev.reserves.periods.calculation import Periods
from lossrev.reserves.settings import NO_SUCH_AGE, OLDEST_AGE, UlaeSettings
from lossrev.reserves.tables import CLOSURE
from lossrev.reserves.topics import Topic
from lossrev.tables import Table


@record
class OpenClaims:
    kind: ClaimType
    counts: UltimateCounts
    closure: Sequence[ByAge]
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
    names, problems = [kind.name for kind in kinds], book.ledger.problems
    developer.folder.table(CLOSURE, needed=False).allow("type", names)
    for name in settings.fees.keys() - names:
        cause = unknown("claim type", name, names) + " (data/claim_types.csv names them)"
        problems.add(settings.at("fees"), cause)
    for name in names - settings.fees.keys():
        problems.add(settings.at("fees"), f"there is no fee for {name} claims")
    return [
        _cost(book.on(Topic.ULAE), developer, periods, kind, settings.fees[kind.name], rate)
        for kind in kinds
        if kind.name in settings.fees
    ]


def _closure(book: Book, rows: Table, youngest: int) -> ByAge:
    """The share closed, which is needed at every age that the youngest year will pass."""
    listed = [row.whole("age") for row in rows.needed()]
    for age in listed:
        if not 0 < age <= OLDEST_AGE:
            raise refusal(rows.one(age=age).at("age"), NO_SUCH_AGE)
    ages = sorted({*listed, *range(youngest, max(listed, default=0), STEP)})
    closed = {
        a: at_age(book, a).factor("closed", "Share closed", rows.one(age=a)["closed"]) for a in ages
    }
    book.ledger.hold(SHARE, *closed.values())
    if ages:
        last = closed[ages[-1]]
        book.ledger.require(last.equals(1), last, "the closure pattern must end at 1, or 100%")
    return closed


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
    closed = _closure(part, developer.folder.table(CLOSURE).where(type=kind.name), youngest)
    share_open = {a: at_age(part, a).factor("open", "Share open", 1 - closed[a]) for a in closed}
    SHARE.warn(*share_open.values())
    for earlier, later in pairwise(closed.values()):
        warn_above(earlier, later, "more claims open at the later age")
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
            claims[n] = of_year.row(n).number("open", "Open claims", left, carried=True)
            NOT_NEGATIVE.warn(claims[n])
        open_claims[year] = Column(periods.names[year], claims)
    future = future.within("all_years")
    sums = {n: total(found[n] for found in open_claims.values() if n in found) for n in steps}
    all_open = future.counts("open", "Open claims", sums, foot=False)
    given = future.dollars("fee", "Fee", dict(enumerate(fees[: len(steps)])), foot=False)
    book.ledger.hold(NOT_NEGATIVE, *given.values())
    fee = Column("Fee per open claim", {n: given[min(n, len(given) - 1)] for n in steps})
    cost = future.dollars("cost", "ULAE", all_open * fee, carried=True)
    workings, discounted = [all_open, fee, cost], None
    if rate:
        value = future.factors(
            "value", "Discount factor", {n: present_value(1, rate, n) for n in steps}
        )
        SHARE.warn(*value.values())
        workings += [
            value,
            future.dollars("discounted", "Discounted ULAE", cost * value, carried=True),
        ]
        discounted = workings[-1].total
    benchmarks = developer.benchmarks(part, f"{kind.name}_closure")
    for row in benchmarks:
        SHARE.warn(*row.values())
    return OpenClaims(
        kind=kind,
        counts=counts,
        closure=[*benchmarks, closed, share_open],
        open=open_claims,
        workings=workings,
        cost=cost.total,
        discounted=discounted,
    )
