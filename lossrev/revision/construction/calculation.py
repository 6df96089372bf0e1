"""The construction payroll limitation (Appendix E): the charge for payroll above a weekly cap."""

from collections.abc import Mapping

from lossrev.figures import Expr, Figure, Ledger, record
from lossrev.methods.bounds import LOADING
from lossrev.methods.wage_table import WageTable
from lossrev.revision.construction.inputs import TERRITORIES, Settings
from lossrev.revision.scope.calculation import Scope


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


def calculate(
    book: Ledger, scope: Scope, settings: Settings, wage_table: WageTable | None
) -> Construction:
    assert wage_table  # there is one wherever this topic is
    book = book.within("construction")
    cap = book.input(settings.cap)
    state = book.within("statewide", "statewide")
    indicated = state.input(settings.indicated).as_reported()
    offset = state.input(settings.offset).as_reported()
    statewide = _off_balance(
        state,
        indicated,
        indicated * (indicated / offset - 1),
        state.input(settings.present),
    )

    territories = {}
    for row in scope.table(TERRITORIES).needed():
        name = row.text("territory")
        part = book.within(name, scope.name(name))
        capped = _capped(part, cap, part.input(row["wage"]), wage_table)
        own = part.percent("indicated", indicated.label, capped.wages_above - capped.kept)
        present = part.input(row["present"])
        off_balance = _off_balance(part, own, own / indicated * statewide.proposed, present)
        territories[name] = Territory(
            description=row.key("description") or "", capped=capped, off_balance=off_balance
        )
    return Construction(cap=cap, offset=offset, statewide=statewide, territories=territories)


def _capped(book: Ledger, cap: Figure, wage: Figure, table: WageTable) -> Capped:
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
    proposed = book.percent("proposed", "Proposed off-balance", formula, LOADING, carried=True)
    change = book.percent("change", "Change in the off-balance", (1 + proposed) / (1 + present) - 1)
    return OffBalance(indicated=indicated, proposed=proposed, present=present, change=change)
