"""The construction payroll limitation: the charge that offsets payroll lost above a weekly cap."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, Ledger, record
from lossrev.methods.bounds import ABOVE_ZERO, LOADING, SHARE
from lossrev.methods.wage_table import WageTable
from lossrev.revision import tables
from lossrev.revision.reported import any_overridden
from lossrev.revision.scope import Scope


@record
class Capped:
    wage: Figure
    exact_ratio: Figure
    ratio: Figure
    workers: Figure
    workers_above: Figure
    kept: Figure
    wages: Figure
    wages_above: Figure


@record
class OffBalance:
    indicated: Figure
    proposed: Figure
    present: Figure
    change: Figure


@record
class Territory:
    description: str
    capped: Capped
    off_balance: OffBalance


@record
class Construction:
    cap: Figure
    offset: Figure
    statewide: OffBalance
    territories: Mapping[str, Territory]


def construction(book: Ledger, scope: Scope, table: WageTable | None) -> Construction | None:
    settings = scope.settings.construction
    if not settings or not table:
        return None
    book = book.within("construction", exhibit=scope.settings.exhibits.construction)
    cap = book.dollars("cap", "Weekly payroll cap", settings.cap)
    state = book.within("statewide", "statewide")
    label = "Payroll above the cap"
    indicated = state.percent("indicated", label, settings.indicated).as_reported()
    offset = state.percent("offset", "Effect of caps already in the data", settings.offset)
    book.hold(ABOVE_ZERO, cap)
    book.hold(SHARE, indicated, offset)
    stopped = "The statewide payroll above the cap is reported, so it does not follow the cap."
    indicated.flag(any_overridden([cap]), stopped, warns=True)
    statewide = _off_balance(
        state,
        indicated,
        indicated * (indicated / offset.as_reported() - 1),
        state.percent("present", "Present off-balance", settings.present),
    )

    territories = {}
    for row in scope.table(tables.TERRITORIES).needed():
        name = row.text("territory")
        part = book.within(name, scope.name(name))
        capped = _capped(part, cap, part.dollars("wage", "Average weekly wage", row["wage"]), table)
        own = part.percent("indicated", label, capped.wages_above - capped.kept)
        present = part.percent("present", "Present off-balance", row["present"])
        off_balance = _off_balance(part, own, own / indicated * statewide.proposed, present)
        territories[name] = Territory(
            description=row.key("description") or "", capped=capped, off_balance=off_balance
        )
    return Construction(cap=cap, offset=offset, statewide=statewide, territories=territories)


def _capped(book: Ledger, cap: Figure, wage: Figure, table: WageTable) -> Capped:
    book.hold(ABOVE_ZERO, wage)
    exact = book.factor("exact_ratio", "Ratio of the cap to the wage", cap / wage)
    ratio = book.factor("ratio", "Ratio to enter the wage table", exact, places=2, carried=True)
    reading = table.read(book.within("table", "wage table"), ratio)

    def share(name: str, label: str, formula: Expr) -> Figure:
        return book.factor(name, label, formula, places=6)

    workers = share("workers", "A, share of workers under the cap", reading.workers / 100)
    workers_above = share("workers_above", "Share of workers above the cap", 1 - workers)
    kept = share("kept", "Their payroll up to the cap", ratio * workers_above)
    wages = share("wages", "B, share of wages under the cap", reading.wages / 100)
    wages_above = share("wages_above", "Wages of workers above the cap", 1 - wages)
    workers.flags, wages.flags = reading.workers.flags, reading.wages.flags
    return Capped(
        wage=wage,
        exact_ratio=exact,
        ratio=ratio,
        workers=workers,
        workers_above=workers_above,
        kept=kept,
        wages=wages,
        wages_above=wages_above,
    )


def _off_balance(book: Ledger, indicated: Figure, formula: Expr, present: Figure) -> OffBalance:
    proposed = book.percent("proposed", "Proposed off-balance", formula, carried=True)
    change = book.percent("change", "Change in the off-balance", (1 + proposed) / (1 + present) - 1)
    book.hold(LOADING, proposed, present)
    return OffBalance(indicated=indicated, proposed=proposed, present=present, change=change)
